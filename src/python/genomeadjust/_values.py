"""Turns lists, NumPy arrays and the columns of data frames into numbers, and labels into the numbers of groups."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, cast

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray


def is_of(values: object, package: str, *types: str) -> bool:
    """No such package is needed, so one is looked at only where the caller has imported it."""
    module = sys.modules.get(package)
    return module is not None and isinstance(values, tuple(getattr(module, name) for name in types))


def is_pandas(values: object) -> bool:
    return is_of(values, "pandas", "Series", "DataFrame")


def numbers(values: Any) -> NDArray[np.float64]:
    """Whatever is missing becomes NaN."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, values.data)
    try:
        if _is_nullable(values):
            return cast("NDArray[np.float64]", values.to_numpy(dtype=np.float64, na_value=np.nan))
        return np.asarray(values, dtype=np.float64)
    except TypeError:
        # NumPy does not know pandas' NA.
        cells = np.asarray(values, dtype=object)
        return np.array([np.nan if _is_missing(cell) else cell for cell in cells.flat], np.float64).reshape(cells.shape)


def is_categorical(values: Any) -> bool:
    if str(getattr(values, "dtype", "")) == "category":
        return True
    cells = np.asarray(values)
    return cells.dtype.kind in "OSUT" and any(isinstance(cell, (str, bytes)) for cell in cells.flat)


def group_numbers(labels: Any) -> NDArray[np.int32]:
    """In the shape of the labels. The missing ones share a number."""
    if is_of(labels, "pandas", "Series", "Index", "Categorical"):
        codes, distinct = sys.modules["pandas"].factorize(labels)
        return np.where(codes < 0, len(distinct), codes).astype(np.int32)
    if is_of(labels, "polars", "Series") and labels.dtype != sys.modules["polars"].Object:
        ranks = labels.fill_nan(None).rank("dense") if labels.dtype.is_float() else labels.rank("dense")
        return _dense(ranks.fill_null(0).to_numpy())
    if is_of(labels, "pyarrow", "Array", "ChunkedArray"):
        labels = labels.to_pylist()
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "biuSU" and not isinstance(labels, np.ma.MaskedArray):
        return _ranks(labels)

    seen: dict[object, int] = {}
    cells = labels if isinstance(labels, np.ndarray) else np.asarray(labels, dtype=object)
    keys = (None if _is_missing(label) else label for label in cells.ravel().tolist())
    return np.fromiter((seen.setdefault(key, len(seen)) for key in keys), dtype=np.int32).reshape(cells.shape)


def crossed(first: NDArray[np.int32], second: NDArray[np.int32]) -> NDArray[np.int32]:
    """A number for each pair of numbers that occurs."""
    return _dense(first.astype(np.int64) * (int(second.max(initial=0)) + 1) + second)


def fold_numbers(folds: Any) -> NDArray[np.int32]:
    """Whole numbers count as they are, as in a table. Other labels are numbered in their sorted order."""
    labels: NDArray[Any]
    if is_categorical(folds):
        cells = np.asarray(folds, dtype=object)
        is_missing = bool(np.any(folds.mask if isinstance(folds, np.ma.MaskedArray) else False))
        is_missing |= any(map(_is_missing, cells.flat))
        labels = cells.astype(str)
    else:
        labels = numbers(folds)
        is_missing = bool(np.isnan(labels).any())
    if is_missing:
        raise ValueError("folds has a missing value. Every test needs a fold.")
    is_whole = labels.dtype.kind == "f" and bool(np.all((labels == np.trunc(labels)) & (abs(labels) < 2**31)))
    return labels.astype(np.int32) if is_whole else _ranks(labels)


def _ranks(labels: NDArray[Any]) -> NDArray[np.int32]:
    _, ranks = np.unique(labels.ravel(), return_inverse=True)
    return cast("NDArray[np.int32]", ranks.astype(np.int32).reshape(labels.shape))


def _dense(codes: NDArray[Any]) -> NDArray[np.int32]:
    """The same groups, numbered from 0 without a gap."""
    if codes.max(initial=0) > codes.size:
        return _ranks(codes)
    occurs = np.zeros(codes.size + 1, bool)
    occurs[codes] = True
    return cast("NDArray[np.int32]", (np.cumsum(occurs, dtype=np.int32) - 1)[codes])


def _is_nullable(values: Any) -> bool:
    if not type(values).__module__.startswith("pandas") or not hasattr(values, "to_numpy"):
        return False
    return bool(values.ndim == 2 or not isinstance(values.dtype, np.dtype))


def _is_missing(cell: Any) -> bool:
    """NaN and NaT equal nothing, not even themselves. pandas' NA and a masked value do not say."""
    if cell is None or cell is np.ma.masked or cell is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    differs = cell != cell
    return isinstance(differs, (bool, np.bool_)) and bool(differs)
