"""LS-DYNA's keyword decks, in fixed, long and comma-separated fields."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .dyna_cards import Keyword
from .dyna_meaning import add_meaning
from .dyna_parameters import Parameters
from .model import SOLIDS, SURFACES, Block, Model, Part, Role, given_twice, typed_block
from .text import Source, decode, integer, real

NO_DET_J = r"ELEMENT_(BEAM|DISCRETE|MASS|INERTIA|SEATBELT|SPH|PLOTEL|BEARING|DIRECT)\w*"
# How many more lines an option gives each element. An option that is not here leaves its elements unchecked.
EXTRA_LINES = {"ORTHO": 2, "DOF": 1, "THICKNESS": 1, "BETA": 1, "MCID": 1, "OFFSET": 1, "TET4TOTET10": 0, "H8TOH20": 0}

# After these an element has as many lines of plies as it needs.
PLIES = {"COMPOSITE", "LONG"}
# Keywords that list the elements of other solvers, and those that make or move elements when the solver starts.
OTHER_ELEMENTS = r"ELEM\w*|MESH_\w*ELEMENT\w*|\w*CESE_ELE\w*"
NOT_READ = r"INCLUDE_|NODE_TRANSFORM|PART_(DUPLICATE|MOVE)|PERTURBATION_NODE|IGA_|COMPONENT_|\w*CESE_INCLUDE"
NOT_READ += r"|MESH_(?!\w*NODE)|ALE_STRUCTURED_MESH$|DEFINE_\w*MESH|CONTROL_FORMING_BLANKMESH"


class Deck:
    def __init__(self, path: Path) -> None:
        self.source = self.main = Source(path)
        self.width, self.ended = 8, False
        self.folders: tuple[Path, ...] = ()
        self.nodes: dict[int, list[float]] = {}
        self.elements: dict[tuple[str, int, int], list[list[int]]] = defaultdict(list)
        self.doubts: list[str] = []
        self.parameters = Parameters()
        # The nodes that are given again, at another place.
        self.repeated: list[int] = []
        # Those that may act on nodes, or define sets of them.
        self.acting: list[Keyword] = []

    def scan(self, source: Source) -> None:
        """A local parameter ends with its file."""
        outer, local = dict(self.parameters.values), list[str]()
        self.scan_keywords(source, local)
        for name in local:
            self.parameters.values.pop(name, None)
        self.parameters.values |= {name: outer[name] for name in local if name in outer}

    def scan_keywords(self, source: Source, local: list[str]) -> None:
        heads = list(re.finditer(rb"(?m)^\*([\w]*)(.*)", source.data))
        for head, end in zip(heads, [*(h.start() for h in heads[1:]), len(source.data)], strict=False):
            self.source, source.at = source, head.start()
            name, rest = decode(head[1]).upper(), b"".join(head[2].upper().split())
            width = {b"+": 20, b"%": 10, b"-": 8}.get(rest[:1], self.width)
            lines = (line for line in source.lines(head.end() + 1, end) if not line.startswith(b"$"))
            if name == "END":
                self.ended |= source is self.main
                return
            if name == "KEYWORD":
                self.width = 20 if b"LONG=Y" in rest else 10 if b"I10=Y" in rest else self.width
            elif name == "INCLUDE":
                for line in filter(None, lines):
                    while line.endswith(b" +"):
                        line = line[:-2] + next(lines, b"")
                    self.scan(source.include(line.strip(), self.folders))
            elif name.startswith("INCLUDE_PATH"):
                self.folders += tuple(self.main.path.parent / decode(line.strip()) for line in lines)
            elif re.fullmatch(r"PARAMETER(_EXPRESSION|_LOCAL|_MUTABLE|_NOECHO)*", name):
                defined = self.parameters.define(name, lines, max(width, 10))
                local += defined if "LOCAL" in name else []
            elif name in ("NODE", "NODE_MERGE", "NODE_RIGID_SURFACE"):
                for line in filter(None, lines):
                    word, *x = self.parameters.filled(line, [width, *[max(width, 16)] * 3])
                    number, point = integer(word), [real(word) for word in x]
                    self.repeated += [number] if self.nodes.get(number, point) != point else []
                    self.nodes[number] = point
            elif re.match(f"(BOUNDARY|LOAD|INITIAL|CONSTRAINED|CONTACT|SET)_|{NO_DET_J}", name):
                widths = [width if name.startswith("ELEMENT_") else max(width, 10)] * 8
                filled = (b",".join(self.parameters.filled(x, widths, False)) if b"&" in x else x for x in lines)
                self.acting.append(Keyword(name, list(filled), width))
                if name.startswith("ELEMENT_"):
                    self.read_elements(name, iter(self.acting[-1].lines), width)
            elif re.fullmatch(OTHER_ELEMENTS, name):
                self.read_elements(name, lines, width)
            elif re.match(NOT_READ, name):
                self.doubts.append(f"{source.where()}: what *{name} makes or moves is not read")
        if heads and source is self.main:
            self.require_whole_end(decode(heads[-1][1]).upper(), heads[-1].start())

    def require_whole_end(self, keyword: str, keyword_at: int) -> None:
        """Without *END, a file must not stop within a line of the mesh."""
        data = self.main.data
        at = data.rfind(b"\n") + 1
        is_in_mesh = keyword.startswith(("NODE", "ELEMENT")) and data[at : at + 1] not in (b"", b"$")
        lacks_coordinate = keyword == "NODE" and b"," not in data[at:] and len(data) - at < self.width + 48
        if at == keyword_at or is_in_mesh and (lacks_coordinate or self.main.stops_within_line(at)):
            self.main.at = at
            raise ValueError(f"the file stops within *{keyword}, and has no *END: is it cut off?")

    def read_elements(self, name: str, lines: Iterator[bytes], width: int) -> None:
        def numbers(line: bytes | None) -> list[int]:
            if line is None:
                raise ValueError("an element lacks a line: is the file cut off?")
            return [integer(word.strip() or b"0") for word in self.parameters.filled(line, [width] * 10)]

        def is_ply(line: bytes) -> bool:
            """Its fourth field is blank, where an element has a node."""
            return not self.parameters.filled(line, [max(width, 10)] * 4, False)[3].strip(b" 0.")

        family, *options = name.removeprefix("ELEMENT_").split("_")
        if family not in ("SOLID", "TSHELL", "SHELL") or not set(options) <= {*EXTRA_LINES, *PLIES, "H20"}:
            self.elements[name, 0, 0] += [[0] for line in lines if line]
            return
        extra = sum(EXTRA_LINES.get(option, 0) for option in options) - (
            "THICKNESS" in options and len({"BETA", "MCID"} & set(options))
        )
        for line in filter(None, lines):
            if "COMPOSITE" in options and is_ply(line):
                continue
            number, part, *nodes = numbers(line)
            if family == "SOLID" and not any(nodes):
                nodes = numbers(next(lines, None)) + (numbers(next(lines, None)) if "H20" in options else [])
            while nodes and not nodes[-1]:
                nodes.pop()
            if family == "SHELL" and len(nodes) > 4 and nodes[2] == nodes[3]:
                nodes = nodes[:3] + nodes[4:6] + nodes[-1:]
            if len(nodes) not in (SURFACES if family == "SHELL" else (4, 8, 10, 20)):
                raise ValueError(f"element {number} has {len(nodes)} nodes: is the file cut off?")
            self.elements[family, len(nodes), part].append([number, *nodes])
            # A shell with mid-side nodes has a second line of thicknesses.
            for _ in range(
                extra + (family == "SHELL" and len(nodes) > 4 and bool({"THICKNESS", "BETA", "MCID"} & set(options)))
            ):
                next(lines, None)


def read(path: Path) -> Model:
    deck, part = Deck(path), Part()
    try:
        deck.scan(deck.main)
    except ValueError as error:
        raise deck.source.refusal(error) from error
    part.set_nodes([(list(deck.nodes), list(deck.nodes.values()))])
    for (name, count, part_id), records in deck.elements.items():
        rows = np.array(records, np.int64).reshape(-1, count + 1)
        if count:
            kinds, role = (SURFACES, Role.SHELL) if name == "SHELL" else (SOLIDS, Role.SOLID)
            part.blocks.append(
                typed_block(name, kinds[count], rows[:, 0], rows[:, 1:], role=role, group=f"part {part_id}")
            )
        else:
            role = Role.NO_DET_J if re.fullmatch(NO_DET_J, name) else Role.UNKNOWN
            part.blocks.append(Block(f"lines of *{name}", role, rows[:, 0]))
    sources = [source.path for source in deck.main.all]
    model = Model("LS-DYNA", [part], sources, deck.doubts + given_twice(deck.repeated))
    model.read_meaning = lambda: add_meaning(part, deck.acting)
    if not deck.ended:
        deck.main.at = len(deck.main.data) - 1
        model.open_end = f"{deck.main.where()}: there is no *END"
        model.notes.append("There is no *END. If the file was cut between two lines, what followed is not checked.")
    return model
