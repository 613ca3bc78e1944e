"""Gmsh's MSH 2.2, 4.0 and 4.1, as text or binary."""

import contextlib
import functools
import re
import struct
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from .. import Error, Kind, Order, lagrange_kind, reference_nodes
from .groups import Numbering
from .model import Block, Changes, Integers, Model, Part, Role, Winding, at_step, places_by_key, typed_block
from .text import Edit, Source, decode, integer, real, table, with_numbers

# The type numbers of each shape's complete elements, from order 1 up.
COMPLETE = {
    Kind.TRI3: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
    Kind.QUAD4: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
    Kind.TET4: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    Kind.HEX8: [5, 12, 92, 93, 94, 95, 96, 97, 98],
    Kind.WEDGE6: [6, 13, 90, 91, 106, 107, 108, 109, 110],
    Kind.PYRAMID5: [7, 14, 118, 119, 120, 121, 122, 123, 124],
}
SERENDIPITY = {16: Kind.QUAD8, 17: Kind.HEX20, 18: Kind.WEDGE15, 19: Kind.PYRAMID13}
# A point, and the lines from order 1 up: each has one node more than the last.
POINT = 15
LINES = [POINT, 1, 8, 26, 27, 28, 62, 63, 64, 65, 66]


@functools.cache
def classify(number: int) -> tuple[str, int, int]:
    """A type's name, its kind or 0, and its node count or 0."""
    if number in LINES:
        return "line" if number != POINT else "point", 0, LINES.index(number) + 1
    kind: int = SERENDIPITY.get(number, 0)
    name = Kind(kind).name.lower() if kind else f"Gmsh type {number}"
    for shape, numbers in COMPLETE.items():
        if number in numbers:
            order, name = numbers.index(number) + 1, shape.name.lower()[:-1]
            try:
                kind = lagrange_kind(shape, order)
                name += str(len(reference_nodes(kind)))
            except Error:
                name += f" of order {order}"
    return name, kind, len(reference_nodes(kind)) if kind else 0


class File:
    def __init__(self, source: Source) -> None:
        self.source, self.next, self.binary = source, 0, False
        self.endian, self.size_type = "<", "u8"
        self.nodes: list[tuple[np.ndarray, np.ndarray]] = []
        self.part = Part()
        # Runs of lines, each with the numbers that they belong to and how many words come before the values.
        self.node_runs: list[tuple[int, int, Integers, int]] = []
        self.element_runs: list[tuple[int, int]] = []
        # By dimension and tag: the names of the physical groups, and the physical groups of the entities.
        self.names: dict[tuple[int, int], str] = {}
        self.physical: dict[tuple[int, int], list[int]] = {}
        # Each block's dimension, physical groups and nodes.
        self.grouped: list[tuple[int, list[str], Integers]] = []
        # For each element that MSH 2.2 lists again, the number of its first listing.
        self.originals: dict[int, int] = {}
        self.is_parametric = False
        # The name of each section of data, and where it starts.
        self.data_sections: list[tuple[bytes, int]] = []
        self.line_ends = np.flatnonzero(np.frombuffer(source.data, np.uint8) == 10) + 1

    def line(self) -> bytes:
        """The next line that is not blank."""
        for line in self.source.lines(self.next):
            self.next = self.source.line_end(self.source.at)
            if line:
                return line.strip()
        raise ValueError("the file is cut off")

    def take(self, count: int) -> tuple[int, int]:
        """The span of the next `count` lines."""
        start, first = self.next, int(np.searchsorted(self.line_ends, self.next, "right"))
        if not 0 <= count <= len(self.line_ends) - first:
            raise ValueError(f"{count} entries cannot fit in the rest of the file: is it cut off?")
        self.next = int(self.line_ends[first + count - 1]) if count else start
        return start, self.next

    def raw(self, count: int, dtype: np.dtype) -> np.ndarray:
        self.source.at, dtype = self.next, dtype.newbyteorder("<" if self.endian == "<" else ">")
        if not 0 <= count * dtype.itemsize <= len(self.source.data) - self.next:
            raise ValueError(f"{count} entries cannot fit in the rest of the file: is it cut off?")
        self.next += count * dtype.itemsize
        return np.frombuffer(self.source.data, dtype, count, self.source.at)

    def unpack(self, layout: str) -> tuple[Any, ...]:
        self.source.at, self.next = self.next, self.next + struct.calcsize(self.endian + layout)
        if self.next > len(self.source.data):
            raise ValueError("the file is cut off")
        return struct.unpack_from(self.endian + layout, self.source.data, self.source.at)

    def header(self, layout: str) -> list[int]:
        """Integers on one line, or in binary an int for each i of `layout` and a size_t for each s."""
        if self.binary:
            return list(self.unpack(layout.replace("s", "I" if self.size_type == "u4" else "Q")))
        values = [integer(word) for word in self.line().split()]
        if len(values) != len(layout):
            raise ValueError(f"expected {len(layout)} numbers and found {len(values)}")
        return values

    def rows(self, count: int, width: int, dtype: type) -> np.ndarray:
        """`count` rows of `width` numbers. A width of 0 takes only the first of each line."""
        if self.binary:
            whole = "i4" if self.is_4_0 else self.size_type
            return self.raw(count * width, np.dtype("f8" if dtype is float else whole)).reshape(count, width)
        start, end = self.take(count)
        quick = table(self.source.data[start:end], dtype, None)
        if quick is not None and quick.shape == (count, width):
            return quick
        rows = []
        for line in self.source.lines(start, end):
            rows.append(
                [real(word) if dtype is float else integer(word) for word in line.split()][: None if width else 1]
            )
            if len(rows[-1]) != (width or 1):
                raise ValueError(f"expected {width} numbers and found {len(rows[-1])}")
        return np.array(rows, dtype).reshape(count, width or 1)

    def add(self, number: int, rows: np.ndarray, entity: int, physical: Iterable[int]) -> None:
        name, kind, _ = classify(number)
        dimension = reference_nodes(kind).shape[1] if kind else int(number != POINT)
        groups = [self.names.get((dimension, tag), f"physical group {tag}") for tag in sorted(physical) if tag]
        fields = {"order": Order.GMSH, "group": f"entity {entity}", "region": " and ".join(groups)}
        block = typed_block(name, kind, rows[:, 0], rows[:, 1:], **fields)
        self.part.blocks.append(Block(name, Role.NO_DET_J, block.ids) if number in LINES else block)
        self.grouped.append((dimension, groups, rows[:, 1:]))

    def add_listed(self, number: int, entity: int, rows: np.ndarray) -> None:
        """Takes rows of a physical group, a number and nodes. MSH 2.2 lists an element once for each such group."""
        tags = np.unique(rows[:, 0])
        if len(tags) == 1 or rows.shape[1] == 2:
            return self.add(number, rows[:, 1:], entity, tags[:1].tolist())
        _, firsts, alike = np.unique(rows[:, 2:], axis=0, return_index=True, return_inverse=True)
        original = firsts[alike.ravel()]
        # The same nodes twice in one group are two elements.
        original = np.where(rows[:, 0] == rows[original, 0], np.arange(len(rows)), original)
        is_copy = original != np.arange(len(rows))
        self.originals |= dict(zip(rows[is_copy, 1].tolist(), rows[original[is_copy], 1].tolist(), strict=True))
        in_groups = defaultdict(set)
        for row, tag in zip(original.tolist(), rows[:, 0].tolist(), strict=True):
            in_groups[row].add(tag)
        members = defaultdict(list)
        for row, groups in in_groups.items():
            members[frozenset(groups)].append(row)
        for tag_set, own in members.items():
            self.add(number, rows[own, 1:], entity, tag_set)

    def physical_names(self, text: bytes) -> None:
        found = re.findall(rb'(\d)[ \t]+(\d{1,18})[ \t]+"(.*)"', text)
        self.names = {(int(dimension), int(tag)): decode(name) for dimension, tag, name in found}

    def entities(self, text: bytes) -> None:
        """Notes the physical groups of each. If that fails, the entities themselves stand for them."""
        words = iter(text.split())

        def take(dtype: str) -> float:
            if self.binary:
                return float(self.raw(1, np.dtype(dtype))[0])
            return float(next(words))

        def whole(dtype: str) -> int:
            return int(take(dtype))

        with contextlib.suppress(ValueError, OverflowError, StopIteration):
            for dimension, count in enumerate([whole(self.size_type) for _ in range(4)]):
                for _ in range(count):
                    entity = whole("i4")
                    for _ in range(6 if dimension or self.is_4_0 else 3):
                        take("f8")
                    self.physical[dimension, entity] = [abs(whole("i4")) for _ in range(whole(self.size_type))]
                    for _ in range(whole(self.size_type) if dimension else 0):
                        take("i4")

    def read_meaning(self) -> list[str]:
        meaning, data = self.part.meaning, self.source.data
        top = max((dimension for dimension, _, _ in self.grouped), default=0)
        marks = defaultdict(list)
        for dimension, groups, nodes in self.grouped:
            for name in (groups or ["an embedded entity"]) if dimension < top else []:
                marks[dimension, name, bool(groups)].append(nodes.ravel())
        for (dimension, name, is_named), pieces in marks.items():
            (meaning.held if is_named and not dimension else meaning.marks).append((name, np.concatenate(pieces)))
        if b"$ElementNodeData" in data:
            meaning.ordered.append(("$ElementNodeData follows the order of its nodes", self.part.element_ids()))
        notes = ["Parametric coordinates are left as they were."] * self.is_parametric
        if periodic := re.search(rb"\$Periodic(.*?)\$EndPeriodic", data, re.S):
            pairs = re.findall(rb"(?m)^[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t\r]*$", periodic[1])
            meaning.held.append(("$Periodic", np.array([int(word) for pair in pairs for word in pair], np.int64)))
            notes += ["The periodic nodes of a binary file are not read."] * self.binary
        return notes

    def tags(self) -> list[bytes]:
        return [self.line() for _ in range(integer(self.line()))]

    def node_values(self, start: int, components: int, count: int) -> tuple[np.ndarray, np.ndarray]:
        self.next = start
        if self.binary:
            records = self.raw(count, np.dtype([("id", "i4"), ("values", "f8", (components,))]))
            return records["id"], records["values"]
        rows = self.rows(count, 1 + components, float)
        return rows[:, 0].astype(np.int64), rows[:, 1:]

    def read_fields(self, step: int) -> None:
        """A field has a section for each step, or for each partition of each. A node that none lists gets NaN."""
        steps: dict[str, dict[int, list[tuple[int, int, int]]]] = defaultdict(lambda: defaultdict(list))
        try:
            for section, start in self.data_sections:
                self.next = start
                name = decode(b"".join(self.tags()[:1]).strip(b'"'))
                self.tags()
                number, components, count = (integer(tag) for tag in self.tags()[:3])
                if section == b"NodeData":
                    steps[name][number].append((self.next, components, count))
                else:
                    self.part.other_fields.append(name)
            numbering = Numbering(self.part.node_ids)
            for name, sections in steps.items():
                own = sections[at_step(sorted(sections), step, f"field {name}")]
                ids, given = map(np.concatenate, zip(*(self.node_values(*each) for each in own), strict=True))
                rows, values = numbering.rows(ids), np.full((len(self.part.points), given.shape[1]), np.nan)
                values[rows[rows >= 0]] = given[rows >= 0]
                self.part.fields[name] = values[:, 0] if given.shape[1] == 1 else values
        except ValueError as error:
            raise self.source.refusal(error) from error

    def width(self, number: int) -> int:
        name, _, count = classify(number)
        if self.binary and not count:
            raise ValueError(f"the library has no kind for {name}, and a binary file cannot be read past it")
        return count

    def add_nodes(self, rows: np.ndarray, start: int) -> None:
        """Takes rows of a number and coordinates, which began at an offset."""
        for row in np.flatnonzero(~(abs(rows[:, 0]) < 2**53) | (rows[:, 0] != rows[:, 0].round())):
            self.source.at = int(self.line_ends[np.searchsorted(self.line_ends, start) + row])
            raise ValueError(f"{rows[row, 0]:g} is not a node's number")
        self.nodes.append((rows[:, 0], rows[:, 1:4]))
        self.node_runs.append((start, self.next, rows[:, 0], 1))

    def numbered_nodes(self, count: int, parameters: int) -> None:
        start = self.next
        if self.binary:
            records = self.raw(count, np.dtype([("id", "i4"), ("x", "f8", 3 + parameters)]))
            self.nodes.append((records["id"], records["x"][:, :3]))
        else:
            self.add_nodes(self.rows(count, 4 + parameters, float), start)

    def parametric_nodes_2(self) -> None:
        """After its coordinates each has a dimension and an entity, and on a line or a surface its parameters."""
        count, self.is_parametric = integer(self.line()), True
        start, rows = self.next, []
        for _ in range(count if self.binary else 0):
            *row, dimension, _ = self.unpack("i3dii")
            self.unpack("d" * (dimension if dimension in (1, 2) else 0))
            rows.append(row)
        for line in [] if self.binary else self.source.lines(*self.take(count)):
            if len(words := line.split()) < 6:
                raise ValueError(f"expected at least 6 numbers and found {len(words)}")
            rows.append([integer(words[0]), *map(real, words[1:4])])
        self.add_nodes(np.array(rows).reshape(-1, 4), start)

    def binary_elements_2(self, left: int, groups: dict[tuple[int, int], list]) -> None:
        """Gmsh writes a block for each element, so like blocks are put together before they are looked into."""
        pieces = defaultdict(list)
        while left > 0:
            number, count, tags = self.unpack("iii")
            size = 4 * count * (1 + max(tags, 0) + self.width(number))
            if not 0 <= size <= len(self.source.data) - self.next:
                raise ValueError(f"{count} entries cannot fit in the rest of the file: is it cut off?")
            pieces[number, max(tags, 0)].append(self.source.data[self.next : self.next + size])
            self.next, left = self.next + size, left - count
        for (number, tags), own in pieces.items():
            rows = np.frombuffer(b"".join(own), f"{self.endian}i4").reshape(-1, 1 + tags + self.width(number))
            physical, entities = (rows[:, k] if k <= tags else 0 * rows[:, 0] for k in (1, 2))
            listed = np.c_[physical, rows[:, 0], rows[:, 1 + tags :]].astype(np.int64)
            for places in places_by_key(entities):
                groups[number, int(entities[places[0]])].extend(listed[places])

    def elements_2(self) -> None:
        left = integer(self.line())
        groups: dict[tuple[int, int], list] = defaultdict(list)
        if self.binary:
            self.binary_elements_2(left, groups)
        else:
            self.element_runs.append(self.take(left))
        widths: dict[int, int] = {}
        for line in [] if self.binary else self.source.lines(*self.element_runs[-1]):
            row = list(map(integer if line.translate(None, b"0123456789 \t") or len(line) < 5 else int, line.split()))
            if len(row) < 4 or row[2] < 0 or max(row) >= 2**63:
                raise ValueError("expected an element")
            count = widths[row[1]] = widths.get(row[1]) or self.width(row[1])
            if count and len(row) != 3 + row[2] + count:
                raise ValueError(f"element {row[0]} does not have {count} nodes")
            groups[row[1], row[4] if row[2] > 1 else 0].append(
                [row[3] if row[2] else 0, row[0], *row[len(row) - count :]]
            )
        for (number, entity), records in groups.items():
            self.add_listed(number, entity, np.array(records))

    def section_4(self, of_nodes: bool) -> None:
        blocks, left, *_ = self.header("ss" if self.is_4_0 else "ssss")
        for _ in range(blocks):
            dimension, entity, detail, count = self.header("iiis")
            dimension, entity = (entity, dimension) if self.is_4_0 else (dimension, entity)
            left -= count
            self.is_parametric |= of_nodes and bool(detail)
            if of_nodes and self.is_4_0:
                self.numbered_nodes(count, dimension % 4 if detail else 0)
            elif of_nodes:
                ids = self.rows(count, 1, int)[:, 0]
                start = self.next
                self.nodes.append((ids, self.rows(count, 3 + (dimension % 4 if detail else 0), float)[:, :3]))
                self.node_runs.append((start, self.next, ids, 0))
            else:
                start, width = self.next, self.width(detail)
                rows = self.rows(count, width + 1 if width else 0, int)
                self.add(detail, rows, entity, self.physical.get((dimension, entity), []))
                self.element_runs.append((start, self.next))
        if left:
            raise ValueError("the blocks of this section do not add up to its count")

    def model(self, version: bytes, binary: bool, size: bytes, start: int) -> Model:
        self.binary, self.size_type, self.next = binary, "u4" if size == b"4" else "u8", start
        self.endian = ">" if self.source.data.startswith(b"\0\0\0\1", start) else "<"
        self.is_old = version.startswith(b"2")
        self.is_4_0 = version in (b"4", b"4.0")
        name = b"MeshFormat"
        while True:
            end = self.source.data.find(b"$End" + name, self.next)
            if name in (b"Nodes", b"Elements", b"ParametricNodes"):
                if name == b"ParametricNodes":
                    self.parametric_nodes_2()
                elif self.is_old and name == b"Nodes":
                    self.numbered_nodes(integer(self.line()), 0)
                elif self.is_old:
                    self.elements_2()
                else:
                    self.section_4(name == b"Nodes")
                if self.line() != b"$End" + name:
                    raise ValueError(f"expected $End{decode(name)}: the section has more entries than its count")
            elif end < 0:
                raise ValueError(f"${decode(name)} has no end: is the file cut off?")
            else:
                if reader := {b"PhysicalNames": self.physical_names, b"Entities": self.entities}.get(name):
                    reader(self.source.data[self.next : end])
                elif name in (b"NodeData", b"ElementData", b"ElementNodeData"):
                    self.data_sections.append((name, self.next))
                self.next = self.source.line_end(end)
            if (start := self.source.data.find(b"$", self.next)) < 0:
                break
            self.next = start
            name = self.line()[1:]
        self.part.set_nodes(self.nodes)
        return Model(
            "Gmsh",
            [self.part],
            [self.source.path],
            self.part.doubt_nodes_given_twice(),
            winding=Winding.PLANE_GROUPS,
            rewrite=None if binary else self.rewrite,
            read_meaning=self.read_meaning,
            read_fields=self.read_fields,
        )

    def rewrite(self, changes: list[Changes], output: Path) -> dict[Path, bytes]:
        source, edits = self.source, list[Edit]()
        for start, end, ids, skip in self.node_runs:
            for number, line in zip(ids.tolist(), source.lines(start, end), strict=True):
                if (x := changes[0].nodes.get(int(number))) is not None:
                    words = line.split()
                    words[skip : skip + 3] = [repr(value).encode() for value in x.tolist()]
                    edits.append((source.at, source.at + len(line), b" ".join(words)))
        for run in self.element_runs if changes[0].elements else []:
            for line in source.lines(*run):
                if numbers := changes[0].elements.get(self.originals.get(number := int(line.split()[0]), number)):
                    text = with_numbers(line, len(line.split()) - len(numbers), numbers)
                    edits.append((source.at, source.at + len(line), text))
        return {output: source.edited(edits, output)}


def read(path: Path) -> Model:
    source = Source(path)
    head = re.search(rb"\$MeshFormat\s+(2[.\d]*|4(?:\.[01])?)[ \t]+([01])[ \t]+(\d).*\n", source.data[:100_000])
    if not head:
        from . import other

        return other.read(path)
    try:
        return File(source).model(head[1], head[2] == b"1", head[3], head.end())
    except ValueError as error:
        raise source.refusal(error) from error
