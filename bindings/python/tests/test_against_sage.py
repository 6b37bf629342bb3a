"""Where Sage has its own answer, it is the same."""

from itertools import product
from random import Random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ
from samples import ore_ring, random_matrix, random_operator

import oreform

BOTH = (True, False)


def polynomial_matrices():
    ring = QQ["x"]
    for seed, (rows, inner, columns) in enumerate([(3, 3, 3), (2, 2, 4), (4, 2, 2), (4, 2, 3), (3, 1, 3)]):
        yield random_matrix(ring, rows, inner, seed, degree=0) * random_matrix(ring, inner, columns, seed + 9)


@pytest.mark.parametrize("algorithm", ["modular", "euclid"])
@pytest.mark.parametrize("a", [*polynomial_matrices(), random_matrix(ore_ring("commutative"), 2, 3)])
def test_forms_in_the_commutative_ring(a, algorithm):
    random = Random(0)
    assert oreform.rank(a, algorithm=algorithm) == a.hermite_form(False).nrows()
    for zeros in BOTH:
        h, u = oreform.hermite_form(a, True, zeros, algorithm=algorithm)
        expected, expected_u = a.hermite_form(zeros, True)
        assert (h, h.parent(), u.parent()) == (expected, expected.parent(), expected_u.parent())
    for zeros, row_wise in product(BOTH, BOTH):
        shifts = [random.randint(-3, 3) for _ in range(a.ncols() if row_wise else a.nrows())]
        p, u = oreform.popov_form(a, True, shifts, row_wise, zeros, algorithm=algorithm)
        expected, expected_u = a.popov_form(True, shifts, row_wise, zeros)
        assert (p, u.parent()) == (expected, expected_u.parent())
        assert oreform.weak_popov_form(a, False, shifts, row_wise, True).is_weak_popov(shifts, row_wise, True)
        assert oreform.reduced_form(a, False, shifts, row_wise).is_reduced(shifts, row_wise)


@pytest.mark.parametrize("a", list(polynomial_matrices()))
@pytest.mark.parametrize("row_wise", BOTH)
def test_kernels_and_orientations_in_the_commutative_ring(a, row_wise):
    shifts = list(range(a.nrows() if row_wise else a.ncols()))
    assert oreform.minimal_kernel_basis(a, shifts, row_wise) == a.minimal_kernel_basis(shifts, row_wise, True)
    for lower in BOTH:
        assert oreform.hermite_form(a, row_wise=row_wise, lower_echelon=lower).is_hermite(row_wise, lower)


def test_checkers_agree_in_every_combination_of_flags():
    x, random, answers = QQ["x"].gen(), Random(0), set()
    for _ in range(150):
        rows, columns = random.choice([(2, 2), (2, 3), (3, 2)])
        entries = random.choices([0, 1, 2, x, x**2 + 1], [8, 2, 1, 2, 1], k=rows * columns)
        a = matrix(QQ["x"], rows, columns, entries)
        for row_wise, flag, zeros in product(BOTH, repeat=3):
            shifts = [random.randint(0, 1) for _ in range(columns if row_wise else rows)]
            for name, arguments in {
                "is_hermite": (row_wise, flag, zeros),
                "is_popov": (shifts, row_wise, flag, zeros),
                "is_weak_popov": (shifts, row_wise, flag, zeros),
                "is_reduced": (shifts, row_wise, zeros),
            }.items():
                answer = getattr(oreform, name)(a, *arguments)
                assert answer == getattr(a, name)(*arguments), (name, a, arguments)
                answers.add((name, row_wise, flag, zeros, answer))
    assert len(answers) == 4 * 2**4


@pytest.mark.parametrize("name", ["diff", "euler", "shift", "delta", "qshift", "general"])
@pytest.mark.parametrize("algorithm", ["modular", "euclid"])
def test_gcrd_and_lclm(name, algorithm):
    random = Random(1)
    a, b, common = (random_operator(ore_ring(name), random, order) for order in (2, 1, 1))
    a, b = a * common, b * common
    assert oreform.gcrd(a, b, algorithm=algorithm) == a.right_gcd(b)
    assert oreform.lclm(a, b, algorithm=algorithm) == a.left_lcm(b)
    assert oreform.xgcrd(a, b, algorithm=algorithm) == a.right_xgcd(b)
