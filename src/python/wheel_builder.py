"""The build backend (PEP 517) of the Python package."""

from __future__ import annotations

import base64
import hashlib
import platform
import subprocess
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

SOURCE = Path(__file__).resolve().parent
REPOSITORY = SOURCE.parent.parent
VERSION = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")
NAME = f"genomeadjust-{VERSION}"
INFO = f"{NAME}.dist-info"
PROGRAM = f"{NAME}.data/scripts/genomeadjust"

METADATA = f"""\
Metadata-Version: 2.1
Name: genomeadjust
Version: {VERSION}
Summary: Exact, fast adjustment of p-values for multiple testing, for arrays, data frames and tables of any size.
Author: The GenomeAdjust authors
License: MIT
Requires-Python: >=3.8
Requires-Dist: numpy>=1.17
Description-Content-Type: text/markdown

"""


class UnsupportedOperation(Exception):
    """PEP 517's way to decline a source distribution."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("The package is built from the whole repository. Build a wheel.")


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """Builds for this machine alone, which needs the .NET SDK. With the setting native=outside it packs only the
    modules, for an environment that has the program in its bin and the library in its lib, as conda's does."""
    if (config_settings or {}).get("native") == "outside":
        return _write(wheel_directory, ["any"], {})
    with tempfile.TemporaryDirectory() as native:
        subprocess.run([REPOSITORY / "configs" / "build-native", native], check=True)
        return pack(native, wheel_directory, systems=("linux",))


def pack(native: str, wheel_directory: str, systems: tuple[str, ...] = ("manylinux2014", "musllinux_1_1")) -> str:
    """Packs what configs/build-native has made. A static program suits any Linux; the library is only a shortcut."""
    built = {
        "genomeadjust/libgenomeadjust.so": Path(native, "libgenomeadjust.so"),
        PROGRAM: Path(native, "genomeadjust"),
        **{f"{INFO}/{file.name}": file for file in Path(native).glob("*NOTICES.txt")},
    }
    return _write(wheel_directory, [f"{system}_{platform.machine()}" for system in systems], built)


def _write(wheel_directory: str, platforms: list[str], built: dict[str, Path]) -> str:
    tags = "".join(f"Tag: py3-none-{name}\n" for name in platforms)
    is_pure = "false" if built else "true"
    package = [*sorted(SOURCE.glob("genomeadjust/**/*.py")), SOURCE / "genomeadjust/py.typed"]
    files = {
        **{str(file.relative_to(SOURCE)): file.read_bytes() for file in package},
        **{path: file.read_bytes() for path, file in built.items()},
        f"{INFO}/LICENSE": (REPOSITORY / "LICENSE").read_bytes(),
        f"{INFO}/METADATA": METADATA.encode() + (REPOSITORY / "docs/python-and-r.md").read_bytes(),
        f"{INFO}/WHEEL": f"Wheel-Version: 1.0\nGenerator: wheel_builder\nRoot-Is-Purelib: {is_pure}\n{tags}".encode(),
    }
    files[f"{INFO}/RECORD"] = "".join([*map(_record, files.items()), f"{INFO}/RECORD,,\n"]).encode()

    name = f"{NAME}-py3-none-{'.'.join(platforms)}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if path == PROGRAM else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def _record(file: tuple[str, bytes]) -> str:
    path, content = file
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(content)}\n"
