"""The options that every computation takes."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from . import _core
from ._progress import shown

OPTIONS = ("algorithm", "proof", "threads", "time_limit", "memory_limit", "size_limits", "progress")
_LARGEST = 2**63 - 1


def _limit(name: str, value: Any, unit: int = 1) -> int:
    """A limit as the library takes it, with 0 for none."""
    if value is None:
        return 0
    if not float(value) > 0:
        raise ValueError(f"{name} must be positive or None, not {value}")
    return math.ceil(min(float(value) * unit, _LARGEST))


class Job(_core.Job):
    """The library, set up with a user's options."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        for name in options:
            if name not in OPTIONS:
                raise TypeError(f"unexpected keyword argument {name!r}")
        algorithm, proof = options.get("algorithm"), options.get("proof")
        self.set_method("auto" if algorithm is None else algorithm, proof is None or bool(proof))
        self.set_resources(
            _limit("threads", options.get("threads")),
            _limit("time_limit", options.get("time_limit"), 1000),
            _limit("memory_limit", options.get("memory_limit")),
        )
        for name, limit in (options.get("size_limits") or {}).items():
            self.set_size_limit(name, _limit(name, limit) or _LARGEST)
        self.shows = options.get("progress")
        self.set_progress(self.shows if callable(self.shows) else None)

    def ask(
        self, question: str, inputs: Iterable[tuple[str, _core.Matrix | bytes]], settings: Mapping[str, str]
    ) -> _core.Reply:
        with shown(self.shows, lambda: self.estimate) as callback:
            self.set_progress(callback)
            try:
                return super().ask(question, inputs, settings)
            finally:
                self.set_progress(self.shows if callable(self.shows) else None)


def without_options(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords that state the problem, and those that are options."""
    options = {name: value for name, value in keywords.items() if name in OPTIONS}
    return {name: value for name, value in keywords.items() if name not in options}, options
