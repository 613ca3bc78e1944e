"""The likely cause of an element's verdict."""

import numpy as np

from .. import Answer, Error, Kind, Mesh, Order
from ..files.judging import Group

ORDER_NAMES = {Order.VTK: "VTK's (and Abaqus's)", Order.GMSH: "Gmsh's", Order.EXODUS: "Exodus's"}
ORDER_NAMES |= {Order.CGNS: "CGNS's", Order.MED: "MED's", Order.TENSOR: "the tensor"}
# Round numbers say nothing of a file's precision.
FEWEST_DIGITS = 5
# How many times a node's relative error det J may move by: the derivatives of the shape functions add up.
AMPLIFICATION = 16


def significant_digits(points: np.ndarray) -> int:
    sample = points.ravel()[:: points.size // 1000 + 1]
    sample = sample[np.isfinite(sample)]
    with np.errstate(over="ignore"):
        most = 7 if (sample.astype(np.float32) == sample).all() else 17
    return next((d for d in range(FEWEST_DIGITS, most) if all(float(f"{x:.{d}g}") == x for x in sample)), most)


def valid_order(group: Group, row: int) -> Order | None:
    listed = np.zeros_like(group.cells[row : row + 1])
    listed[0, group.block.positions()] = group.cells[row]
    for order in ORDER_NAMES:
        try:
            if Mesh(group.coords, listed, group.block.kind, order=order).check()[0] == Answer.VALID:
                return order
        except Error:
            continue
    return None


def cause(group: Group, row: int, digits: int) -> str:
    cells, verdict = group.cells[row], group.verdicts[row]
    if verdict == Answer.BAD_INPUT:
        return "a node is not defined" if (cells < 0).any() else "a coordinate is NaN or infinite"
    if verdict == Answer.MIRRORED:
        return "its nodes are listed the wrong way round, or it has been pushed inside out"
    if verdict == Answer.TANGLED and (order := valid_order(group, row)) is not None:
        return f"node order: it would be valid in {ORDER_NAMES[order]} order"
    points = group.coords[cells]
    if repeated := len(points) - len(np.unique(points, axis=0)):
        reducible = group.block.kind in (Kind.HEX8, Kind.HEX20, Kind.QUAD4, Kind.QUAD8) and len(set(cells)) < len(cells)
        return f"a collapsed shape: {repeated} nodes repeat others" + (
            ", and what is left is not valid" if reducible else ""
        )
    last_place = 10.0 ** (np.floor(np.log10(np.abs(points).max())) + 1 - digits)
    band = min(AMPLIFICATION * 0.5 * last_place / np.ptp(points, axis=0).max(), 1e-2)
    if group.mesh(slice(row, row + 1)).check(zero_band=band)[0] == Answer.DEGENERATE:
        return f"its least det J is zero to within the file's digits ({digits}), as at a crack tip or on a flat element"
    return "it folds over itself" if verdict == Answer.TANGLED else "its least det J is in the zero band"
