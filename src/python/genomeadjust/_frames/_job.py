"""One job on data frames: answers the program's questions, and gathers what it sends."""

from __future__ import annotations

import json
import struct
from typing import Any

import numpy as np

from .. import _program
from . import _process
from ._kind import Kind, NewColumn, Table

# The notes of the program, as its CallerLink numbers them.
_READ, _TABLE, _CELLS, _DOCUMENT, _DONE = range(2, 7)


def run(options: dict[str, Any], frames: dict[str, Kind]) -> tuple[list[Table], dict[str, Any]]:
    """Returns the tables, and the documents by their names."""
    described = [
        {"name": name, "rows": len(kind.frame), "names": kind.names, "types": kind.types}
        for name, kind in frames.items()
    ]
    request = json.dumps({"options": options, "frames": described}).encode()
    kinds = list(frames.values())
    tables: list[Table] = []
    documents = {}
    with _process.ready() as process:
        process.send(struct.pack("=i", len(request)), request)
        while True:
            note, size = process.receive(np.empty(2)).tolist()
            content = process.receive(np.empty(int(size), np.uint8))
            if note == _READ:
                _answer(process, content.view(np.float64).astype(np.int64), kinds)
            elif note == _TABLE:
                tables.append(_announced(json.loads(content.tobytes())))
            elif note == _CELLS:
                column, count, size = map(int, content.view(np.float64))
                _fill(process, tables[-1].sent[column], count, size)
            elif note == _DOCUMENT:
                name, _, text = content.tobytes().decode().partition("\n")
                documents[name] = text
            elif note == _DONE:
                return tables, documents
            else:
                failure = json.loads(content.tobytes())
                raise _program.GenomeAdjustError(failure["message"], failure["code"])


def _answer(process: _process.Process, question: Any, kinds: list[Kind]) -> None:
    frame, first, count, width = question[:4].tolist()
    columns, chosen = question[4:4 + width], question[4 + width:]
    for column in columns.tolist():
        process.send(*kinds[frame].read(column, chosen if chosen.size > 0 else slice(first, first + count)))


def _announced(table: dict[str, Any]) -> Table:
    storage = {"text": "O", "bool": "i1"}
    return Table(
        table["name"],
        table["frame"],
        {column["column"]: column["name"] for column in table["renamed"]},
        [NewColumn(**one, values=np.empty(table["rows"], storage.get(one["type"], "f8"))) for one in table["columns"]],
    )


def _fill(process: _process.Process, column: NewColumn, count: int, size: int) -> None:
    cells = column.values[column.filled:column.filled + count]
    column.filled += count
    if column.type != "text":
        process.receive(cells)
        return
    lengths = process.receive(np.empty(count, np.int32))
    content = process.receive(np.empty(size - lengths.nbytes, np.uint8)).tobytes()
    ends = np.cumsum(np.maximum(lengths, 0)).tolist()
    cells[:] = [None if size < 0 else content[end - size:end].decode() for size, end in zip(lengths.tolist(), ends)]
