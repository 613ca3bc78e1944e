"""A mesh over NumPy arrays, and the calls on it."""

import math
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _fields, _joins
from ._arrays import Integers, Reals, packed, type_of, unmasked
from ._binding import address, call, ffi, listening, size, warn
from ._constants import Answer, Kind, Order
from ._fields import Weights
from ._joins import Joins, Neighbours
from ._locator import Closest, Holders, Index, Places
from ._space import Space

# Points in space, or what was found for them.
Points = ArrayLike | Places | Closest | Holders


class Step(NamedTuple):
    """A safe step, and the element that limits it or -1."""

    step: float
    element: int
    converged: bool


class Untangling(NamedTuple):
    """A motion for each node, and an Answer for each element after it."""

    motion: Reals
    outcomes: NDArray[np.int8]


class ShellWarning(UserWarning):
    """A mesh has nothing but plane kinds, and some were skipped as shells."""


class Mesh(Space):
    """A mesh over arrays. Those that can be read in place are not copied, so later changes to them are seen.

    `coords` is (nodes, 2 or 3). `connectivity` is (elements, nodes of an element), or flat with `offsets`. `kind` is
    one kind, or an array with one for each element. `copy=False` refuses an array that needs a copy, and `copy=True`
    copies them all. `plane=True` ignores the z of the nodes, and of any points and motions.

    A point that several elements hold goes to the lowest of `element_ids`. `fields` has nodal arrays by name, for
    `sample`. `node_ids` are only kept, and so are the `notes` that a reader leaves on what it did not bring.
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
        element_ids: ArrayLike | None = None,
        node_ids: ArrayLike | None = None,
        fields: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        self._coords = _arrays.coordinates(coords, copy)
        points = self._coords[:, :2] if plane else self._coords
        super().__init__(
            len(points),
            connectivity,
            kind,
            offsets=offsets,
            order=order,
            index_base=index_base,
            reduce_collapsed=reduce_collapsed,
            copy=copy,
        )
        mesh, self._dimension = self._mesh, points.shape[1]
        mesh.dimension, mesh.node_stride, mesh.check_shells = self._dimension, _arrays.node_stride(points), check_shells
        mesh.coords, mesh.coord_type = address(points), type_of(points, "coords", "float64", "float32")
        if not _arrays.is_interleaved(points):
            mesh.coords_y = address(points[:, 1])
            mesh.coords_z = address(points[:, 2] if self._dimension == 3 else None)
        self._element_ids = _arrays.ids(element_ids, "element_ids", len(self))
        mesh.element_ids = address(self._element_ids)
        self.node_ids = _arrays.ids(node_ids, "node_ids", self.node_count)
        self.fields = {name: unmasked(values) for name, values in (fields or {}).items()}
        self.notes: list[str] = []
        self._index: Index | None = None

    @classmethod
    def from_pyvista(cls, dataset: Any, **keywords: Any) -> "Mesh":
        """A copy of a PyVista or VTK data set, with its point data as `fields`. Element k is cell k."""
        from .files import meshes, vtk_reader

        return meshes.mesh_of(cls, vtk_reader.model_of(dataset, []), keywords)

    @classmethod
    def from_meshio(cls, mesh: Any, **keywords: Any) -> "Mesh":
        """A copy of a meshio.Mesh, with its point data as `fields`. The elements are its cells, block after block."""
        from .files import meshes, other

        return meshes.mesh_of(cls, other.model_of(mesh, "meshio", []), keywords, seeks_orders=True)

    @property
    def coords(self) -> np.ndarray:
        """The array that the library reads. Change it in place to move the mesh."""
        return self._coords

    @coords.setter
    def coords(self, values: ArrayLike) -> None:
        self._coords[...] = values

    @property
    def element_ids(self) -> Integers | None:
        return self._element_ids

    def __repr__(self) -> str:
        fields = f", with fields {', '.join(map(repr, self.fields))}" if self.fields else ""
        return f"<isopar.Mesh: {self._contents()} in {self._dimension}-D{fields}>"

    def __reduce__(self) -> tuple[Any, ...]:
        remake = self._remake(
            check_shells=bool(self._mesh.check_shells), plane=self._dimension == 2, element_ids=self._element_ids
        )
        labels = {"node_ids": self.node_ids, "fields": self.fields, "notes": self.notes}
        return remake, (self._coords, self._numbers, self._kinds), labels

    def _vectors(self, values: ArrayLike, name: str, count: int | None) -> Reals:
        """Points or a motion. For a plane mesh that was given a z, they may have one too."""
        array = unmasked(values)
        has_own_width = array.ndim == 2 and array.shape[1] == self._coords.shape[1]
        if array.ndim == 2 and array.shape[1] == 2 < self._dimension and not self._has_solids:
            raise ValueError(f"{name} must have three coordinates, unless the mesh is made with plane=True")
        return packed(array[:, : self._dimension] if has_own_width else array, name, (count, self._dimension))

    def _warn_of_shells(self, verdicts: NDArray[np.int8] | None = None) -> None:
        """Beside solids, shells are skipped on purpose. Without any they are most often a plane mesh with a stray z."""
        if self._has_solids or self._dimension == 2 or self._mesh.check_shells:
            return
        is_wanted = (self._kinds != Kind.SKIP) & (True if self._starts is None else self._starts >= 0)
        verdicts = self._verdicts({"budget": 1}) if verdicts is None else verdicts
        if count := np.count_nonzero((verdicts == Answer.SKIPPED) & is_wanted):
            warn(
                f"{count} of {len(self)} elements are skipped as shells, since their nodes differ in z: "
                "pass plane=True if the mesh is plane, or check_shells=True if they are shells",
                ShellWarning,
            )

    def _warn_of_bad_elements(self) -> None:
        if count := np.count_nonzero(self._verdicts({"budget": 1}) == Answer.BAD_INPUT):
            warn(
                f"{count} of {len(self)} elements hold no points, since they have an unknown kind, a node that is not "
                f"finite, or a node number out of range with index_base={self._mesh.index_base}"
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

    def joins(self, *, zero_band: float = 0.0) -> Joins:
        """Where elements are wrongly joined, with a witness of each. Finding no overlap is no proof."""
        return _joins.find(self._mesh, zero_band)

    def neighbours(self) -> Neighbours:
        """What lies across each side of each element."""
        return _joins.match(self._mesh)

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
        vectors = self._vectors(motion, "motion", self.node_count)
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
        freedoms = None if freedom is None else packed(freedom, "freedom", (self.node_count,), np.uint8)
        labels = None if regions is None else packed(regions, "regions", (len(self),), np.int32)
        mesh = ffi.new("isopar_mesh *", self._mesh[0])
        mesh.regions = address(labels)
        scratch = np.empty(size("untangle_size", mesh), np.uint8)
        motion, outcomes = np.zeros((self.node_count, self._dimension)), np.zeros(len(self), np.int8)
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
        """The points in space at reference points of elements, which broadcast. A negative element gives NaN."""
        return self.interpolate(self._coords, elements, xi)

    def interpolate(self, field: ArrayLike, elements: ArrayLike, xi: ArrayLike) -> Reals:
        """`sample` at reference points of some elements."""
        return self.sample(field, Places(np.asarray(elements), np.asarray(xi)))

    def locate(self, points: ArrayLike, *, max_distance: float = 0.0) -> Places:
        """Each point's element and reference point, by a locator that it keeps and that follows its coordinates.

        The points may have any shape, with the coordinates along the last axis. One in no element goes to the closest
        point within `max_distance`, if there is one.
        """
        array = unmasked(points)
        array = array.reshape(0, self._dimension) if array.shape == (0,) else np.atleast_1d(array)
        shape = array.shape[:-1]
        queries = self._vectors(array.reshape(math.prod(shape), array.shape[-1]), "points", None)
        places = self._index.locate(queries, max_distance) if self._index else None
        if places is None:
            # A new one, since other threads may be reading the old.
            index = self._index = Index(self)
            places = index.locate_in_unmoved(queries, max_distance)
        return Places(places.elements.reshape(shape), places.xi.reshape(*shape, self._dimension))

    def _places(self, points: Points, max_distance: float) -> tuple[Places, tuple[int, ...]]:
        """A row for each point, and the shape that the points had."""
        if not isinstance(points, Places | Closest | Holders):
            points = self.locate(points, max_distance=max_distance)
        return _fields.flattened(points.elements, points.xi, self._dimension)

    @overload
    def sample(
        self,
        field: str | ArrayLike,
        points: Points,
        *,
        gradients: Literal[False] = False,
        max_distance: float = 0.0,
        space: Space | None = None,
    ) -> Reals: ...

    @overload
    def sample(
        self,
        field: str | ArrayLike,
        points: Points,
        *,
        gradients: Literal[True],
        max_distance: float = 0.0,
        space: Space | None = None,
    ) -> tuple[Reals, Reals]: ...

    def sample(
        self,
        field: str | ArrayLike,
        points: Points,
        *,
        gradients: bool = False,
        max_distance: float = 0.0,
        space: Space | None = None,
    ) -> Any:
        """A nodal field, or the one of `fields` with a name, at some points. A point with no element gets NaN.

        The points are as for `locate`, or what that or a Locator gave. With `gradients` it also returns those, in x, y
        and z along a last axis. They are tangent on a shell, and NaN where J is singular.
        """
        if isinstance(field, str):
            if field not in self.fields:
                raise KeyError(f"the mesh has no nodal field {field!r}, only {list(self.fields)}")
            field = self.fields[field]
        places, shape = self._places(points, max_distance)
        rows = _fields.sample(self, self if space is None else space, unmasked(field), places, gradients)
        found = [each.reshape(shape + each.shape[1:]) for each in rows]
        return tuple(found) if gradients else found[0]

    def deposit(
        self,
        values: ArrayLike,
        points: Points,
        *,
        out: np.ndarray | None = None,
        max_distance: float = 0.0,
        space: Space | None = None,
    ) -> np.ndarray:
        """The transpose of `sample`: a nodal field with each point's values shared out, or `out` with those added.

        A single number serves every point.
        """
        places, shape = self._places(points, max_distance)
        loads, space = _fields.loads_of(unmasked(values), shape), self if space is None else space
        if out is None:
            out = np.zeros((space.node_count, *loads.shape[1:]), np.result_type(loads, np.float64))
        _fields.deposit(self, space, loads, places, out)
        if lost := np.count_nonzero(places.elements < 0):
            warn(f"{lost} of {len(loads)} points have no element, and deposit nothing")
        return out

    def weights(self, points: Points, *, max_distance: float = 0.0, space: Space | None = None) -> Weights:
        """The matrix of `sample`, with a row for each point. That of a point with no element is empty."""
        return _fields.weights(self, self if space is None else space, self._places(points, max_distance)[0])
