"""The tests of OreForm.wlt, the manual, and what only a process outside the interpreter can see."""

import os
import re
import shutil
import subprocess
import time
from collections import defaultdict
from pathlib import Path

import pytest
from conftest import PACLET
from mathics.core.interrupt import AbortInterrupt

_, DEFINITIONS, *TESTS = (PACLET / "tests" / "OreForm.wlt").read_text(encoding="utf-8").split("\n\n")
NAMES = [re.search(r'TestID -> "(.*)"', test)[1] for test in TESTS]
MANUAL = (PACLET.parents[1] / "docs" / "mathematica.md").read_text(encoding="utf-8")
both_ways = pytest.mark.parametrize("way", ["kernel", "plain_kernel"])


@pytest.fixture(scope="module")
def prepared(kernel):
    for line in DEFINITIONS.splitlines():
        kernel.run(line)
    kernel.run("SetAttributes[VerificationTest, HoldAll]")
    kernel.run("VerificationTest[given_, expected_, ___] := given === expected || {given, expected}")
    return kernel


@pytest.mark.parametrize("test", TESTS, ids=NAMES)
def test_verification(prepared, test):
    outcome, messages = prepared.run(f"ToString[{test}, InputForm]")
    assert outcome.value == "True", messages
    assert [name for name, _ in messages] == re.findall(r"OreForm::\w+", test), messages


def test_every_question_is_tested():
    usage = subprocess.run(
        [os.environ["OREFORM"], "--help"], capture_output=True, text=True, check=True
    ).stdout
    questions = set(re.findall(r"^  (\w[\w-]*)", usage.split("Options:")[0], re.MULTILINE))
    assert "hermite" in questions
    assert (
        questions - {"help", "completions", "manual"} - {part for name in NAMES for part in name.split(", ")}
        == set()
    )


def test_every_name_has_its_usage_and_is_in_the_manual(kernel):
    names = [name.value.split("`")[-1] for name in kernel.run('Names["OreForm`*"]')[0].elements]
    assert len(names) > 40
    assert [name for name in names if kernel.shown(f"StringQ[{name}::usage]") != "True"] == []
    assert [name for name in names if not re.search(rf"{re.escape(name)}\b", MANUAL)] == []


def test_the_version_is_that_of_the_command():
    version = subprocess.run(
        [os.environ["OREFORM"], "--version"], capture_output=True, text=True
    ).stdout.split()
    assert f'Version -> "{version[1]}"' in (PACLET / "PacletInfo.wl").read_text()


def test_the_manual(plain_kernel, monkeypatch):
    monkeypatch.chdir(PACLET.parents[1])
    examples = re.findall(r"^In:= (.*(?:\n  .*)*)(?:\nOut= (.*(?:\n  .*)*))?", MANUAL, re.MULTILINE)
    assert len(examples) > 10
    for given, shown in examples:
        messages = plain_kernel.run(f"result = ({given})")[1]
        assert messages == [] or shown == "$Failed"
        assert not shown or plain_kernel.shown("result") == plain_kernel.shown(shown), given


@both_ways
def test_the_readers_warning_is_a_message(request, way, tmp_path):
    path = tmp_path / "a b;$(c).txt"
    path.write_text("{{Dx*x, Eps}}")
    kernel = request.getfixturevalue(way)
    _, ((name, text),) = kernel.run(f'result = OreImport["{path}"]')
    assert (name, kernel.shown("result === {{x Dx, Eps}}")) == ("OreForm::warning", "True")
    assert "products" in text


def test_no_name_of_a_file_is_evaluated(kernel, tmp_path):
    """Neither by OreImport, nor by loading what the command writes."""
    path, written = tmp_path / "names.txt", tmp_path / "written.m"
    path.write_text("[[D + x + Set[victim, 7] + Abort[b] + System`Print[b] + Mass*s[1]]]")
    arguments = [os.environ["OREFORM"], "convert", path, "--format=mathematica"]
    written.write_bytes(subprocess.run(arguments, capture_output=True, check=True).stdout)
    assert (
        kernel.shown(f'Block[{{A}}, Get["{written}"]; {{Length[A[[1, 1]]], FreeQ[A, Mass s[1]]}}]')
        == "{6, False}"
    )
    assert kernel.shown("victim") == "victim"
    path.write_text("[[D + x + Set[victim, 7] + valued + defined[1] + Mass*s[1]]]")
    _, messages = kernel.run(
        f'valued := (victim = 1); defined[_] := (victim = 1); result = OreImport["{path}"]'
    )
    assert [name for name, _ in messages] == ["OreForm::warning"] * 3
    assert kernel.shown("{victim, Length[result[[1, 1]]], FreeQ[result, Mass s[1]]}") == "{victim, 6, False}"


def rows():
    """The paragraphs of tests/inputs.txt, each with a list of values for each key."""
    paragraphs = (Path(__file__).parents[3] / "tests" / "inputs.txt").read_text().strip().split("\n\n")[1:]
    for paragraph in paragraphs:
        row = defaultdict(list)
        for key, value in (line.split(": ", 1) for line in paragraph.splitlines()):
            row[key].append(value)
        yield pytest.param(row, id=row["name"][0])


@pytest.mark.parametrize("row", list(rows()))
def test_an_input_is_imported_as_the_command_reads_it(kernel, row, tmp_path):
    path, written = tmp_path / "input.txt", tmp_path / "written.m"
    path.write_text("\n".join(row["input"]))
    flags = [f"--{option}".removesuffix("=true") for option in row["reader"]]
    outcome = subprocess.run(
        [os.environ["OREFORM"], "convert", path, "--format=mathematica", *flags], capture_output=True
    )
    written.write_bytes(outcome.stdout)
    options = "".join(', "{}" -> "{}"'.format(*option.split("=", 1)) for option in row["reader"]).replace(
        '"true"', "True"
    )
    _, messages = kernel.run(f'imported = OreImport["{path}"{options}]')
    if outcome.returncode != 0:
        assert (kernel.shown("imported"), messages[-1][0]) == ("$Failed", "OreForm::input")
    elif row["name"] == ["names_that_run"]:
        assert kernel.shown("{a, Length[imported[[1, 1]]]}") == "{a, 4}"
    else:
        assert (
            kernel.shown(f'Block[{{A, B, unknowns, known, equations}}, Get["{written}"]; A === imported]')
            == "True"
        )


def test_messages_have_the_users_symbols(kernel):
    ((_, text),) = kernel.run("OreRank[1/theta, {x, theta}]")[1]
    assert "theta" in text
    assert "line" not in text
    assert kernel.run("OreUncouple[u'[x] == v[x], u[x]]")[1][0][1].startswith("u[x] satisfies no equation")


def is_running(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().split()[2] != "Z"


@both_ways
@pytest.mark.parametrize("stop", [AbortInterrupt, TimeoutError])
def test_stopping_ends_the_work(request, way, stop, tmp_path, monkeypatch):
    """The stand-in for the command never ends. The stop arrives while the package waits for it.

    A time constraint unwinds as `TimeoutError` does here, past any CheckAbort.
    """
    command, record = tmp_path / "an endless command", tmp_path / "record"
    command.write_text(f'#!/bin/sh\necho "$$ $2" >{record}.new; mv {record}.new {record}; exec sleep 600\n')
    command.chmod(0o755)
    kernel = request.getfixturevalue(way)

    def pause(seconds, evaluation):
        time.sleep(seconds)
        if record.exists():
            raise stop

    monkeypatch.setattr("mathics.builtin.procedural.eval_pause", pause)
    with pytest.raises(stop):
        kernel.run(f'Block[{{$OreFormCommand = "{command}"}}, OreRank[Dx, {{x, Dx}}]]')
    pid, path = record.read_text().split()
    deadline = time.monotonic() + 60
    while (is_running(pid) or Path(path).parent.exists()) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running(pid)
    assert not Path(path).parent.exists()


def test_a_copy_in_a_folder_with_blanks(plain_kernel, tmp_path):
    shutil.copytree(PACLET, tmp_path / "My Packages" / "OreForm")
    try:
        plain_kernel.run(f'Get["{tmp_path}/My Packages/OreForm/Kernel/init.m"]')
        assert plain_kernel.shown('StringFreeQ[OreForm`Private`$paclet, "My Packages"]') == "False"
        assert plain_kernel.shown("OreRank[Dx, {x, Dx}]") == "1"
    finally:
        plain_kernel.run(f'Get["{PACLET}/Kernel/OreForm.wl"]')
