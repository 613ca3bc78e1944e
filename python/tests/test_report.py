"""The text of the report, and the picture."""

import shlex

import isopar
import numpy as np
import pytest
from conftest import CUBE, FILES, check, deck, grid, run
from isopar import Kind
from isopar.command import patches
from PIL import Image

RED, ORANGE, BLUE = (0xD7, 0x19, 0x1C), (0xF0, 0x8C, 0x00), (0x1F, 0x3F, 0xD0)


def two_places():
    points, cells = grid(8)
    points[[91, 637]] += [[0.8] * 3, [-0.8] * 3]
    return points, cells


@pytest.mark.parametrize(
    ("name", "first_line"),
    [
        ("own-ids.inp", "1 of 2 elements is folded."),
        ("valid-hex.bdf", "The only element is valid."),
        ("facing-down.msh", "All 4 elements are valid."),
        ("user-brick.inp", "1 of 2 elements could not be checked."),
        ("grid-twice.bdf", "No verdict: the model is in doubt."),
        ("joins/fold-bricks.vtk", "All 3 elements are valid. Elements are wrongly joined: 2 folds and 1 overlap."),
        ("joins/unmerged-bricks.inp", "All 4 elements are valid."),
    ],
)
def test_the_first_line_is_the_answer_and_no_count_is_zero(name, first_line):
    lines = run("check", FILES / name)[1].splitlines()
    assert lines[0] == first_line
    assert not any("0" in line.split() for line in lines if not line.startswith("  element"))


def test_faults_are_grouped_by_cause_and_place_with_a_command_that_works(file):
    points, cells = two_places()
    cells[7] = cells[7][[4, 5, 6, 7, 0, 1, 2, 3]]
    path = file("it's {a} $b.inp", deck(points, cells))
    found, out = check(path), run("check", path)[1]
    assert out.startswith("2 of 512 elements are folded and 1 is inside out.\n")
    assert {group["heading"]: len(group["places"]) for group in found["groups"]} == {"Folded": 2, "Inside out": 1}
    command = shlex.split(next(line for line in out.splitlines() if "Next: " in line).partition("Next: ")[2])
    assert command[0] == "isopar" and run(*command[1:])[0] == 0


def test_many_elements_with_one_cause_take_a_few_lines(file):
    points, cells = grid(12)
    path = file("a.inp", deck(points, cells[:, [0, 1, 3, 2, 4, 5, 7, 6]]))
    assert len(run("check", path)[1].splitlines()) < 10
    assert {bad["cause"] for bad in check(path)["bad"]} == {"node order: it would be valid in the tensor order"}


def test_the_json_keeps_its_keys():
    found = check(FILES / "own-ids.inp")
    kept = "counts unchecked bad status format not_checked no_det_j doubts notes scaled_jacobian_histogram wrote"
    assert found.keys() >= set(kept.split())
    assert found["bad"][0].keys() == {"id", "verdict", "type", "part", "set", "at", "min_det_j", "cause"}


def test_an_unexpected_error_is_not_a_bad_mesh(monkeypatch):
    monkeypatch.setattr(isopar.command, "judge", lambda *_: 1 / 0)
    status, out, errors = run("check", FILES / "own-ids.inp")
    assert (status, out) == (2, "") and "unexpected error" in errors


def test_no_output_overwrites_another(tmp_path):
    assert run("check", FILES / "own-ids.inp", "-o", tmp_path / "a", "--png", tmp_path / "a")[0] == 2
    assert not list(tmp_path.iterdir())


def pixels(path, tmp_path):
    assert run("check", path, "--png", tmp_path / "a.png")[0] < 2
    return np.array(Image.open(tmp_path / "a.png").convert("RGB"))


def share(image, colour):
    return (image == colour).all(axis=2).sum()


def test_a_hidden_element_is_ringed_and_shown_close_with_its_negative_place(file, tmp_path):
    image = pixels(file("a.inp", deck(*two_places())), tmp_path)[60:-60]
    model, close_ups = image[:, :850], image[:, 900:]
    is_reddish = model[..., 0] > model[..., 2].astype(int) + 60
    assert 50 < is_reddish.sum() < 2000 and share(close_ups, RED) > 300 and share(close_ups, BLUE) > 10
    # Three faces of the block show, each in its own shade.
    assert (np.unique(model.reshape(-1, 3), axis=0, return_counts=True)[1] > 30_000).sum() == 4
    assert share(pixels(FILES / "joins/overlap-cross.msh", tmp_path)[60:-60, 900:], ORANGE) > 300


@pytest.mark.parametrize(
    "name", sorted(path.name for path in FILES.glob("*tangled*")) + ["bowtie-shell.inp", "cax8.inp"]
)
def test_each_sort_of_element_is_drawn(name, tmp_path):
    assert (share(pixels(FILES / name, tmp_path), BLUE) > 0) == (name != "cax8.inp")


def test_names_and_odd_models_do_not_spoil_the_picture(file, tmp_path):
    pixels(
        file("$\\x{.inp", "*Part, name=$\\frac{\u4e2d$\n" + deck(CUBE[::-1] * 1e150, [range(8)]) + "*End Part\n"),
        tmp_path,
    )
    pixels(file("a.inp", deck(CUBE, [[0, 1]], "B31")), tmp_path)
    pixels(file("a.inp", deck(0 * CUBE, [range(8), range(1, 9)])), tmp_path)


def test_the_dots_lie_where_det_j_is_negative_and_edges_are_curved():
    nodes = isopar.reference_nodes(Kind.TRI6)
    nodes[3] = [0.5, 0.4]
    xi = patches.where_negative(Kind.TRI6, nodes) @ isopar.reference_nodes(Kind.TRI6)
    # det J is 1 - 1.6 x.
    assert len(xi) > 20 and xi[:, 0].min() == pytest.approx(0.625, abs=0.05) and (xi[:, 0] >= 0.625 - 1e-9).all()
    outline = patches.patches(Kind.TRI6, 0, np.pad(nodes, [(0, 0), (0, 1)])[None], 4).outlines[0, :4, 0]
    assert np.allclose(outline[:, 1], 1.6 * outline[:, 0] * (1 - outline[:, 0]))


def test_many_small_blocks_keep_their_own_verdicts_and_sets(file):
    text = "*NODE\n" + "".join(
        f"{4 * k + c + 1}, {2 * k + (c == 1)}, {int(c == 2)}, {int(c == 3)}\n" for k in range(30) for c in range(4)
    )
    for k in range(30):
        corners = [4 * k + c for c in ([1, 3, 2, 4] if k % 7 == 3 else [1, 2, 3, 4])]
        text += f"*ELEMENT, TYPE=C3D4, ELSET=E{k}\n{k + 1}, {', '.join(map(str, corners))}\n"
    found = check(file("a.inp", text))
    assert {(bad["id"], bad["set"]) for bad in found["bad"]} == {(k + 1, f"E{k}") for k in range(3, 30, 7)}
    assert sum(found["scaled_jacobian_histogram"]) == found["counts"]["valid"] == 26
