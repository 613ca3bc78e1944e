"""The grids and elements of Nastran's and OptiStruct's bulk data."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from .. import Order
from .model import (
    SOLIDS,
    SURFACES,
    Block,
    Model,
    Part,
    Reals,
    Role,
    Winding,
    frame,
    given_twice,
    to_cartesian,
    typed_block,
)
from .nastran_cards import Card, cards
from .nastran_meaning import add_meaning
from .text import Source, decode

# Each card's possible numbers of nodes. A list shorter than the next such number has left out mid-side nodes.
SOLID_CARDS = {"CTETRA": (4, 10), "CPYRAM": (5, 13), "CPYRA": (5, 13), "CPENTA": (6, 15), "CHEXA": (8, 20)}
SHELL_CARDS: dict[str, tuple[int, ...]] = {"CQUAD": (4, 8, 9), "CQUADX": (4, 8, 9), "CTRIAX": (3, 6), "CTRIAX6": (6,)}
SHELL_CARDS |= {name: (3,) for name in ("CTRIA3", "CTRIAR", "CTRAX3", "CPLSTN3", "CPLSTS3")}
SHELL_CARDS |= {name: (4,) for name in ("CQUAD4", "CQUADR", "CSHEAR", "CQUADX4", "CPLSTN4", "CPLSTS4")}
SHELL_CARDS |= {name: (3, 6) for name in ("CTRIA6", "CTRAX6", "CPLSTN6", "CPLSTS6")}
SHELL_CARDS |= {name: (4, 8) for name in ("CQUAD8", "CQUADX8", "CPLSTN8", "CPLSTS8")}
NO_DET_J = r"C(BAR|BEAM|BEND|BUSH|DAMP|ELAS|MASS|ONM|ONROD|ROD|TUBE|GAP|VISC|WELD|FAST|SEAM|HBDY|AERO)\w*"
NO_DET_J += r"|R(BE|BAR|ROD)\w*|PLOTEL"
NOT_ELEMENTS = r"CBARAO|CORD\w+|CONV\w*|CSET1?|CSUP\w+|CLOAD|CREEP|CY\w+|CAMPBLL|CONTACT|CONTPRM|CEND"


@dataclass
class Bulk:
    """One section of bulk data. `card` is the one in hand, for the line in a refusal."""

    name: str
    card: Card
    default_system: int = 0
    grids: dict[int, tuple[int | None, list[float], Card]] = field(default_factory=dict)
    systems: dict[int, tuple[Card, int]] = field(default_factory=dict)
    frames: dict[int, tuple[str, Reals, Reals]] = field(default_factory=dict)
    elements: dict[tuple[str, int, int], list[list[int]]] = field(default_factory=lambda: defaultdict(list))
    # The grids that are given again, at another place.
    repeated: list[int] = field(default_factory=list)
    # The cards that are neither grids nor elements with a det J.
    others: list[tuple[str, list[bytes]]] = field(default_factory=list)

    def add(self, card: Card) -> None:
        self.card, name = card, card.name
        if name != "GRID" and name not in SOLID_CARDS and name not in SHELL_CARDS:
            self.others.append((name, card.fields))
        if (
            name.startswith("=")
            or not re.fullmatch(r"\w+", name)
            and re.match("GRID|CHEXA|CTETRA|CPENTA|CQUAD|CTRIA", name)
        ):
            raise ValueError(f"{name!r} is not a card: replication, and fields out of their columns, are not read")
        if name == "GRID":
            number, place = card.number(0), (card.number(1) if card.fields[1].strip() else None, card.reals(2, 3))
            system, point, _ = self.grids.get(number, (*place, card))
            self.repeated += [number] * ((system or 0, point) != (place[0] or 0, place[1]) and number in self.grids)
            self.grids[number] = *place, card
        elif name == "GRDSET":
            self.default_system = card.number(1)
        elif re.fullmatch("CORD[12][RCS]", name):
            self.systems |= {card.number(at): (card, at) for at in ((0, 4) if "1" in name else (0,)) if card.number(at)}
        elif counts := SOLID_CARDS.get(name) or SHELL_CARDS.get(name):
            nodes = [card.number(2 + k) for k in range(counts[-1])]
            count = next(count for count in counts if not any(nodes[count:]))
            if not all(nodes[:5:2] if name == "CTRIAX6" else nodes[: counts[0]]):
                raise ValueError(f"{name} {card.number(0)} lacks a corner: is the file cut off?")
            self.elements[name, count, card.number(1)].append([card.number(0), *nodes[:count]])
        elif re.fullmatch(rf"C\w+|GENEL|{NO_DET_J}", name) and not re.fullmatch(NOT_ELEMENTS, name):
            self.elements[name, 0, 0].append([int(card.fields[0]) if card.fields[0].strip().isdigit() else 0])

    def basic(self, system: int | None, points: list, depth: int = 0) -> Reals:
        """Points of a coordinate system, in the basic one."""
        system = self.default_system if system is None else system
        if not system:
            return np.array(points)
        if system not in self.systems or depth > 100:
            raise ValueError(f"coordinate system {system} is not defined, or is defined by itself")
        if system not in self.frames:
            card, at = self.systems[system]
            self.card = card
            if "2" in card.name:
                a, b, c = self.basic(card.number(1), [card.reals(start, 3) for start in (2, 5, 8)], depth + 1)
            elif all(card.number(at + k) in self.grids for k in (1, 2, 3)):
                a, b, c = (self.basic(*self.grids[card.number(at + k)][:2], depth + 1) for k in (1, 2, 3))
            else:
                raise ValueError(f"a grid of coordinate system {system} is not defined")
            # The points are the origin, one on the z axis and one in the xz plane.
            self.frames[system] = card.name[-1], a, frame(b - a, c - a)[[1, 2, 0]]
        form, origin, axes = self.frames[system]
        return origin + to_cartesian(form, np.array(points)) @ axes

    def part(self) -> Part:
        part, by_system, pieces = Part(self.name), defaultdict(list), []
        for number, (system, _, _) in self.grids.items():
            by_system[system].append(number)
        for system, ids in by_system.items():
            self.card = self.grids[ids[0]][2]
            pieces.append((ids, self.basic(system, [self.grids[number][1] for number in ids])))
        part.set_nodes(pieces)
        for (name, count, property_id), records in self.elements.items():
            rows = np.array(records, np.int64)
            if not count:
                part.blocks.append(
                    Block(name, Role.NO_DET_J if re.fullmatch(NO_DET_J, name) else Role.UNKNOWN, rows[:, 0])
                )
                continue
            kinds, role = (SOLIDS, Role.SOLID) if name in SOLID_CARDS else (SURFACES, Role.SHELL)
            order = [0, 2, 4, 1, 3, 5] if name == "CTRIAX6" else Order.EXODUS
            fields = {"role": role, "order": order, "group": f"property {property_id}", "may_omit": True}
            fields["is_axisymmetric"] = bool(re.match("CQUADX|CTRIAX|CTRAX", name))
            part.blocks.append(typed_block(name, kinds[count], rows[:, 0], rows[:, 1:], **fields))
        return part

    def read_meaning(self, part: Part) -> None:
        defaults = next((fields for name, fields in self.others if name == "GRDSET"), []) + [b""] * 8
        turned, supports = set(), []
        for number, (_, _, card) in self.grids.items():
            system, held = (b"".join(card.fields[k : k + 1]).strip() or defaults[k].strip() for k in (5, 6))
            turned |= {number} if system.strip(b"0") else set()
            supports += [("SPC1", [b"", held, b"%d" % number])] if held else []
        add_meaning(part, self.others + supports, turned)


def require_whole_end(deck: list[Card], main: Source) -> None:
    """Without ENDDATA, a file must not stop within a card of the mesh."""
    last = max((card for card in deck if card.source is main), key=lambda card: card.last_at, default=None)
    of_mesh = [*SOLID_CARDS, *SHELL_CARDS, "GRID", "GRDSET", "INCLUDE", *(f"CORD{n}{c}" for n in "12" for c in "RCS")]
    if last and any(name.startswith(last.name) for name in of_mesh):
        lacks_coordinate = last.name == "GRID" and not b"".join(last.fields[4:5]).strip()
        is_open = b"\n" not in main.data[last.last_at :]
        if last.awaited or main.stops_within_line(last.last_at) or lacks_coordinate and is_open:
            main.at = last.last_at
            raise main.refusal(f"the file stops within a {last.name} card, and has no ENDDATA: is it cut off?")


def read(path: Path) -> Model:
    main = Source(path)
    if path.suffix.lower() == ".dat" and not re.search(rb"(?im)^\s*(GRID|BEGIN BULK|INCLUDE)", main.data):
        from . import other

        return other.read(path)
    deck = cards(main)
    names = [card.name for card in deck]
    starts = (k for k, name in enumerate(names) if name == "BEGIN" and b"FEMODEL" not in deck[k].fields[0].upper())
    start = next(starts, 0)
    if "CEND" in names[:start] or "GRID" not in names[:start]:
        deck, names = deck[start:], names[start:]
    sections, ended = {"": Bulk("", Card(main, 0, "", []))}, False
    bulk, model = sections[""], Model("Nastran", [], [source.path for source in main.all], winding=Winding.SOLIDS)
    try:
        for card in deck:
            if card.name == "BEGIN":
                name = re.sub(r"^(BULK|FEMODEL)[\s,]*", "", decode(card.fields[0]).upper())
                bulk, ended = sections.setdefault(name, Bulk(name, card)), False
            elif card.name == "END" and b"FEMODEL" in card.fields[0].upper():
                bulk = sections[""]
            elif card.name.startswith("ENDDATA"):
                ended = True
            elif not ended:
                bulk.add(card)
            elif card.name in SOLID_CARDS or card.name in SHELL_CARDS:
                model.doubts[:] = [f"{card.source.path} has elements after ENDDATA, which Nastran does not read"]
        for bulk in sections.values():
            model.parts.append(bulk.part())
            model.doubts += given_twice(bulk.repeated)
    except ValueError as error:
        bulk.card.source.at = bulk.card.at
        raise bulk.card.source.refusal(error) from error

    def read_meaning() -> list[str]:
        for bulk, part in zip(sections.values(), model.parts, strict=True):
            bulk.read_meaning(part)
        return []

    model.read_meaning = read_meaning
    if not ended:
        require_whole_end(deck, main)
        if "BEGIN" in names:
            main.at = len(main.data) - 1
            model.open_end = f"{main.where()}: there is no ENDDATA"
            model.notes.append(
                "There is no ENDDATA. If the file was cut between two cards, what followed is not checked."
            )
    return model
