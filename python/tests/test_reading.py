"""From a file, or from another package's mesh, to a Mesh with its ids and fields."""

import shutil
import subprocess
import sys
import warnings

import h5py
import isopar
import meshio
import netCDF4
import numpy as np
import pytest
from conftest import CUBE, FILES, SHARED, check, deck, element_lines, grid, needs_shared, node_lines
from isopar import Answer, Kind, Mesh
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersSources import vtkCellTypeSource

POINTS = np.random.default_rng(1).uniform(0.01, 0.99, (20, 3))
X, Y, Z = POINTS.T


@pytest.mark.parametrize("name", ["text-2.2", "text-4.1", "binary-2.2", "binary-4.1"])
def test_the_views_that_gmsh_wrote(name):
    """One hex20 whose nodes have falling numbers, with T = x² + 2 y z + 10 step and u = (z, y, x)."""
    path = FILES / "fields" / f"{name}.msh"
    mesh = isopar.read(path)
    np.testing.assert_allclose(mesh.sample("T", POINTS), X**2 + 2 * Y * Z + 10)
    np.testing.assert_allclose(mesh.sample("u", POINTS), POINTS[:, ::-1])
    np.testing.assert_allclose(isopar.read(path, step=0).sample("T", POINTS), X**2 + 2 * Y * Z)
    assert "cells" in mesh.notes[-1]
    with pytest.raises(ValueError, match="2 steps"):
        isopar.read(path, step=2)


def test_a_cut_off_view_is_refused(file):
    text = (FILES / "fields" / "text-4.1.msh").read_text()
    lines = text[: text.rindex("$EndNodeData")].splitlines(keepends=True)
    with pytest.raises(ValueError, match="short.msh"):
        isopar.read(file("short.msh", "".join(lines[:-3]) + "$EndNodeData\n"))


def test_a_med_field_at_its_steps(tmp_path):
    path = shutil.copy(FILES / "fields" / "vector.med", tmp_path)
    with h5py.File(path, "r+") as file:
        (first,) = file["CHA/u"].values()
        file.copy(first, "CHA/u/later")
        file["CHA/u/later"].attrs["NDT"] = 7
        for profile in file["CHA/u/later/NOE"].values():
            profile["CO"][:] *= 2
    np.testing.assert_allclose(isopar.read(path, step=0).sample("u", POINTS), POINTS[:, ::-1])
    np.testing.assert_allclose(isopar.read(path).sample("u", POINTS), 2 * POINTS[:, ::-1])


@pytest.mark.parametrize("suffix", ["vtu", "vtk", "e", "med", "xdmf"])
def test_the_fields_that_meshio_wrote(suffix, tmp_path):
    points, cells = grid(2)
    path, fields = tmp_path / f"mesh.{suffix}", {"a": points @ [1, 2, 3], "b": points[:, 0] * points[:, 1]}
    meshio.write(
        path,
        meshio.Mesh(points, [("hexahedron", cells[:, [0, 3, 2, 1, 4, 7, 6, 5]] if suffix == "med" else cells)], fields),
    )
    mesh = isopar.read(str(path))
    np.testing.assert_allclose(mesh.sample("a", 2 * POINTS), 2 * POINTS @ [1, 2, 3])
    np.testing.assert_allclose(mesh.sample("b", 2 * POINTS), 4 * X * Y)


def test_an_exodus_field_at_its_steps(tmp_path):
    meshio.write(tmp_path / "mesh.e", meshio.Mesh(CUBE, [("hexahedron", [range(8)])], {"x": CUBE[:, 0]}))
    with netCDF4.Dataset(tmp_path / "mesh.e", "a") as file:
        file["time_whole"][1], file["vals_nod_var1"][1] = 1, 5 * CUBE[:, 0]
    for step, factor in (0, 1), (1, 5), (-1, 5):
        np.testing.assert_allclose(isopar.read(tmp_path / "mesh.e", step=step).sample("x", POINTS), factor * X)


def test_a_decks_own_numbers_come_with_it(file):
    text = f"*NODE\n{node_lines(CUBE, 1)}50, 0, 0, 2\n*ELEMENT, TYPE=C3D8\n{element_lines([range(8)], 90)}"
    text += "*ELEMENT, TYPE=C3D4\n7, 5, 6, 8, 50\n*ELEMENT, TYPE=T3D2\n8, 1, 2\n"
    mesh = isopar.read(file("mesh.inp", text))
    assert mesh.node_ids.tolist() == [*range(1, 9), 50]
    assert dict(zip(mesh.element_ids, mesh.check(), strict=True)) == {
        7: Answer.VALID,
        8: Answer.SKIPPED,
        90: Answer.VALID,
    }
    assert mesh.element_ids[mesh.locate([[0.2, 0.2, 1], [0.2, 0.2, 0.9]]).elements].tolist() == [7, 90]
    assert "1 T3D2" in " ".join(mesh.notes)


def test_what_is_lost_or_must_be_chosen_is_said(file):
    with pytest.raises(FileNotFoundError):
        isopar.read(FILES / "absent.inp")
    with pytest.raises(ValueError, match="no elements"):
        isopar.read(file("empty.inp", "*NODE\n1, 0, 0, 0\n"))
    with pytest.raises(ValueError, match="`part`: 'A', 'B'"):
        isopar.read(FILES / "two-parts.inp")
    assert Answer.VALID in isopar.read(FILES / "two-parts.inp", part="b").check()
    with pytest.warns(UserWarning, match="1 elements have a node that is not defined"):
        isopar.read(file("short.inp", deck(CUBE[:7], [range(8)])))
    moved = f"*PART, NAME=P\n{deck(CUBE, [range(8)])}*END PART\n*INSTANCE, NAME=I, PART=P\n5, 0, 0\n*END INSTANCE\n"
    with pytest.warns(UserWarning, match="not where the assembly moves it"):
        isopar.read(file("moved.inp", moved))


def surface(heights):
    return meshio.Mesh(np.c_[CUBE[:4, :2], heights], [("triangle", [[0, 1, 2], [0, 2, 3]])], {"x": CUBE[:4, 0]})


def test_a_surface_is_plane_or_a_shell_and_in_doubt_the_user_says():
    level = POINTS * [1, 1, 0]
    for points in level, level[:, :2]:
        np.testing.assert_allclose(Mesh.from_meshio(surface([0, 1e-17, 0, 0])).sample("x", points), X)
    np.testing.assert_allclose(Mesh.from_meshio(surface(CUBE[:4, 1])).sample("x", POINTS[:, [0, 1, 1]]), X)
    stray = surface([0, 1e-7, 0, 1e-7])
    with pytest.warns(isopar.ShellWarning, match="plane=True"):
        Mesh.from_meshio(stray).sample("x", level)
    np.testing.assert_allclose(Mesh.from_meshio(stray, plane=True).sample("x", level), X)


def test_meshios_cells_keep_their_places_in_any_order_of_nodes():
    nodes = (isopar.reference_nodes(Kind.HEX20) + 1) / 2
    cells = [("line", [[0, 1]]), ("quad8", [[0, 1, 2, 3, 8, 9, 10, 11]]), ("hexahedron20", [range(20)])]
    mesh = Mesh.from_meshio(meshio.Mesh(nodes, cells))
    assert mesh.locate([[0.5, 0.5, 0]]).elements == 2
    listed = np.argsort(isopar.node_positions(Kind.HEX20, isopar.Order.EXODUS))
    with pytest.warns(UserWarning, match="EXODUS order"):
        mesh = Mesh.from_meshio(meshio.Mesh(nodes, [("hexahedron20", [listed])]))
    np.testing.assert_allclose(mesh.sample(nodes[:, 0] ** 2, POINTS), X**2)


@pytest.mark.parametrize("cell_type", [5, 9, 10, 12, 13, 14, 22, 23, 24, 25, 26, 27, 29, 69, 70, 71, 72, 73])
def test_a_rough_field_is_what_vtks_own_cells_make_of_it(cell_type):
    source = vtkCellTypeSource()
    source.SetCellType(cell_type), source.SetCellOrder(3), source.SetOutputPrecision(1), source.Update()
    data = source.GetOutput()
    field = np.random.default_rng(2).random(data.GetNumberOfPoints())
    data.GetPointData().SetScalars(numpy_to_vtk(field))
    data.GetPointData().GetScalars().SetName("noise")
    mesh = Mesh.from_pyvista(data)
    for index in range(data.GetNumberOfCells()):
        cell, point = data.GetCell(index), [0.0] * 3
        weights = [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(reference(0), [0.21, 0.33, 0.17], point, weights)
        assert mesh.locate([point]).elements == index
        # A pyramid's shape functions are not VTK's.
        if cell_type != 27:
            expected = np.dot(weights, field[[cell.GetPointId(k) for k in range(len(weights))]])
            np.testing.assert_allclose(mesh.sample("noise", [point]), expected, atol=1e-6)


def test_an_image_is_a_mesh_too():
    image = vtkImageData()
    image.SetDimensions(3, 2, 2)
    mesh = Mesh.from_pyvista(image)
    assert mesh.locate([[1.5, 0.5, 0.5]]).elements == 1
    np.testing.assert_array_equal(mesh.coords, vtk_to_numpy(image.GetPoints().GetData()))
    with pytest.raises(TypeError, match="one data set"):
        Mesh.from_pyvista([image])


def test_pyvista_samples_alike():
    pyvista = pytest.importorskip("pyvista")
    mixed = pyvista.merge(
        [pyvista.ImageData(dimensions=(2, 2, 2)), pyvista.examples.cells.Tetrahedron().translate((5, 0, 0))]
    )
    mixed["f"] = np.sin(mixed.points).sum(axis=1)
    points = np.vstack([POINTS, mixed.cell_centers().points])
    expected = pyvista.PolyData(points).sample(mixed)["f"]
    np.testing.assert_allclose(Mesh.from_pyvista(mixed).sample("f", points), expected, atol=1e-6)


def test_importing_needs_no_reader():
    code = "import sys, isopar; sys.exit(bool({'vtkmodules', 'meshio', 'pyvista', 'h5py'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@needs_shared
def test_every_real_file_has_the_commands_verdicts_and_holds_its_own_points():
    for path in sorted((SHARED / "files" / "real").iterdir()):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            mesh = isopar.read(path)
        verdicts = mesh.check()
        counts = {Answer(v).name.lower(): n for v, n in zip(*np.unique(verdicts, return_counts=True), strict=True)}
        counts.pop("skipped", None)
        assert counts == check(path)["counts"], path.name
        valid = np.flatnonzero(verdicts == Answer.VALID)[:500]
        points = mesh.map(valid, np.full((len(valid), mesh.locate(mesh.coords[:0]).xi.shape[1]), 0.2))
        np.testing.assert_allclose(mesh.sample(mesh.coords, points), points, atol=1e-9 * np.ptp(mesh.coords))
