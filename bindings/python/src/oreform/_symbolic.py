"""Between Sage's symbolic ring and SymPy, by way of which the results that are not rational are built."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from math import prod
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._answer import Answer
from ._rings import OperatorRing
from ._sage import Matrix, Vector, matrix, parent, vector
from .sympy._answer import SymPyAnswer
from .sympy._roots import all_roots


def _symbolic_ring() -> Any:
    """None in a Sage that lacks it."""
    if find_spec("sage.calculus") is None or find_spec("sage.calculus.calculus") is None:
        return None
    return import_module("sage.symbolic.ring").SR


def _factory() -> Any:
    return import_module("sage.symbolic.function_factory")


def _converted(expression: Any) -> Any:
    """Sage's own conversion has no sums, and looks up the name of an undefined function."""
    if isinstance(expression, sympy.RootSum):
        name = expression.fun.variables[0]
        roots = all_roots(expression.poly.as_expr(name), name)
        return sum(_converted(expression.fun(root)) for root in roots)
    if isinstance(expression, AppliedUndef):
        return _factory().function(expression.name)(*map(_converted, expression.args))
    if isinstance(expression, sympy.Derivative):
        return _converted(expression.expr).diff(*map(_converted, expression.variables))
    if not expression.has(sympy.Sum, sympy.Product, sympy.RootSum, AppliedUndef):
        return _symbolic_ring()(expression._sage_())
    if isinstance(expression, sympy.Sum | sympy.Product | sympy.Integral):
        other, result = import_module("sage.functions.other"), _converted(expression.function)
        held = {sympy.Sum: other.symbolic_sum, sympy.Product: other.symbolic_product}
        for limit in expression.limits:
            result = held.get(expression.func, type(result).integrate)(
                result, *map(_converted, limit), hold=True
            )
        return result
    operands = list(map(_converted, expression.args))
    if isinstance(expression, sympy.Function):
        names = [sympy.Dummy() for _ in operands]
        values = {name._sage_(): operand for name, operand in zip(names, operands, strict=True)}
        return expression.func(*names)._sage_().subs(values)
    combine: dict[Any, Any] = {sympy.Add: sum, sympy.Mul: prod, sympy.Pow: lambda pair: pair[0] ** pair[1]}
    if isinstance(expression, sympy.Eq):
        return operands[0] == operands[1]
    return combine[expression.func](operands) if expression.func in combine else expression._sage_()


def for_sage(value: Any, columns_are_vectors: bool = True) -> Any:
    """Nested expressions and matrices. A Sage without its symbolic ring gets SymPy's."""
    if isinstance(value, Mapping):
        parts = {for_sage(key): for_sage(each, columns_are_vectors) for key, each in value.items()}
        return Answer(parts, value.proved, value.notes) if isinstance(value, Answer) else parts
    if isinstance(value, list | tuple):
        entries = [for_sage(each, columns_are_vectors) for each in value]
        return entries if isinstance(value, list) else tuple(entries)
    if not isinstance(value, sympy.Basic | sympy.MatrixBase) or _symbolic_ring() is None:
        return value
    if not isinstance(value, sympy.MatrixBase):
        return _converted(value)
    if value.cols == 1 and columns_are_vectors:
        return vector(_symbolic_ring(), list(map(_converted, value)))
    return matrix(_symbolic_ring(), *value.shape, list(map(_converted, value)))


def _undefined_functions(expression: Any) -> set[Any]:
    found = {each for operand in expression.operands() for each in _undefined_functions(operand)}
    head = expression.operator()
    head = head.function() if type(head).__name__ == "FDerivativeOperator" else head
    return found | {head} if type(head).__name__ == "NewSymbolicFunction" else found


def _from_symbolic(expression: Any) -> Any:
    """Sage would call whatever SymPy has under the name of a function, so it sees only names of ours."""
    names = {f"oreform_{place}": each for place, each in enumerate(_undefined_functions(expression))}
    for name, function in names.items():
        expression = expression.substitute_function(function, _factory().function(name))
    converted = expression._sympy_()
    for name, function in names.items():
        converted = converted.replace(sympy.Function(name), sympy.Function(function.name()))
    return converted


def for_sympy(value: Any) -> Any:
    """Nested symbolic expressions, matrices and vectors. Anything else stays as it is."""
    if isinstance(value, Mapping):
        return {for_sympy(key): for_sympy(each) for key, each in value.items()}
    if isinstance(value, list | tuple | Vector):
        return (tuple if isinstance(value, tuple) else list)(map(for_sympy, value))
    if isinstance(value, Matrix):
        return sympy.Matrix(
            value.nrows(), value.ncols(), for_sympy(value.change_ring(_symbolic_ring()).list())
        )
    return _from_symbolic(value) if parent(value) is _symbolic_ring() else value


class _Number(sympy.Dummy):  # type: ignore[misc]
    """The generator of a number field. To substitute it afterwards would make Sage try the integrals."""

    number: Any

    def _sage_(self) -> Any:
        return _symbolic_ring()(self.number)


def in_sympy(ring: OperatorRing, text: str, kinds: dict[str, Any]) -> SymPyAnswer:
    """An answer about operators of this ring."""
    generators = {name: ring.field.generators[place] for name, place in ring.names().items()}
    symbols = {name: sympy.Symbol(str(each)) for name, each in generators.items()}
    if "a" in generators and _symbolic_ring() is not None:
        symbols["a"] = _Number("a")
        symbols["a"].number = ring.field.numbers()(generators["a"])
    return SymPyAnswer(text, kinds, [], {"symbols": {**symbols, "D": sympy.Dummy("D")}})
