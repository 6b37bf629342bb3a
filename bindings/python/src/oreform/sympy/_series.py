"""Local solutions as SymPy's series."""

from collections.abc import Mapping, Sequence
from functools import cmp_to_key
from typing import Any

import sympy


def _with_order(total: Any, order: Any) -> Any:
    """`Add` would take a limit for each term, to learn that the order term does not swallow it."""
    arguments = [*sympy.Add.make_args(total), order]
    ordered = sorted([each for each in arguments if each != 0], key=cmp_to_key(sympy.Basic.compare))
    return sympy.Add(*ordered, evaluate=False)


def _scalar(solution: Mapping[str, Any], rows: Sequence[Sequence[Any]], x: Any, point: Any) -> Any:
    z = 1 / x if point is sympy.oo else x - point

    def power(exponent: Any) -> Any:
        return x**-exponent if point is sympy.oo else z**exponent

    # A rational exponent goes into the terms, as in SymPy's own series.
    exponent, step = solution["exponent"], sympy.Rational(1, solution.get("ramification", 1))
    inner = exponent if exponent.is_Rational else sympy.S.Zero
    exponential = sympy.exp(solution.get("exponential", 0))
    parts = []
    for k, row in enumerate(rows):
        terms = [c / sympy.factorial(k) * power(inner + j * step) for j, c in enumerate(row)]
        parts.append(sympy.log(z) ** k * sympy.Add(*terms))
    size = exponential * power(exponent + len(rows[0]) * step) * sympy.log(z) ** (len(rows) - 1)
    # Beside an exponential, `Order` loses a power with a symbolic exponent.
    is_plain = exponential == 1
    order = (
        sympy.Order(size, (x, point))
        if is_plain
        else sympy.Expr.__new__(sympy.Order, size, sympy.Tuple(x, point))
    )
    return _with_order(exponential * power(exponent - inner) * sympy.Add(*parts), order)


def series_of(solution: Mapping[str, Any], x: Any, point: Any) -> Any:
    """The expression of a record of the question `series`, or for a system a column of them."""
    rows = solution["coefficients"]
    if not isinstance(rows[0][0], list | sympy.Tuple):
        return _scalar(solution, rows, x, point)
    places = range(len(rows[0][0]))
    return sympy.Matrix([_scalar(solution, [[c[i] for c in row] for row in rows], x, point) for i in places])
