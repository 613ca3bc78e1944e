"""Checks a mesh file that meshio can read, and writes a VTU with each element's verdict and least det J."""

import argparse
import contextlib
import ctypes
import io
import sys
import warnings
from collections import Counter
from ctypes import byref, c_char, c_char_p, c_int32, c_int64, c_void_p
from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

PLANE = {"triangle": 5, "quad": 9, "triangle6": 22, "quad8": 23, "quad9": 28}
SOLID = {"tetra": 10, "hexahedron": 12, "wedge": 13, "pyramid": 14}
SOLID |= {"tetra10": 24, "hexahedron20": 25, "wedge15": 26, "hexahedron27": 29}
VALID, MIRRORED, BAD_INPUT, MIN_DET_J, ORDER_EXODUS = 1, 4, 6, 2, 2
MOST_LISTED = 200

# meshio reads these types and then fails for want of their dimension.
meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)


class Mesh(ctypes.Structure):
    """The first fields of isopar_mesh, and zeros for the rest."""

    _fields_ = (
        ("node_count", c_int64),
        ("element_count", c_int64),
        ("kind", c_int32),
        ("coords", c_void_p),
        ("connectivity", c_void_p),
        ("defaults", c_char * 512),
    )


class Isopar:
    def __init__(self, path: Path) -> None:
        self.library = ctypes.CDLL(str(path.resolve()))
        self.library.isopar_answer_name.restype = self.library.isopar_status_message.restype = c_char_p

    def call(self, name: str, *arguments: object) -> None:
        passed = [c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else a for a in arguments]
        if status := getattr(self.library, f"isopar_{name}")(*passed):
            sys.exit(f"isopar_{name}: {self.library.isopar_status_message(status).decode()}")

    def name(self, verdict: int) -> str:
        return str(self.library.isopar_answer_name(int(verdict)).decode())

    def reorder(self, function: str, kind: int, order: int, cells: NDArray) -> NDArray:
        positions = np.zeros(cells.shape[1], np.int32)
        self.call(function, kind, order, positions)
        return cells[:, positions]

    def check(self, kind: int, points: NDArray, cells: NDArray) -> tuple[NDArray, NDArray]:
        """The verdict and a lower bound of det J for each cell."""
        coords, numbers = (
            np.ascontiguousarray(points, np.float64),
            cells.clip(-1, len(points)).astype(np.int32, order="C"),
        )
        mesh = Mesh(len(coords), len(cells), kind, coords.ctypes.data, numbers.ctypes.data)
        verdicts, least = np.zeros(len(cells), np.int8), np.full(len(cells), np.nan)
        everything = byref(mesh), c_int64(0), c_int64(len(cells))
        self.call("check_mesh", *everything, None, verdicts, None)
        self.call("measure_mesh", *everything, MIN_DET_J, None, least, np.zeros_like(verdicts))
        return verdicts, least


def read(path: Path) -> meshio.Mesh:
    # meshio prints some causes and exits, and raises all sorts of errors for others.
    said = io.StringIO()
    try:
        with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return meshio.read(path)
    except (Exception, SystemExit) as error:
        cause = said.getvalue() if isinstance(error, SystemExit) else f"{type(error).__name__}: {error}"
        start = path.read_bytes()[:3] if path.is_file() else b""
        if start.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
            cause = "it starts with a byte-order mark; save it as UTF-8 without one"
        sys.exit(f"cannot read {path}: {' '.join(cause.split())}")


def is_in_exodus_order(path: Path) -> bool:
    """meshio leaves the nodes of an Exodus file as they are, and writes its own in VTK's order."""
    if path.suffix.lower() not in (".e", ".exo", ".ex2"):
        return False
    import netCDF4

    with netCDF4.Dataset(path) as file:
        return "meshio" not in getattr(file, "title", "")


def plane_axes(points: NDArray) -> list[int] | None:
    """The two axes that a mesh lies along, or None if it is a shell."""
    if points.shape[1] == 2:
        return [0, 1]
    sides = np.ptp(points[np.isfinite(points).all(axis=1)], axis=0)
    return next(([a, b] for a, b, c in [(0, 1, 2), (0, 2, 1), (1, 2, 0)] if sides[c] <= 1e-9 * sides.max()), None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh", type=Path)
    parser.add_argument("--library", type=Path, default=Path("build/libisopar.so"))
    parser.add_argument("--output", type=Path, default=Path("verdicts.vtu"))
    arguments = parser.parse_args()
    isopar, path = Isopar(arguments.library), arguments.mesh
    mesh = read(path)
    if not len(mesh.points) or not any(len(block) for block in mesh.cells):
        sys.exit(f"{path} has no elements that meshio finds")
    if arguments.output.resolve() == path.resolve():
        sys.exit(f"the output would overwrite {path}; name another")
    has_solids = any(block.dim == 3 for block in mesh.cells)
    axes = [0, 1, 2] if has_solids else plane_axes(mesh.points)
    kinds = SOLID if has_solids else PLANE if axes else {}
    if axes and axes[:2] != [0, 1]:
        print(f"a plane mesh, seen with {'xyz'[axes[0]]} to the right and {'xyz'[axes[1]]} up")
    space = np.pad(mesh.points.astype(np.float64), [(0, 0), (0, 3 - mesh.points.shape[1])])

    counts, skipped, bad, first = Counter[int](), Counter[str](), [], 0
    blocks, columns = [], []
    for block in mesh.cells:
        first += len(block)
        if block.type not in kinds or not len(block):
            reason = (
                "no such kind"
                if block.type not in PLANE
                else "faces of solids"
                if has_solids
                else "a shell has no det J"
            )
            skipped[f"{block.type} ({reason})"] += len(block)
            continue
        kind, cells = kinds[block.type], np.asarray(block.data, np.int64)
        if cells.shape[1:] != (meshio._common.num_nodes_per_cell[block.type],):
            sys.exit(f"cannot read {path}: its {block.type} cells have the wrong number of nodes")
        if is_in_exodus_order(path):
            cells = isopar.reorder("node_positions", kind, ORDER_EXODUS, cells)
        verdicts, least = isopar.check(kind, space[:, axes], cells)
        # VTK has listed wedges both ways round, and no file says which. meshio assumes the older way for 6 nodes only.
        if block.type.startswith("wedge") and path.suffix.lower() in (".vtk", ".vtu"):
            mirrored = np.count_nonzero(verdicts == MIRRORED) > np.count_nonzero(verdicts == VALID)
            age = "older" if mirrored == (block.type == "wedge15") else "newer"
            print(f"{block.type}: taken to be in VTK's {age} order, as most of them are")
            if mirrored:
                cells = isopar.reorder("mending_permutation", kind, 0, cells)
                verdicts, least = isopar.check(kind, space, cells)
        counts.update(verdicts.tolist())
        drawable = (cells.min(axis=1) >= 0) & (cells.max(axis=1) < len(space))
        for k in np.flatnonzero(verdicts != VALID):
            place = (
                "(" + ", ".join(f"{x:.6g}" for x in space[cells[k]].mean(axis=0)) + ")" if drawable[k] else "no place"
            )
            detail = "" if verdicts[k] == BAD_INPUT else f", least det J {least[k]:.3g}"
            bad.append(
                f"element {first - len(block) + k} ({block.type}) at {place}: {isopar.name(verdicts[k])}{detail}"
            )
        if drawable.any():
            blocks.append((block.type, cells[drawable]))
            columns.append([column[drawable] for column in (verdicts, least, np.arange(first - len(block), first))])

    for description, count in (+skipped).items():
        print(f"skipped {count} {description}")
    if not counts:
        sys.exit(f"{path} has no elements that can be checked")
    print(", ".join(f"{counts[verdict]} {isopar.name(verdict)}" for verdict in range(VALID, BAD_INPUT + 1)))
    if bad:
        print("Elements are numbered from 0 in the file's order.", *bad[:MOST_LISTED], sep="\n")
    if len(bad) > MOST_LISTED:
        print(f"and {len(bad) - MOST_LISTED} more")
    data = {name: [column[k] for column in columns] for k, name in enumerate(["verdict", "min_det_j", "element"])}
    try:
        meshio.write(arguments.output, meshio.Mesh(space, blocks, cell_data=data if blocks else {}), file_format="vtu")
    except OSError as error:
        sys.exit(f"cannot write {arguments.output}: {error.strerror}")
    print(f"wrote {arguments.output}")


if __name__ == "__main__":
    main()
