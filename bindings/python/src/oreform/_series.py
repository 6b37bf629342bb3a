"""Between equations and their terms."""

import warnings
from math import factorial
from typing import Any

from ._answer import remarks
from ._constants import Constants
from ._problem import ask
from ._request import is_operator, ring_of
from ._sage import Infinity, PowerSeriesRing, vector


def terms(L: Any, initial: Any, count: int, right_side: Any = None, **options: Any) -> Any:
    """A list of ``count`` terms from the index ``start`` on, or with ``last=True`` only the last term.

    The terms of a system are vectors, and so are its initial values. A term that the recurrence does not
    determine is None, and a warning says which further value is needed.
    """
    values = [entry for each in initial for entry in ([each] if is_operator(each) else each)]
    answer = ask("terms", L, initial=values, rhs=right_side, count=count, **options)
    for remark in remarks(answer):
        warnings.warn(remark, stacklevel=2)
    constants = Constants(ring_of(L, options.get("ring")))

    def term(found: Any) -> Any:
        if isinstance(found, list):
            return vector(constants.field, list(map(constants, found)))
        return None if found is None else constants(found)

    return term(answer["terms"][-1]) if options.get("last") else list(map(term, answer["terms"]))


def series(L: Any, count: int = 6, at: Any = 0, **options: Any) -> list[dict[str, Any]]:
    """A basis of local solutions ``at`` a constant, at Infinity, or at the roots of a polynomial.

    Each is exp(``exponential``)·z^``exponent``·Σ ``series[k]``·log(z)^k, where z is t − ``point`` or 1/t. The
    power series are in the ``ramification``-th root of z, and come in lists for a system. If their field is
    larger than that of L, the solution stands for all its conjugates.
    """
    ring, answer = ring_of(L, options.get("ring")), ask("series", L, at=at, count=count, **options)
    names = list(map(str, ring.field.generators))

    def solution(record: dict[str, Any]) -> dict[str, Any]:
        constants, ramification = Constants(ring, record.get("roots", [])), record.get("ramification", 1)
        point = Infinity if isinstance(answer["point"], str) else constants(answer["point"])
        name = names[ring.t or 0]
        if point != 0 or ramification > 1:
            name = next(z for z in ("z" + "_" * k for k in range(len(names) + 1)) if z not in names)
        power_series = PowerSeriesRing(constants.field, name)

        def of_logarithm(k: int, row: list[Any]) -> Any:
            if isinstance(row[0], list):
                return [of_logarithm(k, list(each)) for each in zip(*row, strict=True)]
            coefficients = list(map(constants, row))
            return power_series([c / factorial(k) for c in coefficients] if k > 1 else coefficients, len(row))

        return {
            "point": point,
            "exponent": constants(record["exponent"]),
            "series": [of_logarithm(k, row) for k, row in enumerate(record["coefficients"])],
            "exponential": record.get("exponential", 0),
            "ramification": ramification,
        }

    return list(map(solution, answer["solutions"]))


def guess(data: Any, ring: Any, **options: Any) -> Any:
    """The operator of least order in this ring that fits the terms. It is checked on each, but is a guess.

    A ring of differential operators gives the equation of the generating function, and a ring of polynomials
    its algebraic equation. Raises `NoSolutionError` if nothing fits.
    """
    return ask("guess", list(data), ring=ring, **options)["operator"]
