"""Holds the layers of `src`: a folder uses only those in the rows above it, and no two files import each other.

A path counts as an import of the file that defines its item, however many re-exports lie between.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = [
    ["error", "version"],
    ["math"],
    ["options"],
    ["element"],
    ["validity"],
    ["inverse", "shape"],
    ["mesh"],
    ["cascade"],
    ["check", "measure", "step", "refine", "locator"],
    ["fields", "joins", "untangle"],
    ["ffi"],
]
ROW = {folder: row for row, folders in enumerate(LAYERS) for folder in folders}

Module = tuple[str, ...]
USE = re.compile(r"(pub(?:\([^)]*\))? )?use ([^;]+);")


def expand(tree: str) -> Iterator[Module]:
    """The paths of a `use` tree."""
    head, brace, rest = tree.strip().partition("{")
    prefix = tuple(part for part in head.split(" as ")[0].split("::") if part)
    if not brace:
        yield prefix
        return
    depth, start = 0, 0
    for index, character in enumerate(rest):
        depth += (character == "{") - (character == "}")
        if character == "," and depth == 0 or depth < 0:
            yield from (prefix + path for path in expand(rest[start:index]) if path)
            start = index + 1


class Crate:
    def __init__(self, root: Path) -> None:
        self.files = {
            tuple(part for part in path.relative_to(root).with_suffix("").parts if part not in ("mod", "lib")): path
            for path in sorted(root.rglob("*.rs"))
        }
        # Without comments, and without the inline modules of tests, in which `super` means the file itself.
        self.texts = {
            module: re.sub(r"//.*", "", path.read_text()).split("\nmod tests {")[0]
            for module, path in self.files.items()
        }

    def uses(self, module: Module, exported: bool) -> list[Module]:
        found = USE.findall(self.texts[module])
        return [path for public, tree in found if bool(public) == exported for path in expand(tree)]

    def definer(self, module: Module, path: Module) -> Module | None:
        """The file that defines what a path names, as seen from a module. None if that lies in another crate."""
        if path[0] not in ("crate", "super", "self") and (*module, path[0]) not in self.files:
            return None
        for name in path:
            if name == "*":
                return module
            if name in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[name]
            elif (*module, name) in self.files:
                module = (*module, name)
            else:
                return self.follow(module, name)
        return module

    def follow(self, module: Module, name: str) -> Module:
        for path in self.uses(module, exported=True) + self.uses(module, exported=False):
            if path[-1] == name and len(path) > 1:
                return self.definer(module, path) or module
        for path in self.uses(module, exported=True):
            source = self.definer(module, path[:-1]) if path[-1] == "*" else None
            if source and re.search(rf"\b{name}\b", self.texts[source]):
                return source
        return module

    def imports(self, module: Module) -> set[Module]:
        inline = re.findall(r"(?<![\w:])\w+(?:::\w+)+", USE.sub("", self.texts[module]))
        paths = self.uses(module, exported=False) + [tuple(path.split("::")) for path in inline]
        return {found for path in paths if (found := self.definer(module, path)) and found != module}


def faults(root: Path) -> Iterator[str]:
    crate = Crate(root)
    imports = {module: crate.imports(module) for module in crate.files if module}
    for module, imported in imports.items():
        if module[0] not in ROW:
            yield f"{crate.files[module]} is in no layer"
        for other in sorted(imported):
            if other[0] != module[0] and ROW.get(other[0], -1) >= ROW.get(module[0], len(LAYERS)):
                yield f"{crate.files[module]} imports {crate.files[other]}, which is not in a row above it"
            if module < other and module in imports[other]:
                yield f"{crate.files[module]} and {crate.files[other]} import each other"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if len(sys.argv) > 1 else "src"))) or 0)
