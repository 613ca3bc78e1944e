"""How a mesh's elements are joined."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Integers, Reals
from ._binding import call, ffi, size
from ._constants import Finding

JOIN = np.dtype(
    [("elements", "i8", 3), ("face", "i8", 4), ("node", "i8"), ("point", "f8", 3), ("finding", "i4"), ("_", "i4", 3)]
)


class Joins(NamedTuple):
    """A row for each finding, with its witness as isopar_join has it. Elements and nodes count from 0, and -1 is none.

    `unsearched` counts the elements that lie in the boxes of so many others that no search was made round them.
    """

    findings: NDArray[np.int32]
    elements: Integers
    faces: Integers
    nodes: Integers
    points: Reals
    unsearched: int

    def counts(self) -> dict[Finding, int]:
        return {finding: int(np.count_nonzero(self.findings == finding)) for finding in Finding}


class Neighbours(NamedTuple):
    """For each element and each of its `sides`: the lowest other element that has the face, -1 if it is free, or the
    element itself if it has no such face; and whether the two go round it in opposite ways."""

    elements: Integers
    agree: NDArray[np.bool_]


def find(mesh: Any, zero_band: float) -> Joins:
    scratch, out = np.empty(size("joins_size", mesh), np.uint8), ffi.new("isopar_join_counts *")
    options = ffi.new("isopar_options *", {"zero_band": zero_band})
    # Room that is not written costs nothing, so a second call is rare.
    capacity, total = -1, mesh.element_count + 1024
    while total > capacity:
        listed = np.empty(capacity := total, JOIN)
        call("find_joins", mesh, options, scratch, len(scratch), capacity, listed, out)
        total = out.duplicates + out.folds + out.crowded_faces + out.overlaps + out.unmerged + out.hanging
    findings, elements, faces, nodes, points = (
        listed[name][:total].copy() for name in ("finding", "elements", "face", "node", "point")
    )
    return Joins(findings, elements, faces, nodes, points, out.unsearched)


def match(mesh: Any) -> Neighbours:
    scratch = np.empty(size("joins_size", mesh), np.uint8)
    found = Neighbours(np.empty((mesh.element_count, 6), np.int64), np.empty((mesh.element_count, 6), bool))
    call("match_faces", mesh, scratch, len(scratch), *found)
    return found
