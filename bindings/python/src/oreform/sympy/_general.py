"""What `dsolve` and `rsolve` share: the general solution of linear equations, with its constants."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import sympy

from ._closed_forms import closed_forms


class General(NamedTuple):
    """Columns, with an entry for each unknown."""

    basis: list[Any]
    particular: Any

    def combined(self, constants: Sequence[Any]) -> Any:
        return sum((c * solution for c, solution in zip(constants, self.basis, strict=True)), self.particular)


def general_solution(sides: list[Any], unknowns: list[Any], **keywords: Any) -> General:
    answer = closed_forms(sides, unknowns, **keywords)
    if not answer["complete"]:
        raise NotImplementedError(
            f"the basis is not complete: first-order factors give {len(answer['solutions'])} of its "
            f"solutions, and leave the operator {answer['remaining']}"
        )

    def as_column(value: Any) -> Any:
        return value if isinstance(value, sympy.MatrixBase) else sympy.Matrix([value])

    particular = answer.get("particular", sympy.zeros(len(unknowns), 1))
    return General(list(map(as_column, answer["solutions"])), as_column(particular))


def constants_for(count: int, first: int, others: Sequence[Any]) -> list[Any]:
    """C1, C2 and so on from the `first`, without the names that occur in the other expressions."""
    taken = {str(symbol) for symbol in sympy.Tuple(*others).free_symbols}
    names = (f"C{number}" for number in range(first, first + count + len(taken)))
    return [sympy.Symbol(name) for name in names if name not in taken][:count]


def is_finite(value: Any) -> bool:
    return not value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds)


def solved(conditions: Sequence[Any], wanted: Sequence[Any]) -> dict[Any, Any] | None:
    """The wanted symbols in terms of the last of them that stay free, or None if there is no solution."""
    conditions = [each for each in map(sympy.expand_func, conditions) if each != 0]
    if not conditions:
        return {}
    matrix, right = sympy.linear_eq_to_matrix([sympy.expand_mul(each) for each in conditions], *wanted)
    echelon, pivots = matrix.row_join(right).rref(simplify=True, iszerofunc=_is_zero)
    if len(wanted) in pivots:
        return None
    values = echelon[:, -1] - echelon[:, :-1] * sympy.Matrix(len(wanted), 1, wanted)
    return {wanted[pivot]: _tidy(values[row] + wanted[pivot]) for row, pivot in enumerate(pivots)}


def _is_zero(value: Any) -> bool:
    return bool(value.is_zero if value.is_zero is not None else sympy.simplify(value) == 0)


def _tidy(value: Any) -> Any:
    return value if value.is_Rational else sympy.radsimp(sympy.simplify(value, doit=False))
