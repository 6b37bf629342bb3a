"""A result that holds the name of a root stands for one result for each root."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy


def all_roots(polynomial: Any, name: Any) -> list[Any]:
    """By radicals where those are short or the only way, and else as `CRootOf`."""
    poly = sympy.Poly(sympy.numer(sympy.together(polynomial)), name)
    if (poly.domain.is_ZZ or poly.domain.is_QQ) and poly.degree() > 2 and poly.length() > 2:
        return list(poly.all_roots())
    roots = sympy.roots(poly, multiple=True)
    if len(roots) < poly.degree():
        raise NotImplementedError(f"SymPy cannot write the roots of {polynomial}: `ask` names them instead")
    return list(roots)


def conjugates(value: Any, roots: Sequence[Mapping[str, Any]]) -> list[Any]:
    """The value for each choice of the roots that it depends on. A polynomial may hold the earlier names."""
    needed, relevant = set(value.free_symbols), []
    for root in reversed(roots):
        if root["name"] in needed:
            needed |= root["polynomial"].free_symbols
            relevant.append(root)
    choices: list[dict[Any, Any]] = [{}]
    for root in reversed(relevant):
        name, polynomial = root["name"], root["polynomial"]
        choices = [c | {name: own} for c in choices for own in all_roots(polynomial.xreplace(c), name)]
    return [value.subs(choice) for choice in choices]
