"""Where the program and the shared library may have been installed."""

from __future__ import annotations

from importlib.metadata import files
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# Under conda both come from a package of their own, in the environment that holds lib/pythonX.Y/site-packages.
_ENVIRONMENT = _PACKAGE.parent.parent.parent.parent


def program() -> Path | None:
    recorded = [Path(file.locate()) for file in files("genomeadjust") or [] if file.name == "genomeadjust"]
    # With `pip install --target`, the program is not where the record has it.
    return _first_file(*recorded, _PACKAGE.parent / "bin/genomeadjust", _ENVIRONMENT / "bin/genomeadjust")


def library() -> Path | None:
    return _first_file(_PACKAGE / "libgenomeadjust.so", _ENVIRONMENT / "lib/libgenomeadjust.so")


def _first_file(*places: Path) -> Path | None:
    return next((place for place in places if place.is_file()), None)
