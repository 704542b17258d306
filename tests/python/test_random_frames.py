"""In seeded random jobs, a frame gives exactly what its file gives. FRAME_JOBS sets how many."""

import os
import random
import sys
import warnings
from pathlib import Path

import pandas as pd
import pytest

from genomeadjust import GenomeAdjustError, adjust_frame, adjust_table, _program

sys.path.append(str(Path(__file__).parent.parent / "differential"))
jobs = __import__("jobs")

TABLES = ("hits", "loci", "leads", "group_summary", "set_summary")
ABOUT_FILES = ("o", "per_file", "digits", "summary", "multiqc", "report")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The inputs of the differential test, each as a file and as the frame that holds the same numbers."""
    folder = tmp_path_factory.mktemp("study")
    jobs.make_inputs(folder, _program.command()[0], seed=1)
    table = read(folder / "all.tsv")
    runs = [table.assign(p=table.other.sample(frac=1, random_state=run).to_numpy(), run=run) for run in range(3)]
    pd.concat(runs).drop(columns=["beta", "se"]).to_csv(folder / "runs.tsv", sep="\t", index=False)
    return folder


def read(path):
    return pd.read_csv(path, sep="\t", float_precision="round_trip")


def draw(seed):
    """The name of the input, and the options."""
    chance = random.Random(seed)
    words = jobs.draw(chance)
    if "-m" not in words and "--across" not in words and chance.random() < 0.3:
        words += chance.choice(["--weight-by pathway", "--null ../runs.tsv --null-column run"]).split()
    for share, more in [(0.3, "--leads x"), (0.15, r"--extract digit=gene:(\d)$"), (0.15, "--exclude-region 1:1-9e6")]:
        words += more.split() if chance.random() < share else []
    options = {}
    for word in words[1:]:
        if word.startswith("-"):
            name = {"-m": "method", "-p": "p_column"}.get(word, word.lstrip("-").replace("-", "_"))
            options.setdefault(name, [])
        else:
            options[name].append(word)
    kept = {name: values or True for name, values in options.items() if name not in ABOUT_FILES}
    return "top.tsv" if "top" in words[0] else "all.tsv", kept


def outcome(call, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return call(*arguments, **options), sorted(getattr(one.message, "name", str(one)) for one in caught)
        except GenomeAdjustError as error:
            return None, error.exit_code


def cells(table):
    rows = table if isinstance(table, pd.DataFrame) else table.to_pandas()
    return [(name, [None if pd.isna(cell) else cell for cell in column.tolist()]) for name, column in rows.items()]


def test_a_frame_gives_what_its_file_gives(study, kind):
    count, succeeded = int(os.environ.get("FRAME_JOBS", 40)), 0
    for seed in range(count):
        name, options = draw(seed)
        asked = [table for table in TABLES if table in options]
        files = {key: study / Path(value[0]).name for key, value in options.items() if "../" in str(value)}
        frames = {key: kind(read(path)) for key, path in files.items()}
        expected, of_file = outcome(
            adjust_table, study / name, "table.tsv", **{**options, **files, **{one: f"{one}.tsv" for one in asked}}
        )
        result, of_frame = outcome(
            adjust_frame, kind(read(study / name)), **{**options, **frames, **dict.fromkeys(asked, True)}
        )
        assert of_frame == of_file, (seed, options)
        if result is None:
            continue
        succeeded += 1
        for table in ["table", *asked]:
            own = getattr(result, table)
            written = read(f"{table}.tsv")
            written = written.astype({"digit": str}) if "digit" in written else written
            assert cells(own) == cells(written), (seed, options, table)
        for key in ("rows", "excluded", "family", "columns"):
            assert result.summary[key] == expected[key], (seed, options, key)
    assert succeeded > count / 2
