"""Sage's towers of polynomial rings and fraction fields, to and from integer polynomials."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ._sage import (
    QQ,
    ZZ,
    FractionField_generic,
    MPolynomialRing_base,
    NumberFields,
    PolynomialRing_commutative,
    lcm,
)

# A polynomial, as its integer for each tuple of exponents.
Terms = dict[tuple[int, ...], int]
# A numerator and a denominator, with None for 1.
Fraction = tuple[Terms, Terms | None]


class Layer:
    """A ring of a tower. Exponents go with its generators: the outermost first, an algebraic number last."""

    def __init__(self, ring: Any, generators: list[Any], minimal_polynomial: Terms | None) -> None:
        self.ring = ring
        self.generators = [ring(generator) for generator in generators]
        self.minimal_polynomial = minimal_polynomial

    def split(self, elements: list[Any]) -> tuple[list[Terms], Terms]:
        """The numerators of the elements over one denominator, and that denominator."""
        raise NotImplementedError

    def build(self, terms: Terms) -> Any:
        """The element with these terms."""
        raise NotImplementedError

    def quotient(self, numerator: Any, denominator: Any) -> Any:
        """The quotient, in a field, of two coprime results of `build`."""
        return numerator / denominator

    def numbers(self) -> Any:
        """QQ or the number field at the foot of the tower."""
        ring = self.ring
        while ring.base_ring() is not ring and ring not in NumberFields():
            ring = ring.base_ring()
        return ring.fraction_field()

    def fraction(self, element: Any) -> Fraction:
        (numerator,), denominator = self.split([element])
        return numerator, None if denominator == {(0,) * len(self.generators): 1} else denominator


class Rationals(Layer):
    def __init__(self, ring: Any) -> None:
        super().__init__(ring, [], None)

    def split(self, elements: list[Any]) -> tuple[list[Terms], Terms]:
        common = lcm([ZZ.one(), *{element.denominator() for element in elements}])
        return [{(): int(element * common)} for element in elements], {(): int(common)}

    def build(self, terms: Terms) -> Any:
        return self.ring(terms.get((), 0))


class Polynomials(Layer):
    def __init__(self, ring: Any) -> None:
        self.base = layer_of(ring.base_ring())
        self.count = ring.ngens()
        self.is_univariate = isinstance(ring, PolynomialRing_commutative)
        super().__init__(ring, [*ring.gens(), *self.base.generators], self.base.minimal_polynomial)
        # From a list of integers, FLINT's ZZ[t] is built far faster than anything else.
        is_flat = self.is_univariate and isinstance(self.base, Rationals) and not ring.is_sparse()
        self.integer_ring = ring.change_ring(ZZ) if is_flat else None

    def split(self, elements: list[Any]) -> tuple[list[Terms], Terms]:
        monomials = [element.dict() for element in elements]
        parts, denominator = self.base.split([value for each in monomials for value in each.values()])
        remaining = iter(parts)
        numerators = []
        for each in monomials:
            powers = ((power,) if self.is_univariate else tuple(power) for power in each)
            numerators.append({own + rest: n for own in powers for rest, n in next(remaining).items()})
        return numerators, {(0,) * self.count + rest: n for rest, n in denominator.items()}

    def build(self, terms: Terms) -> Any:
        if self.integer_ring is not None and terms:
            integers = [0] * (max(terms)[0] + 1)
            for (power,), integer in terms.items():
                integers[power] = integer
            return self.ring(self.integer_ring(integers))
        groups: dict[Any, Terms] = defaultdict(dict)
        for exponents, integer in terms.items():
            own = exponents[0] if self.is_univariate else exponents[: self.count]
            groups[own][exponents[self.count :]] = integer
        return self.ring({own: self.base.build(group) for own, group in groups.items()})


class Fractions(Layer):
    def __init__(self, ring: Any) -> None:
        self.base = layer_of(ring.ring())
        super().__init__(ring, self.base.generators, self.base.minimal_polynomial)

    def split(self, elements: list[Any]) -> tuple[list[Terms], Terms]:
        common, *others = {element.denominator() for element in elements} or {self.base.ring.one()}
        numerators = [element.numerator() for element in elements]
        if others:
            common = lcm([common, *others])
            numerators = [element.numerator() * (common // element.denominator()) for element in elements]
        # The denominator that the base finds is common to both, and cancels.
        *parts, denominator = self.base.split([*numerators, common])[0]
        return parts, denominator

    def build(self, terms: Terms) -> Any:
        return self._element(self.base.build(terms), self.base.ring.one())

    def quotient(self, numerator: Any, denominator: Any) -> Any:
        return self._element(numerator.numerator(), denominator.numerator())

    def _element(self, numerator: Any, denominator: Any) -> Any:
        if not denominator.is_one() and denominator.is_unit():
            numerator, denominator = numerator * denominator.inverse_of_unit(), self.base.ring.one()
        # Sage's gcd of what is in lowest terms already would take longer than the whole computation.
        return self.ring._element_class(self.ring, numerator, denominator, coerce=False, reduce=False)


class Isomorphic(Layer):
    """A ring that is handled through maps to and from another."""

    def __init__(
        self,
        ring: Any,
        model: Layer,
        into: Callable[[Any], Any],
        back: Callable[[Any], Any],
        minimal_polynomial: Terms | None,
    ) -> None:
        self.model, self.into, self.back = model, into, back
        super().__init__(ring, [back(generator) for generator in model.generators], minimal_polynomial)

    def split(self, elements: list[Any]) -> tuple[list[Terms], Terms]:
        return self.model.split([self.into(element) for element in elements])

    def build(self, terms: Terms) -> Any:
        return self.back(self.model.build(terms))


def _number_field(field: Any) -> Layer:
    if not field.is_absolute():
        absolute = field.absolute_field("a")
        back, into = absolute.structure()
        model = _number_field(absolute)
        return Isomorphic(field, model, into, back, model.minimal_polynomial)
    if field.degree() == 1:
        return Isomorphic(field, Rationals(QQ), QQ, field, None)
    model = Polynomials(QQ["x"])
    minimal_polynomial = model.fraction(model.ring(field.polynomial().list()))[0]
    return Isomorphic(field, model, lambda number: model.ring(number.list()), field, minimal_polynomial)


def layer_of(ring: Any) -> Layer:
    if ring is QQ or ring is ZZ:
        return Rationals(ring)
    if isinstance(ring, FractionField_generic):
        return Fractions(ring)
    if isinstance(ring, PolynomialRing_commutative | MPolynomialRing_base):
        return Polynomials(ring)
    if ring in NumberFields():
        return _number_field(ring)
    raise NotImplementedError(f"{ring} is not built from QQ or a number field by polynomials and fractions")
