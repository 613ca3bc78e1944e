"""`isopar check` with the flags, line of counts and exit status of `make check`: 0 if any element was checked."""

import argparse
import os
import sys
from pathlib import Path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mesh")
    parser.add_argument("--library", type=Path, help="a shared library, in place of the package's own")
    parser.add_argument("--output", default="verdicts.vtu")
    arguments = parser.parse_args()
    try:
        import isopar
    except ImportError:
        # The checkout's own sources will do, with the library that `make lib` built.
        sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
        arguments.library = arguments.library or Path("build/libisopar.so")
        import isopar
    if arguments.library:
        os.environ["ISOPAR_LIBRARY"] = str(arguments.library.resolve())
    import isopar.command

    findings = isopar.command.run(
        isopar.command.parser().parse_args(["check", f"--output={arguments.output}", "--", arguments.mesh])
    )
    if findings:
        verdicts = ("valid", "degenerate", "tangled", "mirrored", "undecided", "bad input")
        print("\n" + ", ".join(f"{findings['counts'].get(verdict, 0)} {verdict}" for verdict in verdicts))
    return 0 if findings and findings["counts"] else 1


if __name__ == "__main__":
    sys.exit(main())
