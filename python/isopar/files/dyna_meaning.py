"""Which nodes LS-DYNA's loads, supports, contacts and elements without a det J act on."""

import re
from collections import defaultdict

import numpy as np

from .dyna_cards import Keyword, split
from .model import Part, between

NODES, NODE_SETS, SEGMENT_SETS = "", "NODE", "SEGMENT"
# The fields of a keyword's lines that name what it acts on, and what those are.
FIELDS = {
    r"(BOUNDARY_(PRESCRIBED_MOTION|TEMPERATURE)|INITIAL_VELOCITY|LOAD_THERMAL_CONSTANT)_NODE": (slice(1), NODES),
    r"BOUNDARY_(PRESCRIBED_MOTION|TEMPERATURE)_SET\w*|LOAD_NODE_SET|CONSTRAINED_NODE_SET": (slice(1), NODE_SETS),
    r"LOAD_NODE(_POINT)?": (slice(1), NODES),
    r"LOAD_SEGMENT": (slice(3, 8), NODES),
    r"BOUNDARY_(FLUX|CONVECTION|RADIATION)_SEGMENT": (slice(4), NODES),
    r"LOAD_SEGMENT_SET\w*|BOUNDARY_(FLUX|CONVECTION|RADIATION)_SET|BOUNDARY_NON_REFLECTING": (slice(1), SEGMENT_SETS),
    r"CONSTRAINED_(SPOTWELD|RIVET)": (slice(2), NODES),
    r"CONSTRAINED_EXTRA_NODES_NODE|ELEMENT_(MASS|INERTIA)": (slice(1, 2), NODES),
    r"CONSTRAINED_EXTRA_NODES_SET|ELEMENT_MASS_NODE_SET": (slice(1, 2), NODE_SETS),
    r"CONSTRAINED_NODAL_RIGID_BODY\w*": (slice(2, 3), NODE_SETS),
    r"ELEMENT_(BEAM|DISCRETE|SEATBELT|PLOTEL)\w*": (slice(2, 4), NODES),
}
# A contact names each side, and then says what that number is.
CONTACT_SIDES = {0: SEGMENT_SETS, 4: NODE_SETS}


def rows(keyword: Keyword) -> tuple[str, list[list[int]]]:
    """Its name, and its lines as whole numbers with 0 for any other word; both without the option of a title."""
    name, titled = re.subn(r"_(ID|TITLE)(?=_|$)", "", keyword.name)
    width = keyword.width if name.startswith("ELEMENT_") else max(keyword.width, 10)
    lines = [split(line, [width] * 8) for line in keyword.lines[titled:] if line]
    return name, [[int(word) if re.fullmatch(rb"\s*\d{1,18}\s*", word) else 0 for word in line] for line in lines]


def sets_of(keywords: list[Keyword], nodes: np.ndarray) -> dict[tuple[str, int], list[int]]:
    """The nodes of each set of nodes or segments."""
    sets: dict[tuple[str, int], list[int]] = defaultdict(list)
    defining = [rows(keyword) for keyword in keywords if re.match("SET_(NODE|SEGMENT)", keyword.name)]
    for name, lines in sorted(defining, key=lambda each: "_ADD" in each[0]):
        _, family, *options = name.split("_")
        members = sets[family, lines[0][0] if lines else 0]
        for line in lines[1:]:
            if "ADD" in options:
                members[:] = {*members, *(node for number in line if number for node in sets[family, number])}
            elif "GENERATE" in options:
                ranges = [line[:2]] if "INCREMENT" in options else zip(line[::2], line[1::2], strict=True)
                members += [node for low, high in ranges for node in between(nodes, low, high)]
            elif "GENERAL" not in options:
                members += line[: 4 if family == SEGMENT_SETS else 1 if "COLUMN" in options else 8]
    return sets


def add_meaning(part: Part, keywords: list[Keyword]) -> list[str]:
    """Gives notes on the sets that something acts on, and that could not be read."""
    sets, unread = sets_of(keywords, np.sort(part.node_ids)), dict[str, None]()
    held: dict[str, list[int]] = defaultdict(list)
    rollers: dict[int, list[int]] = defaultdict(list)

    def nodes_of(name: str, family: str, numbers: list[int]) -> list[int]:
        for number in numbers if family else []:
            if number and not sets[family, number]:
                unread[f"*{name} names set {number}, whose nodes are not listed, so that is not kept."] = None
        return [node for number in numbers for node in sets[family, number]] if family else numbers

    for name, lines in map(rows, keywords):
        if found := next((found for pattern, found in FIELDS.items() if re.fullmatch(pattern, name)), None):
            held[name] += nodes_of(name, found[1], [number for line in lines for number in line[found[0]]])
        elif re.fullmatch(r"CONTACT_\w+_TO_SURFACE\w*", name) and lines:
            for number, what in zip(lines[0][:2], lines[0][2:4], strict=True):
                held[name] += nodes_of(name, CONTACT_SIDES[what], [number]) if what in CONTACT_SIDES else []
        elif name.startswith("BOUNDARY_SPC_") and "SYMMETRY" not in name:
            for number, system, *fixed in lines:
                axes = [axis for axis in range(3) if fixed[axis]]
                nodes = nodes_of(name, NODE_SETS if "_SET" in name else NODES, [number]) if axes else []
                (rollers[axes[0]] if len(axes) == 1 and not system else held[name]).extend(nodes)
    part.meaning.held += [(f"*{name}", np.array(nodes, np.int64)) for name, nodes in held.items()]
    part.meaning.rollers += [(axis, np.array(nodes, np.int64)) for axis, nodes in rollers.items()]
    return list(unread)
