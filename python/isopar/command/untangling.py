"""Untangling the solids, or the plane elements, of one part, and saying what that changed and what it left."""

from dataclasses import dataclass, field

import numpy as np

from .. import Answer, Freedom, Measure, Mesh
from ..files import faces
from ..files.groups import CheckedPart, Group
from . import terminal
from .freedoms import Bonds, Leave, bonds_of, regions_of

OPEN = (Answer.UNMENDED, Answer.IMPOSSIBLE)


@dataclass
class Account:
    """What the report says of a mending, besides the nodes and the elements that were changed."""

    impossible: int = 0
    regions: list[dict] = field(default_factory=list)
    left: list[dict] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Of each element that has a moved node: its shape before and after, which is 0 if it is not valid.
    shapes: list[np.ndarray] = field(default_factory=list)


def move(
    mesh: Mesh, freedom: np.ndarray, in_plane: np.ndarray, regions: np.ndarray, zero_band: float
) -> tuple[np.ndarray, np.ndarray]:
    """A node that would slide out of its plane of symmetry, where that meets a wall smoothly, is fixed instead."""

    def listen(_evaluations: int, bad: int) -> None:
        terminal.progress(f"untangling {len(mesh):,} elements: {bad:,} are bad")

    while True:
        motion, outcomes = mesh.untangle(freedom, zero_band=zero_band, regions=regions, progress=listen)
        has_left = (in_plane & (abs(motion) > 1e-6 * abs(motion).max(axis=1, keepdims=True))).any(axis=1)
        if not has_left.any():
            return motion, outcomes
        freedom = np.where(has_left, Freedom.FIXED, freedom)


def advice(outcome: int, nodes: np.ndarray, bonds: Bonds, leave: Leave) -> tuple[str, str]:
    """Why an element is left, and what to try."""
    if outcome == Answer.DEGENERATE:
        return "it is degenerate by design, as at a crack tip", "nothing, if that is meant"
    if outcome == Answer.BAD_INPUT:
        return "a node is not defined, or not finite", "correct the file"
    if outcome == Answer.BACKWARDS:
        return "it is listed backwards", "renumber it by hand"
    why = "the nodes that may not move rule it out" if outcome == Answer.IMPOSSIBLE else "no repair was found"
    flags = []
    if bonds.on_boundary[nodes].any() and not leave.move_boundary:
        flags += ["--slide"] * (not leave.slide) + ["--move-boundary"]
    holders = [bonds.reasons[k] for k in np.unique(bonds.held_by[nodes]).tolist() if k >= 0]
    if holders and not leave.move_constrained:
        why += f"; {', '.join(dict.fromkeys(holders))} holds some of its nodes"
        flags.append("--move-constrained")
    return why, " or ".join(flags) or "remesh there"


def element_sizes(groups: list[Group], points: np.ndarray, has_moved: np.ndarray) -> np.ndarray:
    """For each node that has moved, the mean length of the edges of its elements."""
    sums, counts = np.zeros(len(points)), np.zeros(len(points))
    for group in groups if has_moved.any() else []:
        cells = group.cells[has_moved[group.cells].any(axis=1) & (group.cells >= 0).all(axis=1)]
        loops = faces.corner_faces(group.block.kind)
        a, b = np.array(
            [edge for loop in loops for edge in zip(loop, np.roll(loop, 1), strict=True) if edge[0] != edge[1]]
        ).T
        lengths = np.linalg.norm(points[cells[:, a]] - points[cells[:, b]], axis=2)
        np.add.at(sums, cells, (lengths.sum(axis=1) / np.count_nonzero(lengths, axis=1).clip(1))[:, None])
        np.add.at(counts, cells, 1)
    return sums / counts.clip(1)


def untangle(
    checked: CheckedPart, groups: list[Group], zero_band: float, leave: Leave, refused: dict[int, str], account: Account
) -> None:
    """Moves the part's points. `refused` says why elements that are listed backwards were not renumbered."""
    axes, name = groups[0].axes, checked.part.name
    before = np.ascontiguousarray(checked.points[:, axes])
    coords = before.copy()
    mesh = faces.one_mesh([(group.block.kind, group.cells) for group in groups], coords)
    regions, region_names = regions_of(checked, groups)
    terminal.progress("finding the surfaces")
    bonds = bonds_of(checked, groups, regions)
    volumes = [mesh.measure(Measure.VOLUME)]
    for boundary in [Freedom.SLIDING] * leave.slide + [Freedom.RELUCTANT] * leave.move_boundary or [Freedom.FIXED]:
        motion, outcomes = move(mesh, bonds.freedom(leave, boundary), bonds.in_plane[:, axes], regions, zero_band)
        coords += motion
        if not np.isin(outcomes, OPEN).any():
            break
    checked.points[:, axes] = coords
    volumes.append(mesh.measure(Measure.VOLUME))

    account.impossible += int((outcomes == Answer.IMPOSSIBLE).sum())
    for region_name in dict.fromkeys(region_names):
        is_in = np.isin(regions, [k for k, own in enumerate(region_names) if own == region_name])
        was, now = (float(np.nansum(each[is_in])) for each in volumes)
        account.regions.append({"part": name, "name": region_name, "volume_before": was, "volume_after": now})
    has_moved = np.append(((coords != before) & np.isfinite(before)).any(axis=1), False)
    for group, own in zip(groups, np.split(outcomes, np.cumsum([len(group.ids) for group in groups])), strict=False):
        if len(cells := group.cells[has_moved[group.cells].any(axis=1)]):
            shapes = [
                Mesh(x, cells, group.block.kind, reduce_collapsed=True).measure(Measure.SHAPE, tolerance=1e-3)
                for x in (before, coords)
            ]
            account.shapes.append(np.nan_to_num(np.transpose(shapes)))
        for row in np.flatnonzero(own != Answer.VALID):
            why, remedy = advice(own[row], group.cells[row], bonds, leave)
            if (number := int(group.ids[row])) in refused:
                why = f"it is listed backwards, but in it or a neighbour {refused[number]}"
                remedy = "renumber it by hand, with what refers to it"
            account.left.append({"part": name, "id": number, "why": why, "try": remedy})
