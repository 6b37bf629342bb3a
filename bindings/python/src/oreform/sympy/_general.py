"""What `dsolve` and `rsolve` share: the general solution of linear equations, with its constants."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from ._closed_forms import closed_forms

# A longer constant with sines in it takes `simplify` seconds, and gets no shorter.
_MOST_OPERATIONS = 40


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
    zeros = dict.fromkeys(wanted, sympy.S.Zero)
    rows = [[*(each.diff(symbol) for symbol in wanted), -each.xreplace(zeros)] for each in conditions]
    echelon, pivots = echelon_form(rows)
    if len(wanted) in pivots:
        return None
    free = [(place, symbol) for place, symbol in enumerate(wanted) if place not in pivots]
    return {
        wanted[pivot]: _tidy(echelon[row][-1])
        - sum(_tidy(echelon[row][place]) * each for place, each in free)
        for row, pivot in enumerate(pivots)
    }


def echelon_form(rows: list[list[Any]]) -> tuple[list[list[Any]], list[int]]:
    """The reduced form and its pivots. SymPy's `rref` asks its own slow questions of each entry."""
    rows, pivots = [list(map(sympy.expand_func, row)) for row in rows], list[int]()
    for column in range(len(rows[0]) if rows else 0):
        done = len(pivots)
        found = next((i for i in range(done, len(rows)) if not is_zero(rows[i][column])), None)
        if found is not None:
            row = rows.pop(found)
            row = [entry / row[column] for entry in row]
            rows = [[a - other[column] * b for a, b in zip(other, row, strict=True)] for other in rows]
            rows.insert(done, row)
            pivots.append(column)
    return rows, pivots


@lru_cache(maxsize=64)
def _approximation(root: Any, digits: int) -> Any:
    return root.eval_approx(digits)


def _has_digits(value: Any) -> bool:
    """Whether at some values of its symbols it has digits that stay when the precision is doubled."""
    names = sorted(value.free_symbols | value.atoms(AppliedUndef), key=sympy.default_sort_key)
    point = {name: sympy.Rational(1009 + 2 * k, 641 + k**2) for k, name in enumerate(names)}

    def approximately(digits: int) -> Any:
        roots = {root: _approximation(root, digits) for root in value.atoms(sympy.CRootOf)}
        return value.xreplace(roots | {name: sympy.Float(each, digits) for name, each in point.items()}).n(
            digits
        )

    rough, fine = approximately(30), approximately(60)
    return bool(fine != 0 and is_finite(rough - fine) and abs((rough - fine).n()) < abs(fine) / 10**10)


def is_zero(value: Any) -> bool:
    """Numbers show quickly that it is not 0. They must also do for `CRootOf`, which `simplify` cannot."""
    if value.is_Rational:
        return bool(value == 0)
    if not value.has(sympy.Integral, sympy.Subs, sympy.Derivative) and _has_digits(value):
        return False
    return bool(value.has(sympy.CRootOf) or sympy.simplify(value, doit=False) == 0)


def _tidy(value: Any) -> Any:
    if value.is_Rational or value.has(sympy.CRootOf):
        return value
    if value.has(sympy.sin, sympy.cos) and value.count_ops() > _MOST_OPERATIONS:
        return value
    return sympy.radsimp(sympy.simplify(value, doit=False))
