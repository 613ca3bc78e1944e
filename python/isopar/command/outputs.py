"""What the command writes: whole files or none."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from .. import Measure
from ..files.vtu_writer import vtu
from . import terminal

if TYPE_CHECKING:
    from ..files.groups import Judgement


class Unwritable(Exception):
    pass


def protect(paths: list[Path], inputs: list[Path]) -> None:
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise Unwritable("two outputs have one name")
    for path in paths:
        if os.path.exists(path) and any(path.samefile(source) for source in inputs):
            raise Unwritable(f"the output would overwrite {path}; name another")
        if os.path.isdir(path):
            raise Unwritable(f"cannot write {path}: it is a folder")


def write(files: dict[Path, bytes], inputs: list[Path]) -> None:
    """Gives the files their names only when all are written."""
    protect(list(files), inputs)
    drafts: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # A device or a pipe is not to be replaced.
            else:
                drafts[path] = path.resolve().with_name(f".{path.name}.{os.getpid()}.part")
                terminal.drafts.append(drafts[path])
                drafts[path].write_bytes(data)
        with terminal.uninterrupted():
            for path, draft in reversed(drafts.items()):
                draft.replace(path.resolve())
    except OSError as error:
        raise Unwritable(f"cannot write {path}: {error.strerror}") from error
    finally:
        for draft in filter(os.path.exists, drafts.values()):
            draft.unlink()


def verdicts_vtu(judgement: "Judgement") -> bytes:
    """The checked elements that have all their nodes."""
    points, blocks, first = [np.zeros((0, 3))], [], 0
    columns = {name: [np.zeros(0, np.int8)] for name in ("verdict", "min_det_j", "scaled_jacobian", "element", "part")}
    for index, checked in enumerate(judgement.parts):
        for group in checked.groups:
            mesh, whole = group.mesh(), (group.cells >= 0).all(axis=1)
            blocks.append((group.block.kind, group.cells[whole] + np.int64(first)))
            values = [group.verdicts, mesh.measure(Measure.MIN_DET_J), mesh.measure(Measure.SCALED_JACOBIAN), group.ids]
            for column, value in zip(columns.values(), [*values, np.full(len(group.ids), index)], strict=True):
                column.append(value[whole])
        points.append(checked.points)
        first += len(checked.points)
    return vtu(np.concatenate(points), blocks, {name: np.concatenate(column) for name, column in columns.items()})
