"""Writes a VTU of plain base64 arrays."""

import base64

import numpy as np

from .vtk_cells import cell_type


def data_array(name: str, values: np.ndarray) -> bytes:
    raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
    kind = values.dtype.name.capitalize().replace("Ui", "UI")
    components = ' NumberOfComponents="3"' if values.ndim == 2 else ""
    head = f'<DataArray type="{kind}" Name="{name}"{components} format="binary">'
    return head.encode() + base64.b64encode(len(raw).to_bytes(8, "little") + raw) + b"</DataArray>"


def vtu(points: np.ndarray, blocks: list[tuple[int, np.ndarray]], cell_data: dict[str, np.ndarray]) -> bytes:
    """`blocks` has each kind with its rows of `points`, in the library's order."""
    shapes = [cell_type(kind) for kind, _ in blocks]
    types, counts = np.repeat(np.array(shapes, np.int64).reshape(-1, 2), [len(c) for _, c in blocks], axis=0).T
    numbers = [cells[:, :count].ravel() for (_, cells), (_, count) in zip(blocks, shapes, strict=True)]
    # Before version 2.1, readers take Lagrange hexahedra to be in VTK 8's order. Some readers know no later version.
    version = b"2.1" if (types == 72).any() else b"1.0"
    lines = [
        b'<VTKFile type="UnstructuredGrid" version="%s" byte_order="LittleEndian" header_type="UInt64">' % version,
        b'<UnstructuredGrid><Piece NumberOfPoints="%d" NumberOfCells="%d">' % (len(points), len(types)),
        b"<Points>" + data_array("points", points) + b"</Points><Cells>",
        data_array("connectivity", np.concatenate([np.zeros(0, np.int64), *numbers])),
        data_array("offsets", np.cumsum(counts)),
        data_array("types", types.astype(np.uint8)) + b"</Cells><CellData>",
        *(data_array(name, values) for name, values in cell_data.items()),
        b"</CellData></Piece></UnstructuredGrid></VTKFile>\n",
    ]
    return b"\n".join(lines)
