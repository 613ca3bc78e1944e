import meshio
import numpy as np
import pytest
from conftest import CUBE, check, deck, element_lines, grid, node_lines, run


def spoiled():
    """A block with one inner node pushed far and one element listed backwards."""
    points, cells = grid(3)
    points[21] += 1.4
    cells[26] = cells[26][[4, 5, 6, 7, 0, 1, 2, 3]]
    return points, cells


def changed_lines(before, after):
    pairs = zip(before.read_bytes().splitlines(True), after.read_bytes().splitlines(True), strict=True)
    return [new for old, new in pairs if old != new]


def test_a_deck_keeps_every_other_byte(file, tmp_path):
    text = ("*HEADING\nPr\xfcfk\xf6rper\n" + deck(*spoiled()) + "*STEP\n").replace("\n", "\r\n").encode("cp1252")
    path = file("a.inp", text)
    found = check(path, "-o", tmp_path / "b.inp", command="mend")
    assert found["counts"] == {"valid": 27} and [e["id"] for e in found["mending"]["renumbered"]] == [27]
    lines = changed_lines(path, tmp_path / "b.inp")
    assert len(lines) == found["mending"]["moved_nodes"] + 1 and all(line.endswith(b"\r\n") for line in lines)
    assert path.read_bytes() == text and max(len(word.strip()) for line in lines for word in line.split(b",")) <= 20


@pytest.mark.parametrize("form", ["gmsh22", "gmsh"])
def test_a_text_msh_keeps_every_other_line(form, tmp_path):
    points, cells = spoiled()
    meshio.write(tmp_path / "a.msh", meshio.Mesh(points, [("hexahedron", cells)]), form, binary=False)
    found = check(tmp_path / "a.msh", "-o", tmp_path / "b.msh", command="mend")
    assert found["counts"] == {"valid": 27}
    assert len(changed_lines(tmp_path / "a.msh", tmp_path / "b.msh")) == found["mending"]["moved_nodes"] + 1


def test_includes_are_copied_only_if_they_change(file, tmp_path):
    points, cells = grid(3)
    points[21] += 1.4
    nodes = file("nodes.txt", node_lines(points))
    file("bricks.txt", element_lines(cells))
    path = file("a.inp", "*NODE\n*INCLUDE, INPUT=nodes.txt\n*ELEMENT, TYPE=C3D8, INPUT=bricks.txt\n")
    (tmp_path / "out").mkdir()
    assert run("mend", path, "-o", tmp_path / "out/b.inp")[0] == 0
    assert len(list((tmp_path / "out").iterdir())) == 2 and nodes.read_text() == node_lines(points)


def test_other_formats_get_a_vtu_and_a_table(tmp_path):
    points, cells = spoiled()
    meshio.write(tmp_path / "a.vtk", meshio.Mesh(points, [("hexahedron", cells)]))
    assert run("mend", tmp_path / "a.vtk", "-o", tmp_path / "b.vtu")[0] == 0
    moved = np.flatnonzero((meshio.read(tmp_path / "b.vtu").points != points).any(axis=1))
    rows = [line.split(",") for line in (tmp_path / "b.moves.csv").read_text().splitlines()]
    assert sorted(int(row[2]) for row in rows if row[0] == "node") == moved.tolist() and rows[-1][2] == "26"


@pytest.mark.parametrize("backwards", [False, True])
def test_an_element_that_was_pushed_inside_out_is_moved_and_not_renumbered(backwards, file, tmp_path):
    cells = np.array([[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]])
    path = file("a.inp", deck([*CUBE[:4, :2], [1.2, 0.5]], cells[:, ::-1] if backwards else cells, "CPS3"))
    found = check(path, "-o", tmp_path / "b.inp", command="mend")
    assert (found["status"], len(found["mending"]["renumbered"]), found["mending"]["moved_nodes"]) == (
        0,
        4 * backwards,
        1,
    )


def test_what_remains_is_said_and_the_boundary_moves_on_request(file, tmp_path):
    path = file("a.inp", deck([*CUBE[:6], [0.2, 0.2, 0.2], CUBE[7]], [range(8)]))
    status, out, _ = run("mend", path, "-o", tmp_path / "b.inp")
    assert status == 1 and "--move-boundary" in out and "element 1" in out
    assert run("mend", path, "-o", tmp_path / "b.inp", "--move-boundary")[0] == 0


def test_a_failed_run_writes_nothing(file, tmp_path):
    path, cut = file("a.inp", deck(*spoiled())), file("cut.inp", deck(*spoiled())[:-9])
    (tmp_path / "link.inp").symlink_to(path)
    before = {each: each.read_bytes() for each in tmp_path.iterdir()}
    for source, output in (path, "a.inp"), (path, "link.inp"), (path, "no/b.inp"), (path, "b.med"), (cut, "b.inp"):
        assert run("mend", source, "-o", tmp_path / output)[0] == 2
    assert {each: each.read_bytes() for each in tmp_path.iterdir()} == before
