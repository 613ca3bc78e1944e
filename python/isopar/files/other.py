"""The remaining formats that meshio reads, less the files of which it would lose or misread a part."""

import contextlib
import io
import re
import warnings
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from .. import Kind, Order, mending_permutation
from . import vtk_cells
from .model import SOLIDS, SURFACES, Block, Model, Part, Role, Unreadable, typed_block

# meshio reads these types and then fails for want of their dimension.
meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3, pixel=2)

KINDS = {"triangle": SURFACES[3], "quad": SURFACES[4], "triangle6": SURFACES[6], "quad8": SURFACES[8]}
KINDS |= {"quad9": SURFACES[9], "tetra": SOLIDS[4], "pyramid": SOLIDS[5], "wedge": SOLIDS[6], "hexahedron": SOLIDS[8]}
KINDS |= {"tetra10": SOLIDS[10], "pyramid13": SOLIDS[13], "wedge15": SOLIDS[15], "wedge18": SOLIDS[18]}
KINDS |= {"hexahedron20": SOLIDS[20], "hexahedron27": SOLIDS[27]}
LAGRANGE_SHAPES = ("TRIANGLE", "QUADRILATERAL", "TETRAHEDRON", "HEXAHEDRON", "WEDGE")
VTK_TYPES = {f"VTK_LAGRANGE_{shape}": number for shape, number in zip(LAGRANGE_SHAPES, vtk_cells.LAGRANGE, strict=True)}
VTK_TYPES |= {"polygon": vtk_cells.POLYGON, "pixel": vtk_cells.PIXEL}
REFUSED = [
    (".mesh", rb"\A\s*MFEM", "MFEM's own format"),
    (".mesh", rb"\b[A-Z][a-z]+[PQ][2-9]\b", "a Medit file with curved elements"),
    (".su2", rb"NZONE\s*=\s*(?:[2-9]|1\d)", "an SU2 file of several zones"),
]
# The files that some formats keep beside their main one.
BESIDE = (".h5", ".node", ".ele")
HARMLESS = r"(Warning: )?meshio does not support tags of string type\. Surface tag .*? will be replaced by \d+"


def is_one_block_of_tetrahedra(path: Path) -> bool:
    """That is all that meshio reads of a CGNS file."""
    import h5py

    with contextlib.suppress(OSError, KeyError), h5py.File(path) as file:
        return list(file["Base"]) == ["Zone1"] and set(file["Base/Zone1"]) == {"GridCoordinates", "GridElements"}
    return False


def read(path: Path) -> Model:
    suffix = path.suffix.lower()
    refused = [name for known, pattern, name in REFUSED if known == suffix and re.search(pattern, path.read_bytes())]
    if suffix == ".cgns" and not is_one_block_of_tetrahedra(path):
        refused.append("CGNS")
    if refused:
        raise Unreadable(f"{path}: {refused[0]} is not supported; save the mesh as .vtu, .msh or .inp")
    # meshio prints some causes and exits, and raises all sorts of errors for others.
    said = io.StringIO()
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(said), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            mesh = meshio.read(path)
    except (Exception, SystemExit) as error:
        raise Unreadable(
            f"{path}: it is not a whole mesh in a format that is known by the suffix '{suffix}'"
        ) from error
    model = model_of(mesh, f"{suffix} through meshio", [path, *filter(Path.is_file, map(path.with_suffix, BESIDE))])
    if warned := re.sub(HARMLESS, "", " ".join(said.getvalue().split())).strip():
        model.doubts.append(f"meshio says: {warned}")
    for each in model.parts[0].blocks if suffix == ".su2" else []:
        # In SU2 a prism's first triangle faces away from its second.
        each.order = mending_permutation(Kind.WEDGE6).tolist() if each.kind == Kind.WEDGE6 else each.order
    return model


def block(cells: Any, ids: np.ndarray) -> Block:
    if cells.dim < 2:
        return Block(cells.type, Role.NO_DET_J, ids, cells.data)
    if cells.type in VTK_TYPES:
        return vtk_cells.block(VTK_TYPES[cells.type], ids, cells.data)
    if cells.type in KINDS or (shape := KINDS.get(cells.type.rstrip("0123456789"))) is None:
        return typed_block(cells.type, KINDS.get(cells.type), ids, cells.data)
    # Only Gmsh's files have the other kinds, and meshio leaves their nodes as they come.
    return typed_block(
        cells.type, vtk_cells.kinds_of(shape).get(cells.data.shape[1]), ids, cells.data, order=Order.GMSH
    )


def model_of(mesh: Any, format_name: str, sources: list[Path]) -> Model:
    part, first = Part(), 0
    part.set_nodes([(np.arange(len(mesh.points)), mesh.points)])
    for cells in mesh.cells:
        part.blocks.append(block(cells, np.arange(first, first + len(cells))))
        first += len(cells)
    part.fields = {name: np.array(values) for name, values in mesh.point_data.items()}
    part.other_fields = list(mesh.cell_data)
    return Model(format_name, [part], sources, notes=["Elements are numbered from 0 in the file's order."])
