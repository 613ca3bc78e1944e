"""What the person at the terminal sees while the command works, and what Ctrl-C does."""

import contextlib
import os
import shutil
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path

INTERRUPTED = 130
# The seconds between two words of progress: on a terminal, where each replaces the last, and elsewhere.
ON_TERMINAL, ELSEWHERE = 0.25, 2.0
# How long Ctrl-C waits for Python to notice it.
GRACE = 0.5

# Files that are not yet whole.
drafts: list[Path] = []
_last_said, _is_showing = time.monotonic(), False


def printable(text: str) -> str:
    """Escapes control characters, and what the terminal's encoding lacks."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    encoding = sys.stdout.encoding or "ascii"
    return shown.encode(encoding, "backslashreplace").decode(encoding)


def progress(text: str) -> None:
    global _last_said, _is_showing
    if time.monotonic() - _last_said > (ON_TERMINAL if sys.stderr.isatty() else ELSEWHERE):
        _last_said, _is_showing, line = time.monotonic(), sys.stderr.isatty(), printable(f"isopar: {text} ...")
        shown = f"\r{line[: shutil.get_terminal_size().columns - 1]}\x1b[K" if _is_showing else f"{line}\n"
        print(shown, end="", file=sys.stderr, flush=True)


def clear_progress() -> None:
    global _is_showing
    if _is_showing:
        _is_showing = False
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


@contextlib.contextmanager
def uninterrupted() -> Iterator[None]:
    """For a moment's work that must not be left half done. Ctrl-C takes effect after it."""
    if not is_main_thread():
        yield
        return
    heard: list[int] = []
    before = signal.signal(signal.SIGINT, lambda number, _: heard.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if heard and before != signal.SIG_IGN:
        raise KeyboardInterrupt


@contextlib.contextmanager
def prompt_interrupts() -> Iterator[None]:
    """KeyboardInterrupt comes only between calls, and one of NumPy's can take seconds. Then a thread ends the run."""
    if not is_main_thread():
        yield
        return
    ear, mouth = socket.socketpair()
    is_over = threading.Event()

    def watch() -> None:
        while heard := ear.recv(1):
            if heard[0] == signal.SIGINT and not is_over.wait(GRACE):
                for draft in drafts:
                    draft.unlink(missing_ok=True)
                os._exit(INTERRUPTED)

    mouth.setblocking(False)
    before = signal.set_wakeup_fd(mouth.fileno())
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        is_over.set()
        signal.set_wakeup_fd(before)
        # A forked process may still hold it open.
        mouth.shutdown(socket.SHUT_WR)
        mouth.close()
        watcher.join()
        ear.close()
