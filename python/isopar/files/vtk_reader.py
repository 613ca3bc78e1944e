"""VTK's legacy and XML files, through VTK itself."""

import contextlib
import os
import re
import signal
import threading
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

from . import vtk_cells
from .model import Model, Part, Role, Unreadable
from .text import Source, decode

XML_READERS = {
    b"UnstructuredGrid": vtkXMLUnstructuredGridReader,
    b"PolyData": vtkXMLPolyDataReader,
    b"StructuredGrid": vtkXMLStructuredGridReader,
}


def prepare(source: Source) -> tuple[Any, int]:
    """A reader with the file's text, and how many cells the file says that it has."""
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
    if xml:
        reader = XML_READERS[xml[1]]()
        reader.SetInputString(decode(data).encode() if is_text else data)
    else:
        reader, data = vtkDataSetReader(), data + b"\n"
        reader.SetBinaryInputString(data, len(data))
        # Otherwise it reads only the first array of each sort.
        for sort in ("Scalars", "Vectors", "Normals", "Tensors", "ColorScalars", "TCoords", "Fields"):
            getattr(reader, f"ReadAll{sort}On")()
    reader.ReadFromInputStringOn()
    return reader, cells


def read_here(path: Path) -> Model:
    source, said = Source(path), vtkStringOutputWindow()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    vtkOutputWindow.SetInstance(said)
    reader, expected = prepare(source)
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    if said.GetOutput() or grid is None or grid.GetNumberOfCells() < expected:
        text = said.GetOutput() or "cells are missing"
        lines = (decode(text) if isinstance(text, bytes) else text).strip().splitlines()
        why = re.sub(r"^\w+ \(\w+\): ", "", lines[min(1, len(lines) - 1)])
        raise Unreadable(f"{path}: VTK finds it cut off or damaged: {why}")
    try:
        return model_of(grid, [path])
    except ValueError as error:
        raise Unreadable(f"{path}: {error}: is it cut off?") from error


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
    degrees = grid.GetCellData().GetArray("HigherOrderDegrees")
    keys = np.diff(offsets).astype(np.int64) * 256 + types
    for key in keys[np.sort(np.unique(keys, return_index=True)[1])].tolist():
        (count, cell_type), ids = divmod(key, 256), np.flatnonzero(keys == key)
        block = vtk_cells.block(cell_type, ids, numbers[offsets[ids, None] + np.arange(count)])
        if (
            degrees
            and cell_type in (70, 72, 73)
            and np.ptp(vtk_to_numpy(degrees)[ids, : 2 + (cell_type > 70)], 1).any()
        ):
            block.type, block.role = "Lagrange cells of unequal degrees", Role.UNKNOWN
        part.blocks.append(block)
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
