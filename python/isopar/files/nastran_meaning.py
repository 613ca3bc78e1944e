"""Which nodes Nastran's loads, supports, rigid elements and elements without a det J act on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from .faces import corner_faces
from .model import Block, Part, Role, between, corner_count, nodes_on_face

# The fields that hold nodes. Where nodes and components alternate, a few more than need be may be held.
FIELDS = {
    r"(FORCE|MOMENT)[12]?|CONM[12]|TIC": slice(1, 2),
    r"SPCD|DAREA": slice(1, 5, 3),
    r"TEMP": slice(1, 6, 2),
    r"PLOAD": slice(2, 6),
    r"SUPORT": slice(0, None, 2),
    r"MPC|R(BE|BAR|ROD|SPLINE|TRPLT)\w*": slice(1, None),
    r"CONROD": slice(1, 3),
    r"C(ELAS|DAMP|MASS)[12]": slice(2, 5, 2),
    r"C(BAR|BEAM|BEND|BUSH|ROD|TUBE|GAP|VISC)\w*": slice(2, 4),
    r"CHBDYG": slice(8, 16),
}


def whole(word: bytes) -> int:
    """0 if the word is no whole number."""
    return int(word) if word.isdigit() and len(word) < 19 else 0


def listed(words: list[bytes], grids: np.ndarray) -> list[int]:
    nodes = [number for number in map(whole, words) if number]
    return between(grids, min(nodes), max(nodes)) if b"THRU" in words and nodes else nodes


def supports(name: str, words: list[bytes], grids: np.ndarray) -> Iterator[tuple[bytes, list[int]]]:
    """The components that a card holds, and of which grids. A displacement that is not zero holds them all."""
    if name == "SPC1":
        yield words[1], listed(words[2:], grids)
    elif name == "SPC":
        for node, components, value in words[1:4], words[4:7]:
            is_zero = re.fullmatch(rb"[-+]?0*\.?0*([ED]?[-+]\d+)?", value)
            yield components if is_zero else b"123", listed([node], grids)


class Solids:
    """Finds the nodes of the faces that cards name by their grids."""

    def __init__(self, blocks: list[Block]) -> None:
        solids = [block for block in blocks if block.role == Role.SOLID]
        self.rows = {number: (block, row) for block in solids for row, number in enumerate(block.ids.tolist())}
        kinds = {block.kind for block in solids}
        self.corners = {kind: corner_count(kind) for kind in kinds}
        self.faces = {k: [nodes_on_face(k, face).tolist() for face in corner_faces(k).tolist()] for k in kinds}

    def face(self, element: int, on: list[int], off_a_tetrahedron: int = 0) -> list[int]:
        """The smallest face with some grids, which is how a triangle is told; or every node, if none has them."""
        if element not in self.rows:
            return []
        block, row = self.rows[element]
        nodes: list[int] = block.nodes[row, block.positions()].tolist()
        off = {off_a_tetrahedron} - {0} if self.corners[block.kind] == 4 else set()
        faces = [[nodes[k] for k in face] for face in self.faces[block.kind]]
        fitting = [face for face in faces if set(on) - off - {0} <= set(face) and not off & set(face)]
        # Programs disagree on which face of a pyramid one grid names.
        if self.corners[block.kind] != 5 or all(on):
            fitting = [face for face in fitting if len(face) == min(map(len, fitting))]
        return [node for face in fitting for node in face] or nodes


def add_meaning(part: Part, cards: Iterable[tuple[str, list[bytes]]], turned: set[int]) -> None:
    """The components of the grids in `turned` are not along x, y and z."""
    held: dict[str, list[int]] = defaultdict(list)
    rollers: dict[int, list[int]] = defaultdict(list)
    solids, grids = Solids(part.blocks), np.sort(part.node_ids)
    for name, fields in cards:
        words = [word.strip().upper() for word in fields] + [b""] * (8 - len(fields))
        if span := next((span for pattern, span in FIELDS.items() if re.fullmatch(pattern, name)), None):
            held[name] += listed(words[span], grids)
        elif name == "PLOAD4":
            held[name] += solids.face(whole(words[1]), [whole(words[6]), whole(words[7])], whole(words[7]))
        elif name == "BSURFS":
            for at in range(4, len(words) - 3, 4):
                held[name] += solids.face(whole(words[at]), [whole(word) for word in words[at + 1 : at + 4]])
        for components, nodes in supports(name, words, grids):
            translations = components.translate(None, b"456")
            if translations in (b"1", b"2", b"3"):
                rollers[int(translations) - 1] += [node for node in nodes if node not in turned]
                nodes = [node for node in nodes if node in turned]
            held[name] += nodes if translations or not components else []
    part.meaning.held += [(name, np.array(nodes, np.int64)) for name, nodes in held.items() if nodes]
    part.meaning.rollers += [(axis, np.array(nodes, np.int64)) for axis, nodes in rollers.items()]
