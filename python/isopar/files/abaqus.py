"""Abaqus and CalculiX decks: keyword lines that start with one star, each followed by its lines of data."""

import dataclasses
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from .. import Kind
from .abaqus_cards import Card, Span, data_lines, element_records, spelled_out, words
from .abaqus_meaning import References
from .abaqus_types import HEX27_POSITIONS, VARIABLE, classify
from .model import Block, Changes, Integers, Model, Part, Reals, Role, frame, to_cartesian
from .text import Edit, Source, decode, integer, real, table, with_numbers

GENERATORS = {"NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION"}
# The keywords that the mesh or its meaning depends on, and such of their parameters.
KEYWORDS: dict[str, tuple[str, ...]] = {
    "NODE": ("INPUT", "NSET", "SYSTEM"),
    "ELEMENT": ("TYPE", "ELSET", "INPUT"),
    "INCLUDE": ("INPUT",),
    "PART": ("NAME",),
    "INSTANCE": ("NAME", "PART"),
    "RESTART": ("READ",),
    "USERELEMENT": ("TYPE", "NODES"),
    "NSET": ("NSET", "ELSET", "GENERATE", "INSTANCE"),
    "ELSET": ("ELSET", "GENERATE", "INSTANCE"),
    "SOLIDSECTION": ("ELSET", "MATERIAL"),
    "SURFACE": ("NAME", "TYPE"),
}
KEYWORDS |= dict.fromkeys(
    [*GENERATORS, "ENDPART", "ENDINSTANCE", "SYSTEM", "BOUNDARY", "CLOAD", "DLOAD", "EQUATION"], ()
)
# A deck with one of these is Abaqus's own, and not CalculiX's.
CAVITIES = ("FLUIDPROPERTY", "FLUIDCAVITY", "FLUIDLINK", "PART")
# With the byte-order mark that joined files leave, and a space that does not break.
BLANKS = b" \t\r\f\xef\xbb\xbf\xc2\xa0"
NODE_LINE = np.dtype([("id", np.int64), ("x", np.float64, 3)])


def read_nodes(span: Span) -> tuple[Integers, Reals]:
    source, start, end = span
    if (quick := table(source.data[start:end], NODE_LINE, ",")) is not None:
        return quick["id"], quick["x"]
    ids, points = [], []
    for line in data_lines(span):
        number, *rest = words(line) or [b""]
        ids.append(integer(number))
        points.append([real(word) for word in [*rest, b"", b"", b""][:3]])
    return np.array(ids, np.int64), np.array(points).reshape(-1, 3)


def read_elements(span: Span, count: int) -> Integers:
    """A row for each element: its number, and then `count` nodes."""
    source, start, end = span
    text = source.data[start:end]
    quick = table(re.sub(rb",[ \t\r]*\n", b",", text) if count > 8 else text, np.int64, ",")
    if quick is not None and quick.shape[1] == count + 1:
        return quick
    rows = []
    for _, _, record in element_records(span, count):
        # CalculiX ignores nodes past the count. A record that gained them from the next line has lost an element.
        if (
            count
            and len(record) > count + 1
            and record[0] != (words(source.data[source.at : source.line_end(source.at)]))[0]
        ):
            raise ValueError(f"element {decode(record[0].strip())} does not have {count} nodes")
        rows.append([integer(record[0]), *(integer(word.strip() or b"0") for word in record[1 : count + 1])])
    return np.array(rows, np.int64).reshape(-1, count + 1)


def merged(blocks: list[Block]) -> list[Block]:
    """Some programs write a keyword for each element."""
    alike = defaultdict(list)
    for block in blocks:
        alike[block.type, block.role, block.group].append(block)
    return [
        dataclasses.replace(
            own[0], ids=np.concatenate([b.ids for b in own]), nodes=np.concatenate([b.nodes for b in own])
        )
        if len(own) > 1
        else own[0]
        for own in alike.values()
    ]


class Deck:
    def __init__(self, path: Path) -> None:
        self.main = self.source = Source(path)
        self.cards = [Card("", {}, self.main, 0)]
        # For each included file, the span of its name in its parent.
        self.named_at: dict[Source, tuple[int, int]] = {}
        # Each span of nodes or elements, with its part and its elements' node count or None.
        self.editable: list[tuple[int, int | None, Span]] = []

    def scan(self, source: Source) -> None:
        data, done, at = source.data, 0, 0
        while (at := data.find(b"*", at)) >= 0:
            start, end = data.rfind(b"\n", 0, at) + 1, source.line_end(at)
            if not data[start:at].strip(BLANKS) and not data.startswith(b"**", at):
                # A keyword line that ends with a comma goes on, if the next line starts with a parameter.
                while data[at:end].rstrip().endswith(b",") and re.match(
                    rb"[ \t]*[A-Za-z][\w ]*=", data[end : end + 80]
                ):
                    end = source.line_end(end)
                self.cards[-1].spans.append((source, done, start))
                self.add_keyword(source, at, end)
                done = end
            at = end
        self.cards[-1].spans.append((source, done, len(data)))

    def add_keyword(self, source: Source, start: int, end: int) -> None:
        line, source.at = source.data[start:end], start

        def full(word: bytes, names: Iterable[str]) -> str:
            try:
                return spelled_out(decode(b"".join(word.split())).upper(), names)
            except ValueError as error:
                raise source.refusal(error) from error

        name = full(line[1:].split(b",")[0], KEYWORDS)
        known = KEYWORDS.get(name, ())
        pairs = {full(m[1], known): m for m in re.finditer(rb',([^,="]+)=[ \t]*("[^"]*"|[^,\r\n]*)', line)}
        values = {key: match[2].strip().strip(b'"') for key, match in pairs.items()}
        if name != "INCLUDE":
            flags = {full(word, known): "" for word in line.split(b",")[1:] if b"=" not in word}
            self.cards.append(Card(name, flags | {key: decode(value) for key, value in values.items()}, source, start))
        elif "INPUT" not in pairs:
            raise source.refusal("*INCLUDE has no INPUT")
        if "INPUT" in pairs and name in ("INCLUDE", "NODE", "ELEMENT"):
            included = source.include(values["INPUT"])
            self.named_at[included] = start + pairs["INPUT"].start(2), start + pairs["INPUT"].end(2)
            self.scan(included)

    def spans(self, card: Card) -> Iterator[Span]:
        for span in card.spans:
            self.source = span[0]
            if span[1] < span[2]:
                yield span

    def local_system(self, card: Card) -> tuple[Reals, Reals] | None:
        """The origin and axes of a *SYSTEM: a point, one on its x axis, and one in its xy plane."""
        rows = [[real(word) for word in words(line)] for span in self.spans(card) for line in data_lines(span)]
        if not rows:
            return None
        a, b = np.array([*rows[0], *[0.0] * 6][:6]).reshape(2, 3)
        if len(rows[0]) <= 3:
            return a, np.eye(3)
        if len(rows) == 1:
            return a, frame((b - a) * [1, 1, 0], np.cross([0, 0, 1], b - a))
        return a, frame(b - a, np.array([*rows[1], 0, 0, 0][:3]) - a)

    def model(self) -> Model:
        self.scan(self.main)
        model = Model("Abaqus", [Part()], [source.path for source in self.main.all], rewrite=self.rewrite)
        nodes: list[list[tuple[Integers, Reals]]] = [[]]
        part, system = 0, None
        self.read_types()
        defined = {card.parameters.get("NAME", "").upper() for card in self.cards if card.name == "PART"}
        for card in self.cards:
            self.source, card.source.at, card.part = card.source, card.at, part
            if card.name in ("PART", "INSTANCE"):
                model.parts.append(Part(card.parameters.get("NAME", "")))
                nodes.append([])
                part, system = len(nodes) - 1, None
                if card.name == "INSTANCE" and "PART" not in card.parameters:
                    model.doubts.append(f"{card.source.where()}: the mesh of an imported instance is not read")
                elif card.name == "INSTANCE" and card.parameters["PART"].upper() not in defined:
                    raise ValueError(f"part {card.parameters['PART']} is instanced, and never defined")
                if card.name == "INSTANCE" and any(any(data_lines(span)) for span in self.spans(card)):
                    model.moved_parts += [card.parameters.get(key, "").upper() for key in ("NAME", "PART")]
            elif card.name in ("ENDPART", "ENDINSTANCE"):
                part, system = 0, None
            elif card.name in GENERATORS:
                model.doubts.append(f"{card.source.where()}: what *{card.name} makes or moves is not read")
            elif card.name == "RESTART" and "READ" in card.parameters:
                model.doubts.append(f"{card.source.where()}: the mesh comes from a restart file, which is not read")
            elif card.name == "SYSTEM":
                system = self.local_system(card)
            elif card.name == "NODE":
                form = card.parameters.get("SYSTEM", "R").upper()
                if form not in ("R", "C", "S"):
                    raise ValueError(f"SYSTEM={form} is not R, C or S")
                for span in self.spans(card):
                    ids, x = read_nodes(span)
                    # Abaqus gives the angle about z first, and then the angle up from the xy plane.
                    x = to_cartesian(form, np.stack([x[:, 0], 90 - x[:, 2], x[:, 1]], axis=1) if form == "S" else x)
                    nodes[part].append((ids, system[0] + x @ system[1] if system else x))
                    self.editable.append((part, None, span))
                    card.numbers.append(ids)
                    model.rewrite = None if system or form != "R" else model.rewrite
            elif card.name == "ELEMENT":
                model.parts[part].blocks += self.blocks(card, part)
            elif re.match(r"EL(E|EM|EME|EMEN|EMENTS?)\W*(TYP|EL)\w*=|ELEMENTS$|NODES$|INCLUDE", card.name):
                raise ValueError(f"*{card.name} is not a keyword, and may hide a part of the mesh")
        self.main.at = len(self.main.data) - 1
        if part:
            raise self.main.refusal(f"part {model.parts[part].name} has no end: is the file cut off?")
        for each, pieces in zip(model.parts, nodes, strict=True):
            each.set_nodes(pieces)
            each.blocks = merged(each.blocks)
        self.references = References(self.cards, model.parts)
        model.read_meaning = self.references.read
        return model

    def read_types(self) -> None:
        """What the deck itself says of the types that could mean two things."""
        self.has_facets = any(card.name in CAVITIES for card in self.cards)
        users = (card.parameters for card in self.cards if card.name == "USERELEMENT")
        self.user_lines = {each.get("TYPE", "").upper() for each in users if each.get("NODES") in ("1", "2")}

    def blocks(self, card: Card, part: int) -> Iterator[Block]:
        name = card.parameters.get("TYPE", "").replace(" ", "").upper()
        if not name:
            raise ValueError("*ELEMENT has no TYPE")
        (role, kind, count), group = classify(name, self.has_facets), card.parameters.get("ELSET", "")
        for span in self.spans(card):
            rows = read_elements(span, count)
            block = Block(name, role, rows[:, 0], rows[:, 1:], kind, group=group, may_omit=name.startswith(VARIABLE))
            block.is_axisymmetric = role == Role.PLANE and "AX" in name
            if name in self.user_lines or name == "U1" and all(len(r) <= 3 for *_, r in element_records(span, 0)):
                block.role = Role.NO_DET_J
            # Gmsh writes its surfaces so, whether they are plane or not.
            block.may_be_shell = name.startswith("CPS") and bool(re.fullmatch(r"Surface\d+", group))
            block.order = HEX27_POSITIONS if kind == Kind.HEX27 else block.order
            if kind:
                self.editable.append((part, count, span))
            card.numbers.append(block.ids)
            yield block

    def rewrite(self, changes: list[Changes], output: Path) -> dict[Path, bytes]:
        """An included file that changes gets a copy beside the output."""
        edits: dict[Source, list[Edit]] = {source: [] for source in self.main.all}
        for part, count, span in self.editable:
            source, moved, renumbered = span[0], changes[part].nodes, changes[part].elements
            if count is None and moved:
                for line in data_lines(span):
                    number, *rest = words(line)
                    if (x := moved.get(int(number))) is not None:
                        # CalculiX reads 20 characters of a number.
                        given = [b" %.13g" % value for value in (x[:2] if len(rest) < 3 and not x[2] else x)]
                        edits[source].append((source.at, source.at + len(line), b",".join([number, *given, *rest[3:]])))
            elif count and renumbered:
                for start, end, record in element_records(span, count):
                    if numbers := renumbered.get(int(record[0])):
                        edits[source].append((start, end, with_numbers(source.data[start:end], 1, numbers)))
        for source, edit in self.references.face_edits(changes):
            edits[source].append(edit)
        files: dict[Path, bytes] = {}
        same_folder = output.resolve().parent == self.main.path.resolve().parent
        for index, source in reversed(list(enumerate(self.main.all))):
            if not source.parent:
                break
            path = source.path.resolve()
            if edits[source]:
                path = output.resolve().with_name(f"{output.stem}-{index}-{path.name}")
                files[path] = source.edited(edits[source], path)
            if edits[source] or not same_folder:
                name = os.fsencode(os.path.relpath(path, output.resolve().parent))
                edits[source.parent].append(
                    (*self.named_at[source], b'"%s"' % name if re.search(b"[ ,]", name) else name)
                )
        return {output: self.main.edited(edits[self.main], output), **files}


def read(path: Path) -> Model:
    deck = Deck(path)
    try:
        return deck.model()
    except ValueError as error:
        raise deck.source.refusal(error) from error
