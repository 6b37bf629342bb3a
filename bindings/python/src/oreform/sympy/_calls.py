"""What the named functions share."""

from typing import Any

import sympy

from .._answer import formula, remarks
from .._errors import NoSolutionError
from .._stored import Stored
from .._table import row_of
from ._answer import SymPyAnswer
from ._equations import SEQUENCES
from ._problem import ask


class _Typeset(Stored):
    """A notebook shows each of SymPy's objects as mathematics, but not a plain list or tuple of them."""

    def _arguments(self: Any) -> tuple[Any, ...]:
        return (list(self),)

    def _repr_latex_(self) -> str | None:
        return formula(self)


class ResultList(_Typeset, list[Any]):
    pass


class ResultTuple(_Typeset, tuple[Any, ...]):
    pass


def main_result(question: str, over: Any, *inputs: Any, **keywords: Any) -> Any:
    """The first result of the question. For one operator it is one operator, not a 1 by 1 matrix."""
    answer = ask(question, *inputs, over=over, **keywords)
    result = answer[next(name for name in row_of(question)["results"] if name in answer)]
    if result is None:
        raise NoSolutionError(" ".join(remarks(answer)))
    if (
        isinstance(result, sympy.MatrixBase)
        and result.shape == (1, 1)
        and not isinstance(inputs[0], SEQUENCES)
    ):
        return result[0]
    return ResultList(result) if isinstance(result, list) else result


def of_system(question: str, M: Any, over: Any, *inputs: Any, **keywords: Any) -> SymPyAnswer:
    """The answer about first-order equations; or, if ``over`` is a symbol, about M of Y′ = M·Y."""
    if isinstance(over, sympy.Symbol):
        return ask(question, M, *inputs, over=(over, sympy.Dummy("D")), system=True, **keywords)
    return ask(question, M, *inputs, over=over, **keywords)


def column(entries: Any) -> Any:
    """The value of one unknown as it is, and those of several as a column."""
    return sympy.Matrix(entries) if isinstance(entries, list) else entries


def with_transform(question: str, over: Any, given: Any, transform: bool, **keywords: Any) -> Any:
    """The first result, or with ``transform`` a tuple of that and the transforms or the cofactors."""
    if not transform:
        return main_result(question, over, given, **keywords)
    answer = ask(question, given, over=over, transform=True, **keywords)
    names = [name for name in row_of(question)["results"] if name not in ("rank", "pivots")]
    return ResultTuple(answer[name] for name in names)
