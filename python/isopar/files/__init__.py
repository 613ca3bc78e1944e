"""The readers and writers of mesh files. They are not a public interface."""

import importlib
from pathlib import Path

from .model import Model, Unreadable

READERS = {
    "abaqus": ".inp",
    "gmsh": ".msh",
    "vtk_reader": ".vtk .vtu .vtp .vts",
    "exodus": ".e .exo .ex2 .exii .g .gen",
    "med": ".med .rmed .mmed",
    "nastran": ".bdf .nas .fem .blk .bulk .dat",
    "dyna": ".k .key .dyn",
}


def suffix_of(path: Path) -> str:
    """The suffix that names a file's format, in any case and under any .gz."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def read(path: Path) -> Model:
    """Reads a file by its suffix, or raises Unreadable."""
    suffix = suffix_of(path)
    name = next((name for name, suffixes in READERS.items() if suffix in suffixes.split()), "other")
    try:
        if not path.is_file():
            raise Unreadable(f"{path}: " + ("it is not a file" if path.exists() else "file not found"))
        model: Model = importlib.import_module(f".{name}", __name__).read(path)
    except ImportError as error:
        raise Unreadable(f"{path}: this format needs {error.name}: pip install 'isopar[files]'") from error
    except OSError as error:
        raise Unreadable(f"{path}: {error.strerror or error}") from error
    if not model.doubts and not any(len(block.ids) for part in model.parts for block in part.blocks):
        raise Unreadable(f"{path}: it has no elements, read as {model.format}")
    return model
