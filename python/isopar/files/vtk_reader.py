"""VTK's legacy and XML files, through VTK itself."""

import contextlib
import os
import re
import signal
import threading
import xml.etree.ElementTree as ElementTree
from multiprocessing import Pipe, Process, parent_process
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkIOLegacy import vtkDataSetReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader, vtkXMLStructuredGridReader, vtkXMLUnstructuredGridReader

from . import limits, vtk_cells
from .model import Block, Model, Part, Rival, Role, Unreadable, places_by_key
from .text import Source, decode

XML_READERS = {
    b"UnstructuredGrid": vtkXMLUnstructuredGridReader,
    b"PolyData": vtkXMLPolyDataReader,
    b"StructuredGrid": vtkXMLStructuredGridReader,
}
# The mark of a cell that belongs to another piece.
DUPLICATE_CELL = 1


def prepare(source: Source) -> tuple[Any, int, bool]:
    """A reader with the file's text, how many cells the file says that it has, and whether it will give Lagrange
    hexahedra in VTK 8's order."""
    data = source.data.lstrip()
    xml = re.search(rb"<VTKFile[^>]*\stype=.(\w+)", data[:100_000])
    if not xml and not data.lower().startswith(b"# vtk") or xml and xml[1] not in XML_READERS:
        raise source.refusal("it does not start as a VTK mesh does")
    is_text = b"<AppendedData" not in data if xml else re.match(rb"(?i).*\n.*\n\s*ascii", data)
    counts = rb'NumberOf(Points|Cells)="\s*(\d+)' if xml else rb"\n(POINTS|CELLS|CELL_TYPES)[ \t]+(\d+)(?:[ \t]+(\d+))?"
    cells = 0
    for match in re.finditer(counts, data):
        # Compression gains at most about a thousand times.
        if max(int(n or 0) for n in match.groups()[1:]) > len(data) * (1000 if xml else 1):
            source.at = match.start(1)
            raise source.refusal(f"the count of {decode(match[1])} cannot fit in the file: is it cut off?")
        cells += int(match[2]) * (match[1] in (b"Cells", b"CELL_TYPES"))
    if is_text and re.search(rb"[dD][-+]?\d+\s", data):
        data = re.sub(rb"(?<![^\s>])([-+]?\d*\.\d*)[dD](?=[-+]?\d+[\s<])", rb"\1e", data)
    is_old = False
    if xml:
        # Before 2.1 VTK would turn the hexahedra of each piece round again for every piece that follows.
        start, end = xml.start(), data.find(b">", xml.start())
        version = re.search(rb"""\sversion\s*=\s*["'](\d+)\.?(\d*)["']""", data[start:end])
        is_old = not version or (int(version[1]), int(version[2] or 0)) < (2, 1)
        if is_old:
            tag = data[start:end].replace(version[0], b"") if version else data[start:end]
            data = b"".join([data[:start], tag, b' version="2.1"', data[end:]])
        reader = XML_READERS[xml[1]]()
        reader.SetInputString(decode(data).encode() if is_text else data)
    else:
        reader, data = vtkDataSetReader(), data + b"\n"
        reader.SetBinaryInputString(data, len(data))
        # Otherwise it reads only the first array of each sort.
        for sort in ("Scalars", "Vectors", "Normals", "Tensors", "ColorScalars", "TCoords", "Fields"):
            getattr(reader, f"ReadAll{sort}On")()
    reader.ReadFromInputStringOn()
    return reader, cells, is_old


def read_pieces(source: Source) -> Model:
    """A .pvtu, with its cells and points numbered through the pieces in turn."""
    try:
        names = [piece.attrib["Source"] for piece in ElementTree.fromstring(source.data.lstrip()).iter("Piece")]
    except (ElementTree.ParseError, KeyError) as error:
        raise Unreadable(f"{source.path}: it is cut off or damaged: {error}") from error
    pieces = [read_piece(source.include(name.encode())).parts[0] for name in names]
    pieces, part, points, cells = [piece for piece in pieces if piece.blocks], Part(), 0, 0
    for piece in pieces:
        for block in piece.blocks:
            is_there = (block.nodes >= 0) & (block.nodes < len(piece.points))
            block.ids, block.nodes = block.ids + cells, np.where(is_there, block.nodes + np.int64(points), -1)
        points, cells = points + len(piece.points), cells + len(piece.element_ids())
        part.blocks += piece.blocks
        part.other_fields += piece.other_fields
    part.set_nodes([(np.arange(points), np.concatenate([piece.points for piece in pieces]))] if pieces else [])
    for name in {name: None for piece in pieces for name in piece.fields}:
        if len({piece.fields[name].shape[1:] if name in piece.fields else None for piece in pieces}) == 1:
            part.fields[name] = np.concatenate([piece.fields[name] for piece in pieces])
        else:
            part.other_fields.append(name)
    notes = [f"Cells are numbered from 0 through its {len(names)} pieces in turn."]
    return Model("VTK", [part], [each.path for each in source.all], notes=notes)


def read_here(path: Path) -> Model:
    source = Source(path)
    return (
        read_pieces if re.search(rb"<VTKFile[^>]*\stype=.PUnstructuredGrid", source.data[:100_000]) else read_piece
    )(source)


def read_piece(source: Source) -> Model:
    path, said = source.path, vtkStringOutputWindow()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    vtkOutputWindow.SetInstance(said)
    reader, expected, is_old = prepare(source)
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    if said.GetOutput() or grid is None or grid.GetNumberOfCells() < expected:
        text = said.GetOutput() or "cells are missing"
        lines = (decode(text) if isinstance(text, bytes) else text).strip().splitlines()
        why = re.sub(r"^\w+ \(\w+\): ", "", lines[min(1, len(lines) - 1)])
        raise Unreadable(f"{path}: VTK finds it cut off or damaged: {why}")
    if not grid.IsA("vtkPointSet") and grid.GetNumberOfPoints() > limits.MOST_GENERATED:
        raise Unreadable(f"{path}: its grid has more points than the limit of {limits.MOST_GENERATED:,}")
    try:
        model = model_of(grid, [path])
    except ValueError as error:
        raise Unreadable(f"{path}: {error}: is it cut off?") from error
    for block in model.parts[0].blocks:
        if block.rival and block.type.startswith("hex"):
            swap, *names, _ = block.rival
            block.order = swap if is_old else block.order
            block.rival = Rival(swap, names[is_old], names[not is_old], is_ruled_out=True)
    return model


def arrays_of(data: Any) -> dict[str, Any]:
    """None stands for an array that does not hold numbers."""
    names = (data.GetArrayName(k) or f"array {k}" for k in range(data.GetNumberOfArrays()))
    return {decode(name) if isinstance(name, bytes) else name: data.GetArray(k) for k, name in enumerate(names)}


def model_of(grid: Any, sources: list[Path]) -> Model:
    if not (hasattr(grid, "IsA") and grid.IsA("vtkDataSet")):
        raise TypeError(f"expected one data set, not a {type(grid).__name__}; a MultiBlock has combine()")
    model = Model("VTK", [part := Part()], sources)
    if not grid.GetNumberOfCells() or not grid.GetNumberOfPoints():
        return model
    for name, array in arrays_of(grid.GetPointData()).items():
        if array is not None and array.GetNumberOfTuples() == grid.GetNumberOfPoints():
            part.fields[name] = np.array(vtk_to_numpy(array))
        else:
            part.other_fields.append(name)
    part.other_fields += arrays_of(grid.GetCellData())
    if not grid.IsA("vtkUnstructuredGrid"):
        unstructured = vtkAppendFilter()
        unstructured.AddInputData(grid)
        unstructured.Update()
        grid = unstructured.GetOutput()
    points, cells = vtk_to_numpy(grid.GetPoints().GetData()), grid.GetCells()
    part.set_nodes([(np.arange(len(points)), points)])
    offsets, numbers = vtk_to_numpy(cells.GetOffsetsArray()), vtk_to_numpy(cells.GetConnectivityArray())
    types = vtk_to_numpy(grid.GetCellTypes())
    if len(types) != len(offsets) - 1 or np.diff(offsets).min() < 0 or offsets[-1] != len(numbers):
        raise ValueError("its cells and their types do not match")
    is_uneven, is_ghost = np.zeros((2, len(types)), bool)
    if (degrees := grid.GetCellData().GetHigherOrderDegrees()) and degrees.GetNumberOfComponents() == 3:
        first, second, third = vtk_to_numpy(degrees).T
        is_uneven = np.isin(types, (70, 72, 73)) & ((first != second) | (types > 70) & (first != third))
    if ghosts := grid.GetCellData().GetArray("vtkGhostType"):
        is_ghost = vtk_to_numpy(ghosts).astype(np.uint8) & DUPLICATE_CELL > 0
    keys = 4 * (np.diff(offsets).astype(np.int64) * 256 + types) + 2 * is_uneven + is_ghost
    for ids in sorted(places_by_key(keys), key=lambda ids: ids[0]):
        count, cell_type = divmod(int(keys[ids[0]]) // 4, 256)
        if is_ghost[ids[0]]:
            part.blocks.append(Block("ghost cell", Role.NO_DET_J, ids))
        elif is_uneven[ids[0]]:
            part.blocks.append(Block("Lagrange cells of unequal degrees", Role.UNKNOWN, ids))
        else:
            part.blocks.append(vtk_cells.block(cell_type, ids, numbers[offsets[ids, None] + np.arange(count)]))
    return model


def end_with_parent() -> None:
    """Ctrl-C can reach the parent before it knows of this process."""
    if parent := parent_process():
        parent.join()
        os._exit(1)


def read_and_send(path: Path, receiver: Connection, sender: Connection) -> None:
    """Ctrl-C is the parent's business. If that is gone, this ends too."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    receiver.close()
    with contextlib.suppress(BrokenPipeError):
        try:
            sender.send(read_here(path))
        except Exception as error:
            sender.send(error)


def read(path: Path) -> Model:
    """VTK crashes on some damaged files, so it gets a process of its own."""
    receiver, sender = Pipe(duplex=False)
    process = Process(target=read_and_send, args=(path, receiver, sender), daemon=True)
    process.start()
    sender.close()
    try:
        answer: Model | Exception = receiver.recv()
    except (EOFError, OSError) as error:
        raise Unreadable(f"{path}: it is damaged so that VTK crashes on it") from error
    finally:
        process.kill()
        process.join()
        receiver.close()
    if isinstance(answer, Exception):
        raise answer
    return answer
