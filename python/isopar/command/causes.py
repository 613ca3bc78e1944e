"""The likely cause of each bad element's verdict, in words for an analyst, and what to do about it."""

import contextlib
from typing import NamedTuple

import numpy as np

from .. import Answer, Error, Kind, Mesh, Order
from ..files.groups import CheckedPart, Group
from ..files.model import Role

ORDER_NAMES = {Order.VTK: "VTK's (and Abaqus's)", Order.GMSH: "Gmsh's", Order.EXODUS: "Exodus's"}
ORDER_NAMES |= {Order.CGNS: "CGNS's", Order.MED: "MED's", Order.TENSOR: "the tensor"}
# Round numbers say nothing of a file's precision.
FEWEST_DIGITS = 5
# How many times a node's relative error det J may move by: the derivatives of the shape functions add up.
AMPLIFICATION = 16
WIDEST_BAND = 1e-2
MEND = "{mend}"


class Cause(NamedTuple):
    """`step` may hold {mend}, which stands for the command that mends the file."""

    heading: str
    text: str
    step: str


UNDEFINED = Cause("Missing node", "a node is not defined", "define the node, or correct the element's list of nodes")
NOT_FINITE = Cause("Bad coordinate", "a coordinate is NaN or infinite", "correct the node's coordinates")
INSIDE_OUT = Cause("Inside out", "its nodes are listed the wrong way round, or it has been pushed inside out", MEND)
FOLDED = Cause("Folded", "it folds over itself, so a part of it has a negative volume", MEND)
FOLDED_SHELL = Cause("Folded shell", "it folds over itself", "remesh there: shells are not mended")
FLAT = Cause("Flat", "a part of it has no volume: its least det J is in the zero band", MEND)
OUT_OF_PLANE = Cause(
    "Plane type",
    "its type uses only x and y, but its nodes differ in z",
    "give it a shell's type if it is one, and otherwise {mend}",
)


def significant_digits(points: np.ndarray) -> int:
    sample = points.ravel()[:: points.size // 1000 + 1]
    sample = sample[np.isfinite(sample)]
    with np.errstate(over="ignore"):
        most = 7 if (sample.astype(np.float32) == sample).all() else 17
    return next((d for d in range(FEWEST_DIGITS, most) if all(float(f"{x:.{d}g}") == x for x in sample)), most)


def in_other_orders(group: Group, cells: np.ndarray) -> dict[Cause, np.ndarray]:
    listed, found = np.zeros_like(cells), {}
    listed[:, group.block.positions()] = cells
    for order, name in ORDER_NAMES.items():
        text = f"node order: it would be valid in {name} order"
        step = "if many are so, export the mesh again in this format's own order; otherwise {mend}"
        with contextlib.suppress(Error):
            is_valid = Mesh(group.coords, listed, group.block.kind, order=order).check() == Answer.VALID
            found[Cause("Wrong node order", text, step)] = is_valid
    return found


def collapsed(group: Group, cells: np.ndarray, points: np.ndarray) -> dict[Cause, np.ndarray]:
    ordered = np.take_along_axis(points, np.lexsort(np.moveaxis(points, 2, 0))[:, :, None], axis=1)
    repeats = np.count_nonzero((ordered[:, 1:] == ordered[:, :-1]).all(axis=2), axis=1)
    is_reduced = (np.diff(np.sort(cells)) == 0).any(axis=1)
    is_reduced &= group.block.kind in (Kind.HEX8, Kind.HEX20, Kind.QUAD4, Kind.QUAD8)
    step = "merge the nodes that lie at one place, or remesh there"
    return {
        Cause("Collapsed", f"a collapsed shape: {count} nodes repeat others{rest}", step): (repeats == count) & is_so
        for count in np.unique(repeats[repeats > 0]).tolist()
        for rest, is_so in (("", ~is_reduced), (", and what is left is not valid", is_reduced))
    }


def within_digits(group: Group, rows: np.ndarray, points: np.ndarray, digits: int) -> dict[Cause, np.ndarray]:
    with np.errstate(all="ignore"):
        last_place = 10.0 ** (np.floor(np.log10(np.abs(points).max(axis=(1, 2)))) + 1 - digits)
        bands = AMPLIFICATION * 0.5 * last_place / np.ptp(points, axis=1).max(axis=1)
        # Elements with about the same band are checked together.
        bands = np.fmin(2 ** np.ceil(np.log2(bands)), WIDEST_BAND)
    is_zero = np.zeros(len(rows), bool)
    for band in np.unique(bands):
        is_zero[bands == band] = group.mesh(rows[bands == band]).check(zero_band=band) == Answer.DEGENERATE
    text = f"its least det J is zero to within the file's digits ({digits}), as at a crack tip or on a flat element"
    return {Cause("All but flat", text, "nothing, if it is a crack tip; otherwise {mend}"): is_zero}


def causes(checked: CheckedPart, group: Group, rows: np.ndarray, digits: int) -> list[Cause]:
    """Each element gets the first that fits it."""
    cells, verdicts = group.cells[rows], group.verdicts[rows]
    is_read, is_tangled = verdicts != Answer.BAD_INPUT, verdicts == Answer.TANGLED
    fitting = {UNDEFINED: (cells < 0).any(axis=1), NOT_FINITE: ~is_read}
    if is_read.any():
        points, heights = group.coords[cells], checked.points[cells, 2]
        fitting[OUT_OF_PLANE] = (heights != heights[:, :1]).any(axis=1) & (group.role == group.block.role == Role.PLANE)
        fitting[INSIDE_OUT] = verdicts == Answer.MIRRORED
        fitting |= {cause: fits & is_tangled for cause, fits in in_other_orders(group, cells).items()}
        fitting |= collapsed(group, cells, points) | within_digits(group, rows, points, digits)
    fitting |= {FOLDED_SHELL if group.role == Role.SHELL else FOLDED: is_tangled, FLAT: is_read}
    listed = list(fitting)
    return [listed[k] for k in np.argmax(list(fitting.values()), axis=0).tolist()]
