"""Results that are not rational, as elements of Sage's symbolic ring. They are built by way of SymPy."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import sympy

from ._rings import OperatorRing
from ._sage import vector
from .sympy._answer import SymPyAnswer
from .sympy._roots import all_roots


def _written_out(total: Any) -> Any:
    """Sage has no sum over the roots of a polynomial."""
    name = total.fun.variables[0]
    return sympy.Add(*map(total.fun, all_roots(total.poly.as_expr(name), name)))


def _has_symbolic_ring() -> bool:
    return find_spec("sage.calculus") is not None and find_spec("sage.calculus.calculus") is not None


class _Number(sympy.Dummy):  # type: ignore[misc]
    """The generator of a number field. To substitute it afterwards would make Sage try the integrals."""

    number: Any

    def _sage_(self) -> Any:
        return import_module("sage.symbolic.ring").SR(self.number)


class Symbolic:
    def __init__(self, ring: OperatorRing) -> None:
        generators = {name: ring.field.generators[place] for name, place in ring.names().items()}
        self.symbols = {name: sympy.Symbol(str(each)) for name, each in generators.items()}
        if "a" in generators and _has_symbolic_ring():
            self.symbols["a"] = _Number("a")
            self.symbols["a"].number = ring.field.numbers()(generators["a"])

    def answer(self, text: str, kinds: dict[str, Any]) -> SymPyAnswer:
        return SymPyAnswer(text, kinds, [], {"symbols": {**self.symbols, "D": sympy.Dummy("D")}})

    def for_sage(self, value: Any) -> Any:
        """Nested expressions, and columns of them. A Sage without its symbolic ring gets SymPy's."""
        if isinstance(value, Mapping):
            return {name: self.for_sage(each) for name, each in value.items()}
        if isinstance(value, list | tuple):
            return (list if isinstance(value, list) else tuple)(map(self.for_sage, value))
        if not isinstance(value, sympy.Expr | sympy.MatrixBase) or not _has_symbolic_ring():
            return value
        symbolic_ring = import_module("sage.symbolic.ring").SR
        if isinstance(value, sympy.MatrixBase):
            return vector(symbolic_ring, list(map(self.for_sage, value)))
        return symbolic_ring(
            value.replace(lambda each: isinstance(each, sympy.RootSum), _written_out)._sage_()
        )
