"""The solvers that `install` replaces. They need ore_algebra: name this file to pytest to run them."""

import pytest
from ore_algebra import OreAlgebra
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

import oreform
from oreform import _ore_algebra_solutions as ours

BASES = [
    ZZ["x"],
    QQ["x"],
    QQ["x"].fraction_field(),
    QQ["a"].fraction_field()["x"],
    QuadraticField(2, "r")["x"],
]


@pytest.fixture(autouse=True)
def _uninstalled():
    yield
    oreform.uninstall()


def planted(base, name):
    """An operator whose solutions are a polynomial and a fraction, and x."""
    algebra, x = OreAlgebra(base, name), base.gen()
    field = base.fraction_field()
    solutions = field(2 * x**2 + base.base_ring().gen()), 1 / field(3 * x + 1)
    quotients = (field(algebra.gen()(y)) / y for y in solutions)
    first, second = (q.denominator() * algebra.gen() - q.numerator() for q in quotients)
    return first.lclm(second), x


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("name", ["Dx", "Sx"])
@pytest.mark.parametrize("method", ["rational_solutions", "polynomial_solutions"])
def test_solutions_have_their_number(base, name, method):
    operator, x = planted(base, name)
    is_moved = (base, name, method) == (BASES[3], "Sx", "rational_solutions")
    for rhs in (), (operator(x**3) / 5, x, operator(1 / x)):
        theirs, found = getattr(operator, method)(rhs), getattr(ours, method)(operator, rhs)
        assert len(found) == len(theirs) > 0
        for y, *constants in found:
            assert y != 0
            assert operator(y) == sum(c * f for c, f in zip(constants, rhs, strict=True))
            # For a recurrence with parameters, the original leaves the user's field of constants.
            assert y.parent() is (base.fraction_field() if is_moved else theirs[0][0].parent())
            assert all(c.parent() is base.base_ring() for c in constants)


@pytest.mark.parametrize("base", BASES[:3])
@pytest.mark.parametrize("name", ["Dx", "Sx"])
def test_desingularize_leads_as_theirs_does(base, name):
    operator, _ = planted(base, name)
    theirs, found = operator.desingularize(), ours.desingularize(operator)
    assert found.parent() is theirs.parent()
    assert found % operator == 0
    assert found.leading_coefficient().degree() <= theirs.leading_coefficient().degree()


def test_install_puts_them_in_place_and_leaves_the_rest(monkeypatch):
    asked = []
    monkeypatch.setattr(ours, "ask", lambda name, *a, **k: asked.append(name) or oreform.ask(name, *a, **k))
    oreform.install()
    x = ZZ["x"].gen()
    operator = x * OreAlgebra(ZZ["x"], "Dx").gen() - 2
    assert operator.rational_solutions() == operator.polynomial_solutions() == [(x**2,)]
    assert operator.desingularize() == operator.parent().gen() ** 3
    assert asked == ["rational-solutions", "polynomial-solutions", "desingularize"]
    assert operator.polynomial_solutions(degree=1) == []
    assert len(OreAlgebra(QQ["x"], "Qx", q=2)("Qx - 4").polynomial_solutions()) == 1


@pytest.mark.parametrize("name", ["Dx", "Sx"])
def test_parameters_without_a_field(name):
    operator, x = planted(ZZ["a"]["x"], name)
    assert ours.desingularize(operator) % operator == 0
    for method, count in (ours.rational_solutions, 3), (ours.polynomial_solutions, 2):
        found = method(operator, [operator(x**3) / (5 * x.base_ring().gen())])
        assert len(found) == count
        assert all(5 * x.base_ring().gen() * operator(y) == c * operator(x**3) for y, c in found)
