"""Puts oreform behind the names that existing code calls."""

from collections.abc import Callable
from contextlib import suppress
from types import MethodType
from typing import Any

from . import _checkers, _forms, _solving
from . import _ore_algebra_closure as _ore_algebra_closure
from . import _ore_algebra_factors as _ore_algebra_factors
from . import _ore_algebra_series as _ore_algebra_series
from . import _ore_algebra_solutions as _ore_algebra_solutions
from ._core import add_attribute, remove_attribute
from ._replacing import replace_all, replaces, restore_all
from ._rings import is_ore_ring
from ._sage import Matrix_generic_dense, Matrix_generic_sparse
from ._uncoupling import uncouple


def hermite_form(A: Any, include_zero_rows: bool = True, transformation: bool = False, **options: Any) -> Any:
    """`oreform.hermite_form`, with the arguments in the order of Sage's method."""
    return _forms.hermite_form(A, transformation, include_zero_rows, **options)


_METHODS: list[Callable[..., Any]] = [
    hermite_form,
    _forms.popov_form,
    _forms.weak_popov_form,
    _forms.reduced_form,
    _forms.jacobson_form,
    _forms.rank,
    _checkers.is_hermite,
    _checkers.is_popov,
    _checkers.is_weak_popov,
    _checkers.is_reduced,
    _solving.minimal_kernel_basis,
    _solving.solve_left,
    _solving.solve_right,
    _solving.inverse,
]


class _OreMethod:
    """A method of the matrices over Ore rings. All others keep what they inherit, or its absence."""

    def __init__(self, owner: Any, function: Callable[..., Any]) -> None:
        self.owner, self.function = owner, function

    def __get__(self, matrix: Any, kind: type) -> Any:
        if matrix is not None and is_ore_ring(matrix.base_ring()):
            return MethodType(self.function, matrix)
        return getattr(super(self.owner, kind if matrix is None else matrix), self.function.__name__)


replaces("ideal", None, "uncouple")(uncouple)


def install() -> None:
    """Gives matrices over Ore rings ``hermite_form`` and its relatives as methods.

    If ore_algebra is installed, its divisors, closure operations, desingularization, solutions, terms,
    guessing, factors and ``uncouple`` use oreform for the supported rings.
    """
    for owner in (Matrix_generic_dense, Matrix_generic_sparse):
        for function in _METHODS:
            if function.__name__ not in vars(owner):
                add_attribute(owner, function.__name__, _OreMethod(owner, function))
    with suppress(ImportError):
        replace_all()


def uninstall() -> None:
    """Undoes `install`."""
    for owner in (Matrix_generic_dense, Matrix_generic_sparse):
        for name, attribute in list(vars(owner).items()):
            if isinstance(attribute, _OreMethod):
                remove_attribute(owner, name)
    restore_all()
