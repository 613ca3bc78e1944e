"""What every reader gives: parts, each with its nodes and its blocks of like elements."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import Kind, Order, node_positions, reference_nodes
from .._arrays import Integers as Integers
from .._arrays import Reals as Reals

Step = TypeVar("Step")

SOLIDS = {4: Kind.TET4, 5: Kind.PYRAMID5, 6: Kind.WEDGE6, 8: Kind.HEX8, 10: Kind.TET10, 13: Kind.PYRAMID13}
SOLIDS |= {14: Kind.PYRAMID14, 15: Kind.WEDGE15, 18: Kind.WEDGE18, 20: Kind.HEX20, 27: Kind.HEX27}
SURFACES = {3: Kind.TRI3, 4: Kind.QUAD4, 6: Kind.TRI6, 8: Kind.QUAD8, 9: Kind.QUAD9}


class Unreadable(Exception):
    """A refusal. Its text starts with the file, and the line if there is one."""


class Role(Enum):
    SOLID = auto()
    PLANE = auto()
    SHELL = auto()
    # The format does not say whether it is a plane element, a shell, or a face of a solid.
    SURFACE = auto()
    NO_DET_J = auto()
    UNKNOWN = auto()


class Winding(Enum):
    """Which elements a format lets run the other way round."""

    NONE = auto()
    # The plane elements of a whole group, such as one of Gmsh's surfaces.
    PLANE_GROUPS = auto()
    SOLIDS = auto()


class Rival(NamedTuple):
    """Another order that a format has used, as a permutation of the library's, and the words for the two."""

    permutation: list[int]
    own_name: str
    name: str
    # Whether the file says that it is not in this order.
    is_ruled_out: bool = False


@dataclass
class Block:
    """Elements of one type. `nodes` has the file's own numbers in the file's order."""

    type: str
    role: Role
    ids: Integers
    nodes: Integers = field(default_factory=lambda: np.zeros((0, 0), np.int64))
    kind: int = 0
    # A named order, or where the file keeps each of the library's nodes.
    order: Order | list[int] = Order.VTK
    # The block's set, region or material, where the file names one.
    group: str = ""
    # Its material, if that is not told by `group`.
    region: str = ""
    # Whether a node number of 0 leaves out a node that is no corner.
    may_omit: bool = False
    # Whether its plane elements are shells if they do not lie in a plane of z.
    may_be_shell: bool = False
    # Whether x is a radius.
    is_axisymmetric: bool = False
    rival: Rival | None = None

    def positions(self) -> NDArray[np.int32]:
        return (
            node_positions(self.kind, self.order) if isinstance(self.order, Order) else np.array(self.order, np.int32)
        )


@dataclass
class Meaning:
    """What else in a file depends on a part's mesh, by the file's own numbers of nodes and elements."""

    # Nodes that something acts on, after what that is.
    held: list[tuple[str, Integers]] = field(default_factory=list)
    # Nodes that are held along one axis only, after that axis.
    rollers: list[tuple[int, Integers]] = field(default_factory=list)
    # Sets of nodes that mark a point, a line or a piece of surface, after their names.
    marks: list[tuple[str, Integers]] = field(default_factory=list)
    # Elements after their material, which takes the place of their block's.
    materials: list[tuple[str, Integers]] = field(default_factory=list)
    # Other sets of elements whose borders count, such as those under a body load.
    zones: list[Integers] = field(default_factory=list)
    # Elements whose order of nodes something depends on, after what that is.
    ordered: list[tuple[str, Integers]] = field(default_factory=list)
    # The same for faces that are named by number, which a rewrite of the file fits to a new order.
    named_faces: list[tuple[str, Integers]] = field(default_factory=list)


@dataclass
class Part:
    """Elements that share one numbering of nodes."""

    name: str = ""
    node_ids: Integers = field(default_factory=lambda: np.zeros(0, np.int64))
    points: Reals = field(default_factory=lambda: np.zeros((0, 3)))
    blocks: list[Block] = field(default_factory=list)
    meaning: Meaning = field(default_factory=Meaning)
    # Each has a row for each node.
    fields: dict[str, np.ndarray] = field(default_factory=dict)
    # The names of the fields that are not numbers at the nodes.
    other_fields: list[str] = field(default_factory=list)
    # Whether it is another part's mesh at a later time.
    is_later_step: bool = False

    def element_ids(self) -> Integers:
        return np.concatenate([np.zeros(0, np.int64), *(block.ids for block in self.blocks)])

    def ids_at(self, places: Any) -> Integers:
        """The numbers of the nodes at some places, from 1. A place that is out of range gets one that no node has."""
        places, found = np.asarray(places), np.full(np.shape(places), -(2**62))
        is_there = (places >= 1) & (places <= len(self.node_ids))
        found[is_there] = self.node_ids[places[is_there] - 1]
        return found

    def doubt_nodes_given_twice(self) -> list[str]:
        order = np.argsort(self.node_ids, kind="stable")
        again = np.flatnonzero(np.diff(self.node_ids[order]) == 0)
        moved = order[again[(self.points[order[again]] != self.points[order[again + 1]]).any(axis=1)]]
        return given_twice(np.unique(self.node_ids[moved]).tolist())

    def set_nodes(self, pieces: list[tuple[Any, Any]]) -> None:
        """Takes pairs of numbers and coordinates, which may lack y and z."""
        pieces = [piece for piece in pieces if len(piece[0])]
        if pieces:
            self.node_ids = np.concatenate([ids for ids, _ in pieces]).astype(np.int64)
            self.points = np.concatenate([np.pad(x, [(0, 0), (0, 3 - np.shape(x)[1])]) for _, x in pieces], dtype=float)


@dataclass
class Changes:
    """A part's new coordinates by node number, and its new node lists by element number."""

    nodes: dict[int, Reals] = field(default_factory=dict)
    elements: dict[int, list[int]] = field(default_factory=dict)


def at_step(steps: Sequence[Step], step: int, what: str) -> Step:
    """What has only one step holds throughout."""
    if len(steps) != 1 and not -len(steps) <= step < len(steps):
        raise ValueError(f"{what} has {len(steps)} steps, and none with the index {step}")
    return steps[step if len(steps) > 1 else 0]


def no_more_fields(_step: int) -> None:
    pass


@dataclass
class Model:
    format: str
    parts: list[Part]
    # Every file that was read.
    sources: list[Path]
    # Reasons to think that elements were lost or misread.
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Gives the files to write, the output first, for the changes of each part.
    rewrite: Callable[[list[Changes], Path], dict[Path, bytes]] | None = None
    # Completes each part's meaning, which only mending needs. It gives notes on what it could not read.
    read_meaning: Callable[[], list[str]] = list
    # Completes each part's fields at a time step, which only `isopar.read` needs.
    read_fields: Callable[[int], None] = no_more_fields
    # The parts that an assembly moves from where they are defined.
    moved_parts: list[str] = field(default_factory=list)
    winding: Winding = Winding.NONE
    # If it lacks the mark of its end, where that would be. Then a node that is not defined may have been cut off.
    open_end: str = ""


def between(rising: Integers, low: int, high: int) -> list[int]:
    return list(rising[np.searchsorted(rising, low) : np.searchsorted(rising, high, "right")].tolist())


def places_by_key(keys: np.ndarray) -> list[np.ndarray]:
    """The places of each key, by rising key and then by rising place."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(keys) else []


def some_of(numbers: Sequence[object], most: int = 5) -> str:
    return ", ".join(map(str, numbers[:most])) + (f" and {len(numbers) - most:,} more" if len(numbers) > most else "")


def given_twice(numbers: list[int]) -> list[str]:
    """The doubt, if there are such nodes."""
    return [f"node {some_of(numbers)}: one number is given at two places, and the last is taken"] * bool(numbers)


@functools.cache
def corner_count(kind: int) -> int:
    """The corners come first, and the next node lies on the edge from corner 0 to corner 1."""
    nodes = reference_nodes(kind)
    rest = (nodes - nodes[0])[:, np.isclose(nodes[0], nodes[1])]
    on_first_edge = np.flatnonzero(np.isclose(rest, 0).all(axis=1))
    return int(on_first_edge[2]) if len(on_first_edge) > 2 else len(nodes)


def nodes_on_face(kind: int, corners: Iterable[int]) -> Integers:
    """Which of a kind's nodes lie in the plane, or on the line, of some of its corners."""
    nodes = reference_nodes(kind)
    first, *others = sorted(set(corners))
    offsets = nodes - nodes[first]
    normal = np.linalg.svd(offsets[others])[2][-1]
    return np.flatnonzero(abs(offsets @ normal) < 1e-9)


def typed_block(name: str, kind: int | None, ids: Any, nodes: Any, **fields: Any) -> Block:
    """A block of solids or surface elements by its kind; of unknown ones if it has none."""
    numbers = np.asarray(ids, np.int64)
    if not kind:
        return Block(name, Role.UNKNOWN, numbers)
    role = fields.pop("role", Role.SOLID if reference_nodes(kind).shape[1] == 3 else Role.SURFACE)
    return Block(name, role, numbers, np.asarray(nodes, np.int64), kind, **fields)


def to_cartesian(system: str, points: Reals) -> Reals:
    """From R (x, y, z), C (r, theta, z) or S (r, angle from z, angle about z), in degrees."""
    if system == "R":
        return points
    r, a, b = points[..., 0], np.radians(points[..., 1]), np.radians(points[..., 2])
    if system == "C":
        return np.stack([r * np.cos(a), r * np.sin(a), points[..., 2]], axis=-1)
    return np.stack([r * np.sin(a) * np.cos(b), r * np.sin(a) * np.sin(b), r * np.cos(a)], axis=-1)


def frame(first: Reals, second: Reals) -> Reals:
    """Right-handed unit axes, as rows: one along `first`, and the next towards `second`."""
    third = np.cross(first, second)
    axes = np.array([first, np.cross(third, first), third])
    if not np.linalg.norm(axes, axis=1).min() > 0:
        raise ValueError("the points of this coordinate system lie on one line")
    return axes / np.linalg.norm(axes, axis=1)[:, None]
