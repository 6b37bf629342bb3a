"""Unknown functions as SymPy writes them, and what an operator does to one."""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from .._errors import ReadError
from ._reading import coefficients

FUNCTIONS = (AppliedUndef, sympy.Indexed)
SEQUENCES = (list, tuple, set, frozenset, sympy.MatrixBase, sympy.Tuple, sympy.FiniteSet)
# No power of q beyond this is looked for in an argument such as q**3*x.
_LARGEST_POWER = 100


def converted(value: Any) -> Any:
    """A bool is left as it is, since it shows that == was written for Eq. A string is refused."""
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    return value if isinstance(value, bool) else sympy.sympify(value, strict=True)


def listed(given: Any) -> list[Any]:
    """One expression or equation, or any number, as a list. An equation of matrices is one for each entry."""
    if isinstance(given, set | frozenset):
        given = sorted(given, key=sympy.default_sort_key)
    if isinstance(given, (*SEQUENCES, range)):
        return [each for part in given for each in listed(part)]
    if isinstance(given, sympy.Eq) and given.lhs.is_Matrix:
        return listed(sympy.Matrix(given.lhs - given.rhs))
    return [converted(given)]


def head_of(function: Any) -> Any:
    return function.base if isinstance(function, sympy.Indexed) else function.func


def _arguments(function: Any) -> tuple[Any, ...]:
    return tuple(function.indices if isinstance(function, sympy.Indexed) else function.args)


def variable_of(unknowns: Sequence[Any], equations: Sequence[Any]) -> Any:
    """The symbol that all unknowns depend on; of several, the one that is differentiated or shifted."""
    shared = set.intersection(*(sympy.Tuple(*_arguments(each)).free_symbols for each in unknowns))
    if len(shared) > 1:
        everything = sympy.Tuple(*equations)
        moved = {variable for each in everything.atoms(sympy.Derivative) for variable in each.variables}
        for function in everything.atoms(*FUNCTIONS):
            moved.update(*(own.free_symbols for own in _arguments(function) if not own.is_Symbol))
        shared &= moved
    if len(shared) != 1:
        raise ReadError(f"the variable of {', '.join(map(str, unknowns))} is not clear: give variable=")
    return shared.pop()


def unshifted(function: Any, variable: Any) -> tuple[Any, Any]:
    """The function at the variable itself, and the argument that it has in its place, if there is one."""
    moved = {own for own in _arguments(function) if variable in own.free_symbols}
    return function.xreplace(dict.fromkeys(moved, variable)), moved.pop() if len(moved) == 1 else None


def index_of(value: Any, unknowns: Sequence[Any], variable: Any) -> tuple[Any, Any]:
    """Of a value such as u(3), the unknown and what stands in the place of the variable."""
    for unknown in unknowns:
        if isinstance(value, FUNCTIONS) and head_of(value) == head_of(unknown):
            for argument in _arguments(value):
                if variable not in argument.free_symbols and unknown.xreplace({variable: argument}) == value:
                    return unknown, argument
    raise ValueError(f"{value} is not a value of {' or '.join(map(str, unknowns))}")


def functions_in(equations: Sequence[Any], variable: Any) -> list[Any]:
    """Every undefined function of the variable, sorted by name."""
    found = sympy.Tuple(*equations).atoms(*FUNCTIONS)
    functions = {unshifted(each, variable)[0] for each in found if variable in each.free_symbols}
    return sorted(functions, key=sympy.default_sort_key)


def difference(equation: Any) -> Any:
    """An equation as an expression that is 0. SymPy has turned some into true or false already."""
    if isinstance(equation, bool) or equation is sympy.false:
        raise ReadError(f"an equation is {equation}: write Eq(left, right), since == compares at once")
    if equation is sympy.true:
        return sympy.S.Zero
    return equation.lhs - equation.rhs if isinstance(equation, sympy.Eq) else equation


def _powers(ratios: set[Any]) -> tuple[Any, dict[Any, int]]:
    """A q of which all these are powers, and the exponent of each."""
    bases = {each for ratio in ratios for each in (ratio, 1 / ratio, ratio.as_base_exp()[0])} - {1}
    exponents = sorted(range(-_LARGEST_POWER, _LARGEST_POWER + 1), key=abs, reverse=True)
    for q in sorted(bases, key=lambda base: (sympy.count_ops(base), sympy.default_sort_key(base))):
        powers = {q**exponent: exponent for exponent in exponents}
        if ratios <= powers.keys():
            return q, powers
    raise ReadError(f"{', '.join(sorted(map(str, ratios)))} are not powers of one number or symbol")


class Action:
    """What the operator does to a function: it differentiates, or puts ``image`` for the variable."""

    def __init__(self, variable: Any, image: Any = None) -> None:
        self.variable, self.image = variable, image
        # The power of the operator that leads to each argument.
        self.powers = {variable: 0}

    @staticmethod
    def fitting(arguments: set[Any], x: Any, has_derivative: bool, is_shift: bool) -> "Action":
        """The action that leads to these arguments of unknowns. If they do not tell, `is_shift` does."""
        if arguments <= {x} and (has_derivative or not is_shift):
            return Action(x)
        if has_derivative:
            raise ReadError("the equations have both derivatives and shifts")
        if all((argument - x).is_Integer for argument in arguments):
            action = Action(x, x + 1)
            action.powers = {argument: int(argument - x) for argument in arguments}
        elif all(x not in (argument / x).free_symbols for argument in arguments):
            q, powers = _powers({argument / x for argument in arguments})
            action = Action(x, q * x)
            action.powers = {argument: powers[argument / x] for argument in arguments}
        else:
            shown = ", ".join(sorted(map(str, arguments)))
            raise ReadError(f"the arguments {shown} are not all {x} plus an integer, or all multiples of {x}")
        return action

    def on(self, function: Any, power: int) -> Any:
        x = self.variable
        if power == 0:
            return function
        if self.image is None:
            return function.diff(x, power)
        return function.subs(x, x + power if self.image == x + 1 else (self.image / x) ** power * x)

    def applied(self, operator: Any, symbol: Any, function: Any) -> Any:
        terms = [c * self.on(function, power) for power, c in coefficients(operator, symbol).items()]
        total = sympy.Add(*terms)
        return sympy.cancel(total) if function == 1 and self.image is not None and len(terms) > 1 else total
