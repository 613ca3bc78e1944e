"""The keywords of an Abaqus or CalculiX deck, and their lines of data."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from .model import Integers
from .text import Source

Span = tuple[Source, int, int]


@dataclass
class Card:
    """A keyword and its data, which includes may spread over several files."""

    name: str
    parameters: dict[str, str]
    source: Source
    at: int
    # The index of the part or instance that it stands in, or 0.
    part: int = 0
    spans: list[Span] = field(default_factory=list)
    # The numbers of the nodes or elements that it defines.
    numbers: list[Integers] = field(default_factory=list)


def words(line: bytes) -> list[bytes]:
    return line.rstrip(b", \t").split(b",") if b"," in line else line.split()


def data_lines(span: Span) -> Iterator[bytes]:
    return (line for line in span[0].lines(*span[1:]) if line and not line.lstrip().startswith(b"**"))


def element_records(span: Span, count: int) -> Iterator[tuple[int, int, list[bytes]]]:
    """The start, end and words of each element. Without a `count` of nodes, a full line with a comma goes on."""
    source, record, start = span[0], list[bytes](), 0
    for line in data_lines(span):
        start = start if record else source.at
        record += words(line)
        if len(record) > count if count else not (line.endswith(b",") and len(words(line)) > 7):
            yield start, source.at + len(line), record
            record = []
    if record and count:
        raise ValueError(f"an element has {len(record) - 1} of its {count} nodes: is the file cut off?")
    if record:
        yield start, span[2], record


def spelled_out(word: str, names: Iterable[str]) -> str:
    """Abaqus takes any start of a keyword or a parameter that tells it from the others."""
    fitting = [name for name in names if name.startswith(word)] if word else []
    if word in fitting or not fitting:
        return word
    if len(fitting) > 1:
        raise ValueError(f"{word} may be short for {' or '.join(fitting)}")
    return fitting[0]
