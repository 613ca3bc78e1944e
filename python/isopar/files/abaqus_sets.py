"""The sets of an Abaqus or CalculiX deck, and what a word that names nodes or elements stands for."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .abaqus_cards import Card, data_lines
from .model import Integers, Part
from .text import decode

# A range that is longer than this is cut down to the numbers that exist.
LONGEST_RANGE = 1_000_000


class Members(NamedTuple):
    """Nodes or elements of one part. `prefix` is what a line outside that part puts before their numbers."""

    part: int
    prefix: str
    ids: Integers


def name_of(word: bytes | str) -> str:
    return "".join((word if isinstance(word, str) else decode(word)).split()).strip('"').upper()


def rows(card: Card) -> Iterator[list[str]]:
    """The fields of each line of data, in capitals."""
    for span in card.spans:
        for line in data_lines(span):
            yield [name_of(word) for word in line.rstrip(b", \t").split(b",")]


class Sets:
    """The sets of nodes, or of elements. A name belongs to the part that defines it."""

    def __init__(self, existing: list[Integers], instances: dict[str, int]) -> None:
        self.existing, self.instances = existing, instances
        self.named: dict[tuple[int, str], list[Members]] = defaultdict(list)

    def find(self, word: str, part: int) -> list[Members] | None:
        """What a number or a name stands for, or None if it is not defined."""
        if word.isdecimal() and len(word) < 19:
            return [Members(part, "", np.array([int(word)], np.int64))]
        if (part, word) in self.named:
            return self.named[part, word]
        instance, _, own = word.replace('"', "").removeprefix("ASSEMBLY.").partition(".")
        found = self.find(own, self.instances[instance]) if own and instance in self.instances else None
        return found and [members._replace(prefix=f"{instance}.") for members in found]

    def add(self, card: Card, name: str, ids: Integers) -> None:
        self.named[card.part, name_of(name)].append(Members(card.part, "", ids))

    def define(self, card: Card, name: str) -> None:
        """Reads a *NSET or an *ELSET. What it names must be defined before it."""
        instance = name_of(card.parameters.get("INSTANCE", ""))
        part, prefix = (self.instances[instance], f"{instance}.") if instance in self.instances else (card.part, "")
        numbers, found = list[int](), list[Members]()
        for row in rows(card):
            if "GENERATE" in card.parameters and len(row) > 1 and all(w.isdecimal() and len(w) < 19 for w in row):
                first, last, step = [*map(int, row), 1][:3]
                ids = self.existing[part] if last - first > LONGEST_RANGE else np.arange(first, last + 1)
                found.append(
                    Members(part, prefix, ids[(ids >= first) & (ids <= last) & ((ids - first) % max(step, 1) == 0)])
                )
                continue
            for word in " ".join(row).split():
                if word.isdecimal() and len(word) < 19:
                    numbers.append(int(word))
                else:
                    found += [each._replace(prefix=each.prefix or prefix) for each in self.find(word, part) or []]
        own = self.named[card.part, name_of(name)]
        own[:] = merged([*own, *found, Members(part, prefix, np.array(numbers, np.int64))])


def merged(members: list[Members]) -> list[Members]:
    """One entry for each part and prefix, with no number twice."""
    pieces = defaultdict(list)
    for part, prefix, ids in members:
        pieces[part, prefix].append(ids)
    return [Members(part, prefix, np.unique(np.concatenate(ids))) for (part, prefix), ids in pieces.items()]


def instances_of(cards: list[Card], parts: list[Part]) -> dict[str, int]:
    """For each instance, the part that holds its mesh: its own if it has nodes, or else the one that it names."""
    starts = [card for card in cards if card.name in ("PART", "INSTANCE")]
    named = {name_of(parts[k].name): k for k, card in enumerate(starts, 1) if card.name == "PART"}
    return {
        name_of(parts[k].name): k if len(parts[k].node_ids) else named.get(name_of(card.parameters.get("PART", "")), k)
        for k, card in enumerate(starts, 1)
        if card.name == "INSTANCE"
    }
