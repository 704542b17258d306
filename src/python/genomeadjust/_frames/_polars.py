"""Polars' DataFrame. It is read without pyarrow."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from .. import _values
from ._kind import Kind, NewColumn, Rows, listed_cells, number_cells, own_places, text_cells, type_of

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Polars(Kind):
    def __init__(self, frame: Any) -> None:
        self.frame = frame
        self.names = frame.columns
        self.types = [_type(dtype) for dtype in frame.dtypes]

    def read(self, column: int, rows: Rows) -> list[Any]:
        cells, type = self.frame.to_series(column)[rows], self.types[column]
        if type.startswith("float"):
            return number_cells(type, cells.fill_null(np.nan).to_numpy())
        is_missing = cells.is_null().to_numpy()
        if type != "text":
            return number_cells(type, cells.fill_null(False if type == "bool" else 0).to_numpy(), is_missing)
        if cells.dtype in (pl.Binary, pl.Duration):
            return listed_cells(cells.to_list(), own_places(is_missing))
        texts = cells.cast(pl.String)
        lengths = texts.str.len_bytes().fill_null(0).to_numpy()
        return text_cells(lengths, texts.str.join("").item().encode(), own_places(is_missing))

    def chosen(self, rows: NDArray[np.int64] | None, renamed: dict[int, str]) -> Any:
        frame = self.frame if rows is None else self.frame[pl.Series(rows)]
        return frame.rename({self.names[place]: name for place, name in renamed.items()}) if renamed else frame

    def adopted(self, frame: Any) -> Any:
        if _values.is_pandas(frame):
            return pl.from_pandas(frame, include_index=any(frame.index.names))
        return frame if isinstance(frame, pl.DataFrame) else pl.from_arrow(frame)

    def extended(self, frame: Any, columns: list[NewColumn]) -> Any:
        new = [self._series(column) for column in columns]
        return pl.DataFrame(new) if frame is None else frame.hstack(new)

    def _series(self, column: NewColumn) -> Any:
        if column.type == "number":
            return pl.Series(column.name, column.values, nan_to_null=True)
        if column.type != "text":
            return pl.Series(column.name, column.whole).scatter(np.flatnonzero(column.is_missing), None)
        texts = pl.Series(column.name, column.values.tolist(), pl.String)
        return texts if column.like is None else _restored(texts, self.frame.dtypes[column.like])


def _type(dtype: Any) -> str:
    if dtype.is_nested() or dtype == pl.Object:
        return "other"
    is_plain = (dtype.is_integer() or dtype.is_float()) and not str(dtype).endswith("128")
    return type_of(np.dtype(str(dtype).lower())) if is_plain else "bool" if dtype == pl.Boolean else "text"


def _restored(texts: Any, dtype: Any) -> Any:
    """Keys in the type of the column that they come from. They stay texts where that cannot be read back."""
    try:
        if dtype == pl.Datetime:
            return texts.str.to_datetime(time_unit=dtype.time_unit, time_zone=dtype.time_zone)
        if dtype in (pl.Date, pl.Time):
            return texts.str.strptime(dtype)
        return texts == "true" if dtype == pl.Boolean else texts.cast(dtype)
    except pl.exceptions.PolarsError:
        return texts
