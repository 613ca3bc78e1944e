"""MED: groups in an HDF5 file, whose arrays are stored a column at a time."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .. import Kind, Order
from .model import Block, Model, Part, Role, Unreadable, at_step, typed_block
from .text import decode

KINDS = {"TR3": Kind.TRI3, "TR6": Kind.TRI6, "QU4": Kind.QUAD4, "QU8": Kind.QUAD8, "QU9": Kind.QUAD9}
KINDS |= {"TE4": Kind.TET4, "T10": Kind.TET10, "HE8": Kind.HEX8, "H20": Kind.HEX20, "H27": Kind.HEX27}
KINDS |= {"PE6": Kind.WEDGE6, "P15": Kind.WEDGE15, "P18": Kind.WEDGE18, "PY5": Kind.PYRAMID5, "P13": Kind.PYRAMID13}
NO_PROFILE = "MED_NO_PROFILE_INTERNAL"


def read_part(name: str, mesh: Any) -> Part:
    if mesh.attrs.get("TYP", 0) or mesh.attrs.get("REP", 0):
        raise ValueError(f"mesh {name} is a structured grid, or is not in Cartesian coordinates")
    step = mesh if "NOE" in mesh else mesh[min(mesh)]
    points = step["NOE/COO"][:].reshape(mesh.attrs.get("ESP", mesh.attrs["DIM"]), -1).T
    part, first = Part(name), 1
    numbers = np.asarray(step["NOE"].get("NUM", []), np.int64)
    numbers = numbers if len(np.unique(numbers)) == len(numbers) == len(points) else np.arange(1, len(points) + 1)
    part.set_nodes([(numbers, points)])
    for entity in ("MAI", "FAC", "ARE"):
        for shape, cells in step.get(entity, {}).items():
            index = cells.get("IFN", cells.get("INN"))
            count = int(cells["NOD"].attrs["NBR"]) if index is None else len(index) - 1
            places = cells["NOD"][:].reshape(-1, count).T if index is None and count else np.zeros((0, 0), int)
            nodes = part.ids_at(places)
            ids = cells["NUM"][:] if "NUM" in cells else np.arange(first, first + count)
            first += count
            if shape.startswith(("SE", "PO1")):
                part.blocks.append(Block(shape, Role.NO_DET_J, ids, nodes))
            elif count:
                part.blocks.append(typed_block(shape, KINDS.get(shape), ids, nodes, order=Order.MED))
                families = cells["FAM"][:] if "FAM" in cells and len(cells["FAM"]) == count else np.zeros(0, int)
                part.meaning.materials += [(f"family {k}", ids[families == k]) for k in np.unique(families).tolist()]
    return part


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
    except (OSError, KeyError, IndexError, ValueError, RuntimeError) as error:
        raise Unreadable(f"{path}: as MED, {error}") from error


def read(path: Path) -> Model:
    with opened(path) as file:
        parts = {name: read_part(name, mesh) for name, mesh in file["ENS_MAA"].items()}

    def read_step(step: int) -> None:
        with opened(path) as file:
            read_fields(file, parts, step)

    return Model("MED", list(parts.values()), [path], read_fields=read_step)
