"""The call of statsmodels, with this package's engine behind it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ._arrays import adjust
from ._values import numbers

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# The names of statsmodels that are no aliases here.
_METHODS = {
    "bonferroni": ("b", "bonf"),
    "sidak": ("s",),
    "holm": ("h",),
    "holm-sidak": ("hs",),
    "hochberg": ("sh",),
    "hommel": ("ho",),
    "bh": ("fdr_i", "fdr_p", "fdri", "fdrp"),
    "by": ("fdr_n", "fdr_c", "fdrn", "fdrcorr"),
    "tsbh": ("fdr_2sbh", "fdr_tsbh"),
    "bky": ("fdr_2sbky", "fdr_twostage", "fdr_tsbky"),
}


def multipletests(
    pvals: ArrayLike,
    alpha: float = 0.05,
    method: str = "hs",
    maxiter: int = 1,
    is_sorted: bool = False,
    returnsorted: bool = False,
) -> tuple[NDArray[np.bool_], NDArray[np.float64], float, float]:
    """Stands in for statsmodels.stats.multitest.multipletests.

    Returns which hypotheses are rejected, the adjusted p-values, and Šidák's and Bonferroni's level for a single test.
    Unlike there, NaN is a missing value: it is not counted or rejected, and spoils no other result. "fdr_gbs" is not
    offered, and the two-stage methods run just their two stages. is_sorted changes nothing.

    Examples:
        >>> rejected, adjusted, _, _ = multipletests([0.01, 0.04, 0.3], method="fdr_bh")
        >>> rejected, adjusted
        (array([ True, False, False]), array([0.03, 0.06, 0.3 ]))
    """
    name = next((own for own, theirs in _METHODS.items() if method.lower() in theirs), method)
    if maxiter != 1 and name in ("tsbh", "bky"):
        raise ValueError("The two-stage methods take only maxiter=1.")
    p = numbers(pvals)
    if p.ndim != 1:
        raise ValueError("pvals must have one dimension.")
    adjusted = adjust(np.sort(p) if returnsorted else p, name, alpha=alpha)
    tests = max(1, p.size - np.count_nonzero(np.isnan(p)))
    return adjusted <= alpha, adjusted, -math.expm1(math.log1p(-alpha) / tests), alpha / tests
