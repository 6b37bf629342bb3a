"""The structure of coupled systems. `oreform.uncouple_system` has the equation of one unknown."""

from typing import Any

from ._answer import Answer
from ._problem import ask
from ._sage import Matrix


def combination_equation(A: Any, vector: Any, **options: Any) -> Any:
    """The monic operator of least order that annihilates ``vector*y`` whenever ``A*y == 0``."""
    return ask("uncouple", A, vector=vector, **options)["operator"]


def cyclic_vector(
    A: Any, right_side: Any = None, others: bool = False, transformation: bool = False, **options: Any
) -> Answer:
    """One ``"operator"`` of the system's full order, for the combination ``"vector"`` of its unknowns.

    ``others`` adds each unknown in terms of that, and ``transformation`` the change of basis.
    """
    return ask("uncouple", A, rhs=right_side, cyclic=True, others=others, transform=transformation, **options)


def blocks(A: Any, right_side: Any = None, transformation: bool = False, **options: Any) -> Answer:
    """The ``"blocks"`` of unknowns from 0, each depending on earlier ones only, and their ``"operators"``.

    ``transformation`` adds the vectors, the right sides and the ways back.
    """
    answer = ask("blocks", A, rhs=right_side, transform=transformation, **options)
    from_zero = {
        "blocks": [[number - 1 for number in block] for block in answer["blocks"]],
        "solved_for": [None if number is None else number - 1 for number in answer["solved_for"]],
    }
    return Answer({**answer, **from_zero}, answer.proved, answer.notes)


def gauge(M: Any, T: Any, ring: Any, **options: Any) -> Any:
    """The matrix of the system for Z, where ``D*Y == M*Y`` for the D of this ring, and ``Y == T*Z``."""
    result = ask("gauge", M, T, ring=ring, system=True, **options)["M"]
    if isinstance(result, Matrix):
        return result.apply_map(lambda entry: entry[0], result.base_ring().base_ring())
    return [[entry[0] for entry in row] for row in result]
