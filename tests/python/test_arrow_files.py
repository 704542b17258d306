"""Arrow files of pyarrow, Polars and R, which each of them must read back once they are adjusted."""

import datetime
import decimal
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.multitest import fdrcorrection

from genomeadjust import adjust_table

ROWS = 3000
GENES = [None if row % 11 == 0 else f"gene {row % 7}{' with a long name' * (row % 2)}" for row in range(ROWS)]
P = [None if row % 13 == 0 else p for row, p in enumerate(np.random.default_rng(1).random(ROWS) ** 4)]
BH = pd.Series(P).dropna().groupby(pd.Series(GENES).fillna("none")).transform(lambda p: fdrcorrection(p)[1])

R_READS = """
for (name in commandArgs(TRUE)) {
  read <- if (endsWith(name, "s")) arrow::read_ipc_stream else arrow::read_feather
  writeBin(as.vector(read(name, as_data_frame = FALSE)$p_bh), paste0(name, ".bin"))
}
"""
R_WRITES = """
table <- as.data.frame(arrow::read_feather("plain.arrow"))
table$gene <- factor(table$gene)
attr(table, "source") <- "test"
arrow::write_feather(table, "r.feather")
arrow::write_feather(table, "r-first.feather", version = 1)
arrow::write_ipc_stream(table, "r.arrows")
"""


def write(pa, table, name, batch_rows=None, **options):
    new = pa.ipc.new_stream if name.endswith("s") else pa.ipc.new_file
    with new(name, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table, batch_rows)


def read(pa, name):
    table = pa.ipc.open_stream(name).read_all() if name.endswith("s") else pa.feather.read_table(name)
    table.validate(full=True)
    return table


def check_bh(values):
    assert_allclose(np.array(values, float), BH.reindex(range(ROWS)), rtol=1e-12)


def test_files_of_each_writer_read_back_in_each(pa, pl):
    plain = pa.table({"gene": GENES, "p": P})
    coded = plain.set_column(0, "gene", plain["gene"].dictionary_encode())
    write(pa, plain, "plain.arrow")
    write(pa, coded, "pyarrow.arrows", 7, compression="zstd")
    of_pandas = pa.Table.from_pandas(coded.to_pandas()).schema.metadata
    pa.feather.write_feather(coded.replace_schema_metadata(of_pandas), "pandas.feather", chunksize=1000)
    for codec in ("uncompressed", "lz4", "zstd"):
        pl.from_arrow(plain).write_ipc(f"polars-{codec}.arrow", compression=codec)
        pl.from_arrow(coded).write_ipc_stream(f"polars-{codec}.arrows", compression=codec)
    subprocess.run(["Rscript", "-e", R_WRITES], check=True)

    outputs = []
    for source in sorted(path.name for path in Path().iterdir()):
        for ending, level in [(".arrow", None), (".arrows", None), (".feather", 3)]:
            outputs.append(output := f"from-{source}{ending}")
            adjust_table(source, output, method="bh", by="gene", compression_level=level)
            table = read(pa, output)
            check_bh(table["p_bh"].to_pylist())
            assert table["gene"].to_pylist() == GENES
            assert "first" in source or table.drop_columns("p_bh").equals(read(pa, source))
            check_bh((pl.read_ipc_stream if ending == ".arrows" else pl.read_ipc)(output)["p_bh"].to_list())
    subprocess.run(["Rscript", "-e", R_READS, *outputs], check=True)
    for output in outputs:
        check_bh(np.fromfile(f"{output}.bin"))
    assert len(outputs) == 36
    types = pd.read_feather("from-pandas.feather.arrow").dtypes
    assert types.astype(str).tolist() == ["category", "float64", "float64"]


def typed(pa):
    """Three rows of each type that can be read, and the type that it has after a conversion."""
    moments = [datetime.datetime(1969, 12, 31, 23, 59, 59), None, datetime.datetime(2024, 2, 29, 12)]
    days, times = [one and one.date() for one in moments], [one and one.time() for one in moments]
    prices = [decimal.Decimal("-1.50"), None, decimal.Decimal("1234567.89")]
    cases = [
        ([-128, None, 127], pa.int8(), pa.int32()),
        ([0, None, 65535], pa.uint16(), pa.uint32()),
        ([0, None, 2**64 - 1], pa.uint64(), pa.uint64()),
        ([True, None, False], pa.bool_(), pa.bool_()),
        ([0.1, None, -2.5], pa.float32(), pa.float32()),
        (["é", None, ""], pa.large_string(), pa.string()),
        (["short", None, "longer than twelve bytes"], pa.string_view(), pa.string()),
        ([b"\xff\0", None, b"ab"], pa.binary(2), pa.binary()),
        ([7, None, 7], pa.dictionary(pa.uint8(), pa.int64()), pa.int64()),
        (prices, pa.decimal128(9, 2), pa.decimal128(9, 2)),
        (prices, pa.decimal64(12, 2), pa.decimal128(12, 2)),
        (prices, pa.decimal256(50, 2), pa.decimal256(50, 2)),
        (days, pa.date32(), pa.date32()),
        (days, pa.date64(), pa.date32()),
        (times, pa.time32("s"), pa.time32("ms")),
        (times, pa.time64("ns"), pa.time64("ns")),
        (moments, pa.timestamp("s"), pa.timestamp("ms")),
        (moments, pa.timestamp("us", "Europe/Oslo"), pa.timestamp("us", "UTC")),
    ]
    table = pa.table({**{str(own): pa.array(values, own) for values, own, _ in cases}, "p": [0.001, 0.002, 0.003]})
    return table, [converted for _, _, converted in cases]


def test_types_survive_conversions_and_hits(pa):
    table, types = typed(pa)
    write(pa, table, "in.arrow", 2)
    adjust_table("in.arrow", "out.parquet", p_column="p", method="bh", hits="hits.arrow")
    adjust_table("out.parquet", "back.arrows", p_column="p", method="holm")
    for result in (pa.parquet.read_table("out.parquet"), read(pa, "hits.arrow"), read(pa, "back.arrows")):
        assert result.schema.types[:len(types)] == types
        assert result.select(table.column_names).to_pydict() == table.to_pydict()


@pytest.mark.parametrize("options", [{}, {"compression": "lz4"}, {"use_legacy_format": True, "metadata_version": "V4"}])
def test_columns_that_cannot_be_read_are_carried_along(pa, options):
    options = {**options, "metadata_version": getattr(pa.ipc.MetadataVersion, options.get("metadata_version", "V5"))}
    tags, members = pa.array([0, 1, 0], pa.int8()), [pa.array([1, 2, 3]), pa.array(["a", "b", "c"])]
    table = pa.table({
        "lists": pa.array([["a text of over twelve bytes"], None, []], pa.list_(pa.string_view())),
        "struct": pa.StructArray.from_arrays([members[1].dictionary_encode(), pa.nulls(3)], ["a", "b"]),
        "map": pa.array([[("a", 1)], None, []], pa.map_(pa.string(), pa.int8())),
        "pairs": pa.array([[1, 2]] * 3, pa.list_(pa.int8(), 2)),
        "view": pa.array([[1], [], None], pa.list_view(pa.int8())),
        "sparse": pa.UnionArray.from_sparse(tags, members),
        "dense": pa.UnionArray.from_dense(tags, pa.array([0, 0, 1], pa.int32()), members),
        "runs": pa.RunEndEncodedArray.from_arrays([3], ["a"]),
        "interval": pa.array([(1, 2, 3)] * 3, pa.month_day_nano_interval()),
        "gene": pa.array(["a text of over twelve bytes", "b", "b"], pa.string_view()),
        "p": [0.125, 0.25, 0.375],
    }, metadata={"source": "test"})
    table = table.drop_columns("runs") if "use_legacy_format" in options else table
    write(pa, table, "in.arrow", **options)
    adjust_table("in.arrow", "out.arrow", method="bonferroni", by="gene")
    result = read(pa, "out.arrow")
    assert result.equals(table.append_column("p_bonferroni", [[0.125, 0.5, 0.75]]))
    assert list(result.schema.metadata) == [b"source", b"genomeadjust"]


@pytest.mark.parametrize("deltas", [False, True])
def test_a_stream_may_replace_or_extend_its_dictionary(pa, deltas):
    lists = [["a", "b"], ["a", "b", "c"] if deltas else ["c", "b", "a"]]
    genes = pa.chunked_array([pa.DictionaryArray.from_arrays([0, len(one) - 1], one) for one in lists])
    write(pa, pa.table({"id": range(4), "gene": genes, "p": [0.125] * 4}), "in.arrows", emit_dictionary_deltas=deltas)
    for output in ("out.arrows", "out.arrow"):
        adjust_table("in.arrows", output, method="bonferroni", by="gene")
        result = read(pa, output).to_pydict()
        assert result["gene"] == genes.to_pylist()
        assert result["p_bonferroni"] == [0.25 if gene == "a" else 0.125 for gene in result["gene"]]
