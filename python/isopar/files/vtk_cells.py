"""VTK's cell types."""

import functools

import numpy as np

from .. import Error, Kind, Order, lagrange_kind, mending_permutation, reference_nodes
from .model import SURFACES, Block, Rival, Role, typed_block

NO_DET_J = {
    0: "empty cell",
    1: "point",
    2: "point",
    3: "line",
    4: "line",
    21: "line",
    35: "line",
    68: "line",
    75: "line",
}
LAGRANGE = {69: Kind.TRI3, 70: Kind.QUAD4, 71: Kind.TET4, 72: Kind.HEX8, 73: Kind.WEDGE6}
POLYGON, PIXEL, VOXEL = 7, 8, 11


@functools.cache
def kinds_of(shape: Kind) -> dict[int, int]:
    """A shape's complete kinds by their node counts."""
    kinds = {}
    try:
        for order in range(1, 11):
            kinds[len(reference_nodes(lagrange_kind(shape, order)))] = lagrange_kind(shape, order)
    except Error:
        pass
    return kinds


def block(cell_type: int, ids: np.ndarray, nodes: np.ndarray) -> Block:
    count = nodes.shape[1]
    if cell_type in NO_DET_J:
        return Block(NO_DET_J[cell_type], Role.NO_DET_J, ids, nodes)
    kind: int | None = {PIXEL: Kind.QUAD4, VOXEL: Kind.HEX8}.get(cell_type)
    if cell_type in LAGRANGE:
        kind = kinds_of(LAGRANGE[cell_type]).get(count)
    elif cell_type == POLYGON and count <= 4:
        kind = SURFACES.get(count)
    elif cell_type in set(Kind) and cell_type < Kind.PYRAMID14:
        kind = cell_type
    if not kind or len(reference_nodes(kind)) != count:
        return Block(f"VTK type {cell_type} of {count} nodes", Role.UNKNOWN, ids)
    name = (LAGRANGE.get(cell_type) or Kind(kind)).name.lower().rstrip("0123456789") + str(count)
    made = typed_block(name, kind, ids, nodes, order=Order.TENSOR if cell_type in (PIXEL, VOXEL) else Order.VTK)
    if name.startswith("wedge"):
        made.rival = Rival(mending_permutation(kind).tolist(), "VTK's newer order", "VTK's older order")
    elif cell_type == 72 and count > 8:
        # Before VTK 9 the last two edges were the other way round.
        inner, swapped = round(count ** (1 / 3)) - 2, list(range(count))
        a, b, c = (8 + edge * inner for edge in (10, 11, 12))
        swapped[a:c] = swapped[b:c] + swapped[a:b]
        made.rival = Rival(swapped, "VTK 9's order", "VTK 8's order")
    return made


def cell_type(kind: int) -> tuple[int, int]:
    """The type that draws a kind, and how many of its nodes that takes."""
    count = len(reference_nodes(kind))
    if kind <= Kind.PYRAMID14:
        return (Kind.PYRAMID13, 13) if kind == Kind.PYRAMID14 else (kind, count)
    return next(number for number, shape in LAGRANGE.items() if kinds_of(shape).get(count) == kind), count
