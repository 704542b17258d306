"""The jobs that are tried, as keys of a job file, and the errors that each must keep within alpha."""

import itertools

import pandas as pd

from studies import GENES, TESTS

ALPHA = 0.05
FAMILYWISE = "bonferroni sidak holm holm-sidak hochberg hochberg-sidak rom hommel hommel-robust".split()
# Finner's method promises the familywise rate only where every null is true, and there the two rates are one.
FALSE_DISCOVERY = "finner bh by qvalue tsbh bky lfdr".split()

TWO_LEVELS = {"by": ["gene"], "across": "bh", "group-summary": "genes.csv"}
OPTIONS = {
    "--weights": {"weights": "covariate"},
    "--filter-by": {"filter-by": "covariate"},
    "--where": {"where": ["covariate>0.3"]},
    "--tests": {"tests": 2 * TESTS},
    "--effective-tests": {"effective-tests": 2 * TESTS, "method": "bonferroni"},
    "--genomic-control": {"genomic-control": True},
    "--pi0-lambda": {"pi0-lambda": 0.5, "method": "qvalue"},
    "--bounds value": {"bounds": "value"},
    "--pool": {"p-column": ["p", "p2"], "pool": True},
    "--sets": {"sets": "gene", "set-summary": "sets.csv"},
    "--loci": {"loci": "loci.csv", "locus-threshold": 0.01},
    "--across": TWO_LEVELS,
    "--combine acat": {**TWO_LEVELS, "combine": "acat"},
    "--selective": {**TWO_LEVELS, "selective": True},
}
MISUSES = {
    "--weights on the statistic": {"weights": "strength"},
    "--filter-by on the statistic": {"filter-by": "strength"},
    "--where on the statistic": {"where": ["strength>2"]},
    "--across qvalue with acat": {**TWO_LEVELS, "combine": "acat", "across": "qvalue", "groups": GENES},
}


def job(*options):
    keys = {"p-column": ["p"], "method": "bh", "hits": "hits.csv"}
    for option in options:
        keys.update(option)
    return keys


def singles():
    methods = {name: job({"method": name}) for name in FAMILYWISE + FALSE_DISCOVERY}
    return {**methods, **{name: job(option) for name, option in {**OPTIONS, **MISUSES}.items()}}


def pairs():
    return {f"{a} with {b}": job(OPTIONS[a], OPTIONS[b]) for a, b in itertools.combinations(OPTIONS, 2)}


def errors(keys, folder, table):
    """For each promise of the job, the error of each study that has one. The outputs lie in the folder."""
    found = [gene_errors(folder, table, keys) if "across" in keys else row_errors(folder, keys)]
    if "sets" in keys:
        found.append(bound_errors(pd.read_csv(folder / "sets.csv"), "true_discoveries", table, keys))
    if "loci" in keys:
        found.append(bound_errors(pd.read_csv(folder / "loci.csv"), "locus_true_discoveries", table, keys))
    return found


def row_errors(folder, keys):
    hits = pd.read_csv(folder / "hits.csv")
    passed = (hits.filter(regex=f"^p2?_{keys['method'].replace('-', '_')}$") <= ALPHA).sum(axis=1)
    share = (passed * (1 - hits.truth)).groupby(hits.study).sum() / passed.groupby(hits.study).sum()
    return 1.0 * (share > 0) if keys["method"] in FAMILYWISE else share


def gene_errors(folder, table, keys):
    genes = pd.read_csv(folder / "genes.csv")
    passed = genes[genes.filter(regex=f"(group|acat)_p_{keys['across']}$").iloc[:, 0] <= ALPHA].gene
    is_false = ~passed.isin(table.gene[table.truth == 1])
    return pd.Series({table.study.iloc[0]: is_false.mean() if len(passed) else 0})


def bound_errors(bounds, column, table, keys):
    """A set or a locus lies within one gene, so its bound must not exceed that gene's true tests."""
    if "study" not in bounds:
        bounds = bounds.assign(study=table.study.iloc[0])
    true = table.groupby(["study", "gene"]).truth.sum() * len(keys["p-column"])
    is_wrong = bounds[column] > bounds[["study", "gene"]].join(true, on=["study", "gene"]).truth
    # In two levels each gene is a family, and its bounds hold for it alone.
    if "across" in keys:
        return is_wrong.groupby([bounds.study, bounds.gene]).any().groupby("study").sum() / GENES
    return 1.0 * is_wrong.groupby(bounds.study).any()
