"""Questions about scalar equations or operators. `oreform.sympy` describes ``over`` and the keywords."""

import warnings
from typing import Any

import sympy

from .._answer import Answer
from ._calls import ResultList, ResultTuple, main_result, of_system, with_transform
from ._problem import ask


def gcrd(operators: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """The greatest common right divisor g, whose solutions are the common ones.

    With ``transform``, the pair (g, u) with g = Σ uᵢ·operatorsᵢ.
    """
    return with_transform("gcrd", over, operators, transform, **keywords)


def gcld(operators: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """The greatest common left divisor g, or with ``transform`` (g, u) with g = Σ operatorsᵢ·uᵢ."""
    return with_transform("gcld", over, operators, transform, **keywords)


def lclm(operators: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """The least common left multiple m, whose solutions are the sums.

    With ``transform``, the pair (m, u) with m = uᵢ·operatorsᵢ for each i.
    """
    return with_transform("lclm", over, operators, transform, **keywords)


def lcrm(operators: Any, over: Any, **keywords: Any) -> Any:
    """The least common right multiple."""
    return main_result("lcrm", over, operators, **keywords)


def divide(a: Any, b: Any, over: Any, **keywords: Any) -> tuple[Any, ...]:
    """The pair (q, r) with a = q·b + r, or with ``side="column"`` a = b·q + r."""
    answer = ask("divide", a, b, over=over, **keywords)
    return ResultTuple([answer["quotient"], answer["remainder"]])


def symmetric_product(operators: Any, over: Any, **keywords: Any) -> Any:
    """The equation of the products of one solution of each."""
    return main_result("symmetric-product", over, operators, **keywords)


def symmetric_power(operator: Any, over: Any, exponent: int, **keywords: Any) -> Any:
    """The equation of the products of this many solutions."""
    return main_result("symmetric-power", over, operator, exponent=exponent, **keywords)


def exterior_power(operator: Any, over: Any, exponent: int, **keywords: Any) -> Any:
    """The equation of the Wronskians or Casoratians of this many solutions."""
    return main_result("exterior-power", over, operator, exponent=exponent, **keywords)


def annihilator(operators: Any, over: Any, polynomial: Any, **keywords: Any) -> Any:
    """The equation of a polynomial in the unknowns and their derivatives or shifts, given one for each.

    For operators, symbols called f, g and h (or ``names``) stand for solutions, and f2 for D²·f.
    """
    return main_result("annihilator", over, operators, polynomial, **keywords)


def algebraic(polynomial: Any, over: Any, **keywords: Any) -> Any:
    """The differential equation of all functions that solve a polynomial equation in the unknown.

    For an operator, give ``over=(x, D)`` and the unknown symbol as ``root``.
    """
    return main_result("algebraic", over, polynomial, **keywords)


def compose(operator: Any, over: Any, inner: Any, **keywords: Any) -> Any:
    """The equation of f(inner) for the solutions f. With ``root=y``, inner is a polynomial that y solves.

    If ``over`` is a symbol x, this takes the matrix M of Y′ = M·Y, and gives the matrix for Y(inner).
    """
    if isinstance(over, sympy.Symbol):
        return of_system("compose", operator, over, inner, **keywords)["M"]
    return main_result("compose", over, operator, inner, **keywords)


def to_recurrence(operator: Any, over: Any, into: Any, **keywords: Any) -> Any:
    """The recurrence of the coefficients of power series solutions, ``into`` a(n) or (n, S)."""
    return main_result("to-recurrence", over, operator, into=into, **keywords)


def to_ode(operator: Any, over: Any, into: Any, **keywords: Any) -> Any:
    """The differential equation of the generating functions of a recurrence, ``into`` f(x) or (x, D)."""
    return main_result("to-ode", over, operator, into=into, **{"ring": "shift", **keywords})


def singularities(operator: Any, over: Any, **keywords: Any) -> list[dict[str, Any]]:
    """Each singular point's ``factor`` (or oo), ``kind``, ``indicial`` polynomial and ``exponents``.

    It takes a system too: equations, or with a symbol x as ``over`` the matrix M of Y′ = M·Y.
    """
    points = of_system("singularities", operator, over, **keywords)["points"]
    return ResultList(
        each | {"factor": sympy.oo} if each["factor"] == "infinity" else each for each in points
    )


def factor(operator: Any, over: Any, **keywords: Any) -> Answer:
    """The ``"factors"`` from left to right, and for each whether it is proved ``"irreducible"``."""
    return ask("factor", operator, over=over, **keywords)


def desingularize(operator: Any, over: Any, **keywords: Any) -> Any:
    """A left multiple without the removable factors of the leading coefficient."""
    answer = ask("desingularize", operator, over=over, **keywords)
    if not answer["least"]:
        warnings.warn(answer.notes[-1], stacklevel=2)
    return answer["operator"]
