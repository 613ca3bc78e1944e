"""What follows from the library's matching of faces: which lie on a surface, and which elements are wound alike."""

import functools
from typing import NamedTuple

import numpy as np

from .. import Kind, Mesh, Neighbours, reference_nodes, sides
from .model import SOLIDS, SURFACES, corner_count, nodes_on_face

# Each kind with its rows of nodes, in the library's order.
Blocks = list[tuple[int, np.ndarray]]


@functools.cache
def corner_faces(kind: int) -> np.ndarray:
    """Four corners for each side, anticlockwise as seen from outside. A triangle repeats one, and so does an edge."""
    loops = (side if len(side) == 2 else side[::-1] for side in sides(kind))
    return np.array([loop + loop[-1:] * (4 - len(loop)) for loop in loops])


def one_mesh(blocks: Blocks, coords: np.ndarray, reduce_collapsed: bool = True) -> Mesh:
    if len({kind for kind, _ in blocks}) == 1:
        cells = blocks[0][1] if len(blocks) == 1 else np.concatenate([cells for _, cells in blocks])
        return Mesh(coords, cells, blocks[0][0], reduce_collapsed=reduce_collapsed)
    counts = [len(cells) for _, cells in blocks]
    sizes = np.repeat([cells.shape[1] for _, cells in blocks], counts)
    kinds = np.repeat(np.array([kind for kind, _ in blocks], np.uint8), counts)
    numbers = np.concatenate([cells.ravel() for _, cells in blocks], dtype=np.int64)
    return Mesh(coords, numbers, kinds, offsets=np.cumsum(sizes) - sizes, reduce_collapsed=reduce_collapsed)


@functools.cache
def linear_kind(kind: int) -> Kind:
    return (SOLIDS if reference_nodes(kind).shape[1] == 3 else SURFACES)[corner_count(kind)]


def neighbours(blocks: Blocks) -> Neighbours:
    """By the corners alone."""
    corners: Blocks = [(linear_kind(kind), cells[:, : corner_count(kind)]) for kind, cells in blocks]
    count = max(int(cells.max(initial=0)) for _, cells in corners) + 1
    return one_mesh(corners, np.zeros((count, 3), np.float32), reduce_collapsed=False).neighbours()


def components(count: int, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """For each of some items, the lowest that a chain of links between `a` and `b` leads to."""
    root = np.arange(count)
    while (root[a] != root[b]).any():
        np.minimum.at(root, np.maximum(root[a], root[b]), np.minimum(root[a], root[b]))
        while (root[root] != root).any():
            root = root[root]
    return root


def lie_on(surfaces: Blocks, solids: Blocks, node_count: int) -> np.ndarray:
    """Whether each surface element is a face of one of the solids. It is matched as the base of a cone."""
    used = np.zeros(node_count + 1, bool)
    cones: Blocks = []
    for kind, cells in surfaces:
        corners = cells[:, : corner_count(kind)]
        used[corners] = True
        cones.append((SOLIDS[corners.shape[1] + 1], np.c_[corners, np.full(len(cells), node_count)]))
    near = [(kind, cells[used[cells[:, : corner_count(kind)]].sum(axis=1) >= 3]) for kind, cells in solids]
    count = sum(len(cells) for _, cells in near)
    across = neighbours(near + cones).elements[count:, 0]
    return (across >= 0) & (across < count)


def wound_alike(blocks: Blocks) -> np.ndarray:
    """A label for each element, shared by neighbours that go round their common face in opposite ways."""
    across, agree = neighbours(blocks)
    return components(len(across), np.nonzero(agree)[0], across[agree])


class Faces(NamedTuple):
    """Like faces: a row of nodes for each, and whether it lies between two regions and not on the boundary."""

    nodes: np.ndarray
    are_inner: np.ndarray


def surface_faces(blocks: Blocks, regions: np.ndarray) -> list[Faces]:
    """The faces that have one element, or two in different regions."""
    across, found, first = neighbours(blocks).elements, [], 0
    for kind, cells in blocks:
        own = slice(first, first := first + len(cells))
        for face, other in zip(corner_faces(kind), across[own].T, strict=False):
            is_inner = (other >= 0) & (regions[own] < regions[other])
            is_kept = (is_inner | (other < 0)) & (cells >= 0).all(axis=1)
            found.append(Faces(cells[is_kept][:, nodes_on_face(kind, face.tolist())], is_inner[is_kept]))
    return found
