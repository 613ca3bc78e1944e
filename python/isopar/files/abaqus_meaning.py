"""What the loads, supports, surfaces and sections of an Abaqus or CalculiX deck ask of its mesh."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .abaqus_cards import Card, data_lines, element_records
from .abaqus_sets import Members, Sets, instances_of, merged, name_of, rows
from .abaqus_types import classify, faces_after_mending, numbered_faces
from .model import Changes, Integers, Part, Role, nodes_on_face
from .text import Edit, Source

# Keywords whose lines start with a node or a set of nodes that they act on.
ON_NODES = r"BOUNDARY|C(LOAD|FLUX|FILM|RADIATE|ECURRENT|ECHARGE|FLOW)|TEMPERATURE|FIELD|RETAINEDNODALDOFS"
ON_NODES += r"|(DISTRIBUTING|KINEMATIC)COUPLING|MASSFLOWRATE|NODALTHICKNESS"
# Keywords whose lines start with an element or a set of them, and may go on with a face.
ON_ELEMENTS = r"SURFACE|DLOAD|DFLUX|FILM|RADIATE|BOUNDARYF|MASSFLOW|FOUNDATION|D?FLOW|DECURRENT|DECHARGE|IMPEDANCE"
FACE = re.compile(r"(S|P|F|R|M|Q|I|HP|VP|SP|CS|ES|TRVEC|TRSHR)([1-6])([A-Z]*)")
OUTPUT = r"\w*(PRINT|FILE|OUTPUT)\w*|MONITOR|HEADING"
# Keywords that define, and act on nothing.
DEFINITIONS = r"NODE|ELEMENT|NSET|ELSET|TRANSFORM|(END)?(PART|INSTANCE|ASSEMBLY)"
NODE_PARAMETERS = ("NSET", "NODE", "REFNODE", "ROTNODE", "PINNSET", "TIENSET")
# Initial conditions that are given at integration points, whose places follow the order of the nodes.
AT_POINTS = ("STRESS", "PLASTICSTRAIN", "SOLUTION", "HARDENING")
SYMMETRY_AXES = {"XSYMM": 0, "YSYMM": 1, "ZSYMM": 2, "1": 0, "2": 1, "3": 2}


class FaceLine(NamedTuple):
    """A line that names one face, from 0, of some elements."""

    source: Source
    at: int
    text: bytes
    members: list[Members]
    face: int


def is_zero(word: str) -> bool:
    return bool(re.fullmatch(r"[-+]?0*\.?0*([ED][-+]?\d+)?", word))


class References:
    def __init__(self, cards: list[Card], parts: list[Part]) -> None:
        self.cards, self.parts = cards, parts
        self.face_lines: list[FaceLine] = []
        self.surfaces: dict[str, list[Members | FaceLine]] = defaultdict(list)
        self.unread: dict[str, None] = {}

    def read(self) -> list[str]:
        instances = instances_of(self.cards, self.parts)
        self.nodes = Sets([part.node_ids for part in self.parts], instances)
        self.elements = Sets([part.element_ids() for part in self.parts], instances)
        for card in self.cards:
            self.define(card)
        acting = [card for card in self.cards if not re.fullmatch(f"{OUTPUT}|{DEFINITIONS}|", card.name)]
        self.turned = merged([each for c in self.cards if c.name == "TRANSFORM" for each in self.named(c, "NSET")])
        for card in acting:
            self.read_faces(card)
        for card in acting:
            if card.name != "SURFACE":
                self.read_nodes(card)
                self.read_elements(card)
        for card in self.cards:
            if card.name == "ELEMENT" and not classify(name := name_of(card.parameters["TYPE"]))[1]:
                listed = (word for span in card.spans for *_, record in element_records(span, 0) for word in record[1:])
                found = [each for word in listed for each in self.nodes.find(name_of(word), card.part) or []]
                for part, _, ids in merged(found):
                    self.parts[part].meaning.held.append((f"a {name} element", ids))
        return list(self.unread)

    def define(self, card: Card) -> None:
        sets, key = (self.nodes, "NSET") if card.name in ("NODE", "NSET") else (self.elements, "ELSET")
        if card.name not in ("NODE", "NSET", "ELEMENT", "ELSET") or key not in card.parameters:
            return
        if card.name in ("NODE", "ELEMENT"):
            sets.add(card, card.parameters[key], np.concatenate([np.zeros(0, np.int64), *card.numbers]))
        elif card.name == "NSET" and "ELSET" in card.parameters:
            for part, _, ids in self.named(card, "ELSET"):
                listed = [
                    block.nodes[np.isin(block.ids, ids)].ravel() for block in self.parts[part].blocks if block.kind
                ]
                sets.named[card.part, name_of(card.parameters[key])] += [Members(part, "", each) for each in listed]
        else:
            sets.define(card, card.parameters[key])

    def find(self, sets: Sets, word: str, card: Card) -> list[Members]:
        found = sets.find(word, card.part)
        if found is None and word:
            self.unread[f"*{card.name} names {word}, which is not defined, so that is not kept."] = None
        return found or []

    def named(self, card: Card, key: str) -> list[Members]:
        word = name_of(card.parameters.get(key, ""))
        return self.find(self.elements if key == "ELSET" else self.nodes, word, card)

    def keep_order(self, why: str, members: list[Members] | None) -> None:
        """None stands for all elements."""
        everything = [Members(k, "", part.element_ids()) for k, part in enumerate(self.parts)]
        for part, _, ids in everything if members is None else merged(members):
            self.parts[part].meaning.ordered.append((why, ids))

    def read_faces(self, card: Card) -> None:
        """Reads the surfaces, and the lines that act on elements."""
        if "INPUT" in card.parameters and re.fullmatch(f"{ON_NODES}|{ON_ELEMENTS}|EQUATION|MPC", card.name):
            self.unread[f"The INPUT of *{card.name} is not read, so what it acts on is not kept."] = None
            if re.fullmatch(ON_ELEMENTS, card.name):
                self.keep_order(f"the INPUT of *{card.name} may name its faces", None)
        if card.name in ("EQUATIONF", "MPCF"):
            self.keep_order(f"*{card.name} may name its faces", None)
        if not re.fullmatch(ON_ELEMENTS, card.name):
            return
        form, acted_on, zone = name_of(card.parameters.get("TYPE", "ELEMENT")), list[Members | FaceLine](), []
        for span in card.spans if card.name != "SURFACE" or form in ("ELEMENT", "NODE") else []:
            for line in data_lines(span):
                first, label = map(name_of, [*line.split(b","), b""][:2])
                if "COMBINE" in card.parameters:
                    acted_on += [each for word in line.split(b",") for each in self.surfaces[name_of(word)]]
                elif card.name == "SURFACE" and form == "NODE":
                    acted_on += self.find(self.nodes, first, card)
                elif match := FACE.fullmatch(label):
                    named = FaceLine(
                        span[0], span[0].at, line, self.find(self.elements, first, card), int(match[2]) - 1
                    )
                    self.face_lines.append(named)
                    acted_on.append(named)
                    if self.elements.find(first, card.part) is None:
                        self.keep_order(f"*{card.name} names a face of {first}, which is not defined", None)
                elif card.name != "SURFACE":
                    zone.append((line.split(b",", 1)[-1], self.find(self.elements, first, card)))
                elif not label:
                    self.unread[f"A *SURFACE names no face of {first}, so its nodes count only as the boundary."] = None
        for part, _, ids in merged(
            [each for named in acted_on if isinstance(named, FaceLine) for each in named.members]
        ):
            self.parts[part].meaning.named_faces.append((f"*{card.name} names its faces", ids))
        if card.name == "SURFACE":
            self.surfaces[name_of(card.parameters.get("NAME", ""))] += acted_on
        else:
            self.hold(card, self.nodes_of(acted_on))
        alike: dict[str, list[Members]] = defaultdict(list)
        for load, members in zone:
            alike[name_of(load)] += members
        for part, _, ids in (each for members in alike.values() for each in merged(members)):
            self.parts[part].meaning.zones.append(ids)

    def nodes_of(self, surface: list[Members | FaceLine]) -> list[Members]:
        found = [each for each in surface if isinstance(each, Members)]
        for face in range(6):
            lines = [each for each in surface if isinstance(each, FaceLine) and each.face == face]
            for part, _, ids in merged([members for line in lines for members in line.members]):
                for block in self.parts[part].blocks:
                    if block.role in (Role.SOLID, Role.PLANE) and face < len(faces := numbered_faces(block.kind)):
                        columns = block.positions()[nodes_on_face(block.kind, faces[face])]
                        found.append(Members(part, "", block.nodes[np.isin(block.ids, ids)][:, columns].ravel()))
        return found

    def hold(self, card: Card, members: list[Members]) -> None:
        for part, _, ids in merged(members):
            self.parts[part].meaning.held.append((f"*{card.name}", ids))

    def read_nodes(self, card: Card) -> None:
        held = [each for key in NODE_PARAMETERS if key in card.parameters for each in self.named(card, key)]
        lines = list(rows(card)) if card.name != "AMPLITUDE" else []
        form = name_of(card.parameters.get("TYPE", ""))
        if card.name == "BOUNDARY":
            self.read_supports(card, lines)
        elif re.fullmatch(ON_NODES, card.name) or card.name == "INITIALCONDITIONS" and form not in AT_POINTS:
            held += [each for row in lines for each in self.nodes.find(row[0], card.part) or []]
        elif card.name == "EQUATION":
            held += [
                each for row in lines if len(row) > 1 for word in row[::3] for each in self.find(self.nodes, word, card)
            ]
        elif card.name in ("MPC", "NORMAL"):
            held += [
                each
                for row in lines
                for word in row[1 : 2 if card.name == "NORMAL" else None]
                for each in self.nodes.find(word, card.part) or []
            ]
        words = {name_of(value) for key, value in card.parameters.items() if "SURFACE" in key} | {
            word for row in lines for word in row[:2]
        }
        used = {word for word in words if word in self.surfaces or word.partition(".")[2] in self.surfaces}
        self.hold(card, held)
        self.hold(
            card,
            self.nodes_of(
                [each for word in used for each in self.surfaces.get(word) or self.surfaces[word.partition(".")[2]]]
            ),
        )

    def read_supports(self, card: Card, lines: list[list[str]]) -> None:
        """A line that holds one displacement at zero may belong to a plane of symmetry."""
        by_axis: dict[int | None, list[Members]] = defaultdict(list)
        for word, first, last, value, *_ in ([*row, "", "", ""] for row in lines):
            is_single = last in ("", first) and is_zero(value)
            if first not in ("4", "5", "6") or last not in ("", "4", "5", "6"):
                by_axis[SYMMETRY_AXES.get(first) if is_single else None] += self.find(self.nodes, word, card)
        self.hold(card, by_axis.pop(None, []))
        for axis, members in by_axis.items():
            for part, _, ids in merged(members):
                is_turned = np.isin(
                    ids, np.concatenate([ids[:0], *(each.ids for each in self.turned if each.part == part)])
                )
                self.hold(card, [Members(part, "", ids[is_turned])])
                self.parts[part].meaning.rollers.append((axis or 0, ids[~is_turned]))

    def read_elements(self, card: Card) -> None:
        given = {key: name_of(value) for key, value in card.parameters.items()}
        members = merged(self.named(card, "ELSET"))
        if card.name in ("SOLIDSECTION", "SHELLSECTION"):
            details = [given.get("ORIENTATION", ""), *(", ".join(filter(None, row)) for row in rows(card))]
            name = " ".join(filter(None, [given.get("MATERIAL", given.get("ELSET", "")), *details]))
            for part, _, ids in members:
                self.parts[part].meaning.materials.append((name, ids))
            is_stacked = "COMPOSITE" in given or card.name == "SHELLSECTION"
            if is_stacked and given.get("STACKDIRECTION", "3") != "3" or given.get("ORIENTATION") in self.by_nodes:
                self.keep_order(f"the directions of its *{card.name} follow its nodes", members)
            return
        if card.name == "MODELCHANGE" and given.get("TYPE", "ELEMENT") == "ELEMENT":
            members = merged(
                [each for row in rows(card) for word in row for each in self.elements.find(word, card.part) or []]
            )
        for part, _, ids in members:
            self.parts[part].meaning.zones.append(ids)
        is_at_points = card.name == "INITIALCONDITIONS" and given.get("TYPE") in AT_POINTS
        if card.name in ("INITIALSTRAININCREASE", "REBAR") or is_at_points:
            # Abaqus gives one value an element, and CalculiX one for each integration point, after its number.
            pointwise = (row for row in rows(card) if card.name == "REBAR" or len(row) > 1 and row[1].isdecimal())
            named = [each for row in pointwise for each in self.elements.find(row[0], card.part) or []]
            self.keep_order(f"*{card.name} names places in it by number", named)

    @functools.cached_property
    def by_nodes(self) -> set[str]:
        """The orientations that are given by an element's own nodes."""
        orientations = [card.parameters for card in self.cards if card.name == "ORIENTATION"]
        return {
            name_of(each.get("NAME", ""))
            for each in orientations
            if name_of(each.get("DEFINITION", "")) == "OFFSETTONODES"
        }

    def face_edits(self, changes: list[Changes]) -> Iterator[tuple[Source, Edit]]:
        """Keeps each named face on its nodes. A set whose elements no longer agree gives way to a line for each."""
        after: list[dict[int, list[int]]] = [{} for _ in self.parts]
        for own, part, change in zip(after, self.parts, changes, strict=True):
            for block in part.blocks:
                turned: Integers = block.ids[np.isin(block.ids, list(change.elements))]
                own |= dict.fromkeys(turned.tolist(), faces_after_mending(block.kind) if len(turned) else [])
        for source, at, text, members, face in self.face_lines if any(after) else []:
            faces = {
                f"{prefix}{number}": after[part][number][face] if face < len(after[part].get(number, [])) else face
                for part, prefix, ids in members
                for number in ids.tolist()
            }
            if set(faces.values()) - {face}:
                first, label, *rest = text.split(b",")
                names = (
                    {first: min(faces.values())}
                    if len(set(faces.values())) == 1
                    else {name.encode(): own for name, own in faces.items()}
                )
                lines = [
                    b",".join([name, re.sub(rb"\d", b"%d" % (own + 1), label, count=1), *rest])
                    for name, own in names.items()
                ]
                ending = b"\r\n" if source.data[at : source.line_end(at)].endswith(b"\r\n") else b"\n"
                yield source, (at, at + len(text), ending.join(lines))
