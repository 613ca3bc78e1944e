"""Renumbers the elements that are listed backwards, untangles the rest, and writes the result."""

import csv
import io
from pathlib import Path

import numpy as np

from .. import Answer
from ..files import read, suffix_of
from ..files.groups import CheckedPart, Judgement
from ..files.judging import judge
from ..files.model import Changes, Model, Role, Unreadable
from . import outputs, terminal
from .findings import BAD
from .freedoms import Leave
from .renumbering import renumber
from .report import MOST_LISTED
from .untangling import Account, element_sizes, untangle


def table_of_moves(moves: list[dict], renumbered: list[dict]) -> bytes:
    # A spreadsheet would take a name that starts with one of these for a formula.
    def text(name: str) -> str:
        return "'" * name.startswith(tuple("=+-@")) + terminal.printable(name)

    table = csv.writer(out := io.StringIO())
    table.writerow(["change", "part", "id", "x", "y", "z", "distance", "nodes"])
    table.writerows(["node", text(m["part"]), m["id"], *m["to"], m["distance"], ""] for m in moves)
    table.writerows(
        ["element", text(e["part"]), e["id"], *[""] * 4, " ".join(map(str, e["nodes"]))] for e in renumbered
    )
    return out.getvalue().encode()


def mend_part(
    checked: CheckedPart, zero_band: float, leave: Leave, keeps_faces: bool, account: Account
) -> tuple[Changes, list[dict]]:
    """The changes to one part, and its moves. `keeps_faces` says that the writer fits the faces that the file names."""
    part, before, changes = checked.part, checked.points, Changes()
    checked.points = before.copy()
    ordered = part.meaning.ordered + ([] if keeps_faces else part.meaning.named_faces)
    for role in (Role.SOLID, Role.PLANE):
        groups = [group for group in checked.groups if group.role == role]
        if any(np.isin(group.verdicts, BAD).any() for group in groups):
            untangle(checked, groups, zero_band, leave, renumber(checked, groups, ordered, changes), account)
    for why, numbers in part.meaning.named_faces:
        if np.isin(numbers, list(changes.elements)).any():
            account.notes.append(f"Of a renumbered element, {why}: those lines now name the faces with the same nodes.")
    for group in checked.groups:
        group.coords = np.ascontiguousarray(checked.points[:, group.axes])
        was, group.verdicts = group.verdicts, group.check(zero_band, terminal.progress)
        for number in group.ids[(was == Answer.VALID) & (group.verdicts != Answer.VALID)].tolist():
            if number not in changes.elements:
                raise outputs.Unwritable(f"nothing was written: the moves would spoil element {number}")
        for number in group.ids[np.isin(group.verdicts, BAD) & (group.role == Role.SHELL)].tolist():
            account.left.append(
                {"part": part.name, "id": number, "why": "shells are not untangled", "try": "remesh there"}
            )
    with np.errstate(invalid="ignore"):
        distances = np.linalg.norm(checked.points - before, axis=1)
    sizes, moves = element_sizes(checked.groups, checked.points, distances > 0), []
    for row in np.flatnonzero(distances[: len(part.node_ids)] > 0):
        number, distance = int(part.node_ids[row]), float(distances[row])
        changes.nodes[number] = to = checked.points[row]
        moves.append(
            {
                "part": part.name,
                "id": number,
                "to": to.tolist(),
                "distance": distance,
                "in_sizes": distance / sizes[row],
            }
        )
    return changes, moves


def write_and_read(judgement: Judgement, files: dict[Path, bytes], output: Path, is_rewritten: bool) -> Model:
    model = judgement.model
    outputs.write(files, model.sources)
    try:
        mended = read(output)
    except Unreadable:
        for path in files:
            path.unlink()
        raise
    mended.sources += model.sources
    if not is_rewritten:
        broken = sum(int((g.cells < 0).any(axis=1).sum()) for part in judgement.parts for g in part.groups)
        left_out = judgement.unchecked.total() + broken
        mended.doubts += judgement.doubts
        mended.doubts += [f"{left_out} elements that cannot be checked are not in the VTU"] * bool(left_out)
        mended.notes.append("The VTU's cells are numbered from 0; its array `element` has the input's own numbers.")
    return mended


def least_shapes(account: Account) -> dict | None:
    if not account.shapes:
        return None
    before, after = np.concatenate(account.shapes).T
    least = [float(each[each > 0].min()) if (each > 0).any() else None for each in (before, after)]
    return {"elements": len(before), "before": least[0], "after": least[1]}


def mend(model: Model, output: Path, zero_band: float, leave: Leave) -> tuple[Model, dict]:
    """What was written, read again, and what was done."""
    own = suffix_of(model.sources[0])
    rewrite = model.rewrite if suffix_of(output) == own else None
    if not rewrite and output.suffix.lower() != ".vtu":
        raise outputs.Unwritable(
            f"name the output {own + ' or ' if model.rewrite else ''}.vtu: this file has no other form"
        )
    judgement = judge(model, zero_band, terminal.progress)
    account = Account()
    changes, moves, renumbered = [], [], []
    bad = sum(int(np.isin(group.verdicts, BAD).sum()) for checked in judgement.parts for group in checked.groups)
    notes = model.read_meaning() if bad else []
    for checked in judgement.parts:
        change, own_moves = mend_part(checked, zero_band, leave, bool(rewrite), account)
        changes.append(change)
        moves += own_moves
        renumbered += [
            {"part": checked.part.name, "id": number, "nodes": nodes} for number, nodes in change.elements.items()
        ]
    moves.sort(key=lambda move: -move["distance"])
    if rewrite:
        files = rewrite(changes, output)
    else:
        files = {
            output: outputs.verdicts_vtu(judgement),
            output.with_suffix(".moves.csv"): table_of_moves(moves, renumbered),
        }
    return write_and_read(judgement, files, output, bool(rewrite)), {
        "bad_before": bad,
        "renumbered": renumbered,
        "moved_nodes": len(moves),
        "impossible": account.impossible,
        "greatest_move": moves[0]["distance"] if moves else 0.0,
        "greatest_move_in_sizes": max((move["in_sizes"] for move in moves), default=0.0),
        "longest_moves": moves[:MOST_LISTED],
        "regions": account.regions,
        "least_shape": least_shapes(account),
        "left": account.left,
        "notes": list(dict.fromkeys(account.notes + notes)) if moves or renumbered else [],
        "wrote": list(map(str, files)),
    }
