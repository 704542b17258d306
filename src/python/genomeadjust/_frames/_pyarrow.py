"""pyarrow's Table and RecordBatch, and the columns of pandas that it holds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from .. import _values
from ._kind import Kind, NewColumn, Rows, listed_cells, number_cells, own_places, text_cells, type_of

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Arrow(Kind):
    def __init__(self, frame: Any) -> None:
        self._is_batch = isinstance(frame, pa.RecordBatch)
        self.frame = pa.Table.from_batches([frame]) if self._is_batch else frame
        self.names = frame.schema.names
        self.types = [type_of_field(type) for type in frame.schema.types]

    def read(self, column: int, rows: Rows) -> list[Any]:
        return read(self.frame.column(column), rows, self.types[column])

    def chosen(self, rows: NDArray[np.int64] | None, renamed: dict[int, str]) -> Any:
        fields = [field.with_name(renamed.get(place, field.name)) for place, field in enumerate(self.frame.schema)]
        columns = [column if rows is None else _take(column, rows) for column in self.frame.columns]
        return pa.Table.from_arrays(columns, schema=pa.schema(fields, self.frame.schema.metadata))

    def adopted(self, frame: Any) -> Any:
        if _values.is_pandas(frame):
            return pa.Table.from_pandas(frame)
        return frame if isinstance(frame, pa.Table) else frame.to_arrow()

    def extended(self, frame: Any, columns: list[NewColumn]) -> Any:
        new = {column.name: self._array(column) for column in columns}
        for name, array in new.items() if frame is not None else []:
            frame = frame.append_column(name, array)
        table = pa.table(new) if frame is None else frame
        if not self._is_batch:
            return table
        return pa.RecordBatch.from_arrays([_joined(column) for column in table.columns], schema=table.schema)

    def _array(self, column: NewColumn) -> Any:
        if column.type == "text":
            texts = pa.array(column.values, pa.string())
            return texts if column.like is None else _restored(texts, self.frame.schema.types[column.like])

        # pyarrow's own search for NaN takes several times as long.
        values = pa.array(column.values if column.type == "number" else column.whole)
        present = pa.py_buffer(np.packbits(~column.is_missing, bitorder="little"))
        return pa.Array.from_buffers(values.type, len(values), [present, values.buffers()[1]])


def type_of_field(type: Any) -> str:
    if pa.types.is_dictionary(type):
        return type_of_field(type.value_type)
    if pa.types.is_integer(type) or pa.types.is_floating(type) or pa.types.is_boolean(type):
        return type_of(np.dtype(type.to_pandas_dtype()))
    return "other" if type.num_fields > 0 or pa.types.is_nested(type) or hasattr(type, "storage_type") else "text"


def read(column: Any, rows: Rows, type: str) -> list[Any]:
    part = column[rows] if isinstance(rows, slice) else _take(column, rows)
    if pa.types.is_dictionary(part.type):
        part = pa.chunked_array([chunk.dictionary_decode() for chunk in part.chunks], part.type.value_type)
    if type.startswith("float"):
        return [chunk.cast(type).fill_null(np.nan).to_numpy() for chunk in part.chunks]
    is_missing = part.is_null().to_numpy()
    if type != "text":
        return number_cells(type, part.fill_null(False if type == "bool" else 0).to_numpy(), is_missing)
    try:
        texts = _joined(part.cast(pa.large_string()))
    except pa.ArrowException:
        return listed_cells(part.to_pylist(), own_places(is_missing))
    _, offsets, content = texts.buffers()
    bounds = np.frombuffer(offsets, np.int64, len(texts) + 1, 8 * texts.offset)
    return text_cells(np.diff(bounds), memoryview(content or b"")[bounds[0]:bounds[-1]], own_places(is_missing))


def _joined(column: Any) -> Any:
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _take(column: Any, rows: NDArray[np.int64]) -> Any:
    """pyarrow's own take would first copy all chunks into one."""
    order = np.argsort(rows, kind="stable")
    ends = np.cumsum([len(chunk) for chunk in column.chunks], dtype=np.int64)
    shares = np.split(rows[order], np.searchsorted(rows[order], ends[:-1]))
    pieces = [
        _take_within(chunk, share - (end - len(chunk)))
        for chunk, end, share in zip(column.chunks, ends, shares)
        if share.size > 0
    ]
    taken = pa.chunked_array(pieces, column.type)
    if np.all(rows[1:] >= rows[:-1]):
        return taken
    return pa.chunked_array([_take_within(_joined(taken), np.argsort(order))])


def _take_within(array: Any, rows: NDArray[Any]) -> Any:
    try:
        return array.take(rows)
    except pa.ArrowNotImplementedError:
        # It cannot take from views and runs.
        return pa.concat_arrays([array.slice(row, 1) for row in rows.tolist()])


def _restored(texts: Any, type: Any) -> Any:
    """Keys in the type of the column that they come from. They stay texts where that cannot be read back."""
    try:
        if pa.types.is_dictionary(type):
            return texts.cast(type.value_type).dictionary_encode().cast(type)
        return texts.cast(type)
    except pa.ArrowException:
        return texts
