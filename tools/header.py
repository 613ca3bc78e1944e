"""Prints include/isopar.h: what cbindgen wrote, which comes on standard input, put in sections in the order of use."""

import re
import sys
import textwrap
from pathlib import Path

WIDTH = 120
PREAMBLE = """\
/* isopar: finite-element geometry with proved answers. MIT OR Apache-2.0.
 *
 * Every function returns ISOPAR_OK or a negative error, and writes its results through pointers. None prints,
 * allocates or keeps state, so all are thread-safe. A null or zeroed options struct means the defaults.
 * Nodes come in VTK's order as nodes[n][dim], where dim is 2 for triangles and quadrilaterals and 3 for solids.
 * Points and reference points have dim coordinates too. Output arrays must not overlap input arrays.
 *
 * The zero band is the range of det J, on both sides of 0, that counts as zero. It is what rounding leaves in doubt,
 * as a rule under 1e-12 of the product of the element's extents along its reference axes, plus `zero_band` times
 * that product. An element whose least det J lies in the band is degenerate.
 *
{contents}
 *
 * Generated from src/ffi by `make bindings`. */

#ifndef ISOPAR_H
#define ISOPAR_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {{
#endif"""
END = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif"

# Each section's groups of constants, by the word that starts their comments, and then its structs and functions.
SECTIONS = {
    "Version": "Version version",
    "Statuses and answers": "Status Verdict Place Coverage status_message answer_name",
    "Kinds and node orders": "Kind Spacing Node lagrange_kind workspace_size kind_info reference_nodes node_positions"
    " mending_permutation",
    "Options": "Instruction progress options options_f32 simd_is_available",
    "Describing a mesh": "Type mesh mesh_element mesh_workspace_size",
    "Checking a mesh": "summary check_mesh summary_merge find_order mesh_step safe_step_mesh",
    "Joins": "Finding join join_counts joins_size find_joins sides match_faces",
    "Untangling": "Freedom Outcome untangling untangle_size untangle untangle_outcomes",
    "Finding points in a mesh": "In locator_size locator_build locator_refit locate relocate locate_all closest"
    " locate_closest element_boxes locate_in_part",
    "Fields at points": "field sample deposit weights interpolate",
    "Measures": "Measure measure_mesh measure scaled_jacobian_f32 scaled_jacobian_approximate tet_measures"
    " tet_measures_f32 tet_shape tet_shape_f32 tet_shape_approximate distortion hex_distortion hex_det_polynomial",
    "One element: validity": "validity check validity_f32 check_f32 bounds det_bounds safe_step diagnosis diagnose",
    "One element: the map and its inverse": "map jacobian shape_functions location invert invert_many location_f32"
    " invert_f32 closest_point roots preimages series hex_inverse_series",
    "Refining tetrahedra": "Scheme refinement refine_workspace refine_size refine_mesh tet_refine level"
    " tet_refinement_levels",
    "The classical tests": "boundary_is_simple is_proved_bijective subtetrahedra hex_subtetrahedra"
    " quad_perturbation_bound semirectangle quad_semirectangle assumptions quad_assumptions overspill quad_overspill",
    "Fortran 77": "LAYOUT REALS",
}
FORTRAN_77 = """These are subroutines for Fortran that need no interface. Each has a twin for 8-byte integers, whose
name ends in _64. Elements and nodes count from 1. Those that start with ISOPAR_MESH_ take a mesh as twelve arguments:
the settings LAYOUT and REALS, which the ISOPAR_AT_ constants index; the coordinates X, Y, Z; a displacement U, V, W;
the node NUMBERS, OFFSETS and KINDS; and WORK. Any array that the settings do not call for may be anything.
Test STATUS .NE. 0, never its sign: ISOPAR_ERROR_INTEGER_WIDTH is written as four bytes, so in an 8-byte STATUS it can
arrive positive."""
MESH_ARGUMENTS = "layout: *const I, reals: *const f64, " + "".join(f"{axis}: *const c_void, " for axis in "xyzuvw")
MESH_ARGUMENTS += "numbers: *const I, offsets: *const I, kinds: *const I, work: *mut f64"


def comment(text: str, indent: str = "") -> str:
    paragraphs = [" ".join(part.split()) for part in text.replace("# Safety", "\0Memory:").split("\0")]
    lines = [line for part in paragraphs for line in textwrap.wrap(part, WIDTH - 6 - len(indent))]
    return f"{indent}/* " + f"\n{indent} * ".join(lines) + " */"


def prototype(text: str) -> str:
    """It breaks only between arguments."""
    joined = re.sub(r"(?<!,) ", "\0", " ".join(text.split()))
    return textwrap.fill(joined, WIDTH, subsequent_indent="    ", break_long_words=False).replace("\0", " ")


def items(generated: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    declaration = r"#define \w+ -?\d+|typedef struct \w+ \{.*?\} \w+;|[\w *]+\(.*?\);"
    for doc, text in re.findall(rf"^/\*((?:(?!\*/).)*)\*/\s*({declaration})", generated, re.S | re.M):
        doc = doc.strip()
        if text.startswith("#define"):
            group = "Status" if re.search("ISOPAR_(ERROR_|OK )", text) else re.split(r"\W", doc)[0]
            found.setdefault(group, []).append(f"{text:<44} /* {' '.join(doc.split())} */")
        elif pointer := re.match(r"typedef \w+ \(\*isopar_(\w+)\)", text):
            found[pointer[1]] = [comment(doc), prototype(text)]
        elif text.startswith("typedef"):
            fields = re.sub(r"  /\*(.*?)\*/", lambda field: comment(field[1], "  "), text, flags=re.S)
            found[text.split()[2].removeprefix("isopar_")] = [comment(doc), fields]
        else:
            found[re.findall(r"isopar_(\w+)\(", text)[0]] = [comment(doc), prototype(text)]
    return found


def subroutines() -> list[str]:
    lines = []
    for path in sorted(Path("src/ffi/fortran77").glob("*.rs"), key=lambda path: path.name != "mesh.rs"):
        pattern = r"((?:^    ///.*\n)+)(?:    #.*\n)?    fn (isopar_\w+)\(((?s:.*?))\) \{"
        for doc, name, listed in re.findall(pattern, path.read_text(), re.M):
            own = re.findall(r"(\w+): \*(const|mut) (\w+)", listed + ", status: *mut I")
            takes_mesh = name.startswith("isopar_mesh_")
            own = own[12:] if own[0][0] == "layout" else own
            shown = ", ".join(["...the mesh"] * takes_mesh + [argument.upper() for argument, _, _ in own])
            arguments = re.findall(r"(\w+): \*(const|mut) (\w+)", MESH_ARGUMENTS) * takes_mesh + own
            lines += ["", comment(f"CALL {name.upper()}({shown}). " + doc.replace("///", ""))]
            for suffix, integer in ("_", "int32_t"), ("_64_", "int64_t"):
                types = {"I": integer, "f64": "double", "c_void": "void"}
                typed = (f"{'const ' * (how == 'const')}{types[of]} *{argument}" for argument, how, of in arguments)
                lines.append(prototype(f"void {name}{suffix}({', '.join(typed)});"))
    return lines


def main() -> None:
    found = items(sys.stdin.read())
    titles = [f"{number}. {title}" for number, title in enumerate(SECTIONS, 1)]
    print(PREAMBLE.format(contents="\n".join(f" * {title:>{len(title) + (title[1] == '.')}}" for title in titles)))
    for title, names in zip(titles, SECTIONS.values(), strict=True):
        print(f"\n/* {f' {title} ':=^{WIDTH - 6}} */")
        if title.endswith("77"):
            print("\n" + comment(FORTRAN_77))
        for name in names.split():
            print("", *found.pop(name), sep="\n")
    print(*subroutines(), END, sep="\n")
    if found:
        sys.exit(f"tools/header.py has no section for {', '.join(found)}")


if __name__ == "__main__":
    main()
