"""From what a reader gives to one Mesh.

Every element keeps a place, by rising id. One that holds no points, such as a line or a face of a solid, is skipped.
"""

import dataclasses
from typing import Any

import numpy as np

from .. import Answer, Kind, Mesh, Order, node_positions
from .._binding import warn
from .groups import CheckedPart, Group, Judgement
from .judging import STRAY, judge, plane_axes
from .model import Model, Part, Role, corner_count


def chosen_part(model: Model, name: str | None) -> Part:
    """Parts are defined apart, often one upon another, so no mesh holds two."""
    parts = [part for part in model.parts if len(part.element_ids()) and not part.is_later_step] or model.parts[:1]
    chosen = [part for part in parts if name is None or part.name.upper() == name.upper()]
    if len(chosen) != 1:
        raise ValueError(f"name one of the parts with `part`: {', '.join(repr(part.name) for part in parts)}")
    return chosen[0]


def seek_order(judgement: Judgement, group: Group) -> None:
    """meshio leaves some formats' nodes in those formats' own orders, in which most elements then look tangled."""
    if group.block.order != Order.VTK or 2 * np.count_nonzero(group.verdicts == Answer.TANGLED) <= len(group.ids):
        return
    order = group.mesh().find_order(int(np.argmax(group.verdicts == Answer.TANGLED)))
    cells = group.cells
    if order is not None:
        group.cells = np.ascontiguousarray(cells[:, node_positions(group.block.kind, order)])
        if 2 * np.count_nonzero(group.mesh().check() == Answer.VALID) > len(group.ids):
            judgement.doubts.append(f"{group.block.type} is taken to be in {order.name} order: most are valid only so")
        else:
            group.cells = cells


def elements_of(checked: CheckedPart) -> dict[str, Any]:
    """The arguments of a Mesh that give its elements."""
    blocks, groups = checked.part.blocks, checked.groups
    ids = checked.part.element_ids()
    by_id = np.argsort(ids, kind="stable")
    firsts = dict(zip(map(id, blocks), np.cumsum([0] + [len(block.ids) for block in blocks]), strict=False))
    kinds, offsets = np.full(len(ids), Kind.SKIP, np.uint8), np.zeros(len(ids), np.int64)
    start = 0
    for group in groups:
        places = firsts[id(group.block)] + np.arange(len(group.block.ids))[group.kept]
        kinds[places], offsets[places] = group.block.kind, start + group.cells.shape[1] * np.arange(len(group.ids))
        start += group.cells.size
    # With offsets a connectivity cannot be empty.
    numbers = np.concatenate([*(group.cells.ravel() for group in groups), np.zeros(int(not groups), np.int32)])
    if len(np.unique(kinds)) == 1 and groups:
        rows = numbers.reshape(len(ids), -1)[by_id]
        return {"connectivity": rows, "kind": int(kinds[0]), "element_ids": ids[by_id]}
    numbers = numbers.astype(np.int32 if len(numbers) < 2**31 else np.int64)
    return {"connectivity": numbers, "kind": kinds[by_id], "offsets": offsets[by_id], "element_ids": ids[by_id]}


def has_shells(checked: CheckedPart) -> bool:
    """A surface that is all but level may be a plane mesh with a stray z. It is left for the user to say."""
    if any(block.role == Role.SHELL for block in checked.part.blocks):
        return True
    surfaces = [group for group in checked.groups if group.role != Role.SOLID]
    is_doubtful = len(surfaces) == len(checked.groups) and plane_axes(checked.points, surfaces, STRAY) == [0, 1]
    return bool(surfaces) and not is_doubtful


def repeats_a_node(group: Group) -> bool:
    """Only then is it worth looking for collapsed elements, which slows the library."""
    return bool((np.diff(np.sort(group.cells[:, : corner_count(group.block.kind)])) == 0).any())


def mesh_of(
    make: type[Mesh], model: Model, keywords: dict[str, Any], part_name: str | None = None, seeks_orders: bool = False
) -> Mesh:
    part = chosen_part(model, part_name)
    judgement = judge(dataclasses.replace(model, parts=[part]), 0.0)
    (checked,) = judgement.parts
    for group in checked.groups if seeks_orders else []:
        seek_order(judgement, group)
    added = len(checked.points) - len(part.points)
    settings: dict[str, Any] = {
        "plane": bool(checked.groups) and all(group.axes == [0, 1] for group in checked.groups),
        "check_shells": has_shells(checked),
        "reduce_collapsed": any(map(repeats_a_node, checked.groups)),
        "node_ids": np.pad(part.node_ids, (0, added), constant_values=-1),
        "fields": part.fields,
    }
    mesh = make(checked.points, **(elements_of(checked) | settings | keywords))

    doubts = judgement.doubts + [
        f"{len(block.ids)} elements are skipped, since the library has no kind for {block.type}"
        for block in part.blocks
        if block.role == Role.UNKNOWN
    ]
    if broken := sum(np.count_nonzero(group.verdicts == Answer.BAD_INPUT) for group in checked.groups):
        doubts.append(f"{broken} elements have a node that is not defined, or not finite")
    if part.name.upper() in model.moved_parts:
        doubts.append(f"part {part.name} lies where it is defined, not where the assembly moves it")
    for doubt in doubts:
        warn(doubt)
    mesh.notes = doubts + judgement.notes
    mesh.notes += [f"Skipped, since they have no det J: {n} {name}." for name, n in judgement.no_det_j.items() if n]
    if added:
        mesh.notes.append(f"The last {added} nodes, with the id -1, are nodes that the file leaves out.")
    if any(each.is_later_step for each in model.parts):
        mesh.notes.append("The mesh changes at later steps. This is its first.")
    if names := ", ".join(dict.fromkeys(part.other_fields)):
        mesh.notes.append(f"Not read, since they are not numbers at the nodes: {names}.")
    return mesh
