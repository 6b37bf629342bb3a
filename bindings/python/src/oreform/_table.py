"""The library's table of questions, and the arguments of a call as its inputs and settings."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from ._core import Job

# What the library is told to call the root of a polynomial.
ROOT = "y"
# The library looks for ε under these names, but it is not told what the parameters of objects are called.
USUAL_EPSILONS = ("eps", "ep", "epsilon", "ε", "ϵ", "e")


@cache
def _table() -> dict[str, Any]:
    return {row["name"]: row for row in json.loads(Job().questions())}


def questions() -> dict[str, str]:
    """The name of each question that `ask` takes, with a line that says what it answers."""
    return {name: row["help"] for name, row in _table().items()}


def row_of(question: str) -> Any:
    row = _table().get(str(question).replace("_", "-"))
    if row is None:
        raise ValueError(f"there is no question {question!r}: use one of {', '.join(_table())}")
    return row


def function_names(count: int) -> list[str]:
    """What the library is told to call the solutions of operators. A number after one counts powers of D."""
    return [f"f{index}_" for index in range(count)]


def key_of(keyword: str) -> str:
    """The library's name for a keyword, which may end in an underscore as ``with_`` must."""
    return keyword.rstrip("_").replace("_", "-")


def spelled(value: Any) -> str:
    """A setting as the command takes it."""
    if isinstance(value, bool):
        return str(value).lower()
    return ",".join(map(str, value)) if isinstance(value, list | tuple | range) else str(value)


def bind(
    question: str, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> tuple[list[tuple[str, Any]], dict[str, Any], dict[str, Any]]:
    """The inputs with their names, the question's settings, and the other keywords. None gives nothing."""
    row = row_of(question)
    names = [each["name"] for each in row["inputs"]]
    repeated = [each["name"] for each in row["inputs"] if each["repeats"]]
    places = names + repeated * len(arguments)
    if len(arguments) > len(places):
        raise TypeError(f"{row['name']} takes the inputs {', '.join(names)}, but {len(arguments)} were given")
    inputs = list(zip(places, arguments, strict=False))
    kinds = {each["name"]: each["kind"] for each in row["settings"]}
    kinds |= {each["chooser"]: "text" for each in row["inputs"]} | {"order": "text", "factored": "flag"}
    settings, others = {}, {}
    for keyword, value in keywords.items():
        key = key_of(keyword)
        if value is None:
            continue
        if key in places[: len(arguments)]:
            raise TypeError(f"the input {keyword!r} was given twice")
        if key in names:
            inputs.append((key, value))
        elif key in kinds:
            settings[key] = bool(value) if kinds[key] == "flag" else value
        else:
            others[keyword] = value
    return [(name, given) for name, given in inputs if given is not None], settings, others
