"""Turning round the elements that are listed backwards."""

import numpy as np

from .. import Answer, mending_permutation
from ..files import faces
from ..files.groups import CheckedPart, Group
from ..files.model import Changes, Integers
from ..files.orders import mostly_mirrored


def renumber(
    checked: CheckedPart, groups: list[Group], ordered: list[tuple[str, Integers]], changes: Changes
) -> dict[int, str]:
    """Turns round each set of elements that are wound alike and mostly mirrored.

    A mirrored element that is wound like its valid neighbours was pushed inside out. Renumbering it would only hide an
    overlap, so it is left to the untangler. A set with an element whose order something depends on stays as it is:
    the result says why, for each of its elements.
    """
    verdicts = np.concatenate([group.verdicts for group in groups])
    if not (verdicts == Answer.MIRRORED).any():
        return {}
    labels = faces.wound_alike([(group.block.kind, group.cells) for group in groups])
    backwards = mostly_mirrored(labels, verdicts)
    ids, refused = np.concatenate([group.ids for group in groups]), dict[int, str]()
    for why, numbers in ordered:
        stays = backwards & np.isin(labels, labels[backwards & np.isin(ids, numbers)])
        refused |= dict.fromkeys(ids[stays].tolist(), why)
        backwards &= ~stays
    for group, turn in zip(groups, np.split(backwards, np.cumsum([len(g.ids) for g in groups])), strict=False):
        group.cells[turn] = group.cells[turn][:, mending_permutation(group.block.kind)]
        listed = group.cells[turn][:, np.argsort(group.block.positions())]
        numbers = np.append(checked.part.node_ids, 0)[listed.clip(max=len(checked.part.node_ids))]
        changes.elements.update(zip(group.ids[turn].tolist(), numbers.tolist(), strict=True))
    return refused
