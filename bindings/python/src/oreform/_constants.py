"""The constants of a ring of operators as a Sage field, with the roots that a result names."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any

from ._coefficients import Terms, layer_of
from ._core import Matrix
from ._request import Request
from ._sage import FractionField_generic, NumberFields, PolynomialRing
from ._targets import root_name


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
    """Builds those results of a request that are free of the variable, in their `field`."""

    def __init__(self, request: Request, roots: Sequence[Mapping[str, Any]] = ()) -> None:
        ring, self.job = request.ring, request.job
        variable = "" if ring.t is None else str(ring.field.generators[ring.t])
        self.layer = layer_of(_without(ring.field.ring, variable).fraction_field())
        self.field, self.has_roots = self.layer.ring, bool(roots)
        by_name = {str(each): each for each in self.layer.generators}
        # What each name of the library stands for, in the order of the layer's generators.
        names = {str(ring.field.generators[place]): name for name, place in ring.names().items()}
        self.meanings = {names[own]: generator for own, generator in by_name.items()}
        self.usual_names, self.generators = list(dict.fromkeys(["t", *ring.names()])), list[str]()
        for root in roots:
            name = root_name(ring, root["name"])
            polynomials = PolynomialRing(self.field, name)
            self.meanings[root["name"]] = polynomials.gen()
            ((numerator, _),) = self._fractions(root["polynomial"], partial(self._value, polynomials))
            extend = self.field.extension if self.field in NumberFields() else polynomials.quotient
            self.field = extend(numerator.monic(), name)
            self.meanings[root["name"]] = self.field.gen()

    def _value(self, ring: Any, terms: Terms) -> Any:
        images = list(map(ring, self.meanings.values()))
        return ring(sum(n * prod(map(pow, images, exponents)) for exponents, n in terms.items()))

    def _fractions(self, result: Matrix, build: Callable[[Terms], Any]) -> list[tuple[Any, Any]]:
        if not self.generators:
            other = self.job.other_ring(result)
            self.generators = self.usual_names if other is None else other[0]
        _, _, entries = self.job.export(result, build, [*map(self.generators.index, self.meanings)])
        return [entry[0] if entry else (self.field.zero(), None) for entry in entries]

    def listed(self, results: Matrix | list[Any]) -> list[Any]:
        """A list of constants, in which None stays None."""
        if isinstance(results, list):
            return [None if each is None else self(each) for each in results]
        if self.has_roots:
            fractions = self._fractions(results, partial(self._value, self.field))
            return [n if d is None else n / d for n, d in fractions]
        fractions = self._fractions(results, self.layer.build)
        return [n if d is None else self.layer.quotient(n, d) for n, d in fractions]

    def __call__(self, result: Matrix) -> Any:
        return self.listed(result)[0]
