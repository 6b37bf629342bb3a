"""ore_algebra's first-order factors and factorization, with its signatures."""

from collections import Counter
from math import gcd, prod
from typing import Any

from ._closed_forms import ratios
from ._problem import ask
from ._replacing import replaces, require
from ._sage import ZZ
from ._solutions import rational_solutions, singularities

_DIFFERENTIAL = ("differential_operator_1_1", "UnivariateDifferentialOperatorOverUnivariateRing")


def _over_fractions(L: Any) -> Any:
    """Its algebra over K(x), for the field of constants K."""
    polynomials = L.base_ring().fraction_field().ring()
    return L.parent().change_ring(
        polynomials.change_ring(polynomials.base_ring().fraction_field()).fraction_field()
    )


@replaces("ore_operator_1_1", "UnivariateOreOperatorOverUnivariateRing", "right_factors")
def right_factors(self: Any, order: Any = 1, early_termination: bool = False, infolevel: Any = 0) -> Any:
    require(order == 1 and self.parent().is_S() and self.order() > 1 and self[0] != 0)
    algebra, classes = _over_fractions(self), list[list[Any]]()
    shift, field = algebra.gen(), algebra.base_ring()
    for ratio in (field(each) for each in ratios("hypergeometric-solutions", self) if each is not None):
        # Terms are similar if their quotient is a rational function.
        similar = next((each for each in classes if rational_solutions(shift - ratio / each[0])), None)
        if similar is None:
            classes.append([ratio])
        else:
            similar.append(ratio)
    factors = [[(shift - ratio).normalize() for ratio in each] for each in classes]
    return factors[:1] if early_termination else factors


@replaces(*_DIFFERENTIAL, "hyperexponential_solutions")
def hyperexponential_solutions(self: Any, guessing: Any = 10, one_solution: bool = False) -> Any:
    require(self.order() > 0)
    found = ratios("hyperexponential-solutions", self)
    rational = [ratio for ratio in found if ratio is not None]
    # The original makes the number fields that the others need.
    require(len(rational) == len(found) or (one_solution and rational))
    algebra = _over_fractions(self)
    factors = [(algebra.gen() - algebra.base_ring()(ratio)).normalize() for ratio in rational]
    polynomials = algebra.change_ring(algebra.base_ring().ring())
    return list(map(polynomials, factors[:1] if one_solution else factors)), []


def _stays_irreducible(L: Any) -> bool:
    """Whether an irreducible operator is certain not to split when algebraic numbers are added.

    It would be the least common left multiple of k > 1 conjugates. At a regular singular point in the field
    of constants, all these have the same number of exponents in each class modulo 1 of that field. An
    exponent of multiplicity m brings log^(m - 1), so each of them has at least m in its class.
    """
    multiple, most = L.order(), L.order()
    for point in singularities(L, progress=False) if L.order() > 1 else []:
        is_linear = not hasattr(point["factor"], "degree") or point["factor"].degree() == 1
        if point["kind"] != "irregular" and is_linear:
            for exponent, multiplicity in Counter(point["exponents"]).items():
                size = sum(
                    (other - exponent).denominator() == 1 and other - exponent in ZZ
                    for other in point["exponents"]
                )
                multiple, most = gcd(multiple, size), min(most, size // multiplicity)
    possible = [k for k in range(2, most + 1) if multiple % k == 0]
    return not possible or (possible == [L.order()] and not ratios("hyperexponential-solutions", L))


@replaces(*_DIFFERENTIAL, "factor")
def factor(self: Any, *, verbose: bool = False) -> Any:
    require(self.order() > 1)
    answer = ask("factor", self, progress=False)
    # The original factors over the algebraic numbers.
    require(all(answer["irreducible"]) and all(map(_stays_irreducible, answer["factors"])))
    if len(answer["factors"]) == 1:
        return [self]
    algebra = _over_fractions(self)
    first, *others = (algebra(each.list()) for each in answer["factors"])
    scale = algebra.base_ring()(self.leading_coefficient()) / prod(
        f.leading_coefficient() for f in [first, *others]
    )
    return [scale * first, *others]
