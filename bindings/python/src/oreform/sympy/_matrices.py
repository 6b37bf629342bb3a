"""Normal forms, linear algebra and checkers. `oreform.sympy` describes ``over`` and the keywords."""

from typing import Any

from ._calls import main_result, with_transform
from ._problem import ask


def hermite_form(A: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """The Hermite form H, which is triangular, or with ``transform`` the pair (H, U) with U·A = H."""
    return with_transform("hermite", over, A, transform, **keywords)


def popov_form(A: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """The Popov form P, whose orders are least, or (P, U) with U·A = P. It takes ``shifts``."""
    return with_transform("popov", over, A, transform, **keywords)


def weak_popov_form(A: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """A weak Popov form P, or (P, U). See `popov_form`."""
    return with_transform("weak-popov", over, A, transform, **keywords)


def reduced_form(A: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """A row-reduced form R, or (R, U). See `popov_form`."""
    return with_transform("row-reduced", over, A, transform, **keywords)


def jacobson_form(A: Any, over: Any, transform: bool = False, **keywords: Any) -> Any:
    """The diagonal Jacobson form J, or (J, U, V) with U·A·V = J. In the commutative ring it is Smith's."""
    return with_transform("jacobson", over, A, transform, **keywords)


def rank(A: Any, over: Any, **keywords: Any) -> int:
    """The number of independent rows."""
    return int(main_result("rank", over, A, **keywords))


def determinant_degree(A: Any, over: Any, **keywords: Any) -> Any:
    """The dimension of the solution space of a square system, or None if it is singular."""
    return ask("determinant-degree", A, over=over, **keywords)["degree"]


def kernel(A: Any, over: Any, **keywords: Any) -> Any:
    """A basis K of least orders with K·A = 0."""
    return main_result("kernel", over, A, **keywords)


def solve(A: Any, B: Any, over: Any, **keywords: Any) -> Any:
    """Operators X with X·A = B. Raises `NoSolutionError` if there are none."""
    return main_result("solve", over, A, B, **keywords)


def inverse(A: Any, over: Any, **keywords: Any) -> Any:
    """The X with X·A = A·X = 1. Raises `NoSolutionError` unless A is unimodular."""
    return main_result("inverse", over, A, **keywords)


def left_inverse(A: Any, over: Any, **keywords: Any) -> Any:
    """An X with X·A = 1. Raises `NoSolutionError` if there is none."""
    return main_result("left-inverse", over, A, **keywords)


def right_inverse(A: Any, over: Any, **keywords: Any) -> Any:
    """An X with A·X = 1. Raises `NoSolutionError` if there is none."""
    return main_result("right-inverse", over, A, **keywords)


def multiply(A: Any, B: Any, over: Any, **keywords: Any) -> Any:
    """The product A·B in the ring of operators, where SymPy's ``A*B`` would let D commute."""
    return main_result("multiply", over, A, B, **keywords)


def adjoint(A: Any, over: Any, **keywords: Any) -> Any:
    """The formal adjoint. Outside the differential rings, D stands in it for the adjoint of D."""
    ring = keywords.get("ring") or "diff"
    return main_result("adjoint", over, A, **{"to": ring if ring in ("diff", "euler") else None, **keywords})


def convert(A: Any, over: Any, to: str | None = None, **keywords: Any) -> Any:
    """A in lowest terms, or rewritten ``to`` "diff", "euler", "shift" or "delta".

    With ``into=(x, D)`` it turns equations into operators.
    """
    return main_result("convert", over, A, to=to, **keywords)


def is_hermite(A: Any, over: Any, **keywords: Any) -> bool:
    """Whether A is in Hermite form."""
    return bool(main_result("is-hermite", over, A, **keywords))


def is_popov(A: Any, over: Any, **keywords: Any) -> bool:
    """Whether A is in Popov form."""
    return bool(main_result("is-popov", over, A, **keywords))


def is_weak_popov(A: Any, over: Any, **keywords: Any) -> bool:
    """Whether A is in weak Popov form."""
    return bool(main_result("is-weak-popov", over, A, **keywords))


def is_reduced(A: Any, over: Any, **keywords: Any) -> bool:
    """Whether A is row-reduced."""
    return bool(main_result("is-row-reduced", over, A, **keywords))


def is_unimodular(A: Any, over: Any, **keywords: Any) -> bool:
    """Whether A has an inverse with operators as entries."""
    return bool(main_result("is-unimodular", over, A, **keywords))


def same_module(A: Any, B: Any, over: Any, **keywords: Any) -> bool:
    """Whether the rows of each follow from those of the other."""
    return bool(main_result("same-module", over, A, B, **keywords))


def verify(A: Any, H: Any, U: Any, over: Any, **keywords: Any) -> bool:
    """Whether H is in Hermite form, U is unimodular and U·A = H."""
    return bool(main_result("verify", over, A, H, U, **keywords))


def verify_transformation(A: Any, B: Any, U: Any, over: Any, **keywords: Any) -> bool:
    """Whether U is unimodular and U·A = B."""
    return bool(main_result("verify-transform", over, A, B, U, **keywords))
