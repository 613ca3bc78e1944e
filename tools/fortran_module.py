"""Prints include/isopar.f90, or with --constants include/isopar.inc, from the C header whose path comes last."""

import itertools
import re
import sys
import textwrap
from pathlib import Path

TYPES = {
    "int8_t": "integer(c_int8_t)",
    "uint8_t": "integer(c_int8_t)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "size_t": "integer(c_size_t)",
    "float": "real(c_float)",
    "double": "real(c_double)",
}
# C does not say whether a pointer is to one value or many, or may be null, so the parameter's name does.
SINGLE = {
    "options",
    "out",
    "mesh",
    "space",
    "summary",
    "total",
    "part",
    "answer",
    "step",
    "value",
    "bound",
    "bytes",
    "node_count",
    "dimension",
    "kind",
    "order",
    "major",
    "minor",
    "patch",
}
OPTIONAL = {"options", "verdicts", "summary", "statuses", "freedom", "numbers", "space", "gradients"}
OPTIONAL_IN = {"isopar_shape_functions": {"values"}}
OPTIONAL_IN |= {f"isopar_{name}": {"xi"} for name in ("locate", "relocate", "locate_all", "locate_in_part")}
UPDATED = {"total", "values"}

COMMENT = r"/\*((?:(?!\*/).)*)\*/\s*"
CONSTANT = r"#define (ISOPAR_\w+) (-?\d+) +/\*(.*?)\*/"
TEMPLATES = Path(__file__).with_suffix("")


def statement(text: str, indent: int) -> str:
    return " &\n".join(textwrap.wrap(text, 116, initial_indent=" " * indent, subsequent_indent=" " * (indent + 4)))


def comment(text: str, indent: int) -> str:
    words = " ".join(text.replace("\n *", " ").replace("\n   *", " ").split("Memory:")[0].split())
    return textwrap.fill(words, 118, initial_indent=" " * indent + "! ", subsequent_indent=" " * indent + "! ")


def type_of(c_type: str) -> str:
    return f"type({c_type.split()[1]})" if c_type.startswith("struct") else TYPES[c_type]


def parts(declaration: str) -> tuple[bool, str, bool, str, list[str]]:
    """Whether it is const, its type, whether it is a pointer, its name and its extents."""
    match = re.fullmatch(r"(const )?((?:struct )?\w+) (\*?)(\w+)((?:\[\d+\])*)", declaration.strip())
    assert match, declaration
    return bool(match[1]), match[2], bool(match[3]), match[4], re.findall(r"\d+", match[5])


def constants(header: str) -> list[str]:
    found = re.findall(CONSTANT, header)
    return [f"{comment(doc, 2)}\n  integer(c_int32_t), parameter :: {name} = {value}" for name, value, doc in found]


def include_file(header: str) -> str:
    """Statements lie in columns 7 to 72 and comments start with !, which suits both source forms."""
    lines = [
        "! The constants of isopar, for fixed or free form: INCLUDE 'isopar.inc'",
        "! isopar.h explains each. Generated from it by `make bindings`.",
    ]
    for name, value, _ in re.findall(CONSTANT, header):
        lines += [f"      INTEGER {name}", f"      PARAMETER ({name} = {value})"]
    return "\n".join(lines)


def structs(header: str) -> list[str]:
    lines = []
    for doc, name, body in re.findall(COMMENT + r"typedef struct (\w+) \{(.*?)\}", header, re.S):
        lines += ["", comment(doc, 2), f"  type, bind(c) :: {name}"]
        for field_doc, declaration in re.findall(COMMENT + r"([^;]+);", body, re.S):
            _, c_type, pointer, field, extents = parts(declaration)
            shape = f"({', '.join(reversed(extents))})" if extents else ""
            if f"(*{c_type})" in header:
                typed = f"type(c_funptr) :: {field} = c_null_funptr"
            elif pointer:
                typed = f"type(c_ptr) :: {field} = c_null_ptr"
            else:
                typed = f"{type_of(c_type)} :: {field}{shape} = 0"
            lines += [comment(field_doc, 4), f"    {typed}"]
        lines.append("  end type")
    return lines


def dummy(function: str, declaration: str) -> str:
    constant, c_type, pointer, name, _ = parts(declaration)
    if not pointer:
        return f"{type_of(c_type)}, value :: {name}"
    is_updated = name in UPDATED or c_type == "void" or (function, name) == ("isopar_relocate", "elements")
    intent = "in" if constant else "inout" if is_updated else "out"
    if intent == "out" and c_type.startswith("struct") and name not in SINGLE:
        intent = "inout"  # Fortran forbids an assumed-size intent(out) array of a type with default values.
    optional = ", optional" if name in OPTIONAL | OPTIONAL_IN.get(function, set()) else ""
    typed = "type(*)" if c_type == "void" else type_of(c_type)
    is_single = name in SINGLE or c_type == "struct isopar_field"
    return f"{typed}, intent({intent}){optional} :: {name}{'' if is_single else '(*)'}"


def interfaces(header: str) -> list[str]:
    lines = []
    for doc, result, name, listed in re.findall(COMMENT + r"(int32_t |const char \*)(\w+)\((.*?)\);", header, re.S):
        declarations = listed.split(",")
        arguments = ", ".join(parts(declaration)[3] for declaration in declarations)
        typed = TYPES.get(result.strip(), "type(c_ptr)")
        lines += ["", comment(doc, 4), statement(f"{typed} function {name}({arguments}) bind(c)", 4), "      import"]
        lines += [f"      {dummy(name, declaration)}" for declaration in declarations]
        lines.append("    end function")
    return lines


def mesh_builders() -> dict[str, dict[str, str]]:
    """For each generic name, one specific function for each type of real, type of index and rank of array."""
    builders: dict[str, dict[str, str]] = {"mesh_of": {}, "mesh_view": {}, "mesh_view_axes": {}}
    reals, indices = [("c_double", "FLOAT64"), ("c_float", "FLOAT32")], [("c_int32_t", "INT32"), ("c_int64_t", "INT64")]
    forms = [(name, name, rank) for name in ("mesh_of", "mesh_view") for rank in (2, 1)]
    forms += [("mesh_view_axes", "mesh_view_axes", rank) for rank in (1, 2, 4)] + [("mesh_view_axes", "by_element", 4)]
    for (generic, template, rank), (real, real_type), (index, index_type) in itertools.product(forms, reals, indices):
        name = f"{template}_{real_type}_{index_type * (template != 'by_element')}_{rank}".lower().replace("__", "_")
        text = (TEMPLATES / f"{template}.f90").read_text()
        types = {"real": real, "real_type": real_type, "index": index, "index_type": index_type}
        types["separate_axes"] = (TEMPLATES / "separate_axes.f90").read_text().format(**types).rstrip()
        builders[generic][name] = text.format(
            name=name, shape=", ".join(":" * rank), first=", ".join("1" * rank), **types
        )
    return builders


def main() -> None:
    header = Path(sys.argv[-1]).read_text()
    if "--constants" in sys.argv:
        print(include_file(header))
        return
    builders = mesh_builders()
    bodies = {name: body for specifics in builders.values() for name, body in specifics.items()}
    module = (TEMPLATES / "module.f90").read_text()
    print(
        module.format(
            declarations="\n".join(constants(header) + structs(header)),
            interfaces="\n".join(interfaces(header)[1:]),
            private_names=statement("private :: " + ", ".join([*bodies, "apart", "describe"]), 2),
            builders="\n".join(bodies.values()),
            **{generic: statement("module procedure " + ", ".join(names), 4) for generic, names in builders.items()},
        ),
        end="",
    )


if __name__ == "__main__":
    main()
