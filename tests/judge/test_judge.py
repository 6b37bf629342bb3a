"""oreform reads a script as its own system does, or refuses it. It never gives another matrix.

OREFORM names the command. SymPy and Mathics3 must be there.
Maxima, PARI/GP and Octave judge where they are installed.
"""

import json
import math
import os
import shutil
import subprocess

import pytest
import systems
from scripts import script

SCALE = float(os.environ.get("OREFORM_TEST_SCALE", "1"))
JUDGES = [
    ("sympy", systems.sympy, None, 150),
    ("mathematica", systems.mathematica, None, 40),
    ("maxima", systems.maxima, "maxima", 200),
    ("gp", systems.gp, "gp", 200),
    ("matlab", systems.matlab, "octave-cli", 200),
]


def read(text: str) -> list[str] | None:
    """The entries of M, or None if the script is refused."""
    command = [
        os.environ.get("OREFORM", "oreform"),
        "convert",
        "-",
        "--matrix",
        "M",
        "--var",
        "x",
        "--format",
        "json",
    ]
    outcome = subprocess.run(command, input=text, capture_output=True, text=True, timeout=60, check=False)
    assert outcome.returncode in (0, 2), f"{text}\n{outcome.stderr}"
    return (
        [entry for row in json.loads(outcome.stdout)["A"] for entry in row]
        if outcome.returncode == 0
        else None
    )


@pytest.mark.parametrize(
    ("language", "system", "program", "count"), JUDGES, ids=[judge[0] for judge in JUDGES]
)
def test_no_script_is_read_as_another(language, system, program, count):
    if program and not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    scripts = [script(language, seed) for seed in range(math.ceil(count * SCALE))]
    same, refused, others = 0, 0, []
    for text, truth in zip(scripts, system(scripts), strict=True):
        if truth is None:
            continue
        entries = read(text)
        # Octave computes with floating-point numbers.
        expected = (
            pytest.approx([float(own) for own in truth], rel=1e-7, abs=1e-7)
            if language == "matlab"
            else truth
        )
        if entries is None:
            refused += 1
        elif systems.at_point(entries) == expected:
            same += 1
        else:
            others.append(text)
    print(f"{language}: {len(scripts)} scripts, {same} the same, {refused} refused, {len(others)} otherwise")
    assert not others, f"{len(others)} are read otherwise; the shortest is\n{min(others, key=len)}"
    assert same >= len(scripts) / 2
