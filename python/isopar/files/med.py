"""MED: groups in an HDF5 file, whose arrays are stored a column at a time."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .. import Kind, Order
from .model import Block, Model, Part, Role, Unreadable, typed_block

KINDS = {"TR3": Kind.TRI3, "TR6": Kind.TRI6, "QU4": Kind.QUAD4, "QU8": Kind.QUAD8, "QU9": Kind.QUAD9}
KINDS |= {"TE4": Kind.TET4, "T10": Kind.TET10, "HE8": Kind.HEX8, "H20": Kind.HEX20, "H27": Kind.HEX27}
KINDS |= {"PE6": Kind.WEDGE6, "P15": Kind.WEDGE15, "P18": Kind.WEDGE18, "PY5": Kind.PYRAMID5, "P13": Kind.PYRAMID13}


def read_part(name: str, mesh: Any) -> Part:
    if mesh.attrs.get("TYP", 0) or mesh.attrs.get("REP", 0):
        raise ValueError(f"mesh {name} is a structured grid, or is not in Cartesian coordinates")
    step = mesh if "NOE" in mesh else mesh[min(mesh)]
    points = step["NOE/COO"][:].reshape(mesh.attrs.get("ESP", mesh.attrs["DIM"]), -1).T
    part, first = Part(name), 1
    part.set_nodes([(np.arange(1, len(points) + 1), points)])
    for entity in ("MAI", "FAC", "ARE"):
        for shape, cells in step.get(entity, {}).items():
            index = cells.get("IFN", cells.get("INN"))
            count = int(cells["NOD"].attrs["NBR"]) if index is None else len(index) - 1
            nodes = cells["NOD"][:].reshape(-1, count).T if index is None and count else np.zeros((0, 0), int)
            ids = cells["NUM"][:] if "NUM" in cells else np.arange(first, first + count)
            first += count
            if shape.startswith(("SE", "PO1")):
                part.blocks.append(Block(shape, Role.NO_DET_J, ids, nodes))
            elif count:
                part.blocks.append(typed_block(shape, KINDS.get(shape), ids, nodes, order=Order.MED))
                families = cells["FAM"][:] if "FAM" in cells and len(cells["FAM"]) == count else np.zeros(0, int)
                part.meaning.materials += [(f"family {k}", ids[families == k]) for k in np.unique(families).tolist()]
    return part


def read(path: Path) -> Model:
    try:
        with h5py.File(path) as file:
            return Model("MED", [read_part(name, mesh) for name, mesh in file["ENS_MAA"].items()], [path])
    except (OSError, KeyError, ValueError, RuntimeError) as error:
        raise Unreadable(f"{path}: as MED, {error}") from error
