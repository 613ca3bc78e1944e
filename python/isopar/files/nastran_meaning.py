"""Which nodes Nastran's loads, supports, rigid elements and elements without a det J act on."""

import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from .model import Meaning

# The fields that hold nodes. Where nodes and components alternate, a few more than need be may be held.
FIELDS = {
    r"(FORCE|MOMENT)[12]?|CONM[12]|TIC": slice(1, 2),
    r"SPCD?|DAREA": slice(1, 5, 3),
    r"SPC1": slice(2, None),
    r"MPC|R(BE|BAR|ROD|SPLINE|TRPLT)\w*": slice(1, None),
    r"CONROD": slice(1, 3),
    r"C(ELAS|DAMP|MASS)[12]": slice(2, 5, 2),
    r"C(BAR|BEAM|BEND|BUSH|ROD|TUBE|GAP|VISC)\w*": slice(2, 4),
}


def add_meaning(meaning: Meaning, cards: Iterable[tuple[str, list[bytes]]], grids: np.ndarray) -> None:
    held: dict[str, list[int]] = defaultdict(list)
    rollers: dict[int, list[int]] = defaultdict(list)
    for name, fields in cards:
        span = next((span for pattern, span in FIELDS.items() if re.fullmatch(pattern, name)), None)
        words = [word.strip().upper() for word in fields[span]] if span else []
        nodes = [int(word) for word in words if word.isdigit() and len(word) < 19]
        if b"THRU" in words and nodes:
            nodes = grids[(grids >= min(nodes)) & (grids <= max(nodes))].tolist()
        components = fields[1].strip().translate(None, b"456") if name == "SPC1" else None
        if components in (b"1", b"2", b"3"):
            rollers[int(components) - 1] += nodes
        elif nodes and components != b"":
            held[name] += nodes
    meaning.held += [(name, np.array(nodes, np.int64)) for name, nodes in held.items()]
    meaning.rollers += [(axis, np.array(nodes, np.int64)) for axis, nodes in rollers.items()]
