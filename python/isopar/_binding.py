"""The C interface, as the header declares it. cffi releases the GIL in every call."""

import contextlib
import functools
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import cffi
import numpy as np

_HERE = Path(__file__).parent
# The second place is the checkout's, for sources that are not installed.
_HEADER = next(p for p in (_HERE / "isopar.h", _HERE.parents[1] / "include/isopar.h") if p.exists()).read_text()
CONSTANTS = {name: int(value) for name, value in re.findall(r"^#define ISOPAR_(\w+) (-?\d+)", _HEADER, re.M)}

ffi = cffi.FFI()
# Comments, the preprocessor's lines and the Fortran subroutines are dropped.
ffi.cdef(re.sub(r"(?s:/\*.*?\*/)|^#ifdef __cplusplus\n.*\n|^#.*|^void \w+_\([^;]*;", "", _HEADER, flags=re.M))


class Error(ValueError):
    """A call that the library refused. `status` is the header's ISOPAR_ERROR_ constant."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status

    def __str__(self) -> str:
        return str(ffi.string(library().isopar_status_message(self.status)).decode())


def warn(text: str, category: type[Warning] = UserWarning) -> None:
    """Names the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(_HERE):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)


@functools.cache
def library() -> Any:
    return ffi.dlopen(os.environ.get("ISOPAR_LIBRARY") or str(next(_HERE.glob("_library.*"))))


def address(array: np.ndarray | None) -> Any:
    return ffi.NULL if array is None else ffi.cast("void *", array.ctypes.data)


def call(name: str, *arguments: Any, allow: str = "OK") -> int:
    """Calls isopar_NAME, with arrays and None as pointers, and raises any status but OK and `allow`."""
    passed = [address(a) if a is None or isinstance(a, np.ndarray) else a for a in arguments]
    status: int = getattr(library(), f"isopar_{name}")(*passed)
    if status not in (0, CONSTANTS[allow]):
        raise Error(status)
    return status


@contextlib.contextmanager
def listening(progress: Callable[[int, int], object] | None) -> Iterator[Any]:
    """An isopar_progress that calls a function. What that raises, or Ctrl-C, stops the work and is raised after it."""
    raised: list[BaseException] = []

    def listen(_context: Any, evaluations: int, bad: int) -> bool:
        return bool(progress and progress(evaluations, bad))

    # Signals are handled only while Python runs, so there is a listener even without a function.
    yield ffi.callback("isopar_progress", listen, error=1, onerror=lambda _, error, __: raised.append(error))
    if raised:
        raise raised[0]


def version() -> tuple[int, int, int]:
    """The version of the loaded library, as major, minor and patch."""
    parts = ffi.new("int32_t[3]")
    call("version", parts, parts + 1, parts + 2)
    return parts[0], parts[1], parts[2]


def size(name: str, subject: Any) -> int:
    count = ffi.new("size_t *")
    call(name, subject, count)
    return int(count[0])
