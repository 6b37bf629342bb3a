"""Solutions as expressions. `oreform.sympy` describes ``over`` and the keywords."""

from typing import Any

from .._answer import Answer
from ._calls import ResultList, ResultTuple, column, of_system
from ._roots import conjugates


def basis_of(answer: Answer) -> Any:
    """The hyperexponential or hypergeometric solutions of an answer, and any particular one."""
    families = (conjugates(column(each["expression"]), each.get("roots", [])) for each in answer["solutions"])
    basis = ResultList(solution for family in families for solution in family)
    return ResultTuple([basis, column(answer["particular"])]) if "particular" in answer else basis


def functions_of(answer: Answer) -> dict[str, Any]:
    """The "solutions" of an answer about closed forms, and any "particular" one."""
    families = (conjugates(column(each), answer.get("roots", [])) for each in answer["solutions"])
    solutions = {"solutions": [solution for family in families for solution in family]}
    return solutions | ({"particular": column(answer["particular"])} if "particular" in answer else {})


def hyperexponential_solutions(A: Any, over: Any, **keywords: Any) -> Any:
    """A basis of the span of all solutions y for which y′/y is rational: columns, if A is a system.

    With a right side, the pair of that basis and one solution, or None if no such one exists.
    """
    return basis_of(of_system("hyperexponential-solutions", A, over, **keywords))


def hypergeometric_solutions(A: Any, over: Any, **keywords: Any) -> Any:
    """As `hyperexponential_solutions`, for the solutions of a recurrence whose y(n + 1)/y(n) is rational."""
    return basis_of(of_system("hypergeometric-solutions", A, over, **{"ring": "shift", **keywords}))


def closed_forms(A: Any, over: Any, **keywords: Any) -> Answer:
    """The ``"solutions"`` that first-order factors give, and a ``"particular"`` one for a right side.

    ``"complete"`` says whether they are a whole basis, and ``"remaining"`` is the factor that is not solved.
    """
    answer = of_system("closed-forms", A, over, **keywords)
    others = {name: answer[name] for name in ("complete", "remaining")}
    return Answer(functions_of(answer) | others, answer.proved, answer.notes)
