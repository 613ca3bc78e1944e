"""The package on a fan of triangles whose hub has strayed, and the command on a deck of one brick."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import isopar
import numpy as np

points = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [1.5, 0.5]])
mesh = isopar.Mesh(points, [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]], isopar.Kind.TRI3, order=isopar.Order.VTK)
assert mesh.check(zero_band=1e-9)[1] == isopar.Answer.MIRRORED
points += mesh.untangle().motion
assert abs(mesh.measure(isopar.Measure.VOLUME).sum() - 1) < 1e-12
elements, xi = isopar.Locator(mesh).locate([[0.25, 0.5]])
assert np.allclose(mesh.interpolate(points, elements, xi), [[0.25, 0.5]])
assert np.isclose(isopar.Locator(mesh).closest([[0.5, 3]], max_distance=5).distances[0], 2)

with tempfile.TemporaryDirectory() as folder:
    nodes = "".join(f"{k}, {x}, {y}, {z}\n" for k, (x, y, z) in enumerate(isopar.reference_nodes(isopar.Kind.HEX8), 1))
    Path(folder, "a.inp").write_text(f"*NODE\n{nodes}*ELEMENT, TYPE=C3D8\n7, 5, 6, 7, 8, 1, 2, 3, 4\n")
    command = [sys.executable, "-m", "isopar"]
    done = subprocess.run(
        [*command, "check", "a.inp", "--json", "--zero-band", "1e-9"], capture_output=True, cwd=folder
    )
    assert done.returncode == 1 and json.loads(done.stdout)["bad"][0]["id"] == 7
    assert subprocess.run([*command, "mend", "a.inp", "-o", "b.inp"], capture_output=True, cwd=folder).returncode == 0
