"""Terms, series, closed forms and changes of basis, about Sage's objects."""

import pytest
import sympy
from sage.arith.misc import binomial, factorial
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.infinity import Infinity
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from samples import generators, ore_ring

import oreform


def with_parameter(kind, name="a"):
    ring = ore_ring(kind, QQ[name].fraction_field()["t"].fraction_field())
    field = ring.base_ring()
    return ring, field.gen(), ring.gen(), field.base_ring().gen()


def as_sympy(expression):
    """Without Sage's symbolic ring it is SymPy's already."""
    return sympy.sympify(expression, strict=True)


def test_terms():
    ring, t, S, a = with_parameter("shift")
    found = oreform.terms(S - t - a, [1], 3)
    assert found == [1, a, a * (a + 1)]
    assert found[2].parent() is a.parent()
    assert oreform.terms(S - t, [1], 30, start=1, last=True) == factorial(29)
    assert oreform.terms(S - 1, [0], 4, right_side=t) == [0, 0, 1, 3]
    assert oreform.terms(matrix(ring, [[S, -1], [-1, S - 1]]), [(0, 1)], 6)[-1] == vector([5, 8])
    with pytest.warns(UserWarning):
        assert oreform.terms((t - 1) * S - 1, [1], 3) == [1, -1, None]


def test_series():
    _, t, D = generators()
    (found,) = oreform.series(D - 1, 8)
    assert found["series"] == [found["series"][0].parent().gen().exp(8)]
    assert (found["series"][0].prec(), found["series"][0].base_ring(), found["exponent"]) == (8, QQ, 0)
    logarithmic = next(each for each in oreform.series(t * D**2 + D + t, 4) if len(each["series"]) == 2)
    assert [each.padded_list() for each in logarithmic["series"]] == [
        [0, 0, QQ(1) / 4, 0],
        [1, 0, -QQ(1) / 4, 0],
    ]
    (far,) = oreform.series(t * D - t - 2, 2, at=Infinity)
    assert (far["point"], far["exponent"], as_sympy(far["exponential"])) == (Infinity, -2, sympy.Symbol("t"))


def test_series_with_new_constants():
    _, t, D = generators()
    (family,) = oreform.series(t**2 * D**2 + t * D + t - 2, 2)
    exponent = family["exponent"]
    assert exponent**2 == 2
    assert family["series"][0].list() == [1, -1 / (2 * exponent + 1)]
    _, t, D, a = with_parameter("diff", "r")
    (family,) = oreform.series((t**2 - a) * D - 1, 2, at=t**2 - a)
    assert family["point"] ** 2 == a
    assert 2 * family["point"] * family["exponent"] == 1


def test_guess():
    catalan = [binomial(2 * k, k) // (k + 1) for k in range(40)]
    ring, t, S = generators("shift")
    assert oreform.guess(catalan, ring) == (t + 2) * S - 4 * t - 2
    y = ring.base_ring()["y"].gen()
    assert oreform.guess(catalan, y.parent()) == t * y**2 - y + 1
    ring, t, D, a = with_parameter("diff")
    assert oreform.guess([a**k / factorial(k) for k in range(20)], ring) == D - a


def test_closed_forms():
    ring, t, D, a = with_parameter("diff")
    x, b = sympy.symbols("t a")
    found = oreform.hyperexponential_solutions(D**2 - a)
    assert set(map(as_sympy, found)) == {sympy.exp(sign * sympy.sqrt(b) * x) for sign in (1, -1)}
    answer = oreform.closed_forms((D**2 - t) * (t * D - a))
    assert (list(map(as_sympy, answer["solutions"])), answer["complete"]) == ([x**b], False)
    assert answer["remaining"].degree() == 2 and answer["remaining"].parent() is ring
    assert sympy.diff(as_sympy(oreform.closed_forms(D, 1 / t)["particular"]), x) == 1 / x
    _, t, S = generators("shift")
    assert len(oreform.hypergeometric_solutions(S**3 - S - 1)) == 3


def test_factor():
    field = QuadraticField(2, "r")
    ring = ore_ring("diff", field["t"].fraction_field())
    t, D = ring.base_ring().gen(), ring.gen()
    product = (D**2 - t) * (D - field.gen() / t)
    answer = oreform.factor(product)
    left, right = answer["factors"]
    assert (left * right).right_monic() == product
    assert answer["irreducible"] == [True, True]


def test_changes_of_basis():
    ring, t, _, eps = with_parameter("diff", "eps")
    form = eps * matrix([[1 / t, 0], [1 / (t + 1), 2 / (t - 1)]])
    system = oreform.gauge(form, matrix([[t, 0], [eps / t**2, 1]]), ring)
    change, found = oreform.fuchsian_form(system, ring)
    assert oreform.gauge(system, change, ring) == found
    change, found, letters = oreform.eps_form(system, ring, letters=True)
    assert oreform.gauge(system, change, ring) == found
    assert found == eps * sum(
        each["matrix"] * each["letter"].derivative() / each["letter"] for each in letters
    )
    for root in (matrix([[(eps + QQ(1) / 2) / t]]), form + matrix([[1 / (2 * t), 0], [0, 1 / (2 * t)]])):
        with pytest.raises(oreform.NoSolutionError):
            oreform.eps_form(root, ring, eps)
        assert oreform.compose_system(root, t**2, ring) == 2 * t * root.apply_map(lambda each: each(t**2))
