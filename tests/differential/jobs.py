"""A simulated study in several formats, and random jobs on it."""

import subprocess

import numpy as np
import pandas as pd
from scipy import stats

GENES, VARIANTS = 120, 25
TABLES = ["../all.tsv", "../all.parquet", "../all.csv.gz", "../parts", "../parts/*.tsv", "../top.tsv"]
METHODS = "bonferroni sidak holm hochberg hommel hommel-robust bh by qvalue tsbh bky lfdr".split()


def make_inputs(root, program, seed):
    rng = np.random.default_rng(seed)
    rows = GENES * VARIANTS
    gene = np.repeat(np.arange(GENES), VARIANTS)
    z = rng.normal(size=rows) * 1.05 + np.where((gene % 5 == 0) & (rng.random(rows) < 0.3), 5, 0)
    table = pd.DataFrame({
        "gene": [f"g{number}" for number in gene],
        "chrom": gene // 30 + 1,
        "pos": np.arange(rows) % 750 * 40_000 + 1,
        "pathway": rng.choice(["a", "b", "c", "d"], rows),
        "depth": rng.gamma(2, 50, rows).round(2),
        "n": VARIANTS + gene % 7,
        "m_eff": 5.5 + gene % 9,
        "beta": z * 0.1,
        "se": 0.1,
        "p": np.where((rng.random(rows) < 0.01) | (gene == 7), np.nan, 2 * stats.norm.sf(abs(z))),
        "other": rng.random(rows) ** 1.3,
    })
    table.to_csv(root / "all.tsv", sep="\t", index=False, na_rep="NA")
    table.to_csv(root / "all.csv.gz", index=False)
    table[table.p < 0.1].to_csv(root / "top.tsv", sep="\t", index=False)
    (root / "parts").mkdir()
    for chrom, part in table.groupby("chrom"):
        part.to_csv(root / "parts" / f"chr{chrom}.tsv", sep="\t", index=False, na_rep="NA")
    convert = [program, "adjust", "all.tsv", "-o", "all.parquet", "-m", "holm", "--prefix", "earlier", "-q"]
    subprocess.run(convert, cwd=root, check=True)

    genes = table.groupby("gene", sort=False).agg(pval_nominal=("p", "min"), size=("n", "first")).iloc[:-2]
    genes["beta_shape1"], genes["beta_shape2"] = 1.0, 20.0
    genes["pval_beta"] = stats.beta.cdf(genes.pval_nominal, 1, 20)
    genes["tests_emt"] = rng.uniform(3, 20, len(genes)).round(1)
    for name, columns in (("fits", genes.columns), ("plain", ["pval_beta", "size"]), ("counts", ["tests_emt", "size"])):
        genes[columns].to_csv(root / f"{name}.tsv", sep="\t", na_rep="NA")
    pd.DataFrame({"p": rng.beta(1, rows, 200)}).to_csv(root / "minima.tsv", index=False)


def draw(chance):
    """Mostly options that go together, and now and then any."""
    words = [chance.choice(TABLES)]

    def maybe(share, *choices):
        if chance.random() < share:
            words.extend(chance.choice(choices).split())
            return True
        return False

    maybe(0.7, "-o out.tsv", "-o out.parquet", "-o out.csv.gz", "-o out/")
    has_levels = maybe(0.4, *(f"--across {method}" for method in ("bh", "qvalue", "bonferroni", "holm")))
    rare, usual = (0.03, 0.3) if has_levels else (0.15, 0.03)
    maybe(1 if has_levels else 0.3, *["--by gene"] * 6, "--by gene,pathway", "--per-file")
    maybe(usual * 1.5, "--group-table ../fits.tsv", "--group-table ../plain.tsv", "--group-table ../counts.tsv")
    maybe(usual * 0.7, "--combine acat")
    maybe(usual * 0.7, "--selective", "--groups 200")
    maybe(0.12, "-p p -p other", "-p p -p other --pool")
    maybe(0.15, "--tests 5000", "--tests-column n" if "gene" in words else "--tests 4000")
    maybe(usual * 0.2, "--tests-column size")
    has_method = (
        maybe(0.2, *(f"--effective-tests {tests}" for tests in ("1e4", "m_eff", "tests_emt")[:3 if has_levels else 1]))
        or maybe(rare, "--filter-by depth")
        or maybe(0.03, "-m westfall-young --permutations ../minima.tsv")
    )
    maybe(0.05 if has_method else 0.5, *(f"-m {','.join(chance.sample(METHODS, size))}" for size in (1, 1, 2)))
    maybe(rare, "--weights depth")
    maybe(0.15, "--genomic-control", "--genomic-control 1.1")
    maybe(0.2, "--where depth>20", "--where p<0.2", "--where pathway=a")
    maybe(0.15, "--sets pathway --set-summary sets.tsv")
    maybe(0.25, "--loci loci.tsv", "--loci loci.parquet --locus-threshold 1e-4")
    maybe(0.5, "--hits hits.tsv", "--hits hits.parquet", "--hits hits.csv")
    maybe(0.4, "--group-summary groups.tsv", "--group-summary groups.parquet")
    maybe(0.6, "--report report.html")
    maybe(0.7, "--summary summary.json")
    maybe(0.2, "--multiqc run_mqc.json")
    maybe(0.3, "--reject", "--digits 3", "--output-scale neglog10", "--alpha 0.1")
    maybe(0.03, "--strict", "--pi0 0.9")
    return words + ["--threads", chance.choice("12")]
