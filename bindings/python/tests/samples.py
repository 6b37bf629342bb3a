"""Rings and seeded random operators."""

from functools import cache
from random import Random

from sage.matrix.constructor import matrix
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.rational_field import QQ

TWISTS = {
    "diff": lambda base, t: base.derivation(t),
    "euler": lambda base, t: t * base.derivation(t),
    "shift": lambda base, t: base.hom([t + 1]),
    "delta": lambda base, t: base.derivation(base.one(), twist=base.hom([t + 1])),
    "qshift": lambda base, t: base.hom([3 * t]),
    "general": lambda base, t: base.derivation(t, twist=base.hom([2 * t + 1])),
    "commutative": lambda base, t: base.Hom(base).identity(),
}


@cache
def ore_ring(name="diff", base=None):
    base = QQ["t"].fraction_field() if base is None else base
    return OrePolynomialRing(base, TWISTS[name](base, base.gen()), "D")


def generators(name="diff"):
    ring = ore_ring(name)
    return ring, ring.base_ring().gen(), ring.gen()


def random_operator(ring, random, order=1, degree=1, scalars=None):
    base = ring.base_ring()
    if scalars is None:
        scalars = [base.gen() ** power for power in range(degree + 1)]
    return ring([sum(random.randint(-9, 9) * base(x) for x in scalars) for _ in range(order + 1)])


def random_matrix(ring, rows, columns, seed=0, **sizes):
    random = Random(seed)
    return matrix(
        ring, rows, columns, [random_operator(ring, random, **sizes) for _ in range(rows * columns)]
    )


def unimodular(ring, size, seed=0):
    entries = random_matrix(ring, size, size, seed)
    upper, lower = (
        matrix(ring, size, size, lambda i, j, up=up: 1 if i == j else entries[i, j] if (i < j) == up else 0)
        for up in (True, False)
    )
    return upper * lower


def identity(ring, size):
    return matrix(ring, size, size, lambda i, j: int(i == j))
