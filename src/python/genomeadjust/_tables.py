"""Runs `genomeadjust adjust`."""

from __future__ import annotations

import json
import os
import tempfile
from pathlib import Path
from typing import Any, Iterable, Iterator

import numpy as np

from . import _program

# These take yes or no. Any other option that is given True or False is a flag.
_YES_OR_NO = ("header", "row_names")


def adjust_table(
    input: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    output: str | os.PathLike[str] | None = None,
    **options: Any,
) -> dict[str, Any]:
    """Adjusts tables of any size, and returns the summary of the run.

    The options are those of `genomeadjust adjust`, with _ for -: method=["bh", "holm"], where="MAF>=0.01", reject=True.
    A list repeats an option, and None leaves it out. The program's warnings become GenomeAdjustWarning.

    Args:
        input: A file, a folder or a glob, or several.
        output: The file or folder to write. Without it, only the outputs that the options name are written.

    Raises:
        GenomeAdjustError: The program has failed. Any earlier output is as it was.

    Examples:
        >>> folder = tempfile.TemporaryDirectory()
        >>> table = Path(folder.name, "genes.csv")
        >>> _ = table.write_text("gene,pvalue\\nTP53,0.001\\nACTB,0.8\\n")
        >>> summary = adjust_table(table, table.with_name("adjusted.csv"), method="bh")
        >>> table.with_name("adjusted.csv").read_text().split()
        ['gene,pvalue,pvalue_bh', 'TP53,0.001,0.002', 'ACTB,0.8,0.8']
        >>> folder.cleanup()
    """
    inputs = [os.fspath(path) for path in ([input] if isinstance(input, (str, os.PathLike)) else input)]
    if output == "-":
        raise ValueError("output must be a file or a folder.")
    if "://" in str(options.get("summary")):
        raise ValueError("summary must be a local file, since it is read back.")
    with tempfile.TemporaryDirectory() as folder:
        summary = Path(options.pop("summary", None) or Path(folder, "summary.json"))
        words = _words({**options, "output": output, "summary": summary, "quiet": True})
        _program.run(["adjust", *words, "--", *inputs])
        result: dict[str, Any] = json.loads(summary.read_bytes())
    _program.warn(_program.warnings_of(result))
    return result


def _words(options: dict[str, Any]) -> Iterator[str]:
    for key, given in options.items():
        option = "--" + key.replace("_", "-")
        is_list = isinstance(given, Iterable) and not isinstance(given, str)
        for value in given if is_list else [given]:
            if isinstance(value, (bool, np.bool_)) and key in _YES_OR_NO:
                yield from (option, "yes" if value else "no")
            elif isinstance(value, (bool, np.bool_)):
                yield from [option] if value else []
            elif value is not None:
                yield from (option, os.fspath(value) if isinstance(value, os.PathLike) else str(value))
