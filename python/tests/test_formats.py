import gzip
import re
import subprocess
import sys
from pathlib import Path

import isopar
import meshio
import numpy as np
import pytest
import vtk
from conftest import CUBE, FILES, SHARED, check, deck, element_lines, needs_shared, node_lines, run
from isopar import Kind, Measure
from isopar.files import gmsh, read
from isopar.files.judging import judge
from PIL import Image

EXPECTED = [line.split()[:4] for line in (FILES / "EXPECTED.txt").read_text().splitlines() if line[0] != "#"]
TEXTS = [row[0] for row in EXPECTED if row[0].endswith((".inp", ".msh", ".bdf", ".fem", ".vtk", ".k"))]
# What the report must name, of each file that gets status 2.
REFUSED = {"two-zones.su2": "SU2", "valid-hex.cgns": "CGNS", "square-mfem.mesh": "MFEM", "tet10-medit.mesh": "Medit"}
REFUSED |= {"solid185.cdb": "ANSYS", "solid186-187.cdb": "ANSYS", "straight.re2": "Nek5000", "midside.re2": "Nek5000"}
REFUSED |= {"bricks.unv": "gmsh FILE.unv", "user-brick.inp": "U1", "undefined-part.inp": "Bolt"}
REFUSED |= {"icfd-volume.k": "MESH_VOLUME_ELEMENT", "icfd-surface.k": "MESH_SURFACE_ELEMENT"}
REFUSED |= {"structured-ale.k": "ALE_STRUCTURED_MESH", "negative-radius.inp": "element 1: ", "grid-twice.bdf": "node 8"}
BRICK = deck(CUBE, [range(8)])


def volumes(path):
    parts = judge(read(path), 0).parts
    return [v for part in parts for group in part.groups for v in group.mesh().measure(Measure.VOLUME)]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row[0])
def test_small_files(row):
    found = check(FILES / row[0])
    if row[0] == "later-step.med":
        assert [(b["part"], b["verdict"]) for b in found["bad"]] == [("mesh, step 1", "mirrored")]
        return
    if row[0] in REFUSED:
        said = " ".join(
            [found.get("error", "").partition(row[0])[2], *found.get("doubts", []), *found.get("not_checked", [])]
        )
        assert found["status"] == 2 and REFUSED[row[0]] in said
        return
    assert found["counts"].get("valid", 0) == int(row[1]) and found["status"] == (row[2] != "-")
    number, _, verdicts = row[2].partition(":")
    assert [(str(b["id"]), b["verdict"] in verdicts) for b in found["bad"]] == [(number, True)] * (row[2] != "-")


@needs_shared
@pytest.mark.parametrize(
    ("pattern", "valid", "bad"),
    [("ch*", 1, 0), ("ct*", 1, 0), ("cant*", 125, 0), ("*.gen", 252, 0), ("*torus*", 36, 0), ("*annulus*", 26, 0)]
    + [("fich*", 14, 0), ("*TET4*", 192, 0), ("*PRISM*", 16, 0), ("*PYRAMID*", 48, 0), ("*.exo", 416, 0)]
    + [("*.med", 81, 0), ("box*", 784, 0), ("quads*", 529, 0), ("mixed*", 937, 3), ("sphere*", 14997, 36)],
)
def test_real_files(pattern, valid, bad):
    found = [check(path) for path in (SHARED / "files/real").glob(pattern)]
    assert {(f["counts"]["valid"], len(f["bad"]), f["status"]) for f in found} == {(valid, bad, min(bad, 1))}


def test_causes_parts_and_bands():
    assert check(FILES / "two-parts.inp")["bad"][0]["part"] == "A"
    assert "valid in VTK's" in check(FILES / "hex20-by-meshio.e")["bad"][0]["cause"]
    assert "collapsed" in check(FILES / "collapsed-brick.inp")["bad"][0]["cause"]
    assert "within the file's digits" in run("check", FILES / "quarter-point.inp")[1]
    assert "digits" not in run("check", FILES / "own-ids.inp")[1]
    assert check(FILES / "quarter-point.inp", "--zero-band", "1e-5")["counts"] == {"degenerate": 1}
    assert volumes(FILES / "tet-as-brick.k") == [pytest.approx(1 / 6)]


@pytest.mark.parametrize("name", TEXTS)
def test_encodings_change_nothing(name, file):
    for included in ("elements-from-input.txt", "include-part.blk", "short-parameter.txt"):
        file(included, (FILES / included).read_bytes())
    text, expected = (FILES / name).read_bytes(), check(FILES / name)
    forms = [b"\xef\xbb\xbf" + text, text.replace(b"\n", b"\r\n"), text.replace(b"\n", b"\r"), text.rstrip()]
    forms += [text.decode("cp1252").encode("utf-16"), gzip.compress(text), text.replace(b"E+", b"D+")]
    if not name.endswith((".bdf", ".fem", ".k")):
        forms += [re.sub(rb"(?<=[\d,]) (?=[-\d])", b"\t", text), re.sub(rb"(?m)(?<= )(0\.\d+)$", rb"\1D+00", text)]
    if name.endswith((".inp", ".bdf", ".fem", ".k")):
        forms.append(text.lower().replace(b"name=a", b"name=A").replace(b"=all", b"=ALL"))
    for form in forms:
        found = check(file(name, form))
        assert found["counts"] == expected["counts"] and found["status"] == expected["status"], form


@pytest.mark.parametrize(
    ("name", "text", "where"),
    [
        ("a.inp", BRICK + "*INCLUDE, INPUT=a.inp\n", "a.inp:12: the include of a.inp loops"),
        ("a.inp", "*include,input=gone.inp\n" + BRICK, "a.inp:1: the included file gone.inp is missing"),
        ("a.inp", BRICK[:-7], "a.inp:11: an element has 6 of its 8"),
        ("a.inp", "*Part, name=A\n" + BRICK, "a.inp:12: part A has no end"),
        ("a.inp", BRICK.replace("2, 1.0", "2, <width>"), "a.inp:3: expected a number"),
        ("a.inp", BRICK.replace(", 8\n", "\n2, 1, 2, 3, 4, 5, 6, 7, 8\n"), "a.inp:12: element 1 does not have 8"),
        ("a.inp", "", "no elements"),
        ("a.inp", BRICK + "*NSET\n*ELEMENT TYPE=C3D8\n", "a.inp:13: *ELEMENTTYPE=C3D8 is not a keyword"),
        ("a.bdf", "CTETRA,1,1,1,2,3,4,5,6,+A\nGRID,1\n+A,7,8\nGRID,2\n+A,9,10\n", "a.bdf:5: continuation +A"),
        ("a.bdf", "BEGIN BULK\nINCLUDE 'a.bdf'\n", "a.bdf:2: the include of a.bdf loops"),
        ("a.bdf", "GRID,1,7,0.,0.,0.\n", "a.bdf:1: coordinate system 7 is not defined"),
        ("a.bdf", "CHEXA,1,1,1,2,3,4,5,6\n", "a.bdf:1: CHEXA 1 lacks a corner"),
        ("a.k", "*KEYWORD\n*INCLUDE\ngone.k\n*END\n", "a.k:3: the included file gone.k is missing"),
        ("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n99999999999\n", "a.msh:5: 99999999999 entries"),
        (
            "a.vtk",
            "# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 999999999 float\n",
            "a.vtk:5",
        ),
        ("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\nnan 0 0 0\n", "a.msh:7: nan is not"),
        ("a.e", "text", "as Exodus"),
        ("a.med", "text", "as MED"),
    ],
)
def test_refusals_name_the_place(name, text, where, file):
    status, out, errors = run("check", file(name, text))
    assert status == 2 and where in errors and not out


@pytest.mark.parametrize(
    "name", ["include.bdf", "tet-as-brick.k", "save-all.msh", "lagrange-tet10.vtk", "hex8.g", "valid-hex.med"]
)
def test_a_cut_off_file_never_passes(name, file):
    data = (FILES / name).read_bytes()
    for tenths in range(10):
        assert check(file(name, data[: len(data) * tenths // 10]))["status"] == 2, tenths


def test_what_is_not_read_is_said(file):
    assert check(file("a.inp", BRICK + "*ELGEN\n1, 2\n"))["status"] == 2
    found = check(file("a.inp", BRICK + "*ELEMENT, TYPE=CIN3D8\n" + element_lines([range(8)] * 3, 2)))
    assert (found["status"], found["unchecked"], found["counts"]) == (2, 3, {"valid": 1})
    assert check(file("a.inp", BRICK + "2, 1, 2, 3, 4, 5, 6, 7, 99\n"))["bad"][0]["verdict"] == "bad input"
    assert check(file("a.inp", BRICK + "** a comment\n\n2, 1, 2, 4, 3, 5, 6, 7, 8\n"))["bad"][0]["id"] == 2


def test_faces_that_a_mesher_wrote_as_plane_elements_are_not_condemned(file):
    for faces in ([[0, 3, 2, 1]], [[0, 3, 2, 1], [0, 1, 5, 4]]):
        found = check(file("a.inp", BRICK + "\ufeff*ELEMENT, TYPE=CPS4\n" + element_lines(faces, 2)))
        assert found["counts"] == {"valid": 1} and found["no_det_j"] == {"CPS4 (faces of solids)": len(faces)}


def test_names_stay_text(file):
    path = file("a.inp", "*Part, name=<b>\x1b[2J&\n" + deck(CUBE[::-1] * [1, 1, -1], [range(8)]) + "*End Part\n")
    out = run("check", path)[1]
    assert "\x1b" not in out and "<b>\\x1b[2J&" in out and check(path)["bad"][0]["part"] == "<b>\x1b[2J&"


def test_a_deck_in_other_systems_and_files(file):
    polar = [[1 + x, 90 * y, z] for x, y, z in CUBE]
    file("mesh/nodes.txt", node_lines(polar))
    text = "*node, system=C\n*include, input=mesh/nodes.txt\n*element,\n type=c3d8r\n1,1,2,3,4,\n5,6,7,8\n"
    assert volumes(file("a.inp", text)) == [pytest.approx(1.5)]
    text = f"*NODE\n{node_lines(CUBE[:4])}*SYSTEM\n1,0,2, 1,1,2\n0,0,2\n*NODE\n{node_lines(CUBE[[3, 0, 1, 2]], 5)}"
    assert volumes(file("a.inp", text + "*ELEMENT,TYPE=C3D8\n1,1,2,3,4,5,6,7,8\n")) == [pytest.approx(2)]


def test_nastran_fields_systems_and_omitted_nodes(file):
    text = (
        "SOL 101\nCEND\nTITLE = CHEXA, GRID\nBEGIN BULK\nCORD2S,1,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nCORD1R,2,1,4,3\n"
        f"GRID*   {1:16}{'':16}{0.0:16}{0.0:16}*\n*       {0.0:16}\nGRID,2,1,.2+1,90.,0.\nGRID\t3\t\t0.\t20.-1\t0.\n"
        "$ a comment\nGRID,4,,0.,0.,2.D0\nGRID,5,2,0.,-1.,0.\nCTETRA,7,1,1,2,3,4,5\nCBAR,8,1,1,2\nENDDATA\n"
    )
    assert volumes(file("a.bdf", text)) == [pytest.approx(8 / 6)]
    assert check(file("a.bdf", text))["no_det_j"] == {"CBAR": 1}


def test_ls_dyna_fields(file):
    file("nodes.k", "*NODE\n" + "".join(f"{k:8}{x:16}{y:16}{z:16}\n" for k, (x, y, z) in enumerate(CUBE, 1)))
    rows = "".join("".join(f"{n:8}" for n in row) + "\n" for row in ([1, 1], [1, 2, 3, 4, 5, 5, 8, 8]))
    text = f"*KEYWORD\n*INCLUDE\nnodes.k\n*ELEMENT_SOLID_ORTHO\n$ eid pid\n{rows}1.,0.,0.\n0.,1.,0.\n"
    path = file("a.k", text + "*ELEMENT_SHELL_THICKNESS\n2,1,1,2,7,7\n.1,.1,.1,.1\n*END\n")
    assert check(path)["counts"] == {"valid": 2} and volumes(path)[0] == pytest.approx(0.5)


def test_nodes_are_where_gmsh_has_them():
    rows = (FILES.parent / "gmsh_nodes.txt").read_text().splitlines()[1:]
    for number, order, *steps in (map(int, row.split()) for row in rows):
        _, kind, count = gmsh.classify(number)
        theirs = np.reshape(steps, (count, -1)) / order
        np.testing.assert_allclose(
            theirs[isopar.node_positions(kind, isopar.Order.GMSH)], isopar.reference_nodes(kind), atol=1e-14
        )
    assert len(rows) == 41


LAGRANGE = [("Triangle", Kind.TRI3), ("Quadrilateral", Kind.QUAD4), ("Tetrahedron", Kind.TET4)]
LAGRANGE += [("Hexahedron", Kind.HEX8), ("Wedge", Kind.WEDGE6)]


@pytest.mark.parametrize("order", range(1, 7))
@pytest.mark.parametrize(("name", "shape"), LAGRANGE)
def test_lagrange_nodes_are_where_vtk_has_them(name, shape, order, tmp_path):
    source = vtk.vtkCellTypeSource(cell_type=getattr(vtk, f"VTK_LAGRANGE_{name.upper()}"), cell_order=order)
    source.SetOutputPrecision(vtk.vtkAlgorithm.DOUBLE_PRECISION)
    for writer, suffix in (vtk.vtkXMLUnstructuredGridWriter(), "vtu"), (vtk.vtkUnstructuredGridWriter(), "vtk"):
        writer.SetFileName(str(path := tmp_path / f"a.{suffix}"))
        writer.SetInputConnection(source.GetOutputPort())
        writer.Write()
        (group,) = judge(read(path), 0).parts[0].groups
        assert group.block.kind == isopar.lagrange_kind(shape, order)
        assert group.mesh().measure(Measure.JACOBIAN_RATIO).min() > 0.99


@pytest.mark.parametrize("name", ["Triangle", "Quad", "Tetra", "Hexahedron", "Wedge", "Pyramid"])
def test_scaled_jacobians_are_verdicts(name):
    cell, shake = getattr(vtk, f"vtk{name}")(), np.random.default_rng(2)
    verdict = getattr(vtk.vtkMeshQuality, {"Tetra": "Tet", "Hexahedron": "Hex"}.get(name, name) + "ScaledJacobian")
    for height in (0.5, 1, 1.5, 3):
        nodes = isopar.reference_nodes(cell.GetCellType())
        nodes[:, -1] *= height
        nodes += shake.uniform(-0.1, 0.1, nodes.shape)
        is_mirrored = name == "Wedge" and (vtk.VTK_MAJOR_VERSION, vtk.VTK_MINOR_VERSION) < (9, 7)
        for k, node in enumerate(nodes[[0, 2, 1, 3, 5, 4]] if is_mirrored else nodes):
            cell.GetPoints().SetPoint(k, *[*node, 0][:3])
        ours = isopar.Mesh(nodes, [range(len(nodes))], cell.GetCellType()).measure(Measure.SCALED_JACOBIAN)
        assert ours[0] == pytest.approx(verdict(cell), abs=1e-12)


def test_outputs_open_in_other_programs(tmp_path):
    assert run("check", FILES / "own-ids.inp", "--output", tmp_path / "a.vtu", "--png", tmp_path / "a.png")[0] == 1
    data = meshio.read(tmp_path / "a.vtu").cell_data
    assert data["verdict"][0].tolist() == [1, 3] and data["element"][0][1] == 907
    assert data["min_det_j"][0][0] == pytest.approx(0.125) and check(tmp_path / "a.vtu")["bad"][0]["id"] == 1
    assert (np.array(Image.open(tmp_path / "a.png").convert("RGB")) == [0xD7, 0x19, 0x1C]).all(axis=2).sum() > 100


def test_wedges_in_both_of_vtks_orders_and_surfaces(tmp_path):
    def written(points, cells):
        meshio.write(tmp_path / "a.vtu", meshio.Mesh(points, cells))
        return check(tmp_path / "a.vtu")

    wedges = np.array([[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7], [4, 5, 6, 0, 1, 2]])
    for cells, age in (wedges, "older"), (wedges[:, [0, 2, 1, 3, 5, 4]], "newer"):
        found = written(CUBE, [("wedge", cells)])
        assert age in found["notes"][0] and [bad["id"] for bad in found["bad"]] == [2]
    assert written(CUBE, [("wedge", wedges[1:])])["status"] == 2
    triangles = [("triangle", [[0, 1, 2], [0, 3, 2]])]
    assert (
        written(CUBE[4:], triangles)["counts"]
        == written(CUBE[[0, 1, 5, 4]], triangles)["counts"]
        == {"valid": 1, "mirrored": 1}
    )
    assert written(CUBE[[0, 1, 2, 7]], triangles)["counts"] == {"valid": 2}
    found = written(CUBE, [("hexahedron", [range(8)]), ("quad", [[0, 3, 2, 1], [0, 1, 3, 2]])])
    assert [bad["id"] for bad in found["bad"]] == [2] and found["counts"]["valid"] == 1


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.vtu", {}),
        ("a.vtk", {}),
        ("a b.msh", {"file_format": "gmsh22"}),
        ("a.inp", {}),
        ("a.xdmf", {}),
        ("a.mesh", {}),
    ],
)
def test_the_released_script_keeps_its_flags_and_status(name, options, tmp_path):
    cells = [("line", [[0, 1]]), ("hexahedron", [range(8), [0, 1, 3, 2, 4, 5, 6, 7]])]
    meshio.write(tmp_path / name, meshio.Mesh(CUBE, [*cells, ("tetra", [[0, 3, 1, 4], [0, 1, 3, 4]])]), **options)
    library = next(Path(isopar.__file__).parent.glob("_library.*"))
    script = [sys.executable, Path(__file__).parents[2] / "c-examples/check_file.py", "--library", library]
    done = subprocess.run([*script, name, "--output", "out.vtu"], capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0 and "2 valid, 0 degenerate, 1 tangled, 1 mirrored" in done.stdout
    assert np.concatenate(meshio.read(tmp_path / "out.vtu").cell_data["verdict"]).tolist() == [1, 3, 4, 1]
    assert subprocess.run([*script, "none.vtu"], capture_output=True, cwd=tmp_path).returncode == 1
