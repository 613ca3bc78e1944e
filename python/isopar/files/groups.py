"""A file's elements in the form that the library takes, with their verdicts."""

import copy
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from .. import Mesh
from .model import Block, Model, Part, Role

BATCH = 1 << 16
Progress = Callable[[str], None]


@dataclass
class Group:
    """Elements of one block that are checked. `cells` has rows of `coords` in the library's order, or -1 for none."""

    block: Block
    role: Role
    ids: np.ndarray
    cells: np.ndarray
    # Which of the block's elements they are, unless they are all.
    kept: np.ndarray | slice = field(default_factory=lambda: slice(None))
    coords: np.ndarray = field(init=False)
    # Which of x, y and z `coords` holds.
    axes: list[int] = field(init=False)
    verdicts: np.ndarray = field(init=False)

    def mesh(self, rows: slice | np.ndarray = slice(None)) -> Mesh:
        shells = self.role == Role.SHELL
        return Mesh(self.coords, self.cells[rows], self.block.kind, reduce_collapsed=True, check_shells=shells)

    def check(self, zero_band: float, progress: Progress) -> np.ndarray:
        verdicts = []
        for first in range(0, len(self.ids), BATCH):
            progress(f"checking {self.block.type}: {first:,} of {len(self.ids):,}")
            verdicts.append(self.mesh(slice(first, first + BATCH)).check(zero_band=zero_band))
        return np.concatenate(verdicts)


def pooled(groups: list[Group]) -> Iterator[tuple[Group, list[Group]]]:
    """A part's groups of each kind and role as one, and those in it. A file may have a group to each element."""
    alike: dict[object, list[Group]] = defaultdict(list)
    for group in groups:
        alike[(group.block.kind, group.role) if len(group.ids) < BATCH else id(group)].append(group)
    for members in alike.values():
        pool = copy.copy(members[0])
        if len(members) > 1:
            pool.ids = np.concatenate([group.ids for group in members])
            pool.cells = np.concatenate([group.cells for group in members])
        yield pool, members


def check_all(groups: list[Group], zero_band: float, progress: Progress) -> None:
    for pool, members in pooled(groups):
        ends = np.cumsum([len(group.ids) for group in members])
        for group, verdicts in zip(members, np.split(pool.check(zero_band, progress), ends), strict=False):
            group.verdicts = verdicts


@dataclass
class CheckedPart:
    """A part's checked elements. `points` has the part's own, and then the nodes that it left out."""

    part: Part
    points: np.ndarray
    groups: list[Group] = field(default_factory=list)


@dataclass
class Judgement:
    model: Model
    zero_band: float
    parts: list[CheckedPart] = field(default_factory=list)
    no_det_j: Counter[str] = field(default_factory=Counter)
    unchecked: Counter[str] = field(default_factory=Counter)
    doubts: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class Numbering:
    """From a file's node numbers to rows. The last definition of a number counts, and one with none gets -1."""

    def __init__(self, ids: np.ndarray) -> None:
        self.order = np.argsort(ids, kind="stable").astype(np.int32)
        self.ids = ids[self.order]
        self.is_dense = len(ids) > 0 and bool((np.diff(ids) == 1).all())

    def rows(self, numbers: np.ndarray) -> np.ndarray:
        rows = np.full(numbers.shape, -1, np.int32)
        for first in range(0, len(numbers) if len(self.ids) else 0, BATCH):
            some = numbers[first : first + BATCH]
            at = some - self.ids[0] if self.is_dense else np.searchsorted(self.ids, some, "right") - 1
            at = at.clip(0, len(self.ids) - 1)
            rows[first : first + BATCH] = np.where(self.ids[at] == some, self.order[at], -1)
        return rows
