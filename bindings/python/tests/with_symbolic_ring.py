"""What needs Sage's symbolic ring, which CI lacks. Name this file to pytest to run it."""

import pytest
from sage.all__sagemath_symbolics import QQ, SR, QuadraticField, exp, function, matrix, sin, sqrt
from samples import generators, ore_ring

import oreform
from oreform import symbolic

t, D, eps = SR.var("t D eps")
u, v = function("u"), function("v")


def test_closed_forms_are_symbolic():
    field = QuadraticField(2, "r")
    ring = ore_ring("diff", field["t"].fraction_field())
    assert oreform.hyperexponential_solutions(ring.gen() - field.gen()) == [exp(SR(field.gen()) * t)]
    _, n, S = generators("shift")
    first, second = oreform.closed_forms((S - n - 1) * (S - 2))["solutions"]
    assert first.is_trivially_equal(2**t) and second.parent() is SR and "sum(" in str(second)
    _, x, d = generators()
    particular = oreform.closed_forms(d, 1 / (x**3 + x + 1))["particular"]
    assert abs(particular.diff(t)(t=1).n() - QQ(1) / 3) < 1e-10


@pytest.mark.parametrize("name", ["a", "psi", "simplify"])
def test_functions_as_coefficients(name):
    a = function(name)(t)
    found = symbolic.uncouple([u(t).diff(t) == a * v(t), v(t).diff(t) == sin(t) * u(t)], u(t), [u(t), v(t)])
    expected = u(t).diff(t, 2) - a.diff(t) / a * u(t).diff(t) - a * sin(t) * u(t)
    assert (found.lhs() - expected).expand().is_trivial_zero() and found.rhs().is_trivial_zero()
    assert symbolic.rank(matrix([[sqrt(t), t], [D, D * sqrt(t)]]), (t, D)) == 2


def test_equations_and_matrices():
    assert str(symbolic.dsolve(u(t).diff(t) == 2 * u(t), ics={u(0): 3})) == "u(t) == 3*e^(2*t)"
    assert symbolic.eps_form(matrix([[(eps + 1) / t]]), t) == (matrix([[t]]), matrix([[eps / t]]))
    assert str(symbolic.series(D - 1, (t, D), 2)) == "[t + Order(t^2) + 1]"
