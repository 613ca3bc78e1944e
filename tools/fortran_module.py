"""Prints include/isopar.f90, made from the C header whose path is the argument."""

import itertools
import re
import sys
import textwrap
from pathlib import Path

TYPES = {
    "int8_t": "integer(c_int8_t)",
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
}
OPTIONAL = {"options", "verdicts", "summary", "statuses"}
OPTIONAL_IN = {"isopar_shape_functions": {"values", "gradients"}, "isopar_locate": {"xi"}}
UPDATED = {"total", "values"}

COMMENT = r"/\*((?:(?!\*/).)*)\*/\s*"
TEMPLATES = Path(__file__).with_suffix("")


def statement(text: str, indent: int) -> str:
    return " &\n".join(textwrap.wrap(text, 116, initial_indent=" " * indent, subsequent_indent=" " * (indent + 4)))


def comment(text: str, indent: int) -> str:
    words = " ".join(text.split("# Safety")[0].split())
    return textwrap.fill(words, 118, initial_indent=" " * indent + "! ", subsequent_indent=" " * indent + "! ")


def type_of(c_type: str) -> str:
    return f"type({c_type.split()[1]})" if c_type.startswith("struct") else TYPES[c_type]


def parts(declaration: str) -> tuple[bool, str, bool, str, list[str]]:
    """Whether it is const, its type, whether it is a pointer, its name and its extents."""
    match = re.fullmatch(r"(const )?((?:struct )?\w+) (\*?)(\w+)((?:\[\d+\])*)", declaration.strip())
    assert match, declaration
    return bool(match[1]), match[2], bool(match[3]), match[4], re.findall(r"\d+", match[5])


def constants(header: str) -> list[str]:
    found = re.findall(COMMENT + r"#define (ISOPAR_\w+) (-?\d+)", header, re.S)
    return [f"{comment(doc, 2)}\n  integer(c_int32_t), parameter :: {name} = {value}" for doc, name, value in found]


def structs(header: str) -> list[str]:
    lines = []
    for doc, name, body in re.findall(COMMENT + r"typedef struct (\w+) \{(.*?)\}", header, re.S):
        lines += ["", comment(doc, 2), f"  type, bind(c) :: {name}"]
        for field_doc, declaration in re.findall(COMMENT + r"([^;]+);", body, re.S):
            _, c_type, pointer, field, extents = parts(declaration)
            shape = f"({', '.join(reversed(extents))})" if extents else ""
            typed = f"type(c_ptr) :: {field} = c_null_ptr" if pointer else f"{type_of(c_type)} :: {field}{shape} = 0"
            lines += [comment(field_doc, 4), f"    {typed}"]
        lines.append("  end type")
    return lines


def dummy(function: str, declaration: str) -> str:
    constant, c_type, pointer, name, _ = parts(declaration)
    if not pointer:
        return f"{type_of(c_type)}, value :: {name}"
    intent = "in" if constant else "inout" if name in UPDATED or c_type == "void" else "out"
    if intent == "out" and c_type.startswith("struct") and name not in SINGLE:
        intent = "inout"  # Fortran forbids an assumed-size intent(out) array of a type with default values.
    optional = ", optional" if name in OPTIONAL | OPTIONAL_IN.get(function, set()) else ""
    typed = "type(*)" if c_type == "void" else type_of(c_type)
    return f"{typed}, intent({intent}){optional} :: {name}{'' if name in SINGLE else '(*)'}"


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


def mesh_builders() -> tuple[list[str], list[str]]:
    """One specific function for each type of real, type of index and rank of connectivity."""
    template = (TEMPLATES / "mesh_of.f90").read_text()
    names, bodies = [], []
    reals, indices = [("c_double", "FLOAT64"), ("c_float", "FLOAT32")], [("c_int32_t", "INT32"), ("c_int64_t", "INT64")]
    for (real, real_type), (index, index_type), listed in itertools.product(reals, indices, (False, True)):
        names.append(f"mesh_of_{real_type}_{index_type}_{'list' if listed else 'table'}".lower())
        shape, first = (":", "1") if listed else (":, :", "1, 1")
        bodies.append(
            template.format(
                name=names[-1],
                real=real,
                real_type=real_type,
                index=index,
                index_type=index_type,
                shape=shape,
                first=first,
            )
        )
    return names, bodies


def main() -> None:
    header = Path(sys.argv[1]).read_text()
    names, bodies = mesh_builders()
    module = (TEMPLATES / "module.f90").read_text()
    print(
        module.format(
            declarations="\n".join(constants(header) + structs(header)),
            interfaces="\n".join(interfaces(header)[1:]),
            builder_names=statement("module procedure " + ", ".join(names), 4),
            private_names=statement("private :: " + ", ".join([*names, "apart", "describe"]), 2),
            builders="\n".join(bodies),
        ),
        end="",
    )


if __name__ == "__main__":
    main()
