"""The functions of `oreform.sympy`, for the expressions, equations and matrices of Sage's symbolic ring.

This is the way to coefficients such as sin(t) or a(t), which Sage's rings of operators cannot hold.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from . import sympy as _sympy
from ._symbolic import for_sage, for_sympy

__all__ = [name for name in _sympy.__all__ if name != "Problem"]


def _symbolic(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function, assigned=("__name__", "__qualname__", "__doc__"))
    def translated(*arguments: Any, **keywords: Any) -> Any:
        result = function(*for_sympy(arguments), **for_sympy(keywords))
        return for_sage(result, columns_are_vectors=False)

    return translated


globals().update({name: _symbolic(getattr(_sympy, name)) for name in __all__})
