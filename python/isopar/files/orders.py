"""Where a format allows more than one order of an element's nodes, finding the one that is meant."""

import numpy as np

from .. import Answer, mending_permutation
from . import faces
from .groups import CheckedPart, Group, Judgement, Progress
from .model import Role, Winding


def settle_rivals(judgement: Judgement, groups: list[Group], progress: Progress) -> None:
    """Where a format has used two orders and the file does not say which, takes the one in which more are valid."""
    for group in groups:
        if not (rival := group.block.rival) or rival.is_ruled_out and (group.verdicts == Answer.VALID).all():
            continue
        own_cells, group.cells = group.cells, np.ascontiguousarray(group.cells[:, rival.permutation])
        verdicts, name = group.check(judgement.zero_band, progress), rival.own_name
        own, other = (np.count_nonzero(each == Answer.VALID) for each in (group.verdicts, verdicts))
        if other > own and not rival.is_ruled_out:
            group.verdicts, name = verdicts, rival.name
        else:
            group.cells = own_cells
        if rival.is_ruled_out:
            why = f"The file's version puts {group.block.type} in {name}, but more would be valid in {rival.name}."
            judgement.notes += [why] if other > own else []
        elif own == other and (verdicts != group.verdicts).any() and own:
            judgement.doubts.append(
                f"the node order of {group.block.type} is ambiguous: {own} are valid in {name},"
                f" and as many in {rival.name}"
            )
        else:
            judgement.notes.append(
                f"{group.block.type} is taken to be in {name}: the file does not say, and most are valid so."
            )


def mostly_mirrored(labels: np.ndarray, verdicts: np.ndarray) -> np.ndarray:
    """Whether more of the elements with each one's label are mirrored than valid."""
    votes = np.bincount(labels, (verdicts == Answer.MIRRORED).astype(int) - (verdicts == Answer.VALID))
    return np.asarray((votes[labels] > 0) & (verdicts != Answer.BAD_INPUT))


def settle_winding(judgement: Judgement, checked: CheckedPart, progress: Progress) -> None:
    """Turns round what the format lets run the other way. An element that is wound like its valid neighbours was pushed
    inside out, and stays mirrored."""
    role = {Winding.PLANE_GROUPS: Role.PLANE, Winding.SOLIDS: Role.SOLID}.get(judgement.model.winding)
    groups = [group for group in checked.groups if group.role == role]
    if not any((group.verdicts == Answer.MIRRORED).any() for group in groups):
        return
    counts = [len(group.ids) for group in groups]
    if role == Role.SOLID:
        labels = faces.wound_alike([(group.block.kind, group.cells) for group in groups])
    else:
        labels = np.repeat(np.unique([group.block.group for group in groups], return_inverse=True)[1], counts)
    turned = mostly_mirrored(labels, np.concatenate([group.verdicts for group in groups]))
    for group, own in zip(groups, np.split(turned, np.cumsum(counts)), strict=False):
        if own.any():
            permutation = mending_permutation(group.block.kind)
            group.cells[own] = group.cells[own][:, permutation]
            group.verdicts = group.check(judgement.zero_band, progress)
            # So that what mending writes keeps the group's own winding.
            group.block.order = (
                group.block.positions()[permutation].tolist() if role == Role.PLANE else group.block.order
            )
    if count := np.count_nonzero(turned):
        how = "are left-handed" if role == Role.SOLID else "face the other way"
        judgement.notes.append(f"Elements that {how}, as {judgement.model.format} allows, are taken so: {count:,}.")
