"""What the job needs of a kind of data frame, and the forms in which cells travel."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Iterable, Union

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Consecutive rows, or the positions of some in ascending order.
Rows = Union[slice, "NDArray[np.int64]"]


@dataclass
class NewColumn:
    """A column that the job has made.

    Its values are floats for a "number" or an "integer", with NaN where one is missing; 1, 0 or -1 for a "bool"; and
    objects for a "text". Where `like` is set, they are the texts of values in that column of the frame.
    """

    name: str
    type: str
    like: int | None
    values: NDArray[Any]
    filled: int = 0

    @property
    def is_missing(self) -> Any:
        """For the types that are not text."""
        return self.values < 0 if self.type == "bool" else np.isnan(self.values)

    @property
    def whole(self) -> NDArray[Any]:
        """The values of a "bool" or an "integer" in that type, with any value where one is missing."""
        return self.values > 0 if self.type == "bool" else np.nan_to_num(self.values).astype(np.int64)


@dataclass
class Table:
    """A table of the result: the columns of one of the frames, where it names one, and then new ones."""

    name: str
    frame: int | None
    renamed: dict[int, str]
    sent: list[NewColumn] = field(default_factory=list)

    @property
    def rows(self) -> NDArray[np.int64] | None:
        """Their positions in that frame. None stands for all."""
        return next((column.values.astype(np.int64) for column in self.sent if column.type == "rows"), None)

    @property
    def columns(self) -> list[NewColumn]:
        return [column for column in self.sent if column.type != "rows"]


class Kind(ABC):
    """A data frame as the job sees it.

    The type of a column is "float64", "float32", "int64", "int32", "uint64", "bool" or "text"; or "other", which is
    never read.
    """

    frame: Any
    names: list[str]
    types: list[str]

    @abstractmethod
    def read(self, column: int, rows: Rows) -> list[Any]:
        """The cells, as `number_cells` or `text_cells` makes them."""

    @abstractmethod
    def extended(self, frame: Any, columns: list[NewColumn]) -> Any:
        """A frame of this kind, or None, with further columns. It is not changed."""

    @abstractmethod
    def chosen(self, rows: NDArray[np.int64] | None, renamed: dict[int, str]) -> Any:
        """Some rows of the frame, or all, with other names for some columns."""

    @abstractmethod
    def adopted(self, frame: Any) -> Any:
        """A frame of any kind as one of this."""

    def build(self, table: Table, source: Kind | None) -> Any:
        carried = None if source is None else self.adopted(source.chosen(table.rows, table.renamed))
        return self.extended(carried, table.columns)


def type_of(dtype: np.dtype[Any]) -> str:
    """That in which the values of a NumPy type travel."""
    if dtype.kind == "f":
        return "float32" if dtype.itemsize <= 4 else "float64" if dtype.itemsize == 8 else "text"
    if dtype.kind in "iu":
        return next(name for name in ("int32", "int64", "uint64") if np.can_cast(dtype, name))
    return {"b": "bool", "c": "other", "V": "other"}.get(dtype.kind, "text")


def number_cells(type: str, values: Any, is_missing: Any = None) -> list[Any]:
    """A missing float must be NaN already."""
    array = np.ascontiguousarray(values, dtype=type)
    if array.dtype.kind == "f":
        return [array]
    return [array, np.zeros(array.size, bool) if is_missing is None else np.ascontiguousarray(is_missing, bool)]


def text_cells(lengths: Any, content: Any, places: Any) -> list[Any]:
    """Some texts, as their lengths and all their UTF-8, and the place of each row's among them, or -1."""
    return [np.array([len(lengths)], "i4"), np.ascontiguousarray(lengths, "i4"), content, np.asarray(places, "i4")]


def listed_cells(values: Iterable[Any], places: Any) -> list[Any]:
    """The same for any objects, each as its text."""
    texts = [(one if isinstance(one, str) else _spelled(one)).encode(errors="backslashreplace") for one in values]
    return text_cells(list(map(len, texts)), b"".join(texts), places)


def own_places(is_missing: Any) -> NDArray[Any]:
    """Where each row has a text of its own."""
    return np.where(is_missing, -1, np.arange(len(is_missing), dtype="i4"))


def _spelled(value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)
