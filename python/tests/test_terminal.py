"""Progress and Ctrl-C, in a process of its own that has a terminal."""

import os
import pty
import select
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from conftest import deck, grid

# A job in the background starts with SIGINT ignored.
HEEDING = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"


@pytest.fixture
def long_job(file):
    """A block whose nodes are all shaken far, which takes many seconds."""
    points, cells = grid(30)
    return file("a.inp", deck(points + np.random.default_rng(1).uniform(-0.9, 0.9, points.shape), cells))


def test_a_terminal_shows_progress_and_ctrl_c_leaves_no_file(long_job, tmp_path):
    screen, terminal = pty.openpty()
    start = "import sys; from isopar.command import main; sys.exit(main())"
    command = [sys.executable, "-c", HEEDING + start, "mend", long_job, "-o", tmp_path / "b.inp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
        shown, deadline = b"", time.monotonic() + 120
        while b"are bad" not in shown and process.poll() is None and time.monotonic() < deadline:
            shown += os.read(screen, 4096) if select.select([screen], [], [], 0.1)[0] else b""
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130 and not process.stdout.read()
    assert b"\risopar: untangling 27,000 elements" in shown and b"\n" not in shown
    assert list(tmp_path.iterdir()) == [long_job]


def test_ctrl_c_ends_a_call_that_python_cannot_interrupt_and_removes_the_drafts(file):
    draft = file("draft", "half")
    script = f"""
import os, pathlib, signal, threading, hashlib
from isopar.command import terminal
terminal.drafts.append(pathlib.Path({str(draft)!r}))
with terminal.prompt_interrupts():
    threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
    hashlib.pbkdf2_hmac("sha512", b"", b"", 10**9)
"""
    assert subprocess.run([sys.executable, "-c", HEEDING + script], timeout=60).returncode == 130 and not draft.exists()


def test_ctrl_c_while_vtk_reads_leaves_no_process_behind(file):
    path = file("a.vtk", "")
    script = f"""
import os, signal, sys, time, multiprocessing
from isopar.command import main
from isopar.files import vtk_reader
multiprocessing.set_start_method("fork")
vtk_reader.read_here = lambda _: os.kill(os.getppid(), signal.SIGINT) or time.sleep(600)
sys.exit(main(["check", {str(path)!r}]))
"""
    # Its output ends only when every process that holds it has.
    ended = subprocess.run([sys.executable, "-c", HEEDING + script], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (130, b"")
