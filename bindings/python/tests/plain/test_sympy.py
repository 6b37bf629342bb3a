"""Each question on SymPy's objects, checked by SymPy's own calculus."""

import random

import pytest
import sympy
from sympy import Eq, Function, I, Matrix, Rational, cancel, cos, exp, sin, sqrt, symbols

import oreform
import oreform.sympy as ore

x, D, n, S, a, q, y = symbols("x D n S a q y")
u, v, w, f = map(Function, "uvwf")
AIRY, UNIMODULAR = Matrix([[D, -1], [-x, D]]), Matrix([[1, D], [x, x * D + 1]])
pytestmark = pytest.mark.filterwarnings("error::oreform.ReadWarning")


def is_zero(expression):
    return sympy.simplify(expression) == 0


def same(equation, left, right=0):
    return is_zero(equation.lhs - equation.rhs - left + right)


def solves(equation, unknown, solution):
    replaced = (equation.lhs - equation.rhs).replace(unknown.func, sympy.Lambda(unknown.args, solution))
    return is_zero(replaced.doit())


def act(operator, function):
    return sum(c * function.diff(x, k) for (k,), c in sympy.Poly(operator, D).terms())


def applied(matrix, functions):
    return [sum(map(act, row, functions)) for row in matrix.tolist()]


def test_uncouple_gives_one_monic_equation():
    equation = ore.uncouple([Eq(u(x).diff(x), v(x) / x), Eq(v(x).diff(x), 3 * u(x))], u(x))
    assert equation == Eq(u(x).diff(x, 2) + u(x).diff(x) / x - 3 * u(x) / x, 0)


@pytest.mark.parametrize("seed", range(4))
def test_the_equation_follows_from_a_random_system(seed):
    generator = random.Random(seed)
    unknowns = Matrix([u(x), v(x)])
    m = Matrix(2, 2, lambda *_: generator.randint(1, 5) * x + generator.choice([1, a, 1 / x]))
    slopes = m * unknowns + Matrix([exp(x) * x + 1 / x, f(x)])
    equation, other = ore.uncouple(Eq(unknowns.diff(x), slopes), u(x), unknowns, others=True)
    second = slopes[0].diff(x).subs(dict(zip(unknowns.diff(x), slopes, strict=True)))
    derivatives = {u(x).diff(x, 2): second, u(x).diff(x): slopes[0]}
    assert other.lhs == v(x)
    for each in (equation, other):
        assert cancel((each.lhs - each.rhs).xreplace(derivatives)) == 0


def test_recurrences():
    system = [Eq(u(n), v(n - 1) + n + 2**n), Eq(v(n + 1), n * u(n))]
    assert same(ore.uncouple(system, u(n)), u(n + 2) - n * u(n), n + 2 + 2 ** (n + 2))
    b, c = sympy.IndexedBase("b"), sympy.IndexedBase("c")
    assert same(ore.uncouple([b[n + 1] - c[n], c[n + 1] - b[n] - c[n]], b[n]), b[n + 2] - b[n + 1] - b[n])
    assert same(ore.uncouple([u(q * x) - v(x), v(x) - x * u(x / q) / q], u(x)), u(q**2 * x) - x * u(x))


def test_the_forms_that_equations_take():
    product = sympy.Derivative(x * u(x), x)
    assert same(ore.uncouple({Eq(product, x * (v(x) + u(x) / x)), v(x).diff(x)}, u(x)), u(x).diff(x, 2))
    first, second = u(1, x, a), u(2, x, a)
    equation = ore.uncouple([first.diff(x) - a * second, second.diff(x) - first], first)
    assert same(equation, first.diff(x, 2) - a * first)
    system = [u(x).diff(x) - u(x), v(x).diff(x) + v(x)]
    assert ore.uncouple(system, u(x) + v(x), into=w(x)) == Eq(w(x).diff(x, 2) - w(x), 0)
    assert ore.uncouple(system, u(x) + v(x), others=True)[1].lhs == u(x)


def test_symbols_come_back_as_they_went_in():
    names = ["p0", "p2", "D", "I", "E", "lambda", "a b", r"\epsilon_{1}", "x", "dx", "Sx", "[", "ε"]
    indexed = [sympy.IndexedBase("s")[1, 2], sympy.MatrixSymbol("M", 2, 2)[0, 1], f(1), sympy.pi]
    parameters = [*map(sympy.Symbol, names), sympy.Symbol("x", positive=True), sympy.Dummy("x"), *indexed]
    t, total = sympy.Dummy("t"), sum((index + 1) * each for index, each in enumerate(parameters))
    equation = ore.uncouple([u(t).diff(t) - v(t), v(t).diff(t) - total * u(t)], u(t))
    assert sympy.expand(equation.lhs - u(t).diff(t, 2) + total * u(t)) == 0


@pytest.mark.parametrize(
    "number",
    [
        sqrt(2) + I * sqrt(3) + sqrt(6),
        sympy.cbrt(2),
        sympy.CRootOf(y**5 - y - 1, 0),
        sympy.Integer(7) ** 9000,
    ],
    ids=["radicals", "cube root", "CRootOf", "long"],
)
def test_numbers(number):
    operator = ore.scalar_equation(Matrix([[0, 1], [number / x, 0]]), (x, D), 0, system=True)
    assert sympy.expand(operator - D**2 + number / x) == 0


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        (u(x).diff(x) - u(x) * v(x), "nonlinear"),
        (u(x).diff(x) - sin(u(x)), "nonlinear"),
        (u(x).diff(x) - sympy.Integral(u(y), (y, 0, x)), "not linear"),
        (u(x).diff(x) - sympy.Integral(u(x), x), "not linear"),
        (u(x).diff(x) - sympy.Integral(u(y), (y, 0, 1)), "not linear"),
        (u(x + 1) - sympy.Sum(u(n), (n, 0, x)), "not linear"),
        (u(x).diff(x) - f(u(x)), "not linear"),
        (u(x).diff(x) - u(x).diff(x).subs(x, 0), "not linear"),
        (u(x).diff(x) - u(x + 1), "both"),
        (u(x + Rational(1, 2)) - u(x), "plus an integer"),
        (u(2 * x) - u(3 * x), "powers of one"),
        (u(x).diff(x) - u(0), "conditions"),
        (u(x).diff(x) == u(x), "write Eq"),
    ],
)
def test_what_cannot_be_read_is_named(equation, cause):
    with pytest.raises(oreform.ReadError, match=cause):
        ore.uncouple([equation, v(x)], u(x), [u(x), v(x)])


def test_other_refusals():
    with pytest.raises(oreform.NoSolutionError, match="unknowns="):
        ore.uncouple(u(x).diff(x) - f(x), u(x))
    with pytest.raises(oreform.ReadError, match="homogeneous"):
        ore.symmetric_power(u(x).diff(x) - 1, u(x), 2)
    with pytest.raises(oreform.ReadError, match="free of S"):
        ore.rank(1 / S, (n, S))
    with pytest.raises(oreform.ReadError, match="polynomial in D"):
        ore.rank(f(D), (x, D))
    with pytest.raises(TypeError, match="variable and an operator"):
        ore.rank(AIRY, x)
    with pytest.raises(TypeError, match="transfrom"):
        ore.hermite_form(AIRY, (x, D), transfrom=True)
    with pytest.raises(ValueError, match="not a parameter"):
        ore.rank(AIRY, (x, D), set={a: 1})
    with pytest.raises(ValueError, match="another symbol"):
        ore.to_recurrence(D - n, (x, D), (n, S))
    with pytest.raises(sympy.SympifyError):
        ore.rank([["D"]], (x, D))


def test_values_are_set_in_order_and_inside_names():
    b, e = symbols("b e")
    equation = ore.uncouple(u(x).diff(x) - b * u(x) - exp(b * x), u(x), set={b: a, a: 1})
    assert equation == Eq(u(x).diff(x) - u(x), exp(x))
    assert ore.rank([[f(e) - f(0), e]], (x, D), set={e: 0}) == 0
    indexed = sympy.IndexedBase("s")
    assert ore.rank([[indexed[e] - indexed[1], e - 1]], (x, D), set={e: 1}) == 0
    assert ore.convert(f(e) * D + f(1), (x, D), set={e: 1, f(1): 3}) == 3 * D + 3
    assert ore.convert((e**2 - 1) / (e - 1) * D, (x, D), set={e: 1}) == 2 * D
    assert ore.convert(u(q * x) - q * u(x), u(x), set={q: 2}) == [Eq(u(2 * x) - 2 * u(x), 0)]
    with pytest.raises(ZeroDivisionError):
        ore.uncouple(u(x).diff(x) - exp(x / e), u(x), set={e: 0})
    with pytest.raises(ValueError, match="has been set by then"):
        ore.rank(a * D + b, (x, D), set={a: 1, b: a})


def test_guesses_are_warnings_at_the_callers_line():
    with pytest.warns(oreform.ReadWarning, match="1/4") as caught:
        assert ore.convert(0.25 * D, (x, D)) == D / 4
    with pytest.warns(oreform.ReadWarning, match="products") as also:
        assert ore.ask("convert", "{{Dx*x, s[1, 2]}}")["A"][1] == sympy.IndexedBase("s")[1, 2]
    assert caught[0].filename == also[0].filename == __file__
    with pytest.warns(oreform.ReadWarning, match="system=True"):
        ore.scalar_equation(Matrix([[0, 1], [x, 0]]), (x, D), 0)


@pytest.mark.parametrize("text", ["{{I*D}}", "# algebraic: I^2+1\n[[I*D]]", "# parameters: I\n[[I*D]]"])
def test_the_name_i_in_a_text(text):
    assert ore.ask("convert", text)["A"][0] == (sympy.Symbol("I") if "parameters" in text else I) * D


def test_hermite_verify_multiply():
    h, transform = ore.hermite_form(AIRY, (x, D), transform=True)
    functions = [u(x), v(x)]
    pairs = zip(applied(transform, applied(AIRY, functions)), applied(h, functions), strict=True)
    assert all(is_zero(left - right) for left, right in pairs)
    assert ore.multiply(transform, AIRY, (x, D)) == h
    assert ore.verify(AIRY, h, transform, (x, D))
    assert not ore.verify_transformation(AIRY, AIRY, transform, (x, D))
    triangular = ore.hermite_form(applied(AIRY, functions), [v(x), u(x)])
    assert triangular == [Eq(v(x) - u(x).diff(x), 0), Eq(u(x).diff(x, 2) - x * u(x), 0)]


def test_forms_and_checkers():
    over = x, D
    h = ore.hermite_form(AIRY, over)
    assert ore.popov_form(h, over) == ore.weak_popov_form(h, over) == ore.reduced_form(h, over) == AIRY
    checkers = [ore.is_hermite, ore.is_popov, ore.is_weak_popov, ore.is_reduced, ore.is_unimodular]
    assert [holds(AIRY, over) for holds in checkers] == [False, True, True, True, False]
    assert [holds(h, over) for holds in checkers] == [True, False, False, False, False]
    assert not ore.is_popov(AIRY, over, shifts=[0, -3])
    assert ore.same_module(AIRY, h, over)
    assert (ore.rank(AIRY, over), ore.determinant_degree(AIRY, over)) == (2, 2)
    assert ore.determinant_degree(sympy.zeros(2), over) is None
    j, left, right = ore.jacobson_form(sympy.diag(y, y - 1), (x, y), True, ring="commutative")
    assert (left * sympy.diag(y, y - 1) * right).expand() == j == sympy.diag(1, y**2 - y)


def test_linear_algebra():
    over = x, D
    assert ore.kernel([D, 1], over) == Matrix([[-1, D]])
    assert ore.kernel(AIRY, over).shape == ore.hermite_form(sympy.zeros(0, 2), over).shape == (0, 2)
    assert ore.hermite_form([], [u(x), v(x)]) == []
    assert ore.solve(AIRY, [[D**2 - x, 0]], over) == Matrix([[D, 1]])
    assert ore.multiply(ore.inverse(UNIMODULAR, over), UNIMODULAR, over) == sympy.eye(2)
    assert ore.left_inverse([D, 1], over) == ore.right_inverse([[D, 1]], over).T == Matrix([[0, 1]])
    with pytest.raises(oreform.NoSolutionError):
        ore.inverse(AIRY, over)


def test_arithmetic():
    over = x, D
    assert (ore.gcrd([D**2 - 1, D + 1], over), ore.gcld([D**2, D], over)) == (D + 1, D)
    assert ore.lclm([D - 1, D + 1], over, transform=True) == (D**2 - 1, [D + 1, D - 1])
    assert ore.lcrm([D - 1, D + 1], over) == D**2 - 1
    assert solves(ore.lclm([u(x).diff(x) - u(x), x * u(x).diff(x) - u(x)], u(x)), u(x), exp(x) + 2 * x)
    assert ore.divide(D**2, D + x, over) == (D - x, x**2 - 1)
    assert ore.adjoint(x * D, over) == -x * D - 1
    assert ore.convert(x**2 * D**2, over, "euler") == D**2 - D
    assert ore.convert(u(n + 1) - n * u(n), u(n), into=(n, S)) == S - n
    assert ore.multiply(S, x, (x, S), ring=(q * x, 0), set={q: Rational(1, 2)}) == x * S / 2
    assert ore.convert(sympy.expand((x + 1) ** 3) * D, over, factored=True) == (x + 1) ** 3 * D


def test_closure():
    wave, growth = u(x).diff(x, 2) + u(x), v(x).diff(x) - v(x)
    assert solves(ore.symmetric_product([wave, growth], [u(x), v(x)], into=w(x)), w(x), exp(x) * sin(x))
    assert solves(ore.symmetric_power(wave, u(x), 2), u(x), sin(x) * cos(x))
    assert ore.exterior_power(D**2 + x * D + 1, (x, D), 2) == D + x
    energy = v(x) * (u(x) ** 2 + u(x).diff(x) ** 2)
    assert ore.annihilator([growth, wave], [u(x), v(x)], energy, into=w(x)) == Eq(w(x).diff(x) - w(x), 0)
    assert ore.annihilator(D**2 + 1, (x, D), sum(each**2 for each in symbols("f f1"))) == D
    assert solves(ore.algebraic(Eq(u(x), 1 + x * u(x) ** 2), u(x)), u(x), (1 - sqrt(1 - 4 * x)) / (2 * x))
    assert ore.algebraic(y**3 - x, (x, D), root=y) == D - 1 / (3 * x)
    assert solves(ore.compose(wave, u(x), 1 / x), u(x), sin(1 / x))
    assert solves(ore.compose(wave, u(x), y**2 - x, root=y), u(x), sin(sqrt(x)))
    recurrence = ore.to_recurrence(growth, v(x), u(n))
    assert solves(recurrence, u(n), 1 / sympy.factorial(n))
    assert ore.to_ode(recurrence, u(n), v(x)) == Eq(growth, 0)


def test_systems():
    system = [w(x).diff(x) - u(x) - w(x) / x, u(x).diff(x) - v(x), v(x).diff(x) - x * u(x)]
    found = ore.blocks(system, [w(x), u(x), v(x)])
    assert (found["blocks"], found["solved_for"]) == ([[u(x), v(x)], [w(x)]], [u(x), w(x)])
    assert found["operators"] == [Eq(u(x).diff(x, 2) - x * u(x), 0), Eq(w(x).diff(x) - w(x) / x, u(x))]
    assert found["ways_back"][2] == Eq(v(x), u(x).diff(x))
    alone = ore.blocks(system, [w(x), u(x), v(x)], transform=False)["operators"]
    assert alone[1] == Eq(w(x).diff(x) - w(x) / x, 0)
    found = ore.cyclic_vector([u(x).diff(x), v(x).diff(x) - 1], [u(x), v(x)], others=True)
    z, solution = found["vector"].lhs, {u(x): a, v(x): x + q}
    for equation in (found["operator"], found["y1"].subs(solution), found["y2"].subs(solution)):
        assert solves(equation, z, found["vector"].rhs.subs(solution))
    m, t = Matrix([[0, 1], [x, a]]), Matrix([[1, x], [0, x]])
    assert (ore.gauge(m, t, x) - t.inv() * (m * t - t.diff(x))).applyfunc(cancel) == sympy.zeros(2)


def test_solutions():
    bessel = x**2 * u(x).diff(x, 2) + x * u(x).diff(x) + (x**2 - a**2) * u(x)
    points = [
        (each["factor"], each["kind"], set(each["exponents"])) for each in ore.singularities(bessel, u(x))
    ]
    assert points == [(x, "regular", {a, -a}), (sympy.oo, "irregular", set())]
    s = sympy.Symbol("s")
    assert ore.singularities(x * D - s, (x, D))[0]["indicial"] == D - s
    assert ore.desingularize(x * D - 2, (x, D)) == D**3
    assert ore.rational_solutions(x * u(x).diff(x) + 2 * u(x), u(x)) == [1 / x**2]
    assert ore.rational_solutions(u(x).diff(x) - 1 / x, u(x)) == ([1], None)
    assert ore.polynomial_solutions(Eq(u(n) - u(n - 1), 2 * n - 1), u(n)) == ([1], n**2)
    basis = ore.rational_solutions([u(x).diff(x) - v(x), x * v(x).diff(x) + 2 * v(x)], [u(x), v(x)])
    assert len(basis) == 2
    assert all(first.diff(x) == second for first, second in basis)


def test_without_proof():
    answer = ore.ask("hermite", AIRY, over=(x, D), proof=False, algorithm="modular")
    assert not answer.proved
    assert answer["H"] == ore.hermite_form(AIRY, (x, D))
