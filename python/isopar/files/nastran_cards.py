"""The cards of a Nastran or OptiStruct deck, in small, large and free fields, each joined to its continuations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from .text import Source, decode, integer, real


@dataclass
class Card:
    source: Source
    at: int
    name: str
    fields: list[bytes]
    # Where its last line starts, and the continuation that this announces.
    last_at: int = 0
    awaited: bytes = b""

    def number(self, index: int) -> int:
        return integer(self.fields[index].strip() or b"0") if index < len(self.fields) else 0

    def reals(self, start: int, count: int) -> list[float]:
        return [real(word) for word in (self.fields[start:] + [b""] * count)[:count]]


def split(line: bytes) -> tuple[bytes, list[bytes]]:
    """The first field and the fields of data, which fill whole lines of 8, or of 4 if they are large."""
    if b"," in line[:72]:
        head, *fields = line.split(b",")
        count = 4 if b"*" in head else 8
        if len(fields) == count + 1 and not re.fullmatch(rb"\s*-?[\d.][-+\d.eEdD]*\s*", fields[-1]):
            fields.pop()
        return head.strip(), fields + [b""] * (-len(fields) % count if fields else count)
    line = line.expandtabs(8)
    width = 16 if b"*" in line[:8] else 8
    return line[:8].strip(), [line[start : start + width] for start in range(8, 72, width)]


def label(word: bytes) -> bytes:
    """The name of a continuation, without its mark."""
    return word.strip()[1:].upper() if word.strip()[:1] in (b"+", b"*") else b""


def runs(source: Source) -> Iterator[Card]:
    """Runs of lines that continue one another. One that starts with a continuation is named by its label."""
    card, lines, is_in_section = None, source.lines(), False
    for whole in lines:
        line = b"" if whole.lstrip().startswith((b"//", b"#")) else whole.partition(b"$")[0].rstrip()
        # OptiStruct draws a beam's section with cards of its own.
        if bracket := re.match(rb"(?i)\s*(BEGIN|END)[\s,]+HYPRBEAM", line):
            is_in_section = bracket[1].upper() == b"BEGIN"
        elif include := re.match(rb"(?i)\s*include\b\s*(.*)", whole):
            name, at = include[1], source.at
            while name.count(b"'") == 1 and (more := next(lines, None)) is not None:
                name += more.strip()
            yield from [card] if card else []
            card, source.at = None, at
            yield from runs(source.include(name.split(b"'")[1] if b"'" in name else name.strip(b'"')))
        elif line and not is_in_section:
            head, fields = split(line)
            if bracket := re.match(rb"(?i)\s*(BEGIN|END)[\s,]+(.*)", line):
                head, fields = bracket[1], [bracket[2]]
            goes_on = head[:1] in (b"", b"+", b"*")
            if goes_on and card and label(head) in (b"", card.awaited):
                card.fields += fields
            else:
                at = source.at
                yield from [card] if card else []
                name = b"+" + label(head) if goes_on else head.rstrip(b"* ").upper()
                card = Card(source, at, decode(name), fields)
            card.last_at = source.at
            card.awaited = label(line.rpartition(b",")[2] if b"," in line else line[72:80])
    if is_in_section:
        raise source.refusal("a HYPRBEAM has no end: is the file cut off?")
    yield from [card] if card else []


def cards(source: Source) -> list[Card]:
    """A continuation finds its parent by its label, wherever it lies. If none announces it, that is the line above."""
    pieces = list(runs(source))
    announced = {f"+{decode(piece.awaited)}" for piece in pieces if piece.awaited}
    far: dict[str, Card] = {}
    joined: list[Card] = []
    above = None
    for piece in pieces:
        if piece.name in far:
            piece.source.at = piece.at
            raise piece.source.refusal(f"continuation {piece.name} is given twice, away from its card")
        if piece.name in announced:
            above = far[piece.name] = piece
        elif not piece.name.startswith("+"):
            joined.append(above := piece)
        elif above:
            above.fields += piece.fields
            above.awaited, above.last_at = (
                piece.awaited,
                piece.last_at if piece.source is above.source else above.last_at,
            )
    for card in joined if far else []:
        while card.awaited and (more := far.pop(f"+{decode(card.awaited)}", None)):
            card.fields += more.fields
            card.awaited = more.awaited
            card.last_at = max(card.last_at, more.last_at) if more.source is card.source else card.last_at
    return joined
