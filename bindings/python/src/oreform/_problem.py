"""Any question by its name, about texts or about Sage's objects."""

import json
import os
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from typing import Any

from ._answer import Answer
from ._errors import warn
from ._job import Job, without_options
from ._stored import Stored
from ._table import bind, key_of, row_of, spelled

# The keys of the library's JSON that are not results.
_ENVELOPE = ("format", "version", "ring", "shapes", "proved")
# The options of the reader that may be given several times.
_REPEATED = ("set", "along", "derivative")
# A longer answer is left as text in a notebook, without the cost of making formulas of it.
_LONGEST_TYPESET = 10_000


def kinds_of(value: Any) -> Any:
    """For each of the nested results, "matrix", "operator", "operators", "expression" or None."""
    if isinstance(value, dict):
        return {name: kinds_of(each) for name, each in value.items()}
    return [kinds_of(each) for each in value] if isinstance(value, list) else getattr(value, "kind", None)


class TextAnswer(Answer):
    """An answer whose operators are strings, as in the command's JSON. All of that is ``json``."""

    def __init__(self, text: str, kinds: dict[str, Any], notes: list[str]) -> None:
        document = json.loads(text)
        results = {name: value for name, value in document.items() if name not in _ENVELOPE}
        super().__init__(results, document.get("proved", True), notes)
        self.json, self._kinds, self._ring, self._shapes = text, kinds, document["ring"], document["shapes"]

    def _arguments(self) -> tuple[Any, ...]:
        return self.json, self._kinds, self.notes

    def _typeset(self) -> Mapping[str, Any] | None:
        if len(self.json) > _LONGEST_TYPESET:
            return None
        converted = import_module("oreform.sympy._answer").SymPyAnswer
        return dict(self if isinstance(self, converted) else converted(*self._arguments()))


def is_text(given: Any) -> bool:
    return isinstance(given, str | bytes | os.PathLike)


def _number(value: int | Fraction | str) -> str:
    # Python's own conversion refuses long integers.
    return value if isinstance(value, str) else f"{Decimal(value.numerator):f}/{Decimal(value.denominator):f}"


def _are_numbers(given: Any) -> bool:
    if isinstance(given, list | tuple | range):
        return len(given) > 0 and all(isinstance(each, int | Fraction | str) for each in given)
    return isinstance(given, int | Fraction)


def is_plain(given: Any) -> bool:
    """Whether this is a text, or Python's own numbers, which are read as one."""
    return is_text(given) or _are_numbers(given)


def _contents(text: Any) -> bytes:
    if _are_numbers(text):
        entries = text if isinstance(text, list | tuple | range) else [text]
        return f"[{', '.join(map(_number, entries))}]".encode()
    if isinstance(text, os.PathLike):
        return Path(text).read_bytes()
    return text.encode() if isinstance(text, str) else bytes(text)


def _reader_options(keywords: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The keywords as the reader takes them. A bad one is refused now, not later on a worker."""
    options, job = [], Job({})
    for keyword, value in keywords.items():
        if isinstance(value, Mapping):
            values = [f"{name}={each}" for name, each in value.items()]
        else:
            values = list(value) if keyword in _REPEATED and isinstance(value, list | tuple) else [value]
        options += [(key_of(keyword), spelled(each)) for each in values]
    for name, value in options:
        job.set_reader(name, value)
    return options


class Problem(Stored):
    """A question with its inputs and settings, to be solved later or elsewhere. It takes what `ask` takes.

    A file is read at once, so a pickled problem needs nothing beside it.
    """

    __module__ = "oreform"

    def __init__(self, question: str, *inputs: Any, **keywords: Any) -> None:
        keywords, self._options = without_options(keywords)
        self.question: str = row_of(question)["name"]
        self._inputs, self._settings, others = bind(question, inputs, keywords)
        has_sage_ring = not isinstance(others.get("ring", ""), str)
        self._is_text = all(is_plain(given) for _, given in self._inputs) and not has_sage_ring
        if self._is_text:
            self._inputs = [(name, _contents(given)) for name, given in self._inputs]
            self._settings = {name: spelled(value) for name, value in self._settings.items()}
        self._reading = _reader_options(others) if self._is_text else list(others.items())

    def _arguments(self) -> tuple[Any, ...]:
        return self.question, self._is_text, self._inputs, self._settings, self._reading, self._options

    @classmethod
    def _restore(cls, *arguments: Any) -> "Problem":
        new = cls.__new__(cls)
        new.question, new._is_text, new._inputs, new._settings, new._reading, new._options = arguments
        return new

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._arguments() == other._arguments()

    def __repr__(self) -> str:
        settings = "".join(f", {name}={value}" for name, value in self._settings.items())
        return f"<Problem {self.question}{settings}>"

    def solve(self, **options: Any) -> Answer:
        """The answer. These ``options`` replace those that the problem was made with."""
        options = {**self._options, **options}
        if self._is_text:
            return self._solve_text(options)
        about_sage = import_module("oreform._request").answer
        result: Answer = about_sage(self.question, self._inputs, self._settings, options, dict(self._reading))
        return result

    def _worded(self, message: str) -> str:
        return message

    def _warn(self, note: str) -> None:
        warn(self._worded(note))

    def _solve_text(self, options: Mapping[str, Any]) -> TextAnswer:
        job = Job(options)
        for name, value in self._reading:
            job.set_reader(name, value)
        reply = job.ask(self.question, self._inputs, self._settings)
        notes = job.notes(reply)
        # The reader's notes start with the input that they are about. The others explain a result.
        for note in notes:
            if note.startswith("input "):
                self._warn(note)
        return TextAnswer(job.json(reply), kinds_of(job.value(reply)), list(map(self._worded, notes)))


def ask(question: str, *inputs: Any, **keywords: Any) -> Answer:
    """Answers any of the `questions`, with the inputs, options and result names of the command.

    The inputs are all texts (strings, or paths of files) or all Sage's objects, and the results are strings
    or Sage's objects to match. An option ``--unknown 2`` is the keyword ``unknown=2``, so it counts from 1.
    """
    return Problem(question, *inputs, **keywords).solve()
