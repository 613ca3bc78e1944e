"""Checks a pipe bend of hex20 with two stray nodes, and draws it for the manual: draw_check.py docs/check.png"""

import itertools
import os
import sys
import tempfile
from pathlib import Path

import isopar
import numpy as np
from isopar.command import main
from PIL import Image

# Half elements through the wall, round the pipe and along it.
WALL, ROUND, ALONG = 2, 24, 24
STRAYS: dict[tuple[int, ...], tuple[float, ...]] = {(2, 4, 9): (0, 0, 1.6), (2, 9, 18): (-0.4, 1.5, 0)}


def place(site: tuple[int, ...]) -> np.ndarray:
    i, j, k = np.add(site, STRAYS.get(site, 0))
    radius, around, along = 0.8 + 0.2 * i / WALL, 2 * np.pi * j / ROUND, np.pi / 2 * k / ALONG
    reach = 3 + radius * np.cos(around)
    return np.array([reach * np.cos(along), -reach * np.sin(along), radius * np.sin(around)])


def deck() -> str:
    numbers: dict[tuple[int, ...], int] = {}
    offsets, elements = isopar.reference_nodes(isopar.Kind.HEX20).astype(int), []
    for centre in itertools.product(range(1, WALL, 2), range(1, ROUND, 2), range(1, ALONG, 2)):
        sites = [(i, j % ROUND, k) for i, j, k in (offsets + centre).tolist()]
        elements.append([numbers.setdefault(site, len(numbers) + 1) for site in sites])
    nodes = [f"{number}, " + ", ".join(f"{x:.6f}" for x in place(site)) for site, number in numbers.items()]
    rows = [", ".join(map(str, [number, *own])) for number, own in enumerate(elements, 1)]
    return "\n".join(["*NODE", *nodes, "*ELEMENT, TYPE=C3D20R, ELSET=BEND", *rows, ""])


picture = Path(sys.argv[1]).resolve()
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    Path("bend.inp").write_text(deck())
    main(["check", "bend.inp", "--png", "bend.png"])
    Image.open("bend.png").convert("RGB").quantize(dither=Image.Dither.NONE).save(picture, optimize=True)
