"""Kernels, linear systems and inverses."""

from collections.abc import Callable
from typing import Any

from ._errors import NoSolutionError
from ._request import Grid, Request, checked_shifts, is_vector, side
from ._sage import Vector, vector


def minimal_kernel_basis(
    A: Any, shifts: Any = None, row_wise: bool = True, normal_form: bool = False, **options: Any
) -> Any:
    """A basis K of least shifted orders with ``K*A == 0`` (``A*K == 0`` unless ``row_wise``).

    It is in shifted Popov form, whether or not ``normal_form`` asks for that.
    """
    request = Request([A], options)
    shifts = checked_shifts(shifts, len(Grid.of(A).by(row_wise).vectors))
    return request.matrix(request.ask("kernel", A, side=side(row_wise), shifts=shifts)["K"])


def _without_fractions(request: Request, solution: Grid, is_unique: Callable[[], bool]) -> Grid:
    """The solution over the ring that was given, whose coefficients need not be a field."""
    ring = request.ring.given
    try:
        return solution.having([[ring(entry.list()) for entry in row] for row in solution.vectors])
    except (TypeError, ValueError, ArithmeticError):
        if is_unique():
            raise NoSolutionError(f"the system has no solution over {ring}") from None
        raise NotImplementedError("the solution that was found has fractions: use extend=True") from None


def _solve(A: Any, B: Any, row_wise: bool, extend: bool, options: dict[str, Any]) -> Any:
    request = Request([A, B], options)
    right_side = Grid([list(B)], len(B), row_wise) if is_vector(B) else B
    solution = request.fetch(request.ask("solve", {"a": A, "b": right_side}, side=side(row_wise))["X"])
    ring = request.ring.results if extend else request.ring.given
    if not extend:
        count = len(Grid.of(A).by(row_wise).vectors)
        solution = _without_fractions(request, solution, lambda: request.ask("rank", A)["rank"] == count)
    if not is_vector(B):
        return request.matrix(solution, ring=ring)
    return vector(ring, solution.entries()) if isinstance(B, Vector) else solution.entries()


def solve_left(A: Any, B: Any, check: bool = True, *, extend: bool = True, **options: Any) -> Any:
    """Operators X with ``X*A == B``, for a matrix or a vector B. Raises `NoSolutionError` if none exist.

    X is checked whatever ``check`` says. Unless ``extend``, it must lie over the ring of A itself.
    """
    return _solve(A, B, True, extend, options)


def solve_right(A: Any, B: Any, check: bool = True, *, extend: bool = True, **options: Any) -> Any:
    """Operators X with ``A*X == B``, for a matrix or a vector B. See `solve_left`."""
    return _solve(A, B, False, extend, options)


def _inverse(name: str, A: Any, options: dict[str, Any]) -> Any:
    request = Request([A], options)
    return request.matrix(request.ask(name, A)["X"])


def inverse(A: Any, **options: Any) -> Any:
    """The X with ``X*A == A*X == 1``. Raises `NoSolutionError` unless A is unimodular."""
    return _inverse("inverse", A, options)


def left_inverse(A: Any, **options: Any) -> Any:
    """An X with ``X*A == 1``. Raises `NoSolutionError` if there is none."""
    return _inverse("left-inverse", A, options)


def right_inverse(A: Any, **options: Any) -> Any:
    """An X with ``A*X == 1``. Raises `NoSolutionError` if there is none."""
    return _inverse("right-inverse", A, options)
