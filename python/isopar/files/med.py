"""MED: groups in an HDF5 file, whose arrays are stored a column at a time."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .. import Kind, Order
from . import limits
from .model import Block, Model, Part, Role, Unreadable, at_step, places_by_key, typed_block
from .text import decode

KINDS = {"TR3": Kind.TRI3, "TR6": Kind.TRI6, "QU4": Kind.QUAD4, "QU8": Kind.QUAD8, "QU9": Kind.QUAD9}
KINDS |= {"TE4": Kind.TET4, "T10": Kind.TET10, "HE8": Kind.HEX8, "H20": Kind.HEX20, "H27": Kind.HEX27}
KINDS |= {"PE6": Kind.WEDGE6, "P15": Kind.WEDGE15, "P18": Kind.WEDGE18, "PY5": Kind.PYRAMID5, "P13": Kind.PYRAMID13}
NO_PROFILE = "MED_NO_PROFILE_INTERNAL"
WHOLE = (b"", NO_PROFILE.encode())
# Where a file has no numbers, Gmsh counts its elements in this order of types.
GMSH_ORDER = ["SE2", "TR3", "QU4", "TE4", "HE8", "PE6", "PY5", "SE3", "TR6", "QU9", "T10", "H27", "P18", "PO1"]
GMSH_ORDER += ["QU8", "H20", "P15", "P13"]


def whole(array: Any) -> np.ndarray:
    path = array.file.filename
    limits.require_size(path, array.size * array.dtype.itemsize, Path(path).stat().st_size)
    return np.asarray(array[:])


def read_part(name: str, mesh: Any, arrays: dict[str, Any]) -> Part:
    """`arrays` has the group of the nodes, and that of each type of cell."""
    points = whole(arrays["NOE"]["COO"]).reshape(mesh.attrs.get("ESP", mesh.attrs["DIM"]), -1).T
    part, first = Part(name), 1
    numbers = whole(arrays["NOE"]["NUM"]).astype(np.int64) if "NUM" in arrays["NOE"] else np.zeros(0, np.int64)
    numbers = numbers if len(np.unique(numbers)) == len(numbers) == len(points) else np.arange(1, len(points) + 1)
    part.set_nodes([(numbers, points)])
    places_in_gmsh = {f"MAI/{shape}": place for place, shape in enumerate(GMSH_ORDER)}
    for key in sorted(arrays.keys() - {"NOE"}, key=lambda key: (places_in_gmsh.get(key, len(GMSH_ORDER)), key)):
        shape, cells = key.partition("/")[2], arrays[key]
        index = cells.get("IFN", cells.get("INN"))
        count = int(cells["NOD"].attrs["NBR"]) if index is None else len(index) - 1
        limits.require_size(mesh.file.filename, 8 * count, Path(mesh.file.filename).stat().st_size)
        places = whole(cells["NOD"]).reshape(-1, count).T if index is None and count else np.zeros((0, 0), int)
        nodes = part.ids_at(places)
        ids = whole(cells["NUM"]) if "NUM" in cells else np.arange(first, first + count)
        first += count
        if shape.startswith(("SE", "PO1")):
            part.blocks.append(Block(shape, Role.NO_DET_J, ids, nodes))
        elif count:
            part.blocks.append(typed_block(shape, KINDS.get(shape), ids, nodes, order=Order.MED))
            families = whole(cells["FAM"]) if "FAM" in cells and len(cells["FAM"]) == count else np.zeros(0, int)
            for own in places_by_key(families):
                part.meaning.materials.append((f"family {families[own[0]]}", ids[own]))
    return part


def read_steps(name: str, mesh: Any) -> Iterator[Part]:
    """A part for each step at which the mesh changes. A step keeps what it does not give anew."""
    if mesh.attrs.get("TYP", 0) or mesh.attrs.get("REP", 0):
        raise ValueError(f"mesh {name} is a structured grid, or is not in Cartesian coordinates")
    steps = [mesh] if "NOE" in mesh else sorted(mesh.values(), key=lambda step: (step.attrs["NDT"], step.attrs["NOR"]))
    arrays: dict[str, Any] = {}
    for index, step in enumerate(steps):
        groups = {f"{e}/{shape}": each for e in ("MAI", "FAC", "ARE") for shape, each in step.get(e, {}).items()}
        given = {key: group for key, group in groups.items() if len(group.keys() - {"FAM", "NUM", "NOM"}) or not index}
        given |= {"NOE": step["NOE"]} if "NOE/COO" in step else {}
        if index and any(bytes(each.attrs.get("PFL", b"")).strip(b" \0") not in WHOLE for each in given.values()):
            raise ValueError(f"step {step.attrs['NDT']} of mesh {name} changes only a part of it, which is not read")
        arrays |= given
        if given or not index:
            part = read_part(f"{name}, step {step.attrs['NDT']}" if index else name, mesh, arrays)
            part.is_later_step = index > 0
            yield part


def read_fields(file: Any, parts: dict[str, Part], step: int) -> None:
    for name, field in file.get("CHA", {}).items():
        owner = field.attrs.get("MAI", b"")
        part = parts.get(decode(owner).strip() if isinstance(owner, bytes) else owner)
        steps = sorted((each for each in field.values() if "NOE" in each), key=lambda each: each.attrs["NDT"])
        if part is None or not steps:
            for each in [part] if part else parts.values():
                each.other_fields.append(name)
            continue
        values = np.full((len(part.points), field.attrs["NCO"]), np.nan)
        # A profile lists the nodes that have a value.
        for profile, given in at_step(steps, step, f"field {name}")["NOE"].items():
            rows = slice(None) if profile == NO_PROFILE else file["PROFILS"][profile]["PFL"][:] - 1
            values[rows] = given["CO"][:].reshape(values.shape[1], -1).T
        part.fields[name] = values[:, 0] if values.shape[1] == 1 else values


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    try:
        with h5py.File(path) as file:
            yield file
    except (OSError, KeyError, IndexError, ValueError, TypeError, RuntimeError) as error:
        raise Unreadable(f"{path}: as MED, {error}") from error


def read(path: Path) -> Model:
    with opened(path) as file:
        parts = {part.name: part for name, mesh in file["ENS_MAA"].items() for part in read_steps(name, mesh)}

    def read_step(step: int) -> None:
        with opened(path) as file:
            read_fields(file, parts, step)

    return Model("MED", list(parts.values()), [path], read_fields=read_step)
