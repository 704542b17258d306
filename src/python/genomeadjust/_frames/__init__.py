"""The whole job on a data frame."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from typing import Any, Generic, Iterable, TypeVar

import numpy as np

from .. import _program, _values
from . import _job
from ._kind import Kind

Frame = TypeVar("Frame")


@dataclass(frozen=True)
class FrameResult(Generic[Frame]):
    """What `adjust_frame` returns. Each table is of the kind that it was given, or None where it was not asked for.

    Attributes:
        table: The frame with the new columns.
        summary: The counts, cut-offs, options and warnings of the job.
        hits: The significant rows, best first.
        loci: The lead of each locus.
        leads: The best row of each family.
        group_summary: A row for each family.
        set_summary: A row for each value of `sets`.
        report: The page of plots, as HTML.
    """

    table: Frame
    summary: dict[str, Any]
    hits: Frame | None = None
    loci: Frame | None = None
    leads: Frame | None = None
    group_summary: Frame | None = None
    set_summary: Frame | None = None
    report: str | None = None

    def __repr__(self) -> str:
        parts: dict[str, Any] = {name: value for name, value in vars(self).items() if value is not None}
        shown = (f"{name}={getattr(value, 'shape', '...')}" for name, value in parts.items())
        return f"FrameResult({', '.join(shown)})"


def adjust_frame(frame: Frame, **options: Any) -> FrameResult[Frame]:
    """Runs the job of `genomeadjust adjust` on a pandas or Polars DataFrame, or a pyarrow Table.

    The frame is not changed. The result shares its columns, and has its index, order and types. A named index, or one
    of texts, counts as a column.

    Args:
        frame: The tests, with a column of p-values. That is detected, unless `p_column` names it.
        **options: Those of `adjust_table`, such as method="bh", by=["tissue", "gene"] or filter_by="baseMean".
            `hits`, `loci`, `leads`, `group_summary` and `report` take True to be returned, or the name of a file.
            `group_table`, `permutations` and `null` take frames as well as files.

    Raises:
        GenomeAdjustError: An option or a value is wrong.

    Warns:
        GenomeAdjustWarning: There is a doubt about the results.

    Examples:
        >>> import pandas as pd
        >>> genes = pd.DataFrame({"pvalue": [0.001, 0.8, None, 0.02]}, index=["TP53", "ACTB", "XIST", "MYC"])
        >>> result = adjust_frame(genes, method="bh", hits=True)
        >>> result.hits
              pvalue  pvalue_bh
        TP53   0.001      0.003
        MYC    0.020      0.030
        >>> result.summary["columns"][0]["tests"]
        3
    """
    first = _kind_of(frame, "frame")
    if first is None:
        raise TypeError(f"frame must be a pandas or Polars DataFrame or a pyarrow Table, not {type(frame).__name__}.")
    frames = {"<frame>": first}

    def for_job(name: str, value: Any) -> Any:
        kind = _kind_of(value, name)
        if kind is not None:
            frames[f"<{name}>"] = kind
            return f"<{name}>"
        if value is None or isinstance(value, (bool, np.bool_)):
            return None if value is None else bool(value)
        if _values.is_pandas(value) or _values.is_of(value, "polars", "Series", "Expr"):
            raise TypeError(f"{name} takes the name of a column of the frame, and not its values.")
        if isinstance(value, Iterable) and not isinstance(value, str):
            return [for_job(f"{name}[{place}]", item) for place, item in enumerate(value)]
        return os.fspath(value) if isinstance(value, os.PathLike) else str(value)

    tables, documents = _job.run({name: for_job(name, value) for name, value in options.items()}, frames)
    summary = json.loads(documents.pop("summary"))
    _program.warn(_program.warnings_of(summary))
    kinds = list(frames.values())
    built = {table.name: first.build(table, None if table.frame is None else kinds[table.frame]) for table in tables}
    return FrameResult(summary=summary, **built, **documents)


def _kind_of(frame: Any, name: str) -> Kind | None:
    """None for what is no frame. A kind's module needs its package, so it is imported only for such a frame."""
    if _values.is_of(frame, "pandas", "DataFrame"):
        from ._pandas import Pandas

        return Pandas(frame)
    if _values.is_of(frame, "polars", "DataFrame"):
        from ._polars import Polars

        return Polars(frame)
    if _values.is_of(frame, "pyarrow", "Table", "RecordBatch"):
        from ._pyarrow import Arrow

        return Arrow(frame)
    if _values.is_of(frame, "polars", "LazyFrame"):
        raise TypeError(f"{name} is a LazyFrame. Give {name}.collect(), or give its files to adjust_table.")
    return None
