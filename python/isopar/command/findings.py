"""The findings of a check, as the object that --json prints."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from .. import Answer, Finding, Measure
from ..files import faces
from ..files.groups import CheckedPart, Group, Judgement, pooled
from ..files.model import places_by_key
from . import joining
from .causes import Cause, causes, significant_digits
from .joining import JoinedGroups

BAD = (Answer.DEGENERATE, Answer.TANGLED, Answer.MIRRORED, Answer.BAD_INPUT)
VERDICTS = (Answer.VALID, *BAD[:3], Answer.UNDECIDED, Answer.BAD_INPUT)
# Of each finding, so many witnesses are listed.
MOST_WITNESSES = 1000
BINS = 10

JOIN_CAUSES = {
    Finding.DUPLICATE: Cause("Duplicates", "two elements lie on the same nodes", "delete one of each pair"),
    Finding.FOLD: Cause(
        "Folded over a neighbour",
        "two elements lie on the same side of the face that they share",
        "move the nodes of the one that lies over the other back, and renumber it if it was renumbered to pass",
    ),
    Finding.CROWDED_FACE: Cause(
        "Crowded faces", "three elements or more share one face", "delete the element that does not belong there"
    ),
    Finding.OVERLAP: Cause(
        "Overlaps",
        "a point lies well inside two elements",
        "move the pieces apart or mesh them as one, unless one is meant to be embedded in the other",
    ),
    Finding.UNMERGED: Cause(
        "Unmerged faces",
        "two faces coincide, but their nodes differ, so no load passes between them",
        "nothing, if that is a crack, a contact or a tie; otherwise merge the coincident nodes",
    ),
    Finding.HANGING: Cause(
        "Hanging nodes",
        "a node lies inside another element's face or edge, and does not move with it",
        "nothing, if your solver constrains such nodes; otherwise tie them, or remesh there",
    ),
}
IS_BAD = np.isin(np.arange(max(Answer) + 1), BAD)


class BadElement(NamedTuple):
    checked: CheckedPart
    group: Group
    row: int
    cause: Cause
    entry: dict


def name(answer: int) -> str:
    return Answer(answer).name.lower().replace("_", " ")


def finite(values: np.ndarray) -> list:
    return list(np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist())


def bad_elements(judgement: Judgement) -> list[BadElement]:
    """The worst first, by the least det J over the greatest |det J|."""
    found, keys, names = [], [], {int(verdict): name(verdict) for verdict in BAD}
    for checked in judgement.parts:
        digits = 0
        for group in checked.groups:
            rows = np.flatnonzero(IS_BAD[group.verdicts])
            if not len(rows):
                continue
            digits, mesh, cells = digits or significant_digits(checked.part.points), group.mesh(rows), group.cells[rows]
            least, greatest = mesh.measure(Measure.MIN_DET_J), mesh.measure(Measure.MAX_DET_J)
            places, is_whole = np.full((len(rows), 3), np.nan), (cells >= 0).all(axis=1)
            with np.errstate(all="ignore"):
                ratio = np.where(group.verdicts[rows] == Answer.DEGENERATE, 0, least / np.maximum(-least, greatest))
                places[is_whole] = checked.points[cells[is_whole]].mean(axis=1)
            keys += np.nan_to_num(ratio, nan=-2).tolist()
            about = {"type": group.block.type, "part": checked.part.name, "set": group.block.group}
            each = zip(rows.tolist(), causes(checked, group, rows, digits), finite(least), finite(places), strict=True)
            for row, cause, low, at in each:
                entry = {"id": int(group.ids[row]), "verdict": names[group.verdicts[row]], **about}
                entry |= {"at": at, "min_det_j": low, "cause": cause.text}
                found.append(BadElement(checked, group, row, cause, entry))
    return [found[k] for k in np.argsort(keys, kind="stable")]


def clusters(rows: list[np.ndarray]) -> list[np.ndarray]:
    """The sets of rows that are linked by the nodes in them, in the order of their first rows."""
    owners, nodes = np.repeat(np.arange(len(rows)), [len(row) for row in rows]), np.concatenate(rows)
    order = np.argsort(nodes, kind="stable")[np.count_nonzero(nodes < 0) :]
    links = np.flatnonzero(np.diff(nodes[order]) == 0)
    return places_by_key(faces.components(len(rows), owners[order[links]], owners[order[links + 1]]))


def group_of(cause: Cause, places: list[dict], mend: str) -> dict:
    count, step = sum(place["count"] for place in places), cause.step.format(mend=mend)
    return {"heading": cause.heading, "cause": cause.text, "count": count, "places": places, "next": step}


def groups_of_elements(bad: list[BadElement], mend: str) -> list[dict]:
    """By cause, and then by place: the elements of a set that touch. The worst of each comes first."""
    alike: dict[Cause, dict[tuple[int, str], list[int]]] = defaultdict(lambda: defaultdict(list))
    for rank, each in enumerate(bad):
        alike[each.cause][id(each.checked), each.entry["set"]].append(rank)
    found = []
    for cause, by_set in alike.items():
        touching = [
            [ranks[k] for k in cluster]
            for ranks in by_set.values()
            for cluster in clusters([bad[rank].group.cells[bad[rank].row] for rank in ranks])
        ]
        places = [
            {key: bad[ranks[0]].entry[key] for key in ("part", "set", "type", "at")}
            | {"count": len(ranks), "ids": [bad[rank].entry["id"] for rank in ranks]}
            for ranks in sorted(touching)
        ]
        found.append(group_of(cause, places, mend))
    return found


def witnesses_of(joined: JoinedGroups, rows: np.ndarray) -> list[dict]:
    """By the file's own numbers."""
    joins, part = joined.joins, joined.checked.part
    found = []
    for row in rows.tolist():
        owners = zip(*joined.owners(joins.elements[row][joins.elements[row] >= 0]), strict=True)
        node = int(part.node_ids[joins.nodes[row]]) if joins.nodes[row] >= 0 else None
        entry = {"finding": joining.name(joins.findings[row]), "part": part.name}
        found.append(
            entry
            | {"elements": [int(joined.groups[place].ids[own]) for place, own in owners], "node": node}
            | {"face": part.node_ids[joins.faces[row][joins.faces[row] >= 0]].tolist(), "at": finite(joins.points[row])}
        )
    return found


def of_joins(all_joined: list[JoinedGroups]) -> tuple[list[dict], list[dict]]:
    """A group for each finding that there is, and the first witnesses."""
    groups, witnesses = [], []
    for finding, cause in JOIN_CAUSES.items():
        places, listed = [], list[dict]()
        for joined in all_joined:
            if not len(rows := np.flatnonzero(joined.joins.findings == finding)):
                continue
            rows = rows[np.lexsort(joined.joins.elements[rows].T[::-1])]
            owners = zip(*joined.owners(joined.joins.elements[rows, 0]), strict=True)
            nodes = [joined.groups[place].cells[row] for place, row in owners]
            touching = sorted(clusters(nodes), key=len, reverse=True)
            firsts = witnesses_of(joined, rows[[cluster[0] for cluster in touching]])
            places += [first | {"count": len(cluster)} for first, cluster in zip(firsts, touching, strict=True)]
            listed += witnesses_of(joined, rows[: MOST_WITNESSES - len(listed)])
        groups += [group_of(cause, places, "") | {"finding": joining.name(finding)}] if places else []
        witnesses += listed
    return groups, witnesses


def findings(
    judgement: Judgement, bad: list[BadElement], joined: list[JoinedGroups], mend: str, is_strict: bool
) -> dict:
    counts, histogram = Counter[int](), np.zeros(BINS, np.int64)
    for pool, members in (each for checked in judgement.parts for each in pooled(checked.groups)):
        verdicts = np.concatenate([group.verdicts for group in members])
        counts.update(dict(enumerate(np.bincount(verdicts).tolist())))
        quality = pool.mesh().measure(Measure.SCALED_JACOBIAN)[verdicts == Answer.VALID]
        histogram += np.histogram(quality[np.isfinite(quality)].clip(0, 1), BINS, (0, 1))[0]
    joins, notes = Counter[Finding](), list(dict.fromkeys(judgement.notes))
    for each in joined:
        joins.update(each.joins.counts())
    if unsearched := sum(each.joins.unsearched for each in joined):
        notes.append(f"{unsearched:,} elements are so crowded by others that they were not searched for overlaps.")
    unchecked, (join_groups, witnesses) = judgement.unchecked.total(), of_joins(joined)
    fails = bad or is_strict and any(joins[finding] for finding in joining.FAULTS)
    return {
        "counts": {name(verdict): counts[verdict] for verdict in VERDICTS if counts[verdict]},
        "unchecked": unchecked,
        "bad": [each.entry for each in bad],
        "joins": {joining.name(finding): joins[finding] for finding in Finding if joins[finding]},
        "status": 2 if unchecked or judgement.doubts else 1 if fails else 0,
        "format": judgement.model.format,
        "not_checked": dict(+judgement.unchecked),
        "no_det_j": dict(+judgement.no_det_j),
        "doubts": judgement.doubts,
        "notes": notes,
        "scaled_jacobian_histogram": histogram.tolist(),
        "groups": groups_of_elements(bad, mend) + join_groups,
        "witnesses": witnesses,
    }
