"""Runs c-examples/check_file.py on files of several formats: mesh_files.py LIBRARY WORK_DIRECTORY"""

import subprocess
import sys
from pathlib import Path

import meshio
import netCDF4
import numpy as np

meshio._mesh.topological_dimension.update(wedge15=3)
library, work = sys.argv[1], Path(sys.argv[2])
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], float)


def expect(name, *phrases, succeeds=True):
    command = [
        sys.executable,
        "c-examples/check_file.py",
        work / name,
        "--library",
        library,
        "--output",
        work / "out.vtu",
    ]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    said = result.stdout + result.stderr
    assert (result.returncode == 0) == succeeds and "Traceback" not in said, said
    assert all(phrase in said for phrase in phrases), said


def write(name, points, cells, **options):
    meshio.write(work / name, meshio.Mesh(points, cells), **options)
    return name


def with_midpoints(corners, edges):
    return np.array([*corners, *((corners[int(a)] + corners[int(b)]) / 2 for a, b in edges.split())])


mixed = [("line", [[0, 1]]), ("quad", [[0, 3, 2, 1]]), ("hexahedron", [range(8), [0, 1, 3, 2, 4, 5, 6, 7]])]
mixed += [("wedge", [[0, 1, 2, 4, 5, 6]]), ("tetra", [[0, 3, 1, 4]])]
for name, options in [
    ("a.vtu", {}),
    ("a.vtk", {}),
    ("a b.msh", {"file_format": "gmsh22"}),
    ("a.inp", {}),
    ("a.xdmf", {}),
]:
    bad = "element 3 (hexahedron) at (0.5, 0.5, 0.5): tangled"
    expect(
        write(name, CUBE, mixed, **options),
        "2 valid, 0 degenerate, 1 tangled, 1 mirrored",
        bad,
        "skipped 1 line",
        "1 quad",
    )
written = meshio.read(work / "out.vtu").cell_data
assert np.concatenate(written["verdict"]).tolist() == [1, 3, 1, 4]
assert abs(written["min_det_j"][0][0] - 0.125) < 1e-9

# meshio mirrors 6-node wedges as it writes VTK, so these two files are in the older and the newer order.
wedges = np.array([[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7], [4, 5, 6, 0, 1, 2]])
for suffix in ("vtu", "vtk"):
    expect(write(f"old.{suffix}", CUBE, [("wedge", wedges)]), "older", "2 valid", "element 2 (wedge)")
    expect(
        write(f"new.{suffix}", CUBE, [("wedge", wedges[:, [0, 2, 1, 3, 5, 4]])]),
        "newer",
        "2 valid",
        "element 2 (wedge)",
    )
expect(write("b.inp", CUBE, [("wedge", wedges[2:])]), "0 valid", "1 mirrored")
expect(
    write("c.inp", with_midpoints(CUBE[wedges[0]], "01 12 20 34 45 53 03 14 25"), [("wedge15", [range(15)])]), "1 valid"
)

hex20 = with_midpoints(CUBE, "01 12 23 30 45 56 67 74 04 15 26 37")
expect(write("own.exo", hex20, [("hexahedron20", [range(20)])]), "1 valid")
write("real.exo", hex20, [("hexahedron20", [[*range(12), *range(16, 20), *range(12, 16)]])])
with netCDF4.Dataset(work / "real.exo", "a") as file:
    file.title = "in the order of the Exodus II manual"
expect("real.exo", "1 valid")

triangles = [("triangle", [[0, 1, 2], [0, 3, 2]])]
expect(write("raised.vtu", CUBE[4:], triangles), "1 valid", "1 mirrored")
expect(write("upright.vtu", CUBE[[0, 1, 5, 4]], triangles), "x to the right and z up", "1 valid", "1 mirrored")
expect(write("shell.vtu", CUBE[[0, 1, 2, 7]], triangles), "a shell has no det J", succeeds=False)
expect(
    write("wrong.vtu", CUBE, [("tetra", [[0, 1, 3, 99], [0, 1, 3, 4]])]),
    "1 valid",
    "element 0 (tetra) at no place: bad input",
)

(work / "cut.vtu").write_bytes((work / "a.vtu").read_bytes()[:400])
(work / "marked.vtk").write_bytes(b"\xef\xbb\xbf" + (work / "a.vtk").read_bytes())
(work / "odd.inp").write_text("*NODE\n1, 0, 0, 0\n*ELEMENT, TYPE=SPRINGA\n1, 1, 1\n")
for name, cause in [
    ("none.vtu", "not found"),
    ("cut.vtu", ""),
    ("marked.vtk", "byte-order mark"),
    ("odd.inp", "SPRINGA"),
]:
    expect(name, f"cannot read {work / name}: ", cause, succeeds=False)
