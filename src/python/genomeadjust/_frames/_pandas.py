"""pandas' DataFrame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._kind import Kind, NewColumn, Rows, listed_cells, number_cells, type_of

if TYPE_CHECKING:
    from numpy.typing import NDArray

# pandas warns where more columns than about this are added one by one.
_MANY_COLUMNS = 50


class Pandas(Kind):
    def __init__(self, frame: Any) -> None:
        if frame.columns.nlevels > 1:
            raise ValueError("The frame's columns have several levels. Give each column a single name.")
        self.frame = frame
        own = [str(name) for name in frame.columns]
        levels = [(name, level) for name, level in _levels(frame.index) if name not in own]
        self._levels = len(levels)
        self.names = [name for name, _ in levels] + own
        self._arrays = [_array(column) for _, column in [*levels, *frame.items()]]
        self.types = [_type(array) for array in self._arrays]

    def read(self, column: int, rows: Rows) -> list[Any]:
        array, type = self._arrays[column], self.types[column]
        if _is_arrow(array):
            from ._pyarrow import read

            return read(array.__arrow_array__(), rows, type)
        cells = array[rows]
        if type == "text":
            try:
                places, distinct = pd.factorize(cells)
            except TypeError:
                places, distinct = pd.factorize(pd.Series(cells).map(str, na_action="ignore"))
            return listed_cells(pd.Index(distinct, dtype=distinct.dtype, tupleize_cols=False), places)
        if isinstance(cells, np.ndarray):
            return number_cells(type, cells)
        if isinstance(cells, pd.Categorical):
            filler = np.nan if type.startswith("float") else 0
            values = np.append(cells.categories.to_numpy(type), np.array(filler, type))
            return number_cells(type, values[cells.codes], cells.isna())
        if type.startswith("float"):
            return number_cells(type, cells.to_numpy(dtype=type, na_value=np.nan))
        return number_cells(type, cells.to_numpy(dtype=type, na_value=False if type == "bool" else 0), cells.isna())

    def chosen(self, rows: NDArray[np.int64] | None, renamed: dict[int, str]) -> Any:
        frame = self.frame.copy(deep=False)
        frame = frame if rows is None else frame.take(rows)
        if renamed:
            frame.columns = [renamed.get(place, name) for place, name in enumerate(frame.columns, self._levels)]
        return frame

    def adopted(self, frame: Any) -> Any:
        return frame if isinstance(frame, pd.DataFrame) else frame.to_pandas()

    def extended(self, frame: Any, columns: list[NewColumn]) -> Any:
        index = None if frame is None else frame.index
        new = {column.name: self._series(column, index) for column in columns}
        if frame is None:
            return pd.DataFrame(new, copy=False)
        if len(new) > _MANY_COLUMNS:
            return pd.concat([frame, pd.DataFrame(new, copy=False)], axis=1).__finalize__(frame)
        for name, series in new.items():
            frame[name] = series
        return frame

    def _series(self, column: NewColumn, index: Any) -> Any:
        values: Any = column.values
        if column.like is not None:
            values = _restored(values, self._arrays[column.like], self.types[column.like])
        elif column.type in ("bool", "integer") and column.is_missing.any():
            nullable = pd.arrays.BooleanArray if column.type == "bool" else pd.arrays.IntegerArray
            values = nullable(column.whole, column.is_missing)
        elif column.type in ("bool", "integer"):
            values = column.whole
        return pd.Series(values, index=index, copy=False)


def _levels(index: Any) -> list[tuple[str, Any]]:
    """The levels that can tell tests apart. One without a name has none in a CSV file either."""
    is_counter = index.nlevels == 1 and index.name is None and index.dtype.kind in "iu"
    return [
        ("" if name is None else str(name), index.get_level_values(level))
        for level, name in enumerate([] if is_counter else index.names)
    ]


def _array(column: Any) -> Any:
    """NumPy's own array where it is just that, and pandas' otherwise. Neither is a copy."""
    return column.to_numpy() if isinstance(column.dtype, np.dtype) and column.dtype.kind not in "mM" else column.array


def _is_arrow(array: Any) -> bool:
    return isinstance(array, getattr(pd.arrays, "ArrowExtensionArray", ()))


def _type(array: Any) -> str:
    if _is_arrow(array):
        from ._pyarrow import type_of_field

        return type_of_field(array.__arrow_array__().type)
    dtype = array.categories.dtype if isinstance(array, pd.Categorical) else array.dtype
    dtype = dtype.subtype if isinstance(dtype, pd.SparseDtype) else getattr(dtype, "numpy_dtype", dtype)
    if array.dtype == object and any(isinstance(cell, (list, dict, set, np.ndarray)) for cell in array[:100]):
        return "other"
    return type_of(dtype) if isinstance(dtype, np.dtype) else "text"


def _restored(texts: NDArray[Any], array: Any, type: str) -> Any:
    """Keys in the type of the column that they come from. They stay texts where that cannot be read back."""
    parse: Any = {"text": str, "bool": lambda text: text == "true"}.get(type, float if "float" in type else int)
    keys = pd.Series([None if text is None else parse(text) for text in texts], dtype=object)
    try:
        typed = keys.astype(array.dtype)
    except (TypeError, ValueError, NotImplementedError):
        return keys.to_numpy()
    return _array(typed) if typed.isna().equals(keys.isna()) else keys.to_numpy()
