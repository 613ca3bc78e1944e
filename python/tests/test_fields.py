"""Fields at points, on a Mesh over arrays."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import isopar
import numpy as np
import pytest
from conftest import CUBE, grid
from isopar import Kind, Locator, Mesh, Space

SLOPES = np.array([[2.0, -3.0, 0.5], [0.0, 1.0, 4.0]])


def shaken(n=3):
    points, cells = grid(n)
    inner = ((points > 0) & (points < n)) * np.random.default_rng(1).uniform(-0.2, 0.2, points.shape)
    return Mesh(points + inner, cells, Kind.HEX8)


def probes(count=50, n=3):
    return np.random.default_rng(2).uniform(0, n, (count, 3))


def dense(weights):
    data, nodes, starts = weights
    matrix = np.zeros(weights.shape)
    np.add.at(matrix, (np.repeat(np.arange(len(matrix)), np.diff(starts)), nodes), data)
    return matrix


@pytest.mark.parametrize(
    "stored",
    [np.asarray, np.asfortranarray, lambda f: np.repeat(f, 2, axis=1)[:, ::2], lambda f: f[::-1].copy()[::-1], list],
)
def test_a_linear_field_and_its_gradient_are_exact_however_it_is_stored(stored):
    mesh, points = shaken(), probes()
    values, gradients = mesh.sample(stored(mesh.coords @ SLOPES.T), points, gradients=True)
    np.testing.assert_allclose(values, points @ SLOPES.T, atol=1e-13)
    np.testing.assert_allclose(gradients, np.broadcast_to(SLOPES, (50, 2, 3)), atol=1e-13)


@pytest.mark.parametrize("dtype", [np.float32, np.int16, np.complex128])
@pytest.mark.parametrize("shape", [(), (1,), (3, 3)])
def test_the_values_keep_the_fields_shape(dtype, shape):
    mesh, points = Mesh(*grid(3), Kind.HEX8), probes()
    factors = (np.arange(np.prod(shape, dtype=int)).reshape(shape) + (1j if dtype is np.complex128 else 1)).astype(
        dtype
    )
    values = mesh.sample(np.multiply.outer(mesh.coords[:, 1], factors).astype(dtype), points)
    assert values.shape == (50, *shape)
    np.testing.assert_allclose(values, np.multiply.outer(points[:, 1], factors), atol=1e-13)


def test_a_point_outside_gets_nan_or_the_closest_points_value():
    mesh, points = shaken(), [[1, 1, 1], [1, 2, 3.1], [1, 2, 9], [np.nan, 0, 0]]
    mesh.fields["z"] = mesh.coords[:, 2]
    np.testing.assert_allclose(mesh.sample("z", points), [1, np.nan, np.nan, np.nan])
    np.testing.assert_allclose(mesh.sample("z", points, max_distance=0.2), [1, 3, np.nan, np.nan])
    np.testing.assert_allclose(mesh.sample("z", points, max_distance=np.inf), [1, 3, 3, np.nan])
    assert mesh.sample("z", np.zeros((0, 3))).shape == (0,)


def test_mistakes_are_named():
    mesh = Mesh(CUBE, [range(8)], Kind.HEX8, fields={"T": range(8)})
    with pytest.raises(KeyError, match="'t'.*'T'"):
        mesh.sample("t", CUBE)
    with pytest.raises(ValueError, match="each of 8 nodes"):
        mesh.sample([1.0], CUBE)
    with pytest.raises(ValueError, match="points"):
        mesh.sample("T", CUBE[:, :2])
    with pytest.raises(TypeError, match="floating-point"):
        mesh.deposit(np.ones(8), CUBE, out=np.zeros(8, int))


def test_the_weights_are_the_matrix_of_sampling_and_depositing_is_its_transpose():
    mesh, points = shaken(), np.vstack([probes(), [9, 9, 9]])
    field, loads = np.random.default_rng(3).random((64, 2)), np.random.default_rng(4).random((51, 2))
    matrix = dense(mesh.weights(points))
    np.testing.assert_allclose(matrix @ field, np.nan_to_num(mesh.sample(field, points)), atol=1e-14)
    with pytest.warns(UserWarning, match="1 of 51 points"):
        np.testing.assert_allclose(mesh.deposit(loads, points), matrix.T @ loads, atol=1e-14)
    for out in np.ones((64, 2), np.float32), np.ones((64, 2))[::-1], np.ones((64, 2), complex):
        assert mesh.deposit(loads[:50], points[:50], out=out) is out
        np.testing.assert_allclose(out, 1 + matrix.T @ loads, rtol=1e-6)


def test_scipy_takes_the_weights():
    sparse = pytest.importorskip("scipy.sparse")
    weights = shaken().weights(probes())
    np.testing.assert_array_equal(sparse.csr_array(weights, weights.shape).toarray(), dense(weights))


def test_a_field_may_live_on_another_space():
    nodes = isopar.reference_nodes(Kind.TET10)
    mesh, linear = Mesh(2 * nodes, [range(10)], Kind.TET10), Space(5, [[4, 3, 2, 1]], Kind.TET4)
    for space in linear, pickle.loads(pickle.dumps(linear)):
        value, gradient = mesh.sample([np.nan, 8, 4, 2, 0], [[0.5, 0.5, 0.5]], gradients=True, space=space)
        np.testing.assert_allclose([*value, *gradient[0]], [3.5, 1, 2, 4])
        np.testing.assert_allclose(
            dense(mesh.weights([[1, 0.5, 0]], space=space)), [[0, 0, 0.25, 0.5, 0.25]], atol=1e-15
        )


def test_ties_go_to_the_lowest_id_and_all_holders_can_be_had():
    mesh, points = Mesh(*grid(2), Kind.HEX8, element_ids=[7, 9, 8, 3, 5, 4, 6, 20]), [[1, 1, 1], [5, 5, 5], [0.5] * 3]
    assert mesh.locate(points).elements.tolist() == [3, -1, 0]
    holders = Locator(mesh).locate_all(points)
    assert holders.points.tolist() == [0] * 8 + [2]
    assert mesh.element_ids[holders.elements].tolist() == [3, 4, 5, 6, 7, 8, 9, 20, 7]
    np.testing.assert_allclose(mesh.sample(mesh.coords, holders), np.array(points)[holders.points], atol=1e-15)


def test_a_meshs_own_locator_follows_any_move():
    mesh = shaken()
    field, corner = mesh.coords[:, 0].copy(), [[3.2, 3.2, 3.2]]
    assert np.isnan(mesh.sample(field, corner))
    mesh.coords[-1] += 0.5
    assert mesh.locate(corner).elements == 26
    mesh.coords += 100
    np.testing.assert_allclose(mesh.sample(field, [[100.5, 100, 100]]), 0.5)


def test_a_locator_says_when_it_needs_refitting_and_takes_guesses():
    mesh, points = shaken(), probes()
    locator = Locator(mesh)
    before = locator.locate(points)
    mesh.coords *= 1.2
    with pytest.raises(isopar.Error, match="moved"):
        locator.locate(points)
    locator.refit()
    guessed, fresh = locator.locate(points, guesses=before.elements), Locator(mesh).locate(points)
    assert (guessed.elements != before.elements).any()
    np.testing.assert_array_equal(guessed.elements, fresh.elements)
    np.testing.assert_array_equal(guessed.xi, fresh.xi)


def test_threads_share_a_mesh_and_a_pickled_one_keeps_its_labels():
    kind = isopar.lagrange_kind(Kind.QUAD4, 15, gauss_lobatto=True)
    nodes, points = isopar.reference_nodes(kind), probes()[:, :2] / 3
    mesh = Mesh(nodes, [range(256)], kind, element_ids=[5], node_ids=range(1, 257), fields={"f": nodes[:, 0] ** 15})
    copy = pickle.loads(pickle.dumps(mesh))
    assert (copy.element_ids[0], copy.node_ids[-1]) == (5, 256)
    with ThreadPoolExecutor(4) as pool:
        for values in pool.map(lambda _: copy.sample("f", points), range(8)):
            np.testing.assert_allclose(values, points[:, 0] ** 15, atol=1e-13)


@pytest.mark.parametrize("shape", [(), (0,), (5,), (2, 4), (2, 0, 3)])
def test_points_may_have_any_shape(shape):
    mesh, points = shaken(), probes(int(np.prod(shape))).reshape(*shape, 3)
    places = mesh.locate(points)
    assert places.elements.shape == shape
    for given in points, places:
        values, gradients = mesh.sample(mesh.coords @ SLOPES.T, given, gradients=True)
        assert (values.shape, gradients.shape) == ((*shape, 2), (*shape, 2, 3))
        np.testing.assert_allclose(values, points @ SLOPES.T, atol=1e-13)
    matrix = dense(mesh.weights(points))
    np.testing.assert_allclose(mesh.deposit(points, points), matrix.T @ points.reshape(-1, 3), atol=1e-14)
    np.testing.assert_allclose(mesh.deposit(2, points), 2 * matrix.sum(axis=0), atol=1e-14)
    assert mesh.sample(mesh.coords, []).shape == (0, 3)


def test_elements_and_reference_points_broadcast():
    mesh = shaken()
    corners = mesh.map(np.arange(27)[:, None], isopar.reference_nodes(Kind.HEX8))
    np.testing.assert_allclose(corners, mesh.coords[mesh.connectivity], atol=1e-15)
    np.testing.assert_allclose(mesh.map(range(27), [0, 0, 0]), corners.mean(axis=1), atol=1e-15)
    np.testing.assert_array_equal(mesh.map(4.0, [-1, -1, -1]), corners[4, 0])
    with pytest.raises(ValueError, match="elements"):
        mesh.map([0.7], [[0, 0, 0]])
    with pytest.raises(ValueError, match="values"):
        mesh.deposit([1, 2], probes(3))


def test_what_is_masked_is_nan():
    points, cells = grid(2)
    field = np.ma.masked_greater(points[:, 0].astype(int), 1)
    mesh, at = Mesh(points, cells, Kind.HEX8, fields={"x": field}), [[0.5, 1, 1], [1.5, 1, 1]]
    for given in field, "x":
        np.testing.assert_array_equal(mesh.sample(given, at), [0.5, np.nan])
    np.testing.assert_array_equal(mesh.sample(points[:, 0], np.ma.masked_less(at, 1)), [np.nan, 1.5])


def test_points_that_bad_elements_may_have_lost_are_spoken_of_once():
    mesh = Mesh(CUBE, [range(1, 9)], Kind.HEX8)
    with pytest.warns(UserWarning, match="1 of 1 elements hold no points.*index_base=0") as caught:
        assert np.isnan([mesh.sample(range(8), CUBE.mean(axis=0)) for _ in range(2)]).all()
    assert len(caught) == 1


def test_points_with_no_z_ask_for_a_plane_mesh():
    with pytest.raises(ValueError, match="plane=True"):
        Mesh(CUBE[:4], [range(4)], Kind.QUAD4).sample(range(4), [[0.5, 0.5]])


def test_a_mesh_gives_back_its_elements_and_names_every_kind():
    kinds = [isopar.lagrange_kind(Kind.TRI3, 3), isopar.lagrange_kind(Kind.QUAD4, 15, gauss_lobatto=True), 250]
    mesh = Mesh(np.zeros((266, 2)), range(266), kinds, offsets=[0, 10, 0])
    assert all(name in repr(mesh) for name in ["1 tri10", "1 gll-quad256", "1 of kind 250"])
    assert (mesh.kinds.tolist(), mesh.offsets.tolist(), mesh.connectivity.tolist()) == (
        kinds,
        [0, 10, 0],
        [*range(266)],
    )
    assert (shaken().kinds.tolist(), shaken().offsets) == ([Kind.HEX8] * 27, None)
