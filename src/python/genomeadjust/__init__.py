"""Exact, fast adjustment of p-values for multiple testing, for arrays, data frames and tables of any size."""

from importlib.metadata import version

from ._arrays import adjust
from ._frames import FrameResult, adjust_frame
from ._program import GenomeAdjustError, GenomeAdjustWarning
from ._statsmodels import multipletests
from ._tables import adjust_table

__all__ = [
    "FrameResult",
    "GenomeAdjustError",
    "GenomeAdjustWarning",
    "adjust",
    "adjust_frame",
    "adjust_table",
    "multipletests",
]
__version__ = version("genomeadjust")
