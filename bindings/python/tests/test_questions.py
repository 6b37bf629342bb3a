"""The closure operations, systems and solutions, checked by Sage's own arithmetic."""

import inspect
from pathlib import Path

import pytest
from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from samples import TWISTS, generators, ore_ring, random_matrix

import oreform

every_ring = pytest.mark.parametrize("name", TWISTS)


def act(operator, function):
    """For D = d/dt."""
    return sum(c * function.derivative(k) for k, c in enumerate(operator.list()))


@every_ring
def test_arithmetic(name):
    a, b = random_matrix(ore_ring(name), 2, 2), random_matrix(ore_ring(name), 2, 2, seed=1)
    assert oreform.multiply(a, b) == a * b
    p, q = oreform.multiply(a[0, 0], a[0, 1]), b[0, 0]
    assert p == a[0, 0] * a[0, 1]
    quotient, remainder = oreform.divide(p, q)
    assert (quotient * q + remainder, remainder.degree()) == (p, 0)
    quotient, remainder = oreform.divide(p, q, right=False)
    assert q * quotient + remainder == p
    multiple, u, v = oreform.xlclm(p, q)
    assert multiple == u * p == v * q == oreform.lclm(p, q)
    assert oreform.adjoint(p * q) == oreform.adjoint(q) * oreform.adjoint(p)


def test_other_rings():
    ring, t, D = generators()
    assert oreform.adjoint(t * D) == -t * D - 1
    theta = oreform.convert(t**2 * D**2, "euler")
    assert theta.list() == [0, -1, 1]
    assert theta.parent().gen() * t == t * theta.parent().gen() + t
    assert oreform.convert(theta, "diff", into=ring) == t**2 * D**2


def test_series_with_parameters_and_numbers():
    numbers = QuadraticField(2, "r")
    field, other = numbers["a", "x"].fraction_field(), numbers["n", "a"].fraction_field()
    (a, x), (n, b), r = field.gens(), other.gens(), numbers.gen()
    D = OrePolynomialRing(field, field.derivation(x), "D").gen()
    S = OrePolynomialRing(other, other.hom([n + 1, b]), "S").gen()
    assert oreform.to_recurrence(D - r * a, S.parent()) == S - r * b / (n + 1)
    assert oreform.to_recurrence(D - a).list() == [-a / (x + 1), 1]
    assert oreform.to_ode((n + 1) * S - r * b, D.parent()) == D - r * a
    with pytest.raises(ValueError, match="twist"):
        oreform.to_recurrence(D - a, D.parent())
    with pytest.raises(ValueError, match="constants"):
        oreform.to_recurrence(D - a, ore_ring("shift"))


def test_closure():
    ring, t, D = generators()
    assert oreform.symmetric_product(D - 1, t * D - 2) == D - 1 - 2 / t
    assert oreform.symmetric_power(D**2 - t, 2) == D**3 - 4 * t * D - 2
    assert oreform.exterior_power(D**2 + t * D + 1, 2) == D + t
    g, f1, f = PolynomialRing(ring.base_ring(), "g, f1, f").gens()
    assert oreform.annihilator([D**2 + 1, D - 1], t * g * (f**2 + f1**2)) == D - 1 - 1 / t
    assert oreform.annihilator(D - 1, g**2, names=["g"]) == D - 2
    with pytest.raises(ValueError, match="g is neither"):
        oreform.annihilator(D - 1, f * g)
    y, own_t = QQ["y", "t"].gens()
    assert oreform.algebraic(y**3 - own_t, y, ring) == D - 1 / (3 * t)
    assert oreform.compose(D - 1, 1 / t) == D + 1 / t**2
    z = ring.base_ring()["z"].gen()
    assert oreform.compose(D - 1, z**2 - t, root=z, primitive=True) == 4 * t * D**2 + 2 * D - 1


def test_systems():
    ring, t, D = generators()
    a = matrix(ring, [[D, -1, 0], [0, D, -1], [0, -t, D]])
    found = oreform.blocks(a, transformation=True)
    assert (found["blocks"], found["solved_for"], found["operators"]) == (
        [[1, 2], [0]],
        [1, 0],
        [D**2 - t, D],
    )
    assert found["right_sides"][1, 1] == 1
    constant = matrix(ring, [[D, 0], [0, D]])
    found = oreform.cyclic_vector(constant)
    assert found["operator"] == oreform.combination_equation(constant, found["vector"]) == D**2
    m, change = matrix([[0, 1], [t, 0]]), matrix([[1, t], [0, t]])
    slope = change.apply_map(lambda entry: entry.derivative())
    assert change * oreform.gauge(m, change, ring) == m * change - slope


def test_solutions():
    ring, t, D = generators()
    points = oreform.singularities(t**2 * D**2 + t * D + t**2 - 4)
    assert [(each["factor"], each["kind"], sorted(each["exponents"])) for each in points] == [
        (t, "regular", [-2, 2]),
        (Infinity, "irregular", []),
    ]
    assert points[0]["indicial"].list() == [-4, 0, 1]
    assert oreform.desingularize(t * D - 2) == D**3
    operator = oreform.lclm(t * D + 2, D - 1, t * D - 1)
    assert [act(operator, each) for each in oreform.rational_solutions(operator)] == [0, 0]
    assert oreform.polynomial_solutions(operator) == [t]
    assert oreform.rational_solutions(D, 1 / t) == ([1], None)
    basis, particular = oreform.rational_solutions(matrix(ring, [[D, -1], [0, D]]), [0, 6 * t])
    assert (len(basis), list(particular)) == (2, [t**3, 3 * t**2])


def test_every_question_has_a_tested_function():
    functions = [getattr(oreform, name) for name in oreform.__all__]
    functions = [each for each in functions if inspect.isfunction(each)]
    source = "".join(inspect.getsource(module) for module in set(map(inspect.getmodule, functions)))
    # `verify` asks two other questions, since it takes both kinds of echelon form.
    assert [question for question in oreform.questions() if f'"{question}"' not in source] == ["verify"]
    tests = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.glob("*.py"))
    assert [each.__name__ for each in functions if f".{each.__name__}" not in tests] == []
