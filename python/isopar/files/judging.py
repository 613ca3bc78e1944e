"""Gives every element of a file a verdict, or a reason why it has none."""

import numpy as np

from .. import Answer
from . import faces, orders
from .groups import CheckedPart, Group, Judgement, Numbering, Progress, check_all
from .model import Model, Role, Unreadable, some_of
from .omitted import fill_omitted

# A radius may be negative by this share of its element's size, through rounding.
ON_THE_AXIS = 1e-6
# Heights that differ by less than this share of a mesh's size are taken for stray ones.
STRAY = 1e-5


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
    doubtful = [group for group in checked.groups if group.block.may_be_shell]
    if doubtful and plane_axes(checked.points, doubtful, STRAY) != [0, 1]:
        for group in doubtful:
            group.role = Role.SURFACE
    # Meshers write the faces of solids to a deck as plane elements.
    surfaces = [group for group in checked.groups if group.role in (Role.SURFACE, Role.PLANE)]
    if solids and surfaces:
        are_faces = faces.lie_on([(group.block.kind, group.cells) for group in surfaces], solids, len(checked.points))
        each = np.split(are_faces, np.cumsum([len(group.ids) for group in surfaces]))
        for group, is_face in zip(surfaces, each, strict=False):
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


def across_the_axis(checked: CheckedPart, group: Group) -> list[int]:
    is_whole = (group.cells >= 0).all(axis=1)
    radii = checked.points[group.cells[is_whole], 0]
    with np.errstate(invalid="ignore", over="ignore"):
        return list(group.ids[is_whole][radii.min(axis=1) < -ON_THE_AXIS * np.ptp(radii, axis=1)].tolist())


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
                if model.open_end and len(lacking := block.nodes[:, block.positions()][cells < 0]) and lacking.any():
                    raise Unreadable(f"{model.open_end}, and node {lacking.max()} is not defined: is the file cut off?")
                checked.groups.append(Group(block, block.role, block.ids, cells))
        fill_omitted(checked)
        settle_surfaces(judgement, checked)
        check_all(checked.groups, zero_band, progress)
        orders.settle_rivals(judgement, checked.groups, progress)
        orders.settle_winding(judgement, checked, progress)
        for group in checked.groups:
            for verdict in (Answer.UNDECIDED, Answer.SKIPPED):
                count = int(np.count_nonzero(group.verdicts == verdict))
                judgement.unchecked[f"{group.block.type} ({verdict.name.lower()})"] += count
        rings = (group for group in checked.groups if group.block.is_axisymmetric)
        if crossing := [number for group in rings for number in across_the_axis(checked, group)]:
            where = f" of part {part.name}" if part.name else ""
            judgement.doubts.append(
                f"element {some_of(crossing)}{where}: an axisymmetric element has a negative radius"
            )
        judgement.parts.append(checked)
    return judgement
