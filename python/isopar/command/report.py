"""The findings as lines of text: the answer, then each fault with where it lies and what to do, then the rest."""

from collections import Counter
from collections.abc import Iterator

from ..files.model import some_of
from . import joining

MOST_PLACES, MOST_LISTED = 5, 20
# What the first line calls an element with each verdict.
STATES = {"tangled": "folded", "mirrored": "inside out", "degenerate": "flat", "bad input": "on a missing or bad node"}
# And each fault of the joins.
UNITS = {"duplicate": "duplicate", "fold": "fold", "crowded-face": "crowded face", "overlap": "overlap"}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def in_a_row(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def answer(found: dict) -> str:
    counts, unchecked = found["counts"], found["unchecked"]
    total = sum(counts.values()) + unchecked - counts.get("undecided", 0)
    states = [(counts[verdict], state) for verdict, state in STATES.items() if verdict in counts]
    faults = [counted(n, UNITS[name]) for name in map(joining.name, joining.FAULTS) if (n := found["joins"].get(name))]
    sentences = []
    if states:
        whole = [f" of {counted(total, 'element')}"] + [""] * len(states)
        clauses = [
            f"{n:,}{of} {'is' if n == 1 else 'are'} {state}" for (n, state), of in zip(states, whole, strict=False)
        ]
        sentences.append(in_a_row(clauses))
    if unchecked:
        sentences.append(f"{unchecked:,} of {counted(total, 'element')} could not be checked")
    elif found["doubts"]:
        sentences.append("The model may not be as it was read" if states else "No verdict: the model is in doubt")
    if not sentences:
        all_valid = {0: "No element has a volume or an area to check", 1: "The only element is valid"}
        sentences.append(all_valid.get(total, f"All {total:,} elements are valid"))
    return ". ".join(sentences + [f"Elements are wrongly joined: {in_a_row(faults)}"] * bool(faults)) + "."


def where(place: dict) -> str:
    about = ", ".join(filter(None, [place.get("type"), place["part"] and f"part {place['part']}", place.get("set")]))
    at = "" if None in place["at"] else " at (" + ", ".join(f"{x:.6g}" for x in place["at"]) + ")"
    return f" ({about})" * bool(about) + at


def place_line(place: dict) -> str:
    if "ids" in place:
        others = f", and next to it {some_of(place['ids'][1:])}" if place["count"] > 1 else ""
        return f"element {place['ids'][0]}{where(place)}{others}"
    elements = [str(number) for number in place["elements"]]
    what = (
        f"node {place['node']} on element {elements[0]}"
        if place["node"] is not None
        else f"elements {in_a_row(elements)}"
    )
    return f"{what}{where(place)}" + (f", and {place['count'] - 1:,} more next to that" if place["count"] > 1 else "")


def group_lines(group: dict) -> Iterator[str]:
    finding, places = group.get("finding"), group["places"]
    is_note = finding and finding not in map(joining.name, joining.FAULTS)
    unit = "element" if not finding else "face" if finding in ("crowded-face", "hanging") else "pair"
    yield f"{'Note: ' * bool(is_note)}{group['heading']}, {counted(group['count'], unit)}: {group['cause']}."
    yield from (f"  {place_line(place)}" for place in places[:MOST_PLACES])
    if rest := places[MOST_PLACES:]:
        more = sum(place["count"] for place in rest)
        yield f"  and {more:,} more in {counted(len(rest), 'place')}: --json lists them"
    yield f"  Next: {group['next']}"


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
    if renumbered := mending["renumbered"]:
        yield f"elements renumbered: {len(renumbered)}"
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
        yield "no node moved"
    if shape := mending["least_shape"]:
        was, now = ("none" if shape[when] is None else f"{shape[when]:.3g}" for when in ("before", "after"))
        yield f"least shape of a valid element, among the {shape['elements']} that moved: {was} before, {now} after"
    yield from mending["notes"]
    for entry in mending["left"][:MOST_LISTED]:
        yield f"element {called(entry)} is left: {entry['why']}. Try: {entry['try']}"
    for (why, remedy), count in Counter((each["why"], each["try"]) for each in mending["left"][MOST_LISTED:]).items():
        yield f"{count} more are left: {why}. Try: {remedy}"


def histogram_lines(histogram: list[int]) -> Iterator[str]:
    yield "Shape of the valid elements, as the scaled Jacobian at their corners (1 is best):"
    for k, count in enumerate(histogram):
        bar = "#" * -(-40 * count // max(histogram))
        yield from [f"  {k / len(histogram):.1f} to {(k + 1) / len(histogram):.1f} {count:10,} {bar}"] * bool(count)


def lines(found: dict) -> Iterator[str]:
    doubts = [f"Not checked: {count:,} {what}." for what, count in found["not_checked"].items()]
    doubts += [f"In doubt: {doubt}." for doubt in found["doubts"][:MOST_LISTED]]
    doubts += ["--json lists more doubts."] * (len(found["doubts"]) > MOST_LISTED)
    skipped = ", ".join(f"{count:,} {what}" for what, count in found["no_det_j"].items())
    paragraphs = [
        doubts,
        *map(group_lines, found["groups"]),
        [f"Passed over, since there is nothing in them to fold: {skipped}."] * bool(skipped) + found["notes"],
        histogram_lines(found["scaled_jacobian_histogram"]) if any(found["scaled_jacobian_histogram"]) else [],
        [f"wrote {path}" for path in found["wrote"]],
        mending_lines(found["mending"]) if "mending" in found else [],
    ]
    yield "After mending: " * ("mending" in found) + answer(found)
    for paragraph in map(list, paragraphs):
        yield from ["", *paragraph] if paragraph else []
