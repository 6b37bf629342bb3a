"""Long sums of monomials, built at once in SymPy's canonical form.

`Add` and `Mul` spend their time looking for terms to combine and comparing expressions. Here nothing
combines, and the few distinct powers are compared once.
"""

from collections.abc import Mapping
from functools import cmp_to_key
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._syntax import Monomial

_SHORTEST = 20
# No product of the powers of these simplifies.
_INDEPENDENT = (sympy.Symbol, sympy.Indexed, AppliedUndef, sympy.Derivative, sympy.sin, sympy.cos)


def _stay_apart(monomials: list[Monomial], powers: Mapping[str, Any]) -> bool:
    """Whether SymPy would combine no two factors and no two terms."""
    bases = {text: power.as_base_exp()[0] for text, power in powers.items() if power is not sympy.I}
    if len(set(powers.values())) < len(powers) or not all(
        isinstance(b, _INDEPENDENT) for b in bases.values()
    ):
        return False
    names = {text: text.partition("^")[0] for text in powers}
    if len({names[text] for text in bases}) != len(set(bases.values())):
        return False
    if any(size == 0 or len({names[text] for text in own}) < len(own) for size, own in monomials):
        return False
    return len({frozenset(own) for _, own in monomials}) == len(monomials)


def sum_of(monomials: list[Monomial], powers: Mapping[str, Any]) -> Any:
    """What `Add` and `Mul` would make of the monomials, given the expression of each power."""
    if len(monomials) < _SHORTEST or not _stay_apart(monomials, powers):
        return sympy.Add(*[sympy.Mul(size, *[powers[text] for text in own]) for size, own in monomials])

    # SymPy orders by class, then by the number of arguments, and then by each argument. A number leads.
    any_integer, any_product = sympy.Integer(2), 2 * sympy.Dummy()
    samples = [*powers.values(), sympy.S.NegativeOne, any_integer, any_product]
    ordered = sorted(samples, key=cmp_to_key(sympy.Basic.compare))
    rank = {sample: place for place, sample in enumerate(ordered)}
    ranks = {text: rank[power] for text, power in powers.items()}
    of_minus_one, of_integer, of_product = rank[sympy.S.NegativeOne], rank[any_integer], rank[any_product]

    constant, terms = [], {}
    for size, own in monomials:
        places = sorted([ranks[text] for text in own])
        factors = [ordered[place] for place in places]
        if not own:
            constant.append(sympy.Integer(size))
            continue
        if size != 1:
            factors.insert(0, sympy.Integer(size))
            places[:0] = [of_minus_one] if size == -1 else [of_integer, size]
        key = (of_product, len(factors), *places) if len(factors) > 1 else tuple(places)
        terms[key] = sympy.Mul._from_args(factors, True)
    return sympy.Add._from_args(constant + [terms[key] for key in sorted(terms)], True)
