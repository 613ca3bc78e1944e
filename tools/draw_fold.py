"""Prints docs/fold.svg: a hexahedron that passes the corner test yet folds, coloured by the library's own det J."""

import ctypes
import math
import sys
from ctypes import byref, c_double

Point = tuple[float, ...]

# It also passes all 32 subtetrahedra of Zhang (2005).
NODES = [
    (7, -7, -10),
    (10, 10, 7),
    (7, 10, 10),
    (-10, 10, -10),
    (-10, -10, 7),
    (10, -10, -9),
    (9, -9, -7),
    (-10, -7, 10),
]
HEX8, STEPS = 12, 36
library = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "build/libisopar.so")
nodes = (c_double * 24)(*(x for node in NODES for x in node))


def evaluate(function: str, xi: Point, count: int) -> list[float]:
    out = (c_double * count)()
    assert getattr(library, function)(HEX8, nodes, (c_double * 3)(*xi), out) == 0
    return list(out)


def det_j(xi: Point) -> float:
    a, b, c, d, e, f, g, h, i = evaluate("isopar_jacobian", xi, 9)
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)


def in_space(xi: Point) -> Point:
    x, y, z = evaluate("isopar_map", xi, 3)
    across, depth = x * math.cos(0.5) + y * math.sin(0.5), y * math.cos(0.5) - x * math.sin(0.5)
    return 190 + 11.5 * across, 185 - 11.5 * (z * math.cos(0.3) + depth * math.sin(0.3))


def on_face(xi: Point) -> Point:
    return 560 + 130 * xi[0], 185 - 130 * xi[2]


def colour(value: float, greatest: float) -> str:
    if value < 0:
        return "#d62839"
    shade = math.sqrt(value / greatest)
    return "#" + "".join(
        f"{round(pale + shade * (deep - pale)):02x}" for pale, deep in [(240, 60), (245, 120), (250, 190)]
    )


def listed(points: list[Point]) -> str:
    return " ".join(f"{x:.0f},{y:.0f}" for x, y in points)


def label(x: float, y: float, words: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}">{words}</text>'


def main() -> None:
    bounds = (c_double * 12)()
    assert library.isopar_det_bounds(HEX8, nodes, None, byref(bounds)) == 0
    least, lowest = bounds[1], tuple(bounds[4:7])
    ticks = [2 * k / STEPS - 1 for k in range(STEPS + 1)]
    face = [(x, -1.0, z) for x, z in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]
    greatest = max(det_j((x, -1, z)) for x in ticks for z in ticks)
    print('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 390" font-family="sans-serif" font-size="14"')
    print(' text-anchor="middle"><rect width="760" height="390" fill="white"/>')
    tiles: dict[str, list[str]] = {}
    for i, k in ((i, k) for i in range(STEPS) for k in range(STEPS)):
        tile: list[Point] = [(ticks[i + a], -1, ticks[k + b]) for a, b in [(0, 0), (1, 0), (1, 1), (0, 1)]]
        value = det_j(((ticks[i] + ticks[i + 1]) / 2, -1, (ticks[k] + ticks[k + 1]) / 2))
        fill = colour(value if value < 0 else greatest * (round(12 * math.sqrt(value / greatest)) / 12) ** 2, greatest)
        tiles.setdefault(fill, []).extend(f"M{listed([view(xi) for xi in tile])}z" for view in (in_space, on_face))
    for fill in sorted(tiles):
        print(f'<path fill="{fill}" stroke="{fill}" d="{"".join(tiles[fill])}"/>')
    corners: list[Point] = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    for a, b in ((a, b) for a in corners for b in corners if a < b and math.dist(a, b) == 2):
        print(f'<polyline points="{listed([in_space(a), in_space(b)])}" stroke="#222"/>')
    print(f'<polygon points="{listed([on_face(xi) for xi in face])}" fill="none" stroke="#222"/>')
    for xi in face:
        print(label(on_face(xi)[0], on_face(xi)[1] + (19 if xi[2] < 0 else -8), f"+{det_j(xi):.0f}"))
    print(f'<g fill="white">{label(on_face(lowest)[0], on_face(lowest)[1] + 5, f"{least:.1f}")}</g>')
    print(label(190, 372, f"det J is at least {min(map(det_j, corners)):.0f} at all eight corners"))
    print(label(560, 372, "but negative (red) inside the shaded face"))
    print("</svg>")


if __name__ == "__main__":
    main()
