import importlib.metadata
import subprocess
import sys
from pathlib import Path

import isopar.command
import pytest


@pytest.mark.parametrize("release", ["9d7ade5", "84db63c"])
def test_released_programs_still_work(release):
    library = next(Path(isopar.__file__).parent.glob("_library.*"))
    program = Path(__file__).parents[2] / "tests/released" / release / "program.py"
    assert subprocess.run([sys.executable, program, library]).returncode == 0


def test_the_library_the_package_and_the_command_have_one_version(capsys):
    version = importlib.metadata.version("isopar")
    assert ".".join(map(str, isopar.version())) == version
    with pytest.raises(SystemExit):
        isopar.command.main(["--version"])
    assert capsys.readouterr().out == f"isopar {version}\n"
