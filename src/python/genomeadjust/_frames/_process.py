"""The program, as it serves calls on data frames over a socket."""

from __future__ import annotations

import atexit
import contextlib
import os
import socket
import subprocess
from typing import Any, Iterator

import numpy as np

from .. import _program

# After a job the program waits a moment for the next, which then need not start one.
_waiting: list[Process] = []


class Process:
    def __init__(self) -> None:
        self._socket, theirs = socket.socketpair()
        self._socket.settimeout(None)
        self._owner = os.getpid()
        self.surroundings = _surroundings()
        with theirs:
            theirs.settimeout(None)
            for end in (self._socket, theirs):
                end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 21)

            # In a session of its own, it is stopped by this process and not by the terminal.
            self._child = subprocess.Popen(
                _program.command("frames"), stdin=theirs.fileno(), stdout=subprocess.DEVNULL, start_new_session=True
            )

    def send(self, *parts: Any) -> None:
        for part in parts:
            self._socket.sendall(part, socket.MSG_NOSIGNAL)

    def receive(self, into: Any) -> Any:
        """Fills a contiguous array, and returns it."""
        rest = memoryview(into.view(np.uint8))
        while rest:
            count = self._socket.recv_into(rest, len(rest), socket.MSG_WAITALL)
            if count == 0:
                raise ConnectionResetError
            rest = rest[count:]
        return into

    def knock(self) -> None:
        self.send(b"?")
        self.receive(np.empty(2))

    def end(self) -> int:
        """Returns its exit code. A forked child only lets go of its parent's process."""
        if self._owner == os.getpid():
            # On this signal the program removes its temporary files, which it could not if it were killed.
            self._child.terminate()
        else:
            self._child.returncode = 0
        self._socket.close()
        return self._child.wait()


@contextlib.contextmanager
def ready() -> Iterator[Process]:
    """A process that waits for a request. It is ended unless the job is done."""
    process = _reused()
    try:
        if process is None:
            process = Process()
            process.knock()
        yield process
    except BaseException as error:
        code = None if process is None else process.end()
        if isinstance(error, ConnectionError) and code is not None:
            raise _program.GenomeAdjustError(f"genomeadjust ended with {code}.", code) from None
        raise
    _waiting.append(process)


def _reused() -> Process | None:
    with contextlib.suppress(IndexError):
        while True:
            process = _waiting.pop()
            with contextlib.suppress(ConnectionError):
                if process.surroundings == _surroundings():
                    process.knock()
                    return process
            process.end()
    return None


def _surroundings() -> tuple[int, tuple[int, ...], dict[bytes, bytes]]:
    """What the program takes over as it starts: whose it is, the working folder and the environment."""
    return os.getpid(), os.stat(".")[1:3], dict(os.environb)


@atexit.register
def _end_all() -> None:
    while _waiting:
        _waiting.pop().end()
