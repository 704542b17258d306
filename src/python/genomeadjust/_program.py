"""Runs the program that was installed with this package."""

from __future__ import annotations

import functools
import re
import subprocess
import warnings
from pathlib import Path
from typing import Any, Iterable, Sequence

from . import _installed


class GenomeAdjustError(RuntimeError):
    """The program has failed. Its exit_code is 2 for a bad option, 3 for bad data, and 4 for a file or the memory."""

    def __init__(self, message: str, exit_code: int = 1) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class GenomeAdjustWarning(UserWarning):
    """There is a result, but a doubt about it. Its name, such as "no-null-share", has an entry in the manual."""

    @property
    def name(self) -> str:
        return str(self).rpartition("[")[2].rstrip("]")


def warn(lines: Iterable[str]) -> None:
    """Each line ends in its name. The warnings point at the caller of the function that calls this."""
    for line in lines:
        warnings.warn(line, GenomeAdjustWarning, stacklevel=3)


def warnings_of(summary: dict[str, Any]) -> list[str]:
    return [f"{warning['message']} [{warning['name']}]" for warning in summary["named_warnings"]]


def command(*arguments: str) -> list[str]:
    """The program then names the options in its messages as Python does."""
    return [str(_path()), "--caller", "python", *arguments]


@functools.lru_cache(maxsize=None)
def _path() -> Path:
    path = _installed.program()
    if path is None:
        raise GenomeAdjustError("The program genomeadjust is missing. Install the package again.")
    return path


def run(arguments: Sequence[str], data: bytes = b"") -> tuple[bytes, str]:
    """Returns its standard output and its log."""
    with subprocess.Popen(
        command(*arguments), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            output, log = process.communicate(data)
        except BaseException:
            # On this signal the program removes its temporary files, which it could not if it were killed.
            process.terminate()
            process.wait()
            raise
    if process.returncode == 0:
        return output, log.decode(errors="replace")
    error = re.search(r"^(?:[\d:]+ )?error: (.*)", log.decode(errors="replace"), re.MULTILINE | re.DOTALL)
    message = error[1] if error else f"genomeadjust ended with {process.returncode}. {log.decode(errors='replace')}"
    raise GenomeAdjustError(message.strip(), process.returncode)
