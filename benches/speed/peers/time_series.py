"""Time ore_algebra on one job about terms or series. The request is JSON on standard input."""

import importlib
import json
import signal
import sys
import time
from collections.abc import Callable
from typing import Any


def prepare(request: dict[str, Any]) -> Callable[[], Any]:
    """Read the request's operator and terms, and return the call that is timed."""
    ore_algebra = importlib.import_module("ore_algebra")
    try:
        sage = importlib.import_module("sage.all")
    except ImportError:
        sage = importlib.import_module("sage.all__sagemath_symbolics")
    base = sage.ZZ["t"]
    algebra = ore_algebra.OreAlgebra(base, "St" if request["ring"] == "shift" else "Dt")
    operator = algebra([base(coefficient) for coefficient in request["operator"]])
    terms = [sage.QQ(term) for term in request["terms"]]
    count = request["count"]

    def last_term() -> Any:
        matrix, divisor = operator.forward_matrix_bsplit(count - 1)
        return (matrix * sage.vector(terms))[0] / divisor

    jobs: dict[str, Callable[[], Any]] = {
        "guess": lambda: ore_algebra.guess(terms, algebra),
        "terms": lambda: operator.to_list(terms, count),
        "last": last_term,
        "series": lambda: operator.generalized_series_solutions(count),
    }
    return jobs[request["job"]]


def main() -> None:
    request = json.load(sys.stdin)
    # Sage imports much on first use, which is start-up. A small job of the same kind pays for it.
    small = (
        {"terms": list(range(1, 31))} if request["job"] == "guess" else {"count": len(request["terms"]) + 3}
    )
    prepare(request | small)()
    job = prepare(request)
    # The alarm ends the process even inside compiled code.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, request["limit"])
    start = time.perf_counter()
    job()
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
