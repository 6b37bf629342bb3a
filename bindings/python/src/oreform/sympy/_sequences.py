"""Between equations and their terms. `oreform.sympy` describes ``over`` and the keywords."""

import warnings
from collections.abc import Mapping
from typing import Any

import sympy

from .._answer import remarks
from ._calls import ResultList, column, main_result, of_system
from ._equations import converted, index_of, listed, variable_of
from ._problem import ask
from ._roots import conjugates
from ._series import series_of
from ._translation import is_pair


def _in_order(values: Mapping[Any, Any], over: Any) -> tuple[int, list[Any]]:
    """The first index of values such as ``{u(1): 1, u(2): 3}``, and the values by index and by unknown."""
    if is_pair(over):
        raise TypeError("the initial values of an operator are a list")
    unknowns = listed(over)
    n = variable_of(unknowns, [])
    placed = {index_of(converted(key), unknowns, n): value for key, value in values.items()}
    indices = [index for _, index in placed]
    if not indices or not all(index.is_Integer for index in indices):
        raise ValueError("the initial values must be at integers")
    places = [(unknown, index) for index in range(min(indices), max(indices) + 1) for unknown in unknowns]
    for unknown, index in places:
        if (unknown, index) not in placed:
            raise ValueError(f"the initial value {unknown.subs(n, index)} is missing")
    return int(min(indices)), [placed[place] for place in places]


def terms(recurrence: Any, over: Any, initial: Any, count: int, **keywords: Any) -> Any:
    """A list of ``count`` terms from the index ``start`` on, or with ``last=True`` only the last term.

    ``initial`` is a list, or a dict such as ``{u(0): 0, u(1): 1}``. A term of a system is a column. A term
    that the recurrence does not determine is None, and a warning says which further value is needed.
    """
    if isinstance(initial, Mapping):
        keywords["start"], initial = _in_order(initial, over)
    answer = ask(
        "terms", recurrence, over=over, initial=initial, count=count, **{"ring": "shift", **keywords}
    )
    for remark in remarks(answer):
        warnings.warn(remark, stacklevel=2)
    found = ResultList(map(column, answer["terms"]))
    return found[-1] if keywords.get("last") else found


def series(equation: Any, over: Any, count: int = 6, at: Any = 0, **keywords: Any) -> list[Any]:
    """A basis of local solutions ``at`` a point or ``oo``, as series with ``count`` terms each.

    For a system each is a column. With a symbol x as ``over``, the system is the matrix M of Y′ = M·Y.
    """
    answer = of_system("series", equation, over, at=at, count=count, **keywords)
    x, found = answer._variable, ResultList()
    for solution in answer["solutions"]:
        # The roots go into the coefficients, since SymPy would expand an order term to substitute in it.
        parts = (
            answer["point"],
            solution["exponent"],
            solution.get("exponential", 0),
            solution["coefficients"],
        )
        for point, exponent, exponential, rows in conjugates(_nested(parts), solution.get("roots", [])):
            own = {"exponent": exponent, "exponential": exponential, "coefficients": rows}
            found.append(series_of(solution | own, x, point))
    return found


def _nested(parts: Any) -> Any:
    return sympy.Tuple(*map(_nested, parts)) if isinstance(parts, list | tuple) else parts


def guess(data: Any, over: Any, **keywords: Any) -> Any:
    """The equation of least order that fits the terms. It is checked on each, but it is a guess.

    It is a recurrence, or with ``ring="diff"`` the differential equation of the generating function, and with
    ``ring="commutative"`` its algebraic equation. Raises `NoSolutionError` if nothing fits.
    """
    return main_result("guess", over, data, **keywords)
