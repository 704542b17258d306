"""Shows the error rates of learnt weights and of permuted runs, which need larger studies than the other procedures.

usage: gains.py BINARY [--studies N]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtr

from calibrate import MOST_SINGLE_JOBS, Rate

GENES, VARIANTS, CHROMOSOMES, RUNS = 300, 20, 20, 5


def simulate(random, studies, is_mixed, covariate="useful", correlation=0):
    """The tests of a gene share their covariate, which is the hard case where they are linked."""
    study, gene, _ = (index.ravel() for index in np.indices((studies, GENES, VARIANTS)))
    depth = random.random(studies * GENES).repeat(VARIANTS)
    chance = np.full_like(depth, 0.12) if covariate == "useless" else 0.6 * depth**4
    in_true_gene = random.random(studies * GENES).repeat(VARIANTS) < chance
    truth = is_mixed & in_true_gene & (random.random(len(gene)) < 0.25)
    shared = random.standard_normal(studies * GENES).repeat(VARIANTS)
    z = 3.2 * truth + correlation**0.5 * shared + (1 - correlation) ** 0.5 * random.standard_normal(len(gene))
    return pd.DataFrame({
        "study": study,
        "gene": gene,
        "block": gene % CHROMOSOMES,
        "depth": (3 * depth).round() if covariate == "tied" else depth.round(5),
        "truth": truth.astype(int),
        "p": 2 * ndtr(-abs(z)),
    })


def write(table, path):
    table.to_csv(path, index=False, float_format="%.6g")


def run(binary, folder, jobs):
    Path(folder, "jobs.json").write_text(json.dumps({"jobs": [{"p-column": ["p"], **keys} for keys in jobs]}))
    done = subprocess.run([binary, "run", "jobs.json", "-q"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def rate_of_rows(binary, folder, studies, keys):
    run(binary, folder, [{"input": "in.csv", "by": ["study"], "hits": "hits.csv", **keys}])
    false = 1 - pd.read_csv(Path(folder, "hits.csv")).groupby("study").truth.mean()
    return Rate(float((false > 0 if keys["method"] == "bonferroni" else false).sum()), studies)


def learnt(method, covariate, correlation, binary, folder, random, studies, is_mixed):
    table = simulate(random, studies, is_mixed, covariate, correlation)
    write(table.rename(columns={"block": "chr"} if correlation else {}).drop(columns="gene"), Path(folder, "in.csv"))
    return rate_of_rows(binary, folder, studies, {"method": method, "weight-by": "depth"})


def permuted_runs(random, studies, is_mixed, correlation):
    """The real run and the permuted ones, of which only the p-values below 0.01 are kept."""
    real, *runs = (simulate(random, studies, is_mixed and run == 0, correlation=correlation) for run in range(RUNS + 1))
    return real, pd.concat(table[table.p < 0.01].assign(run=run) for run, table in enumerate(runs))


def permuted_rows(correlation, binary, folder, random, studies, is_mixed):
    real, null = permuted_runs(random, studies, is_mixed, correlation)
    write(real[real.p < 0.01], Path(folder, "in.csv"))
    write(null, Path(folder, "null.csv"))
    return rate_of_rows(binary, folder, studies, {"method": "permutation-fdr", "null": "null.csv", "null-count": RUNS})


def permuted_genes(correlation, binary, folder, random, studies, is_mixed):
    studies = min(studies, MOST_SINGLE_JOBS)
    real, null = permuted_runs(random, studies, is_mixed, correlation)
    for name, table in {"in": real[real.p < 0.01], "null": null}.items():
        for number, study in table.groupby("study"):
            write(study, Path(folder, f"{name}{number}.csv"))
    keys = {"by": ["gene"], "across": "permutation-fdr", "null-column": "run", "null-count": RUNS}
    files = [{"input": f"in{n}.csv", "null": f"null{n}.csv", "group-summary": f"g{n}.csv"} for n in range(studies)]
    run(binary, folder, [{**keys, **own} for own in files])
    has_effect = real.groupby(["study", "gene"]).truth.max()
    errors = 0
    for number, own in enumerate(files):
        passed = pd.read_csv(Path(folder, own["group-summary"])).query("group_p_permutation_fdr <= 0.05").gene
        errors += (1 - has_effect[number][passed]).sum() / max(1, len(passed))
    return Rate(errors, studies)


TRIALS = {
    "`--weight-by`, a useful covariate": partial(learnt, "bh", "useful", 0),
    "`--weight-by`, a useless one": partial(learnt, "bh", "useless", 0),
    "`--weight-by`, one of four values": partial(learnt, "bh", "tied", 0),
    "`--weight-by`, linked tests in folds by chromosome": partial(learnt, "bh", "useful", 0.8),
    "`--weight-by -m bonferroni`": partial(learnt, "bonferroni", "useful", 0),
    "`-m permutation-fdr`": partial(permuted_rows, 0),
    "`-m permutation-fdr`, linked tests": partial(permuted_rows, 0.8),
    "`--across permutation-fdr`, linked tests": partial(permuted_genes, 0.8),
}


def rates_of(binary, studies, number, name):
    with tempfile.TemporaryDirectory() as folder:
        return [TRIALS[name](binary, folder, np.random.default_rng([number, k]), studies, k == 1) for k in (0, 1)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=lambda path: Path(path).resolve())
    parser.add_argument("--studies", type=int, default=1000)
    given = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        rows = dict(zip(TRIALS, pool.map(partial(rates_of, given.binary, given.studies), range(len(TRIALS)), TRIALS)))
    print("| | Null | Mixed |\n|---|--:|--:|")
    for name, (null, mixed) in rows.items():
        print(f"| {name} | {null} | {mixed} |")
    faults = [name for name, rates in rows.items() if not all(rate.holds for rate in rates)]
    sys.exit("Above alpha:\n" + "\n".join(faults) if faults else 0)


if __name__ == "__main__":
    main()
