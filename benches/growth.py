"""Times `isopar check` on files with a block, set or part to each element, at two sizes: growth.py [ELEMENTS]"""

import struct
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from deck import cost

CORNERS = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]


def nodes(k: int) -> Iterator[tuple[int, float, float, float]]:
    """The number and place of each node of a tetrahedron that stands by itself."""
    for corner, (x, y, z) in enumerate(CORNERS):
        yield 4 * k + corner + 1, x + 2.0 * (k % 50), y + 2.0 * (k // 50 % 50), z + 2.0 * (k // 2500)


def listed(k: int, gap: str = ",") -> str:
    return gap.join(str(node[0]) for node in nodes(k))


def node_lines(k: int, form: str = "{},{},{},{}\n") -> str:
    return "".join(form.format(*node) for node in nodes(k))


def each(n: int, text: Callable[[int], str]) -> str:
    return "".join(map(text, range(n)))


def abaqus_element(k: int) -> str:
    return f"*NODE\n{node_lines(k)}*ELEMENT, TYPE=C3D4, ELSET=E{k}\n{k + 1},{listed(k)}\n"


def abaqus_sets(n: int) -> bytes:
    more = "*NSET, NSET=N{0}\n{1}\n*SOLID SECTION, ELSET=E{0}, MATERIAL=M\n"
    return each(n, lambda k: abaqus_element(k) + more.format(k, listed(k))).encode()


def abaqus_parts(n: int) -> bytes:
    parts = each(n, lambda k: f"*PART, NAME=P{k}\n{abaqus_element(k)}*END PART\n")
    instances = each(n, lambda k: f"*INSTANCE, NAME=I{k}, PART=P{k}\n*END INSTANCE\n")
    return f"{parts}*ASSEMBLY, NAME=A\n{instances}*END ASSEMBLY\n".encode()


def gmsh_binary(n: int) -> bytes:
    points = b"".join(struct.pack("<i3d", *node) for k in range(n) for node in nodes(k))
    blocks = b"".join(struct.pack("<10i", 4, 1, 2, k + 1, k + 1, k + 1, *range(4 * k + 1, 4 * k + 5)) for k in range(n))
    form = (
        b"$MeshFormat\n2.2 1 8\n\1\0\0\0\n$EndMeshFormat\n$Nodes\n%d\n%b\n$EndNodes\n$Elements\n%d\n%b\n$EndElements\n"
    )
    return form % (4 * n, points, n, blocks)


def gmsh_entities(n: int) -> bytes:
    points = each(n, lambda k: f"3 {k + 1} 0 4\n" + node_lines(k, "{0}\n") + node_lines(k, "{1} {2} {3}\n"))
    blocks = each(n, lambda k: f"3 {k + 1} 4 1\n{k + 1} {listed(k, ' ')}\n")
    head = f"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n{n} {4 * n} 1 {4 * n}\n"
    return f"{head}{points}$EndNodes\n$Elements\n{n} {n} 1 {n}\n{blocks}$EndElements\n".encode()


def nastran_properties(n: int) -> bytes:
    cards = each(n, lambda k: node_lines(k, "GRID,{},,{},{},{}\n") + f"CTETRA,{k + 1},{k + 1},{listed(k)}\n")
    return (cards + each(n, lambda k: f"PSOLID,{k + 1},1\n") + "ENDDATA\n").encode()


def dyna_parts(n: int) -> bytes:
    form = "*PART\np\n{0},1,1\n*NODE\n{1}*ELEMENT_SOLID\n{0},{0},{2}" + ",{3}" * 4 + "\n"
    return (
        "*KEYWORD\n" + each(n, lambda k: form.format(k + 1, node_lines(k), listed(k), 4 * k + 4)) + "*END\n"
    ).encode()


FILES = {
    "sets.inp": abaqus_sets,
    "parts.inp": abaqus_parts,
    "binary.msh": gmsh_binary,
    "entities.msh": gmsh_entities,
    "properties.bdf": nastran_properties,
    "parts.k": dyna_parts,
}

if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 2000
    print(f"seconds and megabytes for {count} tetrahedra, and for ten times as many (target: at most 11 times each)")
    with tempfile.TemporaryDirectory() as folder:
        for name, write in FILES.items():
            costs = []
            for size in (count, 10 * count):
                (path := Path(folder, name)).write_bytes(write(size))
                costs.append(cost("-m", "isopar", "check", str(path)))
            print(f"{name:15}", *(f"{seconds:7.2f} {megabytes:5.0f}" for seconds, megabytes in costs), flush=True)
