"""From a file to a mesh."""

import os
from pathlib import Path
from typing import Any

from ._mesh import Mesh


def read(path: str | os.PathLike[str], *, step: int = -1, part: str | None = None, **keywords: Any) -> Mesh:
    """The mesh in a file of any format that the command reads, with its `element_ids`, `node_ids` and nodal `fields`.

    The fields are those of the time `step` with this index, by default the last. A file of several parts needs the name
    of one. Other keywords are those of Mesh, such as `plane`. A file that cannot be read raises a ValueError, and what
    may be missing from the mesh gives a warning.
    """
    from . import files
    from .files import meshes

    os.stat(path)
    try:
        model = files.read(Path(path))
        model.read_fields(step)
    except files.Unreadable as error:
        raise ValueError(str(error)) from error
    return meshes.mesh_of(Mesh, model, keywords, part_name=part)
