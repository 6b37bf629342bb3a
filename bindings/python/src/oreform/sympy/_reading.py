"""The library's text as SymPy's expressions. Nothing is evaluated as Python."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import sympy

_TOKEN = re.compile(r"\d+|[\w`]+|\S")


class _Parser:
    def __init__(self, text: str, symbols: Mapping[str, Any]) -> None:
        self.tokens = [*_TOKEN.findall(text), ""][::-1]
        self.symbols = symbols

    def skips(self, token: str) -> bool:
        found: bool = self.tokens[-1] == token
        if found:
            self.tokens.pop()
        return found

    def sum(self) -> Any:
        terms = [self.product()]
        while self.skips("+") or self.tokens[-1] == "-":
            terms.append(self.product())
        return sympy.Add(*terms)

    def product(self) -> Any:
        factors = [sympy.S.NegativeOne] if self.skips("-") else []
        factors.append(self.power())
        while self.tokens[-1] in ("*", "/"):
            factors.append(self.power() if self.tokens.pop() == "*" else sympy.Pow(self.power(), -1))
        return sympy.Mul(*factors)

    def power(self) -> Any:
        base = self.atom()
        return sympy.Pow(base, self.atom()) if self.skips("^") else base

    def atom(self) -> Any:
        token = self.tokens.pop()
        if token == "(":
            inner = self.sum()
            self.tokens.pop()
            return inner
        if token.isdecimal():
            # Python's own conversion refuses long integers.
            return sympy.Integer(int(token if len(token) < 600 else Decimal(token)))
        if self.tokens[-1] != "[":
            return self.symbols[token] if token in self.symbols else sympy.Symbol(token)
        indices = []
        while self.tokens.pop() != "]":
            indices.append(self.sum())
        if token == "Sqrt":
            return sympy.sqrt(*indices)
        if token == "Subscript":
            return sympy.Symbol("_".join(map(str, indices)))
        return sympy.IndexedBase(token)[tuple(indices)]


def expression(text: str, symbols: Mapping[str, Any]) -> Any:
    """A name that is not among the `symbols` is a new symbol."""
    parser = _Parser(text, symbols)
    result = parser.sum()
    if parser.tokens != [""]:
        raise NotImplementedError(f"SymPy has no form for a name with {parser.tokens[-1]!r} in it")
    return result


def coefficients(operator: Any, symbol: Any) -> dict[int, Any]:
    """The coefficient of each power of the symbol, in an operator as the library writes it."""
    terms: dict[int, list[Any]] = {}
    for term in sympy.Add.make_args(operator):
        factors = [(factor, *factor.as_base_exp()) for factor in sympy.Mul.make_args(term)]
        power = sum(int(exponent) for _, base, exponent in factors if base == symbol)
        terms.setdefault(power, []).append(sympy.Mul(*[own for own, base, _ in factors if base != symbol]))
    return {power: sympy.Add(*each) for power, each in terms.items()}
