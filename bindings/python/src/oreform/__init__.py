"""Exact, proved normal forms of matrices of differential and difference operators.

`oreform.sympy` takes SymPy's equations and matrices, and `ask` answers any question about a text or a file.
The other functions need SageMath. For them a matrix is a Sage matrix or a list of rows, over an
``OrePolynomialRing``, an ``OreAlgebra`` of ore_algebra or a polynomial ring in one variable. Results are of
the same kind, over the fraction field of the coefficients. No argument is changed.

Every computation takes these ``options``:

- ``algorithm``: "auto", "modular", "linear-system" or "euclid"
- ``proof``: if false, the result is tested at random points instead of being proved
- ``threads``: at most this many; by default one for each core
- ``time_limit``: seconds, after which ``TimeoutError`` is raised
- ``memory_limit``: bytes, before which ``MemoryError`` is raised
- ``size_limits``: a dict that changes the limits on the "dimension", "order" and "exponent" of input
- ``progress``: whether long work shows a bar, as it does in a notebook or on a terminal; or a function of
  the name of a phase, the steps done, and their total or 0
"""

import threading
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._answer import Answer
from ._core import VERSION as __version__
from ._errors import NoSolutionError, ReadError, ReadWarning
from ._problem import Problem, ask
from ._table import questions

__all__ = [
    "Answer",
    "NoSolutionError",
    "Problem",
    "ReadError",
    "ReadWarning",
    "__version__",
    "ask",
    "questions",
]


def _start_sage() -> None:
    module = import_module("oreform._for_sage")
    globals().update({name: getattr(module, name) for name in module.__all__})
    __all__.extend([name for name in module.__all__ if name not in __all__])


if TYPE_CHECKING:
    from ._for_sage import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name in ("sympy", "symbolic"):
            return import_module(f"oreform.{name}")
        if name.startswith("_"):
            raise AttributeError(f"module 'oreform' has no attribute {name!r}")
        try:
            _start_sage()
        except ImportError as error:
            raise AttributeError(f"module 'oreform' has no attribute {name!r}: {error}") from error
        if name not in globals():
            raise AttributeError(f"module 'oreform' has no attribute {name!r}")
        return globals()[name]


# Sage installs signal handlers as it starts, which only the main thread may do.
if threading.current_thread() is threading.main_thread():
    with suppress(ImportError):
        _start_sage()
