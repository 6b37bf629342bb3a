"""The rings and kinds of object that go in and come out."""

import re

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, NumberField, QuadraticField
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR
from sage.version import version
from samples import TWISTS, generators, ore_ring, random_matrix

import oreform

x = QQ["x"].gen()
BASES = {
    "nested": lambda: QQ["eps"]["t"],
    "nested fields": lambda: QQ["eps"].fraction_field()["t"],
    "t inside": lambda: QQ["t"]["eps"],
    "t first": lambda: QQ["t", "eps"],
    "t last": lambda: ZZ["eps", "m", "t"],
    "two parameters": lambda: QQ["eps", "m"].fraction_field()["t"],
    "integers": lambda: ZZ["t"],
    "quadratic": lambda: QuadraticField(-1, "i")["t"],
    "golden": lambda: NumberField(x**2 - x - 1, "g")["t"],
    "not monic": lambda: NumberField(3 * x**3 - x / 2 - 1, "c")["t"],
    "linear": lambda: NumberField(x - 2, "c")["t"],
    "cyclotomic": lambda: CyclotomicField(5)["t"],
    "relative": lambda: NumberField([x**2 - 2, x**2 - 3], "r")["t"],
    "number and parameter": lambda: QuadraticField(2, "r")["t", "eps"],
}


def tower_generators(ring):
    return [] if ring in (QQ, ZZ) else [*ring.gens(), *tower_generators(ring.base_ring())]


def check_hermite_form(a, ring):
    h, u = oreform.hermite_form(a, transformation=True, algorithm="modular")
    assert h.base_ring() == ring
    assert u * a.change_ring(ring) == h
    assert h[0, 0] == 1
    assert h[1, 0] == 0
    assert h[1, 1].is_monic()
    assert oreform.verify(a, h, u)
    return h


@pytest.mark.parametrize("name", BASES)
def test_parameters_and_number_fields(name):
    base = BASES[name]()
    field = base.fraction_field()
    scalars = [field(each) for each in tower_generators(base)]
    t = next(each for each in scalars if str(each) == "t")
    ring = OrePolynomialRing(field, field.derivation(t), "D")
    D, first, last = ring.gen(), scalars[0], scalars[-1]
    a = matrix(ring, [[D + t / (last + 2), sum(scalars) / 3], [first / (t + last), D + last]])
    assert check_hermite_form(a, ring)[1, 1].degree() == 2


@pytest.mark.parametrize("name", TWISTS)
@pytest.mark.parametrize("constants", [QQ, ZZ, QQ["eps"]])
def test_results_lie_over_the_fraction_field(name, constants):
    base = constants["t"]
    a = random_matrix(ore_ring(name, base), 2, 2)
    h, u = oreform.hermite_form(a, transformation=True)
    assert h.base_ring().base_ring() is base.fraction_field()
    assert u * a == h
    if constants is QQ:
        assert h == oreform.hermite_form(a.change_ring(ore_ring(name)))


@pytest.mark.parametrize("over_fractions", [True, False])
@pytest.mark.parametrize("nested", [True, False])
def test_symbolic_q(over_fractions, nested):
    def q_shift(base):
        t, q = base("t"), base(polynomials("q"))
        return OrePolynomialRing(base, base.hom([q * t] if nested else [q, q * t]), "S")

    polynomials = QQ["q"].fraction_field()["t"] if nested else QQ["q", "t"]
    ring = q_shift(polynomials.fraction_field() if over_fractions else polynomials)
    S, t, q = ring.gen(), ring(polynomials("t")), ring(polynomials("q"))
    a = matrix(ring, [[S + t, q], [t, S + q * t]])
    h, u = oreform.hermite_form(a, transformation=True)
    assert u * a == h
    assert oreform.gcrd((S + q) * (t * S + 1), (S - t) * (t * S + 1)) == h.base_ring()(
        [1 / polynomials("t"), 1]
    )


@pytest.mark.skipif(version == "9.5", reason="Sage 9.5 has no such ring")
def test_an_ore_ring_without_a_twist():
    base = QQ["t"]
    ring = OrePolynomialRing(base, TWISTS["commutative"](base, base.gen()), "D", polcast=False)
    divisor = oreform.gcrd(base.gen() * ring.gen() + 1)
    assert isinstance(divisor.parent(), OrePolynomialRing)
    assert divisor.list() == [1 / base.gen(), 1]


def test_a_shift_of_an_inner_variable():
    inner = QQ["t"]
    base, t = inner["eps"], inner.gen()
    ring = OrePolynomialRing(base, base.hom([base.gen()], base_map=inner.hom([base(t + 1)])), "S")
    S, eps = ring.gen(), base.gen()
    a = matrix(ring, [[S + t, eps], [t, S + eps * t]])
    h, u = oreform.hermite_form(a, transformation=True)
    assert u * a == h
    assert h.base_ring().gen() * t == (t + 1) * h.base_ring().gen()


@pytest.mark.parametrize("base", [QuadraticField(-1, "i"), QQ["a", "b"], ZZ])
def test_plain_polynomial_rings(base):
    ring = base["x"]
    a = matrix(ring, [[ring.gen() + base.gen(), 2], [3, base.gen() * ring.gen()]])
    check_hermite_form(a, base.fraction_field()["x"])


def test_coefficients_behave_as_those_that_sage_reduced():
    for field in (QQ["t"].fraction_field(), ZZ["t"].fraction_field(), QQ["t", "eps"].fraction_field()):
        t = field.gen()
        D = OrePolynomialRing(field, field.derivation(t), "D").gen()
        for expected in (t / 2, (t + 1) / (2 * t - 6)):
            found = oreform.gcrd(D + expected)[0]
            assert found == expected
            assert hash(found) == hash(expected)
            assert found.denominator().is_unit() == expected.denominator().is_unit()


@pytest.mark.parametrize(
    "integer", [1, 2**63 - 1, 2**63, 2**64 - 1, 2**64, 2**128 + 1, 7**20000], ids=range(7)
)
@pytest.mark.parametrize("sign", [1, -1])
def test_integers_cross_exactly(integer, sign):
    _, t, D = generators()
    operator = D**2 + (sign * ZZ(integer) * t**5 + 1) / (t + integer)
    assert oreform.gcrd(operator) == operator


def test_the_kind_of_object_is_kept():
    ring, t, D = generators()
    rows = [[D, t], [0, 2]]
    assert oreform.hermite_form(rows) == [[D, 0], [0, 1]]
    assert rows == [[D, t], [0, 2]]
    assert oreform.hermite_form(matrix(ring, rows, sparse=True)).is_sparse()
    assert oreform.popov_form(matrix(ring, 2, 3), include_zero_vectors=False).dimensions() == (0, 3)


@pytest.mark.parametrize("name", TWISTS)
@pytest.mark.parametrize("base", [ZZ["t"], QQ["t"].fraction_field()])
@pytest.mark.parametrize("shape", [(2, 2), (3, 1), (1, 2)])
def test_uncouple_has_no_denominators(name, base, shape):
    ring = ore_ring(name, base)
    a = random_matrix(ring, *shape)
    rows = [a[i, :].list() for i in range(shape[0])]
    staircase, u = oreform.uncouple(rows, extended=True)
    assert matrix(ring, rows) == a
    assert all(entry.parent() is ring for row in staircase + u for entry in row)
    assert all(c.denominator() == 1 for row in staircase + u for entry in row for c in entry.list())
    assert matrix(ring, u) * a == matrix(ring, staircase)
    assert oreform.is_unimodular(u)
    for result in (staircase, oreform.uncouple(rows)):
        assert all(entry == 0 for i, row in enumerate(result) for entry in row[:i])
        assert oreform.same_module(result, rows)


def unsupported_rings():
    plane, line, gaussian = QQ["s", "t"], QQ["t"], QuadraticField(-1, "i")
    yield from (QQ, plane, line.fraction_field(), RR["x"], ore_ring("diff", GF(5)["t"]))
    yield OrePolynomialRing(line, line.hom([line.gen() ** 2]), "M")
    yield OrePolynomialRing(plane, plane.derivation(plane.gen(0)) + plane.derivation(plane.gen(1)), "D")
    yield OrePolynomialRing(gaussian, gaussian.hom([-gaussian.gen()]), "C")


@pytest.mark.parametrize("ring", list(unsupported_rings()))
def test_an_unsupported_ring_is_named(ring):
    with pytest.raises(NotImplementedError, match=re.escape(str(ring))):
        oreform.hermite_form(matrix(ring, [[1]]))


def test_rings_with_different_twists_do_not_mix():
    with pytest.raises(ValueError, match="different rings"):
        oreform.gcrd(ore_ring("diff").gen(), ore_ring("shift").gen())
    assert oreform.gcrd(ore_ring("shift", ZZ["t"]).gen(), ore_ring("shift").gen()) == ore_ring("shift").gen()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda D: oreform.rank(D), TypeError, "list of rows"),
        (lambda D: oreform.rank([D, D]), TypeError, "list of rows"),
        (lambda D: oreform.rank([[D], [D, D]]), ValueError, "different lengths"),
        (lambda D: oreform.rank([[D, RR(0.5)]]), TypeError, "coercion"),
        (lambda D: oreform.gcrd(), ValueError, "no entry"),
        (lambda D: oreform.rank([[D]], algorithm="fast"), ValueError, "unknown algorithm"),
        (lambda D: oreform.rank([[D]], algorithm="linear-system"), NotImplementedError, "Hermite"),
        (lambda D: oreform.rank([[D]], thread=1), TypeError, "'thread'"),
        (lambda D: oreform.rank([[D]], time_limit=-1), ValueError, "positive"),
        (lambda D: oreform.rank([[D**3]], size_limits={"order": 2}), OverflowError, "order"),
        (lambda D: oreform.popov_form([[D]], shifts=[]), ValueError, "0 shifts"),
        (lambda D: oreform.popov_form([[D]], shifts=[0.5]), TypeError, "integer"),
        (lambda D: oreform.solve_left([[D]], [D, D]), ValueError, "1×2"),
        (lambda D: oreform.determinant_degree([[D, D]]), ValueError, "square"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(ore_ring().gen())
