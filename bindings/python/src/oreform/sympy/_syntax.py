"""The library's formulas as trees. A name stays a string here, so nothing is evaluated."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

_TOKEN = re.compile(r" *(\d+|[\w`]+|.|$)")
_POWER = r"[^\W\d][\w`]*(?:\[[\w, ]*\]|'*\(\w+\))?(?:\^\d+)?"
_MONOMIAL = rf"(?:\d+|{_POWER})(?:\*{_POWER})*(?= [+-] |[),\]]|$)"
# Nearly all of a large result is such runs, so they are taken whole.
_MONOMIALS = re.compile(rf" *((?:[+-] ?)?{_MONOMIAL}(?: [+-] {_MONOMIAL})+)")

# An integer, and the text of each power that it is multiplied by.
Monomial = tuple[int, list[str]]


class Tree(NamedTuple):
    """A formula. What the operands are depends on the head.

    - "integer", "name": the integer or the name
    - "+", "*", "^", "tuple": trees
    - "index", "call": what is indexed or called, and its arguments
    - "derivative": a call, and the order
    - "monomials": each `Monomial` of a sum
    """

    head: str
    operands: list[Any]


_MINUS_ONE = Tree("integer", [-1])


def _integer(digits: str) -> int:
    # Python's own conversion refuses long integers.
    return int(digits if len(digits) < 600 else Decimal(digits))


def _monomials(text: str) -> list[Monomial]:
    monomials = []
    for term in text.removeprefix("+ ").replace("- ", "+ -").removeprefix("+ ").split(" + "):
        factors = term.removeprefix("-").split("*")
        size = _integer(factors.pop(0)) if factors[0][0].isdecimal() else 1
        monomials.append((-size if term[0] == "-" else size, factors))
    return monomials


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0

    def peek(self) -> re.Match[str]:
        token = _TOKEN.match(self.text, self.position)
        assert token is not None
        return token

    def skips(self, token: str) -> bool:
        found = self.peek()
        if found[1] == token:
            self.position = found.end()
        return found[1] == token

    def expect(self, token: str) -> None:
        if not self.skips(token):
            raise NotImplementedError(f"SymPy has no form for a name with {self.peek()[1]!r} in it")

    def sum(self) -> Tree:
        terms = [self.terms()]
        while self.peek()[1] in ("+", "-"):
            terms.append(self.terms())
        return Tree("+", terms) if len(terms) > 1 else terms[0]

    def terms(self) -> Tree:
        run = _MONOMIALS.match(self.text, self.position)
        if run is None:
            self.skips("+")
            return self.product()
        self.position = run.end()
        return Tree("monomials", _monomials(run[1]))

    def product(self) -> Tree:
        factors = [_MINUS_ONE] if self.skips("-") else []
        factors.append(self.power())
        while True:
            if self.skips("*"):
                factors.append(self.power())
            elif self.skips("/"):
                factors.append(Tree("^", [self.power(), _MINUS_ONE]))
            else:
                return Tree("*", factors) if len(factors) > 1 else factors[0]

    def power(self) -> Tree:
        base = self.atom()
        return Tree("^", [base, self.power()]) if self.skips("^") else base

    def listed(self, end: str) -> list[Tree]:
        trees = [self.sum()]
        while self.skips(","):
            trees.append(self.sum())
        self.expect(end)
        return trees

    def atom(self) -> Tree:
        if self.skips("("):
            inner = self.listed(")")
            return Tree("tuple", inner) if len(inner) > 1 else inner[0]
        token = self.peek()
        self.position = token.end()
        if token[1].isdecimal():
            return Tree("integer", [_integer(token[1])])
        tree, order = Tree("name", [token[1]]), 0
        if self.skips("["):
            tree = Tree("index", [tree, *self.listed("]")])
        while self.skips("'"):
            order += 1
        if self.skips("("):
            tree = Tree("call", [tree, *self.listed(")")])
        return Tree("derivative", [tree, order]) if order else tree


def parse(text: str) -> Tree:
    parser = _Parser(text)
    tree = parser.sum()
    parser.expect("")
    return tree
