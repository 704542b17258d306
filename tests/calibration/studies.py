"""Simulated studies in which it is known which tests have an effect."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

GENES, VARIANTS, TRUE_GENES, TRUE_VARIANTS = 100, 10, 15, 4
TESTS = GENES * VARIANTS
DESIGNS = ["independent", "linked", "discrete", "filtered"]


def simulate(design, is_mixed, studies):
    """A table of all studies. Each row has two tests, p and p2, and `covariate` is useful but valid."""
    random = np.random.default_rng([DESIGNS.index(design), is_mixed])
    shape = (studies, GENES, VARIANTS)
    true = np.zeros(shape, bool)
    true[:, :TRUE_GENES, :TRUE_VARIANTS] = is_mixed
    correlation = 0.8 if design == "linked" else 0

    def statistics():
        shared = random.standard_normal((studies, GENES, 1))
        own = random.standard_normal(shape)
        return (3.2 * true + correlation**0.5 * shared + (1 - correlation) ** 0.5 * own).ravel()

    def p_values(z):
        p = 2 * ndtr(-abs(z))
        # The share of 2,000 permutations that are more extreme, which may be 0.
        return random.binomial(2000, p) / 2000 if design == "discrete" else p

    study, gene, variant = (index.ravel() for index in np.indices(shape))
    z = statistics()
    table = pd.DataFrame({
        "study": study,
        "gene": gene,
        "chr": 1,
        "pos": gene * 1_000_000 + variant * 1000 + 1,
        "truth": true.ravel().astype(int),
        "covariate": random.exponential(1 + true.ravel()).round(4) + 0.01,
        "strength": (z**2).round(4) + 0.01,
        "p": p_values(z),
        "p2": p_values(statistics()),
    })
    return table[table.p < 0.05] if design == "filtered" else table
