import isopar
import numpy as np
import pytest
from conftest import CUBE, FILES, SHARED, check, deck, element_lines, grid, needs_shared, node_lines
from isopar import Finding, Kind, Mesh

EXPECTED = [line.split()[:3] for line in (FILES / "joins/EXPECTED.txt").read_text().splitlines() if line[0] != "#"]
FAULTS = {"duplicate", "fold", "crowded-face", "overlap"}
# What else follows from the same fault.
ALSO = {"duplicate-brick.inp": {"crowded-face": 1}, "duplicate-triangles.msh": {"crowded-face": 2}}
ALSO |= {"fold-bricks.vtk": {"overlap": 1}, "crowded-tets.inp": {"fold": 1}, "crowded-edge.vtk": {"fold": 1}}


@pytest.mark.parametrize(("name", "finding", "count"), EXPECTED)
def test_each_finding_is_counted_and_only_a_fault_fails_strictly(name, finding, count):
    found = check(FILES / "joins" / name, "--strict")
    assert found["joins"] == ({} if finding == "-" else {finding: int(count)}) | ALSO.get(name, {})
    assert (found["status"], check(FILES / "joins" / name)["status"]) == (finding in FAULTS, 0)
    assert len(found["witnesses"]) == sum(found["joins"].values())


def test_witnesses_have_the_files_own_numbers():
    (hanging,) = check(FILES / "joins/hanging-quads.inp")["witnesses"]
    assert (hanging["node"], hanging["elements"][0], hanging["face"], hanging["at"]) == (8, 1, [2, 3], [2, 1, 0])
    crowded = next(w for w in check(FILES / "joins/crowded-tets.inp")["witnesses"] if w["finding"] == "crowded-face")
    assert (crowded["elements"], sorted(crowded["face"])) == ([1, 2, 3], [1, 2, 3])


@pytest.mark.parametrize("seed", range(5))
def test_a_fold_is_found_in_a_flat_sheet_however_it_is_tilted(seed, file):
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    flat = np.array([[0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0], [0.5, 0.8, 0], [0.5, 0.2, 0]])
    for second in ([5, 1, 2, 4], [4, 2, 1, 5]):
        text = deck((flat @ turn + 3).round(5), [range(4), second], "S4")
        assert check(file("a.inp", text))["joins"] == {"fold": 1}


def test_parts_that_are_defined_apart_do_not_overlap(file):
    text = "".join(f"*Part, name={name}\n{deck(CUBE, [range(8)])}*End Part\n" for name in "AB")
    assert check(file("a.inp", text), "--strict")["joins"] == {}
    text = f"*NODE\n{node_lines([*CUBE, *CUBE + 0.5])}*ELEMENT, TYPE=C3D8\n{element_lines([range(8), range(8, 16)])}"
    assert check(file("a.inp", text))["joins"] == {"overlap": 1}


def test_neighbours_that_leave_out_a_node_still_meet(file):
    points = [*CUBE[[0, 1, 3, 4]], [0, 0, -1], [0, 0, 0.5], [0, 0, -0.5]]
    grids = "".join(f"GRID,{k},,{x},{y},{z}\n" for k, (x, y, z) in enumerate(points, 1))
    for second in ("1,3,2,5,,\n,,7", "1,3,2,5"):
        found = check(file("a.bdf", f"{grids}CTETRA,1,1,1,2,3,4,,\n,,6\nCTETRA,2,1,{second}\n"))
        assert (found["counts"], found["joins"]) == ({"valid": 2}, {})


def test_arrays_give_their_joins_and_their_neighbours():
    points, cells = grid(2)
    across, agree = Mesh(points, cells, Kind.HEX8).neighbours()
    assert (across >= 0).sum() == agree.sum() == 24 and sorted(across[0]) == [-1, -1, -1, 1, 2, 4]
    assert isopar.sides(Kind.TET10)[0] == [0, 1, 2] and len(isopar.sides(Kind.QUAD8)) == 4
    # More findings than there is room for at first.
    joins = Mesh(points, np.tile(cells[0], (400, 1)), Kind.HEX8).joins()
    assert joins.counts()[Finding.DUPLICATE] == 8 * 400 - 36 and joins.elements[0].tolist() == [0, 1, -1]


@needs_shared
def test_real_files_have_no_fault():
    found = {path.name: joins for path in (SHARED / "files/real").iterdir() if (joins := check(path)["joins"])}
    # Beside a folded element, a node of the flat end has slid onto the next face.
    assert found == {"sphereCylinder_22492_inv.vtk": {"hanging": 1}}
