"""Questions about coupled systems. `oreform.sympy` describes ``over`` and the keywords."""

import operator
from collections.abc import Mapping
from typing import Any

import sympy

from .._answer import Answer, require_eps_form
from .._errors import NoSolutionError
from ._calls import ResultList, ResultTuple, main_result, of_system
from ._equations import FUNCTIONS, difference, functions_in, listed, variable_of
from ._problem import ask
from ._translation import is_pair


def uncouple(
    equations: Any, unknown: Any, unknowns: Any = None, others: bool = False, **keywords: Any
) -> Any:
    """The monic ``Eq`` of least order that the equations imply for one unknown, such as ``u(x)``.

    ``unknown`` may also be a linear combination, whose equation is in ``z(x)`` or in the function ``into``.
    Every undefined function of x is an unknown, unless ``unknowns`` lists them. With ``others`` the result is
    a list: that equation, and then each other unknown that it determines, in terms of it.
    """
    sides, functions = [difference(each) for each in listed(equations)], unknown.atoms(*FUNCTIONS)
    if not functions:
        raise TypeError(f"expected an unknown function such as u(x), not {unknown}")
    is_single = isinstance(unknown, FUNCTIONS)
    x = keywords.pop("variable", None) or variable_of([f for f in functions if f.free_symbols], sides)
    over = functions_in([*sides, unknown], x) if unknowns is None else listed(unknowns)
    subject = {"unknown" if is_single else "vector": unknown}
    try:
        answer: Answer = ask("uncouple", sides, over=over, variable=x, others=others, **subject, **keywords)
    except NoSolutionError:
        answer = Answer({"operator": None})
    if answer["operator"] is None:
        advice = "; if some are known, list the others in unknowns=" if unknowns is None else ""
        raise NoSolutionError(f"{unknown} satisfies no equation, for the unknowns {over}{advice}")
    if not others:
        return answer["operator"]
    found = (answer[f"y{index + 1}"] for index, function in enumerate(over) if function != unknown)
    return ResultList([answer["operator"], *[each for each in found if each is not None]])


def scalar_equation(A: Any, over: Any, unknown: int, **keywords: Any) -> Any:
    """The monic operator of least order for the unknown in this column of A, counted from 0."""
    if operator.index(unknown) < 0:
        raise IndexError("unknowns count from 0")
    try:
        return main_result("uncouple", over, A, unknown=unknown + 1, **keywords)
    except NoSolutionError:
        raise NoSolutionError(f"unknown {unknown} satisfies no equation") from None


def cyclic_vector(A: Any, over: Any, **keywords: Any) -> Answer:
    """One ``"operator"`` of the system's full order, for the combination ``"vector"`` of its unknowns.

    ``others=True`` adds each unknown in terms of that, and ``transform=True`` the change of basis.
    """
    return ask("uncouple", A, over=over, cyclic=True, **keywords)


def blocks(A: Any, over: Any, transform: bool | None = None, **keywords: Any) -> Answer:
    """The ``"blocks"`` of unknowns, each depending on earlier ones only, and their scalar ``"operators"``.

    ``transform``, the default for equations, adds the right sides and the ways back. Without it each
    operator is that of its block alone, where all earlier unknowns are 0.
    """
    return ask(
        "blocks", A, over=over, transform=not is_pair(over) if transform is None else transform, **keywords
    )


def gauge(M: Any, T: Any, x: Any, **keywords: Any) -> Any:
    """The matrix of the system for Z, where Y′ = M·Y and Y = T·Z. For recurrences give ``ring="shift"``."""
    return main_result("gauge", (x, sympy.Dummy("D")), M, T, system=True, **keywords)


def fuchsian_form(M: Any, over: Any, **keywords: Any) -> tuple[Any, ...]:
    """The pair (T, N) such that Y = T·Z turns Y′ = M·Y into Z′ = N·Z, whose poles have the least orders.

    ``over`` is the variable of the matrix M, or the unknowns if M is first-order equations.
    """
    answer = of_system("fuchsian-form", M, over, **keywords)
    return ResultTuple([answer["T"], answer["M"]])


def eps_form(M: Any, over: Any = None, eps: Any = None, **keywords: Any) -> tuple[Any, ...]:
    """As `fuchsian_form`, with N proportional to ``eps``. With ``letters=True`` the letters come third.

    For several variables M is a dict of a matrix for each, and so is N. It raises `NoSolutionError` if it is
    proved that there is no such form, and `NotImplementedError` if none was found. With ``partial=True`` it
    reduces the blocks that allow it, and warns of the others.
    """
    variables = list(M) if isinstance(M, Mapping) else listed(keywords.get("vars", []))
    answer = of_system(
        "eps-form", M, variables[0] if over is None and variables else over, eps=eps, **keywords
    )
    require_eps_form(answer)
    N = answer["M"] if "M" in answer else {x: answer[f"M_{x}"] for x in variables}
    return ResultTuple([answer["T"], N, answer["letters"]] if "letters" in answer else [answer["T"], N])


def _solutions(question: str, A: Any, over: Any, keywords: dict[str, Any]) -> Any:
    answer = ask(question, A, over=over, **keywords)

    def shaped(entries: Any) -> Any:
        return entries[0] if len(entries) == 1 else sympy.Matrix(entries)

    basis = ResultList(map(shaped, answer["solutions"].tolist()))
    if "particular" not in answer:
        return basis
    return ResultTuple([basis, None if answer["particular"] is None else shaped(list(answer["particular"]))])


def rational_solutions(A: Any, over: Any, **keywords: Any) -> Any:
    """A basis of the rational solutions: functions, or columns if there are several unknowns.

    With a right side, the pair of that basis and one solution, or None if no rational one exists.
    """
    return _solutions("rational-solutions", A, over, keywords)


def polynomial_solutions(A: Any, over: Any, **keywords: Any) -> Any:
    """A basis of the polynomial solutions. See `rational_solutions`."""
    return _solutions("polynomial-solutions", A, over, keywords)
