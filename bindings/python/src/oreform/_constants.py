"""The constants of a ring of operators as a Sage field, with the roots that a result names."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

from ._coefficients import Layer, Terms, layer_of
from ._rings import OperatorRing, operator_ring
from ._sage import FractionField_generic, NumberFields, PolynomialRing, parent


def _without(ring: Any, name: str) -> Any:
    """The tower of polynomial rings and fraction fields without one of its variables."""
    if isinstance(ring, FractionField_generic):
        return _without(ring.ring(), name).fraction_field()
    if name not in map(str, layer_of(ring).generators):
        return ring
    others = [own for own in ring.variable_names() if own != name]
    base = _without(ring.base_ring(), name)
    return PolynomialRing(base, others) if others else base


class Constants:
    """Takes results that are free of the variable, which come as operators of order 0, to their `field`."""

    def __init__(self, ring: OperatorRing, roots: Sequence[Mapping[str, Any]] = ()) -> None:
        variable = "" if ring.t is None else str(ring.field.generators[ring.t])
        self.layer: Layer = layer_of(_without(ring.field.ring, variable).fraction_field())
        self.field, self.roots = self.layer.ring, dict[str, Any]()
        for root in roots:
            self._adjoin(root["name"], root["polynomial"])

    def _adjoin(self, name: str, polynomial: Any) -> None:
        ring = PolynomialRing(self.field, name)
        minimal = ring(self._evaluated(polynomial, ring, {name: ring.gen()})[0]).monic()
        is_number_field = self.field in NumberFields()
        self.field = self.field.extension(minimal, name) if is_number_field else ring.quotient(minimal, name)
        self.roots[name] = self.field.gen()

    def _evaluated(self, scalar: Any, ring: Any, further: Mapping[str, Any]) -> list[Any]:
        """The numerator and the denominator in this ring."""
        source = operator_ring(parent(scalar)).field
        known = {str(each): each for each in self.layer.generators} | self.roots | dict(further)
        images = [ring(known.get(str(each), 0)) for each in source.generators]

        def value(terms: Terms | None) -> Any:
            if terms is None:
                return ring.one()
            return ring(sum(n * prod(map(pow, images, exponents)) for exponents, n in terms.items()))

        return list(map(value, source.fraction(source.ring(scalar[0]))))

    def __call__(self, scalar: Any) -> Any:
        if self.roots:
            numerator, denominator = self._evaluated(scalar, self.field, {})
            return numerator / denominator
        source = operator_ring(parent(scalar)).field
        names = list(map(str, source.generators))
        places = [names.index(str(each)) for each in self.layer.generators]

        def moved(terms: Terms) -> Any:
            return self.layer.build({tuple(each[p] for p in places): n for each, n in terms.items() if n})

        numerator, denominator = source.fraction(source.ring(scalar[0]))
        if denominator is None:
            return moved(numerator)
        return self.layer.quotient(moved(numerator), moved(denominator))
