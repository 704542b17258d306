"""The call on lists, NumPy arrays and the columns of data frames."""

from __future__ import annotations

import functools
import re
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Mapping

import numpy as np

from . import _engine, _program, _values

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike, NDArray


def adjust(
    p: ArrayLike,
    method: str = "bh",
    *,
    by: ArrayLike | Sequence[ArrayLike] | Mapping[str, ArrayLike] | None = None,
    axis: int | None = None,
    weights: ArrayLike | None = None,
    tests: float | None = None,
    filter_by: ArrayLike | None = None,
    weight_by: ArrayLike | None = None,
    folds: ArrayLike | None = None,
    null: ArrayLike | Sequence[ArrayLike] | None = None,
    null_count: int | None = None,
    scale: str = "p",
    alpha: float | None = None,
    pi0: float | str | None = None,
    pi0_lambda: float | None = None,
    effective_tests: float | None = None,
    threads: int | None = None,
) -> Any:
    """Adjusts p-values for multiple testing.

    NaN, None, pandas' NA and masked values are missing: they stay in place and are not counted. The result has the
    shape of p. It is a Series or DataFrame with p's index where p is one, and otherwise a NumPy array.

    Args:
        p: The p-values. All of them are one family, unless `by` or `axis` is given.
        method: Such as "bh", "holm", "hommel" or "qvalue"; `genomeadjust methods` lists them.
        by: A label for each p-value. Each label is a family, and so are the missing labels together. Several keys come
            as a list, a dictionary or a data frame, and then each of their combinations is a family.
        axis: The axis along which the families lie: with 0, each column of a matrix is one. `by` and the other arrays
            may then have one value for each place along it.
        weights: A weight of at least 0 for each p-value, for "bonferroni", "holm", "bh" and "by".
        tests: The size of each family, where larger p-values were filtered out.
        filter_by: A covariate such as DESeq2's baseMean, for independent filtering before "bh".
        weight_by: A covariate, of numbers or of categories, from which weights are learnt for "bh" or "bonferroni".
        folds: A label that linked tests share, such as their chromosome. By default the folds are drawn by position.
        null: For "permutation-fdr", the p-values of the permuted runs: a list with an array for each, or all in one.
        null_count: The number of those runs, where they are all in one.
        scale: "p", "neglog10", "log10", "ln" or "phred", for p and the result alike.
        alpha: The level for "tsbh", "bky", `filter_by` and `weight_by`; 0.05 by default.
        pi0: The share of true nulls for "qvalue" and "lfdr", or "bootstrap", in place of the usual estimate.
        pi0_lambda: The one threshold at which that share is estimated.
        effective_tests: The number of independent tests, for "bonferroni" and "sidak".
        threads: The most to use; by default all.

    Raises:
        ValueError: A value is no p-value, or the arguments do not go together.

    Warns:
        GenomeAdjustWarning: A method has fallen back on another, or the weights or the filter follow the results.

    Examples:
        >>> adjust([0.01, None, 0.04, 0.03], "hommel")
        array([0.03,  nan, 0.04, 0.04])
        >>> adjust([0.01, 0.02, 0.04], "bonferroni", by=[["liver", "liver", "lung"], ["A", "A", "A"]])
        array([0.02, 0.04, 0.04])
        >>> adjust([[0.01, 0.2], [0.04, 0.3]], "bonferroni", axis=0)
        array([[0.02, 0.4 ],
               [0.08, 0.6 ]])
    """
    values = _values.numbers(p)
    layout = _Layout(p, values.shape, axis)
    arguments: _engine.Arguments = {}
    if by is not None or axis is not None:
        arguments["by"] = layout.families(by)
    for name, given, convert in [
        ("weights", weights, _values.numbers),
        ("filter_by", filter_by, _values.numbers),
        ("weight_by", weight_by, _covariate),
        ("folds", folds, _values.fold_numbers),
    ]:
        if given is not None:
            arguments[name] = layout.spread(name, given, convert(given)).ravel()
    if isinstance(null, (list, tuple)) and null and np.ndim(null[0]) > 0:
        arguments["null"] = np.concatenate([_values.numbers(run).ravel() for run in null])
        null_count = len(null) if null_count is None else null_count
    elif null is not None:
        arguments["null"] = _values.numbers(null).ravel()
    settings = dict(
        scale=scale,
        tests=tests,
        null_count=null_count,
        alpha=alpha,
        pi0=pi0,
        pi0_lambda=pi0_lambda,
        effective_tests=effective_tests,
        threads=threads,
    )
    for name, value in settings.items():
        if value is not None:
            arguments[name] = value if isinstance(value, str) else _values.numbers(value).ravel()
    try:
        adjusted, doubts = _engine.run(values.ravel(), method, arguments)
    except ValueError as error:
        raise ValueError(layout.located(str(error))) from None
    _program.warn(doubts.splitlines())
    return _shaped_like(p, adjusted.reshape(values.shape))


@dataclass
class _Layout:
    """How the p-values lie, and so how the arrays beside them must."""

    p: Any
    shape: tuple[int, ...]
    axis: int | None

    def __post_init__(self) -> None:
        if self.axis is not None and self.axis not in range(-len(self.shape), len(self.shape)):
            raise ValueError(f"axis is {self.axis!r}, and p has {len(self.shape)} dimensions.")

    def families(self, by: Any) -> NDArray[np.int32]:
        keys = [self.spread("by", key, _values.group_numbers(key)) for key in self._keys(by)]
        if self.axis is not None:
            others = list(self.shape)
            others[self.axis] = 1
            keys.append(np.broadcast_to(np.arange(np.prod(others), dtype=np.int32).reshape(others), self.shape))
        if not keys:
            raise ValueError("by has no key.")
        return functools.reduce(_values.crossed, keys).ravel()

    def spread(self, name: str, given: Any, values: NDArray[Any]) -> NDArray[Any]:
        """The values of an argument in the shape of p."""
        is_along_axis = self.axis is not None and values.shape == (self.shape[self.axis],)
        if values.shape != self.shape and not is_along_axis:
            raise ValueError(f"{name} has the shape {values.shape}, and p has {self.shape}.")
        if _values.is_pandas(given) and _values.is_pandas(self.p):
            axes = [self.p.axes[self.axis]] if is_along_axis else self.p.axes
            if not all(own.equals(other) for own, other in zip(given.axes, axes)):
                raise ValueError(
                    f"{name} has another index than p. Reindex it, or pass its values to pair them by position."
                )
        if self.axis is None or not is_along_axis:
            return values
        return np.broadcast_to(values.reshape(-1, *[1] * (-(self.axis + 1) % len(self.shape))), self.shape)

    def located(self, message: str) -> str:
        """The engine counts the elements of a flat array."""
        element = re.match(r"(p|weights|filter_by)\[(\d+)\]", message)
        if element is None:
            return message
        place = ", ".join(map(str, np.unravel_index(int(element[2]), self.shape or 1)))
        by_position = ".iloc" if element[1] == "p" and _values.is_pandas(self.p) else ""
        return f"{element[1]}{by_position}[{place}]{message[element.end():]}"

    def _keys(self, by: Any) -> list[Any]:
        """One array in the shape of p is one key. A list of tuples is one too, though a faulty one."""
        if by is None:
            return []
        if isinstance(by, Mapping):
            return list(by.values())
        if isinstance(by, (list, tuple)) and by and not isinstance(by[0], tuple) and self._is_list_of_keys(by):
            return list(by)
        if len(getattr(by, "columns", ())) > 0 and by.shape != self.shape:
            if _values.is_pandas(by):
                return [column for _, column in by.items()]
            return list(by.columns if _values.is_of(by, "pyarrow", "Table", "RecordBatch") else by.get_columns())
        return [by]

    def _is_list_of_keys(self, by: Sequence[Any]) -> bool:
        first = getattr(by[0], "shape", None) or np.shape(by[0])
        return bool(first != () and (len(by), *first) != self.shape)


def _covariate(values: Any) -> NDArray[Any]:
    if _values.is_categorical(values):
        return _values.group_numbers(values)
    return _values.numbers(values)


def _shaped_like(p: Any, adjusted: NDArray[np.float64]) -> Any:
    if isinstance(p, np.ma.MaskedArray):
        masked = adjusted.view(np.ma.MaskedArray)
        masked.mask = p.mask
        return masked
    if not _values.is_pandas(p):
        return adjusted
    pandas = sys.modules["pandas"]
    if p.ndim == 1:
        return pandas.Series(adjusted, index=p.index, name=p.name, copy=False)
    return pandas.DataFrame(adjusted, index=p.index, columns=p.columns, copy=False)
