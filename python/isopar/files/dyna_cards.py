"""The keywords of an LS-DYNA deck, and the fields of their lines."""

from itertools import accumulate
from typing import NamedTuple


class Keyword(NamedTuple):
    name: str
    lines: list[bytes]
    # Of a node's or an element's number, in fixed columns.
    width: int


def split(line: bytes, widths: list[int]) -> list[bytes]:
    if b"," in line or b"\t" in line:
        return [*(line.split(b",") if b"," in line else line.split()), *[b""] * len(widths)][: len(widths)]
    return [line[end - width : end] for end, width in zip(accumulate(widths), widths, strict=True)]
