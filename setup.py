"""Builds the shared library with cargo, and packs it and its header with the Python sources."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py


class BuildWithLibrary(build_py):
    def run(self) -> None:
        package = Path(self.build_lib, "isopar")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        subprocess.run(["sh", "tools/build.sh", "shared"], check=True)
        built = next(
            p
            for p in map(
                Path(os.environ.get("BUILD", "build")).joinpath, ("libisopar.so", "libisopar.dylib", "isopar.dll")
            )
            if p.exists()
        )
        shutil.copy(built, package / f"_library{built.suffix}")
        shutil.copy("include/isopar.h", package)


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class Native(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    version=re.findall(r'^version = "(.*)"', Path("Cargo.toml").read_text(), re.M)[0],
    distclass=Native,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build/wheel"}},
)
