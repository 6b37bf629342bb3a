"""Scalar equations and triangular systems from coupled ones."""

import operator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ._answer import formula
from ._coefficients import Fraction
from ._core import Matrix
from ._errors import NoSolutionError
from ._request import Grid, Request, is_vector
from ._stored import Stored


@dataclass(frozen=True)
class UncoupledSystem(Stored):
    """What ``A*y == B*f`` says about the unknown ``y[k]``.

    - ``operator``: the monic L of least order with ``L(y[k]) == sum(R[i](f[i]))``, or None if there is none
    - ``right_side``: that list R, or None
    - ``expressions``: for each j, (S, T) with ``y[j] == S(y[k]) + sum(T[i](f[i]))``; or None if that was
      not asked for, or ``y[k]`` and f do not determine ``y[j]``
    - ``system``, ``system_right_side``: X and Y of the triangular system ``X*y == Y*f``, whose rows end
      with the equation and then the conditions on f
    """

    operator: Any
    right_side: list[Any] | None
    expressions: list[tuple[Any, list[Any]] | None]
    system: Any
    system_right_side: Any

    def _arguments(self) -> tuple[Any, ...]:
        return self.operator, self.right_side, self.expressions, self.system, self.system_right_side

    def _repr_latex_(self) -> str | None:
        return formula(vars(self))


def _index(A: Any, unknown: int) -> int:
    count = Grid.of(A).length
    if not -count <= operator.index(unknown) < count:
        raise IndexError(f"there is no unknown {unknown}: the system has {count}, which count from 0")
    return operator.index(unknown) % count


def first_order_system(M: Any, ring: Any) -> Any:
    """The matrix ``D*I - M`` over this ring of operators, for the system ``D*y == M*y``."""
    request = Request([M], {}, ring)
    return request.matrix(request.job.first_order_system(request.load(M)))


def scalar_equation(A: Any, unknown: int, **options: Any) -> Any:
    """The monic operator of least order that annihilates ``y[unknown]`` whenever ``A*y == 0``.

    Raises `NoSolutionError` if that unknown satisfies no equation.
    """
    request = Request([A], options)
    try:
        return request.operators(request.ask("uncouple", A, unknown=_index(A, unknown) + 1)["operator"])[0]
    except NoSolutionError:
        # The library's message counts from 1.
        raise NoSolutionError(f"unknown {unknown} satisfies no equation") from None


def uncouple_system(
    A: Any, unknown: int, right_side: Any = None, others: bool = False, **options: Any
) -> UncoupledSystem:
    """Uncouples ``A*y == B*f`` for ``y[unknown]``, with the ``others`` in terms of it if asked.

    ``right_side`` is the matrix B, or a vector as its one column. If that holds known functions, f is 1.
    """
    grid = Grid.of(A)
    request = Request([A] if right_side is None else [A, right_side], options)
    if right_side is None:
        b = Grid([], len(grid.vectors), row_wise=False)
    elif is_vector(right_side):
        b = Grid([list(right_side)], len(right_side), row_wise=False)
    else:
        b = Grid.of(right_side)
    place = _index(A, unknown)
    result = request.ask("uncouple", {"a": grid, "rhs": b}, unknown=place + 1, others=bool(others))

    def first_and_rest(row: Matrix) -> tuple[Any, list[Any]]:
        first, *rest = request.operators(row)
        return first, rest

    has_equation = result["operator"] is not None
    rows = [result.get(f"y{index + 1}") for index in range(grid.length)]
    expressions = [None if row is None else first_and_rest(row) for row in rows]
    expressions[place] = request.ring.results.one(), [request.ring.results.zero()] * b.by(True).length
    return UncoupledSystem(
        request.operators(result["operator"])[0] if has_equation else None,
        request.operators(result["right_side"]) if has_equation else None,
        expressions,
        request.matrix(result["system"]),
        request.matrix(result["system_right_side"]),
    )


def _without_denominators(request: Request, row: list[list[Fraction]]) -> list[Any]:
    """The left multiple of a row whose coefficients are coprime polynomials, in the ring that was given."""
    # Laid end to end, the entries make one operator. The pivot goes last, where the sign is fixed.
    job, joined = request.job, [coefficient for entry in reversed(row) for coefficient in entry]
    scaled = job.primitive(job.load(1, 1, [joined], request.places))
    (primitive,) = job.export(scaled, request.ring.field.build, request.ring.sources)[2]
    ring = request.ring.given
    coefficients = (ring.base_ring()(numerator) for numerator, _ in primitive)
    return [ring(list(islice(coefficients, len(entry)))) for entry in reversed(row)][::-1]


def uncouple(
    mat: Any,
    algebra: Any = None,
    extended: bool = False,
    column_swaps: bool = False,
    infolevel: int = 0,
    **options: Any,
) -> Any:
    """A staircase form T without denominators, or if ``extended`` the pair (T, U) with ``U*mat == T``.

    This stands in for ``ore_algebra.ideal.uncouple``. The results are lists of rows over the ring of the
    entries, or over ``algebra``. T is the Hermite form with each row scaled, and ``mat`` is not changed.
    """
    if column_swaps:
        raise NotImplementedError("column swaps are not implemented")
    request = Request([mat], options, algebra)
    job, grid = request.job, Grid.of(mat)
    result = request.ask("hermite", grid, transform=bool(extended))
    exported = (job.export(result[name], dict, request.ring.sources) for name in "HU" if name in result)
    parts = [Grid.of_entries(*part).vectors for part in exported]
    # The limits are on what users give, and these rows are the library's own.
    for name in ("order", "exponent"):
        job.set_size_limit(name, 2**32 - 1)
    joined = ([entry for piece in pieces for entry in piece] for pieces in zip(*parts, strict=True))
    rows = [_without_denominators(request, row) for row in joined]
    staircase = [row[: grid.length] for row in rows]
    return (staircase, [row[grid.length :] for row in rows]) if extended else staircase
