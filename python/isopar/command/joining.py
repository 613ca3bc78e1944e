"""The joins of each part. Parts that are defined apart are not held against each other."""

from typing import NamedTuple

import numpy as np

from .. import Finding, Joins
from ..files import faces
from ..files.groups import CheckedPart, Group, Judgement
from ..files.model import Role
from . import terminal

FAULTS = (Finding.DUPLICATE, Finding.FOLD, Finding.CROWDED_FACE, Finding.OVERLAP)


class JoinedGroups(NamedTuple):
    """The joins among some groups of a part. Their elements count through the groups in turn."""

    checked: CheckedPart
    groups: list[Group]
    joins: Joins

    def owners(self, elements: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each element's group, and its row in that."""
        firsts = np.cumsum([0] + [len(group.ids) for group in self.groups])
        places = np.searchsorted(firsts, elements, "right") - 1
        return places, elements - firsts[places]


def name(finding: int) -> str:
    return Finding(finding).name.lower().replace("_", "-")


def in_files_terms(joins: Joins, checked: CheckedPart, group: Group) -> Joins:
    """With the points in space, and without any node that the file leaves out, which cannot hang."""
    kept = joins.nodes < len(checked.part.node_ids)
    points = checked.points[group.cells[np.zeros(np.count_nonzero(kept), int), 0]]
    points[:, group.axes] = joins.points[kept, : len(group.axes)]
    rows = (each[kept] for each in (joins.findings, joins.elements, joins.faces, joins.nodes))
    return Joins._make([*rows, points, joins.unsearched])


def join(judgement: Judgement) -> list[JoinedGroups]:
    found = []
    for checked in judgement.parts:
        planes = [group for group in checked.groups if group.role == Role.PLANE]
        for groups in filter(None, [[group for group in checked.groups if group.role != Role.PLANE], planes]):
            terminal.progress("looking at the joins")
            mesh = faces.one_mesh([(group.block.kind, group.cells) for group in groups], groups[0].coords)
            joins = mesh.joins(zero_band=judgement.zero_band)
            found.append(JoinedGroups(checked, groups, in_files_terms(joins, checked, groups[0])))
    return found
