"""Element kinds and their node orders."""

import contextlib
import itertools

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._binding import Error, address, call, ffi, library
from ._constants import Kind, Order


def node_count_and_dimension(kind: int) -> tuple[int, int]:
    out = np.zeros(2, np.int32)
    call("kind_info", kind, out[:1], out[1:])
    return int(out[0]), int(out[1])


def lagrange_kind(linear_kind: int, order: int, *, gauss_lobatto: bool = False) -> int:
    """The complete kind of an order, on the reference element of a linear kind. Gauss-Lobatto ones go to order 15."""
    kind = np.zeros(1, np.int32)
    call("lagrange_kind", linear_kind, order, int(gauss_lobatto), kind)
    return int(kind[0])


def name_of(kind: int) -> str:
    """Such as hex8, tri10 or gll-hex64."""
    if kind in set(Kind):
        return Kind(kind).name.lower()
    for linear in Kind.TRI3, Kind.QUAD4, Kind.TET4, Kind.HEX8, Kind.WEDGE6:
        for order, prefix in itertools.product(range(3, 16), ["", "gll-"]):
            with contextlib.suppress(Error):
                if lagrange_kind(linear, order, gauss_lobatto=bool(prefix)) == kind:
                    return f"{prefix}{linear.name[:-1].lower()}{node_count_and_dimension(kind)[0]}"
    return f"of kind {kind}"


def reference_nodes(kind: int) -> NDArray[np.float64]:
    """The nodes of the reference element, in the library's order."""
    nodes = np.zeros(node_count_and_dimension(kind))
    call("reference_nodes", kind, nodes)
    return nodes


def shape_functions(kind: int, xi: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """At reference points (..., dimension): the values (..., nodes), and their derivatives (..., nodes, dimension)."""
    (count, dimension), points = node_count_and_dimension(kind), np.ascontiguousarray(xi, np.float64)
    if points.shape[-1] != dimension:
        raise ValueError(f"xi must have {dimension} coordinates along its last axis, not the shape {points.shape}")
    values, gradients = np.zeros((*points.shape[:-1], count)), np.zeros((*points.shape[:-1], count, dimension))
    # Views of the rows would make it five times as slow.
    function, number = library().isopar_shape_functions, int(kind)
    at, to_values, to_gradients = (ffi.cast("double *", address(array)) for array in (points, values, gradients))
    for k in range(points.size // dimension):
        if status := function(number, at + k * dimension, to_values + k * count, to_gradients + k * count * dimension):
            raise Error(status)
    return values, gradients


def _permutation(name: str, kind: int, order: int) -> NDArray[np.int32]:
    positions = np.zeros(node_count_and_dimension(kind)[0], np.int32)
    call(name, kind, order, positions)
    return positions


def node_positions(kind: int, order: int) -> NDArray[np.int32]:
    """Where an order keeps each of the library's nodes: `ours = theirs[positions]`."""
    return _permutation("node_positions", kind, order)


def mending_permutation(kind: int, order: int = Order.VTK) -> NDArray[np.int32]:
    """What turns a mirrored element right side out: `mended = listed[permutation]`."""
    return _permutation("mending_permutation", kind, order)


def sides(kind: int) -> list[list[int]]:
    """The corners of each face of a solid, anticlockwise as seen from inside, or of each edge of a plane element."""
    corners = np.zeros((6, 4), np.int64)
    call("sides", kind, corners)
    return [side[side >= 0].tolist() for side in corners if side[0] >= 0]
