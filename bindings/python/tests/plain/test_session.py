"""Living in a plain Python process: importing, showing results and progress, and interrupts."""

import doctest
import inspect
import io
import os
import random
import re
import signal
import subprocess
import sys
import types
from pathlib import Path

import pytest
from sympy import Matrix, symbols

import oreform
import oreform.sympy
from oreform import _progress

ROOT = Path(__file__).parents[4]
MANUAL = ROOT / "docs" / "python.md"


def dense(size, order):
    """A text whose Hermite form takes far longer than any test waits."""
    generator = random.Random(1)

    def entry():
        return "+".join(f"{generator.randint(1, 99)}*t^{i}*D^{k}" for i in range(5) for k in range(order + 1))

    return str([[entry() for _ in range(size)] for _ in range(size)]).replace("'", "")


def test_without_sage():
    program = """
import sys
sys.modules["sage"] = None
import oreform
from oreform import *
assert ask("rank", "[[D, t]]")["rank"] == 1 and "sympy" not in sys.modules
assert oreform.sympy.uncouple and not hasattr(oreform, "hermite_form")
oreform.hermite_form
"""
    errors = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    assert re.search("AttributeError.*needs SageMath.*oreform.sympy", errors.splitlines()[-1]), errors


def test_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = MANUAL.read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, MANUAL.name, str(MANUAL), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.attempted > 10
    assert outcome.failed == 0
    assert [name for name in oreform.sympy.__all__ if not re.search(rf"\b{name}\b", text)] == []


def test_every_question_has_a_tested_function():
    functions = [getattr(oreform.sympy, name) for name in oreform.sympy.__all__]
    source = "".join(map(inspect.getsource, filter(inspect.isfunction, functions)))
    assert [question for question in oreform.questions() if f'"{question}"' not in source] == []
    tests = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert [name for name in oreform.sympy.__all__ if f"ore.{name}" not in tests] == []


def test_answers_are_typeset():
    x, D = symbols("x D")
    of_sympy = oreform.sympy.ask("hermite", Matrix([[x * D + 1]]), over=(x, D), proof=False)
    for answer in (of_sympy, oreform.ask("hermite", "[[x*D + 1]]", proof=False)):
        assert r"\begin{matrix}D + \frac{1}{x}\end{matrix}" in answer._repr_latex_()
        assert r"\text{proved}: & \text{False}" in answer._repr_latex_()
    pair = oreform.sympy.lclm([D - 1, D + 1], (x, D), transform=True)
    assert r"D^{2} - 1,\ \left[D + 1" in pair._repr_latex_()
    assert oreform.ask("convert", "(t + 1)^300*D")._repr_latex_() is None


class Stop(Exception):
    pass


@pytest.fixture
def drawn(monkeypatch):
    """Everything that is drawn. The third drawing stops the work."""
    monkeypatch.setattr(_progress, "DELAY", 0)
    monkeypatch.setattr(_progress, "INTERVAL", 0)

    class Drawings(list):
        def add(self, drawing, **_):
            self.append(drawing)
            if len(self) == 3:
                raise Stop
            return types.SimpleNamespace(update=self.add)

    return Drawings()


def test_progress_on_a_terminal(drawn, monkeypatch):
    def write(text):
        return text == "\r" or drawn.add(text)

    monkeypatch.setattr(sys, "stderr", types.SimpleNamespace(isatty=lambda: True, write=write, flush=bool))
    oreform.ask("rank", "[[D]]", progress=False)
    assert drawn == []
    with pytest.raises(Stop):
        oreform.ask("hermite", dense(12, 5))
    assert drawn[0].startswith("oreform: ")
    assert drawn[-1].isspace()


def test_progress_in_a_notebook(drawn, monkeypatch):
    shell = types.SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=drawn.add))
    with pytest.raises(Stop):
        oreform.ask("hermite", dense(12, 5))
    assert drawn[0]["text/html"].startswith("<progress")
    assert drawn[-1]["text/html"] == ""


def test_no_progress_in_a_log(drawn, monkeypatch):
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    with pytest.raises(TimeoutError):
        oreform.ask("hermite", dense(12, 5), time_limit=0.1)
    assert sys.stderr.getvalue() == ""


def test_ctrl_c():
    def interrupt(phase, done, total):
        if done:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        oreform.ask("hermite", dense(12, 5), progress=interrupt, time_limit=300)
