"""Prints docs/mending.svg from the output of `curve_and_mend draw`, which comes on standard input."""

import sys

SCALE, PANEL, HEIGHT = 620, 440, 560


def outline(numbers: list[float], panel: int) -> str:
    """A quadratic side is a Bézier curve. The middle of the mesh is turned to face right."""
    turned = [((x + y) * 0.5**0.5, (y - x) * 0.5**0.5) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
    points = [(panel * PANEL + SCALE * (x - 0.93), HEIGHT / 2 + 10 - SCALE * y) for x, y in turned]
    path = "M{:.0f} {:.0f}".format(*points[0])
    for k in range(0, 8, 2):
        start, middle, end = points[k], points[k + 1], points[(k + 2) % 8]
        control = [2 * m - (a + b) / 2 for a, m, b in zip(start, middle, end, strict=True)]
        path += "Q{:.0f} {:.0f} {:.0f} {:.0f}".format(*control, *end)
    return path


def main() -> None:
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * PANEL} {HEIGHT}" width="660"'
        ' font-family="sans-serif">'
    )
    print(f'<rect width="{2 * PANEL}" height="{HEIGHT}" fill="white"/>')
    panel = -1
    for line in sys.stdin:
        first, *rest = line.split()
        if first.endswith(":"):
            panel += 1
            print(f'<text x="{panel * PANEL + 20}" y="24" font-size="18">{line.strip()}</text>')
        elif first in ("valid", "tangled"):
            numbers = [float(word) for word in rest]
            fill = "#4477aa22" if first == "valid" else "#dd2222cc"
            if min(numbers) > 0.1:
                print(f'<path d="{outline(numbers, panel)}" fill="{fill}" stroke="#223"/>')
    print("</svg>")


if __name__ == "__main__":
    main()
