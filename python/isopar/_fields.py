"""Nodal fields at located points: their values, the transpose of that, and its matrix."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Reals, converted, packed, type_of
from ._binding import address, call, ffi
from ._locator import Places
from ._space import Space


class Weights(tuple[Any, ...]):
    """The matrix of sampling as (data, indices, indptr), for `scipy.sparse.csr_array(weights, weights.shape)`."""

    shape: tuple[int, int]


def flattened(elements: ArrayLike, xi: ArrayLike, dimension: int) -> tuple[Places, tuple[int, ...]]:
    """A row for each pair of an element and a reference point, and the shape to which the two broadcast."""
    numbers, points = np.asarray(elements), np.asarray(xi)
    if numbers.dtype.kind != "i":
        numbers = converted(numbers, "elements", np.int64)
    if points.shape[-1:] != (dimension,):
        raise ValueError(f"xi must have {dimension} coordinates along its last axis, not the shape {points.shape}")
    shape = np.broadcast_shapes(numbers.shape, points.shape[:-1])
    numbers = np.ascontiguousarray(np.broadcast_to(numbers, shape), np.int64)
    points = np.ascontiguousarray(np.broadcast_to(points, (*shape, dimension)), np.float64)
    return Places(numbers.ravel(), points.reshape(-1, dimension)), shape


def loads_of(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """A row of values for each of the points of a shape."""
    values = values if values.ndim else np.broadcast_to(values, shape)
    if values.shape[: len(shape)] != shape:
        raise ValueError(f"the shape of values must begin with the points' {shape}, but is {values.shape}")
    return values.reshape(math.prod(shape), *values.shape[len(shape) :])


def rows_of(field: np.ndarray, space: Space) -> np.ndarray:
    """A row for each node: a view if the library can read it where it lies, and else a copy."""
    if field.shape[:1] != (space.node_count,):
        raise ValueError(f"a field must have a row for each of {space.node_count} nodes, not the shape {field.shape}")
    rows = field.reshape(len(field), math.prod(field.shape[1:]))
    ascends = all(stride > 0 or length == 1 for stride, length in zip(rows.strides, rows.shape, strict=True))
    if ascends and rows.flags.aligned and rows.dtype in (np.float32, np.float64):
        return rows
    return np.array(rows, np.float64, order="C")


def described(rows: np.ndarray, mesh: Space, space: Space) -> Any:
    """The isopar_field of some rows, which must outlive it."""
    field = ffi.new("isopar_field *")
    field.values, field.components, field.type = address(rows), rows.shape[1], type_of(rows, "", "float64", "float32")
    field.node_stride, field.component_stride = (max(stride // rows.itemsize, 1) for stride in rows.strides)
    field.space = ffi.NULL if space is mesh else space._mesh
    return field


def sample(mesh: Space, space: Space, field: np.ndarray, places: Places, has_gradients: bool) -> list[np.ndarray]:
    """The values, and the gradients if they are wanted."""
    if np.iscomplexobj(field):
        real, imaginary = (sample(mesh, space, part, places, has_gradients) for part in (field.real, field.imag))
        return [a + 1j * b for a, b in zip(real, imaginary, strict=True)]
    rows, (count, dimension) = rows_of(field, space), places.xi.shape
    values = np.empty((count, *field.shape[1:]))
    gradients = np.empty((*values.shape, dimension)) if has_gradients else None
    call("sample", mesh._mesh, described(rows, mesh, space), count, *places, None, values, gradients)
    return [values] if gradients is None else [values, gradients]


def deposit(mesh: Space, space: Space, values: np.ndarray, places: Places, field: np.ndarray) -> None:
    if np.iscomplexobj(field):
        deposit(mesh, space, values.real, places, field.real)
        return deposit(mesh, space, values.imag, places, field.imag)
    if np.iscomplexobj(values) or field.dtype.kind != "f" or not field.flags.writeable:
        raise TypeError(f"out must be a writeable array of floating-point numbers that can hold {values.dtype}")
    rows, count = rows_of(field, space), len(places.elements)
    loads: Reals = packed(values, "values", (count, *field.shape[1:]))
    call("deposit", mesh._mesh, described(rows, mesh, space), count, *places, None, loads)
    if not np.may_share_memory(rows, field):
        field[...] = rows.reshape(field.shape)


def weights(mesh: Space, space: Space, places: Places) -> Weights:
    count = len(places.elements)
    before = mesh._mesh, None if space is mesh else space._mesh, count, *places, None
    starts = np.zeros(count + 1, np.int64)
    call("weights", *before, 0, starts, None, None, allow="ERROR_BUFFER_TOO_SMALL")
    nodes, data = np.empty(starts[-1], np.int64), np.empty(starts[-1])
    call("weights", *before, len(data), starts, nodes, data)
    matrix = Weights((data, nodes, starts))
    matrix.shape = count, space.node_count
    return matrix
