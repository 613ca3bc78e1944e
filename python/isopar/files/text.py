"""Text files as bytes: encodings, lines, numbers, includes and edits."""

import gzip
import io
import os
import re
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from . import limits
from .model import Unreadable

Edit = tuple[int, int, bytes]


def decode(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace")


def integer(word: bytes) -> int:
    if not re.fullmatch(rb"\s*[-+]?\d{1,18}\s*", word):
        raise ValueError(f"expected a whole number and found {decode(word.strip()[:40])!r}")
    return int(word)


def real(word: bytes) -> float:
    """As Fortran reads it: blank is 0, and an exponent may have a D or only a sign."""
    try:
        return float(word)
    except ValueError:
        match = re.fullmatch(
            rb"([-+]?(?:\d+\.?\d*|\.\d+))(?:[de]([-+]?\d+)|([-+]\d+))?|", b"".join(word.lower().split())
        )
        if not match:
            raise ValueError(f"expected a number and found {decode(word.strip()[:40])!r}") from None
        return float((match[1] or b"0") + b"e" + (match[2] or match[3] or b"0"))


def table(text: bytes, dtype: Any, delimiter: str | None) -> np.ndarray | None:
    """The quick way through regular lines of numbers. None leaves them to a reader that can name the line."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            rank = 1 if np.dtype(dtype).names else 2
            return np.loadtxt(io.BytesIO(text), dtype, delimiter=delimiter, comments=None, ndmin=rank)  # type: ignore[call-overload,unused-ignore]
    except (ValueError, Warning):
        return None


def unzipped(data: bytes, most: int) -> bytes:
    """It stops once it has more than so many bytes."""
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        out = io.BytesIO()
        while out.tell() <= most and out.write(file.read(1 << 24)):
            pass
        return out.getvalue()


class Source:
    """A text file. `at` is the offset that a reader has reached, for the line in a refusal."""

    def __init__(self, path: Path, parent: "Source | None" = None) -> None:
        self.path, self.parent, self.at = path, parent, 0
        self.all: list[Source] = parent.all if parent else []
        self.all.append(self)
        # The main file keeps the account of all: which have been seen, their bytes on disk, and the bytes read.
        self.seen, self.bytes_on_disk, self.bytes_read = set[tuple[int, int]](), 0, 0
        main, found = self.all[0], path.stat()
        main.bytes_on_disk += found.st_size * ((found.st_dev, found.st_ino) not in main.seen)
        main.seen.add((found.st_dev, found.st_ino))
        limits.require_size(path, main.bytes_read + found.st_size, main.bytes_on_disk)
        self._counted = (0, 1)
        data = path.read_bytes()
        try:
            if data.startswith(b"\x1f\x8b"):
                data = unzipped(data, limits.most_bytes(main.bytes_on_disk) - main.bytes_read)
            main.bytes_read += len(data)
            limits.require_size(path, main.bytes_read, main.bytes_on_disk)
            self.mark = next((m for m in (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff") if data.startswith(m)), b"")
            self.encoding = {b"\xff\xfe": "utf-16-le", b"\xfe\xff": "utf-16-be"}.get(self.mark)
            data = data[len(self.mark) :]
            data = data.decode(self.encoding).encode() if self.encoding else data
        except (EOFError, zlib.error, gzip.BadGzipFile, UnicodeDecodeError) as error:
            raise Unreadable(f"{path}: it is cut off or damaged: {error}") from error
        self.has_bare_returns = b"\n" not in data.rstrip() and b"\r" in data.rstrip()
        self.data = data.replace(b"\r", b"\n") if self.has_bare_returns else data

    def where(self) -> str:
        start, line = self._counted if self._counted[0] <= self.at else (0, 1)
        line += self.data.count(b"\n", start, self.at)
        self._counted = self.at, line
        return f"{self.path}:{line}"

    def refusal(self, why: object) -> Unreadable:
        return Unreadable(f"{self.where()}: {why}")

    def line_end(self, start: int) -> int:
        return self.data.find(b"\n", start) + 1 or len(self.data)

    def lines(self, start: int = 0, end: int | None = None) -> Iterator[bytes]:
        """Each line without its trailing blanks, with `at` on its start."""
        while start < (len(self.data) if end is None else end):
            self.at, start = start, self.line_end(start)
            yield self.data[self.at : start].rstrip(b" \t\r\n\x1a")

    def include(self, name: bytes, folders: tuple[Path, ...] = ()) -> "Source":
        """Looks beside the main file, then beside this one, then in `folders`."""
        chain: list[Source] = [self]
        while chain[-1].parent:
            chain.append(chain[-1].parent)
        names = [n.replace("\\", "/") + tail for tail in ("", ".gz") for n in (os.fsdecode(name), decode(name))]
        places = (folder / n for n in names for folder in (chain[-1].path.parent, self.path.parent, *folders))
        path = next((place for place in places if os.path.isfile(place)), None)
        if path is None:
            raise self.refusal(f"the included file {decode(name)} is missing")
        if any(path.samefile(source.path) for source in chain):
            raise self.refusal(f"the include of {decode(name)} loops")
        if len(chain) > limits.DEEPEST_INCLUDE:
            raise self.refusal(f"includes are nested past the limit of {limits.DEEPEST_INCLUDE}")
        if len(self.all) > limits.MOST_INCLUDES:
            raise self.refusal(f"there are more includes than the limit of {limits.MOST_INCLUDES:,}")
        return Source(path, self)

    def stops_within_line(self, at: int) -> bool:
        """Whether the file ends on the line at an offset, with no line end and not after a whole field of 8 columns."""
        last = self.data[at:]
        return b"\n" not in last and not last.endswith((b" ", b"\r", b"\x1a")) and (b"," in last or len(last) % 8 > 0)

    def edited(self, edits: list[Edit], output: Path) -> bytes:
        """The file with each span replaced, in the encoding that it came in."""
        pieces, done = [], 0
        for start, end, text in sorted(edits):
            pieces += [self.data[done:start], text]
            done = end
        data = b"".join([*pieces, self.data[done:]])
        data = data.replace(b"\n", b"\r") if self.has_bare_returns else data
        data = self.mark + (data.decode().encode(self.encoding) if self.encoding else data)
        return gzip.compress(data) if output.suffix == ".gz" else data


def with_numbers(line: bytes, skip: int, numbers: list[int]) -> bytes:
    """Replaces the words of a line after the first `skip`, and keeps its commas, blanks and comment lines."""
    words = iter([None] * skip + numbers)

    def replace(match: re.Match[bytes]) -> bytes:
        number = None if match[0].startswith(b"**") else next(words, None)
        return match[0] if number is None else b"%d" % number

    return re.sub(rb"\*\*.*|[^,\s]+", replace, line)
