"""The faces of elements by their corners: which lie on a surface, and which elements are wound alike."""

from typing import NamedTuple

import numpy as np

from .. import reference_nodes
from .model import corner_count, nodes_on_face

# Outward on a valid element, by dimension and number of corners. A triangle repeats a corner, and so does an edge.
FACES = {
    (2, 3): "0111 1222 2000",
    (2, 4): "0111 1222 2333 3000",
    (3, 4): "0211 0133 1233 0322",
    (3, 5): "0321 0144 1244 2344 3044",
    (3, 6): "0211 3455 0143 1254 2035",
    (3, 8): "0321 4567 0154 1265 2376 3047",
}


def corner_faces(kind: int) -> np.ndarray:
    """Four corners for each face, or edge in the plane."""
    listed = FACES[reference_nodes(kind).shape[1], corner_count(kind)]
    return np.array([[int(corner) for corner in face] for face in listed.split()])


def canonical(faces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each loop of four nodes, a key that is the same from any start and either way round, and which way it goes.

    The key is the least node, the lesser and greater of its neighbours, and the fourth node or -1.
    """
    turned = np.take_along_axis(faces, (faces.argmin(axis=1)[:, None] + np.arange(4)) % 4, axis=1)
    least, b, c, d = turned.T
    after = np.where(b != least, b, np.where(c != least, c, d))
    before = np.where(d != least, d, np.where(c != least, c, b))
    fourth = np.where((c == least) | (c == after) | (c == before), -1, c)
    return np.stack([least, np.minimum(after, before), np.maximum(after, before), fourth], axis=1), after < before


def row_labels(keys: np.ndarray) -> np.ndarray:
    """Equal rows get equal numbers."""
    order = np.lexsort(keys.T)
    labels = np.zeros(len(keys), np.int64)
    labels[order[1:]] = np.cumsum((keys[order[1:]] != keys[order[:-1]]).any(axis=1))
    return labels


def lie_on(kind: int, cells: np.ndarray, solids: list[tuple[int, np.ndarray]], node_count: int) -> np.ndarray:
    """Whether each surface element is a face of one of the solids."""
    loops = cells[:, np.resize(corner_faces(kind)[:, 0], 4)]
    used = np.zeros(node_count + 1, bool)
    used[loops] = True
    faces = [solid[:, face] for solid_kind, solid in solids for face in corner_faces(solid_kind)]
    labels = row_labels(canonical(np.concatenate([loops, *(face[used[face].all(axis=1)] for face in faces)]))[0])
    return np.isin(labels[: len(cells)], labels[len(cells) :]) & (cells >= 0).all(axis=1)


def wound_alike(blocks: list[tuple[int, np.ndarray]]) -> np.ndarray:
    """A label for each element, shared by neighbours that go round their common face in opposite ways."""
    loops, owners, first = [], [], 0
    for kind, cells in blocks:
        for face in corner_faces(kind):
            loops.append(cells[:, face])
            owners.append(np.arange(first, first + len(cells)))
        first += len(cells)
    faces, is_plane = np.concatenate(loops), reference_nodes(blocks[0][0]).shape[1] == 2
    keys, way = canonical(faces)
    way, real = (faces[:, 0] < faces[:, 1], keys[:, 0] != keys[:, 1]) if is_plane else (way, keys[:, 1] != keys[:, 2])
    labels = row_labels(keys[real])
    order = np.argsort(labels)
    labels, way, owner = labels[order], way[real][order], np.concatenate(owners)[real][order]
    linked = np.flatnonzero((labels[1:] == labels[:-1]) & (way[1:] != way[:-1]))
    a, b, root = owner[linked], owner[linked + 1], np.arange(first)
    while (root[a] != root[b]).any():
        np.minimum.at(root, np.maximum(root[a], root[b]), np.minimum(root[a], root[b]))
        while (root[root] != root).any():
            root = root[root]
    return root


class Faces(NamedTuple):
    """Like faces: a row of nodes for each, and whether it lies between two regions and not on the boundary."""

    nodes: np.ndarray
    are_inner: np.ndarray


def surface_faces(blocks: list[tuple[int, np.ndarray]], regions: list[np.ndarray], node_count: int) -> list[Faces]:
    """The faces that have one element, or two in different regions.

    A face is known by the sum of a random 64-bit number for each of its distinct corners, which sorts quickly.
    """
    salts = np.random.default_rng(0).integers(0, 2**64, node_count + 1, np.uint64)
    sides, keys, labels = [], [], []
    for (kind, cells), own in zip(blocks, regions, strict=True):
        for face in corner_faces(kind):
            loops = cells[:, face]
            is_new = loops != np.roll(loops, 1, axis=1)
            rows = np.flatnonzero((is_new.sum(axis=1) >= reference_nodes(kind).shape[1]) & (cells >= 0).all(axis=1))
            sides.append((cells, rows, nodes_on_face(kind, face.tolist())))
            keys.append((salts[loops] * is_new).sum(axis=1)[rows])
            labels.append(own[rows])
    order = np.argsort(np.concatenate(keys))
    key, label = np.concatenate(keys)[order], np.concatenate(labels)[order]
    is_shared, is_inner = np.zeros(len(key), bool), np.zeros(len(key), bool)
    pairs = np.flatnonzero(key[1:] == key[:-1])
    is_shared[order[pairs]] = is_shared[order[pairs + 1]] = True
    is_inner[order[pairs[label[pairs] != label[pairs + 1]]]] = True
    found, first = [], 0
    for cells, rows, columns in sides:
        shared, inner = is_shared[first : first + len(rows)], is_inner[first : first + len(rows)]
        found.append(Faces(cells[rows[inner | ~shared]][:, columns], inner[inner | ~shared]))
        first += len(rows)
    return found
