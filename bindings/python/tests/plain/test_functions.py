"""Functions among the coefficients, and the reader's options."""

import pickle

import pytest
import sympy
from sympy import Eq, Function, I, Matrix, besselj, cos, exp, factorial, log, sin, sqrt, symbols

import oreform
import oreform.sympy as ore

x, y, D, n, w, eps = symbols("x y D n w eps")
u, v, a, b = map(Function, "uvab")
pytestmark = pytest.mark.filterwarnings("error")


def is_zero(expression):
    return sympy.simplify(expression) == 0


def system_of(f, g):
    """The system, and the left side of the equation of u."""
    system = [Eq(u(x).diff(x), f * v(x)), Eq(v(x).diff(x), g * u(x))]
    return system, u(x).diff(x, 2) - f.diff(x) / f * u(x).diff(x) - f * g * u(x)


@pytest.mark.parametrize(
    ("f", "g"),
    [
        (a(x), b(x).diff(x)),
        (sin(w * x), cos(w * x)),
        (exp(I * w * x), exp(-I * w * x)),
        (sqrt(x), x**w * log(x)),
        (sqrt(w) * x, Function("print")(x, w)),
    ],
    ids=str,
)
def test_results_come_back_in_the_same_functions(f, g):
    system, expected = system_of(f, g)
    problem = ore.Problem("uncouple", system, over=[u(x), v(x)], unknown=u(x))
    found = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(problem)).solve()))["operator"]
    assert is_zero(found.lhs - expected) and found.rhs == 0
    assert {each.func for each in found.atoms(Function)} <= {each.func for each in expected.atoms(Function)}


def test_functions_in_recurrences_and_on_the_right():
    found = ore.uncouple([u(n + 1) - a(n) * v(n), v(n + 1) - 2**n * factorial(n) * u(n)], u(n), [u(n), v(n)])
    assert is_zero(found.lhs - u(n + 2) + a(n + 1) * 2**n * factorial(n) * u(n))
    found = ore.uncouple([u(x).diff(x) - v(x) - a(x), v(x).diff(x) - a(x) * u(x)], u(x), [u(x), v(x)])
    assert found == Eq(u(x).diff(x, 2) - a(x) * u(x), a(x).diff(x))


def test_any_function_may_stand_on_the_right():
    right = (-1) ** n + cos(sympy.pi * n / 2) + a(n - 1) + sympy.harmonic(n) + sympy.pi
    found = ore.uncouple([u(n + 1) - v(n) - right, v(n + 1) - u(n)], u(n), [u(n), v(n)])
    assert is_zero(found.rhs - right.subs(n, n + 1))


def test_relations_are_noticed_or_warned_of():
    assert ore.rank([[sin(x) ** 2 + cos(x) ** 2, exp(x)], [exp(x), exp(2 * x)]], (x, D)) == 1
    system, expected = system_of(besselj(0, x), x)
    with pytest.warns(oreform.ReadWarning, match=r"besselj\(0, x\) is taken as an unspecified"):
        assert is_zero(ore.uncouple(system, u(x)).lhs - expected)
    with pytest.warns(oreform.ReadWarning, match=r"zeta\(3\)"):
        assert ore.convert(sympy.zeta(3) * D, (x, D)) == sympy.zeta(3) * D
    with pytest.raises(oreform.ReadError, match="besselj"):
        ore.uncouple(system, u(x), strict=True)
    with pytest.raises(NotImplementedError, match="piecewise"):
        ore.rank([[abs(x) - x, 0], [0, abs(x) + x]], (x, D))
    with pytest.raises((NotImplementedError, oreform.ReadError), match="pi"):
        ore.rank(sin(sympy.pi * n), (n, D), ring="shift")
    with pytest.raises(oreform.ReadError, match="nonlinear"):
        ore.uncouple(system_of(a(x), x)[0], u(x))
    with pytest.raises(NotImplementedError, match="rational"):
        ore.dsolve(u(x).diff(x, 2) - sin(x) * u(x))


def test_a_given_derivative():
    found = ore.multiply(D, a(x), (x, D), derivative={a(x): x * a(x) ** 2})
    assert sympy.expand(found) == a(x) * D + x * a(x) ** 2


def test_several_variables():
    both = {x: Matrix([[eps / x]]), y: Matrix([[2 / y]])}
    assert ore.scalar_equation(both, (x, D), 0, system=True, along={y: x**2}) == D - (eps + 4) / x
    found = ore.scalar_equation(Matrix([[eps * log(x + y)]]), (x, D), 0, system=True, dlog=True)
    assert found == D - eps / (x + y)


def test_options_of_the_reader_for_texts():
    with pytest.warns(oreform.ReadWarning, match="Magma"):
        assert oreform.ask("convert", "Dx*x", from_="magma")["A"] == [["x*Dx + 1"]]
    assert oreform.ask("convert", "Dx*x", from_="maple", products="commutative")["A"] == [["x*Dx"]]
    with pytest.raises(ValueError, match="products"):
        oreform.ask("convert", "{{Dx*x}}", strict=True)
    settings = {"system": True, "unknown": 1, "vars": ["x", "y", "z"], "var": "x"}
    for along in (["y=x", "z=x^2"], {"y": "x", "z": "x^2"}):
        answer = oreform.ask("uncouple", "{{{1/x}}, {{1/y}}, {{1/z}}}", along=along, **settings)
        assert answer["operator"] == "D - 4/x"
    found = ore.ask("convert", "{{D*a[t] + Sin[t]}}", products="ring")["A"][0]
    t = sympy.Symbol("t")
    assert sympy.expand(found) == a(t) * D + a(t).diff(t) + sin(t)
