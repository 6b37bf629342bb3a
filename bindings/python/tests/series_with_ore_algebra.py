"""What `install` replaces of terms, series, guessing and factors. Name this file to pytest to run it."""

import random
from math import comb, prod

import pytest
from ore_algebra import OreAlgebra, guess
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.rational_field import QQ

import oreform
from oreform import _ore_algebra_factors as factors
from oreform import _ore_algebra_series as series

BASES = [ZZ["x"], QQ["x"], QQ["x"].fraction_field(), QQ["a"]["x"], QuadraticField(2, "r")["x"]]
every_base = pytest.mark.parametrize("base", BASES, ids=["ZZ", "QQ", "fractions", "parameter", "root"])
seeded = pytest.mark.parametrize("seed", range(6))


@pytest.fixture(autouse=True)
def _uninstalled():
    yield
    oreform.uninstall()


def polynomial(base, generator, degree=1):
    terms = (generator.randint(-4, 4) * base.gen() ** k for k in range(degree))
    return base(sum(terms) + generator.randint(1, 3) * base.gen() ** degree + base.base_ring().gen())


def operator(algebra, generator, order):
    return algebra([polynomial(algebra.base_ring(), generator) for _ in range(order + 1)])


def parents(values):
    return [None if each is None else each.parent() for each in values]


@every_base
@seeded
def test_to_list(base, seed):
    generator = random.Random(seed)
    L = operator(OreAlgebra(base, "Sx"), generator, 3)
    L = (base.gen() - 6) * L if seed % 3 == 0 else L
    init, start = [ZZ(1), QQ(2) / 3, ZZ(5), ZZ(0)][: 3 + seed % 2], seed - 3
    count = 14 if base is BASES[3] else 60
    theirs, ours = L.to_list(init, count, start), series.to_list(L, init, count, start)
    assert (ours, parents(ours)) == (theirs, parents(theirs))
    assert series.to_list(L, init, count, start, append=True) is init and init == theirs


def test_q_to_list():
    base = ZZ["q"].fraction_field()["x"]
    L = operator(OreAlgebra(base, "Qx"), random.Random(0), 2)
    assert series.q_to_list(L, [1, 2], 6, 1) == L.to_list([1, 2], 6, 1)


@every_base
@seeded
def test_power_series_solutions(base, seed):
    generator, algebra = random.Random(seed), OreAlgebra(base, "Dx")
    x, D = base.gen(), algebra.gen()
    exponents = [generator.choice([-1, 0, 1, 3, QQ(1) / 2]) for _ in range(3)]
    singular = prod(QQ(e).denominator() * x * D - QQ(e).numerator() for e in exponents) + x**2
    for L in (operator(algebra, generator, 2), singular, x**2 * D**2 + D + x):
        theirs, ours = L.power_series_solutions(7), series.power_series_solutions(L, 7)
        assert (ours, parents(ours)) == (theirs, parents(theirs))
        assert [each.prec() for each in ours] == [each.prec() for each in theirs]


@pytest.mark.parametrize("base", BASES[:3])
@pytest.mark.parametrize("name", ["Sx", "Dx", "Fx", "Cx"])
def test_guess(base, name, monkeypatch):
    data, algebra = [ZZ(comb(2 * k, k)) + k for k in range(90)], OreAlgebra(base, name)
    theirs, asked = guess(data, algebra), []
    monkeypatch.setattr(series, "ask", lambda *a, **k: asked.append(oreform.ask(*a, **k)) or asked[-1])
    oreform.install()
    ours = guess(data, algebra)
    assert len(asked) == 1 and ours.parent() is theirs.parent() and ours in (theirs, -theirs)


def test_guess_with_a_parameter_bounds_and_no_equation():
    a = QQ["a"].gen()
    data, algebra = [1 / (k + a) + a**k for k in range(50)], OreAlgebra(a.parent()["x"], "Sx")
    theirs = guess(data, algebra)
    oreform.install()
    assert guess(data, algebra) in (theirs, -theirs)
    generator, algebra = random.Random(0), OreAlgebra(ZZ["x"], "Sx")
    for count in (30, 300):
        with pytest.raises(ValueError):
            guess([generator.randint(1, 99) for _ in range(count)], algebra)
    with pytest.raises(ValueError):
        guess([2**k + 3**k for k in range(300)], algebra, order=1)


@pytest.mark.parametrize("base", BASES[:3])
@seeded
def test_right_factors(base, seed):
    generator, algebra = random.Random(seed), OreAlgebra(base, "Sx")
    x, S = base.gen(), algebra.gen()
    parts = [operator(algebra, generator, 1), S - 2, x * S - 2 * x - 2, S**2 - 3]
    L = parts[0].lclm(*generator.sample(parts[1:], 2))
    theirs, ours = L.right_factors(), factors.right_factors(L)
    assert sorted(map(len, ours)) == sorted(map(len, theirs))

    def spans(found):
        return {str(each[0].lclm(*each[1:]).normalize()) for each in found}

    assert spans(ours) == spans(theirs)
    assert sorted(each for each in map(str, ours) if "," not in each) == sorted(
        each for each in map(str, theirs) if "," not in each
    )
    assert {each[0].parent() for each in ours} == {each[0].parent() for each in theirs}


@seeded
def test_hyperexponential_solutions(seed):
    generator, algebra = random.Random(seed), OreAlgebra(QQ["x"], "Dx")
    x, D = algebra.base_ring().gen(), algebra.gen()
    L = (D - generator.randint(1, 5)).lclm(2 * x * D - generator.randint(1, 5))
    (theirs, _), (ours, extensions) = L.hyperexponential_solutions(), factors.hyperexponential_solutions(L)
    assert {str(each.monic()) for each in ours} == {str(each.monic()) for each in theirs}
    assert (parents(ours), extensions) == ([algebra] * 2, [])
    with pytest.raises(NotImplementedError):
        factors.hyperexponential_solutions(x**2 * D**2 + x * D - 2)


def test_factor():
    algebra = OreAlgebra(QQ["x"], "Dx")
    x, D = algebra.base_ring().gen(), algebra.gen()
    elliptic = 4 * x * (x - 1) * D**2 + (8 * x - 4) * D + 1
    for L in ((x * D - 1) * (x * (x - 1) * D - 2), elliptic * (x * D - 2), elliptic):
        theirs, ours = L.factor(), factors.factor(L)
        assert prod(ours) == L
        assert (parents(ours), sorted(f.order() for f in ours)) == (
            parents(theirs),
            sorted(f.order() for f in theirs),
        )
    assert len(factors.factor(elliptic.symmetric_power(3))) == 1
    # These are irreducible over QQ, but not over the algebraic numbers.
    for L in (x**3 * D**3 + x**2 * D**2 + x * D + 1, D**4 - 2 * x * D**2 - 2 * D + x**2 - 2):
        with pytest.raises(NotImplementedError):
            factors.factor(L)
