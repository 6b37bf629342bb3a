"""Normal forms and invariants, with the signatures of Sage's polynomial matrices."""

from typing import Any

from ._request import Grid, Request, checked_shifts, side
from ._sage import ZZ

# The name of the result of each form.
_LETTERS = {"hermite": "H", "popov": "P", "weak-popov": "P", "row-reduced": "R"}


def is_mirrored(row_wise: bool, lower_echelon: bool) -> bool:
    """The library's Hermite form is upper echelon for rows and lower echelon for columns."""
    return bool(row_wise) == bool(lower_echelon)


def _form(
    name: str,
    A: Any,
    transformation: bool | None,
    shifts: Any,
    row_wise: bool,
    include_zero_vectors: bool,
    options: dict[str, Any],
    mirrored: bool = False,
) -> Any:
    request, given = Request([A], options), Grid.of(A).by(row_wise)
    result = request.ask(
        name,
        given.mirrored() if mirrored else given,
        transform=bool(transformation),
        side=side(row_wise),
        shifts=checked_shifts(shifts, given.length),
    )
    count = result["rank"]
    names = [_LETTERS[name], "U"] if transformation else [_LETTERS[name]]
    parts = [request.fetch(result[part]).by(row_wise) for part in names]
    if mirrored:
        parts = [part.with_first_reversed(count) for part in [parts[0].mirrored(), *parts[1:]]]
    if not include_zero_vectors:
        # Sage cuts the U of a Hermite form to match, and leaves every other U square.
        cut = 2 if name == "hermite" else 1
        parts[:cut] = [part.having(part.vectors[:count]) for part in parts[:cut]]
    matrices = tuple(request.matrix(part, immutable=True) for part in parts)
    return matrices if transformation else matrices[0]


def hermite_form(
    A: Any,
    transformation: bool = False,
    include_zero_rows: bool = True,
    *,
    row_wise: bool = True,
    lower_echelon: bool = False,
    **options: Any,
) -> Any:
    """The Hermite form H, or with ``transformation`` the pair (H, U) with ``U*A == H``.

    Unless ``row_wise``, columns are combined and ``A*U == H``. ``lower_echelon`` is as in `is_hermite`.
    """
    mirrored = is_mirrored(row_wise, lower_echelon)
    return _form("hermite", A, transformation, None, row_wise, include_zero_rows, options, mirrored)


def popov_form(
    A: Any,
    transformation: bool = False,
    shifts: Any = None,
    row_wise: bool = True,
    include_zero_vectors: bool = True,
    **options: Any,
) -> Any:
    """The shifted Popov form P, or (P, U) with ``U*A == P`` (``A*U == P`` unless ``row_wise``)."""
    return _form("popov", A, transformation, shifts, row_wise, include_zero_vectors, options)


def weak_popov_form(
    A: Any,
    transformation: bool = False,
    shifts: Any = None,
    row_wise: bool = True,
    ordered: bool = False,
    include_zero_vectors: bool = True,
    **options: Any,
) -> Any:
    """A shifted weak Popov form, with increasing pivots if ``ordered``. See `popov_form`."""
    name = "popov" if ordered else "weak-popov"
    return _form(name, A, transformation, shifts, row_wise, include_zero_vectors, options)


def reduced_form(
    A: Any,
    transformation: bool | None = None,
    shifts: Any = None,
    row_wise: bool = True,
    include_zero_vectors: bool = True,
    **options: Any,
) -> Any:
    """A form whose shifted row (or column) orders are least. See `popov_form`."""
    return _form("row-reduced", A, transformation, shifts, row_wise, include_zero_vectors, options)


def jacobson_form(A: Any, transformation: bool = False, **options: Any) -> Any:
    """The Jacobson form J, or with ``transformation`` the triple (J, U, V) with ``U*A*V == J``.

    J is diag(1, ..., 1, f, 0, ...) in a differential ring, the Smith form in a commutative one, and just
    diagonal in the others.
    """
    request = Request([A], options)
    result = request.ask("jacobson", A, transform=bool(transformation))
    matrices = tuple(request.matrix(result[name], immutable=True) for name in "JUV" if name in result)
    return matrices if transformation else matrices[0]


def rank(A: Any, **options: Any) -> Any:
    """The rank, which is the same for rows and columns."""
    return ZZ(Request([A], options).ask("rank", A)["rank"])


def determinant_degree(A: Any, **options: Any) -> Any:
    """The degree of the Dieudonné determinant, or -1 if A is singular.

    It is the dimension of the solution space of ``A*y == 0``.
    """
    degree = Request([A], options).ask("determinant-degree", A)["degree"]
    return ZZ(-1 if degree is None else degree)
