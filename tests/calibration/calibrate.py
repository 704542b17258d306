"""Shows each procedure's error rate on simulated studies, and fails where one exceeds alpha without a warning.

usage: calibrate.py BINARY [--studies N] [--only NAME...]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from scipy.stats import beta

import procedures
from procedures import ALPHA
from studies import DESIGNS, simulate

OUTPUTS = ("hits", "group-summary", "set-summary", "loci")
# Some 900 rates are judged, so each may exceed its interval only once in 10,000 times.
CHANCE = 1e-4
MOST_SINGLE_JOBS = 200


@dataclass
class Rate:
    """The mean error of some studies. One that --strict stops counts as none, since its user is told."""

    errors: float
    studies: int
    stopped: int = 0

    @property
    def mean(self):
        return self.errors / self.studies

    def least(self, chance):
        """Clopper and Pearson's limit, which is on the safe side for shares between 0 and 1."""
        return beta.ppf(chance, self.errors, self.studies - self.errors + 1) if self.errors > 0 else 0

    @property
    def holds(self):
        return self.least(CHANCE) <= ALPHA

    def __str__(self):
        if self.stopped == self.studies:
            return "named"
        most = beta.ppf(0.975, self.errors + 1, self.studies - self.errors) if self.mean < 1 else 1
        return f"{100 * self.mean:.1f} ({100 * self.least(0.025):.1f}–{100 * most:.1f}){'*' * (self.stopped > 0)}"


class Trial:
    """The studies of one design. They are run as the groups of one job where that can be done, and else one by one."""

    def __init__(self, binary, folder, table, studies):
        self.binary, self.folder, self.table, self.studies = binary, Path(folder), table, studies
        self.each = dict(list(table[table.study < MOST_SINGLE_JOBS].groupby("study")))
        table.to_csv(self.folder / "all.csv", index=False)
        for number, study in self.each.items():
            (self.folder / str(number)).mkdir()
            study.to_csv(self.folder / str(number) / "in.csv", index=False)

    def rate(self, keys):
        """None where the options are refused together."""
        if self.run([self.job(keys, self.folder / "0", "in.csv")]) == 2:
            return None
        rate = self.one_by_one(keys) if "across" in keys else self.as_groups(keys)
        return rate if rate and rate.least(0.025) <= ALPHA else self.one_by_one({**keys, "strict": True})

    def as_groups(self, keys):
        if self.run([self.job({**keys, "by": ["study"]}, self.folder, "all.csv")]) != 0:
            return None
        return Rate(max(errors.sum() for errors in procedures.errors(keys, self.folder, self.table)), self.studies)

    def one_by_one(self, keys):
        folders = [self.folder / str(number) for number in self.each]
        self.run([self.job(keys, folder, "in.csv") for folder in folders])
        done = [number for number, folder in enumerate(folders) if (folder / "hits.csv").exists()]
        errors = [[sum(some) for some in procedures.errors(keys, folders[n], self.each[n])] for n in done]
        return Rate(np.sum(errors, axis=0).max() if done else 0, len(folders), len(folders) - len(done))

    @staticmethod
    def job(keys, folder, name):
        (folder / "hits.csv").unlink(missing_ok=True)
        return {**keys, "input": str(folder / name), **{key: str(folder / keys[key]) for key in OUTPUTS if key in keys}}

    def run(self, jobs):
        (self.folder / "jobs.json").write_text(json.dumps({"jobs": jobs}))
        done = subprocess.run([self.binary, "run", self.folder / "jobs.json", "-q"], capture_output=True, text=True)
        assert done.returncode in (0, 2, 3), done.stderr
        return done.returncode


def rates_of(binary, jobs, studies, design, is_mixed):
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(binary, folder, simulate(design, is_mixed, studies), studies)
        return {name: rate for name, keys in jobs.items() if (rate := trial.rate(keys)) is not None}


def worst_rates(binary, jobs, studies):
    """For each job and design, the larger of the rates with no effects and with some."""
    rates = {name: {} for name in jobs}
    cases = [(design, is_mixed) for design in DESIGNS for is_mixed in (False, True)]
    with ProcessPoolExecutor() as pool:
        for (design, _), found in zip(cases, pool.map(partial(rates_of, binary, jobs, studies), *zip(*cases))):
            for name, rate in found.items():
                rates[name][design] = max(rates[name].get(design, rate), rate, key=severity)
    return rates


def severity(rate):
    return rate.least(CHANCE), rate.mean, -rate.stopped


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--studies", type=int, default=1000)
    parser.add_argument("--only", nargs="+", help="names of rows, without their dashes")
    given = parser.parse_args()
    singles, pairs = procedures.singles(), procedures.pairs()
    jobs = {**singles, **pairs}
    if given.only:
        jobs = {name: keys for name, keys in jobs.items() if name.lstrip("-") in given.only}
    rates = worst_rates(given.binary, jobs, given.studies)

    rows = {f"`{name}`": rates[name] for name in singles if name in jobs}
    print("| |", " | ".join(design.capitalize() for design in DESIGNS), "|\n|---|" + "--:|" * len(DESIGNS))
    for name, row in rows.items():
        print("|", name, "|", " | ".join(str(row.get(design, "refused")) for design in DESIGNS), "|")
    met = [bool(rates[name]) for name in pairs if name in jobs]
    print(f"\n{sum(met)} pairs of options were tried, and {len(met) - sum(met)} more are refused.")
    faults = [f"{name}, {design}: {rate}" for name in jobs for design, rate in rates[name].items() if not rate.holds]
    sys.exit("Above alpha, and not named:\n" + "\n".join(faults) if faults else 0)


if __name__ == "__main__":
    main()
