"""Prints the binary interface as C or Fortran sees it: layouts.py c|fortran WORK_DIRECTORY"""

import re
import subprocess
import sys
from pathlib import Path

INCLUDE = Path("include").resolve()
header = re.sub(r"/\*.*?\*/", "", (INCLUDE / "isopar.h").read_text(), flags=re.S)
constants = re.findall(r"#define (ISOPAR_\w+) -?\d", header)
structs = {
    name: re.findall(r"(\w+)(?:\[\d+\])*;", body)
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", header, re.S)
}
fields = [(name, field) for name in structs for field in structs[name] if field != "reserved"]


def in_c(work):
    lines = [f'printf("{name} %d\\n", {name});' for name in constants]
    lines += [f'printf("{name} %zu\\n", sizeof({name}));' for name in structs]
    lines += [f'printf("{s}.{f} %zu %zu\\n", offsetof({s}, {f}), sizeof((({s} *)0)->{f}));' for s, f in fields]
    (work / "layouts.c").write_text(
        '#include "isopar.h"\n#include <stdio.h>\nint main(void) {\n' + "\n".join(lines) + "}\n"
    )
    return ["cc", f"-I{INCLUDE}", "layouts.c"]


def in_fortran(work):
    def address(of):
        return f"transfer(c_loc({of}), 0_c_intptr_t)"

    lines = [f"type({name}), target :: a_{name}" for name in structs]
    lines += [f"print 1, '{name}', {name}" for name in constants]
    lines += [f"print 1, '{name}', c_sizeof(a_{name})" for name in structs]
    lines += [
        f"print 1, '{s}.{f}', {address(f'a_{s}%{f}')} - {address(f'a_{s}')}, sizeof(a_{s}%{f})" for s, f in fields
    ]
    (work / "layouts.f90").write_text("use isopar\n" + "\n".join(lines) + "\n1 format(a, *(1x, i0))\nend\n")
    return ["gfortran", "-ffree-line-length-none", "layouts.f90"]


language, work = sys.argv[1], Path(sys.argv[2])
subprocess.run([*(in_c if language == "c" else in_fortran)(work), "-o", "layouts"], cwd=work, check=True)
subprocess.run([work / "layouts"], check=True)
