"""The named results of a question."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from typing import Any

from ._errors import NoSolutionError
from ._stored import Stored

# Browsers take minutes to typeset much more than this many characters.
_LONGEST_FORMULA = 20_000


def _latex(value: Any) -> str:
    if isinstance(value, Mapping):
        rows = (rf"{_latex(name)}: & {_latex(each)}" for name, each in value.items())
        return r"\begin{array}{ll}" + r" \\ ".join(rows) + r"\end{array}"
    if isinstance(value, list | tuple):
        return r"\left[" + r",\ ".join(map(_latex, value)) + r"\right]"
    if value is None or isinstance(value, str | int):
        text = str(value).replace("_", " ")
        return text if type(value) is int else rf"\text{{{text}}}"
    return str(value._latex_() if hasattr(value, "_latex_") else import_module("sympy").latex(value))


def formula(value: Any) -> str | None:
    """What a notebook typesets for nested results of Sage or SymPy, or None if they are too long."""
    text = _latex(value)
    return rf"$\displaystyle {text}$" if len(text) <= _LONGEST_FORMULA else None


class Answer(Stored, Mapping[str, Any]):
    """The results of a question, under the names that they have in the command's JSON.

    ``proved`` is false after ``proof=False``. ``notes`` says how a text was read, or why a result is None.
    """

    __module__ = "oreform"

    def __init__(self, results: Mapping[str, Any], proved: bool = True, notes: Sequence[str] = ()) -> None:
        self._results, self.proved, self.notes = dict(results), proved, list(notes)

    def _arguments(self) -> tuple[Any, ...]:
        return self._results, self.proved, self.notes

    def __getitem__(self, name: str) -> Any:
        return self._results[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return f"Answer({dict(self)!r}{'' if self.proved else ', proved=False'})"

    def _typeset(self) -> Mapping[str, Any] | None:
        return self

    def _repr_latex_(self) -> str | None:
        results = self._typeset()
        return None if results is None else formula(results if self.proved else {**results, "proved": False})


def remarks(answer: Answer) -> list[str]:
    """The notes that explain a result. The others start with the input that they are about."""
    return [note for note in answer.notes if not note.startswith("input ")]


def require_eps_form(answer: Answer) -> None:
    """Raises the reason why an answer has no ε-form, or warns of the blocks that were left as they are."""
    obstacles, reason = answer.get("obstacles") or [], "\n".join(remarks(answer))
    if answer.get("T") is None:
        raise (NoSolutionError if any(each["proved"] for each in obstacles) else NotImplementedError)(reason)
    if obstacles:
        warnings.warn(reason, stacklevel=3)
