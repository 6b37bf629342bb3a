"""The manual's sweep, on a cluster of local processes."""

import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from distributed import Client

import oreform

ROOT = Path(__file__).parents[4]
EXAMPLES = ROOT / "bindings" / "python" / "examples"
sys.path.insert(0, str(EXAMPLES))

import sweep  # noqa: E402

# Each process of the cluster starts with this, which stops a connection before it is made.
ONLY_LOOPBACK = """
import sys
def check(event, arguments):
    if event in ("socket.connect", "socket.bind") and arguments[1][0] != "127.0.0.1":
        raise RuntimeError(f"{event} to {arguments[1]}")
sys.addaudithook(check)
"""


@pytest.fixture(autouse=True)
def only_loopback(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(ONLY_LOOPBACK)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)


class KillsOnce:
    """A callback for progress. The first process that it is called in dies, in the middle of the library."""

    def __init__(self, record):
        self.record = record

    def __call__(self, phase, done, total):
        if not self.record.exists():
            self.record.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)


def comparable(outcome):
    return (type(outcome), str(outcome)) if isinstance(outcome, Exception) else outcome


def test_a_killed_worker_loses_nothing(tmp_path):
    system, record, folder = EXAMPLES / "system.m", tmp_path / "killed", tmp_path / "outcomes"
    problems = sweep.problems_of(system, "eps", ["1/3", "1/5", "1/2"])
    expected = {key: comparable(sweep.outcome_of(problem)) for key, problem in problems.items()}
    assert expected[1, "1/2"][0] is ZeroDivisionError
    settings = {"system": True, "unknown": 2, "set": {"eps": "1/5"}}
    problems[2, "1/5"] = oreform.Problem("uncouple", system, **settings, progress=KillsOnce(record))

    with sweep.local_cluster(n_workers=2) as cluster, Client(cluster) as client:
        workers = client.run(os.getpid).values()
        outcomes = sweep.sweep(client, problems, folder)
        # All is on disk, so a second run submits nothing.
        assert sweep.sweep(None, problems, folder).keys() == outcomes.keys()
    assert int(record.read_text()) in workers
    assert {key: comparable(outcome) for key, outcome in outcomes.items()} == expected


def test_the_command_in_the_manual(tmp_path):
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    command, shown = re.search(
        r"^    \$ python (.*sweep\.py.*) results\n((?:    .*\n)+)", manual, re.M
    ).groups()
    arguments = [sys.executable, *shlex.split(command), str(tmp_path / "results")]
    printed = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert printed.stdout.splitlines() == [line.strip() for line in shown.splitlines()], printed.stderr
