"""Problems, answers and errors pickle, and what version 1 wrote keeps opening."""

import pickle
from pathlib import Path

import pytest
from sympy import Eq, Function, Rational, Symbol, exp

import oreform
import oreform.sympy

x, eps, u, v = Symbol("x", positive=True), Symbol("eps"), Function("u"), Function("v")
SYSTEM = [Eq(u(x).diff(x), v(x)), Eq(v(x).diff(x), eps * u(x) + exp(x))]
EQUATION = Eq(u(x).diff(x, 2) - u(x) / 11, exp(x))


def samples():
    of_text = oreform.Problem("uncouple", "{{0, 1}, {eps*x, 0}}", system=True, unknown=1, set={"eps": "1/11"})
    values = {eps: Rational(1, 11)}
    of_sympy = oreform.sympy.Problem("uncouple", SYSTEM, over=[u(x), v(x)], unknown=u(x), set=values)
    errors = [oreform.NoSolutionError("none"), oreform.ReadError("bad", 2, 3)]
    return [of_text, of_sympy, of_text.solve(), of_sympy.solve(proof=False), *errors]


def check(of_text, of_sympy, text_answer, sympy_answer, none, unread):
    assert of_text.solve()["operator"] == text_answer["operator"] == "D^2 - x/11"
    assert of_sympy.solve()["operator"] == sympy_answer["operator"] == EQUATION
    assert (text_answer.proved, sympy_answer.proved) == (True, False)
    assert (type(none), str(none)) == (oreform.NoSolutionError, "none")
    assert (type(unread), str(unread), unread.line, unread.column) == (oreform.ReadError, "bad", 2, 3)


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_round_trip(protocol):
    restored = pickle.loads(pickle.dumps(samples(), protocol))
    check(*restored)
    assert restored[:4] == samples()[:4]


def test_version_1():
    check(*pickle.loads((Path(__file__).parent / "stored" / "version1.pickle").read_bytes()))


@pytest.mark.parametrize("index", range(6))
def test_a_later_version_is_refused(index, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("oreform._stored.VERSION", 2)
        data = pickle.dumps(samples()[index])
    with pytest.raises(pickle.UnpicklingError, match="version 2"):
        pickle.loads(data)


@pytest.mark.parametrize(
    ("text", "keywords", "kind"),
    [
        ("[[D, 1],\n [?", {}, oreform.ReadError),
        ("[[D]]", {}, oreform.NoSolutionError),
        ("[[D^3]]", {"size_limits": {"order": 2}}, OverflowError),
        ("[[D, 1]]", {}, ValueError),
    ],
)
def test_errors_as_they_are_raised(text, keywords, kind):
    with pytest.raises(kind) as caught:
        oreform.ask("inverse", text, **keywords)
    restored = pickle.loads(pickle.dumps(caught.value))
    assert (type(restored), str(restored), vars(restored)) == (
        caught.type,
        str(caught.value),
        vars(caught.value),
    )


def test_results_of_the_named_functions():
    results = [
        oreform.sympy.uncouple(SYSTEM, u(x)),
        oreform.sympy.uncouple(SYSTEM, u(x), others=True),
        oreform.sympy.rational_solutions(u(x).diff(x) - x, u(x)),
    ]
    restored = pickle.loads(pickle.dumps(results))
    assert (restored, list(map(type, restored))) == (results, list(map(type, results)))


def test_a_problem_holds_its_file(tmp_path):
    path = tmp_path / "matrix.txt"
    path.write_text("[[D, 1]]")
    data = pickle.dumps(oreform.Problem("rank", path))
    path.unlink()
    assert pickle.loads(data).solve() == {"rank": 1}
