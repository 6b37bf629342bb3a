"""ore_algebra's terms, power series and guessing, with its signatures."""

from collections.abc import Callable
from typing import Any

from ._constants import Constants
from ._errors import NoSolutionError
from ._ore_algebra_closure import inside
from ._problem import ask
from ._replacing import replaces, require
from ._request import Request, results_of
from ._sage import QQ, ZZ, PowerSeriesRing, parent

# The original accepts an equation that fewer terms confirm. With this many, its own try costs little.
_FEW_TERMS = 200
# Over QQ, the original takes less time up to these than it takes to convert our terms.
_LOW_ORDER, _FEW_STEPS = 2, 50
# These only say where the original starts its search, and what it prints.
_HINTS = {"min_order", "min_degree", "infolevel"}


def _is_zero(request: Request, function: Any) -> bool:
    return function.kind == "operator" and not request.built(function, None)


def _to_list(L: Any, init: Any, n: Any, start: Any, append: bool, at: Callable[[Any], Any]) -> Any:
    """`at` gives the value of the variable at an index."""
    order, field = L.order(), L.base_ring().base_ring().fraction_field()
    require(0 < order <= len(init) < n and start in ZZ and n in ZZ and not any(each is None for each in init))
    require(field is not QQ or (order > _LOW_ORDER and n - len(init) > _FEW_STEPS))
    last = list(init)[-order:]
    require(all(field.has_coerce_map_from(parent(each)) for each in last))
    # The original stops where the leading coefficient vanishes, even if all the others do.
    leading, first = L.numerator().leading_coefficient(), int(start) + len(init) - order
    indices = range(first, first + int(n) - len(init))
    count = next((k - first for k in indices if leading(at(ZZ(k))) == 0), len(indices))
    request, results = results_of(
        "terms", L, initial=list(map(field, last)), start=first, count=order + count, progress=False
    )
    require(results.get("needed") is None)
    found = Constants(request).listed(results["terms"])[order:]
    terms = init if append else list(init)
    terms.extend([*map(field, found), *[None] * (len(indices) - count)])
    return terms


@replaces("recurrence_operator_1_1", "UnivariateRecurrenceOperatorOverUnivariateRing", "to_list")
def to_list(self: Any, init: Any, n: Any, start: Any = 0, append: bool = False, padd: bool = False) -> Any:
    return _to_list(self, init, n, start, append, lambda index: index)


@replaces("q_operator_1_1", "UnivariateQRecurrenceOperatorOverUnivariateRing", "to_list")
def q_to_list(self: Any, init: Any, n: Any, start: Any = 0, append: bool = False, padd: bool = False) -> Any:
    _, q = self.parent().is_Q()
    return _to_list(self, init, n, start, append, lambda index: q**index)


@replaces(
    "differential_operator_1_1", "UnivariateDifferentialOperatorOverUnivariateRing", "power_series_solutions"
)
def power_series_solutions(self: Any, n: Any = 5) -> Any:
    require(self.order() > 0 and n in ZZ)
    L = self.numerator()
    # The original lists the solutions in the order of these factors.
    factors = L.indicial_polynomial(L.base_ring().gen()).factor()
    roots = [-factor[0] / factor[1] for factor, _ in factors if factor.degree() == 1]
    exponents = [ZZ(root) for root in roots if root in ZZ and ZZ(root) >= 0]
    if not exponents:
        return []
    precision = max(exponents) + max(int(n), self.order()) - 1
    ring = PowerSeriesRing(L.base_ring().base_ring().fraction_field(), str(L.base_ring().gen()))
    request, results = results_of("series", self, count=precision - min(exponents) + 1, progress=False)
    constants, found = Constants(request), {}
    for each in results["solutions"]:
        exponential = each.get("exponential")
        if each.get("roots") or (exponential is not None and not _is_zero(request, exponential)):
            continue
        first, *logarithmic = map(constants.listed, each["coefficients"])
        if not any(map(any, logarithmic)):
            found[constants(each["exponent"])] = first
    rows = [(alpha, found.get(constants.field(alpha))) for alpha in exponents]
    return [ring([0] * alpha + row[: precision - alpha], precision) for alpha, row in rows if row is not None]


# Every form of `guess` in one variable ends here, also under a name that was imported before `install`.
@replaces("guessing", None, "_guess_via_hom")
def guess(data: Any, A: Any, modulus: Any, to_hom: Any, **keywords: Any) -> Any:
    require(keywords.keys() <= {"order", "degree", "ensure", "ncpus"} | _HINTS)
    field = A.base_ring().base_ring().fraction_field()
    require(field.characteristic() == 0 and all(each in field for each in data))
    bounds = {f"max_{name}": int(keywords[name]) for name in ("order", "degree") if keywords.get(name) in ZZ}
    require(all(bound >= 0 for bound in bounds.values()))
    try:
        answer = ask("guess", list(map(field, data)), ring=A, progress=False, **bounds)
    except NoSolutionError:
        require(len(data) > _FEW_TERMS)
        raise
    require(answer["operator"].order() > 0 and answer["surplus"] >= keywords.get("ensure", 0))
    return inside(A, answer["operator"])
