"""Taking the caller's arrays: as views where the library can read them, and else as copies."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._binding import CONSTANTS

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]


def packed(values: ArrayLike, name: str, shape: tuple[int | None, ...], dtype: type = np.float64) -> NDArray[Any]:
    """The values themselves if they are packed and of the type, or else a copy. None stands for any length."""
    array: NDArray[Any] = np.ascontiguousarray(values, dtype)
    if array.ndim != len(shape) or any(n not in (None, m) for n, m in zip(shape, array.shape, strict=True)):
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}".replace("None", "n"))
    return array


def unmasked(values: ArrayLike) -> np.ndarray:
    """The values as an array. Those that are masked, as netCDF4 gives missing ones, become NaN."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        return np.where(values.mask, np.nan, values.data)
    return np.asarray(values)


def type_of(array: np.ndarray, name: str, *allowed: str) -> int:
    if array.dtype.name not in allowed or not array.dtype.isnative or not array.flags.aligned:
        raise TypeError(f"{name} must be aligned, in this machine's byte order, and of type {' or '.join(allowed)}")
    return CONSTANTS[array.dtype.name.upper()]


def row_stride(array: np.ndarray, name: str) -> int:
    if array.size and (array.strides[0] <= 0 < len(array) - 1 or array.strides[-1] != array.itemsize < array[0].nbytes):
        raise ValueError(f"the rows of {name} must be packed and ascending: pass np.ascontiguousarray({name})")
    return array.strides[0] // array.itemsize if len(array) > 1 else array.shape[-1]


def converted(array: np.ndarray, name: str, dtype: type) -> np.ndarray:
    """A packed copy that holds the very same numbers."""
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    with np.errstate(invalid="ignore", over="ignore"):
        copy: np.ndarray = array.astype(dtype, order="C")
        if not np.array_equal(copy.astype(array.dtype), array, equal_nan=True):
            raise ValueError(f"{name} has values that {copy.dtype} does not hold exactly")
    return copy


def viewed_or_copied(
    array: np.ndarray, name: str, dtype: type, copy: bool | None, require: Callable[[np.ndarray], object]
) -> np.ndarray:
    """`require` raises an error unless the library can read an array. `copy` means what it does to NumPy 2."""
    if not copy:
        try:
            require(array)
            return array
        except (TypeError, ValueError):
            if copy is not None:
                raise
    return converted(array, name, dtype)


def is_interleaved(coords: np.ndarray) -> bool:
    return bool(coords.strides[1] == coords.itemsize)


def node_stride(coords: np.ndarray) -> int:
    return row_stride(coords if is_interleaved(coords) else coords[:, :1], "coords")


def coordinates(values: ArrayLike, copy: bool | None) -> np.ndarray:
    array = np.asarray(values)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"coords must have the shape (n, 2) or (n, 3), not {array.shape}")

    def require(array: np.ndarray) -> None:
        type_of(array, "coords", "float64", "float32")
        if node_stride(array) < array.shape[1] and is_interleaved(array) and len(array) > 1:
            raise ValueError("the rows of coords must not overlap")

    return viewed_or_copied(array, "coords", np.float32 if array.dtype.name == "float32" else np.float64, copy, require)


def node_numbers(values: ArrayLike, is_flat: bool, node_count: int, copy: bool | None) -> np.ndarray:
    array = np.asarray(values)
    if array.ndim != (1 if is_flat else 2):
        raise ValueError("connectivity must have a row for each element, or be flat and come with offsets")
    # A number that turns negative was out of range already.
    if array.dtype in (np.uint32, np.uint64) and node_count < 2 ** (8 * array.itemsize - 1):
        array = array.view(f"i{array.itemsize}")

    def require(array: np.ndarray) -> None:
        type_of(array, "connectivity", "int32", "int64")
        if row_stride(array[None] if is_flat else array, "connectivity") < array.shape[-1]:
            raise ValueError("the rows of connectivity must not overlap")

    dtype = np.int32 if np.can_cast(array.dtype, np.int32) else np.int64
    return viewed_or_copied(array, "connectivity", dtype, copy, require)


def kind_numbers(values: np.ndarray, count: int, copy: bool | None) -> np.ndarray:
    def require(array: np.ndarray) -> None:
        type_of(array, "kind", "uint8", "int32", "int64")

    kinds = viewed_or_copied(values, "kind", np.int64, copy, require)
    return packed(kinds, "kind", (count,), kinds.dtype.type)


def ids(values: ArrayLike | None, name: str, count: int) -> Integers | None:
    return None if values is None else packed(converted(np.asarray(values), name, np.int64), name, (count,), np.int64)
