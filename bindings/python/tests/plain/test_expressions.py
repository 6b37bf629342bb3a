"""From the library's text to SymPy's objects."""

import random

import pytest
import sympy
from sympy import Function, I, Matrix, cancel, symbols

import oreform.sympy as ore
from oreform.sympy._reading import Reader

x, D, a = symbols("x D a")


@pytest.mark.parametrize("seed", range(6))
def test_a_long_sum_is_what_sympy_would_make(seed):
    generator, s = random.Random(seed), sympy.IndexedBase("s")
    meanings = {"x": x, "p1": sympy.Dummy("b"), "p2": a, "s[1, 2]": s[1, 2], "f(x)": Function("f")(x), "I": I}
    # SymPy combines these, and a repeated term.
    meanings |= [{}, {"exp(x)": sympy.exp(x)}, {"Sqrt[2]": sympy.sqrt(2)}][seed % 3]
    terms = {}
    for _ in range(60):
        names = [name for name in meanings if generator.random() < 0.4]
        terms[tuple((name, 1 if name == "I" else generator.randint(1, 3)) for name in names)] = None
    text, expected = "7*x", 7 * x
    for powers in [each for each in terms if seed == 3 or each != (("x", 1),)] + [(("x", 1),)] * (seed == 3):
        size = generator.choice([1, -1, 2, -3, 10**30])
        factors = [name if power == 1 else f"{name}^{power}" for name, power in powers]
        text += (" + " if size > 0 else " - ") + "*".join(
            [str(abs(size))] * (abs(size) > 1 or not powers) + factors
        )
        expected += sympy.Mul(size, *[meanings[name] ** power for name, power in powers])
    found = Reader({name: meanings[name] for name in ("x", "p1", "p2", "I")}).expression(text)
    assert found.args == expected.args
    assert hash(found) == hash(expected)


@pytest.mark.parametrize("keywords", [{}, {"primitive": True}, {"factored": True}])
def test_coefficients_as_sparse_polynomials(keywords):
    system = Matrix([[a / x, 1, 0], [0, I / (x - a) ** 2, x / 3], [(a + x) ** 2, 0, -1]])
    answer = ore.ask("uncouple", system, over=(x, D), system=True, unknown=1, **keywords)
    found = answer.coefficients()
    assert found[0].field.symbols == (x, a, I)
    assert len(found) == 4
    # Equal values at a point, since the expressions are long.
    total = sum(each.as_expr() * D**power for power, each in enumerate(found))
    assert sympy.expand((total - answer["operator"]).subs({x: 17, a: 5})) == 0
    assert all(each.denom == 1 for each in found) == ("primitive" in keywords)


def test_coefficients_of_a_matrix():
    answer = ore.ask("convert", "[[D^2/2 - x*D^2, 0], [1/x + D, x^2 + 1]]")
    found = [[[cancel(c.as_expr()) for c in entry] for entry in row] for row in answer.coefficients("A")]
    assert found == [[[0, 0, (1 - 2 * x) / 2], []], [[1 / x, 1], [x**2 + 1]]]


@pytest.mark.parametrize(
    "name", ["print", "exit", "eval", "__import__", "sympify", "simplify", "N", "S", "lambda"]
)
def test_no_name_is_evaluated(name, capsys):
    found = Reader({}).expression(f"{name}(x) + {name}[x, 7]*{name}")
    assert found == Function(name)(x) + sympy.IndexedBase(name)[x, 7] * sympy.Symbol(name)
    symbol, function = sympy.Symbol(f"{name}(1)"), Function(name)
    equation = function(x).diff(x) - symbol * function(x)
    assert ore.uncouple(equation, function(x)).lhs == equation
    assert capsys.readouterr().out == ""
