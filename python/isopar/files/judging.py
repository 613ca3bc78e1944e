"""Gives every element of a file a verdict, or a reason why it has none."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .. import Answer, Mesh, reference_nodes
from . import faces
from .model import Block, Model, Part, Role, corner_count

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


@dataclass
class CheckedPart:
    """A part's checked elements. `points` has the part's own, and then the mid-side nodes that it left out."""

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


def fill_mid_sides(checked: CheckedPart, kind: int, cells: np.ndarray, omitted: np.ndarray) -> None:
    """An edge that leaves out its middle node is straight."""
    nodes, corners = reference_nodes(kind), range(corner_count(kind))
    for node in np.flatnonzero(omitted.any(axis=0)):
        ends = next([a, b] for a in corners for b in corners if np.allclose(nodes[a] + nodes[b], 2 * nodes[node]))
        rows = np.flatnonzero(omitted[:, node] & (cells[:, ends] >= 0).all(axis=1))
        cells[rows, node] = len(checked.points) + np.arange(len(rows))
        checked.points = np.concatenate([checked.points, checked.points[cells[rows][:, ends]].mean(axis=1)])


def plane_axes(points: np.ndarray, groups: list[Group], share: float = 1e-9) -> list[int] | None:
    """The two axes that all the groups lie along, to within a share of their size, if there are such."""
    used = np.zeros(len(points) + 1, bool)
    for group in groups:
        used[group.cells] = True
    points = points[used[:-1] & np.isfinite(points).all(axis=1)]
    sides = np.ptp(points, axis=0) if len(points) else np.zeros(3)
    return next(([a, b] for a, b, c in [(0, 1, 2), (0, 2, 1), (1, 2, 0)] if sides[c] <= share * sides.max()), None)


def settle_surfaces(judgement: Judgement, checked: CheckedPart) -> None:
    """Decides which surface elements are faces of solids, which lie in a plane, and which are shells."""
    solids = [(group.block.kind, group.cells) for group in checked.groups if group.role == Role.SOLID]
    # Gmsh writes shells, and the faces of solids, to a deck as plane elements.
    planes, heights = [group for group in checked.groups if group.role == Role.PLANE], checked.points[:, 2]
    if any(np.ptp(heights[group.cells[(group.cells >= 0).all(axis=1)]], axis=1).any() for group in planes):
        for group in planes:
            group.role = Role.SURFACE
    surfaces = [group for group in checked.groups if group.role in (Role.SURFACE, Role.PLANE)]
    for kind in {group.block.kind for group in surfaces} if solids else ():
        alike = [group for group in surfaces if group.block.kind == kind]
        are_faces = faces.lie_on(kind, np.concatenate([group.cells for group in alike]), solids, len(checked.points))
        for group, is_face in zip(alike, np.split(are_faces, np.cumsum([len(g.ids) for g in alike])), strict=False):
            judgement.no_det_j[f"{group.block.type} (faces of solids)"] += int(is_face.sum())
            group.ids, group.cells, group.kept = group.ids[~is_face], group.cells[~is_face], ~is_face
    surfaces = [group for group in surfaces if group.role == Role.SURFACE]
    axes = plane_axes(checked.points, surfaces) if surfaces and not solids else None
    if axes and axes != [0, 1]:
        judgement.notes.append(f"It is a plane mesh, seen with {'xyz'[axes[0]]} to the right and {'xyz'[axes[1]]} up.")
    in_plane = np.ascontiguousarray(checked.points[:, axes]) if axes else checked.points[:, :2]
    for group in checked.groups:
        if group.role == Role.SURFACE:
            group.role = Role.PLANE if axes else Role.SHELL
        group.coords, group.axes = (
            (in_plane, axes or [0, 1]) if group.role == Role.PLANE else (checked.points, [0, 1, 2])
        )
    checked.groups = [group for group in checked.groups if len(group.ids)]


def settle_order(judgement: Judgement, group: Group, progress: Progress) -> None:
    """Where a format has used two orders and no file says which, takes the one in which more elements are valid."""
    if not group.block.rival:
        return
    permutation, name, rival_name = group.block.rival
    own_cells, group.cells = group.cells, np.ascontiguousarray(group.cells[:, permutation])
    verdicts = group.check(judgement.zero_band, progress)
    own, rival = (np.count_nonzero(each == Answer.VALID) for each in (group.verdicts, verdicts))
    if rival > own:
        group.verdicts, name = verdicts, rival_name
    else:
        group.cells = own_cells
    if own == rival and (verdicts != group.verdicts).any() and own:
        judgement.doubts.append(
            f"the node order of {group.block.type} is ambiguous: {own} are valid in {name}, and as many in {rival_name}"
        )
    else:
        judgement.notes.append(
            f"{group.block.type} is taken to be in {name}: the file does not say, and most are valid so."
        )


def judge(model: Model, zero_band: float, progress: Progress = lambda _: None) -> Judgement:
    judgement = Judgement(model, zero_band, doubts=[*model.doubts], notes=[*model.notes])
    for part in model.parts:
        checked, numbering = CheckedPart(part, part.points), Numbering(part.node_ids)
        for block in part.blocks:
            if block.role == Role.NO_DET_J:
                judgement.no_det_j[block.type] += len(block.ids)
            elif block.role == Role.UNKNOWN:
                judgement.unchecked[f"{block.type} (no such kind)"] += len(block.ids)
            elif len(block.ids):
                cells = np.take(numbering.rows(block.nodes), block.positions(), axis=1)
                if block.may_omit:
                    fill_mid_sides(checked, block.kind, cells, block.nodes[:, block.positions()] == 0)
                checked.groups.append(Group(block, block.role, block.ids, cells))
        settle_surfaces(judgement, checked)
        for group in checked.groups:
            group.verdicts = group.check(zero_band, progress)
            settle_order(judgement, group, progress)
            for verdict in (Answer.UNDECIDED, Answer.SKIPPED):
                judgement.unchecked[f"{group.block.type} ({verdict.name.lower()})"] += int(
                    (group.verdicts == verdict).sum()
                )
        judgement.parts.append(checked)
    return judgement
