"""Each defining identity in each ring, checked with Sage's own product."""

from random import Random

import pytest
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from samples import TWISTS, generators, identity, ore_ring, random_matrix, random_operator, unimodular

import oreform

every_ring = pytest.mark.parametrize("name", TWISTS)


@pytest.mark.parametrize("algorithm", [None, "auto", "modular", "linear-system", "euclid"])
def test_the_example_of_giesbrecht_and_kim(algorithm):
    ring, t, D = generators()
    a = matrix(
        ring,
        [
            [D**2 + (t + 2) * D + 1, (2 * t + 1) * D + 2, (t + 1) * D + 1],
            [t * D + t**2 + 2 * t, D + 2 * t**2 + 2 * t + 2, t**2 + 4 * t],
            [D**2 + (t + 3) * D + t + 3, D**2 + (3 * t + 5) * D + 4 * t + 8, (4 * t + 2) * D + 8 * t + 7],
        ],
    )
    expected = [
        [D + t + 2, 2 * t + 1, (2 * t**2 + t - 2) / (2 * t) - 1 / (2 * t) * D],
        [0, D + t + 2, ring([1 + 7 * t / 2, t / (2 * t)])],
        [0, 0, D**2 + (t**2 + 2 * t - 1) / t * D - 2 / t],
    ]
    assert oreform.hermite_form(a, algorithm=algorithm) == matrix(ring, expected)


@every_ring
@pytest.mark.parametrize("shape", [(2, 2), (2, 3), (3, 2), (0, 2), (2, 0)])
def test_hermite_form(name, shape):
    a = random_matrix(ore_ring(name), *shape)
    before = a.list()
    h, u = oreform.hermite_form(a, transformation=True)
    assert a.list() == before
    assert h.parent() is a.parent()
    assert u * a == h
    assert oreform.verify(a, h, u)
    assert oreform.hermite_form(a, algorithm="modular", threads=1) == h
    assert oreform.rank(a) == min(shape)


@every_ring
@pytest.mark.parametrize("row_wise", [True, False])
@pytest.mark.parametrize("lower_echelon", [True, False])
def test_each_orientation_of_the_hermite_form(name, row_wise, lower_echelon):
    ring = ore_ring(name)
    a = random_matrix(ring, 3, 2, degree=0) * random_matrix(ring, 2, 3, seed=1)
    sides = {"row_wise": row_wise, "lower_echelon": lower_echelon}
    h, u = oreform.hermite_form(a, True, **sides)
    assert (u * a if row_wise else a * u) == h
    assert oreform.verify(a, h, u, **sides)
    assert not oreform.is_hermite(h, row_wise, not lower_echelon)
    short, cut = oreform.hermite_form(a, True, False, **sides)
    assert (short, cut) == ((h[:2, :], u[:2, :]) if row_wise else (h[:, :2], u[:, :2]))


@every_ring
@pytest.mark.parametrize("row_wise", [True, False])
@pytest.mark.parametrize(
    ("form", "checker"),
    [
        (oreform.popov_form, oreform.is_popov),
        (oreform.weak_popov_form, oreform.is_weak_popov),
        (oreform.reduced_form, oreform.is_reduced),
    ],
)
def test_shifted_forms(name, row_wise, form, checker):
    ring, sides = ore_ring(name), {"shifts": [-1, 2], "row_wise": row_wise}
    small, w = random_matrix(ring, 2, 2), unimodular(ring, 2)
    a = w * small if row_wise else small * w
    p, u = form(a, transformation=True, **sides)
    assert (u * a if row_wise else a * u) == p
    assert checker(p, **sides)
    assert not checker(a, **sides)
    assert oreform.verify_transformation(a, p, u, row_wise)
    assert oreform.popov_form(p, **sides) == oreform.popov_form(small, **sides)
    assert oreform.same_module(a, small, row_wise)
    assert not oreform.same_module(a, small * small, row_wise)


def test_verify_rejects_wrong_claims():
    ring, _, D = generators()
    a = random_matrix(ring, 2, 2)
    h, u = oreform.hermite_form(a, True)
    assert not oreform.verify(a, h + matrix(ring, [[0, 1], [0, 0]]), u)
    assert not oreform.verify(a, a, identity(ring, 2))
    assert not oreform.verify([[D]], [[D**2]], [[D]])


@every_ring
def test_kernels(name):
    a = random_matrix(ore_ring(name), 3, 1)
    left = oreform.minimal_kernel_basis(a, shifts=[0, 3, 1])
    assert left.dimensions() == (2, 3)
    assert (left * a).is_zero()
    assert oreform.is_popov(left, shifts=[0, 3, 1])
    right = oreform.minimal_kernel_basis(a.transpose(), row_wise=False)
    assert right.dimensions() == (3, 2)
    assert (a.transpose() * right).is_zero()
    assert oreform.minimal_kernel_basis(a.transpose()).dimensions() == (0, 1)


@every_ring
def test_solving(name):
    ring = ore_ring(name)
    a, x = random_matrix(ring, 2, 2), random_matrix(ring, 2, 2, seed=1)
    assert oreform.solve_left(a, x * a) == x
    assert oreform.solve_right(a, a * x) == x
    assert oreform.solve_left(a, (x * a)[0, :].list()) == x[0, :].list()
    assert oreform.solve_right(a, vector(ring, (a * x)[:, 0].list())) == vector(ring, x[:, 0].list())
    with pytest.raises(oreform.NoSolutionError):
        oreform.solve_left(a, [1, 0])


@every_ring
def test_inverses(name):
    ring = ore_ring(name)
    w, a = unimodular(ring, 3), random_matrix(ring, 2, 2)
    assert oreform.is_unimodular(w)
    assert oreform.inverse(w) * w == identity(ring, 3)
    assert oreform.left_inverse(w[:, :2]) * w[:, :2] == identity(ring, 2)
    assert w[:2, :] * oreform.right_inverse(w[:2, :]) == identity(ring, 2)
    assert not oreform.is_unimodular(a)
    with pytest.raises(ArithmeticError, match="not invertible"):
        oreform.inverse(a)


@every_ring
def test_jacobson_form(name):
    a = random_matrix(ore_ring(name), 2, 2)
    j, u, v = oreform.jacobson_form(a, transformation=True)
    assert u * a * v == j == oreform.jacobson_form(a)
    assert j[0, 1] == j[1, 0] == 0
    assert j[0, 0].degree() + j[1, 1].degree() == oreform.determinant_degree(a) == 2
    assert oreform.determinant_degree(a[:1, :].stack(a[:1, :])) == -1


@every_ring
def test_divisors_and_multiples(name):
    ring, random = ore_ring(name), Random(0)
    a, b, c, common = (random_operator(ring, random) for _ in range(4))
    g, u, v, w = oreform.xgcrd(a * common, b * common, c * common)
    assert g == u * a * common + v * b * common + w * c * common == oreform.gcrd([a * common, b * common])
    assert g.degree() == 1
    g, u, v = oreform.xgcld(common * a, common * b)
    assert g == common * a * u + common * b * v == oreform.gcld(common * a, common * b)
    assert g.degree() == 1
    left, right = oreform.lclm(a, b), oreform.lcrm(a, b)
    assert left.degree() == right.degree() == 2
    for each in (a, b):
        assert oreform.solve_left([[each]], [left])[0] * each == left
        assert each * oreform.solve_right([[each]], [right])[0] == right


@every_ring
def test_uncoupling(name):
    ring = ore_ring(name)
    m = random_matrix(ring, 3, 3, order=0)
    a = oreform.first_order_system(m.apply_map(lambda entry: entry[0], ring.base_ring()), ring)
    assert a + m == matrix(ring, 3, 3, lambda i, j: ring.gen() if i == j else 0)
    equation = oreform.scalar_equation(a, 2)
    assert equation == oreform.hermite_form(a)[2, 2] == oreform.scalar_equation(a, -1)
    assert oreform.uncouple_system(a, 2).expressions == [None, None, (1, [])]

    b = random_matrix(ring, 3, 2, seed=1, order=0)
    result = oreform.uncouple_system(a, 2, b, others=True)
    assert result.operator == equation
    multipliers = matrix(ring, [oreform.solve_left(a, [0, 0, equation])])
    assert (multipliers * b).list() == result.right_side
    for unknown in (0, 1):
        own, carried = result.expressions[unknown]
        multipliers = matrix(ring, [oreform.solve_left(a, [int(unknown == 0), int(unknown == 1), -own])])
        assert (multipliers * b).list() == carried
    assert oreform.solve_left(a, result.system) * b == result.system_right_side
    assert oreform.uncouple_system(a, 2, b[:, 0].list()).right_side == result.right_side[:1]


def test_an_unknown_without_an_equation():
    _, t, D = generators()
    with pytest.raises(oreform.NoSolutionError, match="no equation"):
        oreform.scalar_equation([[D, t]], 0)
    result = oreform.uncouple_system([[D, t]], 0, others=True)
    assert result.operator is result.right_side is None
    assert result.expressions[1] == (-1 / t * D, [])
    with pytest.raises(IndexError, match="no unknown 2"):
        oreform.scalar_equation([[D, t]], 2)
