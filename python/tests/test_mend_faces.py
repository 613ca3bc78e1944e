"""Renumbering a mirrored element keeps each named face on its nodes, or is refused."""

import re

import numpy as np
import pytest
from conftest import CUBE, check, deck, element_lines, grid, node_lines, run
from isopar import Kind, mending_permutation, reference_nodes

# From Abaqus's manual: the corners of faces 1, 2, ...
BRICK, WEDGE, TET = "1234 5876 1562 2673 3784 4851", "123 465 1452 2563 3641", "123 142 243 341"
TYPES = {
    "C3D4": (Kind.TET4, TET),
    "C3D10": (Kind.TET10, TET),
    "C3D6": (Kind.WEDGE6, WEDGE),
    "C3D15": (Kind.WEDGE15, WEDGE),
    "C3D8": (Kind.HEX8, BRICK),
    "C3D20R": (Kind.HEX20, BRICK),
    "CPS3": (Kind.TRI3, "12 23 31"),
    "CPE6": (Kind.TRI6, "12 23 31"),
    "CAX4": (Kind.QUAD4, "12 23 34 41"),
    "CPS8": (Kind.QUAD8, "12 23 34 41"),
}
UPSIDE_DOWN = [4, 5, 6, 7, 0, 1, 2, 3]


def rows_after(path, keyword):
    data = path.read_text().upper().split(keyword)[1].split("\n*")[0]
    return [[word.strip() for word in line.split(",")] for line in data.splitlines()[1:]]


def named_faces(path, keyword, faces, sets={}):  # noqa: B006
    """The corners of each face that the keyword names, with the rest of its line."""
    elements = {row[0]: row for row in rows_after(path, "*ELEMENT")}
    found = []
    for name, label, *rest in rows_after(path, keyword):
        corners = faces.split()[int(next(filter(str.isdigit, label))) - 1]
        for number in sets.get(name, [name.rpartition(".")[2]]):
            found.append((sorted(elements[number][int(k)] for k in corners), re.sub("[1-6]", "", label), rest))
    return sorted(found)


@pytest.mark.parametrize("name", TYPES)
@pytest.mark.parametrize(
    "keyword, label", [("*SURFACE, NAME=A", "S{}"), ("*DLOAD", "P{}, {}."), ("*FILM", "F{}NU, {}")]
)
def test_every_face_of_every_type_keeps_its_nodes(name, keyword, label, file, tmp_path):
    kind, faces = TYPES[name]
    # No radius is negative.
    points = reference_nodes(kind) + 2
    for k in range(1, len(faces.split()) + 1):
        text = deck(points, [mending_permutation(kind)], name) + f"{keyword}\n1, {label.format(k, k)}\n"
        path = file("a.inp", text)
        found = check(path, "-o", tmp_path / "b.inp", command="mend")
        assert found["status"] == 0 and "same nodes" in found["mending"]["notes"][0]
        assert named_faces(path, keyword, faces) == named_faces(tmp_path / "b.inp", keyword, faces)


@pytest.mark.parametrize("turned", [[0], [0, 1], [2]])
@pytest.mark.parametrize("listed", ["*ELSET, ELSET=Top\n1, 2", "*ELSET, ELSET=Top, GENERATE\n1, 2, 1"])
def test_a_set_is_split_only_if_its_elements_no_longer_agree(turned, listed, file, tmp_path):
    points, cells = np.concatenate([CUBE + [2 * k, 0, 0] for k in range(3)]), np.arange(24).reshape(3, 8)
    cells[turned] = cells[turned][:, UPSIDE_DOWN]
    loads = "".join(f"top, P{k}, {k}.\n" for k in range(1, 7))
    path = file("a.inp", f"{deck(points, cells)}{listed}\n*DLOAD\n{loads}".replace("\n", "\r\n"))
    assert run("mend", path, "-o", tmp_path / "b.inp")[0] == 0
    was, now = (named_faces(each, "*DLOAD", BRICK, {"TOP": ["1", "2"]}) for each in (path, tmp_path / "b.inp"))
    written = (tmp_path / "b.inp").read_bytes()
    assert was == now and written.count(b"\n") == written.count(b"\r\n")
    assert (written.count(b"top, P") == 6) == (turned != [0])


def test_faces_are_followed_into_an_instance_and_an_included_file(file, tmp_path):
    points, cells = np.concatenate([CUBE, CUBE + 2]), [UPSIDE_DOWN, range(8, 16)]
    part = f"*Part, name=Block\n{deck(points, cells)}*End Part\n"
    instance = "*Assembly, name=A\n*Instance, name=Block-1, part=Block\n*End Instance\n"
    skin = "".join(f"_skin, S{k}\n" for k in (1, 3, 4))
    file("surface.txt", f"*Elset, elset=_skin, internal, instance=Block-1\n1, 2\n*Surface, name=S\n{skin}")
    path = file("a.inp", f"{part}{instance}*Include, input=surface.txt\n*End Assembly\n")
    found = check(path, "-o", tmp_path / "b.inp", command="mend")
    before = file("before.txt", path.read_text() + (tmp_path / "surface.txt").read_text())
    after = file("after.txt", "".join((tmp_path / name).read_text() for name in found["wrote"]))
    was, now = (named_faces(each, "*SURFACE", BRICK, {"_SKIN": ["1", "2"]}) for each in (before, after))
    assert found["status"] == 0 and was == now and "BLOCK-1.1, S" in after.read_text()


@pytest.mark.parametrize(
    "lines, output",
    [
        ("*INITIAL CONDITIONS, TYPE=STRESS\n1, 3, 10., 0, 0, 0, 0, 0", "b.inp"),
        ("*DLOAD\nunknown, P1, 1.", "b.inp"),
        ("*DLOAD, INPUT=loads.txt", "b.inp"),
        ("*EQUATIONF\n2\n1, S1, 1, 1., 2, S2, 1, -1.", "b.inp"),
        (
            "*ELSET, ELSET=E\n1\n*ORIENTATION, NAME=O, DEFINITION=OFFSET TO NODES\n2, 4\n"
            "*SOLID SECTION, ELSET=E, MATERIAL=M, ORIENTATION=O",
            "b.inp",
        ),
        ("*DLOAD\n1, P1, 1.", "b.vtu"),
    ],
)
def test_what_depends_on_the_order_and_cannot_be_fitted_forbids_renumbering(lines, output, file, tmp_path):
    path = file("a.inp", deck(np.concatenate([CUBE, CUBE + 2]), [UPSIDE_DOWN, np.add(UPSIDE_DOWN, 8)]) + lines + "\n")
    found = check(path, "-o", tmp_path / output, command="mend")
    left = found["mending"]["left"][0]
    assert found["status"] == 1 and left["id"] == 1 and "listed backwards, but" in left["why"]
    assert 1 not in [each["id"] for each in found["mending"]["renumbered"]] and not found["mending"]["moved_nodes"]


def test_a_load_that_names_no_face_is_left_as_it_is(file, tmp_path):
    points, cells = grid(1)
    tail = "*DLOAD\n1, GRAV, 9.8, 0, 0, -1\n*INITIAL CONDITIONS, TYPE=STRESS\n1, 10., 0., 0.\n"
    text = f"*NODE\n{node_lines(points)}*ELEMENT, TYPE=C3D8\n{element_lines(cells[:, UPSIDE_DOWN])}{tail}"
    assert run("mend", file("a.inp", text), "-o", tmp_path / "b.inp")[0] == 0
    assert (tmp_path / "b.inp").read_text().endswith(tail)
