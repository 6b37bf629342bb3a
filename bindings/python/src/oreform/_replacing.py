"""The functions of ore_algebra that `install` replaces, and that `uninstall` gives back."""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from typing import Any

Function = Callable[..., Any]

# The module, the class or None, the name, and what takes its place.
_REPLACEMENTS: list[tuple[str, str | None, str, Function]] = []
_originals: dict[tuple[Any, str], Function] = {}


def replaces(module: str, owner: str | None, name: str) -> Callable[[Function], Function]:
    """Registers a function for this name in a module of ore_algebra, or in a class of that module.

    It takes the original's arguments, and raises ``NotImplementedError`` to leave them to the original.
    """

    def register(function: Function) -> Function:
        _REPLACEMENTS.append((module, owner, name, function))
        return function

    return register


def require(condition: object) -> None:
    """Leaves the call to the original unless the condition holds."""
    if not condition:
        raise NotImplementedError


def _with_fallback(function: Function, original: Function) -> Function:
    @wraps(original)
    def replacement(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except (NotImplementedError, OverflowError):
            # What worked before, over finite fields or past our limits on size, must go on working.
            pass
        return original(*arguments, **keywords)

    return replacement


def replace_all() -> None:
    """Raises ``ImportError`` without ore_algebra. A name that its version lacks is skipped."""
    for module, owner, name, function in _REPLACEMENTS:
        place = import_module(f"ore_algebra.{module}")
        holder = place if owner is None else getattr(place, owner, None)
        if holder is not None and name in vars(holder) and (holder, name) not in _originals:
            _originals[holder, name] = vars(holder)[name]
            setattr(holder, name, _with_fallback(function, vars(holder)[name]))


def restore_all() -> None:
    while _originals:
        (holder, name), original = _originals.popitem()
        setattr(holder, name, original)
