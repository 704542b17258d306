"""adjust_frame on each kind of frame. The expected values are those of statsmodels, or worked out by hand."""

import datetime
import decimal
import multiprocessing
import os
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from statsmodels.stats.multitest import fdrcorrection

from genomeadjust import GenomeAdjustError, GenomeAdjustWarning, adjust_frame

P = [0.25, 0.0009765625, None, 0.00048828125]
BONFERRONI = [0.75, 0.0029296875, None, 0.00146484375]
DAYS = [datetime.date(2024, 1, day) for day in (1, 2, 2, 1)]


def in_pandas(table):
    return table if isinstance(table, pd.DataFrame) else table.to_pandas()


def study(rows, seed=1):
    random = np.random.default_rng(seed)
    return pd.DataFrame({"gene": [f"g{n}" for n in random.integers(0, 9, rows)], "pvalue": random.random(rows) ** 3})


def test_many_batches_agree_with_statsmodels(kind):
    genes = study(300_000)
    result = adjust_frame(kind(genes), method="bh", by="gene", hits=True, reject=True)
    expected = genes.groupby("gene").pvalue.transform(lambda p: fdrcorrection(p)[1])
    assert isinstance(result.table, type(kind(genes))) and isinstance(result.hits, type(result.table))
    assert_allclose(in_pandas(result.table).pvalue_bh, expected, rtol=1e-12)
    assert_array_equal(in_pandas(result.table).pvalue_bh_reject, expected <= 0.05)
    hits = genes[expected <= 0.05].sort_values("pvalue")
    assert in_pandas(result.hits)[["gene", "pvalue"]].values.tolist() == hits.values.tolist()


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(list("dacb"), name="gene"),
        pd.Index([7, 7, 3, 1]),
        pd.MultiIndex.from_arrays([list("xxyy"), [1, 2, 1, 2]], names=["tissue", None]),
        pd.to_datetime(DAYS),
    ],
)
def test_pandas_keeps_its_index_and_types_and_the_input(index):
    columns = {
        "kind": pd.Categorical(["b", "a", None, "a"], ["b", "a", "unused"], ordered=True),
        "count": pd.array([1, None, 3, 4], "Int8"),
        "when": pd.to_datetime(DAYS).tz_localize("Europe/Oslo"),
        "sets": [[1], [], [2, 3], None],
        "sparse": pd.arrays.SparseArray([0, 0, 1.5, 0]),
        7: np.array([1, 2, 3, 4], "u2"),
        "pvalue": pd.array(P, "Float32"),
    }
    frame = pd.DataFrame(columns).set_axis(index)
    frame.attrs["source"] = "test"
    before = frame.copy()
    result = adjust_frame(frame, method="bonferroni", hits=True)
    expected = before.assign(pvalue_bonferroni=np.array(BONFERRONI, float))
    assert_frame_equal(result.table, expected, check_exact=True)
    assert_frame_equal(result.hits, expected.iloc[[3, 1]], check_exact=True)
    assert_frame_equal(frame, before)
    assert result.table.attrs == {"source": "test"}


def test_a_level_of_the_index_is_a_column():
    frame = pd.DataFrame({"pvalue": [0.125, 0.125, 0.25]}, pd.Index(["x", "y", "x"], name="tissue"))
    assert adjust_frame(frame, method="bonferroni", by="tissue").table.pvalue_bonferroni.tolist() == [0.25, 0.125, 0.5]


KEYS = {
    "category": pd.Categorical(["b", "a", "a", None], ["b", "a"]),
    "numbered category": pd.Categorical([2, 1, 1, None]),
    "string": pd.array(["é", "a\tb", "a\tb", None], "string"),
    "object": np.array(["b", "a", "a", None], object),
    "large": pd.array([2**62 + 1, 2**62, 2**62, None], "Int64"),
    "unsigned": np.array([2**63 + 1, 5, 5, 2**63], "u8"),
    "float": np.array([0.1, 1e-30, 1e-30, np.nan], "f4"),
    "flag": pd.array([True, False, False, None], "boolean"),
    "time": pd.to_datetime(["2024-01-01 00:00:00", "2024-01-01 00:00:01", "2024-01-01 00:00:01", None]),
}


@pytest.mark.parametrize("key", KEYS)
def test_keys_of_any_type_make_families_and_keep_that_type(kind, key):
    frame = kind(pd.DataFrame({"key": KEYS[key], "pvalue": [0.125, 0.25, 0.0625, 0.375]}))
    result = adjust_frame(frame, method="bonferroni", by="key", group_summary=True)
    assert in_pandas(result.table).pvalue_bonferroni.tolist() == [0.125, 0.5, 0.125, 0.375]
    keys, own = result.group_summary["key"], frame["key"]
    assert getattr(keys, "dtype", None) == getattr(own, "dtype", None)
    assert getattr(keys, "type", None) == getattr(own, "type", None)
    assert sorted(map(str, keys)) == sorted(set(map(str, own)))


def test_polars_keeps_its_types_and_has_nulls(pl):
    frame = pl.DataFrame({
        "kind": pl.Series(["b", "a", None, "a"], dtype=pl.Enum(["b", "a"])),
        "day": DAYS,
        "wait": [datetime.timedelta(day) for day in range(4)],
        "price": [decimal.Decimal("1.50")] * 4,
        "bytes": [b"\xff", b"", None, b"a"],
        "pair": [{"a": 1}] * 4,
        "nothing": [None] * 4,
        "pvalue": P,
    })
    result = adjust_frame(frame, method="bonferroni", hits=True, reject=True)
    expected = frame.with_columns(
        pvalue_bonferroni=pl.Series(BONFERRONI), pvalue_bonferroni_reject=pl.Series([False, True, None, True])
    )
    assert result.table.schema == expected.schema and result.table.equals(expected)
    assert result.hits.equals(expected[[3, 1]])
    assert adjust_frame(frame, by="day", group_summary=True).group_summary["day"].to_list() == DAYS[:2]


def test_pyarrow_keeps_its_schema_in_tables_of_many_chunks_and_in_batches(pa):
    columns = {
        "id": pa.array(["a", "a text of over twelve bytes", None, "d"], pa.string_view()),
        "kind": pa.array(["x", "y", None, "x"]).dictionary_encode(),
        "lists": [[1], [], None, [2, 3]],
        "day": DAYS,
        "nothing": pa.nulls(4),
        "pvalue": P,
    }
    batch = pa.record_batch(columns, metadata={"source": "test"})
    expected = batch.append_column("pvalue_bonferroni", pa.array(BONFERRONI))
    table = pa.Table.from_batches([batch[:1], batch[:0], batch[1:]])
    result = adjust_frame(table, method="bonferroni", hits=True)
    assert result.table.equals(pa.table(expected), check_metadata=True)
    assert result.hits.equals(pa.Table.from_batches([expected[3:], expected[1:2]]), check_metadata=True)
    assert adjust_frame(batch, method="bonferroni").table.equals(expected)
    backed = table.drop_columns("id").to_pandas(types_mapper=pd.ArrowDtype)
    assert_frame_equal(adjust_frame(backed, by="kind").table[backed.columns], backed)


def test_columns_that_are_not_read_are_not_copied(kind):
    frame = pd.DataFrame({name: np.random.default_rng(1).random(2_000_000) for name in ["pvalue", *"abcdefgh"]})
    frame = kind(frame.assign(label=np.array(["x", "y"], object)[np.arange(len(frame)) % 2]))
    tracemalloc.start()
    table = adjust_frame(frame, method="bh").table
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert np.shares_memory(table["a"].to_numpy(), frame["a"].to_numpy())
    assert peak < 3 * 8 * len(frame)


def test_a_group_table_of_any_kind_comes_back_as_the_frames(kind):
    pairs = pd.DataFrame({"gene": list("aabb"), "pvalue": [0.001, 0.5, 0.4, 0.6]})
    genes = pd.DataFrame({"gene": ["b", "a"], "pval_beta": [0.75, 0.0078125], "significant": ["old", "old"]})
    for frame, group_table in [(pairs, kind(genes)), (kind(pairs), genes)]:
        with pytest.warns(GenomeAdjustWarning):
            result = adjust_frame(frame, by="gene", group_table=group_table, across="bh", group_summary=True)
        assert isinstance(result.group_summary, type(frame))
        groups = in_pandas(result.group_summary)
        shown = groups[["gene", "significant_input", "significant"]]
        assert shown.values.tolist() == [["b", "old", 0], ["a", "old", 1]]
        assert groups.iloc[:, 3].tolist() == [0.75, 0.015625]


def test_permuted_runs_are_frames_too(kind):
    runs = [kind(pd.DataFrame({"pvalue": p})) for p in ([0.005, 0.03], [0.02, 0.05])]
    result = adjust_frame(kind(pd.DataFrame({"pvalue": [0.001, 0.002, 0.01, 0.04]})), null=runs)
    assert_allclose(in_pandas(result.table).pvalue_permutation_fdr, [0.25, 0.25, 1 / 3, 0.5], rtol=1e-12)


def test_outputs_may_be_files_and_the_report_a_text():
    frame = pd.DataFrame({"pvalue": P}, index=list("abcd"))
    result = adjust_frame(frame, method="bonferroni", hits=Path("hits.csv"), summary="s.json", report=True, loci=False)
    assert Path("hits.csv").read_text().splitlines()[1] == "d,0.00048828125,0.00146484375"
    assert (result.hits, result.loci, result.summary["rows"]) == (None, None, 4)
    assert result.report.lower().startswith("<!doctype html") and sorted(os.listdir()) == ["hits.csv", "s.json"]


def test_no_hits_and_no_rows(kind):
    frame = kind(pd.DataFrame({"gene": ["a"], "pvalue": [0.5]}))
    assert adjust_frame(frame, hits=True).hits.shape == (0, 4)
    assert adjust_frame(frame[:0], p_column="pvalue").table.shape == (0, 4)


@pytest.mark.parametrize(
    "options, code, message",
    [
        ({"metod": "bh"}, 2, "There is no option `metod`. Did you mean `method`?"),
        ({"p": "pvalue"}, 2, "There is no option `p`. Did you mean `p_column`"),
        ({"output": "x.csv"}, 2, "so there is no `output`."),
        ({"by": "tisue"}, 2, "`by`: <frame> has no column 'tisue'. Did you mean 'tissue'?"),
        ({"hits": "-"}, 2, "no standard input or output"),
        ({"alpha": 2}, 2, "`alpha` must be between 0 and 1"),
        ({"locus_distance": 9}, 2, "`locus_threshold`, `locus_distance` and `locus_region` describe"),
        ({"p_column": "bad", "scale": "p"}, 3, "<frame>, row 2 (position 1), column 'bad': '-9'"),
        ({"p_column": "bad", "scale": "p"}, 3, 'give `missing="-9"`'),
        ({"group_table": True, "by": "tissue", "across": "bh"}, 2, "group_table must be a data frame"),
    ],
)
def test_errors_name_pythons_arguments(options, code, message):
    with pytest.raises(GenomeAdjustError) as failure:
        adjust_frame(pd.DataFrame({"tissue": ["a", "b"], "pvalue": [0.1, 0.2], "bad": [0.5, -9]}), **options)
    assert message in str(failure.value) and "--" not in str(failure.value) and failure.value.exit_code == code


def test_warnings_name_pythons_arguments_and_point_at_the_call():
    with pytest.warns(GenomeAdjustWarning, match="^`digits` has no effect") as caught:
        adjust_frame(study(10), digits=3)
    assert [(warning.message.name, warning.filename) for warning in caught] == [("without-effect", __file__)]


def test_what_is_no_frame_or_no_name_is_a_type_error(pl):
    frame = pl.DataFrame({"pvalue": [0.5]})
    cases = [([0.5], {}, "list"), (frame.lazy(), {}, "collect"), (frame, {"by": frame["pvalue"]}, "name")]
    for given, options, phrase in cases:
        with pytest.raises(TypeError, match=phrase):
            adjust_frame(given, **options)


def bh_of_study(seed):
    return adjust_frame(study(2000, seed), method="bh").table.pvalue_bh


@pytest.mark.filterwarnings("ignore:.*fork")
def test_threads_forks_and_later_calls_get_their_own_results():
    expected = [fdrcorrection(study(2000, seed).pvalue)[1] for seed in range(6)]
    with ThreadPoolExecutor(3) as threads:
        assert_allclose(list(threads.map(bh_of_study, range(6))), expected, rtol=1e-12)
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert_allclose(children.map_async(bh_of_study, range(6)).get(timeout=120), expected, rtol=1e-12)
    assert_allclose(bh_of_study(0), expected[0], rtol=1e-12)

    # By now the waiting programs have ended.
    time.sleep(2.2)
    assert_allclose(bh_of_study(1), expected[1], rtol=1e-12)


def test_a_later_call_writes_in_its_own_working_folder(monkeypatch):
    for folder in ("first", "second"):
        os.mkdir(folder)
        monkeypatch.chdir(folder)
        adjust_frame(study(10), hits="hits.tsv")
        assert os.listdir() == ["hits.tsv"]
