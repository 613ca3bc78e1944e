"""Finding points in a mesh."""

import contextlib
import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Integers, Reals, packed
from ._binding import Error, call, ffi, size

if TYPE_CHECKING:
    from ._mesh import Mesh


class Places(NamedTuple):
    """For each point: its element and reference point. The element is -1 outside, -2 if undecided and -3 for NaN."""

    elements: Integers
    xi: Reals


class Closest(NamedTuple):
    """For each point: its closest element, or a negative number and a distance of NaN."""

    elements: Integers
    xi: Reals
    distances: Reals
    converged: NDArray[np.bool_]


class Holders(NamedTuple):
    """A row for each pair of a point, by its index, and an element that holds it."""

    elements: Integers
    xi: Reals
    points: Integers


class Locator:
    """An index of a mesh as it now stands. Refit it after the mesh moves."""

    def __init__(self, mesh: "Mesh") -> None:
        self._mesh = mesh
        self._tree = np.empty(size("locator_size", mesh._mesh), np.uint8)
        call("locator_build", mesh._mesh, self._tree, len(self._tree))
        mesh._warn_of_shells()

    def __repr__(self) -> str:
        return f"<isopar.Locator of {self._mesh!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """The index is scratch, so it is built again."""
        return type(self), (self._mesh,)

    def refit(self) -> None:
        """Follows the mesh's coordinates, sooner than a new locator would. No other thread may be using it."""
        call("locator_refit", self._mesh._mesh, self._tree)

    def locate(self, points: ArrayLike, *, inside_tolerance: float = 0.0, guesses: ArrayLike | None = None) -> Places:
        """Each point's element and reference point. `guesses` are elements to try first; wrong ones cost only time."""
        queries = self._mesh._vectors(points, "points", None)
        elements, xi = np.zeros(len(queries), np.int64), np.zeros_like(queries)
        if guesses is not None:
            elements[:] = packed(guesses, "guesses", elements.shape, np.int64)
        before, options = (self._tree, len(queries), queries), {"inside_tolerance": inside_tolerance}
        self._mesh._call("locate" if guesses is None else "relocate", before, options, elements, xi)
        return Places(elements, xi)

    def locate_all(self, points: ArrayLike, *, inside_tolerance: float = 0.0) -> Holders:
        """Every element that holds each point, by rising id, for fields that jump between elements."""
        queries = self._mesh._vectors(points, "points", None)
        before, options = (self._tree, len(queries), queries), {"inside_tolerance": inside_tolerance}
        starts = np.zeros(len(queries) + 1, np.int64)
        # Most points lie in one element. If they need more room, the call says how much.
        starts[-1] = 2 * len(queries)
        while True:
            elements, xi = np.zeros(starts[-1], np.int64), np.zeros((starts[-1], queries.shape[1]))
            after = len(elements), starts, elements, xi
            if not self._mesh._call("locate_all", before, options, *after, allow="ERROR_BUFFER_TOO_SMALL"):
                indices = np.repeat(np.arange(len(queries)), np.diff(starts))
                return Holders(elements[: len(indices)], xi[: len(indices)], indices)

    def closest(self, points: ArrayLike, max_distance: float = math.inf, *, tolerance: float = 0.0) -> Closest:
        """The closest point of the mesh to each point, looking as far as `max_distance`."""
        queries = self._mesh._vectors(points, "points", None)
        formats = {"xi": "3f8", "distance": "f8", "converged": "i4"}
        layout: Any = {
            "names": list(formats),
            "formats": list(formats.values()),
            "offsets": [ffi.offsetof("isopar_closest", name) for name in formats],
            "itemsize": ffi.sizeof("isopar_closest"),
        }
        elements, out = np.zeros(len(queries), np.int64), np.zeros(len(queries), np.dtype(layout))
        before = self._tree, len(queries), queries, max_distance
        self._mesh._call("locate_closest", before, {"tolerance": tolerance}, elements, out)
        distances = np.where(elements < 0, np.nan, out["distance"])
        return Closest(elements, out["xi"][:, : queries.shape[1]], distances, out["converged"] != 0)


class Index:
    """The locator that a mesh keeps, with the bits of the coordinates that were indexed."""

    def __init__(self, mesh: "Mesh") -> None:
        self._mesh, self._locator = mesh, Locator(mesh)
        self._bits = mesh.coords.view(f"i{mesh.coords.itemsize}")
        self._indexed_bits, self._has_lost_points = self._bits.copy(), False

    def locate(self, queries: Reals, max_distance: float) -> Places | None:
        """None if the mesh has moved in a way that matters."""
        with contextlib.suppress(Error):
            places = self._locator.locate(queries)
            # A point that is found is in its element however old the locator is. Only a miss is worth the comparison.
            if (places.elements >= 0).all() or np.array_equal(self._bits, self._indexed_bits):
                return self._completed(queries, places, max_distance)
        return None

    def locate_in_unmoved(self, queries: Reals, max_distance: float) -> Places:
        return self._completed(queries, self._locator.locate(queries), max_distance)

    def _completed(self, queries: Reals, places: Places, max_distance: float) -> Places:
        """Gives the points that were lost their closest ones, and says once if bad elements may have lost them."""
        if (lost := places.elements < 0).any():
            if not self._has_lost_points:
                self._has_lost_points = True
                self._mesh._warn_of_bad_elements()
            if max_distance:
                places.elements[lost], places.xi[lost], _, _ = self._locator.closest(queries[lost], max_distance)
        return places
