"""What a type checker must know of the installed package. mypy reads this; it is not run."""

from typing import Any, assert_type

import polars as pl

import genomeadjust

result = genomeadjust.adjust_frame(pl.DataFrame({"p": [0.5]}), hits=True)
assert_type(result.table, pl.DataFrame)
assert_type(result.hits, pl.DataFrame | None)
assert_type(genomeadjust.adjust_table("in.csv", method="bh"), dict[str, Any])
genomeadjust.adjust([[0.5]], axis=0, by=[["a"], ["b"]])
genomeadjust.adjust([0.5], axis="rows")  # type: ignore[arg-type]
