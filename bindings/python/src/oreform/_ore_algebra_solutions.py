"""ore_algebra's desingularization and its rational and polynomial solutions, with its signatures."""

from collections.abc import Sequence
from typing import Any

from ._problem import ask
from ._replacing import replaces, require

_OPERATOR = ("ore_operator_1_1", "UnivariateOreOperatorOverUnivariateRing")


def _polynomials(operator: Any) -> Any:
    return operator.base_ring().fraction_field().ring()


@replaces(*_OPERATOR, "desingularize")
def desingularize(self: Any, m: Any = -1) -> Any:
    require(m < 0 and self.order() > 0)
    ring, found = _polynomials(self), ask("desingularize", self, least=True, progress=False)["operator"]
    return self.parent().change_ring(ring)(_whole(ring, found.list())[1]).normalize()


def _solutions(question: str, operator: Any, rhs: Sequence[Any]) -> list[list[Any]]:
    """The rows (y, c_1, c_2, ...) with L(y) = c_1*f_1 + c_2*f_2 + ..., those for L(y) = 0 first."""
    require(not operator.is_zero())
    field = operator.base_ring().fraction_field()
    algebra = operator.parent().change_ring(field)
    # The constants are further unknowns.
    kills_constants, count = algebra.gen() - algebra(algebra.gen()(field.one())), len(rhs)
    rows = [[kills_constants if j == i else algebra.zero() for j in range(count + 1)] for i in range(count)]
    rows.append([*(algebra(-field(each)) for each in rhs), algebra(operator)])
    basis = ask(question, rows, progress=False)["solutions"]
    return [[field(each[0]) for each in (row[-1], *row[:-1])] for row in reversed(basis)]


def _whole(ring: Any, entries: list[Any]) -> tuple[Any, list[Any]]:
    """A constant, and the polynomial entries times it in `ring`, whose coefficients may be no field."""
    constants = ring.base_ring().fraction_field()
    wider = ring.change_ring(constants)
    polynomials = [wider(each.numerator()) // wider(each.denominator()) for each in entries]
    scale = constants.one()
    if not ring.base_ring().is_field():
        for coefficient in (c for each in polynomials for c in each.coefficients()):
            scale *= (scale * coefficient).denominator()
    return scale, [ring(scale * each) for each in polynomials]


@replaces(*_OPERATOR, "polynomial_solutions")
def polynomial_solutions(self: Any, rhs: Any = (), degree: Any = None, solver: Any = None) -> Any:
    require(degree is None and solver is None)
    rows = [_whole(_polynomials(self), row)[1] for row in _solutions("polynomial-solutions", self, rhs)]
    return [(y, *(each[0] for each in constants)) for y, *constants in rows]


@replaces(*_OPERATOR, "rational_solutions")
def rational_solutions(
    self: Any, rhs: Any = (), denominator: Any = None, degree: Any = None, solver: Any = None
) -> Any:
    require(denominator is None and degree is None and solver is None)
    ring, found = _polynomials(self), []
    # Only for differential equations does the original pass to the field of constants.
    is_differential = self.parent().is_D() or self.parent().is_T()
    field = (
        ring.change_ring(ring.base_ring().fraction_field()) if is_differential else ring
    ).fraction_field()
    for y, *constants in _solutions("rational-solutions", self, rhs):
        scale, whole = _whole(ring, constants)
        found.append(
            (field(scale) * field(y.numerator()) / field(y.denominator()), *(each[0] for each in whole))
        )
    return found
