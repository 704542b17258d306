"""Debian has pandas alone. The tests of Polars and pyarrow are skipped there, unless ALL_KINDS demands them."""

import importlib
import os

import pytest


def need(package):
    return importlib.import_module(package) if os.environ.get("ALL_KINDS") else pytest.importorskip(package)


@pytest.fixture
def pl():
    return need("polars")


@pytest.fixture
def pa():
    for part in ("feather", "ipc", "parquet"):
        need(f"pyarrow.{part}")
    return need("pyarrow")


@pytest.fixture(params=["pandas", "polars", "pyarrow"])
def kind(request):
    """Makes a frame of each kind from one of pandas."""
    package = need(request.param)
    if request.param == "pyarrow":
        return lambda frame: package.Table.from_pandas(frame, preserve_index=False)
    return package.from_pandas if request.param == "polars" else lambda frame: frame


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
