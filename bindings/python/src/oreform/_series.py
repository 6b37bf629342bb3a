"""Between equations and their terms."""

import warnings
from collections.abc import Sequence
from math import factorial
from typing import Any

from ._constants import Constants
from ._problem import ask
from ._request import is_operator, results_of
from ._sage import Infinity, PowerSeriesRing, vector


def _are_rows(results: Any) -> bool:
    """Whether each of the results is a list, as for a system."""
    return isinstance(results, list) and any(
        each is not None and getattr(each, "kind", None) != "operator" for each in results
    )


def terms(L: Any, initial: Any, count: int, right_side: Any = None, **options: Any) -> Any:
    """A list of ``count`` terms from the index ``start`` on, or with ``last=True`` only the last term.

    The terms of a system are vectors, and so are its initial values. A term that the recurrence does not
    determine is None, and a warning says which further value is needed.
    """
    values = [entry for each in initial for entry in ([each] if is_operator(each) else each)]
    request, results = results_of("terms", L, initial=values, rhs=right_side, count=count, **options)
    for note in request.notes:
        warnings.warn(note, stacklevel=2)
    constants, found = Constants(request), results["terms"]
    if _are_rows(found):
        found = [None if row is None else vector(constants.field, constants.listed(row)) for row in found]
    else:
        found = constants.listed(found)
    return found[-1] if options.get("last") else found


def series(L: Any, count: int = 6, at: Any = 0, **options: Any) -> list[dict[str, Any]]:
    """A basis of local solutions ``at`` a constant, at Infinity, or at the roots of a polynomial.

    Each is exp(``exponential``)·z^``exponent``·Σ ``series[k]``·log(z)^k, where z is t − ``point`` or 1/t. The
    power series are in the ``ramification``-th root of z, and come in lists for a system. If their field is
    larger than that of L, the solution stands for all its conjugates.
    """
    request, results = results_of("series", L, at=at, count=count, **options)
    ring, names = request.ring, list(map(str, request.ring.field.generators))

    def solution(place: int, record: dict[str, Any]) -> dict[str, Any]:
        constants, ramification = Constants(request, record.get("roots", [])), record.get("ramification", 1)
        point = Infinity if isinstance(results["point"], str) else constants(results["point"])
        name = names[ring.t or 0]
        if point != 0 or ramification > 1:
            name = next(z for z in ("z" + "_" * k for k in range(len(names) + 1)) if z not in names)
        power_series = PowerSeriesRing(constants.field, name)

        def of_logarithm(k: int, row: Any) -> Any:
            if _are_rows(row):
                return [in_series(k, each) for each in zip(*map(constants.listed, row), strict=True)]
            return in_series(k, constants.listed(row))

        def in_series(k: int, row: Sequence[Any]) -> Any:
            return power_series([c / factorial(k) for c in row] if k > 1 else list(row), len(row))

        path = "solutions", place, "exponential"
        return {
            "point": point,
            "exponent": constants(record["exponent"]),
            "series": [of_logarithm(k, row) for k, row in enumerate(record["coefficients"])],
            "exponential": request.built(record["exponential"], None, path) if "exponential" in record else 0,
            "ramification": ramification,
        }

    return [solution(*each) for each in enumerate(results["solutions"])]


def guess(data: Any, ring: Any, **options: Any) -> Any:
    """The operator of least order in this ring that fits the terms. It is checked on each, but is a guess.

    A ring of differential operators gives the equation of the generating function, and a ring of polynomials
    its algebraic equation. Raises `NoSolutionError` if nothing fits.
    """
    return ask("guess", list(data), ring=ring, **options)["operator"]
