"""The command `isopar`. It is not a public interface."""

import argparse
import json
import sys
import warnings
from pathlib import Path

from .. import Error, ShellWarning
from .._binding import CONSTANTS
from ..files import read
from ..files.judging import judge
from ..files.model import Model, Unreadable
from . import outputs, report, terminal
from .freedoms import Leave
from .mending import mend


def zero_band(text: str) -> float:
    if not 0 <= float(text) <= 0.5:
        raise argparse.ArgumentTypeError("it must be from 0 to 0.5")
    return float(text)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="isopar",
        description="Proves whether det J > 0 in every element of a mesh file.",
        epilog="Exit status: 0 if all that has a det J is valid, 1 if some is bad, 2 if some could not be checked.",
    )
    version = ".".join(str(CONSTANTS[f"VERSION_{part}"]) for part in ("MAJOR", "MINOR", "PATCH"))
    top.add_argument("--version", action="version", version=f"isopar {version}")
    commands = top.add_subparsers(dest="command", required=True)
    check = commands.add_parser("check", help="report the bad elements and the quality")
    mend = commands.add_parser("mend", help="renumber mirrored elements and untangle")
    for each in (check, mend):
        each.add_argument("file", type=Path)
        each.add_argument("--zero-band", type=zero_band, default=0.0, help="take a relative det J under this as zero")
        each.add_argument("--json", action="store_true", help="print one JSON object in place of the report")
        each.add_argument("--png", type=Path, help="draw the mesh, with its bad elements marked")
    check.add_argument("-o", "--output", type=Path, help="write a VTU with the verdicts, for ParaView")
    mend.add_argument("-o", "--output", type=Path, required=True, help="an .inp or .msh like the input, or a .vtu")
    mend.add_argument("--slide", action="store_true", help="slide boundary nodes along the boundary, where that helps")
    mend.add_argument("--move-boundary", action="store_true", help="move boundary nodes too, where nothing else helps")
    mend.add_argument("--move-constrained", action="store_true", help="move nodes that a load or support acts on, too")
    return top


def check(model: Model, arguments: argparse.Namespace, mending: dict | None = None) -> dict:
    judgement = judge(model, arguments.zero_band, terminal.progress)
    findings = report.findings(judgement) | ({"mending": mending} if mending else {})
    files = {}
    if arguments.output and not mending:
        files[arguments.output] = outputs.verdicts_vtu(judgement)
    if arguments.png:
        from .picture import png

        files[arguments.png] = png(judgement)
    outputs.write(files, model.sources)
    findings["wrote"] = [*(mending or {}).get("wrote", []), *map(str, files)]
    return findings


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
                findings = check(model, arguments)
            else:
                leave = Leave(arguments.slide, arguments.move_boundary, arguments.move_constrained)
                mended, mending = mend(model, arguments.output, arguments.zero_band, leave)
                findings = check(mended, arguments, mending)
    except Unreadable as error:
        refusal = f"cannot read {error}"
    except (outputs.Unwritable, Error) as error:
        refusal = str(error)
    except MemoryError:
        refusal = f"cannot read {arguments.file}: there is not enough memory"
    else:
        terminal.clear_progress()
        print(json.dumps(findings) if arguments.json else "\n".join(map(terminal.printable, report.lines(findings))))
        return findings
    terminal.clear_progress()
    if arguments.json:
        print(json.dumps({"counts": {}, "unchecked": 0, "bad": [], "error": refusal, "status": 2}))
    print(terminal.printable(f"isopar: {refusal}"), file=sys.stderr)
    return None


def main(argv: list[str] | None = None) -> int:
    try:
        with terminal.prompt_interrupts():
            findings = run(parser().parse_args(argv))
    except KeyboardInterrupt:
        terminal.clear_progress()
        return terminal.INTERRUPTED
    except BrokenPipeError:
        sys.stdout = None
        return 2
    return int(findings["status"]) if findings else 2
