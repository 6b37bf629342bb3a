"""ore_algebra's divisors and closure operations, with its signatures, parents and normalisation.

Special cases that need no linear algebra stay with the originals, which call these again for what remains.
"""

from math import comb
from typing import Any

from ._problem import ask
from ._replacing import replaces, require
from ._rings import operator_ring
from ._sage import ZZ, MPolynomialRing_base, PolynomialRing, parent

_OPERATOR = ("ore_operator", "UnivariateOreOperator")
_COMPOSITION = "annihilator_of_composition"
# The sign of ore_algebra's annihilators follows the pivots of its solver, so only that solver can repeat it.
# It keeps the problems up to these sizes, which take it milliseconds and whose results people have recorded.
_TINY_DIMENSION, _TINY_DEGREE, _TINY_BITS = 4, 3, 32


def _are_alike(*operators: Any) -> bool:
    """Whether they lie in one algebra, and have positive orders."""
    return all(parent(each) is operators[0].parent() and each.order() > 0 for each in operators)


def _is_tiny(dimension: int, algebra: Any, functions: list[Any]) -> bool:
    field = operator_ring(algebra).field
    if dimension > _TINY_DIMENSION or len(field.generators) > 1:
        return False
    parts = (part for each in functions for part in field.fraction(field.ring(each)) if part)
    terms = (term for part in parts for term in part.items())
    return all(sum(powers) <= _TINY_DEGREE and n.bit_length() <= _TINY_BITS for powers, n in terms)


def _has_usual_product_rule(algebra: Any) -> bool:
    """Whether its rule for D(u*v) is the one that follows from the twist. A user may have given another."""
    ring = operator_ring(algebra)
    if ring.t is None or not ring.is_twisted:
        return False
    (sigma_t, delta_t), t = ring.twists[ring.t], ring.field.generators[ring.t]
    usual = (0, 0, 1) if delta_t == 0 else (0, 1, (sigma_t - t) / delta_t)
    return tuple(algebra._product_rule() or ()) == usual


def _primitive(question: str, *inputs: Any, **settings: Any) -> Any:
    return ask(question, *inputs, primitive=True, progress=False, **settings)["operator"]


def _annihilator(question: str, *inputs: Any, **settings: Any) -> Any:
    """Scaled as by their solvers: to coprime integers, or over a number field to a monic first entry."""
    found = _primitive(question, *inputs, **settings)
    field = operator_ring(found.parent()).field
    if field.minimal_polynomial is None:
        return found
    # The exponent of the algebraic number comes last.
    numerator, _ = field.fraction(found.coefficients()[0])
    top = max(numerator)[:-1]
    lead = sum(
        n * field.generators[-1] ** powers[-1] for powers, n in numerator.items() if powers[:-1] == top
    )
    return (1 / lead) * found


def inside(algebra: Any, operator: Any) -> Any:
    """An operator without denominators, in an algebra whose coefficients may be polynomials."""
    return algebra([algebra.base_ring()(each) for each in operator.list()])


@replaces(*_OPERATOR, "gcrd")
def gcrd(self: Any, *other: Any, **kwargs: Any) -> Any:
    require(other and not kwargs and _are_alike(self, *other))
    return inside(self.parent(), ask("gcrd", [self, *other], progress=False)["operator"].normalize())


@replaces(*_OPERATOR, "lclm")
def lclm(self: Any, *other: Any, **kwargs: Any) -> Any:
    is_usual = kwargs.get("algorithm", "linalg") == "linalg" and kwargs.get("solver") is None
    require(other and is_usual and _are_alike(self, *other))
    return inside(self.parent(), _primitive("lclm", [self, *other])).normalize()


@replaces(*_OPERATOR, "symmetric_product")
def symmetric_product(self: Any, other: Any, solver: Any = None) -> Any:
    require(solver is None and _are_alike(self, other) and min(self.order(), other.order()) > 1)
    require(_has_usual_product_rule(self.parent()))
    require(not _is_tiny(self.order() * other.order(), self.parent(), self.list() + other.list()))
    return _annihilator("symmetric-product", [self, other])


@replaces(*_OPERATOR, "symmetric_power")
def symmetric_power(self: Any, exp: Any, solver: Any = None) -> Any:
    require(solver is None and self.order() > 1 and exp in ZZ and exp > 1)
    # The classes with a product of their own scale its results in their own way.
    require(
        getattr(type(self).symmetric_product, "__wrapped__", None) and _has_usual_product_rule(self.parent())
    )
    require(not _is_tiny(comb(self.order() + int(exp) - 1, int(exp)), self.parent(), self.list()))
    return _annihilator("symmetric-power", self, exponent=int(exp))


@replaces(*_OPERATOR, "annihilator_of_associate")
def annihilator_of_associate(self: Any, other: Any, solver: Any = None) -> Any:
    require(solver is None and _are_alike(self) and parent(other) is self.parent() and not other.is_zero())
    require(
        other.order() > _TINY_DIMENSION
        or not _is_tiny(self.order(), self.parent(), self.list() + other.list())
    )
    return _annihilator("uncouple", self, vector=other)


@replaces(*_OPERATOR, "annihilator_of_polynomial")
def annihilator_of_polynomial(self: Any, poly: Any, solver: Any = None, blocks: Any = 1) -> Any:
    algebra, ring, order = self.parent(), parent(poly), self.order()
    require(
        solver is None
        and order > 0
        and isinstance(ring, MPolynomialRing_base)
        and blocks in ZZ
        and blocks > 0
    )
    field, (length, rest) = algebra.base_ring().fraction_field(), divmod(ring.ngens(), int(blocks))
    require(rest == 0 and length >= order and ring.base_ring().fraction_field() is field)
    require(_has_usual_product_rule(algebra))
    dimension = sum(
        comb(order * blocks + degree - 1, degree) for degree in {sum(e) for e in poly.exponents()}
    )
    require(not _is_tiny(dimension, algebra, self.list() + poly.coefficients()))
    names = [f"solution_{block}_" for block in range(blocks)]
    renamed = PolynomialRing(
        field, ring.ngens(), [f"{name}{k or ''}" for name in names for k in range(length)]
    )
    found = _annihilator("annihilator", [self] * blocks, renamed(poly.dict()), names=",".join(names))
    # For a polynomial that vanishes, the original gives one of several operators.
    require(found.order() > 0)
    return inside(algebra, found)


@replaces("differential_operator_1_1", "UnivariateDifferentialOperatorOverUnivariateRing", _COMPOSITION)
def differential_composition(self: Any, a: Any, solver: Any = None, with_transform: bool = False) -> Any:
    require(solver is None and not with_transform and self.order() > 0)
    algebra, field = self.parent(), self.base_ring().fraction_field()
    if a in field:
        inner = field(a)
        require(inner.numerator().degree() > 1 or inner.denominator().degree() > 0)
        require(not _is_tiny(self.order(), algebra, [*self.list(), inner]))
        return inside(algebra, _annihilator("compose", self, inner))
    try:
        polynomial = PolynomialRing(field, "algebraic_function")(a.minpoly().list())
    except (TypeError, ValueError, AttributeError):
        raise NotImplementedError from None
    require(not all(each.derivative() == 0 for each in polynomial.monic()))
    require(not _is_tiny(self.order() * polynomial.degree(), algebra, self.list() + polynomial.list()))
    return inside(algebra, _annihilator("compose", self, polynomial, root=polynomial.parent().gen()))


def _stride(self: Any, a: Any, solver: Any) -> int:
    """The integer u > 1 with a = u*x. The originals reduce every other a to that."""
    require(solver is None and self.order() > 0 and a in self.base_ring())
    ratio = self.base_ring()(a) / self.base_ring().gen()
    require(ratio in ZZ and ZZ(ratio) > 1)
    require(ZZ(ratio) > _TINY_DIMENSION or not _is_tiny(self.order(), self.parent(), self.list()))
    return int(ZZ(ratio))


@replaces("recurrence_operator_1_1", "UnivariateRecurrenceOperatorOverUnivariateRing", _COMPOSITION)
def recurrence_composition(self: Any, a: Any, solver: Any = None) -> Any:
    stride, x = _stride(self, a, solver), self.base_ring().gen()
    # The original scales the operator before it puts u*x for x.
    found = _primitive("compose", self, stride * x).map_coefficients(lambda each: each(x / stride))
    return inside(self.parent(), _annihilator("lclm", [found])).map_coefficients(
        lambda each: each(stride * x)
    )


@replaces("q_operator_1_1", "UnivariateQRecurrenceOperatorOverUnivariateRing", _COMPOSITION)
def q_composition(self: Any, a: Any, solver: Any = None) -> Any:
    inner = self.base_ring().gen() ** _stride(self, a, solver)
    return inside(self.parent(), _annihilator("compose", self, inner))
