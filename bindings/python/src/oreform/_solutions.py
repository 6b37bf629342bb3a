"""From an equation to its solutions."""

import warnings
from typing import Any

from ._problem import ask
from ._request import Grid, is_operator
from ._sage import Infinity, vector


def singularities(L: Any, **options: Any) -> list[dict[str, Any]]:
    """Each singular point's ``factor`` (or Infinity), ``kind``, ``indicial`` polynomial and ``exponents``."""
    points: list[dict[str, Any]] = ask("singularities", L, **options)["points"]
    for point in points:
        point["factor"] = Infinity if isinstance(point["factor"], str) else point["factor"][0].numerator()
        point["exponents"] = [exponent[0] for exponent in point["exponents"]]
    return points


def desingularize(L: Any, least: bool = False, **options: Any) -> Any:
    """A left multiple of L without the removable factors of its leading coefficient.

    Where that would be huge, a factor is traded for a new one with a warning, unless ``least`` is set.
    """
    answer = ask("desingularize", L, least=least, **options)
    if not answer["least"]:
        warnings.warn(answer.notes[-1], stacklevel=2)
    return answer["operator"]


def _solutions(question: str, A: Any, right_side: Any, options: dict[str, Any]) -> Any:
    answer = ask(question, A, rhs=right_side, **options)

    def shaped(row: list[Any]) -> Any:
        functions = [entry[0] for entry in row]
        return functions[0] if is_operator(A) else vector(functions)

    basis = [shaped(row) for row in Grid.of(answer["solutions"]).vectors]
    if right_side is None:
        return basis
    return basis, None if answer["particular"] is None else shaped(Grid.of(answer["particular"]).entries())


def rational_solutions(A: Any, right_side: Any = None, **options: Any) -> Any:
    """A basis of the rational solutions of ``A*y == 0``: functions for an operator, and vectors for a matrix.

    With a ``right_side``, the pair of that basis and one solution, or None if no rational one exists.
    """
    return _solutions("rational-solutions", A, right_side, options)


def polynomial_solutions(A: Any, right_side: Any = None, **options: Any) -> Any:
    """A basis of the polynomial solutions. See `rational_solutions`."""
    return _solutions("polynomial-solutions", A, right_side, options)
