"""The installed wheel, against R's values and statsmodels. ENGINE says whether it should reach the library."""

import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.stats import multitest

from genomeadjust import GenomeAdjustWarning, adjust, adjust_table, multipletests

REFERENCE = Path(__file__).parent.parent / "GenomeAdjust.Tests" / "Reference"


def reference(name):
    return pd.read_csv(REFERENCE / name, sep="\t", float_precision="round_trip")


def study(seed, size=300_000):
    return np.random.default_rng(seed).random(size) ** 3


def test_the_expected_engine_is_used():
    adjust([0.5])
    assert ("libgenomeadjust.so" in Path("/proc/self/maps").read_text()) == (os.environ["ENGINE"] == "library")


@pytest.mark.parametrize("method", reference("adjusted.tsv").columns[3:])
def test_methods_agree_with_r(method):
    for _, case in reference("adjusted.tsv").groupby("case"):
        assert_allclose(adjust(case.p, method, tests=case.tests.iloc[0]), case[method], rtol=1e-12)


def test_a_list_and_an_array_keep_their_shape():
    assert_array_equal(adjust([0.25, None, 0.125], "holm"), [0.25, np.nan, 0.25])
    assert_array_equal(adjust(np.array([[0.125, 0.5], [0.0625, 1]], "f4").T, "bonferroni"), [[0.5, 0.25], [1, 1]])
    assert_array_equal(adjust(np.array([0.125, 9, 0.25, 9])[::2], "bonferroni"), [0.25, 0.5])
    assert (adjust([]).shape, adjust(0.5).shape) == ((0,), ())


def test_the_input_is_left_alone():
    p, covariate = np.array([0.125, 0.25]), np.array([0.0, 3.0])
    adjust(p, filter_by=covariate)
    assert (p.tolist(), covariate.tolist()) == ([0.125, 0.25], [0, 3])


def test_a_list_may_hold_the_missing_value_of_pandas():
    np.testing.assert_array_equal(adjust([0.125, pd.NA, 0.25], "bonferroni"), [0.25, np.nan, 0.5])
    with pytest.raises(TypeError):
        adjust([0.125, {}])


def test_messages_speak_of_no_property_of_the_library():
    with pytest.raises(ValueError, match="^tests: The number of tests is given as 1, but there are 2 p-values"):
        adjust([0.125, 0.25], tests=1)


def test_pandas_keeps_its_labels():
    p = pd.Series([0.125, pd.NA, 0.25], index=["c", "a", "b"], name="p", dtype="Float64")
    pd.testing.assert_series_equal(adjust(p, "bonferroni"), pd.Series([0.25, np.nan, 0.5], index=p.index, name="p"))
    table = pd.DataFrame({"x": [0.125], "y": [0.25]}, index=["gene"])
    pd.testing.assert_frame_equal(adjust(table, "bonferroni"), table * 2)


def test_masked_values_are_missing():
    assert adjust(np.ma.array([0.125, 7, 0.25], mask=[0, 1, 0]), "bonferroni").tolist() == [0.25, None, 0.5]


@pytest.mark.parametrize("holder", [list, pd.Series, pd.Categorical, lambda labels: np.array(labels, dtype=object)])
@pytest.mark.parametrize("labels", [["a", "b", "a", None, None, "a"], [1.5, 2, 1.5, np.nan, float("nan"), 1.5]])
def test_each_label_is_a_family(holder, labels):
    assert_array_equal(adjust([0.125] * 6, "bonferroni", by=holder(labels)) * 8, [3, 1, 3, 2, 2, 3])


def test_each_combination_of_keys_is_a_family(kind):
    keys = pd.DataFrame({"tissue": ["a", "a", "b", None, None, "a"], "dose": [1, 1, 1, np.nan, np.nan, 2]})
    frame = kind(keys)
    for by in (frame, [frame["tissue"], frame["dose"]], keys.to_dict("list"), (keys.tissue.tolist(), keys.dose.values)):
        assert_array_equal(adjust([0.125] * 6, "bonferroni", by=by) * 8, [2, 2, 1, 2, 2, 1])


def test_labels_in_the_shape_of_a_matrix_are_one_key():
    assert_array_equal(adjust(np.full((2, 2), 0.125), "bonferroni", by=[[1, 1], [1, 2]]) * 8, [[3, 3], [3, 1]])


@pytest.mark.parametrize("axis", [0, 1, 2, -1, -3])
def test_families_lie_along_an_axis(axis):
    p = study(3, 240).reshape(4, 10, 6)
    expected = np.apply_along_axis(lambda family: multitest.fdrcorrection(family)[1], axis, p)
    assert_allclose(adjust(p, axis=axis), expected, rtol=1e-12)


def test_arrays_may_have_a_value_for_each_place_along_the_axis():
    p = pd.DataFrame(0.03, ["x", "y", "z"], ["a", "b", "c"])
    weights = pd.Series([3, 1, 5], p.index)
    expected = np.array([[0.04] * 3, [0.12] * 3, [0.03] * 3])
    assert_allclose(adjust(p, "bonferroni", axis=0, weights=weights, by=[1, 1, 2]), expected, rtol=1e-12)
    assert_allclose(adjust(p, "bonferroni", axis=1, weights=weights.values, by=[1, 1, 2]), expected.T, rtol=1e-12)
    with pytest.raises(ValueError, match="another index"):
        adjust(p, axis=1, weights=weights)


@pytest.mark.parametrize(
    "p",
    [
        pd.array([0.125, None, 0.25], "Float64"),
        pd.Index([0.125, None, 0.25], dtype="Float32"),
        pd.Series([0.125, pd.NA, 0.25], dtype=object),
        pd.DataFrame({"p": pd.array([0.125, None, 0.25], "Float64")}),
        pd.DataFrame({"p": [0.125, pd.NA, 0.25]}),
    ],
)
def test_nullable_values_are_missing(p):
    assert_array_equal(np.ravel(adjust(p, "bonferroni")), [0.25, np.nan, 0.5])
    assert_array_equal(multipletests(np.ravel(p), method="b")[1], [0.25, np.nan, 0.5])


def test_groups_agree_with_statsmodels_on_each():
    p, by = study(1), np.arange(300_000) % 7 - 3
    expected = pd.Series(p).groupby(by).transform(lambda part: multitest.fdrcorrection(part)[1])
    assert_allclose(adjust(p, by=by), expected, rtol=1e-12)


def test_weights_and_logarithms():
    assert_allclose(adjust([0.03, 0.03], "bonferroni", weights=[3, 1]), [0.04, 0.12], rtol=1e-12)
    assert_allclose(adjust([400, 7.5], "bonferroni", scale="neglog10", tests=1e6), [394, 1.5], rtol=1e-12)


@pytest.mark.parametrize("covariate", ["depth", "kind"])
def test_learnt_weights_are_those_of_the_table(tmp_path, covariate):
    random = np.random.default_rng(3)
    table = pd.DataFrame({"depth": random.random(20_000).round(5), "block": random.integers(1, 23, 20_000)})
    table["kind"] = np.where(table.depth > 0.8, "coding", "other")
    table["p"] = random.random(20_000) ** np.where((table.depth > 0.8) & (table.index % 4 == 0), 8, 1)
    table.to_csv(tmp_path / "in.csv", index=False)
    adjust_table(tmp_path / "in.csv", tmp_path / "out.csv", weight_by=covariate, folds="block")
    adjusted = adjust(table.p, weight_by=table[covariate], folds=table.block)
    assert_allclose(adjusted, pd.read_csv(tmp_path / "out.csv", float_precision="round_trip").p_bh, rtol=1e-10)

    # The best weights are known here: all of them go to the coding tests.
    plain, best = (multitest.fdrcorrection(p)[0].sum() for p in (table.p, table.p[table.kind == "coding"]))
    assert (adjusted <= 0.05).sum() > (plain + best) / 2 > plain


@pytest.mark.parametrize("null, count", [([[0.005, 0.03], [0.02, 0.05]], None), ([0.005, 0.03, 0.02, 0.05], 2)])
def test_permuted_runs(null, count):
    adjusted = adjust([0.001, 0.002, 0.01, 0.04], "permutation-fdr", null=null, null_count=count)
    assert_allclose(adjusted, [0.25, 0.25, 1 / 3, 0.5], rtol=1e-12)


@pytest.mark.parametrize(
    "p, options, phrase",
    [
        ([0.5, 1.5], {}, r"^p\[1\] is 1.5"),
        ([[0.5, 0.1], [-1, 0.2]], {"axis": 0}, r"^p\[1, 0\] is -1"),
        ([0.5], {"axis": 1}, "axis"),
        ([0.5], {"pi0_lambda": 1}, "^pi0_lambda"),
        ([0.5, 0.1], {"by": [("a", 1), ("b", 2)]}, "shape"),
        ([0.5, 0.1], {"by": [[1, 2], [1]]}, "shape"),
        ([0.5], {"method": "best"}, "best"),
        ([0.5], {"scale": "z"}, "neglog10"),
        ([0.5, 0.1], {"tests": 1}, "1"),
        ([0.5], {"tests": 0}, "whole number"),
        ([0.5], {"alpha": 2}, "^alpha"),
        ([0.5], {"by": [1, 2]}, "shape"),
        ([0.5], {"method": "permutation-fdr"}, "permuted runs"),
        ([0.5], {"method": "permutation-fdr", "null": [0.5]}, "null_count"),
        ([0.5], {"folds": [1]}, "weight_by"),
        ([0.5, 0.1], {"weight_by": [1, 2], "folds": ["a", None]}, "missing"),
        ([0.5], {"weights": [-1]}, r"^weights\[0\] is -1"),
        ([0.5], {"weights": [1], "method": "hommel"}, "hommel"),
        (pd.Series([0.5, 0.1]), {"weights": pd.Series([1, 2], index=[1, 0])}, "another index"),
    ],
)
def test_bad_arguments_are_value_errors(p, options, phrase):
    with pytest.raises(ValueError, match=phrase):
        adjust(p, **options)


@pytest.mark.parametrize("method", "b s h hs sh ho fdr_bh fdr_by fdr_tsbh fdr_tsbky simes-hochberg".split())
@pytest.mark.parametrize("returnsorted", [False, True])
def test_multipletests_agrees_with_statsmodels(method, returnsorted):
    p = study(2, 500)
    ours, theirs = (f(p, 0.1, method, returnsorted=returnsorted) for f in (multipletests, multitest.multipletests))
    assert_array_equal(ours[0], theirs[0])
    for own, expected in zip(ours[1:], theirs[1:]):
        assert_allclose(own, expected, rtol=1e-12)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_forked_children_and_threads_get_the_right_result():
    studies = [study(seed) for seed in range(3)]
    expected = [multitest.fdrcorrection(p)[1] for p in studies]
    with ThreadPoolExecutor(3) as threads:
        assert_allclose(list(threads.map(adjust, studies)), expected, rtol=1e-12)
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert_allclose(children.map_async(adjust, studies).get(timeout=120), expected, rtol=1e-12)


def in_generations(count):
    """Whether each of so many forks, one from the other, gets the right result from the expected engine."""
    p = study(count)
    copies = {line.split()[4] for line in Path("/proc/self/maps").read_text().splitlines() if "libgenomeadjust" in line}
    assert_allclose(adjust(p), multitest.fdrcorrection(p)[1], rtol=1e-12)
    if count == 0:
        return len(copies)
    if (child := os.fork()) == 0:
        try:
            os._exit(in_generations(count - 1))
        finally:
            os._exit(99)
    return os.WEXITSTATUS(os.waitpid(child, 0)[1])


@pytest.mark.filterwarnings("ignore:.*fork")
def test_each_fork_loads_a_copy_of_the_library():
    assert in_generations(3) == (3 if os.environ["ENGINE"] == "library" else 0)


@pytest.mark.parametrize("method, name", [("qvalue", "no-null-share"), ("bh", "dependent-covariate")])
def test_doubts_are_warnings_with_a_name(method, name):
    p = np.linspace(0.001, 0.5 if method == "qvalue" else 0.999, 1000)
    with pytest.warns(GenomeAdjustWarning) as caught:
        adjust(p, method, weights=-np.log(p) if method == "bh" else None)
    assert [(warning.message.name, warning.filename) for warning in caught] == [(name, __file__)]
