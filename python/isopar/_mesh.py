"""A mesh over NumPy arrays, and the calls on it."""

import contextlib
import functools
import math
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._arrays import packed, type_of
from ._binding import Error, address, call, ffi, listening, size
from ._constants import Answer, Kind, Order
from ._kinds import node_count_and_dimension

Reals = NDArray[np.float64]


class Step(NamedTuple):
    """A safe step, and the element that limits it or -1."""

    step: float
    element: int
    converged: bool


class Closest(NamedTuple):
    """For each point: its closest element, or a negative number and a distance of NaN."""

    elements: NDArray[np.int64]
    xi: Reals
    distances: Reals
    converged: NDArray[np.bool_]


class Untangling(NamedTuple):
    """A motion for each node, and an Answer for each element after it."""

    motion: Reals
    outcomes: NDArray[np.int8]


class ShellWarning(UserWarning):
    """A mesh has nothing but plane kinds, and some were skipped as shells."""


def _name(kind: int) -> str:
    return Kind(kind).name.lower() if kind in set(Kind) else f"of kind {kind}"


class Mesh:
    """A mesh over arrays. Those that can be read in place are not copied, so later changes to them are seen.

    `coords` is (nodes, 2 or 3). `connectivity` is (elements, nodes of an element), or flat with `offsets`. `kind` is
    one kind, or an array with one for each element. `copy=False` refuses an array that needs a copy, and `copy=True`
    copies them all. `plane=True` ignores the z of the nodes, and of any points and motions.
    """

    def __init__(
        self,
        coords: ArrayLike,
        connectivity: ArrayLike,
        kind: int | ArrayLike,
        *,
        offsets: ArrayLike | None = None,
        order: int = Order.VTK,
        index_base: int = 0,
        reduce_collapsed: bool = False,
        check_shells: bool = False,
        plane: bool = False,
        copy: bool | None = None,
    ) -> None:
        given, kinds = _arrays.coordinates(coords, copy), np.asarray(kind)
        points = given[:, :2] if plane else given
        numbers = _arrays.node_numbers(connectivity, offsets is not None, len(points), copy)
        starts = None if offsets is None else packed(offsets, "offsets", (None,), numbers.dtype.type)
        starts = starts.copy() if copy and starts is not None else starts
        self._nodes, self._dimension = points.shape
        mesh = self._mesh = ffi.new("isopar_mesh *")
        mesh.node_count, mesh.dimension, mesh.node_stride = *points.shape, _arrays.node_stride(points)
        mesh.coords, mesh.coord_type = address(points), type_of(points, "coords", "float64", "float32")
        if not _arrays.is_interleaved(points):
            mesh.coords_y = address(points[:, 1])
            mesh.coords_z = address(points[:, 2] if self._dimension == 3 else None)

        mesh.connectivity, mesh.index_type = address(numbers), type_of(numbers, "connectivity", "int32", "int64")
        mesh.element_count = len(numbers if starts is None else starts)
        mesh.index_base, mesh.node_order = index_base, order
        mesh.reduce_collapsed, mesh.check_shells = reduce_collapsed, check_shells
        if starts is None:
            mesh.element_stride = _arrays.row_stride(numbers, "connectivity")
            mesh.connectivity_length = max(len(numbers) - 1, 0) * mesh.element_stride + numbers.shape[1]
        else:
            mesh.offsets, mesh.connectivity_length = address(starts), len(numbers)

        if kinds.ndim:
            kinds = _arrays.kind_numbers(kinds, len(self), copy)
            mesh.kinds, mesh.kind_type = address(kinds), type_of(kinds, "kind", "uint8", "int32", "int64")
        else:
            mesh.kind = int(kinds)
        self._workspace_bytes, self._has_solids = 0, False
        for each in np.unique(kinds.clip(0, 255)).tolist():
            # Among many kinds an unknown one is that element's verdict, not an error.
            with contextlib.suppress(*([Error] if kinds.ndim else [])):
                self._workspace_bytes = max(self._workspace_bytes, size("workspace_size", each))
                needed, dimension = node_count_and_dimension(each)
                self._has_solids |= dimension == 3
                if starts is None and numbers.shape[1] < needed:
                    raise ValueError(f"kind {each} has {needed} nodes, and connectivity has {numbers.shape[1]}")
        self._coords, self._numbers, self._kinds, self._starts = given, numbers, kinds, starts

    def __len__(self) -> int:
        return int(self._mesh.element_count)

    def __repr__(self) -> str:
        numbers, counts = np.unique(np.broadcast_to(self._kinds, len(self)), return_counts=True)
        kinds = ", ".join(f"{count} {_name(kind)}" for kind, count in zip(numbers.tolist(), counts, strict=True))
        return f"<isopar.Mesh: {kinds or 'no elements'} on {self._nodes} nodes in {self._dimension}-D>"

    def __reduce__(self) -> tuple[Any, ...]:
        mesh = self._mesh
        remake = functools.partial(
            type(self),
            offsets=self._starts,
            order=mesh.node_order,
            index_base=mesh.index_base,
            reduce_collapsed=bool(mesh.reduce_collapsed),
            check_shells=bool(mesh.check_shells),
            plane=self._dimension == 2,
        )
        return remake, (self._coords, self._numbers, self._kinds)

    def _vectors(self, values: ArrayLike, name: str, count: int | None) -> Reals:
        """Points or a motion. For a plane mesh that was given a z, they may have one too."""
        array = np.asarray(values)
        has_own_width = array.ndim == 2 and array.shape[1] == self._coords.shape[1]
        return packed(array[:, : self._dimension] if has_own_width else array, name, (count, self._dimension))

    def _warn_of_shells(self, verdicts: NDArray[np.int8] | None = None) -> None:
        """Beside solids, shells are skipped on purpose. Without any they are most often a plane mesh with a stray z."""
        if self._has_solids or self._dimension == 2 or self._mesh.check_shells:
            return
        is_wanted = (self._kinds != Kind.SKIP) & (True if self._starts is None else self._starts >= 0)
        verdicts = self._verdicts({"budget": 1}) if verdicts is None else verdicts
        if count := np.count_nonzero((verdicts == Answer.SKIPPED) & is_wanted):
            warnings.warn(
                f"{count} of {len(self)} elements are skipped as shells, since their nodes differ in z: "
                "pass plane=True if the mesh is plane, or check_shells=True if they are shells",
                ShellWarning,
                stacklevel=3,
            )

    def _verdicts(self, options: dict[str, float]) -> NDArray[np.int8]:
        verdicts = np.zeros(len(self), np.int8)
        self._call("check_mesh", (0, len(self)), options, verdicts, None)
        return verdicts

    def _call(self, name: str, before: tuple, options: dict[str, float], *after: Any, allow: str = "OK") -> int:
        """Each call has a workspace of its own, so threads may share the mesh."""
        workspace = np.empty(self._workspace_bytes, np.uint8)
        fields = {**options, "workspace": address(workspace), "workspace_bytes": len(workspace)}
        return call(name, self._mesh, *before, ffi.new("isopar_options *", fields), *after, allow=allow)

    def check(self, *, zero_band: float = 0.0, budget: int = 0) -> NDArray[np.int8]:
        """A proved verdict, an Answer, for each element."""
        verdicts = self._verdicts({"zero_band": zero_band, "budget": budget})
        self._warn_of_shells(verdicts)
        return verdicts

    def find_order(self, element: int) -> Order | None:
        """The first node order in which an element is valid."""
        order = np.zeros(1, np.int32)
        return None if self._call("find_order", (element,), {}, order, allow="ERROR_NOT_VALID") else Order(order[0])

    def measure(self, measure: int, *, tolerance: float = 0.0) -> Reals:
        """A Measure of each element, or NaN where it has none."""
        values, statuses = np.full(len(self), np.nan), np.zeros(len(self), np.int8)
        self._call("measure_mesh", (0, len(self), measure), {"tolerance": tolerance}, values, statuses)
        if statuses.any():
            self._warn_of_shells()
        return values

    def safe_step(self, motion: ArrayLike, *, step_tolerance: float = 0.0) -> Step:
        """The s in [0, 1] up to which coords + s * motion is proved valid. Every element must be valid at 0."""
        out = ffi.new("isopar_mesh_step *")
        vectors = self._vectors(motion, "motion", self._nodes)
        self._warn_of_shells()
        self._call("safe_step_mesh", (0, len(self), vectors, 0), {"step_tolerance": step_tolerance}, out)
        return Step(out.step, out.element, bool(out.converged))

    def untangle(
        self,
        freedom: ArrayLike | None = None,
        *,
        zero_band: float = 0.0,
        regions: ArrayLike | None = None,
        max_evaluations: int = 0,
        progress: Callable[[int, int], object] | None = None,
    ) -> Untangling:
        """A motion that mends what it can. `freedom` has a Freedom for each node; None fixes the surfaces.

        Those are the boundary, and the faces between elements whose `regions` differ. `progress` is given the
        evaluations so far and the number of bad elements. If it returns true, what is mended by then is returned.
        """
        freedoms = None if freedom is None else packed(freedom, "freedom", (self._nodes,), np.uint8)
        labels = None if regions is None else packed(regions, "regions", (len(self),), np.int32)
        mesh = ffi.new("isopar_mesh *", self._mesh[0])
        mesh.regions = address(labels)
        scratch = np.empty(size("untangle_size", mesh), np.uint8)
        motion, outcomes = np.zeros((self._nodes, self._dimension)), np.zeros(len(self), np.int8)
        with listening(progress) as listener:
            fields = {"zero_band": zero_band, "max_evaluations": max_evaluations, "progress": listener}
            options, out = ffi.new("isopar_options *", fields), ffi.new("isopar_untangling *")
            call("untangle", mesh, freedoms, options, scratch, len(scratch), motion, out)
        call("untangle_outcomes", mesh, scratch, outcomes)
        self._warn_of_shells()
        if motion.shape != self._coords.shape:
            motion = np.pad(motion, [(0, 0), (0, 1)])
        return Untangling(motion, outcomes)

    def map(self, elements: ArrayLike, xi: ArrayLike) -> Reals:
        """The points in space at reference points of some elements, or NaN for a negative element."""
        return self.interpolate(self._coords, elements, xi)

    def interpolate(self, field: ArrayLike, elements: ArrayLike, xi: ArrayLike) -> Reals:
        """A nodal field at points as a Locator gave them, or NaN at a point with no element."""
        shape = np.shape(field)[1:]
        nodal = packed(field, "field", (self._nodes, *shape))
        found = packed(elements, "elements", (None,), np.int64)
        where = packed(xi, "xi", (len(found), self._dimension))
        values = np.full((len(found), *shape), np.nan)
        call("interpolate", self._mesh, len(found), found, where, math.prod(shape), nodal, values)
        return values


class Locator:
    """An index of a mesh as it now stands. Make another after the mesh moves."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._tree = np.empty(size("locator_size", mesh._mesh), np.uint8)
        call("locator_build", mesh._mesh, self._tree, len(self._tree))
        mesh._warn_of_shells()

    def __repr__(self) -> str:
        return f"<isopar.Locator of {self._mesh!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """The index is scratch, so it is built again."""
        return type(self), (self._mesh,)

    def locate(self, points: ArrayLike, *, inside_tolerance: float = 0.0) -> tuple[NDArray[np.int64], Reals]:
        """Each point's element and reference point. The element is -1 outside, -2 if undecided and -3 for NaN."""
        queries = self._mesh._vectors(points, "points", None)
        elements, xi = np.zeros(len(queries), np.int64), np.zeros_like(queries)
        options = {"inside_tolerance": inside_tolerance}
        self._mesh._call("locate", (self._tree, len(queries), queries), options, elements, xi)
        return elements, xi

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
