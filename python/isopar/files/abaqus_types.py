"""What the names of Abaqus's and CalculiX's element types mean, and how they number their faces."""

import functools
import re

from .. import mending_permutation, reference_nodes
from .model import SOLIDS, SURFACES, Role, corner_count

# The centre comes before the faces, which go bottom, top and round the sides.
HEX27_POSITIONS = [*range(20), 26, 24, 23, 25, 21, 22, 20]

SOLID = r"(?:C|DC|DCC|AC|F|FC|EC|EMC|Q|QC)3D(\d+)[A-Z]*|(?:SC|CSS)([68])[A-Z]*"
PLANE = r"(?:CPE|CPEG|CPS|CAX|CGAX|DCAX|DCCAX|ACAX|(?:DC|DCC|AC|EMC|WARP)2D)(\d)[A-Z]*"
SHELL = r"(?:S|DS|STRI|US|M3D|R3D|SFM3D)([34689])[A-Z]*5?"
# Beams, trusses, springs and the like, shells of revolution, layers that may have no thickness, and substructures.
NO_DET_J = (
    r"B[23][123](OS)?[HR]?|T[23]D[23][EHT]?|RB[23]D2|R2D2|RAX2|D|(DC|DCC|AC)1D[23][DE]?|F2D2|FAX2|FLINK|FPC?[23]D2|"
    r"(D?SAX|MG?AX|SFMG?AX)[12]T?|SAXA[12]\d|(SPRING|DASHPOT)[12A]|GAP(UNI|CYL|SPHER)T?|DGAP|DCOUP[23]D|MASS|ROTARYI|"
    r"HEATCAP|CONN[23]D2|JOINT(C|[23]D)|PIPE[23][12]H?|ELBOW3[12][BC]?|(FRAME|DRAG)[23]D|ITT[23]1|ITS(UNI|CYL)|"
    r"ISL2[12]A|PSI[23][46]|P[CD]3D|(COH|COD)([23]D|AX)\d[PT]?|GK(2D|3D|AX|PE|PS)\d\d?[LMN]*|Z\d+"
)
# Abaqus's facets of a fluid's cavity. In CalculiX F3D4 is a tetrahedron of fluid.
FACETS = {"F3D3": 3, "F3D4": 4}
# These may leave out the nodes of their faces.
VARIABLE = ("C3D27", "C3D15V")


@functools.cache
def classify(name: str, has_facets: bool = False) -> tuple[Role, int, int]:
    """The role, the kind and the number of nodes of a type. The last two are 0 if it has no kind."""
    if name == "F3D3" or name in FACETS and has_facets:
        return Role.SURFACE, SURFACES[FACETS[name]], FACETS[name]
    for pattern, role, kinds in (
        (SOLID, Role.SOLID, SOLIDS),
        (PLANE, Role.PLANE, SURFACES),
        (SHELL, Role.SHELL, SURFACES),
    ):
        if match := re.fullmatch(pattern, name):
            count = 18 if name.startswith("C3D15V") else int(match[match.lastindex or 0])
            if count in kinds:
                return role, kinds[count], count
    return Role.NO_DET_J if re.fullmatch(NO_DET_J, name) else Role.UNKNOWN, 0, 0


# The corners of faces 1, 2, ... by the number of corners of a solid, and of the edges of a plane element.
SOLID_FACES = {4: "012 013 123 023", 5: "0123 014 124 234 034", 6: "012 345 0134 1245 0235"}
SOLID_FACES |= {8: "0123 4567 0145 1256 2367 0347"}
PLANE_FACES = {3: "01 12 02", 4: "01 12 23 03"}


def numbered_faces(kind: int) -> list[set[int]]:
    nodes = reference_nodes(kind)
    table = SOLID_FACES if nodes.shape[1] == 3 else PLANE_FACES
    return [set(map(int, face)) for face in table[corner_count(kind)].split()]


def faces_after_mending(kind: int) -> list[int]:
    """For each face, from 0, the one that has its nodes once a mirrored element is renumbered."""
    permutation, faces = mending_permutation(kind), numbered_faces(kind)
    mended = [{int(permutation[corner]) for corner in face} for face in faces]
    return [mended.index(face) for face in faces]
