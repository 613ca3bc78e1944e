"""The nodes that an element leaves out, where its format allows that."""

import numpy as np

from .. import Kind, reference_nodes, shape_functions
from .faces import linear_kind
from .groups import CheckedPart

SERENDIPITY: dict[int, Kind] = {Kind.QUAD9: Kind.QUAD8, Kind.WEDGE18: Kind.WEDGE15, Kind.HEX27: Kind.HEX20}
# More than any such node is made from.
MOST_SOURCES = 20


def fill_omitted(checked: CheckedPart) -> None:
    """An edge without its middle node is straight, and a face without its own follows its edges.

    Neighbours that leave out the same node share the one that is added.
    """
    blocks = [(g, g.block.nodes[:, g.block.positions()] == 0) for g in checked.groups if g.block.may_omit]
    for is_on_edge in (True, False):
        sources, places, holes = [], [], []
        for group, omitted in blocks:
            kind = group.block.kind
            edge_nodes = len(reference_nodes(SERENDIPITY.get(kind, kind))) if omitted.any() else 0
            for node in np.flatnonzero(omitted.any(axis=0)):
                if (node < edge_nodes) != is_on_edge:
                    continue
                simpler = linear_kind(kind) if is_on_edge else SERENDIPITY[kind]
                weights = shape_functions(simpler, reference_nodes(kind)[node])[0]
                columns = np.flatnonzero(abs(weights) > 1e-9)
                rows = np.flatnonzero(omitted[:, node] & (group.cells[:, columns] >= 0).all(axis=1))
                own = group.cells[rows][:, columns]
                places.append(weights[columns] @ checked.points[own])
                sources.append(np.pad(np.sort(own), [(0, 0), (0, (2 if is_on_edge else MOST_SOURCES) - len(columns))]))
                holes.append((group.cells, rows, node))
        if holes:
            _, firsts, numbers = np.unique(np.concatenate(sources), axis=0, return_index=True, return_inverse=True)
            each = np.split(numbers.ravel() + len(checked.points), np.cumsum([len(rows) for _, rows, _ in holes]))
            for (cells, rows, node), own in zip(holes, each, strict=False):
                cells[rows, node] = own
            checked.points = np.concatenate([checked.points, np.concatenate(places)[firsts]])
