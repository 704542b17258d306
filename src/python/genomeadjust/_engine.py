"""Reaches the mathematics: through the shared library where this process can use it, or else through the program."""

from __future__ import annotations

import ctypes
import os
import resource
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _program

if TYPE_CHECKING:
    from numpy.typing import NDArray

_INVALID = 2
_NO_MEMORY = 4
_ARRAYS = ("groups", "weights", "filter_by", "permuted", "weight_by", "categories", "folds")


@dataclass
class Call:
    """The arguments of genomeadjust_adjust. The arrays are flat and contiguous, and have its types and lengths."""

    p: NDArray[np.float64]
    method: str
    scale: str
    # Any of _ARRAYS.
    arrays: dict[str, NDArray[Any]]
    # Those of _Options, in their order.
    numbers: tuple[int, int, float, float, float, float, int, int]


class _Options(ctypes.Structure):
    _fields_ = [
        ("size", ctypes.c_size_t),
        ("scale", ctypes.c_char_p),
        *[(name, ctypes.c_void_p) for name in _ARRAYS[:3]],
        *[(name, ctypes.c_int64) for name in ("tests", "threads")],
        *[(name, ctypes.c_double) for name in ("alpha", "pi0", "pi0_lambda", "effective_tests")],
        *[(name, ctypes.c_int64) for name in ("permuted_count", "permuted_runs")],
        *[(name, ctypes.c_void_p) for name in _ARRAYS[3:]],
    ]


# The process that first wanted the library, and what it got.
_loaded: tuple[int, ctypes.CDLL | None] | None = None


def run(call: Call) -> tuple[NDArray[np.float64], str]:
    """Returns the results, and a line for each warning."""
    library = _library()
    return _in_program(call) if library is None else _in_library(library, call)


def _library() -> ctypes.CDLL | None:
    global _loaded
    if _loaded is None:
        _loaded = (os.getpid(), _load())
    # A forked child has the library's state without its threads, and a call would wait for them for ever.
    return _loaded[1] if _loaded[0] == os.getpid() else None


def _load() -> ctypes.CDLL | None:
    # The library reserves much address space, and ends the process where it cannot.
    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        return None
    try:
        return ctypes.CDLL(str(Path(__file__).with_name("libgenomeadjust.so")))
    except OSError:
        # The system's C library is older than the one that it was built with.
        return None


def _in_library(library: ctypes.CDLL, call: Call) -> tuple[NDArray[np.float64], str]:
    adjusted = np.empty_like(call.p)
    pointers = [call.arrays[name].ctypes.data if name in call.arrays else None for name in _ARRAYS]
    options = _Options(ctypes.sizeof(_Options), call.scale.encode(), *pointers[:3], *call.numbers, *pointers[3:])
    message = ctypes.create_string_buffer(1024)
    code = library.genomeadjust_adjust(
        ctypes.c_void_p(call.p.ctypes.data),
        ctypes.c_int64(call.p.size),
        call.method.encode(),
        ctypes.byref(options),
        ctypes.c_void_p(adjusted.ctypes.data),
        message,
        ctypes.c_size_t(len(message)),
    )
    if code != 0:
        raise _exception(code, message.value.decode())
    return adjusted, message.value.decode()


def _in_program(call: Call) -> tuple[NDArray[np.float64], str]:
    parts = [[call.p.size], call.p, call.numbers, *(call.arrays[name] for name in _ARRAYS if name in call.arrays)]
    data = b"".join(np.asarray(part, dtype="<f8").data for part in parts)
    try:
        output, log = _program.run(["arrays", call.method, call.scale, *call.arrays], data)
    except _program.GenomeAdjustError as error:
        raise _exception(error.exit_code, str(error)) from None
    return np.frombuffer(output, dtype="<f8").copy(), log


def _exception(code: int, message: str) -> Exception:
    if code == _INVALID:
        return ValueError(message)
    return MemoryError(message) if code == _NO_MEMORY else _program.GenomeAdjustError(message, code)
