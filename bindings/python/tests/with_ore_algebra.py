"""Tests that need ore_algebra, which pip's index does not have. Name this file to pytest to run them."""

import re
from functools import partial

import ore_algebra.ideal
import pytest
from ore_algebra import OreAlgebra
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ
from samples import random_matrix

import oreform
from oreform import _ore_algebra_closure as closure

THEIR_UNCOUPLE = ore_algebra.ideal.uncouple
BASES = [ZZ["x"], QQ["x"], QQ["x"].fraction_field(), ZZ["a"]["x"], QQ["x", "a"], QuadraticField(2, "r")["x"]]


def rows_of(a):
    return [a[i, :].list() for i in range(a.nrows())]


def product(left, right):
    columns = list(zip(*right, strict=True))
    return [[sum(a * b for a, b in zip(row, column, strict=True)) for column in columns] for row in left]


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("name", ["Dx", "Sx", "Fx", "Tx", "Qx", "Jx", "Cx"])
def test_forms_and_uncouple(base, name):
    algebra = OreAlgebra(base, name, q=2)
    a = random_matrix(algebra, 2, 2, scalars=[1, *base.gens(), base.base_ring().gen()])
    rows = rows_of(a)
    h, u = oreform.hermite_form(rows, transformation=True)
    assert h[0][0].parent() is algebra.change_ring(base.fraction_field())
    assert product(u, rows) == h
    assert oreform.hermite_form(a) == matrix(h[0][0].parent(), h)

    staircase, u = oreform.uncouple(rows, extended=True)
    assert rows == rows_of(a)
    assert all(entry.parent() is algebra for row in staircase + u for entry in row)
    assert product(u, rows) == staircase
    assert staircase[1][0] == 0
    assert oreform.same_module(staircase, rows)


@pytest.mark.parametrize("name", ["Dx", "Sx"])
def test_the_answers_are_theirs(name):
    a = random_matrix(OreAlgebra(ZZ["x"], name), 3, 3)
    ours, theirs = oreform.uncouple(rows_of(a)), THEIR_UNCOUPLE(rows_of(a))
    assert oreform.same_module(ours, theirs)
    assert ours[2][2] == theirs[2][2].normalize()
    p, q = a[0, 0] * a[1, 1], a[0, 1] * a[1, 1]
    assert oreform.gcrd(p, q) == p.gcrd(q).monic()
    assert oreform.lclm(p, q) == p.lclm(q).monic()


def test_scalars_with_an_algebra():
    algebra, x = OreAlgebra(QQ["x"], "Dx"), QQ["x"].gen()
    assert oreform.uncouple([[x, 1], [2 * x, 2]], algebra) == [[algebra(x), algebra(1)], [0, 0]]


def test_several_operators_are_refused():
    algebra = OreAlgebra(QQ["x", "y"], "Dx", "Dy")
    with pytest.raises(NotImplementedError, match=re.escape(str(algebra))):
        oreform.uncouple([[1]], algebra)


def test_install_serves_their_solver():
    oreform.install()
    oreform.install()
    algebra = OreAlgebra(ZZ["x"], "Dx")
    x, Dx = algebra.base_ring().gen(), algebra.gen()
    rows = [[x * Dx, algebra(-2)], [algebra(-2), x * Dx]]
    staircase = ore_algebra.ideal.uncouple([row[:] for row in rows])
    assert staircase == oreform.uncouple(rows)
    assert ore_algebra.ideal.uncouple.__wrapped__ is THEIR_UNCOUPLE
    solutions = ore_algebra.ideal.solve_triangular_system(staircase, [[0, 0]])
    solutions = [y for y, _ in solutions if any(y)]
    assert len(solutions) == 2
    assert all(row[0](y[0]) + row[1](y[1]) == 0 for y in solutions for row in rows)

    modular = random_matrix(OreAlgebra(GF(101)["x"], "Dx"), 2, 2)
    assert ore_algebra.ideal.uncouple(rows_of(modular)) == THEIR_UNCOUPLE(rows_of(modular))


def before_and_after(compute, monkeypatch):
    """Their result, and that after `install`, with how many questions reached the library."""
    oreform.uninstall()
    theirs, asked = compute(), []
    monkeypatch.setattr(closure, "ask", lambda *given, **more: asked.append(1) or oreform.ask(*given, **more))
    monkeypatch.setattr(closure, "_TINY_DIMENSION", 0)
    oreform.install()
    try:
        return theirs, compute(), len(asked)
    finally:
        oreform.uninstall()


def assert_same(compute, monkeypatch, up_to_sign=True):
    theirs, ours, count = before_and_after(compute, monkeypatch)
    assert count > 0
    assert ours.parent() is theirs.parent()
    assert ours == theirs or (up_to_sign and ours == -theirs)


def two_operators(base, name):
    algebra = OreAlgebra(base, name, q=2)
    x, d, c = base("x"), algebra.gen(), base.gens()[-1] if base.ngens() > 1 else base.base_ring().gen()
    return 2 * (x + 1) * d**2 + x * d + 3 * c, (2 * x - 1) * d**2 + 4 * d - 6


@pytest.mark.parametrize("base", BASES)
@pytest.mark.parametrize("name", ["Dx", "Sx", "Fx", "Tx"])
def test_install_keeps_their_divisors_and_associates(base, name, monkeypatch):
    a, b = two_operators(base, name)
    right = a.parent().gen() - 2 * base("x")
    assert_same(lambda: a.lclm(right), monkeypatch, up_to_sign=False)
    assert_same(lambda: (a * right).gcrd(b * right, right * right), monkeypatch, up_to_sign=False)
    assert_same(lambda: a.annihilator_of_associate(right), monkeypatch)


@pytest.mark.parametrize(
    ("base", "name"), [*((base, name) for base in BASES[:5] for name in ("Dx", "Sx")), (BASES[1], "Qx")]
)
def test_install_keeps_their_products(base, name, monkeypatch):
    a, b = two_operators(base, name)
    assert_same(lambda: a.symmetric_product(b), monkeypatch)
    assert_same(lambda: b.symmetric_power(3), monkeypatch)
    u, u1, _, v, _, v2 = base["u, u1, u2, v, v1, v2"].gens()
    assert_same(lambda: b.annihilator_of_polynomial(u * v2 + base("x") * u1 * v, blocks=2), monkeypatch)


@pytest.mark.parametrize("base", BASES[:3])
def test_install_keeps_their_compositions(base, monkeypatch):
    x, field = base.gen(), base.fraction_field()
    y = field["y"].gen()
    root = field.extension(y**2 + y + x, "y").gen()
    cases = {"Dx": [x**2 / (2 * x + 1), root, root + x], "Sx": [3 * x + 1, 4 - 2 * x], "Qx": [2 * x + 1]}
    for name, inner_functions in cases.items():
        a, _ = two_operators(base, name)
        for inner in inner_functions:
            assert_same(partial(lambda a, inner: a.annihilator_of_composition(inner), a, inner), monkeypatch)


def test_the_rest_goes_to_the_originals(monkeypatch):
    modular, other = two_operators(GF(101)["x"], "Dx")
    a, b = two_operators(ZZ["x"], "Dx")
    calls = [
        lambda: modular.symmetric_product(other),
        lambda: a.lclm(a.parent().zero()),
        lambda: a.symmetric_product(b, solver=a.parent()._solver(ZZ["x"].fraction_field())),
        lambda: a.annihilator_of_composition(2 * ZZ["x"].gen()),
    ]
    for compute in calls:
        theirs, ours, count = before_and_after(compute, monkeypatch)
        assert (ours, count) == (theirs, 0)
    assert ore_algebra.ideal.uncouple is THEIR_UNCOUPLE
    assert not hasattr(type(a).lclm, "__wrapped__")
