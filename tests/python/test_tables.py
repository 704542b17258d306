import json
from pathlib import Path

import pytest

from genomeadjust import GenomeAdjustError, GenomeAdjustWarning, adjust_table


@pytest.fixture(autouse=True)
def table(in_empty_folder):
    Path("-in put.csv").write_text("kind,p\nx,0.0125\nx,0.25\ny,-9\n")
    return "-in put.csv"


def test_options_become_the_programs(table):
    options = dict(method=["bh", "holm"], where="kind=x", missing=-9, reject=True, per_file=False, header=True, by=None)
    summary = adjust_table(Path(table), Path("-out.csv"), summary="s.json", **options)
    assert Path("-out.csv").read_text().splitlines()[1] == "x,0.0125,0.025,0.025,true,true"
    assert [method["discoveries"] for method in summary["columns"][0]["methods"]] == [1, 1]
    assert summary == json.loads(Path("s.json").read_text())


def test_warnings_are_pythons_and_no_output_is_needed(table):
    with pytest.warns(GenomeAdjustWarning, match=r"1 .*\[invalid-values\]"):
        assert adjust_table([table], p_column="p", invalid="missing")["columns"][0]["tests"] == 2
    assert [file.name for file in Path().iterdir()] == [table]


@pytest.mark.parametrize(
    "options, code, phrase",
    [
        ({"metod": "bh"}, 2, "no option `metod`. Did you mean `method`"),
        ({"p": "p"}, 2, "no option `p`. Did you mean `p_column`"),
        ({"p_column": "p", "scale": "p"}, 3, 'line 4.*give `invalid="missing"`'),
    ],
)
def test_failures_are_exceptions(table, options, code, phrase):
    with pytest.raises(GenomeAdjustError, match=phrase) as failure:
        adjust_table(table, "out.csv", **options)
    assert failure.value.exit_code == code
    assert not Path("out.csv").exists()
