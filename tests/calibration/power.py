"""Counts what learnt weights find in five kinds of study, beside BH and R's IHW, and fails where that is too little.

usage: power.py BINARY [--studies N] [--seed N] [--without-ihw]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtr

ALPHA = 0.1
LEAST_OF_IHW, LEAST_OF_BH = 0.97, 0.98


def by_expression(random, tests=20_000):
    """A fifth of the genes change, and the power to see it grows with their counts."""
    counts = random.lognormal(2, 2.5, tests)
    changes = random.normal(0, 1, tests) * (random.random(tests) < 0.2)
    return counts, changes / np.sqrt(0.1 + 3 / counts)


def by_distance(random, tests=100_000):
    """Variants near their gene are far likelier to act on it."""
    distance = random.uniform(0, 1e6, tests)
    return distance, 3.2 * (random.random(tests) < 0.002 + 0.25 * np.exp(-distance / 5e4))


def weak_signal(random, tests=50_000):
    score = random.random(tests)
    return score, 2.4 * (random.random(tests) < 0.1 * score**3)


def few_tests(random):
    return by_expression(random, 6000)


def useless(random, tests=30_000):
    return random.random(tests), 3 * (random.random(tests) < 0.08)


KINDS = {
    "By expression": by_expression,
    "By distance": by_distance,
    "A weak signal": weak_signal,
    "6,000 tests": few_tests,
    "A useless covariate": useless,
}


def write_study(path, kind, random):
    covariate, effects = kind(random)
    p = 2 * ndtr(-abs(random.normal(effects)))
    pd.DataFrame({"id": range(len(p)), "covariate": covariate, "p": p, "truth": effects != 0}).to_csv(path, index=False)


def by_program(binary, path):
    """The discoveries of BH, those with learnt weights, and the share of the latter that are false."""
    hits, summary = path.with_suffix(".hits.csv"), path.with_suffix(".json")
    options = ["--weight-by", "covariate", "--alpha", str(ALPHA), "--hits", hits, "--summary", summary]
    subprocess.run([binary, "adjust", path, "-p", "p", *options], check=True, capture_output=True)
    plain = json.loads(summary.read_text())["columns"][0]["learnt_weights"]["unweighted_discoveries"]
    truth = pd.read_csv(hits).truth
    return plain, len(truth), (~truth).sum() / max(1, len(truth))


def by_ihw(paths):
    script = Path(__file__).with_name("ihw.R")
    printed = subprocess.run(["Rscript", script, str(ALPHA), *paths], check=True, capture_output=True, text=True).stdout
    return np.mean([int(count) for count in printed.split()])


def compare(given, folder, number, name):
    random = np.random.default_rng([given.seed, number])
    paths = [Path(folder, f"{number}-{study}.csv") for study in range(given.studies)]
    for path in paths:
        write_study(path, KINDS[name], random)
    bh, learnt, false = np.mean([by_program(given.binary, path) for path in paths], axis=0)
    return name, bh, np.nan if given.without_ihw else by_ihw(paths), learnt, false


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--studies", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--without-ihw", action="store_true")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        rows = list(pool.map(lambda kind: compare(given, folder, *kind), enumerate(KINDS)))

    print("| Study | BH | IHW | Learnt weights | To IHW | To BH | False, % |\n|---|" + "--:|" * 6)
    faults = []
    for name, bh, ihw, learnt, false in rows:
        ratios = f"{learnt / ihw:.3f} | {learnt / bh:.3f}"
        print(f"| {name} | {bh:,.0f} | {ihw:,.0f} | {learnt:,.0f} | {ratios} | {100 * false:.1f} |")
        if learnt < LEAST_OF_IHW * ihw or learnt < LEAST_OF_BH * bh:
            faults.append(name)
    sys.exit(f"Too few discoveries: {', '.join(faults)}" if faults else 0)


if __name__ == "__main__":
    main()
