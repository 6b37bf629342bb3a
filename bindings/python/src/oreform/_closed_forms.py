"""Factors, and solutions as symbolic expressions."""

from importlib import import_module
from typing import Any

from ._answer import Answer
from ._problem import ask
from ._request import results_of


def _first_order(question: str, A: Any, right_side: Any, options: dict[str, Any]) -> Any:
    request, _ = results_of(question, A, rhs=right_side, **options)
    found = import_module("oreform.sympy._closed_forms").basis_of(request.in_sympy)
    return request.for_sage(found)


def hyperexponential_solutions(A: Any, right_side: Any = None, **options: Any) -> Any:
    """A basis of the span of all solutions y for which y′/y is rational: vectors, if A is a matrix.

    With a ``right_side``, the pair of that basis and one solution, or None if no such one exists.
    """
    return _first_order("hyperexponential-solutions", A, right_side, options)


def hypergeometric_solutions(A: Any, right_side: Any = None, **options: Any) -> Any:
    """As `hyperexponential_solutions`, for the solutions of a recurrence whose y(t + 1)/y(t) is rational."""
    return _first_order("hypergeometric-solutions", A, right_side, options)


def closed_forms(A: Any, right_side: Any = None, **options: Any) -> Answer:
    """The ``"solutions"`` that first-order factors give, and a ``"particular"`` one for a right side.

    ``"complete"`` says whether they are a whole basis, and ``"remaining"`` is the factor that is not solved.
    """
    request, results = results_of("closed-forms", A, rhs=right_side, **options)
    functions = import_module("oreform.sympy._closed_forms").functions_of(request.in_sympy)
    others = {"complete": results["complete"], "remaining": request.built(results["remaining"], None)}
    return Answer(request.for_sage(functions) | others, results.get("proved", True), request.notes)


def factor(L: Any, **options: Any) -> Answer:
    """The ``"factors"`` from left to right, and for each whether it is proved ``"irreducible"``.

    Their product is L up to a function on the left.
    """
    return ask("factor", L, **options)


def ratios(question: str, L: Any) -> list[Any]:
    """y′/y or y(t + 1)/y(t) for each solution of a basis, or None where that needs a new constant."""
    request, results = results_of(question, L, progress=False)
    found = [(each["ratio"], each.get("roots")) for each in results["solutions"]]
    return [None if roots or r.kind != "operator" else request.built(r, None)[0] for r, roots in found]
