"""Measures what the binding adds to the Hermite form and U of a dense matrix.

Usage: python overhead.py [SIZE ORDER DEGREE]
"""

import random
import sys
import time
from collections.abc import Callable
from typing import Any

import oreform
from oreform._request import Request
from oreform._sage import QQ, ZZ, OrePolynomialRing, matrix

RUNS = 9


def dense(size: int, order: int, degree: int) -> Any:
    field, generator = QQ["t"].fraction_field(), random.Random(1)
    ring = OrePolynomialRing(field, field.derivation(), "D")

    def coefficient() -> Any:
        return field.ring()([generator.choice((1, -1)) * generator.randint(1, 99) for _ in range(degree + 1)])

    return matrix(ring, size, size, [ring([coefficient() for _ in range(order + 1)]) for _ in range(size**2)])


def building_in_sage(results: tuple[Any, ...]) -> Callable[[], Any]:
    """The quickest way to these matrices from lists of Sage integers, which takes no gcd."""
    ring = results[0].base_ring()
    field, integer_ring = ring.base_ring(), ZZ["t"]

    def integers(fraction: Any) -> tuple[list[Any], list[Any]]:
        above, below = fraction.numerator(), fraction.denominator()
        scale = above.denominator().lcm(below.denominator())
        return integer_ring(above * scale).list(), integer_ring(below * scale).list()

    def coefficient(parts: tuple[list[Any], list[Any]]) -> Any:
        above, below = (field.ring()(integer_ring(part)) for part in parts)
        return field._element_class(field, above, below, coerce=False, reduce=False)

    def build(entries: list[Any]) -> Any:
        return matrix(ring, results[0].nrows(), [ring(list(map(coefficient, entry))) for entry in entries])

    data = [[list(map(integers, entry.list())) for entry in each.list()] for each in results]
    return lambda: list(map(build, data))


def best_milliseconds(calls: list[Callable[[], Any]]) -> list[float]:
    """The calls take turns, so that a busy spell of the machine falls on all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(RUNS):
        for call, own in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            own.append(1000 * (time.perf_counter() - start))
    return [min(own) for own in times]


def main() -> None:
    a = dense(*map(int, sys.argv[1:] or ["4", "4", "4"]))
    request = Request([a], {})
    inputs = [("a", request.load(a))]
    build = building_in_sage(oreform.hermite_form(a, transformation=True))
    core, building, whole = best_milliseconds(
        [
            lambda: request.job.ask("hermite", inputs, {"transform": "true"}),
            build,
            lambda: oreform.hermite_form(a, True),
        ]
    )
    print(f"the C call              {core:8.1f} ms")
    print(f"Sage building H and U   {building:8.1f} ms")
    print(f"the whole call          {whole:8.1f} ms")
    print(f"(whole - Sage) / C call {(whole - building) / core:8.2f}, to be at most 3")


if __name__ == "__main__":
    main()
