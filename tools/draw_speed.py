"""Prints docs/speed.svg from the output of `make bench BENCH=real`, which comes on standard input."""

import re
import sys

ROW = re.compile(r"check (\S+(?: as \S+)?) +([\d.]+) +([\d.]+)")
WIDTH, LEFT, LONGEST, TOP, PITCH, BAR = 660, 170, 420, 66, 38, 14
COLOURS = ["#2266aa", "#bbbbbb"]


def text(x: float, y: float, words: str, attributes: str = "") -> None:
    print(f'<text x="{x:.0f}" y="{y:.0f}"{attributes}>{words}</text>')


def bar(x: float, y: float, length: float, colour: str, label: str) -> None:
    print(f'<rect x="{x:.0f}" y="{y:.0f}" width="{length:.0f}" height="{BAR}" fill="{colour}"/>')
    text(x + length + 6, y + BAR - 2, label)


def main() -> None:
    lines = sys.stdin.read().splitlines()
    processors = [line.removeprefix("processor: ") for line in lines if line.startswith("processor: ")]
    rows = [(found[1], [float(found[2]), float(found[3])]) for found in map(ROW.match, lines) if found]
    if not processors or not rows:
        sys.exit("no races with Verdict in the input")
    scale, height = LONGEST / max(max(times) for _, times in rows), TOP + PITCH * len(rows)
    print(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}"'
        ' font-family="sans-serif" font-size="13">'
    )
    print(f'<rect width="{WIDTH}" height="{height}" fill="white"/>')
    text(10, 20, f"Nanoseconds an element, on one core of {processors[0]}", ' font-size="15"')
    bar(10, 34, BAR, COLOURS[0], "isopar, which proves the whole element")
    bar(320, 34, BAR, COLOURS[1], "Verdict, which only samples corners")
    for place, (name, times) in enumerate(rows):
        top = TOP + PITCH * place
        text(LEFT - 8, top + BAR + 4, name, ' text-anchor="end"')
        for rival, time in enumerate(times):
            bar(LEFT, top + BAR * rival, scale * time, COLOURS[rival], f"{time:.1f}")
    print("</svg>")


if __name__ == "__main__":
    main()
