"""A mesh over NumPy arrays, and the calls on it."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._binding import CONSTANTS, Error, address, call, ffi, listening, size
from ._constants import Order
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


def _packed(values: ArrayLike, name: str, shape: tuple[int | None, ...], dtype: type = np.float64) -> NDArray[Any]:
    """The values themselves if they are packed and of the type, or else a copy. None stands for any length."""
    array: NDArray[Any] = np.ascontiguousarray(values, dtype)
    if array.ndim != len(shape) or any(n not in (None, m) for n, m in zip(shape, array.shape, strict=True)):
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}".replace("None", "n"))
    return array


def _type(array: np.ndarray, name: str, *allowed: str) -> int:
    if array.dtype.name not in allowed or not array.dtype.isnative or not array.flags.aligned:
        raise TypeError(f"{name} must be aligned, in this machine's byte order, and of type {' or '.join(allowed)}")
    return CONSTANTS[array.dtype.name.upper()]


def _row_stride(array: np.ndarray, name: str) -> int:
    if array.size and (array.strides[0] <= 0 < len(array) - 1 or array.strides[-1] != array.itemsize < array[0].nbytes):
        raise ValueError(f"the rows of {name} must be packed and ascending: pass np.ascontiguousarray({name})")
    return array.strides[0] // array.itemsize if len(array) > 1 else array.shape[-1]


class Mesh:
    """A view of a mesh's arrays. Nothing is copied, so later changes to the coordinates are seen.

    `coords` is (nodes, 2 or 3), in C or Fortran order. `connectivity` is (elements, nodes of an element), or flat with
    `offsets`. `kind` is one kind, or an array with one for each element.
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
    ) -> None:
        points, numbers, kinds = np.asarray(coords), np.asarray(connectivity), np.asarray(kind)
        starts = None if offsets is None else _packed(offsets, "offsets", (None,), numbers.dtype.type)
        if points.ndim != 2 or points.shape[1] not in (2, 3):
            raise ValueError(f"coords must have the shape (n, 2) or (n, 3), not {points.shape}")
        if numbers.ndim != (2 if starts is None else 1):
            raise ValueError("connectivity must have a row for each element, or be flat and come with offsets")
        self._nodes, self._dimension = points.shape
        mesh = self._mesh = ffi.new("isopar_mesh *")
        mesh.node_count, mesh.dimension = points.shape
        mesh.coords, mesh.coord_type = address(points), _type(points, "coords", "float64", "float32")
        if points.strides[1] == points.itemsize:
            mesh.node_stride = _row_stride(points, "coords")
        else:
            mesh.node_stride = _row_stride(points[:, :1], "coords")
            mesh.coords_y = address(points[:, 1])
            mesh.coords_z = address(points[:, 2] if self._dimension == 3 else None)

        mesh.connectivity, mesh.index_type = address(numbers), _type(numbers, "connectivity", "int32", "int64")
        mesh.element_count = len(numbers if starts is None else starts)
        mesh.index_base, mesh.node_order = index_base, order
        mesh.reduce_collapsed, mesh.check_shells = reduce_collapsed, check_shells
        if starts is None:
            mesh.element_stride = _row_stride(numbers, "connectivity")
            mesh.connectivity_length = max(len(numbers) - 1, 0) * mesh.element_stride + numbers.shape[1]
        else:
            _row_stride(numbers[None], "connectivity")
            mesh.offsets, mesh.connectivity_length = address(starts), len(numbers)

        if kinds.ndim:
            kinds = _packed(kinds, "kind", (len(self),), kinds.dtype.type)
            mesh.kinds, mesh.kind_type = address(kinds), _type(kinds, "kind", "uint8", "int32", "int64")
        else:
            mesh.kind = int(kinds)
        self._workspace_bytes = 0
        for each in np.unique(kinds.clip(0, 255)).tolist():
            # Among many kinds an unknown one is that element's verdict, not an error.
            with contextlib.suppress(*([Error] if kinds.ndim else [])):
                self._workspace_bytes = max(self._workspace_bytes, size("workspace_size", each))
                needed = node_count_and_dimension(each)[0]
                if starts is None and numbers.shape[1] < needed:
                    raise ValueError(f"kind {each} has {needed} nodes, and connectivity has {numbers.shape[1]}")
        self._kept = points, numbers, kinds, starts

    def __len__(self) -> int:
        return int(self._mesh.element_count)

    def _call(self, name: str, before: tuple, options: dict[str, float], *after: Any, allow: str = "OK") -> int:
        """Each call has a workspace of its own, so threads may share the mesh."""
        workspace = np.empty(self._workspace_bytes, np.uint8)
        fields = {**options, "workspace": address(workspace), "workspace_bytes": len(workspace)}
        return call(name, self._mesh, *before, ffi.new("isopar_options *", fields), *after, allow=allow)

    def check(self, *, zero_band: float = 0.0, budget: int = 0) -> NDArray[np.int8]:
        """A proved verdict, an Answer, for each element."""
        verdicts = np.zeros(len(self), np.int8)
        self._call("check_mesh", (0, len(self)), {"zero_band": zero_band, "budget": budget}, verdicts, None)
        return verdicts

    def find_order(self, element: int) -> Order | None:
        """The first node order in which an element is valid."""
        order = np.zeros(1, np.int32)
        return None if self._call("find_order", (element,), {}, order, allow="ERROR_NOT_VALID") else Order(order[0])

    def measure(self, measure: int, *, tolerance: float = 0.0) -> Reals:
        """A Measure of each element, or NaN where it has none."""
        values, statuses = np.full(len(self), np.nan), np.zeros(len(self), np.int8)
        self._call("measure_mesh", (0, len(self), measure), {"tolerance": tolerance}, values, statuses)
        return values

    def safe_step(self, motion: ArrayLike, *, step_tolerance: float = 0.0) -> Step:
        """The s in [0, 1] up to which coords + s * motion is proved valid. Every element must be valid at 0."""
        out = ffi.new("isopar_mesh_step *")
        vectors = _packed(motion, "motion", (self._nodes, self._dimension))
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
        freedoms = None if freedom is None else _packed(freedom, "freedom", (self._nodes,), np.uint8)
        labels = None if regions is None else _packed(regions, "regions", (len(self),), np.int32)
        mesh = ffi.new("isopar_mesh *", self._mesh[0])
        mesh.regions = address(labels)
        scratch = np.empty(size("untangle_size", mesh), np.uint8)
        motion, outcomes = np.zeros((self._nodes, self._dimension)), np.zeros(len(self), np.int8)
        with listening(progress) as listener:
            fields = {"zero_band": zero_band, "max_evaluations": max_evaluations, "progress": listener}
            options, out = ffi.new("isopar_options *", fields), ffi.new("isopar_untangling *")
            call("untangle", mesh, freedoms, options, scratch, len(scratch), motion, out)
        call("untangle_outcomes", mesh, scratch, outcomes)
        return Untangling(motion, outcomes)

    def interpolate(self, field: ArrayLike, elements: ArrayLike, xi: ArrayLike) -> Reals:
        """A nodal field at points as a Locator gave them, or NaN at a point with no element."""
        shape = np.shape(field)[1:]
        nodal = _packed(field, "field", (self._nodes, *shape))
        found = _packed(elements, "elements", (None,), np.int64)
        where = _packed(xi, "xi", (len(found), self._dimension))
        values = np.full((len(found), *shape), np.nan)
        call("interpolate", self._mesh, len(found), found, where, math.prod(shape), nodal, values)
        return values


class Locator:
    """An index of a mesh as it now stands. Make another after the mesh moves."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._tree = np.empty(size("locator_size", mesh._mesh), np.uint8)
        call("locator_build", mesh._mesh, self._tree, len(self._tree))

    def locate(self, points: ArrayLike, *, inside_tolerance: float = 0.0) -> tuple[NDArray[np.int64], Reals]:
        """Each point's element and reference point. The element is -1 outside, -2 if undecided and -3 for NaN."""
        queries = _packed(points, "points", (None, self._mesh._dimension))
        elements, xi = np.zeros(len(queries), np.int64), np.zeros_like(queries)
        options = {"inside_tolerance": inside_tolerance}
        self._mesh._call("locate", (self._tree, len(queries), queries), options, elements, xi)
        return elements, xi

    def closest(self, points: ArrayLike, max_distance: float = math.inf, *, tolerance: float = 0.0) -> Closest:
        """The closest point of the mesh to each point, looking as far as `max_distance`."""
        queries = _packed(points, "points", (None, self._mesh._dimension))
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
