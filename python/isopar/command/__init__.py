"""The command `isopar`. It is not a public interface."""

import argparse
import json
import shlex
import sys
import warnings
from pathlib import Path

from .. import Error, ShellWarning
from .._binding import CONSTANTS
from ..files import read, suffix_of
from ..files.judging import judge
from ..files.model import Model, Unreadable
from . import joining, outputs, report, terminal
from .findings import bad_elements, findings
from .freedoms import Leave
from .mending import mend


def zero_band(text: str) -> float:
    if not 0 <= float(text) <= 0.5:
        raise argparse.ArgumentTypeError("it must be from 0 to 0.5")
    return float(text)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="isopar",
        description="Proves whether each element of a mesh file is valid, and looks at how they are joined.",
        epilog="Exit status: 0 if all that has a det J is valid, 1 if some is bad, 2 if some could not be checked.",
    )
    version = ".".join(str(CONSTANTS[f"VERSION_{part}"]) for part in ("MAJOR", "MINOR", "PATCH"))
    top.add_argument("--version", action="version", version=f"isopar {version}")
    commands = top.add_subparsers(dest="command", required=True)
    check = commands.add_parser("check", help="report the bad elements, the joins and the quality")
    mend = commands.add_parser("mend", help="renumber mirrored elements and untangle")
    for each in (check, mend):
        each.add_argument("file", type=Path)
        each.add_argument("--zero-band", type=zero_band, default=0.0, help="take a relative det J under this as zero")
        each.add_argument("--strict", action="store_true", help="fail on duplicates, folds, crowded faces, overlaps")
        each.add_argument("--json", action="store_true", help="print one JSON object in place of the report")
        each.add_argument("--png", type=Path, help="draw the mesh, with its bad elements marked")
    check.add_argument("-o", "--output", type=Path, help="write a VTU with the verdicts, for ParaView")
    mend.add_argument("-o", "--output", type=Path, required=True, help="an .inp or .msh like the input, or a .vtu")
    mend.add_argument("--slide", action="store_true", help="slide boundary nodes along the boundary, where that helps")
    mend.add_argument("--move-boundary", action="store_true", help="move boundary nodes too, where nothing else helps")
    mend.add_argument("--move-constrained", action="store_true", help="move nodes that a load or support acts on, too")
    return top


def mend_command(model: Model, zero_band: float) -> str:
    path = model.sources[0]
    suffix = suffix_of(path)
    stem = path.name[: path.name.lower().rfind(suffix)]
    output = path.with_name(f"{stem}-mended{suffix if model.rewrite else '.vtu'}")
    names = [f"./{each}" if str(each).startswith("-") else str(each) for each in (path, output)]
    return shlex.join(["isopar", "mend", names[0], "-o", names[1], *[f"--zero-band={zero_band:g}"] * bool(zero_band)])


def check(model: Model, arguments: argparse.Namespace, mending: dict | None = None) -> dict:
    judgement = judge(model, arguments.zero_band, terminal.progress)
    bad, joined = bad_elements(judgement), joining.join(judgement)
    step = "see what was left, below" if mending else mend_command(model, arguments.zero_band)
    found = findings(judgement, bad, joined, step, arguments.strict) | ({"mending": mending} if mending else {})
    files = {}
    if arguments.output and not mending:
        files[arguments.output] = outputs.verdicts_vtu(judgement)
    if arguments.png:
        from .picture import png

        files[arguments.png] = png(judgement, bad, joined, report.answer(found))
    outputs.write(files, model.sources)
    found["wrote"] = [*(mending or {}).get("wrote", []), *map(str, files)]
    return found


def run(arguments: argparse.Namespace) -> dict | None:
    """Prints the report and gives its findings, or prints a refusal."""
    try:
        terminal.progress(f"reading {arguments.file}")
        model = read(arguments.file)
        outputs.protect([path for path in (arguments.output, arguments.png) if path], model.sources)
        with warnings.catch_warnings():
            # The report says what was skipped.
            warnings.simplefilter("ignore", ShellWarning)
            if arguments.command == "check":
                found = check(model, arguments)
            else:
                leave = Leave(arguments.slide, arguments.move_boundary, arguments.move_constrained)
                mended, mending = mend(model, arguments.output, arguments.zero_band, leave)
                found = check(mended, arguments, mending)
        text = json.dumps(found) if arguments.json else "\n".join(map(terminal.printable, report.lines(found)))
    except Unreadable as error:
        refusal = f"cannot read {error}"
    except (outputs.Unwritable, Error) as error:
        refusal = str(error)
    except MemoryError:
        refusal = f"cannot read {arguments.file}: there is not enough memory"
    except Exception as error:
        # Python's own status for this would be that of a bad mesh.
        refusal = f"{arguments.file}: an unexpected error, which is isopar's own: {type(error).__name__}: {error}"
    else:
        terminal.clear_progress()
        print(text)
        return found
    terminal.clear_progress()
    if arguments.json:
        print(json.dumps({"counts": {}, "unchecked": 0, "bad": [], "joins": {}, "error": refusal, "status": 2}))
    print(terminal.printable(f"isopar: {refusal}"), file=sys.stderr)
    return None


def main(argv: list[str] | None = None) -> int:
    try:
        with terminal.prompt_interrupts():
            found = run(parser().parse_args(argv))
            sys.stdout.flush()
    except KeyboardInterrupt:
        terminal.clear_progress()
        return terminal.INTERRUPTED
    except OSError:
        # The report could not be written, as to a closed pipe or a full disk.
        sys.stdout = None
        return 2
    return int(found["status"]) if found else 2
