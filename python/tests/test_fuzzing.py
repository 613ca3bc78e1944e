"""Damages the sample files at random. ISOPAR_FUZZ_RUNS sets how often, for each file."""

import os
import random
import re

import pytest
from conftest import FILES, check

SAMPLES = sorted(path.name for path in FILES.iterdir() if path.suffix in (".inp", ".msh", ".bdf", ".fem", ".k", ".vtk"))
WORDS = [
    b"",
    b"0",
    b"-1",
    b"1e999",
    b"nan",
    b"9" * 30,
    b"4294967296",
    b"*",
    b"$",
    b",",
    b"\n",
    b"\xff\x00",
    b"1.5",
    b"=",
]


def damage(data, chance):
    pieces = re.split(rb"(\n)" if chance.random() < 0.3 else rb"([\s,]+)", data)
    at, other = chance.randrange(len(pieces)), chance.choice(pieces)
    pieces[at : at + chance.choice([0, 1, 1, 1, 2, 999])] = [chance.choice([other, chance.choice(WORDS)])]
    return b"".join(pieces)


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gets_an_answer_or_a_refusal_that_names_the_file(name, file, tmp_path):
    chance = random.Random(name)
    for run in range(int(os.environ.get("ISOPAR_FUZZ_RUNS", 40))):
        data = (FILES / name).read_bytes()
        for _ in range(chance.randint(1, 3)):
            data = damage(data, chance)
        path = file(name, data)
        found = check(path) if run % 4 else check(path, "-o", tmp_path / f"out{path.suffix}", command="mend")
        assert str(tmp_path) in found.get("error", str(tmp_path)) or "name the output" in found["error"], data
        assert "unexpected" not in found.get("error", ""), (data, found["error"])
        assert bool(found["bad"]) <= bool(found["status"]), data
