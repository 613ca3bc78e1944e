"""Times `isopar check` on a deck of hex8 beside meshio's reading of it: deck.py [BRICKS_A_SIDE ...]"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np


def write_deck(path: Path, n: int) -> None:
    corners = np.array([0, 1, n + 2, n + 1])
    plane = np.indices((n + 1, n + 1))[::-1].reshape(2, -1).T
    shake = np.random.default_rng(1)
    with path.open("w") as file:
        file.write("*NODE\n")
        for z in range(n + 1):
            points = np.column_stack([plane, np.full(len(plane), z)]) + shake.uniform(-0.1, 0.1, (len(plane), 3))
            np.savetxt(
                file, np.column_stack([1 + z * len(plane) + np.arange(len(plane)), points]), "%d, %.9g, %.9g, %.9g"
            )
        file.write("*ELEMENT, TYPE=C3D8\n")
        first = 1 + np.flatnonzero((plane < n).all(axis=1))[:, None] + np.append(corners, corners + len(plane))
        for z in range(n):
            np.savetxt(file, np.column_stack([1 + z * n * n + np.arange(n * n), first + z * len(plane)]), "%d", ", ")


def cost(*arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a Python process."""
    start, process = time.perf_counter(), subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for side in map(int, sys.argv[1:] or ["100"]):
            write_deck(deck := Path(folder, "deck.inp"), side)
            seconds, megabytes = min(cost("-m", "isopar", "check", str(deck)) for _ in range(2))
            print(f"{side**3} hex8: isopar check {seconds:.2f} s, {megabytes:.0f} MB")
            if side <= 100:
                peer = min(cost("-c", f"import meshio; meshio.read({str(deck)!r})")[0] for _ in range(2))
                print(f"  meshio reads it in {peer:.2f} s: {seconds / peer:.2f} of that (target 1, and 1000 MB)")
