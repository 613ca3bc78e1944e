"""What a new user hands to a Mesh: arrays of any type, a plane mesh with a z, and another process."""

import multiprocessing
import pickle
import warnings

import isopar
import numpy as np
import pytest
from conftest import CUBE, grid
from isopar import Answer, Kind, Locator, Measure, Mesh, Order, ShellWarning


def dented():
    """Whole-numbered coordinates, of which the first element's are tangled."""
    points, cells = grid(2)
    points = np.round(5 * points)
    points[0] = 4
    return points, cells


EXPECTED = [Answer.TANGLED] + [Answer.VALID] * 7


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


def backwards(array):
    return array[::-1].copy()[::-1]


@pytest.mark.parametrize("make", [np.int64, np.uint8, np.float16, lambda x: x.astype(">f8"), unaligned, backwards])
def test_coordinates_that_need_a_copy(make):
    points, cells = dented()
    assert Mesh(make(points), cells, Kind.HEX8).check().tolist() == EXPECTED
    with pytest.raises((TypeError, ValueError)):
        Mesh(make(points), cells, Kind.HEX8, copy=False)


@pytest.mark.parametrize(
    "make",
    [
        np.uint8,
        np.int16,
        np.float64,
        lambda n: n.astype(">u4"),
        unaligned,
        backwards,
        lambda n: np.repeat(n, 2, -1)[..., ::2],
    ],
)
def test_node_numbers_that_need_a_copy(make):
    points, cells = dented()
    kinds, offsets = np.full(8, Kind.HEX8, np.int8), np.arange(0, 64, 8, np.uint8)
    assert Mesh(points, make(cells), Kind.HEX8).check().tolist() == EXPECTED
    assert Mesh(points, make(cells.ravel()), kinds, offsets=offsets).check().tolist() == EXPECTED
    with pytest.raises((TypeError, ValueError)):
        Mesh(points, make(cells), Kind.HEX8, copy=False)


@pytest.mark.parametrize("dtype", [np.uint32, np.uint64])
def test_unsigned_numbers_are_viewed_unless_a_copy_is_asked_for(dtype):
    points, cells = dented()
    numbers = cells.astype(dtype)
    view, copy = Mesh(points, numbers, Kind.HEX8), Mesh(points, numbers, Kind.HEX8, copy=True)
    numbers[7, 0], points[0] = np.iinfo(dtype).max, 0
    assert view.check().tolist() == [Answer.VALID] * 7 + [Answer.BAD_INPUT]
    assert copy.check().tolist() == EXPECTED


def test_overlapping_rows_are_copied():
    points = np.array([[k // 2, k % 2] for k in range(6)], float)
    strip = np.lib.stride_tricks.sliding_window_view(np.arange(6), 3)
    assert Mesh(points, strip, Kind.TRI3).check().tolist() == [Answer.MIRRORED, Answer.VALID] * 2


def test_a_copy_never_changes_a_value():
    for coords, numbers in (
        (CUBE.astype(np.int64) + 2**60, [range(8)]),
        (CUBE, [np.arange(8) + 0.5]),
        (CUBE, [[np.nan] * 8]),
    ):
        with pytest.raises(ValueError, match="exactly"):
            Mesh(coords, numbers, Kind.HEX8)
    with pytest.raises(TypeError, match="real numbers"):
        Mesh(CUBE.astype(complex), [range(8)], Kind.HEX8)


def fan(order="C"):
    """Four triangles round a centre, at a z that differs by rounding."""
    points = np.array([[0, 0, 0.3], [2, 0, 0.3], [2, 2, 0.3], [0, 2, 0.3], [1, 1, 0.1 + 0.2]], order=order)
    return points, [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]


@pytest.mark.parametrize("order", "CF")
def test_a_plane_mesh_ignores_z(order):
    points, cells = fan(order)
    mesh = Mesh(points, cells, Kind.TRI3, plane=True, copy=False)
    assert (mesh.check() == Answer.VALID).all() and mesh.measure(Measure.VOLUME).tolist() == [1] * 4
    for query in [1.5, 1], [1.5, 1, 9]:
        elements, xi = Locator(mesh).locate([query])
        np.testing.assert_allclose(mesh.map(elements, xi), [[1.5, 1, 0.3]])
    assert 0.495 <= mesh.safe_step(points * [-2, 0, 5]).step < 0.5
    points[4, 0] = 3
    points += mesh.untangle().motion
    assert (mesh.check() == Answer.VALID).all()


def test_skipped_shells_are_told_of():
    points, cells = fan()
    mesh = Mesh(points, cells, Kind.TRI3)
    for ask in Mesh.check, Locator, Mesh.untangle, lambda mesh: mesh.safe_step(0 * points):
        with pytest.warns(ShellWarning, match="4 of 4 .*plane=True") as caught:
            ask(mesh)
        assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Mesh(points, cells, Kind.TRI3, check_shells=True).check()
        Mesh(points, cells, [Kind.SKIP] * 4).check()
        Mesh(CUBE, [0, 1, 6, *range(8)], [Kind.TRI3, Kind.HEX8], offsets=[0, 3]).check()


@pytest.mark.parametrize("kind", [kind for kind in Kind if kind != Kind.SKIP] + [isopar.lagrange_kind(Kind.TET4, 4)])
def test_shape_functions_interpolate_and_give_the_map(kind):
    nodes = isopar.reference_nodes(kind)
    np.testing.assert_allclose(isopar.shape_functions(kind, nodes[:2])[0], np.eye(len(nodes))[:2], atol=1e-13)
    xi, bent = np.array([0.1, 0.2, 0.3])[: nodes.shape[1]], nodes + 0.1 * np.sin(3 * nodes[:, ::-1])
    values, gradients = isopar.shape_functions(kind, xi)
    np.testing.assert_allclose(Mesh(bent, [range(len(nodes))], kind).map([0], [xi])[0], values @ bent, atol=1e-13)
    steps = 1e-6 * np.eye(len(xi))
    ahead, behind = isopar.shape_functions(kind, [xi + steps, xi - steps])[0]
    np.testing.assert_allclose(gradients, (ahead - behind).T / 2e-6, atol=1e-7)


def test_a_pickled_mesh_keeps_its_layout():
    points, cells = dented()
    listed = np.empty_like(cells)
    listed[:, isopar.node_positions(Kind.HEX8, Order.TENSOR)] = cells + 1
    mesh = Mesh(
        np.asfortranarray(points),
        listed.ravel(),
        [Kind.HEX8] * 8,
        offsets=range(0, 64, 8),
        order=Order.TENSOR,
        index_base=1,
    )
    assert pickle.loads(pickle.dumps(mesh)).check().tolist() == EXPECTED
    for way in {"plane": True}, {"check_shells": True}:
        assert (pickle.loads(pickle.dumps(Mesh(*fan(), Kind.TRI3, **way))).check() == Answer.VALID).all()
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(Locator(mesh).locate, ([[9, 9, 9]],))[0].tolist() == [7]


def test_a_mesh_says_what_it_holds():
    mesh = Mesh(CUBE, [0, 1, 3, 4, *range(8)], [Kind.TET4, Kind.HEX8, Kind.TET4], offsets=[0, 4, 0])
    assert repr(Locator(mesh)) == "<isopar.Locator of <isopar.Mesh: 2 tet4, 1 hex8 on 8 nodes in 3-D>>"
