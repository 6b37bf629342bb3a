"""SymPy's `rsolve` for linear recurrences."""

from collections.abc import Iterator, Mapping
from typing import Any

import sympy

from ._calls import ResultList
from ._equations import FUNCTIONS, SEQUENCES, converted, difference, index_of, listed, unshifted, variable_of
from ._general import General, constants_for, echelon_form, general_solution, is_zero, solved

# The terms between the initial values and the index from which the formula holds are computed one by one.
_MOST_STEPS = 200


def _exceptions(expression: Any, n: Any) -> Iterator[int]:
    """Integers past which it has no pole, and no sum in it runs backwards."""
    for each in expression.atoms(sympy.Sum, sympy.Product):
        yield int(each.limits[0][1]) - 1 if each.limits[0][1].is_Integer else 0
    poles = [each.base for each in expression.atoms(sympy.Pow) if each.exp.is_negative]
    poles += [each.args[0] for each in expression.atoms(sympy.gamma)]
    poles += [each.args[0] + 1 for each in expression.atoms(sympy.factorial)]
    for factor in (factor for each in poles for factor in sympy.Mul.make_args(sympy.factor(each))):
        base = factor.as_base_exp()[0]
        if base.free_symbols == {n} and base.is_polynomial(n) and sympy.degree(base, n) == 1:
            root = -base.coeff(n, 0) / base.coeff(n, 1)
            yield from [int(sympy.floor(root))] if root.is_Rational and base.coeff(n, 0).is_Integer else []


def _at(solution: Any, n: Any, index: int) -> Any:
    value = solution.subs(n, index)
    return value.doit() if value.has(sympy.Sum, sympy.Product) else value


def _fitted(
    general: General,
    constants: list[Any],
    given: dict[tuple[Any, int], Any],
    sides: list[Any],
    unknowns: list[Any],
    n: Any,
) -> Any:
    """The formula holds from some index on. The recurrence itself links that index to the initial values."""
    occurring = [each for each in sympy.Tuple(*sides).atoms(*FUNCTIONS) if unshifted(each, n)[0] in unknowns]
    shifts = [int(unshifted(each, n)[1] - n) for each in occurring]
    span, first = max(max(shifts) - min(shifts), 1), min(index for _, index in given)
    formulas = sympy.Tuple(*[entry for y in [*general.basis, general.particular] for entry in y])
    poles = [*_exceptions(formulas, n), *(each + min(shifts) for each in _exceptions(sympy.Tuple(*sides), n))]
    # A singular system has solutions that end after as many steps as it has unknowns and shifts.
    start = max([first, *(each + 1 for each in poles)]) + span * len(unknowns) - len(constants)
    while start - first <= _MOST_STEPS and not _are_independent(general.basis, n, range(start, start + span)):
        start += 1
    if start - first > _MOST_STEPS:
        raise NotImplementedError(
            f"the formula holds only from the index {start} on, far past the initial values"
        )

    formula = general.combined(constants)
    early = {(y, index): sympy.Dummy() for index in range(first, start) for y in unknowns}

    def term(y: Any, index: int) -> Any:
        return early[y, index] if index < start else _at(formula[unknowns.index(y)], n, index)

    conditions = [term(*place) - value for place, value in given.items()]
    for index in range(first - min(shifts), start - min(shifts)):
        values = {
            f: term(unshifted(f, n)[0], index + shift) for f, shift in zip(occurring, shifts, strict=True)
        }
        names = {f: sympy.Dummy() for f in occurring}
        cleared = (sympy.numer(sympy.together(side.xreplace(names))) for side in sides)
        conditions += [
            _at(each, n, index).xreplace({names[f]: values[f] for f in occurring}) for each in cleared
        ]
    found = solved(conditions, [*early.values(), *constants])
    if found is None:
        return None
    formula = general.combined([found.get(constant, constant) for constant in constants])
    free = {symbol: y.subs(n, index) for (y, index), symbol in early.items()}
    results = []
    for y, own in zip(unknowns, formula, strict=True):
        terms = {index: early[y, index].xreplace(found).xreplace(free) for index in range(first, start)}
        others = [(v, sympy.Eq(n, k)) for k, v in terms.items() if not is_zero(_at(own, n, k) - v)]
        results.append(sympy.Piecewise(*others, (own, True)))
    return results


def _are_independent(basis: list[Any], n: Any, indices: range) -> bool:
    _, pivots = echelon_form([[entry for k in indices for entry in _at(y, n, k)] for y in basis])
    return len(pivots) == len(basis)


def rsolve(f: Any, y: Any, init: Any = None, **options: Any) -> Any:
    """The general solution of a linear recurrence as an expression, or of a system as a list of them.

    The arguments are those of SymPy's `rsolve`, and the options of `oreform`. The result is None if no
    solution has the initial values, and a `Piecewise` if the first terms do not follow the formula. It raises
    `NotImplementedError` unless first-order factors give a whole basis.
    """
    sides, unknowns = [difference(each) for each in listed(f)], listed(y)
    n = variable_of(unknowns, sides)
    unknowns = [unshifted(each, n)[0] for each in unknowns]
    general = general_solution(sides, unknowns, variable=n, ring="shift", **options)
    if isinstance(init, SEQUENCES) and len(unknowns) > 1:
        raise TypeError("the initial values of a system are a dict")
    given = {}
    for key, value in (init if isinstance(init, Mapping) else dict(enumerate(init or []))).items():
        key = converted(key)
        unknown, index = (unknowns[0], key) if key.is_Integer else index_of(key, unknowns, n)
        if not index.is_Integer:
            raise ValueError(f"{key} is not a value at an integer")
        given[unknown, int(index)] = converted(value)
    constants = constants_for(len(general.basis), 0, [*sides, *given.values()])
    solution = (
        _fitted(general, constants, given, sides, unknowns, n) if given else general.combined(constants)
    )
    if solution is None:
        return None
    return ResultList(solution) if isinstance(y, SEQUENCES) else solution[0]
