"""The Sage ring of a result that does not lie in the ring of its inputs, such as a recurrence from an ODE."""

import re
import sys
from dataclasses import dataclass
from typing import Any

from ._coefficients import Layer, layer_of
from ._core import Job, Matrix
from ._rings import OperatorRing, is_ore_algebra, operator_ring, twisted_ring
from ._sage import PolynomialRing
from ._table import ROOT


@dataclass(frozen=True)
class Target:
    """A ring, and for each generator of its field the number of that generator in the library, or None."""

    ring: OperatorRing
    sources: list[int | None]


def _new_names(given: OperatorRing, names: list[str]) -> list[str]:
    """The parameters of a result that are neither the input's nor stand for functions. They name roots."""
    is_own = given.names().keys() | {ROOT}
    return [name for name in names[1:] if name not in is_own and not re.fullmatch(r"f\d+_\d*", name)]


def _sources(field: Layer, t: int | None, given: OperatorRing, names: list[str]) -> list[int | None]:
    """Parameters are matched by their names in Sage."""
    numbers = {
        str(given.field.generators[given.parameters[name]]): number
        for number, name in enumerate(names)
        if number > 0 and name in given.parameters
    }
    if given.field.minimal_polynomial is not None:
        numbers[str(given.field.generators[-1])] = len(names) - 1
    roots = {root_name(given, name): names.index(name) for name in _new_names(given, names)}
    sources = [
        0 if place == t else numbers.pop(str(own), roots.get(str(own)))
        for place, own in enumerate(field.generators)
    ]
    if numbers or given.field.minimal_polynomial not in (None, field.minimal_polynomial):
        raise ValueError(f"{field.ring} does not hold the constants of {given.field.ring}")
    return sources


def _scalars(job: Job, field: Layer, sources: list[int | None], handles: list[Matrix]) -> tuple[Any, ...]:
    entries = (job.export(handle, field.build, sources)[2][0] for handle in handles)
    return tuple(sum((n if d is None else n / d for n, d in entry), field.ring.zero()) for entry in entries)


def root_name(given: OperatorRing, name: str) -> str:
    """Sage's name for a root that the library has named."""
    while name in map(str, given.field.generators):
        name += "_"
    return name


def _with_roots(given: OperatorRing, roots: list[str]) -> Layer:
    """The field of the coefficients with a further variable for each root."""
    own = [str(given.field.generators[place]) for name, place in given.names().items() if name != "a"]
    variables = own + [root_name(given, name) for name in roots]
    return layer_of(PolynomialRing(given.field.numbers(), variables).fraction_field())


def _new_ring(job: Job, given: OperatorRing, names: list[str], twist: list[Matrix], roots: list[str]) -> Any:
    """A ring of the given one's kind, whose operator has the name that ore_algebra gives to its twist."""
    field, place = (_with_roots(given, roots), 0) if roots else (given.field, given.t or 0)
    t = field.generators[place]
    sigma_t, delta_t = _scalars(job, field, _sources(field, place, given, names), twist)
    if not roots and (sigma_t, delta_t) == given.twists[place]:
        return given.results
    if (sigma_t, delta_t) == (t, 0):
        # An indicial polynomial is in s, or in s_ if that name is taken.
        choices = ("s" + "_" * count for count in range(len(field.generators) + 1))
        return PolynomialRing(field.ring, next(s for s in choices if s not in map(str, field.generators)))
    letters = [("D", t, 1), ("T", t, t), ("S", t + 1, 0), ("F", t + 1, 1)]
    letter = next((letter for letter, *own in letters if own == [sigma_t, delta_t]), None)
    name = given.given.variable_name()
    if not is_ore_algebra(given.given):
        is_free = letter is not None and letter not in map(str, field.generators)
        return twisted_ring(field, place, sigma_t, delta_t, str(letter) if is_free else name)
    generator = (name, {t: sigma_t}, {t: delta_t}) if letter is None else f"{letter}{t}"
    return sys.modules["ore_algebra"].OreAlgebra(field.ring, generator)


def _holds_any(job: Job, result: Matrix, generators: list[int | None]) -> bool:
    _, _, entries = job.export(result, lambda terms: any(map(any, terms)), generators)
    return any(any(fraction) for entry in entries for fraction in entry)


def target_of(job: Job, given: OperatorRing, result: Matrix, into: Any, further: list[str]) -> Target:
    """Where a result goes: `into` the ring that the user named, else the inputs' ring, else a new one."""
    other = job.other_ring(result)
    if other is None:
        names = ["t", *further, *given.parameters, *"a" * bool(given.field.minimal_polynomial)]
        if into is None:
            return Target(given, _sources(given.field, given.t, given, names) if further else given.sources)
        ring = operator_ring(into)
        if not ring.contains(given):
            raise ValueError(f"the result does not lie in {into}")
        return Target(ring, _sources(ring.field, ring.t, given, names))
    names, *twist = other
    roots = _new_names(given, names)
    if roots and not _holds_any(job, result, [*map(names.index, roots)]):
        roots = []
    ring = operator_ring(_new_ring(job, given, names, twist, roots) if into is None else into)
    sources = _sources(ring.field, ring.t, given, names)
    if ring.t is None or _scalars(job, ring.field, sources, twist) != ring.twists[ring.t]:
        raise ValueError(f"the result does not lie in {into}, which has another twist")
    return Target(ring, sources)
