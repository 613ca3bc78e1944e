"""Which nodes mending may move, by what the file says of them and by the flags."""

import meshio
import netCDF4
import numpy as np
import pytest
from conftest import check, deck, element_lines, grid, node_lines
from isopar.files import read

# In a block of 4 by 4 by 4: the middle, and the middle of the face x = 0. Files count from 1.
MIDDLE, ON_FACE = 62, 12


def pushed(node, by=(0.1, 0.2, 1.3)):
    points, cells = grid(4)
    points[node] += by
    return points, cells


def numbers(chosen):
    return "".join(f"{k + 1},\n" for k in np.flatnonzero(chosen))


def mend(path, *flags, suffix=None):
    """The findings, and each node's motion."""
    output = path.with_name("mended" + (suffix or path.suffix))
    found = check(path, "-o", output, *flags, command="mend")
    return found, read(output).parts[0].points - read(path).parts[0].points


ACTING = [
    "*CLOAD\n63, 1, 5.",
    "*NSET, NSET=A\n63\n*NSET, NSET=B\nA\n*Boundary\nb, 1, 3",
    "*NSET, NSET=A, GENERATE\n63, 63\n*BOUNDARY\nA, ENCASTRE",
    "*BOUNDARY\n63, 2",
    "*EQUATION\n2\n1, 1, 1., 63, 1, -1.",
    "*MPC\nBEAM, 1, 63",
    "*ELEMENT, TYPE=SPRINGA\n100, 1, 63",
    "*ELEMENT, TYPE=MASS\n100, 63",
    "*NSET, NSET=A\n63\n*RIGID BODY, NSET=A, REF NODE=1",
    "*TEMPERATURE\n63, 300.",
    "*CFLUX\n63, 11, 1.",
    "*SURFACE, NAME=A, TYPE=NODE\n63\n*SURFACE, NAME=B\n1, S1\n*TIE, NAME=T\nA, B",
    "*ELEMENT, TYPE=S3\n100, 1, 2, 63",
]


@pytest.mark.parametrize("lines", ACTING)
def test_a_node_that_something_acts_on_stays_until_its_own_flag(lines, file):
    path = file("a.inp", f"{deck(*pushed(MIDDLE))}{lines}\n")
    for flags in [], ["--move-boundary", "--slide"]:
        found, motion = mend(path, *flags)
        assert not motion[MIDDLE].any() and found["status"] == 0 and found["mending"]["moved_nodes"]


@pytest.mark.parametrize("lines", ["*CLOAD\nA, 1, 5.", "*BOUNDARY\nA, 1, 3"])
def test_the_report_names_what_holds_an_element_and_the_flag_frees_it(lines, file):
    points, cells = pushed(MIDDLE)
    held = numbers((abs(grid(4)[0] - 2) <= 1).all(axis=1))
    path = file("a.inp", f"{deck(points, cells)}*NSET, NSET=A\n{held}{lines}\n")
    found, motion = mend(path, "--move-boundary")
    assert found["status"] == 1 and not motion.any()
    assert all(lines.split()[0] in e["why"] and e["try"] == "--move-constrained" for e in found["mending"]["left"])
    found, motion = mend(path, "--move-constrained")
    assert found["status"] == 0 and np.linalg.norm(motion, axis=1).argmax() == MIDDLE


@pytest.mark.parametrize(
    "lines",
    [
        "*NSET, NSET=A\n63\n*NODE PRINT, NSET=A\nU\n*NODE FILE, NSET=A\nU\n*Node Output, nset=A\nU",
        "*NSET, NSET=ALL, GENERATE\n1, 125\n*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 293.\n*TEMPERATURE\nALL, 9.",
        "*NSET, NSET=ALL, GENERATE\n1, 125\n*BOUNDARY\nALL, 3",
        "*ELSET, ELSET=ALL, GENERATE\n1, 64\n*DLOAD\nALL, GRAV, 9.8, 0, 0, -1",
        "*AMPLITUDE, NAME=A\n63, 1.",
    ],
)
def test_output_and_sets_of_the_whole_model_pin_nothing(lines, file):
    found, motion = mend(file("a.inp", f"{deck(*pushed(MIDDLE))}{lines}\n"))
    assert found["status"] == 0 and np.flatnonzero(motion.any(axis=1)).tolist() == [MIDDLE]


@pytest.mark.parametrize("support", ["XSYMM", "1", "1, 1, 0."])
@pytest.mark.parametrize("flags", [[], ["--move-boundary"]])
def test_a_plane_of_symmetry_keeps_its_nodes_in_the_plane(support, flags, file):
    points, cells = pushed(ON_FACE, (0, 0.2, 1.3))
    text = f"{deck(points, cells)}*NSET, NSET=A\n{numbers(points[:, 0] == 0)}*BOUNDARY\nA, {support}\n"
    found, motion = mend(file("a.inp", text), *flags)
    assert found["status"] == 0 and motion[ON_FACE].any() and not motion[points[:, 0] == 0, 0].any()


def test_a_support_in_turned_axes_is_no_plane_of_symmetry(file):
    points, cells = pushed(ON_FACE, (0, 0.2, 1.3))
    sets = f"*NSET, NSET=A\n{numbers(points[:, 0] == 0)}*TRANSFORM, NSET=A\n0, 1, 0, 0, 0, 1\n*BOUNDARY\nA, 1\n"
    found, motion = mend(file("a.inp", deck(points, cells) + sets), "--slide")
    assert found["status"] == 1 and not motion[points[:, 0] == 0].any()


def test_sliding_mends_a_wall_and_keeps_it_but_not_under_a_pressure(file):
    points, cells = pushed(ON_FACE, (0, 0.2, 1.3))
    path = file("a.inp", deck(points, cells))
    found, _ = mend(path)
    assert found["status"] == 1 and all("--slide" in each["try"] for each in found["mending"]["left"])
    found, motion = mend(path, "--slide")
    (region,) = found["mending"]["regions"]
    assert found["status"] == 0 and not motion[points[:, 0] == 0, 0].any()
    assert region["volume_after"] == pytest.approx(64, 1e-12) == region["volume_before"]
    loads = "".join(f"{k}, P6, 1.\n" for k in range(1, 17))
    found, motion = mend(file("a.inp", f"{deck(points, cells)}*DLOAD\n{loads}"), "--slide", "--move-boundary")
    assert found["status"] == 1 and not motion[points[:, 0] == 0].any()


def sections(points, cells):
    sets = "*ELSET, ELSET=L, GENERATE\n1, 32\n*ELSET, ELSET=R, GENERATE\n33, 64\n"
    return f"{deck(points, cells)}{sets}*SOLID SECTION, ELSET=L, MATERIAL=A\n*SOLID SECTION, ELSET=R, MATERIAL=B\n"


def blocks(points, cells):
    halves = (f"*ELEMENT, TYPE=C3D8, ELSET=S{k}\n{element_lines(cells[k : k + 32], k + 1)}" for k in (0, 32))
    return f"*NODE\n{node_lines(points)}{''.join(halves)}"


def listed(cells, tags, first=1):
    return [f"{k} 5 2 {tags} {' '.join(map(str, cell + 1))}" for k, cell in enumerate(cells, first)]


def msh2(points, elements):
    nodes = node_lines(points).replace(",", "")
    body = f"$Nodes\n{len(points)}\n{nodes}$EndNodes\n$Elements\n{len(elements)}\n" + "\n".join(elements)
    return f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{body}\n$EndElements\n"


def groups2(points, cells):
    return msh2(points, listed(cells[:32], "1 1") + listed(cells[32:], "2 1", 33))


def overlapping2(points, cells):
    return msh2(points, listed(cells, "1 1") + listed(cells[32:], "2 1", 65))


def groups4(points, cells, second=2):
    entities = f"$Entities\n0 0 0 2\n1 0 0 0 2 4 4 1 1 0\n2 2 0 0 4 4 4 1 {second} 0\n$EndEntities\n"
    tags, coords = numbers(np.ones(125)), "".join(f"{x} {y} {z}\n" for x, y, z in points)
    halves = "".join(f"3 {1 + k // 32} 5 32\n{element_lines(cells[k : k + 32], k + 1)}" for k in (0, 32))
    body = f"$Nodes\n1 125 1 125\n3 1 0 125\n{tags}{coords}$EndNodes\n$Elements\n2 64 1 64\n{halves}$EndElements\n"
    return f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n{entities}{body}".replace(",", "")


@pytest.mark.parametrize("write", [sections, blocks, groups2, overlapping2, groups4])
@pytest.mark.parametrize("flags", [[], ["--move-boundary", "--move-constrained"]])
def test_nodes_between_regions_stay_on_the_interface(write, flags, file):
    points, cells = pushed(MIDDLE, (0, 0.2, 1.3))
    points[MIDDLE - 25] += [1.4, 0, 0]
    path = file("a.inp" if write in (sections, blocks) else "a.msh", write(points, cells))
    found, motion = mend(path, *flags)
    assert found["counts"] == {"valid": 64} and not motion[points[:, 0] == 2, 0].any()
    assert [(each["volume_before"], each["volume_after"]) for each in found["mending"]["regions"]] == [
        pytest.approx((32, 32), 1e-12)
    ] * 2


def test_entities_of_one_physical_group_are_one_region(file):
    found, motion = mend(file("a.msh", groups4(*pushed(MIDDLE, (1.3, 0, 0)), second=1)))
    assert found["status"] == 0 and len(found["mending"]["regions"]) == 1
    assert np.flatnonzero(motion.any(axis=1)).tolist() == [MIDDLE]


def test_all_copies_of_an_element_are_renumbered(file, tmp_path):
    points, cells = grid(4)
    cells[40] = cells[40][[4, 5, 6, 7, 0, 1, 2, 3]]
    found, _ = mend(file("a.msh", overlapping2(points, cells)))
    rows = {line.split()[0]: line.split()[5:] for line in (tmp_path / "mended.msh").read_text().splitlines()[-97:]}
    assert found["counts"] == {"valid": 64} and rows["41"] == rows["73"] != list(map(str, cells[40] + 1))


def test_exodus_nodes_are_named_by_their_map_and_its_sets_keep_theirs(tmp_path):
    points, cells = pushed(MIDDLE)
    path = tmp_path / "a.e"
    meshio.write(path, meshio.Mesh(points, [("hexahedron", cells)]), "exodus")
    with netCDF4.Dataset(path, "a") as data:
        data.createVariable("node_num_map", "i4", "num_nodes")[:] = 5000 - 10 * np.arange(125)
    found, _ = mend(path, suffix=".vtu")
    assert [move["id"] for move in found["mending"]["longest_moves"]] == [5000 - 10 * MIDDLE]
    assert (tmp_path / "mended.moves.csv").read_text().splitlines()[1].split(",")[2] == str(5000 - 10 * MIDDLE)
    with netCDF4.Dataset(path, "a") as data:
        data.createVariable("node_ns1", "i4", data.createDimension("num_nod_ns1", 1))[:] = MIDDLE + 1
    found, motion = mend(path, suffix=".vtu")
    assert found["status"] == 0 and not motion[MIDDLE].any()


def nastran(points, cells, cards, grid_tail=""):
    grids = "".join(f"GRID,{k},,{x:.3f},{y:.3f},{z:.3f}{grid_tail}\n" for k, (x, y, z) in enumerate(points, 1))
    bricks = "".join("CHEXA,{},1,{},{},{},{},{},{}\n,{},{}\n".format(k, *cell + 1) for k, cell in enumerate(cells, 1))
    return f"BEGIN BULK\n{grids}{bricks}{cards}\nENDDATA\n"


def dyna(points, cells, cards):
    bricks = "".join(f"{k},1,{','.join(map(str, cell + 1))}\n" for k, cell in enumerate(cells, 1))
    return f"*KEYWORD\n*NODE\n{node_lines(points)}*ELEMENT_SOLID\n{bricks}{cards}*END\n"


@pytest.mark.parametrize(
    "card",
    ["FORCE,1,63,,1.,1.", "SPC1,1,123,63", "SPC,1,63,2", "RBE2,99,1,123,63", "CONM2,99,63", "TEMP,1,1,9.,63,9.", ""],
)
def test_nastrans_loads_and_supports_hold_their_grids(card, file):
    found, motion = mend(file("a.bdf", nastran(*pushed(MIDDLE), card)), suffix=".vtu")
    assert found["status"] == 0 and motion[MIDDLE].any() == (not card)


@pytest.mark.parametrize(
    "cards",
    [
        "*BOUNDARY_SPC_NODE\n63,0,1,1,1\n",
        "*SET_NODE_LIST\n7\n1,63\n*LOAD_NODE_SET\n7,1,1\n",
        "*SET_NODE_ADD\n8\n7\n*SET_NODE_LIST_GENERATE_TITLE\nA\n7\n63,63\n*CONSTRAINED_NODAL_RIGID_BODY\n5,0,8\n",
        "*ELEMENT_DISCRETE\n100,2,1,63\n",
        "",
    ],
)
def test_dynas_loads_and_supports_hold_their_nodes(cards, file):
    found, motion = mend(file("a.k", dyna(*pushed(MIDDLE), cards)), suffix=".vtu")
    assert found["status"] == 0 and motion[MIDDLE].any() == (not cards)


def lines_for_wall(form):
    """A line for each face in x = 0, from its element and its four nodes."""
    points, cells = grid(4)
    faces = [(k, cell[points[cell, 0] == 0] + 1) for k, cell in enumerate(cells, 1)]
    return "".join(form.format(k, *nodes[[0, 1, 3, 2]]) + "\n" for k, nodes in faces if len(nodes))


@pytest.mark.parametrize(
    ("write", "cards"),
    [
        (nastran, lines_for_wall("PLOAD4,1,{0},5.,,,,{1},{3}")),
        (nastran, lines_for_wall("PLOAD,1,5.,{1},{2},{3},{4}")),
        (nastran, lines_for_wall("BSURFS,{0},,,,{0},{1},{2},{3}")),
        (dyna, "*LOAD_SEGMENT\n" + lines_for_wall("1,1.,0.,{1},{2},{3},{4}")),
        (dyna, "*LOAD_SEGMENT_SET_ID\n1,A\n7,1\n*SET_SEGMENT\n7\n" + lines_for_wall("{1},{2},{3},{4}")),
        (dyna, "*CONTACT_SURFACE_TO_SURFACE\n1,7,3,0\n*SET_SEGMENT\n7\n" + lines_for_wall("{1},{2},{3},{4}")),
    ],
)
def test_a_pressure_or_a_contact_holds_its_faces_and_no_others(write, cards, file):
    points, cells = pushed(ON_FACE, (0, 0.2, 1.3))
    name = "a.bdf" if write is nastran else "a.k"
    found, motion = mend(file(name, write(points, cells, cards)), "--slide", "--move-boundary", suffix=".vtu")
    assert found["status"] == 1 and not motion[points[:, 0] == 0].any()
    model = read(file(name, write(points, cells, cards)))
    assert not model.read_meaning()
    held = np.concatenate([nodes for _, nodes in model.parts[0].meaning.held])
    assert set(held) - {0} == set(np.flatnonzero(points[:, 0] == 0) + 1)


@pytest.mark.parametrize(
    ("card", "load", "face"),
    [
        ("CTETRA,1,1,1,2,3,4,5,6\n,7,8,9,10", "1,3", {1, 2, 4, 5, 8, 9}),
        ("CPENTA,1,1,1,2,3,4,5,6", "5", {4, 5, 6}),
        ("CPENTA,1,1,1,2,3,4,5,6", "2,6", {2, 3, 5, 6}),
        ("CPYRAM,1,1,1,2,3,4,5", "1,3", {1, 2, 3, 4}),
        ("CPYRAM,1,1,1,2,3,4,5", "3,2", {2, 3, 5}),
    ],
)
def test_nastran_names_the_face_of_each_solid_in_its_own_way(card, load, face, file):
    grids = "".join(f"GRID,{k},,{k}.\n" for k in range(1, 11))
    model = read(file("a.bdf", f"{grids}{card}\nPLOAD4,1,1,5.,,,,{load}\n"))
    model.read_meaning()
    assert [(name, set(nodes)) for name, nodes in model.parts[0].meaning.held] == [("PLOAD4", face)]


WALL = np.flatnonzero(grid(4)[0][:, 0] == 0) + 1
TURNED = "CORD2R,4,,0.,0.,0.,0.,0.,1.\n,0.,1.,0.\n"


@pytest.mark.parametrize(
    ("name", "text", "slides"),
    [
        ("a.bdf", ("SPC1,1,156,1,THRU,25",), True),
        ("a.bdf", ("".join(f"SPC,1,{node},1,0.\n" for node in WALL),), True),
        ("a.bdf", ("".join(f"SPC,1,{node},1,0.1\n" for node in WALL),), False),
        ("a.bdf", (f"{TURNED}SPC1,1,156,1,THRU,25", ",4"), False),
        ("a.bdf", (f"{TURNED}GRDSET,,,,,,4\nSPC1,1,1,1,THRU,25",), False),
        ("a.k", ("*SET_NODE_LIST_GENERATE\n7\n1,25\n*BOUNDARY_SPC_SET\n7,0,1,0,0\n",), True),
        ("a.k", ("*SET_NODE_LIST_GENERATE\n7\n1,25\n*BOUNDARY_SPC_SET\n7,4,1,0,0\n",), False),
    ],
)
def test_only_a_support_along_x_y_or_z_is_a_plane_of_symmetry(name, text, slides, file):
    points, cells = pushed(ON_FACE, (0, 0.2, 1.3))
    found, motion = mend(file(name, (dyna if name == "a.k" else nastran)(points, cells, *text)), suffix=".vtu")
    assert (found["status"] == 0) == motion[ON_FACE].any() == slides and not motion[WALL - 1, 0].any()


def test_a_set_that_is_not_listed_is_reported(file):
    model = read(file("a.k", dyna(*grid(1), "*SET_NODE_GENERAL\n7\nPART,1\n*LOAD_NODE_SET\n7,1,1\n")))
    assert "*LOAD_NODE_SET names set 7" in model.read_meaning()[0]


def test_the_report_has_the_moves_in_element_sizes_and_the_least_shapes(file):
    points, cells = pushed(MIDDLE)
    found, motion = mend(file("a.inp", deck(1000 * points, cells)))
    mending = found["mending"]
    assert mending["greatest_move"] == pytest.approx(np.linalg.norm(motion[MIDDLE]))
    assert mending["greatest_move_in_sizes"] == pytest.approx(mending["greatest_move"] / 1000, 0.1)
    assert mending["least_shape"]["elements"] == 8 and 0.2 < mending["least_shape"]["after"] <= 1
