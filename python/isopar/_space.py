"""Elements by their kinds and node numbers, with or without coordinates."""

import contextlib
import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._arrays import packed, type_of
from ._binding import Error, address, ffi, size
from ._constants import Order
from ._kinds import name_of, node_count_and_dimension


class Space:
    """The nodes on which a field lives, if they are not a mesh's own, such as a linear pressure's on a quadratic mesh.

    It has the mesh's elements, each with its corners in the same order. The arguments are those of a Mesh, which is
    a Space too.
    """

    def __init__(
        self,
        node_count: int,
        connectivity: ArrayLike,
        kind: int | ArrayLike,
        *,
        offsets: ArrayLike | None = None,
        order: int = Order.VTK,
        index_base: int = 0,
        reduce_collapsed: bool = False,
        copy: bool | None = None,
    ) -> None:
        kinds = np.asarray(kind)
        numbers = _arrays.node_numbers(connectivity, offsets is not None, node_count, copy)
        starts = None if offsets is None else packed(offsets, "offsets", (None,), numbers.dtype.type)
        starts = starts.copy() if copy and starts is not None else starts
        mesh = self._mesh = ffi.new("isopar_mesh *")
        mesh.node_count, mesh.element_count = node_count, len(numbers if starts is None else starts)
        mesh.connectivity, mesh.index_type = address(numbers), type_of(numbers, "connectivity", "int32", "int64")
        mesh.index_base, mesh.node_order, mesh.reduce_collapsed = index_base, order, reduce_collapsed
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
        self._numbers, self._kinds, self._starts = numbers, kinds, starts

    @property
    def node_count(self) -> int:
        return int(self._mesh.node_count)

    @property
    def connectivity(self) -> np.ndarray:
        """The node numbers as they were given: a row for each element, or flat if there are `offsets`."""
        return self._numbers

    @property
    def offsets(self) -> np.ndarray | None:
        return self._starts

    @property
    def kinds(self) -> np.ndarray:
        """The kind of each element."""
        return np.broadcast_to(self._kinds, len(self))

    def __len__(self) -> int:
        return int(self._mesh.element_count)

    def _contents(self) -> str:
        numbers, counts = np.unique(self.kinds, return_counts=True)
        kinds = ", ".join(f"{count} {name_of(kind)}" for kind, count in zip(numbers.tolist(), counts, strict=True))
        return f"{kinds or 'no elements'} on {self.node_count} nodes"

    def __repr__(self) -> str:
        return f"<isopar.Space: {self._contents()}>"

    def _remake(self, **keywords: Any) -> Any:
        """The constructor with its keywords, for pickling."""
        return functools.partial(
            type(self),
            offsets=self._starts,
            order=self._mesh.node_order,
            index_base=self._mesh.index_base,
            reduce_collapsed=bool(self._mesh.reduce_collapsed),
            **keywords,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return self._remake(), (self.node_count, self._numbers, self._kinds)
