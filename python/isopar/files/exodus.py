"""Exodus II: a few arrays in a netCDF file."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from .. import Kind, Order
from . import limits
from .model import SOLIDS, SURFACES, Block, Model, Part, Role, Unreadable, at_step, typed_block
from .text import decode

NO_DET_J = ("BAR", "BEA", "TRU", "ROD", "SPH", "CIR", "EDG", "LIN", "SPR", "POI", "PAR", "NOD", "NUL")


def block(name: str, group: str, ids: np.ndarray, nodes: np.ndarray, dimension: int) -> Block:
    """Three letters of a type tell its shape. Ioss also has longer names, such as Solid_Hex_8_3D and Shell_Tri_3_3D."""
    count, is_shell = nodes.shape[-1], "SHE" in name
    shape = re.sub(r"^(SOLID|FACE|SHELL)_?(?=[A-Z])", "", name)[:3]
    if shape in NO_DET_J or shape == "SHE" and (dimension == 2 or count == 2):
        return Block(name, Role.NO_DET_J, ids)
    kind: Kind | None = (SURFACES if shape in ("TRI", "QUA", "SHE") else SOLIDS).get(count)
    fits = nodes.ndim == 2 and kind and (shape == "SHE" or kind.name.startswith(shape))
    made = typed_block(
        name if fits else f"{name} of {count} nodes", kind if fits else 0, ids, nodes, order=Order.EXODUS
    )
    # In a file of three dimensions a triangle is a shell, whatever it is called.
    is_shell |= shape == "TRI" and dimension == 3
    made.group, made.role = group, Role.SHELL if fits and is_shell else made.role
    return made


def read_part(file: Any, notes: list[str]) -> Part:
    arrays, sizes = file.variables, {name: len(dimension) for name, dimension in file.dimensions.items()}
    axes = arrays["coord"][:] if "coord" in arrays else [arrays[f"coord{c}"][:] for c in "xyz"[: sizes["num_dim"]]]
    points, part, first = np.transpose(axes), Part(), 0
    numbers = np.asarray(arrays["node_num_map"][:] if "node_num_map" in arrays else range(1, len(points) + 1), np.int64)
    if len(np.unique(numbers)) != len(points):
        numbers = np.arange(1, len(points) + 1)
        notes.append("Its node_num_map does not give each node a number of its own, so they are numbered from 1.")
    part.set_nodes([(numbers, points)])
    ids = arrays["elem_num_map"][:] if "elem_num_map" in arrays else np.arange(1, sizes.get("num_elem", 0) + 1)
    if np.isnan(points[-1]).any() or ids[-1:].tolist() == [-1]:
        raise ValueError("it is cut off")
    names = names_in(arrays["eb_names"]) if "eb_names" in arrays else []
    for index in range(sizes.get("num_el_blk", 0)):
        count, listed = sizes.get(f"num_el_in_blk{index + 1}", 0), arrays.get(f"connect{index + 1}")
        group = (names and names[index]) or f"block {arrays['eb_prop1'][index] if 'eb_prop1' in arrays else index + 1}"
        own, first = ids[first : first + count].astype(np.int64), first + count
        if listed is not None and count:
            if len(own) != count or (listed[-1] == -1).any():
                raise ValueError("it is cut off")
            nodes = part.ids_at(listed[:])
            part.blocks.append(block(listed.elem_type.strip().upper(), group, own, nodes, len(axes)))
            if not part.blocks[-1].kind:
                part.meaning.held.append((f"a {part.blocks[-1].type} element", nodes.ravel()))
        elif count:
            part.blocks.append(Block("polyhedra", Role.UNKNOWN, own))
    if first != len(ids):
        raise ValueError(f"its blocks hold {first} of its {len(ids)} elements")
    for name, values in arrays.items():
        if re.fullmatch(r"node_ns\d+", name):
            part.meaning.marks.append(("a node set", part.ids_at(values[:])))
        elif re.fullmatch(r"elem_ss\d+", name) and len(ids):
            part.meaning.named_faces.append(("a side set names its faces", np.take(ids, values[:] - 1, mode="clip")))
    return part


def names_in(array: Any) -> list[str]:
    return [decode(row.tobytes().split(b"\0")[0]).strip() for row in array[:]]


def read_fields(file: Any, part: Part, step: int) -> None:
    arrays = file.variables
    part.other_fields = names_in(arrays["name_elem_var"]) if "name_elem_var" in arrays else []
    if "name_nod_var" in arrays and (steps := range(len(file.dimensions["time_step"]))):
        step = at_step(steps, step, "the file")
        for k, name in enumerate(names_in(arrays["name_nod_var"])):
            # An older layout has them all in one array.
            own = arrays["vals_nod_var"][step, k] if "vals_nod_var" in arrays else arrays[f"vals_nod_var{k + 1}"][step]
            if own[-1:].tobytes().endswith(b"\xff" * 4):
                raise ValueError("it is cut off")
            part.fields[name or f"variable {k + 1}"] = own


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Any]:
    # From a classic file on disk, netCDF reads zeros past the end. From memory it reads this NaN or -1, and then fails.
    data = path.read_bytes()
    try:
        with netCDF4.Dataset("mesh", memory=data + b"\xff" * 8192 * data.startswith(b"CDF")) as file:
            file.set_auto_maskandscale(False)
            file.set_auto_chartostring(False)
            sizes = [array.size * np.dtype(array.dtype).itemsize for array in file.variables.values()]
            limits.require_size(path, max([*sizes, *map(len, file.dimensions.values())], default=0), len(data))
            yield file
    except (KeyError, AttributeError) as error:
        raise Unreadable(f"{path}: it is not an Exodus mesh: it lacks {error}") from error
    except (OSError, RuntimeError, IndexError, TypeError, ValueError) as error:
        why = error if isinstance(error, ValueError) else "netCDF finds it cut off, damaged or of another format"
        raise Unreadable(f"{path}: as Exodus, {why}") from error


def read(path: Path) -> Model:
    notes: list[str] = []
    with opened(path) as file:
        part = read_part(file, notes)

    def read_step(step: int) -> None:
        with opened(path) as file:
            read_fields(file, part, step)

    return Model("Exodus", [part], [path], notes=notes, read_fields=read_step)
