"""Draws the model with its bad elements marked, and close-ups of the worst."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import Answer
from ..files import faces
from ..files.groups import CheckedPart, Group, Judgement
from ..files.model import Role, corner_count
from . import joining, terminal
from .findings import BAD, JOIN_CAUSES, BadElement
from .joining import JoinedGroups
from .outputs import Unwritable
from .patches import loops_of, patches, where_negative

try:
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    from .scene import OBLIQUE, Scene, view_of
except ImportError as error:
    raise Unwritable("a picture needs matplotlib: pip install 'isopar[files]'") from error

GOOD, EDGE, RED, ORANGE, BLUE = "#c9d6e2", "#4a5866", "#d7191c", "#f08c00", "#1f3fd0"
CLOSE_UPS, MOST_RINGS = 4, 200
# Faces are cut into no more facets than this in all, and with more faces than this their edges would only make it grey.
MOST_FACETS, MOST_OUTLINED = 100_000, 40_000

Element = tuple[Group, int]


class Subject(NamedTuple):
    """What a close-up shows: a bad element, or those of a join with its point."""

    checked: CheckedPart
    elements: list[Element]
    title: str
    point: np.ndarray | None = None

    def nodes(self) -> np.ndarray:
        return np.concatenate([self.checked.points[group.cells[row]] for group, row in self.elements])


def subjects(bad: list[BadElement], joined: list[JoinedGroups]) -> Iterator[Subject]:
    """The worst first."""
    for each in bad:
        if each.entry["verdict"] != "bad input":
            part = f" of {each.entry['part']}" if each.entry["part"] else ""
            yield Subject(
                each.checked, [(each.group, each.row)], f"{each.entry['id']}{part}: {each.cause.heading.lower()}"
            )
    for finding in joining.FAULTS:
        for own in joined:
            for row in np.flatnonzero(own.joins.findings == finding):
                owners = zip(*own.owners(own.joins.elements[row][own.joins.elements[row] >= 0]), strict=True)
                elements = [(own.groups[place], int(index)) for place, index in owners]
                ids = ", ".join(str(group.ids[index]) for group, index in elements)
                title = f"{ids}: {JOIN_CAUSES[finding].heading.lower()}"
                yield Subject(own.checked, elements, title, own.joins.points[row])


def outside(checked: CheckedPart) -> Iterator[tuple[Group, int, np.ndarray]]:
    """Each side of each group, with the elements that show it."""
    solids = [group for group in checked.groups if group.role == Role.SOLID]
    across = faces.neighbours([(group.block.kind, group.cells) for group in solids]).elements if solids else np.zeros(0)
    first = 0
    for group in checked.groups:
        drawn = group.verdicts != Answer.BAD_INPUT
        if group.role == Role.SOLID:
            is_free = across[first : (first := first + len(drawn))] < 0
            yield from ((group, k, drawn & is_free[:, k]) for k in range(len(loops_of(group.block.kind))))
        else:
            yield group, 0, drawn


def steps_for(kind: int, most: int) -> int:
    """A straight face needs no cutting."""
    return 1 if faces.linear_kind(kind) == kind else most


def draw_model(axes: Any, judgement: Judgement, joined: list[JoinedGroups], marked: list[Subject]) -> np.ndarray:
    """Gives the view."""
    shown = [(checked, *each) for checked in judgement.parts for each in outside(checked) if each[2].any()]
    corners = [checked.points[group.cells[rows, 0]] for checked, group, _, rows in shown]
    corners += [checked.points[group.cells[rows][:50].ravel()] for checked, group, _, rows in shown]
    points, count = np.concatenate(corners or [np.zeros((1, 3))]), sum(int(rows.sum()) for *_, rows in shown)
    scene = Scene(view_of(points), points[0], np.ptp(points, axis=0).max() or 1)
    states = {id(group): 2 * np.isin(group.verdicts, BAD) for checked in judgement.parts for group in checked.groups}
    for own in joined:
        elements = own.joins.elements[np.isin(own.joins.findings, joining.FAULTS)]
        for place, row in zip(*own.owners(np.unique(elements[elements >= 0])), strict=True):
            states[id(own.groups[place])][row] |= 1
    most = int(np.clip(np.sqrt(MOST_FACETS / max(count, 1)), 1, 6))
    width = min(0.6, 20 / np.sqrt(count + 1)) * (count <= MOST_OUTLINED)
    for checked, group, side, rows in shown:
        for state, colour in enumerate([GOOD, ORANGE, RED, RED]):
            if len(cells := group.cells[rows & (states[id(group)] == state)]):
                own_faces = patches(group.block.kind, side, checked.points[cells], steps_for(group.block.kind, most))
                scene.add(own_faces, colour, EDGE, width, culls=group.role == Role.SOLID and state < 2)
    scene.draw(axes)
    # In a flat model nothing is hidden.
    for rank, subject in enumerate(marked if scene.view is OBLIQUE else marked[:CLOSE_UPS]):
        x, y, _ = scene.seen(subject.nodes().mean(axis=0))
        colour = RED if subject.point is None else ORANGE
        axes.plot(x, y, "o", color=colour, fillstyle="none", markersize=13 if rank < CLOSE_UPS else 7, zorder=3)
        if rank < CLOSE_UPS:
            group, row = subject.elements[0]
            axes.annotate(
                str(group.ids[row]),
                (x, y),
                [(35, 35), (-35, 35), (-35, -35), (35, -35)][rank],
                textcoords="offset points",
                ha="center",
                zorder=4,
                arrowprops={"arrowstyle": "-", "color": colour},
                bbox={"boxstyle": "round", "facecolor": "white", "edgecolor": colour},
            )
    return scene.view


def draw_close_up(axes: Any, subject: Subject, view: np.ndarray) -> None:
    checked, nodes = subject.checked, subject.nodes()
    scene = Scene(view, nodes.mean(axis=0), np.ptp(nodes, axis=0).max() or 1)
    if np.ptp(scene.seen(nodes)[:, 2]) > 1e-4:
        # Nearly along the way in which it is thinnest.
        scene.view = (
            np.array([[0.94, 0, -0.34], [0.1, 0.96, 0.26], [0.33, -0.28, 0.9]])
            @ np.linalg.svd(scene.seen(nodes) @ view)[2]
        )
    colour = RED if subject.point is None else ORANGE
    labelled = set[int]()
    for group, row in subject.elements:
        kind, cells = group.block.kind, group.cells[row]
        for side in range(len(loops_of(kind))):
            scene.add(patches(kind, side, checked.points[cells][None], 12), colour, colour, 1.6, opacity=0.13)
        if subject.point is None:
            dots = scene.seen(where_negative(kind, group.coords[cells]) @ checked.points[cells])
            axes.plot(dots[:, 0], dots[:, 1], ".", color=BLUE, markersize=12 if len(dots) < 4 else 4, zorder=3)
        labelled |= set(cells[: corner_count(kind)].tolist())
    if subject.point is not None:
        axes.plot(*scene.seen(subject.point)[:2], "x", color="black", markersize=9, zorder=3)
    for node in labelled:
        at = scene.seen(checked.points[node])[:2]
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}
        axes.annotate(
            str(checked.part.node_ids[node]), at, (4, 4), textcoords="offset points", fontsize=8, bbox=backing
        )
    scene.draw(axes)
    axes.margins(0.12)
    axes.set_title(
        shown_text(f"Element{'s' * (len(subject.elements) > 1)} {subject.title}", 36), fontsize=11, parse_math=False
    )


def shown_text(text: str, width: int) -> str:
    return textwrap.fill(terminal.printable(text), width, max_lines=3)


def legend(marked: list[Subject], has_faults: bool) -> list[Any]:
    has_bad = any(subject.point is None for subject in marked)

    def mark(marker: str, colour: str, label: str) -> Line2D:
        return Line2D(
            [],
            [],
            linestyle="",
            marker=marker,
            color=colour,
            fillstyle="none" if marker == "o" else "full",
            label=label,
        )

    entries = [
        (True, Patch(facecolor=GOOD, edgecolor=EDGE, label="valid")),
        (has_bad, Patch(color=RED, label="bad element")),
        (has_faults, Patch(color=ORANGE, label="wrongly joined")),
        (bool(marked), mark("o", RED if has_bad else ORANGE, "lies here, perhaps inside the model")),
        (has_bad, mark(".", BLUE, "det J is negative, or zero, here")),
        (
            any(subject.point is not None for subject in marked[:CLOSE_UPS]),
            mark("x", "black", "the place of the fault"),
        ),
    ]
    return [entry for is_wanted, entry in entries if is_wanted]


def png(judgement: Judgement, bad: list[BadElement], joined: list[JoinedGroups], answer: str) -> bytes:
    terminal.progress("drawing")
    marked = [subject for subject, _ in zip(subjects(bad, joined), range(MOST_RINGS), strict=False)]
    close = marked[:CLOSE_UPS]
    columns = (len(close) + 1) // 2
    figure = Figure((9 + 3.5 * columns, 9), dpi=100, layout="constrained")
    grid = figure.add_gridspec(2, 1 + columns, width_ratios=[9] + [3.5] * columns)
    # Coordinates near overflow, and letters that the font lacks, spoil only the picture.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        view = draw_model(figure.add_subplot(grid[:, 0]), judgement, joined, marked)
        for rank, subject in enumerate(close):
            draw_close_up(figure.add_subplot(grid[rank // columns, 1 + rank % columns]), subject, view)
        name = judgement.model.sources[0].name
        figure.suptitle(shown_text(f"{name}: {answer}", 80 + 30 * columns), fontsize=14, parse_math=False)
        has_faults = any(np.isin(own.joins.findings, joining.FAULTS).any() for own in joined)
        figure.legend(handles=legend(marked, has_faults), loc="outside lower center", ncols=6, frameon=False)
        figure.savefig(out := io.BytesIO(), format="png", metadata={"Software": None})
    return out.getvalue()
