"""Races Mesh.sample against PyVista's `sample` on the real meshes, each from the data set to the values."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import isopar
import numpy as np
import pyvista

MESHES = Path(__file__).parents[2] / "shared" / "meshes"
COUNT = 100_000


def read_grid(path: Path) -> Any:
    lines = path.read_text().splitlines()
    name, nodes, _ = lines[0].split()
    points, cells = np.loadtxt(lines[1 : 1 + int(nodes)]), np.loadtxt(lines[1 + int(nodes) :], np.int64)
    points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
    grid = pyvista.UnstructuredGrid({int(isopar.Kind[name.upper()]): cells}, points)
    grid["x"] = points[:, 0]
    return grid


def inner_points(mesh: isopar.Mesh, is_simplex: bool) -> np.ndarray:
    """Each lies in a valid element, so none may be lost."""
    random, dimension = np.random.default_rng(1), mesh.locate(mesh.coords[:1]).xi.shape[1]
    elements = random.choice(np.flatnonzero(mesh.check() == isopar.Answer.VALID), COUNT)
    if is_simplex:
        return mesh.map(elements, random.dirichlet([1] * (dimension + 1), COUNT)[:, 1:])
    return mesh.map(elements, random.uniform(-1, 1, (COUNT, dimension)))


def by_isopar(grid: Any, points: np.ndarray) -> np.ndarray:
    return isopar.Mesh.from_pyvista(grid).sample("x", points)


def by_pyvista(grid: Any, points: np.ndarray, locator: str) -> np.ndarray:
    found = pyvista.PointSet(points).sample(grid.copy(), locator=locator)
    return np.where(found["vtkValidPointMask"], found["x"], np.nan)


def timed(work: Callable[..., np.ndarray], *arguments: Any) -> tuple[float, np.ndarray]:
    """The least nanoseconds a point, and the values."""
    times = []
    for _ in range(3):
        start, values = time.perf_counter(), work(*arguments)
        times.append(time.perf_counter() - start)
    return 1e9 * min(times) / COUNT, values


def race(name: str) -> None:
    grid = read_grid(MESHES / f"{name}.txt")
    points = inner_points(isopar.Mesh.from_pyvista(grid), name.startswith(("tet", "tri")))
    ours = timed(by_isopar, grid, points)
    theirs = min((timed(by_pyvista, grid, points, each) for each in ("static_cell", "cell_tree")), key=lambda x: x[0])
    row = f"{name:16}"
    for nanoseconds, values in ours, theirs:
        error = np.nanmax(abs(values - points[:, 0])) / grid.length
        row += f" {nanoseconds:8.0f} {np.isnan(values).sum():6} {error:7.0e}"
    print(row + ("  MISSED" if ours[0] > theirs[0] or np.isnan(ours[1]).any() else ""))


print(f"ns a point, points lost of {COUNT:,}, and the greatest error in x: isopar, then PyVista {pyvista.__version__}")
for mesh_name in "hex8_bone", "hex20_rotor", "tet10_holes", "quad8_thread", "tri6_layer":
    race(mesh_name)
