"""The readers and writers of mesh files. They are not a public interface."""

import importlib
import re
from pathlib import Path

from . import limits
from .model import Model, Unreadable

READERS = {
    "abaqus": ".inp",
    "gmsh": ".msh",
    "vtk_reader": ".vtk .vtu .pvtu .vtp .vts",
    "exodus": ".e .exo .ex2 .exii .g .gen",
    "med": ".med .rmed .mmed",
    "nastran": ".bdf .nas .fem .blk .bulk .dat",
    "dyna": ".k .key .dyn",
}
# Formats that are known but not read, and a way from each to one that is.
NOT_READ = {
    ".cdb": "ANSYS's .cdb is not read. The Python package mapdl-archive converts it:"
    " mapdl_archive.Archive('FILE.cdb').grid.save('FILE.vtu')",
    ".re2": "Nek5000's .re2 is not read. Check the .msh or .exo that it was made from, or open a field file in ParaView"
    " and save it as .vtu",
    ".unv": "I-DEAS's .unv is not read. Gmsh converts it: gmsh FILE.unv -save -o FILE.msh",
}
# Exodus's results after a change of mesh, and its pieces for each rank: .e-s002, .e.4.0
EXODUS_PIECE = re.compile(r"(\.(?:e|exo|ex2|exii|g|gen))(?:-s\d+)?(?:\.(\d+)\.\d+)?$")


def suffix_of(path: Path) -> str:
    """The suffix that names a file's format, in any case and under any .gz."""
    name = path.name.lower().removesuffix(".gz")
    return piece[1] if (piece := EXODUS_PIECE.search(name)) else Path(name).suffix


def read(path: Path) -> Model:
    """Reads a file by its suffix, or raises Unreadable."""
    suffix = suffix_of(path)
    name = next((name for name, suffixes in READERS.items() if suffix in suffixes.split()), "other")
    try:
        if not path.is_file():
            raise Unreadable(f"{path}: " + ("it is not a file" if path.exists() else "file not found"))
        if suffix in NOT_READ:
            raise Unreadable(f"{path}: {NOT_READ[suffix]}")
        limits.require_size(path, path.stat().st_size, path.stat().st_size)
        model: Model = importlib.import_module(f".{name}", __name__).read(path)
    except ImportError as error:
        raise Unreadable(f"{path}: this format needs {error.name}: pip install 'isopar[files]'") from error
    except OSError as error:
        raise Unreadable(f"{path}: {error.strerror or error}") from error
    if not model.doubts and not any(len(block.ids) for part in model.parts for block in part.blocks):
        raise Unreadable(f"{path}: it has no elements, read as {model.format}")
    if (piece := EXODUS_PIECE.search(path.name.lower())) and piece[2]:
        model.notes.append(f"It is one of {int(piece[2])} pieces of a mesh. The others are not read.")
    return model
