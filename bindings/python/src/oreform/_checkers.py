"""Checkers, with the signatures of Sage's polynomial matrices. Each answer, yes or no, is proved."""

from typing import Any

from ._forms import is_mirrored
from ._request import Grid, Request, checked_shifts, side


def _nonzero_vectors(A: Any, row_wise: bool, allowed: bool, anywhere: bool) -> Grid | None:
    """A without its zero vectors, or None unless they are `allowed` and come last or may be `anywhere`."""
    grid = Grid.of(A).by(row_wise)
    is_zero = [all(entry == 0 for entry in vector) for vector in grid.vectors]
    if any(is_zero) and not (allowed and (anywhere or is_zero == sorted(is_zero))):
        return None
    return grid.having([vector for vector, zero in zip(grid.vectors, is_zero, strict=True) if not zero])


class _Checker:
    """Asks about the rows or the columns of matrices over the ring of A."""

    def __init__(self, A: Any, shifts: Any, row_wise: bool, options: dict[str, Any]) -> None:
        self.request = Request([A], options)
        shifts = checked_shifts(shifts, Grid.of(A).by(row_wise).length)
        self.settings = {"side": side(row_wise), "shifts": shifts}

    def holds(self, question: str, grid: Grid | None) -> bool:
        return grid is not None and bool(self.request.ask(question, grid, **self.settings)["answer"])

    def distinct_pivots(self, grid: Grid | None) -> list[int] | None:
        """The position of each pivot of a weak Popov form, and None for anything else."""
        if not self.holds("is-weak-popov", grid):
            return None
        # The library leaves a weak Popov form as it is.
        return [place for place, _ in self.request.ask("weak-popov", grid, **self.settings)["pivots"]]


def _holds(question: str, inputs: dict[str, Any], options: dict[str, Any], **settings: Any) -> bool:
    return bool(Request(list(inputs.values()), options).ask(question, inputs, **settings)["answer"])


def is_hermite(
    A: Any,
    row_wise: bool = True,
    lower_echelon: bool = False,
    include_zero_vectors: bool = True,
    **options: Any,
) -> bool:
    """Whether A is in Hermite form: upper echelon, on either side, unless ``lower_echelon``."""
    checker = _Checker(A, None, row_wise, options)
    grid = _nonzero_vectors(A, row_wise, include_zero_vectors, anywhere=False)
    if grid is not None and is_mirrored(row_wise, lower_echelon):
        grid = grid.having(grid.vectors[::-1]).mirrored()
    return checker.holds("is-hermite", grid)


def is_popov(
    A: Any,
    shifts: Any = None,
    row_wise: bool = True,
    up_to_permutation: bool = False,
    include_zero_vectors: bool = True,
    **options: Any,
) -> bool:
    """Whether A is in shifted Popov form."""
    checker = _Checker(A, shifts, row_wise, options)
    grid = _nonzero_vectors(A, row_wise, include_zero_vectors, anywhere=up_to_permutation)
    if grid is not None and up_to_permutation and (pivots := checker.distinct_pivots(grid)):
        grid = grid.having([grid.vectors[pivots.index(pivot)] for pivot in sorted(pivots)])
    return checker.holds("is-popov", grid)


def is_weak_popov(
    A: Any,
    shifts: Any = None,
    row_wise: bool = True,
    ordered: bool = False,
    include_zero_vectors: bool = True,
    **options: Any,
) -> bool:
    """Whether the shifted pivots are distinct, and if ``ordered`` increase, with zero vectors last."""
    checker = _Checker(A, shifts, row_wise, options)
    grid = _nonzero_vectors(A, row_wise, include_zero_vectors, anywhere=not ordered)
    pivots = checker.distinct_pivots(grid)
    return pivots is not None and (not ordered or pivots == sorted(pivots))


def is_reduced(
    A: Any, shifts: Any = None, row_wise: bool = True, include_zero_vectors: bool = True, **options: Any
) -> bool:
    """Whether the nonzero rows (or columns) are independent, with the least shifted orders of any basis."""
    checker = _Checker(A, shifts, row_wise, options)
    grid = _nonzero_vectors(A, row_wise, include_zero_vectors, anywhere=True)
    return checker.holds("is-row-reduced", grid)


def is_unimodular(A: Any, **options: Any) -> bool:
    """Whether A is square and has an inverse with operators as entries."""
    return _holds("is-unimodular", {"a": A}, options)


def same_module(A: Any, B: Any, row_wise: bool = True, **options: Any) -> bool:
    """Whether the rows of A and of B span the same left module (or the columns the same right module)."""
    return _holds("same-module", {"a": A, "b": B}, options, side=side(row_wise))


def verify_transformation(A: Any, B: Any, U: Any, row_wise: bool = True, **options: Any) -> bool:
    """Whether U is unimodular and ``U*A == B`` (``A*U == B`` unless ``row_wise``)."""
    return _holds("verify-transform", {"a": A, "form": B, "u": U}, options, side=side(row_wise))


def verify(
    A: Any, H: Any, U: Any, row_wise: bool = True, lower_echelon: bool = False, **options: Any
) -> bool:
    """Whether H is the Hermite form of A, and U a unimodular transformation that gives it."""
    transforms = verify_transformation(A, H, U, row_wise, **options)
    return transforms and is_hermite(H, row_wise, lower_echelon, **options)
