"""Reads F(t)[D; sigma, delta] from a Sage parent."""

import sys
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ._coefficients import Fraction, Layer, layer_of
from ._core import Job
from ._sage import OrePolynomialRing, PolynomialRing_commutative, coercion_model, parent


def is_ore_algebra(ring: Any) -> bool:
    # Whoever holds one of its operators has imported it.
    module = sys.modules.get("ore_algebra.ore_algebra")
    return module is not None and isinstance(ring, module.OreAlgebra_generic)


def is_ore_ring(ring: Any) -> bool:
    return isinstance(ring, OrePolynomialRing) or is_ore_algebra(ring)


def _twist(ring: Any, element: Any) -> tuple[Any, Any]:
    """sigma and delta of an element of the base ring."""
    sigma = delta = None
    if isinstance(ring, OrePolynomialRing):
        sigma, delta = ring.twisting_morphism(), ring.twisting_derivation()
    elif is_ore_algebra(ring):
        sigma, delta = ring.sigma(), ring.delta()
    element = ring.base_ring()(element)
    return element if sigma is None else sigma(element), 0 if delta is None else delta(element)


def _unsupported(ring: Any, reason: object) -> NotImplementedError:
    return NotImplementedError(f"oreform does not support {ring}: {reason}")


def _morphism(field: Layer, place: int, sigma_t: Any, ring: Any) -> Any:
    """sigma, from a ring of the tower into the field, in the form in which a user would write it."""
    start = len(field.generators) - len(layer_of(ring).generators)
    places = range(start, start + ring.ngens())
    images = [sigma_t if own == place else field.generators[own] for own in places]
    if place in places:
        return ring.hom(images, field.ring)
    return ring.hom(images, field.ring, base_map=_morphism(field, place, sigma_t, ring.base_ring()))


def twisted_ring(field: Layer, place: int, sigma_t: Any, delta_t: Any, name: str) -> Any:
    """The `OrePolynomialRing` whose twist acts so on the generator at this place."""
    t = field.generators[place]
    if sigma_t == t:
        twist = delta_t * field.ring.derivation(t)
    else:
        twist = _morphism(field, place, sigma_t, field.ring)
        if delta_t != 0:
            twist = field.ring.derivation(delta_t / (sigma_t - t), twist=twist)
    return OrePolynomialRing(field.ring, twist, name)


class OperatorRing:
    """A Sage ring of operators, and the ring over its fraction field in which results lie."""

    def __init__(self, ring: Any) -> None:
        if not (is_ore_ring(ring) or isinstance(ring, PolynomialRing_commutative)) or ring.ngens() != 1:
            raise _unsupported(ring, "it is not a ring of Ore or ordinary polynomials in one variable")
        try:
            self.field = layer_of(ring.base_ring().fraction_field())
        except (NotImplementedError, TypeError, AttributeError) as error:
            raise _unsupported(ring, error) from None
        self.given = ring
        generators = self.field.generators
        self.twists = [tuple(map(self.field.ring, _twist(ring, generator))) for generator in generators]
        moved = [place for place, twist in enumerate(self.twists) if twist != (generators[place], 0)]
        free = len(generators) - (self.field.minimal_polynomial is not None)
        if len(moved) > 1 or free in moved:
            raise _unsupported(ring, "the twist must act on one variable, and fix the others and all numbers")
        # Without a twist any variable serves as t, and if there is none t does not occur.
        self.t = moved[0] if moved else 0 if free else None
        self.is_twisted = bool(moved)
        others = [place for place in range(len(generators)) if place != self.t]
        # For each generator in the library, its place among these; and the other way round.
        self.places = (self.t, *others)
        self.sources: list[int | None] = [self.places.index(place) for place in range(len(generators))]
        # What the library calls each parameter.
        self.parameters = {f"p{place}": place for place in others if place < free}
        self.results = self._over_fraction_field()

    def _over_fraction_field(self) -> Any:
        ring, field = self.given, self.field.ring
        if ring.base_ring() is field:
            return ring
        if not isinstance(ring, OrePolynomialRing):
            return ring.change_ring(field)
        if self.t is None or not self.is_twisted:
            return OrePolynomialRing(field, None, ring.variable_name(), polcast=False)
        sigma_t, delta_t = self.twists[self.t]
        return twisted_ring(self.field, self.t, sigma_t, delta_t, ring.variable_name())

    def names(self) -> dict[str, int]:
        """The place of each generator, under its name in the library."""
        variable = {} if self.t is None else {"t": self.t}
        has_number = self.field.minimal_polynomial is not None
        return variable | self.parameters | ({"a": len(self.field.generators) - 1} if has_number else {})

    def prepare(self, job: Job, further: list[str]) -> tuple[int | None, ...]:
        """Makes this the ring of the job, with `further` parameters before its own, and gives the places."""
        places = (self.t, *[None] * len(further), *self.places[1:])
        try:
            job.set_field([*further, *self.parameters], self.field.minimal_polynomial)
            if self.t is not None and self.is_twisted:
                sigma_t, delta_t = map(self.field.fraction, self.twists[self.t])
                job.set_twist(sigma_t, delta_t, places)
        except (ValueError, NotImplementedError) as error:
            raise _unsupported(self.given, error) from None
        return places

    def contains(self, other: "OperatorRing") -> bool:
        """Sage coerces between Ore rings whatever their twists, so its answer is not enough."""
        field = self.field.ring
        if self.given.variable_names() != other.given.variable_names():
            return False
        return field.has_coerce_map_from(other.field.ring) and all(
            _twist(self.results, generator) == tuple(map(field, twist))
            for generator, twist in zip(other.field.generators, other.twists, strict=True)
        )

    def split(self, entry: Any) -> list[Fraction]:
        """The coefficients of an operator, or of a scalar as an operator of order 0."""
        if not is_ore_ring(self.given):
            coefficients = self.given.coerce(entry).list()
        else:
            coefficients = entry.list() if is_ore_ring(parent(entry)) else [entry]
        return [self.field.fraction(self.field.ring.coerce(coefficient)) for coefficient in coefficients]

    def build(self, coefficients: Iterable[tuple[Any, Any]]) -> Any:
        quotient = self.field.quotient
        return self.results([n if d is None else quotient(n, d) for n, d in coefficients])


operator_ring = lru_cache(maxsize=32)(OperatorRing)


def common_ring(parents: Iterable[Any]) -> OperatorRing:
    """The ring for operators and scalars with these parents."""
    distinct = list({id(each): each for each in parents}.values())
    if not distinct:
        raise ValueError("there is no entry to read the ring from")
    rings = [operator_ring(each) for each in distinct if is_ore_ring(each)]
    if not rings:
        return operator_ring(coercion_model.common_parent(*distinct))
    for ring in rings:
        if all(other is ring or ring.contains(other) for other in rings):
            return ring
    raise ValueError("the operators lie in different rings: " + " and ".join(str(r.given) for r in rings))
