"""Terms, series, closed forms and changes of basis, each put back into its equation."""

import pickle
from fractions import Fraction

import pytest
import sympy
from sympy import Eq, Function, I, Matrix, Rational, binomial, cancel, cos, exp, log, oo, sin, sqrt, symbols

import oreform
import oreform.sympy as ore

x, y, D, n, S, a, q, eps = symbols("x y D n S a q eps")
C0, C1, C2 = symbols("C0:3")
u, v, f = map(Function, "uvf")
BESSEL = x**2 * u(x).diff(x, 2) + x * u(x).diff(x) + (x**2 - a**2) * u(x)
FIBONACCI = u(n + 2) - u(n + 1) - u(n)
pytestmark = pytest.mark.filterwarnings("error")


def put(side, solution):
    """The side with each unknown replaced by its value."""
    for unknown, value in solution.items():
        side = side.replace(unknown.func, sympy.Lambda(unknown.args, value))
    return side.replace(lambda each: each.is_Derivative, lambda each: each.expr.diff(*each.variable_count))


def is_small(value, **point):
    return abs(value.subs({sympy.Symbol(name): each for name, each in point.items()}).n(25, maxn=50)) < 1e-20


def test_terms():
    assert ore.terms(FIBONACCI, u(n), [0, 1], 7) == [0, 1, 1, 2, 3, 5, 8]
    assert ore.terms(FIBONACCI, u(n), {u(2): 1, u(1): 1}, 300, last=True) == sympy.fibonacci(300)
    assert ore.terms(Eq(u(n), n * u(n - 1) + 1), u(n), {u(1): a}, 3) == [a, 2 * a + 1, 6 * a + 4]
    assert ore.terms(u(q * x) - x * u(x), u(x), [1], 4) == [1, 1, q, q**3]
    system = [u(n + 1) - v(n), v(n + 1) - n * u(n)]
    assert ore.terms(system, [u(n), v(n)], {u(2): 1, v(2): 5}, 2) == [Matrix([1, 5]), Matrix([5, 2])]
    with pytest.warns(UserWarning, match="3"):
        assert ore.terms((n - 2) * S - 2, (n, S), [1], 5) == [1, -1, 2, None, None]
    with pytest.raises(ValueError, match=r"u\(1\) is missing"):
        ore.terms(FIBONACCI, u(n), {u(0): 1, u(2): 1}, 5)
    assert oreform.ask("terms", "Sn - n - 1", initial=[Fraction(1, 2)], count=3)["terms"] == [
        "1/2",
        "1/2",
        "1",
    ]


def test_series_are_sympys_own():
    assert ore.series(u(x).diff(x, 2) + u(x), u(x), 5) == [cos(x).series(x, 0, 5), sin(x).series(x, 0, 6)]
    assert ore.series(x * D + 1, (x, D), 3, at=1) == [(1 / x).series(x, 1, 3)]
    assert ore.series((x + 1) * D + 1, (x, D), 3, at=oo) == [(1 / (x + 1)).series(x, oo, 4)]
    answer = ore.ask("series", D - 1, over=(x, D), count=3, expressions=True)
    assert pickle.loads(pickle.dumps(answer))["solutions"][0]["expression"] == exp(x).series(x, 0, 3)


@pytest.mark.parametrize("order", [a, 0, 1, I], ids=str)
def test_series_of_bessel_functions(order):
    equation = BESSEL.subs(a, order)
    basis = [each.removeO() for each in ore.series(equation, u(x), 12)]
    point = {x: Rational(1, 1000), a: Rational(1, 3)}
    first, second = basis
    assert abs((first * second.diff(x) - second * first.diff(x)).xreplace(point).n()) > 1
    assert all(is_small(put(equation, {u(x): each}).subs(point)) for each in basis)


def test_series_at_irregular_and_algebraic_points():
    airy = u(x).diff(x, 2) - x * u(x)
    basis = [each.removeO() for each in ore.series(airy, u(x), 18, at=oo)]
    assert {each.atoms(exp).pop() for each in basis} == {
        exp(sign * 2 * x ** Rational(3, 2) / 3) for sign in (1, -1)
    }
    assert all(is_small(put(airy, {u(x): each}) / each, x=10**4) for each in basis)
    found = ore.series((x**2 - 2) * D - x, (x, D), 2, at=x**2 - 2)
    assert {each.getO().point[0] for each in found} == {sqrt(2), -sqrt(2)}
    (first, second), m = ore.series(Matrix([[0, 1 / x], [0, 0]]), x, 2), Matrix([[0, 1 / x], [0, 0]])
    columns = first.row_join(second).applyfunc(lambda each: each.removeO())
    assert columns.has(log(x)) and columns.det() != 0 and columns.diff(x) == m * columns


def test_guess():
    catalan = [sympy.catalan(k) for k in range(40)]
    assert ore.guess(catalan, u(n)) == Eq((n + 2) * u(n + 1) + (-4 * n - 2) * u(n), 0)
    assert ore.guess(catalan, u(x), ring="commutative") == Eq(x * u(x) ** 2 - u(x) + 1, 0)
    assert ore.guess([a**k / sympy.factorial(k) for k in range(20)], (x, D), ring="diff") == D - a
    answer = oreform.ask("guess", [int(each) for each in catalan])
    assert not answer.proved and answer["surplus"] > 0
    with pytest.raises(oreform.NoSolutionError):
        ore.guess([sympy.prime(k) for k in range(1, 40)], u(n))


def test_first_order_factors():
    assert set(ore.hyperexponential_solutions(u(x).diff(x, 2) - a * u(x), u(x))) == {
        exp(sqrt(a) * x),
        exp(-sqrt(a) * x),
    }
    assert ore.hyperexponential_solutions(D**2 - x, (x, D)) == []
    cubic = u(n + 3) - u(n + 1) - u(n)
    basis = ore.hypergeometric_solutions(cubic, u(n))
    assert len(set(basis)) == 3
    assert all(each.exp == n and each.base.poly.all_coeffs() == [1, 0, -1, -1] for each in basis)
    answer = ore.factor(ore.multiply(D**2 - x, x * D - a, (x, D)), (x, D))
    assert [sympy.degree(each, D) for each in answer["factors"]] == [2, 1]
    assert answer["irreducible"] == [True, True]
    answer = ore.closed_forms(ore.multiply(D**2 - x, D - 1, (x, D)), (x, D))
    assert (answer["solutions"], answer["complete"], answer["remaining"]) == ([exp(x)], False, D**2 - x)


@pytest.mark.parametrize(
    "equation",
    [
        u(x).diff(x, 2) + 2 * u(x).diff(x) + 5 * u(x) - x,
        u(x).diff(x, 2) + a**2 * u(x) - sin(a * x),
        x**2 * u(x).diff(x, 2) + x * u(x).diff(x) + u(x) - 1,
        x * u(x).diff(x, 2) + u(x).diff(x) - x * exp(2 * x),
        u(x).diff(x, 2) - 2 * x * u(x).diff(x) - 2 * u(x),
    ],
    ids=["damped", "resonant", "Euler", "logarithm", "integral"],
)
def test_dsolve(equation):
    order, start = sympy.ode_order(equation, u), Rational(1, 2)
    general = ore.dsolve(equation)
    assert general.lhs == u(x) and not general.has(I)
    assert general.free_symbols - {x, a} == set(symbols(f"C1:{order + 1}"))
    ics = {u(x).diff(x, k).subs(x, start): k + 2 for k in range(order)}
    solution = ore.dsolve(Eq(equation, 0), u(x), ics=ics).rhs
    assert is_small(put(equation, {u(x): solution}), x=Rational(3, 4), a=3)
    assert all(is_small(solution.diff(x, k) - k - 2, x=start, a=3) for k in range(order))


def test_dsolve_returns_what_sympy_does():
    wave = u(x).diff(x, 2) + u(x)
    assert ore.dsolve(wave, u(x)) == sympy.dsolve(wave, u(x))
    assert ore.dsolve(wave, ics={u(0): 0, u(sympy.pi / 2): a}) == Eq(u(x), a * sin(x))
    assert ore.dsolve(wave, ics={u(0): 0}) == Eq(u(x), C1 * sin(x))
    cubic = u(x).diff(x, 3) - 2 * u(x)
    general = ore.dsolve(cubic).rhs
    assert not general.has(I) and len(general.args) == 3 and sympy.expand(put(cubic, {u(x): general})) == 0
    assert ore.dsolve(u(x).diff(x) - C1) == Eq(u(x), C1 * x + C2)
    assert ore.dsolve(u(x).diff(x) - f(x)) == Eq(u(x), C1 + sympy.Integral(f(x), x))
    forced = sin(x) * sympy.Integral(f(x) * cos(x), x) - cos(x) * sympy.Integral(f(x) * sin(x), x)
    assert ore.dsolve(wave - f(x)).rhs == C1 * sin(x) + C2 * cos(x) + forced
    system = [Eq(u(x).diff(x), v(x)), Eq(v(x).diff(x), -u(x))]
    assert ore.dsolve(system, ics={u(0): 1, v(0): 0}) == [Eq(u(x), cos(x)), Eq(v(x), -sin(x))]
    with pytest.raises(ValueError, match="initial conditions"):
        ore.dsolve(wave, ics={u(0): 0, u(sympy.pi): 1})
    with pytest.raises(NotImplementedError, match="not complete"):
        ore.dsolve(BESSEL)
    with pytest.raises(NotImplementedError, match="singular"):
        ore.dsolve(x * u(x).diff(x) + u(x), ics={u(0): 1})
    with pytest.raises(NotImplementedError, match="hint"):
        ore.dsolve(wave, hint="2nd_power_series_ordinary")


@pytest.mark.parametrize(
    ("equation", "init"),
    [
        (FIBONACCI, [0, 1]),
        (u(n) - n * u(n - 1) - (-1) ** n, {u(0): 1}),
        (u(n + 1) - u(n) - 1 / (n + 1), [0]),
        (u(n + 1) - (n - 2) * u(n), [5]),
        (u(n + 1) - n * u(n) - 1, [a]),
        ((n + 2) * u(n + 1) - (4 * n + 2) * u(n), [1]),
        (u(n + 2) - (n + a) * u(n + 1), {u(1): 1}),
        (u(n + 2) - 2 * u(n + 1) + u(n) - 2**n, {u(-1): 1, u(4): 0}),
    ],
    ids=str,
)
def test_rsolve(equation, init):
    solution = ore.rsolve(equation, u(n), init)
    values = init if isinstance(init, dict) else {u(k): value for k, value in enumerate(init)}
    first = min(key.args[0] for key in values)
    terms = {u(k): solution.subs(n, k).doit() for k in range(first, first + 9)}
    assert all(is_small(terms[key] - value, a=Rational(1, 3)) for key, value in values.items())
    sides = [equation.subs(n, k).xreplace(terms) for k in range(first - 2, first + 9)]
    assert [is_small(side, a=Rational(1, 3)) for side in sides if not side.has(u)][:7] == [True] * 7


def test_rsolve_returns_what_sympy_does():
    assert ore.rsolve(u(n + 1) - 2 * u(n), u(n)) == sympy.rsolve(u(n + 1) - 2 * u(n), u(n)) == C0 * 2**n
    assert ore.rsolve(u(n + 1) - 2 * u(n), u(n), {u(0): 1, u(1): 1}) is None
    central = ore.rsolve(Eq((n + 1) * u(n + 1), (4 * n + 2) * u(n)), u(n), {0: 1})
    assert central.subs(n, 9) == binomial(18, 9)
    system = [u(n + 1) - u(n) - v(n), v(n + 1) - v(n)]
    assert ore.rsolve(system, [u(n), v(n)], {u(0): 0, v(0): 1}) == [n, 1]
    with pytest.raises(NotImplementedError, match="not complete"):
        ore.rsolve(u(n + 2) - n * u(n + 1) - u(n), u(n))


def hidden(form, variable):
    """The system whose solutions are those of the form, times a matrix."""
    change = Matrix([[x, 0], [eps / (x + y), 1]])
    return ((change * form + change.diff(variable)) * change.inv()).applyfunc(cancel)


def changes(m, t, result, variable):
    return (m * t - t.diff(variable) - t * result).applyfunc(cancel).is_zero_matrix and t.det() != 0


def test_changes_of_basis():
    letters = Matrix([[0, 0], [log(x + y), 0]]) + (log(x) + 2 * log(x - 1)) * sympy.eye(2)
    system = {each: hidden(eps * letters.diff(each), each) for each in (x, y)}
    t, m = ore.fuchsian_form(system[x], x)
    assert changes(system[x], t, m, x)
    assert all(power == 1 for entry in m for _, power in sympy.sqf_list(sympy.denom(cancel(entry)), x)[1])
    t, m, found = ore.eps_form(system[x], x, letters=True)
    assert changes(system[x], t, m, x)
    total = sum((each["matrix"] * log(each["letter"]).diff(x) for each in found), -m / eps)
    assert total.applyfunc(cancel).is_zero_matrix and not total.applyfunc(cancel).has(eps)
    t, both = ore.eps_form(system, eps=eps)
    assert all(
        changes(system[z], t, both[z], z) and not (both[z] / eps).applyfunc(cancel).has(eps) for z in (x, y)
    )
    assert {each["factor"] for each in ore.singularities(m, x)} == {x, x - 1, x + y, oo}


def test_a_change_of_variable_gives_an_eps_form():
    m = Matrix([[(a + Rational(1, 2)) / x]])
    with pytest.raises(oreform.NoSolutionError, match="x"):
        ore.eps_form(m, x, a)
    assert ore.eps_form(ore.compose(m, x, x**2), x, a)[1] == Matrix([[2 * a / x]])
    assert ore.compose(m, x, y**2) == Matrix([[(2 * a + 1) / y]])
    with pytest.raises(ValueError, match="eps="):
        ore.eps_form(m, x)
