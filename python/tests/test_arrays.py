import threading
import tracemalloc
from pathlib import Path

import isopar
import meshio
import numpy as np
import pytest
from conftest import CUBE, grid
from isopar import Answer, Freedom, Kind, Locator, Measure, Mesh


def test_every_layout_is_read_where_it_lies():
    points, cells = grid(2)
    wide = np.zeros((len(points), 5))
    wide[:, 1:4] = points
    for coords in (points.copy(), np.asfortranarray(points), points.astype(np.float32), wide[:, 1:4]):
        for numbers in (cells, cells.astype(np.int32), np.hstack([cells, cells])[:, :8]):
            mesh = Mesh(coords, numbers, Kind.HEX8)
            coords[0] = 0
            assert (mesh.check() == Answer.VALID).all()
            coords[0] = 0.8
            assert mesh.check().tolist() == [Answer.TANGLED] + [Answer.VALID] * 7


def test_a_check_allocates_only_its_verdicts():
    points, cells = grid(40)
    tracemalloc.start()
    Mesh(points, cells, Kind.HEX8).check()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * len(cells)


def test_mixed_kinds_and_bad_elements():
    numbers, kinds = [0, 1, 3, 4, 0, 1, 0, 1, 2, 4, 5, 6, 0, 1, 3, 99], [Kind.TET4, Kind.SKIP, Kind.WEDGE6, Kind.TET4]
    mesh = Mesh(CUBE, numbers, kinds, offsets=[0, 4, 6, 12])
    assert mesh.check().tolist() == [Answer.VALID, Answer.SKIPPED, Answer.VALID, Answer.BAD_INPUT]
    np.testing.assert_allclose(mesh.measure(Measure.VOLUME), [1 / 6, np.nan, 1 / 2, np.nan])


def test_higher_orders_get_their_workspace():
    kind = isopar.lagrange_kind(Kind.HEX8, 4, gauss_lobatto=True)
    nodes = isopar.reference_nodes(kind)
    mesh = Mesh(2 * nodes, np.arange(len(nodes))[None], kind)
    assert mesh.check()[0] == Answer.VALID and mesh.measure(Measure.VOLUME)[0] == pytest.approx(64)
    mirrored = Mesh(nodes, isopar.mending_permutation(kind)[None], kind)
    assert mirrored.check()[0] == Answer.MIRRORED


def test_points_are_located_and_a_linear_field_is_reproduced():
    points, cells = grid(3)
    points += 0.1 * np.sin(points[:, [1, 2, 0]])
    mesh, queries = Mesh(points, cells, Kind.HEX8), np.random.default_rng(1).uniform(0.2, 2.8, (50, 3))
    elements, xi = Locator(mesh).locate([*queries, [9, 9, 9]])
    values = mesh.interpolate(points, elements, xi)
    np.testing.assert_allclose(values[:-1], queries, atol=1e-12)
    assert elements[-1] == -1 and np.isnan(values[-1]).all()
    np.testing.assert_allclose(mesh.interpolate(points[:, 0], elements, xi)[:-1], queries[:, 0], atol=1e-12)


def test_closest_points():
    closest = Locator(Mesh(CUBE, [range(8)], Kind.HEX8)).closest([[3, 0.5, 0.75], [50, 0, 0]], 5)
    assert closest.elements.tolist() == [0, -1] and closest.converged[0]
    np.testing.assert_allclose(closest.distances, [2, np.nan])
    np.testing.assert_allclose(closest.xi[0], [1, 0, 0.5], atol=1e-6)


def test_safe_step_and_untangling():
    points, cells = grid(2)
    mesh = Mesh(points, cells, Kind.HEX8)
    step = mesh.safe_step(points * [-2, 0, 0])
    assert 0.495 <= step.step < 0.5 and step.converged
    points[13] = 2.5
    with pytest.raises(isopar.Error, match="not valid"):
        mesh.safe_step(points)
    assert not mesh.untangle(np.full(27, Freedom.FIXED)).motion.any()
    motion, outcomes = mesh.untangle()
    points += motion
    assert np.flatnonzero(motion.any(axis=1)).tolist() == [13] and {*outcomes, *mesh.check()} == {Answer.VALID}


def test_errors_carry_the_librarys_message():
    mesh = Mesh(CUBE, [range(8)], Kind.HEX8)
    with pytest.raises(isopar.Error, match="out of its range") as caught:
        mesh.check(zero_band=-1)
    assert caught.value.status == -5
    for wrong in (
        lambda: Mesh(CUBE, [range(8)], 99),
        lambda: Mesh(CUBE, [range(7)], Kind.HEX8),
        lambda: Mesh(CUBE[::-1], [range(8)], Kind.HEX8, copy=False),
        lambda: Mesh(CUBE, np.arange(16).reshape(1, 16)[:, ::2], Kind.HEX8, copy=False),
        lambda: mesh.safe_step(CUBE[:7]),
        lambda: mesh.interpolate(np.zeros(7), [0], [[0, 0, 0]]),
        lambda: Locator(mesh).locate([[0, 0]]),
    ):
        with pytest.raises(ValueError):
            wrong()
    with pytest.raises(TypeError):
        Mesh(CUBE.astype(int), [range(8)], Kind.HEX8, copy=False)


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    meshio.write("result.vtu", meshio.Mesh(CUBE, [("hexahedron", [range(8)])], {"temperature": CUBE[:, 0]}))
    names = {}
    for block in (Path(__file__).parents[2] / "docs/python.md").read_text().split("```python")[1:]:
        exec(block.split("```")[0], names)
    assert names["values"] == pytest.approx([0.5])


def test_python_runs_during_a_call():
    """Only with the GIL released can this thread move nodes between the first element and the last."""
    coords = isopar.reference_nodes(Kind.HEX27).copy()
    coords[26] = 0.3
    mesh, volumes = Mesh(coords, np.tile(np.arange(27), (100_000, 1)), Kind.HEX27), []
    worker = threading.Thread(target=lambda: volumes.extend(mesh.measure(Measure.VOLUME)))
    worker.start()
    while worker.is_alive():
        coords[0, 0] -= 1e-9
    assert len(set(volumes)) > 1


def test_untangling_keeps_regions_apart_and_can_be_bounded_followed_and_stopped():
    points, cells = grid(4)
    points[62, 2] += 1.3
    mesh, halves = Mesh(points, cells, Kind.HEX8), np.arange(64) // 32
    assert not mesh.untangle(regions=halves).motion[points[:, 0] == 2].any()
    motion, outcomes = mesh.untangle(np.full(125, Freedom.SLIDING), regions=halves)
    assert motion[62].any() and not motion[points[:, 0] == 2, 0].any() and set(outcomes) == {Answer.VALID}
    heard = []
    for limit in {"max_evaluations": 1}, {"progress": lambda *told: heard.append(told) or True}:
        motion, outcomes = mesh.untangle(**limit)
        assert not motion.any() and np.count_nonzero(outcomes == Answer.UNMENDED) == 4
    assert heard == [(0, 4)]
    with pytest.raises(ZeroDivisionError):
        mesh.untangle(progress=lambda *_: 1 / 0)
