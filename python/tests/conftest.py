import contextlib
import io
import json
from pathlib import Path

import numpy as np
import pytest
from isopar.command import main

FILES = Path(__file__).parent / "files"
SHARED = Path(__file__).parents[3] / "shared"
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], float)
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference material is not there")


def run(*arguments):
    """The exit status and all that was printed."""
    out, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(errors):
        status = main(list(map(str, arguments)))
    return status, out.getvalue(), errors.getvalue()


def check(path, *flags, command="check"):
    status, out, _ = run(command, path, "--json", *flags)
    found = json.loads(out)
    assert found["status"] == status
    return found


def grid(n):
    """The nodes and bricks of an n by n by n block."""
    points = np.stack(np.meshgrid(*[np.arange(n + 1.0)] * 3, indexing="ij"), axis=-1).reshape(-1, 3)
    first = np.arange(len(points)).reshape([n + 1] * 3)[:n, :n, :n].reshape(-1, 1)
    return points, first + CUBE.astype(int) @ [(n + 1) ** 2, n + 1, 1]


def node_lines(points, first=1):
    return "".join(f"{k}, {', '.join(map(str, point))}\n" for k, point in enumerate(points, first))


def element_lines(cells, first=1):
    return "".join(f"{k}, {', '.join(str(n + 1) for n in cell)}\n" for k, cell in enumerate(cells, first))


def deck(points, cells, name="C3D8"):
    return f"*NODE\n{node_lines(points)}*ELEMENT, TYPE={name}\n{element_lines(cells)}"


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    return write
