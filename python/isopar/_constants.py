"""Generated from the header by `make bindings`."""

from enum import IntEnum


class Answer(IntEnum):
    VALID = 1
    DEGENERATE = 2
    TANGLED = 3
    MIRRORED = 4
    UNDECIDED = 5
    BAD_INPUT = 6
    SKIPPED = 7
    INSIDE = 8
    OUTSIDE = 9
    UNMENDED = 12
    IMPOSSIBLE = 13
    BACKWARDS = 14


class Finding(IntEnum):
    DUPLICATE = 15
    FOLD = 16
    CROWDED_FACE = 17
    OVERLAP = 18
    UNMERGED = 19
    HANGING = 20


class Freedom(IntEnum):
    FIXED = 0
    FREE = 1
    RELUCTANT = 2
    SLIDING = 3


class Kind(IntEnum):
    TRI3 = 5
    QUAD4 = 9
    TET4 = 10
    HEX8 = 12
    WEDGE6 = 13
    PYRAMID5 = 14
    TRI6 = 22
    QUAD8 = 23
    TET10 = 24
    HEX20 = 25
    WEDGE15 = 26
    QUAD9 = 28
    HEX27 = 29
    PYRAMID13 = 27
    WEDGE18 = 32
    PYRAMID14 = 126
    SKIP = 127


class Measure(IntEnum):
    VOLUME = 1
    MIN_DET_J = 2
    MAX_DET_J = 3
    SCALED_JACOBIAN = 4
    SIGMA_MIN = 5
    INVERSE_SIGMA_MIN = 6
    ERROR_FACTOR = 7
    TRIHEDRAL_VOLUME = 8
    EDGE_TO_INRADIUS = 9
    MAX_DIHEDRAL_ANGLE = 10
    MAX_FACE_ANGLE = 11
    MAX_SOLID_ANGLE = 12
    DISTORTION = 13
    ASPECT_RATIO = 14
    SKEW = 15
    JACOBIAN_RATIO = 16
    SHAPE = 17


class Order(IntEnum):
    VTK = 0
    GMSH = 1
    EXODUS = 2
    TENSOR = 3
    CGNS = 4
    MED = 5
