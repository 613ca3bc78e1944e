"""The findings of a check, as the object that --json prints and as lines of text."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from .. import Answer, Measure
from ..files.judging import Judgement
from .causes import cause, significant_digits

BAD = (Answer.DEGENERATE, Answer.TANGLED, Answer.MIRRORED, Answer.BAD_INPUT)
VERDICTS = (Answer.VALID, *BAD[:3], Answer.UNDECIDED, Answer.BAD_INPUT)
MOST_EXPLAINED, MOST_LISTED = 1000, 20
BINS = 10


def name(answer: int) -> str:
    return Answer(answer).name.lower().replace("_", " ")


def finite(values: np.ndarray) -> list:
    return list(np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist())


def bad_elements(judgement: Judgement) -> list[dict]:
    """The worst first, by the least det J over the greatest |det J|."""
    found = []
    for checked in judgement.parts:
        digits = 0
        for group in checked.groups:
            rows = np.flatnonzero(np.isin(group.verdicts, BAD))
            if not len(rows):
                continue
            digits, mesh = digits or significant_digits(checked.part.points), group.mesh(rows)
            least, greatest = mesh.measure(Measure.MIN_DET_J), mesh.measure(Measure.MAX_DET_J)
            with np.errstate(all="ignore"):
                ratio = np.where(group.verdicts[rows] == Answer.DEGENERATE, 0, least / np.maximum(-least, greatest))
                places = np.concatenate([checked.points, [[np.nan] * 3]])[group.cells[rows]].mean(axis=1)
            for row, key, low, at in zip(
                rows, np.nan_to_num(ratio, nan=-2), finite(least), finite(places), strict=True
            ):
                entry = {"id": int(group.ids[row]), "verdict": name(group.verdicts[row]), "type": group.block.type}
                entry |= {"part": checked.part.name, "set": group.block.group, "at": at, "min_det_j": low}
                found.append((key, entry, (group, int(row), digits)))
    found.sort(key=lambda each: each[0])
    for _, entry, element in found[:MOST_EXPLAINED]:
        entry["cause"] = cause(*element)
    return [entry for _, entry, _ in found]


def findings(judgement: Judgement) -> dict:
    counts, histogram = Counter[int](), np.zeros(BINS, np.int64)
    for group in (group for checked in judgement.parts for group in checked.groups):
        counts.update(dict(enumerate(np.bincount(group.verdicts).tolist())))
        quality = group.mesh().measure(Measure.SCALED_JACOBIAN)[group.verdicts == Answer.VALID]
        histogram += np.histogram(quality[np.isfinite(quality)].clip(0, 1), BINS, (0, 1))[0]
    bad, unchecked = bad_elements(judgement), judgement.unchecked.total()
    return {
        "counts": {name(verdict): counts[verdict] for verdict in VERDICTS if counts[verdict]},
        "unchecked": unchecked,
        "bad": bad,
        "status": 2 if unchecked or judgement.doubts else 1 if bad else 0,
        "format": judgement.model.format,
        "not_checked": dict(+judgement.unchecked),
        "no_det_j": dict(+judgement.no_det_j),
        "doubts": judgement.doubts,
        "notes": list(dict.fromkeys(judgement.notes)),
        "scaled_jacobian_histogram": histogram.tolist(),
    }


def describe(entry: dict) -> str:
    about = ", ".join(filter(None, [entry["type"], entry["part"] and f"part {entry['part']}", entry["set"]]))
    place = "no place" if None in entry["at"] else "(" + ", ".join(f"{x:.6g}" for x in entry["at"]) + ")"
    least = "" if entry["min_det_j"] is None else f", least det J {entry['min_det_j']:.3g}"
    return f"element {entry['id']} ({about}) at {place}: {entry['verdict']}{least}; {entry['cause']}"


def called(entry: dict) -> str:
    return f"{entry['id']} of part {entry['part']}" if entry["part"] else str(entry["id"])


def volume_line(region: dict) -> str:
    was, now = region["volume_before"], region["volume_after"]
    name = " ".join(filter(None, [region["part"], region["name"]])) or "the mesh"
    if abs(now - was) <= 1e-12 * abs(was):
        return f"volume of {name}: {was:.6g}, unchanged"
    return f"volume of {name}: {was:.6g}, now {now:.6g}" + (f" ({100 * (now - was) / abs(was):+.2g}%)" if was else "")


def mending_lines(mending: dict) -> Iterator[str]:
    yield "What changed:"
    yield f"bad elements before: {mending['bad_before']}"
    yield f"elements renumbered: {len(renumbered := mending['renumbered'])}"
    if renumbered:
        yield "  " + ", ".join([*map(called, renumbered[:MOST_LISTED]), *["..."] * (len(renumbered) > MOST_LISTED)])
    if mending["moved_nodes"]:
        yield (
            f"nodes moved: {mending['moved_nodes']}, by at most {mending['greatest_move']:.3g}"
            f" and {mending['greatest_move_in_sizes']:.3g} element sizes"
        )
        for move in mending["longest_moves"]:
            yield f"  node {called(move)}: {move['distance']:.3g}, or {move['in_sizes']:.3g} element sizes"
        yield from map(volume_line, mending["regions"])
    else:
        yield "nodes moved: 0"
    if shape := mending["least_shape"]:
        was, now = ("none" if shape[when] is None else f"{shape[when]:.3g}" for when in ("before", "after"))
        yield f"least shape of a valid element, among the {shape['elements']} that moved: {was} before, {now} after"
    yield from mending["notes"]
    for entry in mending["left"][:MOST_LISTED]:
        yield f"element {called(entry)} is left: {entry['why']}. Try: {entry['try']}"
    for (why, remedy), count in Counter((each["why"], each["try"]) for each in mending["left"][MOST_LISTED:]).items():
        yield f"{count} more are left: {why}. Try: {remedy}"


def lines(found: dict) -> Iterator[str]:
    if "mending" in found:
        yield "What was written, read again:"
    yield ", ".join(f"{found['counts'].get(name(verdict), 0)} {name(verdict)}" for verdict in VERDICTS)
    yield from (f"skipped {count} {what}: no det J" for what, count in found["no_det_j"].items())
    yield from (f"NOT CHECKED: {count} {what}" for what, count in found["not_checked"].items())
    yield from (f"IN DOUBT: {doubt}" for doubt in found["doubts"])
    yield from found["notes"]
    yield from map(describe, found["bad"][:MOST_LISTED])
    if len(found["bad"]) > MOST_LISTED:
        yield f"and {len(found['bad']) - MOST_LISTED} more: --json lists them all"
    histogram = found["scaled_jacobian_histogram"]
    if any(histogram):
        yield "Scaled Jacobian of the valid elements:"
        for k, count in enumerate(histogram):
            bar = "#" * -(-40 * count // max(histogram))
            yield f"  {k / BINS:.1f} to {(k + 1) / BINS:.1f} {count:10} {bar}".rstrip()
    yield from (f"wrote {path}" for path in found["wrote"])
    yield from mending_lines(found["mending"]) if "mending" in found else ()
