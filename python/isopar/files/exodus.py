"""Exodus II: a few arrays in a netCDF file."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from .. import Kind, Order
from .model import SOLIDS, SURFACES, Block, Model, Part, Role, Unreadable, typed_block
from .text import decode

NO_DET_J = ("BAR", "BEA", "TRU", "ROD", "SPH", "CIR", "EDG", "LIN", "SPR", "POI", "NUL")


def block(name: str, group: str, ids: np.ndarray, nodes: np.ndarray, dimension: int) -> Block:
    """Only the first three letters of a type count."""
    shape, count = name[:3], nodes.shape[-1]
    if shape in NO_DET_J or shape == "SHE" and (dimension == 2 or count == 2):
        return Block(name, Role.NO_DET_J, ids)
    kind: Kind | None = (SURFACES if shape in ("TRI", "QUA", "SHE") else SOLIDS).get(count)
    fits = nodes.ndim == 2 and kind and (shape == "SHE" or kind.name.startswith(shape))
    made = typed_block(
        name if fits else f"{name} of {count} nodes", kind if fits else 0, ids, nodes, order=Order.EXODUS
    )
    made.group, made.role = group, Role.SHELL if fits and "SHE" in name else made.role
    return made


def read_part(file: Any) -> Part:
    file.set_auto_maskandscale(False)
    file.set_auto_chartostring(False)
    arrays, sizes = file.variables, {name: len(dimension) for name, dimension in file.dimensions.items()}
    axes = arrays["coord"][:] if "coord" in arrays else [arrays[f"coord{c}"][:] for c in "xyz"[: sizes["num_dim"]]]
    points, part, first = np.transpose(axes), Part(), 0
    part.set_nodes([(np.arange(1, len(points) + 1), points)])
    ids = arrays["elem_num_map"][:] if "elem_num_map" in arrays else np.arange(1, sizes.get("num_elem", 0) + 1)
    if np.isnan(points[-1]).any() or ids[-1:].tolist() == [-1]:
        raise ValueError("it is cut off")
    for index in range(sizes.get("num_el_blk", 0)):
        count, listed = sizes.get(f"num_el_in_blk{index + 1}", 0), arrays.get(f"connect{index + 1}")
        group = decode(arrays["eb_names"][index].tobytes().split(b"\0")[0]) if "eb_names" in arrays else ""
        group = group or f"block {arrays['eb_prop1'][index] if 'eb_prop1' in arrays else index + 1}"
        own, first = ids[first : first + count].astype(np.int64), first + count
        if listed is not None and count:
            if len(own) != count or (listed[-1] == -1).any():
                raise ValueError("it is cut off")
            part.blocks.append(block(listed.elem_type.strip().upper(), group, own, listed[:], len(axes)))
        elif count:
            part.blocks.append(Block("polyhedra", Role.UNKNOWN, own))
    if first != len(ids):
        raise ValueError(f"its blocks hold {first} of its {len(ids)} elements")
    return part


def read(path: Path) -> Model:
    # From a classic file on disk, netCDF reads zeros past the end. From memory it reads this NaN or -1, and then fails.
    data = path.read_bytes()
    try:
        with netCDF4.Dataset("mesh", memory=data + b"\xff" * 8192 * data.startswith(b"CDF")) as file:
            return Model("Exodus", [read_part(file)], [path])
    except (KeyError, AttributeError) as error:
        raise Unreadable(f"{path}: it is not an Exodus mesh: it lacks {error}") from error
    except (OSError, RuntimeError, IndexError, ValueError) as error:
        why = error if isinstance(error, ValueError) else "netCDF finds it cut off, damaged or of another format"
        raise Unreadable(f"{path}: as Exodus, {why}") from error
