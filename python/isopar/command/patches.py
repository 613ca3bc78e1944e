"""The faces of elements as small flat facets and their curved edges as lines, and where det J is negative."""

import functools
import itertools
from typing import NamedTuple

import numpy as np

from .. import reference_nodes, shape_functions
from .._binding import address, call, ffi, size
from ..files.faces import corner_faces
from ..files.model import corner_count

# det J is sampled at so many steps along each axis.
SAMPLES = 12


class Patches(NamedTuple):
    """For each face: its facets, as loops of four points that go anticlockwise seen from outside, and its outline as
    pairs of points."""

    facets: np.ndarray
    outlines: np.ndarray


def loops_of(kind: int) -> np.ndarray:
    """The corners of each face. A triangle or a quadrilateral is its own."""
    is_solid = reference_nodes(kind).shape[1] == 3
    return corner_faces(kind) if is_solid else np.minimum(np.arange(4), corner_count(kind) - 1)[None]


@functools.cache
def weights_on_face(kind: int, side: int, steps: int) -> np.ndarray:
    """The shape functions on a square grid. One side of it is a point on a triangle."""
    a, b, c, d = reference_nodes(kind)[loops_of(kind)[side]]
    u, v = (each[..., None] for each in np.meshgrid(*[np.linspace(0, 1, steps + 1)] * 2, indexing="ij"))
    return shape_functions(kind, (1 - v) * ((1 - u) * a + u * b) + v * ((1 - u) * d + u * c))[0]


def patches(kind: int, side: int, nodes: np.ndarray, steps: int) -> Patches:
    """One face of some elements, each given by the coordinates of its nodes."""
    grid = np.einsum("ijn,enc->eijc", weights_on_face(kind, side, steps), nodes, optimize=True)
    facets = np.stack([grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]], axis=3)
    rim = np.concatenate([grid[:, :-1, 0], grid[:, -1, :-1], grid[:, :0:-1, -1], grid[:, 0, ::-1]], axis=1)
    return Patches(facets.reshape(len(nodes), steps * steps, 4, 3), np.stack([rim[:, :-1], rim[:, 1:]], axis=2))


@functools.cache
def samples(kind: int) -> tuple[np.ndarray, np.ndarray]:
    """The shape functions and their derivatives on a grid in the reference element."""
    nodes, steps = reference_nodes(kind), np.linspace(-1, 1, 2 * SAMPLES + 1)
    corners = nodes[: corner_count(kind)]
    xi = np.array(list(itertools.product(steps if nodes.shape[1] == 2 else steps[::2], repeat=nodes.shape[1])))
    xi = corners.min(axis=0) + np.ptp(corners, axis=0) * (xi + 1) / 2
    for first, second, _, last in corners[corner_faces(kind)]:
        inward = np.cross(last - first, second - first) if len(first) == 3 else (second - first)[::-1] * [-1, 1]
        xi = xi[(xi - first) @ inward >= -1e-9]
    return shape_functions(kind, xi)


def least_point(kind: int, nodes: np.ndarray) -> np.ndarray:
    """A point at which the library has proved det J not to be positive, however small the fold."""
    scratch, out = np.empty(size("workspace_size", kind), np.uint8), ffi.new("isopar_validity *")
    options = ffi.new("isopar_options *", {"workspace": address(scratch), "workspace_bytes": len(scratch)})
    call("check", kind, np.ascontiguousarray(nodes), options, out)
    return shape_functions(kind, list(out.xi)[: nodes.shape[1]])[0]


def where_negative(kind: int, nodes: np.ndarray) -> np.ndarray:
    """The shape functions where a bad element's det J is not positive. A shell's is along its mean normal."""
    values, slopes = samples(kind)
    columns = np.einsum("pna,nc->pac", slopes, (nodes - nodes[0]) / (np.ptp(nodes) or 1))
    if columns.shape[1] == columns.shape[2]:
        return np.concatenate([values[np.linalg.det(columns) < 0], least_point(kind, nodes)[None]])
    normals = np.cross(columns[:, 0], columns[:, 1])
    mean = normals.mean(axis=0)
    lengths = np.linalg.norm(normals, axis=1)
    heights = normals @ (mean if np.linalg.norm(mean) > 1e-9 * lengths.max() else normals[lengths.argmax()])
    return np.asarray(values[heights <= max(heights.min(), 0)])
