"""Reaches the mathematics: through the shared library where this process can use it, or else through the program."""

from __future__ import annotations

import ctypes
import functools
import resource
import struct
import threading
from typing import TYPE_CHECKING, Any, Callable, Dict, Union

import numpy as np

from . import _installed, _program

if TYPE_CHECKING:
    from numpy.typing import NDArray

# By their names, texts or flat and contiguous arrays of float64 or int32. The library knows what they mean.
Arguments = Dict[str, Union[str, "NDArray[Any]"]]

_TEXT, _DOUBLES, _INTEGERS = 1, 2, 3
_INVALID, _NO_MEMORY, _FORKED = 2, 4, 5

# A call on fewer values is over before anyone could stop it.
_LONG_CALL = 10_000


class _Argument(ctypes.Structure):
    _fields_ = [
        ("name", ctypes.c_char_p),
        ("type", ctypes.c_int32),
        ("count", ctypes.c_int64),
        ("values", ctypes.c_void_p),
    ]


def run(p: NDArray[np.float64], method: str, arguments: Arguments) -> tuple[NDArray[np.float64], str]:
    """Returns the results, and a line for each warning."""
    arguments = {"language": "Python", **arguments}
    library = _library()
    try:
        if library is not None:
            return _in_library(library, p, method, arguments)
    except _program.GenomeAdjustError as error:
        if error.exit_code != _FORKED:
            raise
    return _in_program({"p": p, "method": method, **arguments})


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL | None:
    path = _installed.library()
    # The library reserves much address space, and ends the process where it cannot.
    if path is None or resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        return None
    try:
        return ctypes.CDLL(str(path))
    except OSError:
        # The system's C library is not glibc, or older than the one that it was built with.
        return None


def _typed(value: str | NDArray[Any]) -> tuple[int, NDArray[Any]]:
    if isinstance(value, str):
        return _TEXT, np.frombuffer(value.encode() + b"\0", np.uint8)
    return _DOUBLES if value.dtype == np.float64 else _INTEGERS, value


def _in_library(
    library: ctypes.CDLL, p: NDArray[np.float64], method: str, arguments: Arguments
) -> tuple[NDArray[np.float64], str]:
    adjusted = np.empty_like(p)
    message = ctypes.create_string_buffer(2048)

    def call(**more: NDArray[np.int32]) -> int:
        typed = [(name.encode(), *_typed(value)) for name, value in {**arguments, **more}.items()]
        fields = [_Argument(name, kind, values.size, values.ctypes.data) for name, kind, values in typed]
        code: int = library.genomeadjust_call(
            ctypes.c_void_p(p.ctypes.data),
            ctypes.c_int64(p.size),
            method.encode(),
            (_Argument * len(fields))(*fields),
            ctypes.c_size_t(len(fields)),
            ctypes.c_void_p(adjusted.ctypes.data),
            message,
            ctypes.c_size_t(len(message)),
        )
        return code

    is_long = p.size + sum(map(len, arguments.values())) >= _LONG_CALL
    code = _stoppable(call) if is_long and threading.current_thread() is threading.main_thread() else call()
    if code != 0:
        raise _exception(code, message.value.decode())
    return adjusted, message.value.decode()


def _stoppable(call: Callable[..., int]) -> int:
    """Python notices Ctrl-C only on its main thread and outside C, so the call gets another thread."""
    stop, done = np.zeros(1, np.int32), threading.Event()
    outcome: list[int | Exception] = []

    def work() -> None:
        try:
            outcome.append(call(stop=stop))
        except Exception as error:
            outcome.append(error)
        done.set()

    worker = threading.Thread(target=work)
    try:
        worker.start()
        # The signal may reach another thread, which does not end a wait.
        while not done.wait(0.1):
            continue
    finally:
        stop[0] = 1
        if worker.ident is not None:
            done.wait()
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def _in_program(arguments: Arguments) -> tuple[NDArray[np.float64], str]:
    parts: list[Any] = [struct.pack("=i", len(arguments))]
    for name, value in arguments.items():
        kind, values = _typed(value)
        values = values[:-1] if kind == _TEXT else values
        parts += [struct.pack(f"=i{len(name)}sii", len(name), name.encode(), kind, values.size), values.data]
    try:
        output, log = _program.run(["arrays"], b"".join(parts))
    except _program.GenomeAdjustError as error:
        raise _exception(error.exit_code, str(error)) from None
    return np.frombuffer(output).copy(), log


def _exception(code: int, message: str) -> Exception:
    if code == _INVALID:
        return ValueError(message)
    return MemoryError(message) if code == _NO_MEMORY else _program.GenomeAdjustError(message, code)
