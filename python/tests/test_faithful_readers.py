"""Each kind of fault that a reader had, on other files than those in `files`."""

import gzip
import itertools
import shutil
import struct

import h5py
import isopar
import netCDF4
import numpy as np
import pytest
from conftest import CUBE, FILES, check, deck, element_lines, grid, node_lines, run
from isopar import Kind
from isopar.files import limits

BRICK = deck(CUBE, [range(8)])
TWISTED = [0, 1, 3, 2, 4, 5, 6, 7]
GRIDS = "".join(f"GRID,{k},,{x},{y},{z}\n" for k, (x, y, z) in enumerate(CUBE, 1))
CHEXA = "CHEXA,1,1,1,2,3,4,5,6\n,7,8\n"
NODES = "*KEYWORD\n*NODE\n" + node_lines(CUBE)
SOLID = "*ELEMENT_SOLID\n1,1,1,2,3,4,5,6,7,8\n"


def outcome(path):
    found = check(path)
    return found["status"], found["counts"].get("valid", 0), [bad["id"] for bad in found["bad"]]


@pytest.mark.parametrize("name", ["U1", "U7", "VU2", "B31X", "MASSIVE8", "JOINTED", "SPRINGY", "DC1D8"])
def test_a_type_that_is_not_known_is_not_taken_for_a_beam(name, file):
    found = check(file("a.inp", f"{BRICK}*ELEMENT, TYPE={name}\n{element_lines([TWISTED], 2)}"))
    assert (found["status"], found["unchecked"]) == (2, 1)


@pytest.mark.parametrize("declared", ["*USER ELEMENT, TYPE=U9, NODES=2\n*ELEMENT, TYPE=U9", "*ELEMENT, TYPE=U1"])
def test_a_user_element_of_two_nodes_is_a_beam(declared, file):
    assert outcome(file("a.inp", f"{BRICK}{declared}\n2, 1, 2\n")) == (0, 1, [])


def test_keywords_and_parameters_may_be_cut_short(file):
    file("nodes.txt", node_lines(CUBE))
    file("more.inp", "*Ele, Ty=C3D8, El=B\n" + element_lines([TWISTED], 2))
    text = f"*Part, Na=A\n*Nod, Inp=nodes.txt\n*Eleme, T=C3D8\n{element_lines([range(8)])}*Incl, In=more.inp\n*End Pa\n"
    assert outcome(file("a.inp", text)) == (1, 1, [2])
    assert "ELGEN" in check(file("a.inp", BRICK + "*ELG\n1, 2\n"))["doubts"][0]
    assert "EL may be short for" in check(file("a.inp", BRICK + "*EL, TYPE=C3D8\n"))["error"]


def test_f3d4_is_a_tetrahedron_in_calculix(file):
    assert outcome(file("a.inp", deck(CUBE, [[0, 1, 3, 4], [0, 3, 1, 4]], "F3D4") + "*CFD\n")) == (1, 1, [2])


@pytest.mark.parametrize("name", ["CPS4", "CPE4", "CAX4"])
def test_a_plane_type_ignores_z_unless_gmsh_wrote_a_surface_so(name, file):
    text = deck([*CUBE[:3], [0, 1, 5]], [[0, 3, 2, 1]], name)
    assert "only x and y" in check(file("a.inp", text))["bad"][0]["cause"]
    gmshs = deck(CUBE[[0, 1, 6, 7]], [[0, 3, 2, 1]], f"{name}, ELSET=Surface1")
    assert outcome(file("a.inp", gmshs))[0] == (name != "CPS4")


def test_a_radius_that_is_negative_only_by_rounding_passes(file):
    for radius, status in (-1e-12, 0), (-1e-3, 2):
        assert outcome(file("a.inp", deck([[radius, 0], [1, 0], [0, 1]], [range(3)], "DCAX3")))[0] == status


def test_a_face_without_its_node_follows_its_edges(file):
    points = isopar.reference_nodes(Kind.WEDGE18)
    points[:, 0] += 0.2 * points[:, 2] ** 2
    whole = deck(points, [range(18)], "C3D15V")
    meshes = [isopar.read(file("a.inp", text)) for text in (whole, whole.replace("16, 17, 18\n", "0, 17, 0\n"))]
    assert np.allclose(*(mesh.map([0], [[0.3, 0.1, 0.2]]) for mesh in meshes)) and meshes[1].node_count == 20


@pytest.mark.parametrize(
    ("name", "text", "again"),
    [
        ("a.bdf", GRIDS + CHEXA + "{}", "GRID,8,,0.,1.,{}\n"),
        ("a.k", NODES + "{}" + SOLID, "8,0.,1.,{}\n"),
        (
            "a.msh",
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n{}" + node_lines(CUBE).replace(",", "") + "$EndNodes\n"
            "$Elements\n1\n1 5 0 1 2 3 4 5 6 7 8\n$EndElements\n",
            "8 0 1 {}\n",
        ),
    ],
)
def test_a_node_that_is_given_twice_must_lie_at_one_place(name, text, again, file):
    assert [outcome(file(name, text.format(again.format(z))))[0] for z in (1.0, 1.5)] == [0, 2]


def test_a_left_handed_solid_passes_but_not_one_that_was_pushed_through_its_neighbours(file):
    def bulk(points, cells):
        grids = "".join(f"GRID,{k},,{x},{y},{z}\n" for k, (x, y, z) in enumerate(points, 1))
        return file(
            "a.bdf",
            grids + "".join("CHEXA,{},1,{},{},{},{},{},{}\n,{},{}\n".format(k, *c + 1) for k, c in enumerate(cells, 1)),
        )

    points, cells = grid(3)
    cells[::2] = cells[::2, [4, 5, 6, 7, 0, 1, 2, 3]]
    assert outcome(bulk(points, cells)) == (0, 27, []) and not check(bulk(points, cells))["joins"]
    points, cells = grid(3)
    points[points[:, 0] == 2, 0] = 0.5
    for handed in (points, -points):
        assert outcome(bulk(handed, cells)) == (1, 18, list(range(10, 19)))


def test_each_of_gmshs_surfaces_has_its_own_winding_which_mending_keeps(file, tmp_path):
    nodes = node_lines([*CUBE[:4], [0.5, 0.5, 0], [2, 0.5, 0]]).replace(",", "")
    listed = ["1 1 5 2", "1 2 5 3", "1 3 5 4", "1 4 1 5", "2 2 6 3"]
    elements = "".join(f"{k} 2 2 0 {line}\n" for k, line in enumerate(listed, 1))
    path = file(
        "a.msh",
        f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n{nodes}$EndNodes\n$Elements\n5\n{elements}$EndElements\n",
    )
    assert outcome(path) == (1, 4, [4])
    assert run("mend", path, "-o", tmp_path / "b.msh")[0] == 0
    assert "\n4 2 2 0 1 4 5 1\n" in (tmp_path / "b.msh").read_text()


@pytest.mark.parametrize(("name", "text"), [("a.bdf", "BEGIN BULK\n" + GRIDS + CHEXA), ("a.k", NODES + SOLID)])
def test_a_file_without_its_end_passes_only_if_nothing_shows_that_it_was_cut(name, text, file):
    assert outcome(file(name, text)) == (0, 1, [])
    assert {outcome(file(name, text[:cut]))[0] for cut in range(len(text))} == {2}
    assert "node 18 is not defined" in check(file(name, text[:-2] + "18\n"))["error"]


def test_a_continuation_may_come_first_and_lie_in_another_file(file):
    file("tail.blk", "+B,7,8\n")
    text = f"+A,4,5,6,7,8\nCHEXA*,1,1,1,2,*C\n{GRIDS}CHEXA,2,1,1,2,4,3,5,6,+B\n"
    text += "INCLUDE 'tail.blk'\n*C,3,4,5,6,+D\nENDDATA\n"
    assert outcome(file("a.bdf", text.replace("+A,4,5,6,7,8", "+D,7,8"))) == (1, 1, [2])


def test_optistructs_parts_are_apart(file):
    text = "".join(f"BEGIN,FEMODEL,{name}\n{GRIDS}{CHEXA}END,FEMODEL,{name}\n" for name in "AB")
    found = check(file("a.fem", f"BEGIN BULK\n{text}ENDDATA\n"))
    assert (found["status"], found["counts"], found["joins"]) == (0, {"valid": 2}, {})


def test_ls_dynas_parameters_and_expressions(file):
    def height(cards):
        text = f"*KEYWORD\n{cards}" + NODES[9:].replace(", 1.0\n", ", -&h\n") + SOLID
        return check(path := file("a.k", text))["status"] or isopar.read(path).coords[7, 2]

    file("local.k", "*PARAMETER_LOCAL\nRH,7.\n")
    assert height("*PARAMETER\nRH,-2.\n*PARAMETER\nRH,5.\n*INCLUDE\nlocal.k\n") == 2
    assert height("*PARAMETER\nRA,9.,IN,7\n*PARAMETER_EXPRESSION\nR H       -sqrt(&a)*\n          (n/2)\n") == 9
    assert height("*PARAMETER\nRH,2.\n") == 1
    assert height("*PARAMETER_EXPRESSION\nRH,9**9**9\n") == height("") == 2


@pytest.mark.parametrize("keyword", ["MESH_VOLUME", "DUALCESE_ELE3D", "PART_MOVE", "ELEMENT", "IGA_SOLID"])
def test_ls_dynas_other_meshes_are_not_passed(keyword, file):
    assert outcome(file("a.k", f"{NODES}{SOLID}*{keyword}\n1,1,1,2,3,4\n*END\n"))[0] == 2


def binary_msh(version, nodes, elements, name=b"Nodes"):
    head = b"$MeshFormat\n%s 1 8\n%s\n$EndMeshFormat\n" % (version, struct.pack("<i", 1))
    return head + b"$%s\n%s\n$End%s\n$Elements\n%s\n$EndElements\n" % (name, nodes, name, elements)


def test_binary_parametric_nodes_and_msh_4_0(file):
    nodes = b"".join(
        struct.pack(f"<i3dii{k % 4 % 3}d", k, *x, k % 4, 1, *[0.5] * (k % 4 % 3)) for k, x in enumerate(CUBE, 1)
    )
    elements = b"".join(
        struct.pack("<14i", 5, 1, 2, 7 + k, 0, 1, *np.add(c, 1)) for k, c in enumerate([range(8), TWISTED])
    )
    assert outcome(file("a.msh", binary_msh(b"2.2", b"8\n" + nodes, b"2\n" + elements, b"ParametricNodes"))) == (
        1,
        1,
        [8],
    )
    nodes = struct.pack("<QQiiiQ", 1, 8, 1, 3, 0, 8) + b"".join(
        struct.pack("<i3d", k, *x) for k, x in enumerate(CUBE, 1)
    )
    elements = struct.pack("<QQiiiQ9i", 1, 1, 1, 3, 5, 1, 7, *np.add(TWISTED, 1))
    assert outcome(file("a.msh", binary_msh(b"4.0", nodes, elements))) == (1, 0, [7])


def vtu(version, pieces, cell_data=""):
    """Each piece is one Lagrange hexahedron."""

    def array(name, values, kind="Int32", components=1):
        text = " ".join(map(str, np.ravel(values)))
        attributes = f'type="{kind}" Name="{name}" NumberOfComponents="{components}" format="ascii"'
        return f"<DataArray {attributes}>{text}</DataArray>"

    text = "".join(
        f'<Piece NumberOfPoints="{len(x)}" NumberOfCells="1"><Points>{array("x", x, "Float64", 3)}</Points><Cells>'
        f"{array('connectivity', range(len(x)))}{array('offsets', len(x))}{array('types', 72, 'UInt8')}</Cells>"
        f"{cell_data.format(array('own', [3, 3, 3], components=3), array('other', [1, 7, 3], components=3))}</Piece>"
        for x in pieces
    )
    return f'<VTKFile type="UnstructuredGrid" version="{version}"><UnstructuredGrid>{text}</UnstructuredGrid></VTKFile>'


NEW = isopar.reference_nodes(isopar.lagrange_kind(Kind.HEX8, 3))
OLD = NEW[[*range(28), 30, 31, 28, 29, *range(32, 64)]]


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("version", ["0.1", "1.0", "2.0", "2.1", "2.2"])
def test_a_vtus_version_gives_the_order_of_every_piece(version, count, file):
    own, other = (OLD, NEW) if version < "2.1" else (NEW, OLD)
    assert outcome(file("a.vtu", vtu(version, [own + 3 * k for k in range(count)]))) == (0, count, [])
    found = check(file("a.vtu", vtu(version, [other + 3 * k for k in range(count)])))
    assert found["counts"] == {"tangled": count} and "more would be valid" in found["notes"][0]


def test_the_degrees_are_the_array_that_the_attribute_names(file):
    for name, status in ("own", 0), ("other", 2):
        text = vtu("2.2", [NEW], f'<CellData HigherOrderDegrees="{name}">{{}}{{}}</CellData>')
        assert outcome(file("a.vtu", text))[0] == status
    assert (
        outcome(file("a.vtu", text.replace(' HigherOrderDegrees="other"', "").replace("other", "HigherOrderDegrees")))[
            0
        ]
        == 0
    )


def test_the_pieces_of_a_pvtu_have_their_own_versions_and_ghosts(file):
    ghost = '<CellData><DataArray type="UInt8" Name="vtkGhostType" format="ascii">1</DataArray></CellData>'
    for name, text in ("a", vtu("1.0", [OLD])), ("b", vtu("2.2", [NEW + 3])), ("c", vtu("2.2", [NEW], ghost)):
        file(f"in/{name}.vtu", text)
    listed = "".join(f'<Piece Source="in/{name}.vtu"/>' for name in "abc")
    path = file(
        "a.pvtu", f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid>{listed}</PUnstructuredGrid></VTKFile>'
    )
    assert outcome(path) == (0, 2, []) and not check(path)["joins"]
    assert isopar.read(path).locate([[3, 3, 3]]).elements.tolist() == [1]
    assert "would overwrite" in check(path, "-o", path.parent / "in/b.vtu")["error"]
    (path.parent / "in/b.vtu").unlink()
    assert "b.vtu is missing" in check(path)["error"]


def exodus(path, name, points, cell):
    with netCDF4.Dataset(path, "w") as file:
        sizes = {"num_dim": len(points[0]), "num_nodes": len(points), "num_elem": 1, "num_el_blk": 1}
        for key, size in (sizes | {"num_el_in_blk1": 1, "each": len(cell)}).items():
            file.createDimension(key, size)
        file.createVariable("coord", "f8", ("num_dim", "num_nodes"))[:] = np.transpose(points)
        listed = file.createVariable("connect1", "i4", ("num_el_in_blk1", "each"))
        listed[:], listed.elem_type = [np.add(cell, 1)], name
    return path


@pytest.mark.parametrize(
    ("name", "dimension", "cell", "status"),
    [("Solid_Hex_8_3D", 3, TWISTED, 1), ("Hexahedron_8", 3, range(8), 0), ("Solid_Tet_4_3D", 3, [0, 1, 3, 4], 0)]
    + [("TRI3", 3, [0, 2, 1], 0), ("TRI3", 2, [0, 2, 1], 1), ("Solid_Quad_4_2D", 2, [0, 3, 2, 1], 1)]
    + [("Shell_Tri_3_3D", 3, [0, 2, 1], 0), ("ShellQuadrilateral_4", 3, [0, 3, 2, 1], 0), ("shell3", 3, [0, 2, 1], 0)]
    + [("ShellLine_2", 2, [0, 1], 0), ("Rod_2_3D", 3, [0, 1], 0), ("Particle", 3, [0], 0), ("super8", 3, range(8), 2)],
)
def test_the_names_of_exodus_and_ioss(name, dimension, cell, status, tmp_path):
    assert outcome(exodus(tmp_path / "a.e", name, CUBE[:, :dimension], cell))[0] == status


@pytest.mark.parametrize("name", ["a.e.4.0", "a.e-s002", "a.exo.16.03", "a.E-s0002.4.1"])
def test_the_suffixes_of_exodus(name, tmp_path):
    assert outcome(shutil.copy(FILES / "hex8.g", tmp_path / name)) == (0, 1, [])


def test_med_without_numbers_counts_as_gmsh_does(tmp_path):
    with h5py.File(tmp_path / "a.med", "w") as file:
        mesh = file.create_group("ENS_MAA/m")
        mesh.attrs["DIM"], mesh["NOE/COO"] = 3, CUBE.T.ravel()
        for shape, nodes in ("HE8", TWISTED), ("SE2", [0, 1]), ("TE4", [0, 1, 3, 4]), ("PO1", [0]):
            mesh[f"MAI/{shape}/NOD"] = np.add(nodes, 1)
            mesh[f"MAI/{shape}/NOD"].attrs["NBR"] = 1
    assert {bad["type"]: bad["id"] for bad in check(tmp_path / "a.med")["bad"]} == {"TE4": 2, "HE8": 3}


def test_each_limit_refuses_at_once_with_its_cause(file, monkeypatch):
    for k in range(limits.DEEPEST_INCLUDE + 2):
        file(f"{k}.inp", f"*INCLUDE, INPUT={k + 1}.inp\n")
    assert "nested past the limit" in check(file("a.inp", "*INCLUDE, INPUT=0.inp\n"))["error"]
    for k in range(20):
        file(f"{k}.inp", f"*INCLUDE, INPUT={k + 1}.inp\n" * 2 * (k < 19))
    assert "more includes than the limit" in check(file("a.inp", "*INCLUDE, INPUT=0.inp\n"))["error"]
    text = "# vtk DataFile Version 2.0\nt\nASCII\nDATASET STRUCTURED_POINTS\n"
    text += "DIMENSIONS 999 999 999\nORIGIN 0 0 0\nSPACING 1 1 1\n"
    assert "more points than the limit" in check(file("a.vtk", text))["error"]
    with h5py.File(path := file("a.med", ""), "w") as hdf:
        hdf.create_dataset("ENS_MAA/m/NOE/COO", (3 * 10**8,), "f8", chunks=True)
    assert "past the limit" in check(path)["error"]
    with file("a.k", "").open("wb") as sparse:
        sparse.truncate(limits.MOST_BYTES + 1)
    assert "more than the limit" in check(sparse.name)["error"]
    monkeypatch.setattr(limits, "FREE_BYTES", 0)
    monkeypatch.setattr(limits, "MOST_GROWTH", 100)
    assert "past the limit" in check(file("a.inp.gz", gzip.compress(b" " * 10**7)))["error"]


def test_a_keyword_for_each_element_makes_one_block(file):
    points, cells = grid(3)
    lines = zip(itertools.repeat("*ELEMENT, TYPE=C3D8\n"), element_lines(cells).splitlines(True))
    model = isopar.files.read(file("a.inp", "*NODE\n" + node_lines(points) + "".join(map("".join, lines))))
    assert [len(block.ids) for block in model.parts[0].blocks] == [27]
