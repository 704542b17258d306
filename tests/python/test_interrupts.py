"""Ctrl-C stops a call. No time is measured: a call is seen not to have reached its end."""

import os
import signal
import threading

import numpy as np
import pandas as pd
import pytest

from genomeadjust import _engine, adjust, adjust_frame, adjust_table

STOPPED = 6


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.fixture(autouse=True)
def with_pythons_handler():
    """A job in a shell's background starts with the signal ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def interrupted(call):
    """The call waits for a named pipe, and the signal comes once it has opened that."""
    os.mkfifo("silent")
    opened = []
    threading.Thread(target=lambda: (opened.append(open("silent", "wb")), press_ctrl_c())).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    opened[0].close()
    os.remove("silent")


@pytest.mark.skipif(os.environ["ENGINE"] != "library", reason="The program is stopped as for a table.")
def test_a_call_on_arrays_stops_before_its_end(monkeypatch):
    codes, call = [], _engine._library().genomeadjust_call

    def call_with_signal(*arguments):
        press_ctrl_c()
        codes.append(call(*arguments))
        return codes[-1]

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_engine._library(), "genomeadjust_call", call_with_signal)
        adjust(np.random.default_rng(1).random((4000, 5000)) / 100, "rom", axis=1, threads=1)
    assert codes == [STOPPED]
    assert adjust([0.25, 1]).tolist() == [0.5, 1]


def test_jobs_stop_and_leave_nothing():
    frame = pd.DataFrame({"pvalue": [0.25, 1]})
    interrupted(lambda: adjust_frame(frame, method="westfall-young", permutations="silent", hits="hits.tsv"))
    interrupted(lambda: adjust_table("silent", "out.tsv"))
    assert os.listdir() == []
    assert adjust_frame(frame, method="bh").table.pvalue_bh.tolist() == [0.5, 1]
