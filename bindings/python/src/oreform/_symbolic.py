"""Results that are not rational, as elements of Sage's symbolic ring. They are built by way of SymPy."""

from collections.abc import Mapping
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


class Symbolic:
    def __init__(self, ring: OperatorRing) -> None:
        self.generators = {name: ring.field.generators[place] for name, place in ring.names().items()}
        self.symbols = {name: sympy.Symbol(str(each)) for name, each in self.generators.items()}

    def answer(self, text: str, kinds: dict[str, Any]) -> SymPyAnswer:
        return SymPyAnswer(text, kinds, [], {"symbols": {**self.symbols, "D": sympy.Dummy("D")}})

    def for_sage(self, value: Any) -> Any:
        """Nested expressions, and columns of them. A Sage without its symbolic ring gets SymPy's."""
        if isinstance(value, Mapping):
            return {name: self.for_sage(each) for name, each in value.items()}
        if isinstance(value, list | tuple):
            return (list if isinstance(value, list) else tuple)(map(self.for_sage, value))
        if (
            not isinstance(value, sympy.Expr | sympy.MatrixBase)
            or find_spec("sage.calculus.calculus") is None
        ):
            return value
        from sage.symbolic.ring import SR

        if isinstance(value, sympy.MatrixBase):
            return vector(SR, list(map(self.for_sage, value)))
        converted = SR(value.replace(lambda each: isinstance(each, sympy.RootSum), _written_out)._sage_())
        if "a" not in self.generators:
            return converted
        number = self.generators["a"]
        while not hasattr(number, "minpoly"):
            number = number.numerator().constant_coefficient() / number.denominator().constant_coefficient()
        return converted.subs({SR.symbol(str(number)): SR(number)})
