"""Turns lists, NumPy arrays and pandas objects into flat arrays, and the results back."""

from __future__ import annotations

import math
import sys
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from . import _engine, _program

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike, NDArray


def adjust(
    p: ArrayLike,
    method: str = "bh",
    *,
    by: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    tests: float | None = None,
    filter_by: ArrayLike | None = None,
    weight_by: ArrayLike | None = None,
    folds: ArrayLike | None = None,
    null: ArrayLike | Sequence[ArrayLike] | None = None,
    null_count: int | None = None,
    scale: str = "p",
    alpha: float | None = None,
    pi0: float | None = None,
    pi0_lambda: float | None = None,
    effective_tests: float | None = None,
    threads: int | None = None,
) -> Any:
    """Adjusts p-values for multiple testing.

    NaN, None and masked values are missing: they stay in place and are not counted. The result has the shape of p. It
    is a Series or DataFrame with p's index where p is one, and otherwise a NumPy array.

    Args:
        p: The p-values. All of them are one family, unless `by` is given.
        method: Such as "bh", "holm", "hommel" or "qvalue"; `genomeadjust methods` lists them.
        by: A label for each p-value. Each label is a family, and so are the missing labels together.
        weights: A weight of at least 0 for each p-value, for "bonferroni", "holm", "bh" and "by".
        tests: The size of each family, where larger p-values were filtered out.
        filter_by: A covariate such as DESeq2's baseMean, for independent filtering before "bh".
        weight_by: A covariate, of numbers or of categories, from which weights are learnt for "bh" or "bonferroni".
        folds: A label that linked tests share, such as their chromosome. By default the folds are drawn by position.
        null: For "permutation-fdr", the p-values of the permuted runs: a list with an array for each, or all in one.
        null_count: The number of those runs, where they are all in one.
        scale: "p", "neglog10", "log10", "ln" or "phred", for p and the result alike.
        alpha: The level for "tsbh", "bky", `filter_by` and `weight_by`; 0.05 by default.
        pi0: The share of true nulls for "qvalue" and "lfdr", in place of its estimate.
        pi0_lambda: The one threshold at which that share is estimated.
        effective_tests: The number of independent tests, for "bonferroni" and "sidak".
        threads: The most to use; by default all.

    Raises:
        ValueError: A value is no p-value, or the arguments do not go together.

    Warns:
        GenomeAdjustWarning: A method has fallen back on another, or the weights or the filter follow the results.
    """
    values = _numbers(p)
    beside = {"by": by, "weights": weights, "filter_by": filter_by, "weight_by": weight_by, "folds": folds}
    arrays: dict[str, NDArray[Any]] = {}
    for name, given in beside.items():
        if given is not None:
            _check_alignment(name, given, p, values.shape)
            arrays.update(_for_engine(name, given))
    if null is not None:
        arrays["permuted"], null_count = _permuted(null, null_count)
    numbers = (
        _count("tests", tests),
        _count("threads", threads),
        _number("alpha", alpha),
        _number("pi0", pi0),
        _number("pi0_lambda", pi0_lambda),
        _number("effective_tests", effective_tests),
        len(arrays.get("permuted", ())),
        _count("null_count", null_count),
    )
    adjusted, doubts = _engine.run(_engine.Call(values.ravel(), method, scale, arrays, numbers))
    _program.warn(doubts.splitlines())
    return _shaped_like(p, adjusted.reshape(values.shape))


def _for_engine(name: str, given: Any) -> dict[str, NDArray[Any]]:
    if name == "by":
        return {"groups": _group_numbers(given)}
    if name == "folds":
        return {"folds": _fold_numbers(given)}
    if name == "weight_by" and _is_categorical(given):
        return {"categories": _group_numbers(given)}
    return {name: _numbers(given).ravel()}


def _is_categorical(values: Any) -> bool:
    if str(getattr(values, "dtype", "")) == "category":
        return True
    cells = np.asarray(values)
    return cells.dtype.kind in "OSUT" and any(isinstance(cell, (str, bytes)) for cell in cells.flat)


def _fold_numbers(folds: Any) -> NDArray[np.int32]:
    """Whole numbers count as they are, as in a table. Other labels are numbered in their sorted order."""
    if _is_categorical(folds):
        cells = np.asarray(folds, dtype=object).ravel()
        is_missing = any(cell is None or not _equals_itself(cell) for cell in cells)
        labels: NDArray[Any] = cells.astype(str)
    else:
        labels = _numbers(folds).ravel()
        is_missing = bool(np.isnan(labels).any())
    if is_missing:
        raise ValueError("folds has a missing value. Every test needs a fold.")
    is_whole = labels.dtype.kind == "f" and bool(np.all((labels == np.trunc(labels)) & (abs(labels) < 2**31)))
    return cast("NDArray[np.int32]", (labels if is_whole else np.unique(labels, return_inverse=True)[1]).astype("i4"))


def _permuted(null: Any, count: int | None) -> tuple[NDArray[np.float64], int]:
    """The p-values of all permuted runs, and the number of runs."""
    if isinstance(null, (list, tuple)) and null and np.ndim(null[0]) > 0:
        return np.concatenate([_numbers(run).ravel() for run in null]), len(null) if count is None else count
    if count is None:
        raise ValueError("Say with null_count how many permuted runs null holds, or pass a list with one array a run.")
    return _numbers(null).ravel(), count


def _is_pandas(values: object) -> bool:
    """pandas is not needed, so it is looked at only where the caller has imported it."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(values, (pandas.Series, pandas.DataFrame))


def _numbers(values: Any) -> NDArray[np.float64]:
    if _is_pandas(values):
        has_missing_marker = values.ndim == 2 or values.dtype != np.float64
        values = values.to_numpy(dtype=np.float64, na_value=np.nan) if has_missing_marker else values.to_numpy()
    elif isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, values.data)
    try:
        return np.asarray(values, dtype=np.float64)
    except TypeError:
        # A list that was taken from pandas can hold its NA, which NumPy does not know.
        missing = getattr(sys.modules.get("pandas"), "NA", None)
        cells = np.asarray(values, dtype=object)
        return np.array([np.nan if cell is missing else cell for cell in cells.flat], np.float64).reshape(cells.shape)


def _check_alignment(name: str, given: Any, p: Any, shape: tuple[int, ...]) -> None:
    if np.shape(given) != shape:
        raise ValueError(f"{name} has the shape {np.shape(given)}, and p has {shape}.")
    if _is_pandas(given) and _is_pandas(p) and not all(a.equals(b) for a, b in zip(given.axes, p.axes)):
        raise ValueError(f"{name} has another index than p. Reindex it, or pass its values to pair them by position.")


def _group_numbers(by: Any) -> NDArray[np.int32]:
    if _is_pandas(by) and by.ndim == 1:
        codes, labels = by.factorize()
        codes[codes < 0] = len(labels)
        return cast("NDArray[np.int32]", codes.astype(np.int32))
    if isinstance(by, np.ndarray) and by.dtype.kind in "biuSU" and not isinstance(by, np.ma.MaskedArray):
        return cast("NDArray[np.int32]", np.unique(by.ravel(), return_inverse=True)[1].astype(np.int32))

    # NaN equals nothing, not even itself, so each would be a family of its own.
    numbers: dict[object, int] = {}
    every = by.ravel().tolist() if isinstance(by, np.ndarray) else np.asarray(by, dtype=object).ravel()
    keys = (label if _equals_itself(label) else None for label in every)
    return np.fromiter((numbers.setdefault(key, len(numbers)) for key in keys), dtype=np.int32)


def _equals_itself(label: Any) -> bool:
    same = label == label
    return isinstance(same, (bool, np.bool_)) and bool(same)


def _count(name: str, value: float | None) -> int:
    if value is None:
        return 0
    if not 1 <= value <= 2**53 or value != int(value):
        raise ValueError(f"{name} must be a whole number from 1 to 2^53, not {value}.")
    return int(value)


def _number(name: str, value: float | None) -> float:
    if value is not None and math.isnan(value):
        raise ValueError(f"{name} is NaN.")
    return math.nan if value is None else float(value)


def _shaped_like(p: Any, adjusted: NDArray[np.float64]) -> Any:
    if isinstance(p, np.ma.MaskedArray):
        masked = adjusted.view(np.ma.MaskedArray)
        masked.mask = p.mask
        return masked
    if not _is_pandas(p):
        return adjusted
    pandas = sys.modules["pandas"]
    if p.ndim == 1:
        return pandas.Series(adjusted, index=p.index, name=p.name, copy=False)
    return pandas.DataFrame(adjusted, index=p.index, columns=p.columns, copy=False)
