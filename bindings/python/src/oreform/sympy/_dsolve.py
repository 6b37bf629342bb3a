"""SymPy's `dsolve` for linear equations."""

from collections.abc import Mapping
from typing import Any

import sympy

from .._job import OPTIONS
from ._calls import ResultList
from ._equations import SEQUENCES, converted, difference, functions_in, index_of, listed, variable_of
from ._general import General, constants_for, general_solution, is_finite, solved
from ._real import real_basis, without_imaginary_unit

_HINTS = ("default", "best")


def _differentiated(sides: list[Any]) -> list[Any]:
    """The unknowns, if none are named."""
    derivatives = sympy.Tuple(*sides).atoms(sympy.Derivative)
    variables = {variable for each in derivatives for variable in each.variables}
    if len(variables) != 1:
        raise ValueError("the unknown function is not clear: give it as func")
    (x,) = variables
    if len(sides) > 1 and len(functions_in(sides, x)) == len(sides):
        return functions_in(sides, x)
    unknowns = functions_in(list(derivatives), x)
    if len(unknowns) != len(sides):
        raise ValueError("the unknown function is not clear: give it as func")
    return unknowns


def _condition(key: Any, unknowns: list[Any], x: Any) -> tuple[int, int, Any]:
    """Of a key of ``ics``: which unknown it is about, the order of the derivative, and the point."""
    if isinstance(key, sympy.Subs) and isinstance(key.expr, sympy.Derivative) and len(key.point) == 1:
        value, order = key.expr.expr.subs(key.variables[0], key.point[0]), key.expr.derivative_count
    elif isinstance(key, sympy.Derivative):
        value, order = key.expr, key.derivative_count
    else:
        value, order = key, 0
    unknown, point = index_of(value, unknowns, x)
    return unknowns.index(unknown), int(order), point


def _value_at(function: Any, x: Any, point: Any) -> Any:
    value = function.subs(x, point)
    value = value.replace(
        lambda e: isinstance(e, sympy.Integral) and e.limits[0][1] == e.limits[0][2], lambda _: sympy.S.Zero
    )
    if not is_finite(value) and not function.has(sympy.Integral):
        value = sympy.limit(function, x, point)
    if not is_finite(value) or value.has(sympy.Limit):
        raise NotImplementedError(f"a condition at {point}, where the solution {function} is singular")
    return value


def _from_point(solution: Any, x: Any, point: Any) -> Any:
    """The solution with each antiderivative taken from the point."""

    def definite(integral: Any) -> Any:
        inner = sympy.Dummy("t")
        _value_at(integral.function, x, point)
        return sympy.Integral(integral.function.subs(x, inner), (inner, point, x))

    return solution.replace(lambda e: isinstance(e, sympy.Integral) and e.limits == ((x,),), definite)


def _fitted(
    general: General, constants: list[Any], ics: Mapping[Any, Any], unknowns: list[Any], x: Any
) -> Any:
    conditions = [(*_condition(converted(key), unknowns, x), converted(value)) for key, value in ics.items()]
    start = conditions[0][2]
    general = General(
        [_from_point(y, x, start) for y in general.basis], _from_point(general.particular, x, start)
    )
    sides = []
    for place, order, point, value in conditions:
        *basis, particular = (
            _value_at(y[place].diff(x, order), x, point) for y in [*general.basis, general.particular]
        )
        sides.append(sum(c * each for c, each in zip(constants, basis, strict=True)) + particular - value)
    values = solved(sides, constants)
    if values is None:
        raise ValueError("no solution satisfies the initial conditions")
    return general.combined([values.get(constant, constant) for constant in constants])


def dsolve(
    eq: Any,
    func: Any = None,
    hint: str = "default",
    simplify: bool = True,
    ics: Mapping[Any, Any] | None = None,
    xi: Any = None,
    eta: Any = None,
    x0: Any = 0,
    n: int = 6,
    **keywords: Any,
) -> Any:
    """The general solution of a linear equation as an ``Eq``, or of a system as a list of them.

    The arguments are those of SymPy's `dsolve`, and the options of `oreform`. It raises `NotImplementedError`
    unless first-order factors give a whole basis, and for any other ``hint`` than "default" or "best".
    The arguments that only other hints use are ignored, and so is ``simplify``.
    """
    if hint not in _HINTS:
        raise NotImplementedError(f"the hint {hint!r} is not supported")
    sides = [difference(each) for each in listed(eq)]
    unknowns = _differentiated(sides) if func is None else listed(func)
    x = variable_of(unknowns, sides)
    options = {name: value for name, value in keywords.items() if name in OPTIONS}
    basis, particular = general_solution(sides, unknowns, variable=x, ring="diff", **options)
    if not sympy.Tuple(*sides).has(sympy.I):
        basis, particular = real_basis(basis), without_imaginary_unit(particular)
    general = General(basis, particular)
    constants = constants_for(len(basis), 1, [*sides, *listed(list((ics or {}).values()))])
    solution = _fitted(general, constants, ics, unknowns, x) if ics else general.combined(constants)
    equations = ResultList(
        sympy.Eq(y, value, evaluate=False) for y, value in zip(unknowns, solution, strict=True)
    )
    return equations if isinstance(eq, SEQUENCES) or len(equations) > 1 else equations[0]
