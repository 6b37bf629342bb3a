"""The coefficients of operators as fractions of SymPy's sparse polynomials, which need no expressions."""

from collections.abc import Iterator
from typing import Any

import sympy
from sympy.polys.fields import FracField

from ._reading import Reader
from ._syntax import Monomial, Tree, parse

# For each power of the operator, a numerator and a denominator.
_Operator = dict[int, tuple[Any, Any]]


def _is_power(tree: Tree) -> bool:
    return tree.head == "^" and tree.operands[1].head == "integer"


def _generators(tree: Tree) -> Iterator[Tree]:
    """The subtrees of which the tree is a rational function."""
    if tree.head == "monomials":
        for text in sorted({text.partition("^")[0] for _, powers in tree.operands for text in powers}):
            yield parse(text)
    elif tree.head in ("+", "*") or _is_power(tree):
        for operand in tree.operands:
            yield from _generators(operand)
    elif tree.head != "integer":
        yield tree


class SparseReader:
    """Reads operators into one field, whose generators are `first` and then any others that occur."""

    def __init__(self, trees: list[Tree], reader: Reader, operator: Any, first: list[Any]) -> None:
        found = [reader.built(leaf) for tree in trees for leaf in _generators(tree)]
        generators = [each for each in dict.fromkeys([*first, *found]) if each != operator]
        self.reader, self.operator = reader, operator
        self.field = FracField(generators, sympy.ZZ)
        self.places = {generator: place for place, generator in enumerate(generators)}

    def coefficients(self, tree: Tree) -> list[Any]:
        """By rising power. The library writes each in lowest terms, so no gcd is taken."""
        ring = self.field.ring
        fractions = {power: pair for power, pair in self._operator(tree).items() if pair[0]}
        powers = range(max(fractions, default=-1) + 1)
        return [self.field.raw_new(*fractions.get(power, (ring.zero, ring.one))) for power in powers]

    def _operator(self, tree: Tree) -> _Operator:
        ring = self.field.ring
        if tree.head == "monomials":
            return self._monomials(tree.operands)
        if tree.head == "+":
            total: _Operator = {}
            for term in tree.operands:
                for power, (top, bottom) in self._operator(term).items():
                    if power in total:
                        above, below = total[power]
                        top, bottom = top * below + above * bottom, bottom * below
                    total[power] = top, bottom
            return total
        if tree.head == "*":
            order, numerator, denominator = 0, ring.one, ring.one
            for factor in tree.operands:
                ((power, (top, bottom)),) = self._operator(factor).items()
                order, numerator, denominator = (
                    order + power,
                    _times(numerator, top),
                    _times(denominator, bottom),
                )
            return {order: (numerator, denominator)}
        if _is_power(tree):
            ((power, (top, bottom)),) = self._operator(tree.operands[0]).items()
            (exponent,) = tree.operands[1].operands
            return (
                {0: (bottom, top)}
                if exponent == -1
                else {power * exponent: (top**exponent, bottom**exponent)}
            )
        if tree.head == "integer":
            return {0: (ring(tree.operands[0]), ring.one)}
        leaf = self.reader.built(tree)
        return (
            {1: (ring.one, ring.one)}
            if leaf == self.operator
            else {0: (ring.gens[self.places[leaf]], ring.one)}
        )

    def _monomials(self, monomials: list[Monomial]) -> _Operator:
        ring, count = self.field.ring, len(self.places)
        # The place and the exponent of each power. The operator's place is after the generators'.
        powers = {}
        for text in {text for _, own in monomials for text in own}:
            base, _, exponent = text.partition("^")
            powers[text] = self.places.get(self.reader.expression(base), count), int(exponent or 1)
        terms: dict[int, dict[tuple[int, ...], Any]] = {}
        for size, own in monomials:
            exponents = [0] * (count + 1)
            for text in own:
                place, power = powers[text]
                exponents[place] += power
            order = exponents.pop()
            terms.setdefault(order, {})[tuple(exponents)] = ring.domain.dtype(size)
        return {order: (ring.zero.new(each), ring.one) for order, each in terms.items()}


def _times(a: Any, b: Any) -> Any:
    return b if a.is_one else a if b.is_one else a * b
