"""The library's formulas as SymPy's expressions.

A name is looked up in a table of this file or among the caller's own objects. Any other makes a new symbol or
undefined function, so no name is ever evaluated.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import sympy

from ._sums import sum_of
from ._syntax import Tree, parse

# The functions whose relations the library knows, and the others that it writes, under their names in SymPy.
_ELEMENTARY = "exp log sin cos tan cot sec csc sinh cosh tanh coth sech factorial gamma binomial"
_OTHERS = """sqrt csch asin acos atan asinh acosh atanh Abs erf harmonic polylog besselj bessely besseli
    besselk Heaviside DiracDelta floor ceiling Max Min RisingFactorial Integral Sum Product Lambda"""
ELEMENTARY = {getattr(sympy, name): name for name in _ELEMENTARY.split()}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(sympy, name) for name in f"{_ELEMENTARY} {_OTHERS}".split()},
    "Derivative": sympy.diff,
    "RootSum": lambda polynomial, term, root: sympy.RootSum(polynomial, term, root, auto=False),
}


def name_of(symbol: Any) -> str:
    return str(getattr(symbol, "name", symbol))


class Reader:
    """`symbols` has what the library's names stand for. A function stands for its value at `variable`."""

    def __init__(self, symbols: Mapping[str, Any], variable: Any = None, taken: Iterable[Any] = ()) -> None:
        self.symbols, self.variable = dict(symbols), variable
        self.taken = {name_of(symbol) for symbol in sympy.Tuple(*symbols.values(), *taken).free_symbols}

    def expression(self, text: str) -> Any:
        return self.built(parse(text))

    def symbol(self, name: str) -> Any:
        """A name that the library has brought in, such as the index of a sum, hides none of the caller's."""
        if name not in self.symbols:
            own = name
            while own in self.taken:
                own += "_"
            self.symbols[name] = sympy.Symbol(own)
            self.taken.add(own)
        return self.symbols[name]

    def built(self, tree: Tree) -> Any:
        head, operands = tree
        if head == "integer":
            return sympy.Integer(operands[0])
        if head == "name":
            return self.symbol(operands[0])
        if head == "monomials":
            texts = {text for _, powers in operands for text in powers}
            return sum_of(operands, {text: self.expression(text) for text in texts})
        if head == "derivative":
            call, order = operands
            return self.built(call).diff(self.built(call.operands[-1]), order)
        if head == "index":
            return self._indexed(operands[0].operands[0], [self.built(each) for each in operands[1:]])
        if head == "call":
            return self._called(operands[0], [self.built(each) for each in operands[1:]])
        combine = {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow, "tuple": sympy.Tuple}[head]
        return combine(*map(self.built, operands))

    def _indexed(self, name: str, indices: list[Any]) -> Any:
        if name == "Sqrt" and len(indices) == 1:
            return sympy.sqrt(indices[0])
        if name == "Subscript":
            return sympy.Symbol("_".join(map(str, indices)))
        return sympy.IndexedBase(sympy.Symbol(name))[tuple(indices)]

    def _called(self, function: Tree, arguments: list[Any]) -> Any:
        if function.head != "name":
            return sympy.Function(str(self.built(function)))(*arguments)
        name = function.operands[0]
        if name in self.symbols and self.variable is not None:
            return self.symbols[name].subs(self.variable, arguments[0])
        return (_FUNCTIONS[name] if name in _FUNCTIONS else sympy.Function(name))(*arguments)


def coefficients(operator: Any, symbol: Any) -> dict[int, Any]:
    """The coefficient of each power of the symbol, in an operator as the library writes it."""
    terms: dict[int, list[Any]] = {}
    for term in sympy.Add.make_args(operator):
        factors = [(factor, *factor.as_base_exp()) for factor in sympy.Mul.make_args(term)]
        power = sum(int(exponent) for _, base, exponent in factors if base == symbol)
        terms.setdefault(power, []).append(sympy.Mul(*[own for own, base, _ in factors if base != symbol]))
    return {power: sympy.Add(*each) for power, each in terms.items()}
