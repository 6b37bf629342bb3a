"""Arithmetic of operators, and equations for functions that are built from their solutions.

Each equation is monic and of least order, or free of denominators with ``primitive=True``.
"""

from typing import Any

from ._problem import ask
from ._request import differential_kind, is_operator, is_vector


def _like(A: Any, rows: Any) -> Any:
    return rows[0][0] if is_operator(A) else rows


def multiply(A: Any, B: Any, **options: Any) -> Any:
    """The product of two operators or matrices, which is Sage's ``A*B`` but faster on large ones."""
    return _like(A, ask("multiply", A, B, **options)["X"])


def divide(a: Any, b: Any, right: bool = True, **options: Any) -> tuple[Any, Any]:
    """The pair (q, r) with ``a == q*b + r``, or unless ``right`` with ``a == b*q + r``."""
    answer = ask("divide", a, b, side="row" if right else "column", **options)
    return answer["quotient"], answer["remainder"]


def adjoint(A: Any, **options: Any) -> Any:
    """The formal adjoint, which reverses products.

    For D = d/dt or t·d/dt it lies in the same ring. Otherwise it lies in the ring with the inverse twist.
    """
    return _like(A, ask("adjoint", A, **{"to": differential_kind(A), **options})["X"])


def convert(A: Any, to: str, **options: Any) -> Any:
    """A rewritten from "diff" ``to`` "euler" or back, or from "shift" to "delta" or back."""
    return _like(A, ask("convert", A, to=to, **options)["A"])


def symmetric_product(*operators: Any, **options: Any) -> Any:
    """The operator for the products of one solution of each. A list of operators serves too."""
    column = operators[0] if len(operators) == 1 and is_vector(operators[0]) else list(operators)
    return ask("symmetric-product", column, **options)["operator"]


def symmetric_power(L: Any, exponent: int, **options: Any) -> Any:
    """The operator for the products of this many solutions of L."""
    return ask("symmetric-power", L, exponent=exponent, **options)["operator"]


def exterior_power(L: Any, exponent: int, **options: Any) -> Any:
    """The operator for the Wronskians or Casoratians of this many solutions of L."""
    return ask("exterior-power", L, exponent=exponent, **options)["operator"]


def annihilator(operators: Any, polynomial: Any, names: Any = None, **options: Any) -> Any:
    """The operator for a polynomial in one solution of each of the operators.

    Its variables f, g and h (or ``names``) stand for the solutions, f1 for D·f, f2 for D²·f, and so on.
    """
    return ask("annihilator", operators, polynomial, names=names, **options)["operator"]


def algebraic(polynomial: Any, root: Any, ring: Any, **options: Any) -> Any:
    """The operator of this differential ring for all roots of a polynomial in the variable ``root``."""
    return ask("algebraic", polynomial, root=root, ring=ring, **options)["operator"]


def compose(L: Any, inner: Any, root: Any = None, **options: Any) -> Any:
    """The operator for f(inner), for the solutions f of L. With ``root``, inner is a polynomial in that."""
    return ask("compose", L, inner, root=root, **options)["operator"]


def to_recurrence(L: Any, into: Any = None, **options: Any) -> Any:
    """The recurrence of the coefficients of the power series that solve L, in the shift ring ``into``."""
    return ask("to-recurrence", L, into=into, **options)["operator"]


def to_ode(L: Any, into: Any = None, **options: Any) -> Any:
    """The operator for the generating functions of a recurrence, in the differential ring ``into``."""
    return ask("to-ode", L, into=into, **options)["operator"]
