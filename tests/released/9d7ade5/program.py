"""This release had no package, so Python loads the shared library, whose path is the argument."""

import ctypes
import sys


class Validity(ctypes.Structure):
    _fields_ = [("verdict", ctypes.c_int32), ("xi", ctypes.c_double * 3), ("det_j", ctypes.c_double)]


QUAD4 = 9
library = ctypes.CDLL(sys.argv[1])
library.isopar_answer_name.restype = ctypes.c_char_p
dart, found = (ctypes.c_double * 8)(0, 0, 2, 0, 0.5, 0.5, 0, 2), Validity()
assert library.isopar_check(QUAD4, dart, None, ctypes.byref(found)) == 0
assert library.isopar_answer_name(found.verdict) == b"tangled" and found.det_j < 0
