"""Prints the licences of all that a release holds beside GenomeAdjust's own code."""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterator
from xml.etree import ElementTree

COMMON_LICENCES = Path("/usr/share/common-licenses")
REPOSITORY = Path(__file__).resolve().parent.parent

DEBIAN_PACKAGES = {
    "libc6-dev": "The GNU C library, linked into the static program. To link another, build it with configs/release.",
    "libgcc-s1": "GCC's runtime, linked into the program and the shared library.",
    "libdeflate-dev": "libdeflate, linked into the program.",
    "liblzma-dev": "liblzma of XZ Utils, linked into the program.",
    "libssl-dev": "OpenSSL, linked into the static program.",
    "ca-certificates": "Mozilla's certificate authorities, in the container image.",
    "bash-static": "bash, a separate program in the container image.",
    "busybox-static": "BusyBox, a separate program in the container image.",
}


def section(title: str, text: str) -> str:
    return f"{'=' * 100}\n{title}\n{'=' * 100}\n\n{text.strip()}\n"


def describe(package: Path) -> str:
    """A NuGet package's licence and copyright, with any such texts that it ships."""
    metadata = ElementTree.parse(next(package.glob("*.nuspec"))).getroot()[0]
    fields = {element.tag.split("}")[-1]: element.text or "" for element in metadata}
    texts = [file for file in sorted(package.iterdir()) if file.name.upper().startswith(("LICENSE", "NOTICE"))]
    if fields.get("license") not in ("MIT", "Apache-2.0") and not texts and "licenseUrl" not in fields:
        sys.exit(f"The licence of {package} is not known.")
    lines = [
        f"{fields['id']} {fields['version']}: {fields.get('license') or fields['licenseUrl']}",
        fields.get("copyright") or f"Copyright (c) {fields['authors']}",
        fields.get("projectUrl", ""),
    ]
    return "\n".join(line for line in lines + [file.read_text("utf-8-sig") for file in texts] if line)


def nuget_sections(assets: Any) -> Iterator[str]:
    folders = [Path(folder) for folder in assets["packageFolders"]]

    def find(name: str) -> Path:
        return next(folder / name.lower() for folder in folders if (folder / name.lower()).is_dir())

    target = next(iter(assets["targets"].values()))
    linked = [name for name, entry in target.items() if entry["type"] == "package" and "runtime" in entry]
    yield section("NuGet packages", "\n\n".join(describe(find(name)) for name in linked))

    compiler = next(name for name in target if name.startswith("Microsoft.DotNet.ILCompiler/"))
    runtime = find(f"Microsoft.NETCore.App.Runtime.NativeAOT.linux-x64/{compiler.split('/')[1]}")
    yield section("The .NET runtime", describe(runtime) + (runtime / "THIRD-PARTY-NOTICES.TXT").read_text("utf-8-sig"))


def debian_sections() -> Iterator[str]:
    for package, role in DEBIAN_PACKAGES.items():
        query = ["dpkg-query", "--show", "--showformat=${source:Package}=${source:Version}\\n", package]
        source = subprocess.run(query, check=True, capture_output=True, text=True).stdout.split()[0]
        terms = Path("/usr/share/doc", package, "copyright").read_text("utf-8")
        yield section(package, f"{role}\nIts source is Debian's, unchanged: apt-get source {source}\n\n{terms}")
    for name in ("Apache-2.0", "LGPL-2.1", "GPL-2", "GPL-3", "MPL-2.0"):
        yield section(name, (COMMON_LICENCES / name).read_text("utf-8"))


def mit_section() -> str:
    own = (REPOSITORY / "LICENSE").read_text("utf-8")
    return section("MIT, with the copyright of each package above", "Permission is" + own.partition("Permission is")[2])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", type=Path, help="the program's project.assets.json")
    parser.add_argument("--without-debian", action="store_true", help="for a build that links in nothing of Debian's")
    given = parser.parse_args()
    sections = [*nuget_sections(json.loads(given.assets.read_text("utf-8"))), mit_section()]
    if not given.without_debian:
        sections += debian_sections()
    sys.stdout.buffer.write("\n".join(sections).encode())
