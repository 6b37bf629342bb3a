"""The structure of coupled systems. `oreform.uncouple_system` has the equation of one unknown."""

from typing import Any

from ._answer import Answer, require_eps_form
from ._problem import ask
from ._sage import Matrix, matrix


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


def _functions(result: Any) -> Any:
    """A matrix of operators of order 0, over their coefficients."""
    if isinstance(result, Matrix):
        return result.apply_map(lambda entry: entry[0], result.base_ring().base_ring())
    return [[entry[0] for entry in row] for row in result]


def gauge(M: Any, T: Any, ring: Any, **options: Any) -> Any:
    """The matrix of the system for Z, where ``D*Y == M*Y`` for the D of this ring, and ``Y == T*Z``."""
    return _functions(ask("gauge", M, T, ring=ring, system=True, **options)["M"])


def compose_system(M: Any, inner: Any, ring: Any, **options: Any) -> Any:
    """The matrix of the system for Y(inner), where ``D*Y == M*Y`` for the D of this ring."""
    answer = ask("compose", M, inner, ring=ring, system=True, **options)
    if "M" in answer:
        return _functions(answer["M"])
    # A system of one unknown is answered as an operator.
    entry = -answer["operator"][0] / answer["operator"][1]
    return matrix([[entry]]) if isinstance(M, Matrix) else [[entry]]


def fuchsian_form(M: Any, ring: Any, **options: Any) -> tuple[Any, Any]:
    """The pair (T, N) such that Y = T·Z turns D·Y = M·Y into Z′ = N·Z, whose poles have the least orders."""
    answer = ask("fuchsian-form", M, ring=ring, system=True, **options)
    return _functions(answer["T"]), _functions(answer["M"])


def eps_form(M: Any, ring: Any, eps: Any = None, **options: Any) -> tuple[Any, ...]:
    """As `fuchsian_form`, with N proportional to ``eps``. With ``letters=True`` the letters come third.

    It raises `NoSolutionError` if it is proved that there is no such form, and `NotImplementedError` if none
    was found. With ``partial=True`` it reduces the blocks that allow it, and warns of the others.
    """
    answer = ask("eps-form", M, ring=ring, system=True, eps=eps, **options)
    require_eps_form(answer)
    pair = _functions(answer["T"]), _functions(answer["M"])
    if "letters" not in answer:
        return pair
    letters = (
        each | {"letter": each["letter"][0], "matrix": _functions(each["matrix"])}
        for each in answer["letters"]
    )
    return *pair, list(letters)
