"""From what a file means to the region of each element, and to which nodes may move."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import Freedom
from ..files import faces
from ..files.groups import CheckedPart, Group, Numbering
from ..files.model import Role


class Leave(NamedTuple):
    """Which nodes the user lets move, besides the inner ones that nothing acts on."""

    slide: bool
    move_boundary: bool
    move_constrained: bool


def regions_of(checked: CheckedPart, groups: list[Group]) -> tuple[np.ndarray, list[str]]:
    """A number for each element of the groups, and the name of each number."""
    meaning, ids = checked.part.meaning, np.concatenate([group.ids for group in groups])
    names = [group.block.region or group.block.group for group in groups]
    numbers = {name: k for k, name in enumerate(dict.fromkeys([*names, *(name for name, _ in meaning.materials)]))}
    materials = np.repeat([numbers[name] for name in names], [len(group.ids) for group in groups])
    places = Numbering(ids)
    for name, members in meaning.materials:
        rows = places.rows(members)
        materials[rows[rows >= 0]] = numbers[name]
    labels = materials.copy()
    for zone in meaning.zones:
        rows = places.rows(zone)
        labels[rows[rows >= 0]] += labels.max() + 1
        labels = np.unique(labels, return_inverse=True)[1]
    _, firsts, labels = np.unique(labels, return_index=True, return_inverse=True)
    return labels.astype(np.int32), [list(numbers)[k] for k in materials[firsts]]


@dataclass
class Bonds:
    """What ties each node of some groups."""

    # Which of `reasons` holds it, or -1.
    held_by: np.ndarray
    reasons: list[str]
    on_boundary: np.ndarray
    on_interface: np.ndarray
    # Whether it lies on a plane of symmetry, for each axis; and whether all its boundary faces do.
    in_plane: np.ndarray
    only_in_planes: np.ndarray
    # Whether it lies on the border of a marked piece of surface.
    on_border: np.ndarray

    def hold(self, reason: str, nodes: np.ndarray) -> None:
        self.held_by[nodes & (self.held_by < 0)] = len(self.reasons)
        self.reasons.append(reason)

    def freedom(self, leave: Leave, boundary: Freedom) -> np.ndarray:
        """With the boundary fixed, sliding or reluctant."""
        freedom = np.where(self.on_boundary, boundary, Freedom.FREE).astype(np.uint8)
        may_slide = ~self.on_boundary | self.only_in_planes | (boundary != Freedom.FIXED)
        must_stay_on = self.on_interface | self.in_plane.any(axis=1)
        freedom[must_stay_on] = np.where(may_slide[must_stay_on], Freedom.SLIDING, Freedom.FIXED)
        freedom[self.on_border & (freedom == Freedom.SLIDING)] = Freedom.FIXED
        is_held = self.held_by >= 0
        freedom[is_held & (freedom == Freedom.FREE)] = Freedom.RELUCTANT
        freedom[is_held & (not leave.move_constrained)] = Freedom.FIXED
        return freedom


def nodes_of(pieces: list[np.ndarray], count: int) -> np.ndarray:
    """Whether each node is in any of them. A row of -1 stands for none."""
    found = np.zeros(count + 1, bool)
    for rows in pieces:
        found[rows] = True
    return found[:count]


def bonds_of(checked: CheckedPart, groups: list[Group], regions: np.ndarray) -> Bonds:
    part, points, count = checked.part, checked.points, len(checked.points)
    numbering, used = Numbering(part.node_ids), nodes_of([group.cells for group in groups], count)
    surfaces = faces.surface_faces([(group.block.kind, group.cells) for group in groups], regions)
    boundary = [each.nodes[~each.are_inner] for each in surfaces]
    none = np.zeros(count, bool)
    bonds = Bonds(
        held_by=np.full(count, -1),
        reasons=[],
        on_boundary=nodes_of(boundary, count),
        on_interface=nodes_of([each.nodes[each.are_inner] for each in surfaces], count),
        in_plane=np.zeros((count, 3), bool),
        only_in_planes=none,
        on_border=none.copy(),
    )

    def chosen(numbers: np.ndarray) -> np.ndarray:
        """A set of the whole model singles out no node."""
        nodes = nodes_of([numbering.rows(numbers)], count)
        return none if nodes[: len(part.node_ids)][used[: len(part.node_ids)]].all() else nodes

    for reason, numbers in part.meaning.held:
        bonds.hold(reason, chosen(numbers))
    for other in (group for group in checked.groups if not any(group is own for own in groups)):
        bonds.hold(f"a {other.block.type} element", nodes_of([other.cells], count))
    for group in groups:
        lacks_nodes = (group.cells >= len(part.node_ids)).any(axis=1)
        bonds.hold("an element that leaves out a mid-side node", nodes_of([group.cells[lacks_nodes]], count))

    is_planar = [np.zeros(len(nodes), bool) for nodes in boundary]
    for axis in groups[0].axes:
        rollers = nodes_of(
            [np.flatnonzero(chosen(numbers)) for own, numbers in part.meaning.rollers if own == axis], count
        )
        for nodes, is_any in zip(boundary, is_planar, strict=True):
            sides = np.ptp(points[nodes], axis=1)
            is_own = rollers[nodes].all(axis=1) & (sides[:, axis] <= 1e-6 * sides.max(axis=1))
            bonds.in_plane[nodes[is_own], axis] = True
            is_any |= is_own
        bonds.hold("a support", rollers & ~bonds.in_plane[:, axis])
    elsewhere = nodes_of([nodes[~is_any] for nodes, is_any in zip(boundary, is_planar, strict=True)], count)
    bonds.only_in_planes = bonds.in_plane.any(axis=1) & ~elsewhere

    lines = [(f"a {block.type}", block.nodes.ravel()) for block in part.blocks if block.role == Role.NO_DET_J]
    for name, numbers in part.meaning.marks + lines:
        if (marked := chosen(numbers)).any():
            bonds.hold(name, marked & ~bonds.on_boundary & ~bonds.on_interface)
            bonds.on_border |= marked & nodes_of(
                [each.nodes[~marked[each.nodes].all(axis=1)] for each in surfaces], count
            )
    return bonds
