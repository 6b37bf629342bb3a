"""Sines and cosines in place of conjugate exponentials, for equations that do not hold I.

Such an equation stays as it is when -I is put for I, whatever its parameters stand for. So if A + I·B solves
it, and neither A nor B holds I, then A solves it, and B solves the homogeneous one.
"""

from typing import Any

import sympy
from sympy import I

_Parts = tuple[Any, Any]


def _times(a: _Parts, b: _Parts) -> _Parts:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def _integral(integrand: Any, limits: Any) -> Any:
    """With its constant factor in front, so that like terms combine."""
    constant, rest = integrand.as_independent(*[limit[0] for limit in limits], as_Add=False)
    integral = sympy.Integral(rest, *limits)
    return constant * (integral.doit() if rest.is_Number else integral)


def _parts(expression: Any) -> _Parts:
    """A and B. Raises `NotImplementedError` where I cannot be taken out."""
    if not expression.has(I):
        return expression, sympy.S.Zero
    if expression is I:
        return sympy.S.Zero, sympy.S.One
    if expression.is_Add:
        real, imaginary = zip(*map(_parts, expression.args), strict=True)
        return sympy.Add(*real), sympy.Add(*imaginary)
    if expression.is_Mul:
        first, rest = expression.as_two_terms()
        return _times(_parts(first), _parts(rest))
    if isinstance(expression, sympy.Integral):
        a, b = (_integral(part, expression.limits) for part in _parts(expression.function))
        return a, b
    base, exponent = expression.as_base_exp()
    if exponent.is_Integer and exponent != 1:
        a, b = _parts(base)
        if exponent < 0:
            norm = sympy.expand(a**2 + b**2)
            a, b = a / norm, -b / norm
        return _parts(sympy.expand_multinomial((a + I * b) ** abs(exponent), deep=False))
    if base.has(I):
        raise NotImplementedError
    a, b = _parts(exponent)
    angle = b * sympy.log(base)
    return base**a * sympy.cos(angle), base**a * sympy.sin(angle)


def _split(solution: Any) -> _Parts | None:
    try:
        real, imaginary = zip(*map(_parts, solution), strict=True)
    except NotImplementedError:
        return None
    return sympy.Matrix(real), sympy.Matrix(imaginary)


def without_imaginary_unit(particular: Any) -> Any:
    parts = _split(particular)
    return particular if parts is None else parts[0]


def real_basis(basis: list[Any]) -> list[Any]:
    """The basis with B and A in place of each pair A ± I·B."""
    found, remaining = [], [(solution, _split(solution) if solution.has(I) else None) for solution in basis]
    while remaining:
        solution, parts = remaining.pop(0)
        conjugates = (each for each in remaining if parts and each[1] and _are_conjugate(parts, each[1]))
        partner = next(conjugates, None)
        if parts is None or partner is None:
            found.append(solution)
        else:
            remaining.remove(partner)
            is_negative = next(each for each in parts[1] if each != 0).could_extract_minus_sign()
            found += [-parts[1] if is_negative else parts[1], parts[0]]
    return found


def _are_conjugate(a: _Parts, b: _Parts) -> bool:
    return all(sympy.expand(each) == 0 for each in [*(a[0] - b[0]), *(a[1] + b[1])])
