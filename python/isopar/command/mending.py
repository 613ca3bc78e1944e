"""Renumbers the elements that are listed backwards, untangles the rest, and writes the result."""

import csv
import io
from pathlib import Path

import numpy as np

from .. import Answer, Freedom, Mesh, mending_permutation
from ..files import read, suffix_of
from ..files.model import Changes, Model, Role, Unreadable
from . import faces, outputs
from .judging import Group, CheckedPart, judge
from .report import BAD, MOST_LISTED


def renumber(checked: CheckedPart, groups: list[Group], changes: Changes) -> None:
    """Turns round each set of elements that are wound alike and mostly mirrored.

    A mirrored element that is wound like its valid neighbours was pushed inside out. Renumbering it would only hide an
    overlap, so it is left to the untangler.
    """
    verdicts = np.concatenate([group.verdicts for group in groups])
    if not (verdicts == Answer.MIRRORED).any():
        return
    labels = faces.wound_alike([(group.block.kind, group.cells) for group in groups])
    votes = np.bincount(labels, (verdicts == Answer.MIRRORED).astype(int) - (verdicts == Answer.VALID))
    backwards = (votes[labels] > 0) & (verdicts != Answer.BAD_INPUT)
    for group, turn in zip(groups, np.split(backwards, np.cumsum([len(g.ids) for g in groups])), strict=False):
        group.cells[turn] = group.cells[turn][:, mending_permutation(group.block.kind)]
        listed = group.cells[turn][:, np.argsort(group.block.positions())]
        numbers = np.append(checked.part.node_ids, 0)[listed.clip(max=len(checked.part.node_ids))]
        changes.elements.update(zip(group.ids[turn].tolist(), numbers.tolist(), strict=True))


def untangle(checked: CheckedPart, groups: list[Group], zero_band: float, move_boundary: bool) -> int:
    """Moves the checked's points, and counts the elements that their fixed nodes rule out."""
    sizes = np.concatenate([np.full(len(group.ids), group.cells.shape[1], np.int64) for group in groups])
    kinds = np.concatenate([np.full(len(group.ids), group.block.kind, np.uint8) for group in groups])
    numbers = np.concatenate([group.cells.ravel() for group in groups], dtype=np.int64)
    coords = np.ascontiguousarray(checked.points[:, groups[0].axes])
    mesh = Mesh(coords, numbers, kinds, offsets=np.cumsum(sizes) - sizes, reduce_collapsed=True)
    outputs.progress(f"untangling {len(mesh):,} elements")
    motion, outcomes = mesh.untangle(zero_band=zero_band)
    coords += motion
    if move_boundary and np.isin(outcomes, (Answer.UNMENDED, Answer.IMPOSSIBLE)).any():
        motion, outcomes = mesh.untangle(np.full(len(coords), Freedom.RELUCTANT), zero_band=zero_band)
        coords += motion
    checked.points[:, groups[0].axes] = coords
    return int((outcomes == Answer.IMPOSSIBLE).sum())


def table_of_moves(moves: list[dict], renumbered: list[dict]) -> bytes:
    # A spreadsheet would take a name that starts with one of these for a formula.
    def text(name: str) -> str:
        return "'" * name.startswith(tuple("=+-@")) + outputs.printable(name)

    table = csv.writer(out := io.StringIO())
    table.writerow(["change", "part", "id", "x", "y", "z", "distance", "nodes"])
    table.writerows(["node", text(m["part"]), m["id"], *m["to"], m["distance"], ""] for m in moves)
    table.writerows(
        ["element", text(e["part"]), e["id"], *[""] * 4, " ".join(map(str, e["nodes"]))] for e in renumbered
    )
    return out.getvalue().encode()


def mend(model: Model, output: Path, zero_band: float, move_boundary: bool) -> tuple[Model, dict]:
    """What was written, read again, and what was done."""
    own = suffix_of(model.sources[0])
    rewrite = model.rewrite if suffix_of(output) == own else None
    if not rewrite and output.suffix.lower() != ".vtu":
        raise outputs.Unwritable(
            f"name the output {own + ' or ' if model.rewrite else ''}.vtu: this file has no other form"
        )
    judgement, changes, moves, renumbered, bad, impossible = judge(model, zero_band), [], [], [], 0, 0
    for checked in judgement.parts:
        changes.append(change := Changes())
        before, checked.points, part = checked.points, checked.points.copy(), checked.part
        for role in (Role.SOLID, Role.PLANE):
            groups = [group for group in checked.groups if group.role == role]
            if any(np.isin(group.verdicts, BAD).any() for group in groups):
                renumber(checked, groups, change)
                impossible += untangle(checked, groups, zero_band, move_boundary)
        for group in checked.groups:
            group.coords = np.ascontiguousarray(checked.points[:, group.axes])
            was, group.verdicts = group.verdicts, group.check(zero_band)
            bad += int(np.isin(was, BAD).sum())
            for number in group.ids[(was == Answer.VALID) & (group.verdicts != Answer.VALID)].tolist():
                if number not in change.elements:
                    raise outputs.Unwritable(f"nothing was written: the moves would spoil element {number}")
        with np.errstate(invalid="ignore"):
            distances = np.linalg.norm(checked.points - before, axis=1)[: len(part.node_ids)]
        for row in np.flatnonzero(distances > 0):
            number, to = int(part.node_ids[row]), checked.points[row]
            change.nodes[number] = to
            moves.append({"part": part.name, "id": number, "to": to.tolist(), "distance": float(distances[row])})
        renumbered += [{"part": part.name, "id": number, "nodes": nodes} for number, nodes in change.elements.items()]
    moves.sort(key=lambda move: -move["distance"])

    if rewrite:
        files = rewrite(changes, output)
    else:
        files = {
            output: outputs.verdicts_vtu(judgement),
            output.with_suffix(".moves.csv"): table_of_moves(moves, renumbered),
        }
    outputs.write(files, model.sources)
    try:
        mended = read(output)
    except Unreadable:
        for path in files:
            path.unlink()
        raise
    mended.sources += model.sources
    if not rewrite:
        left_out = judgement.unchecked.total() + sum(
            int((g.cells < 0).any(axis=1).sum()) for r in judgement.parts for g in r.groups
        )
        mended.doubts += judgement.doubts + [f"{left_out} elements that cannot be checked are not in the VTU"] * bool(
            left_out
        )
        mended.notes.append("The VTU's cells are numbered from 0; its array `element` has the input's own numbers.")
    summary = {"bad_before": bad, "renumbered": renumbered, "moved_nodes": len(moves), "impossible": impossible}
    summary |= {"greatest_move": moves[0]["distance"] if moves else 0.0, "longest_moves": moves[:MOST_LISTED]}
    return mended, summary | {"wrote": list(map(str, files))}
