"""An answer in SymPy's terms. It keeps the library's text, and converts a result when that is first used."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from operator import getitem
from typing import Any

import sympy

from .._problem import TextAnswer
from ._equations import Action
from ._reading import Reader
from ._series import series_of
from ._sparse import SparseReader
from ._syntax import parse
from ._writing import OPERATOR, VARIABLE

# The results whose columns stand for the unknowns, so that their rows are equations.
_SYSTEMS = ("H", "P", "R", "A", "system")
# These results list the names that we gave the library.
_OURS = ("unknowns", "known")


@dataclass
class Frame:
    """What the library's names and columns stand for. Only equations have ``unknowns``."""

    symbols: dict[str, Any] = field(default_factory=dict)
    unknowns: list[Any] = field(default_factory=list)
    # The known functions of the right side, unless the answer lists them.
    known: list[Any] = field(default_factory=list)
    # The function whose equation the result `operator` is.
    subject: Any = None
    # The name of a new function that is a combination of the unknowns.
    combination: str = "z"
    # The variable and the operator of the results, if they are not those of the inputs.
    into: tuple[Any, ...] = ()
    is_strict: bool = False


class SymPyAnswer(TextAnswer):
    """An `oreform.Answer` whose results are SymPy's expressions, matrices and equations."""

    def __init__(
        self, text: str, kinds: dict[str, Any], notes: list[str], frame: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(text, kinds, notes)
        self._frame, self._converted = Frame(**frame or {}), dict[str, Any]()
        symbols, names = self._frame.symbols, (self._ring["variable"], self._ring["operator"])
        # The library may give the variable and the operator of its results other names.
        pairs = zip(names, (VARIABLE, OPERATOR), strict=True)
        own = [symbols[name if name in symbols else usual] for name, usual in pairs if symbols]
        own[: len(self._frame.into)] = self._frame.into
        constants = {"I": sympy.I, "E": sympy.E, "pi": sympy.pi, "Pi": sympy.pi}
        algebraic = (
            []
            if self._ring["algebraic"] in (None, "I^2 + 1")
            else re.findall(r"\w+", self._ring["algebraic"])
        )
        # A text may call anything so. What we wrote does not.
        for name in (*names, *self._ring["parameters"], *algebraic) if not symbols else ():
            constants.pop(name, None)
        meanings = constants | symbols | dict(zip(names, own, strict=False))
        self._reader = Reader(meanings, symbols.get(VARIABLE), self._frame.unknowns)
        self._variable, self._operator = map(self._reader.expression, names)
        self._known = self._results.get("known", [])
        if symbols:
            self._results = {
                self._key(name): each for name, each in self._results.items() if name not in _OURS
            }
            self._kinds, self._shapes = (
                {self._key(n): v for n, v in d.items()} for d in (kinds, self._shapes)
            )
        self._library_kinds = kinds

    def _key(self, name: str) -> str:
        """The matrix of a variable is named after it."""
        start, _, variable = name.partition("_")
        return f"M_{self._frame.symbols[variable]}" if start == "M" and variable else name

    def _arguments(self) -> tuple[Any, ...]:
        return self.json, self._library_kinds, self.notes, vars(self._frame)

    def __getitem__(self, name: str) -> Any:
        if name not in self._converted:
            self._converted[name] = self._as_equations(name) if self._frame.unknowns else self._plain(name)
        return self._converted[name]

    def _part(self, path: tuple[Any, ...]) -> Any:
        """One of the nested results, by its names and places. The others are not converted."""
        if path[-1] == "expression":
            return reduce(getitem, path, self)
        return self._built(reduce(getitem, path, self._results), reduce(getitem, path, self._kinds))

    def coefficients(self, name: str = "operator") -> Any:
        """The coefficients of an operator by rising power, as elements of a `FracField` over the integers.

        Their ``numer`` and ``denom`` are sparse polynomials. For a list or a matrix, there is a list of them
        for each entry. This is far faster than making an expression, and so is arithmetic with them.
        """
        kind, value = self._kinds.get(name), self._results[name]
        if kind not in ("operator", "operators", "matrix"):
            raise TypeError(f"the result {name!r} is not an operator, or a list or matrix of them")
        texts = value if kind == "matrix" else [value if kind == "operators" else [value]]
        trees = [list(map(parse, row)) for row in texts]
        first = [self._variable, *map(self._reader.expression, self._ring["parameters"])]
        reader = SparseReader([tree for row in trees for tree in row], self._reader, self._operator, first)
        rows = [list(map(reader.coefficients, row)) for row in trees]
        return rows if kind == "matrix" else rows[0] if kind == "operators" else rows[0][0]

    def _plain(self, name: str) -> Any:
        value = self._results[name]
        if name == "point" and value == "infinity":
            return sympy.oo
        if name == "solutions" and "point" in self._results:
            return [self._local_solution(*pair) for pair in zip(value, self._kinds[name], strict=True)]
        if value is not None and self._kinds.get(name) == "matrix" and not value:
            return sympy.zeros(*self._shapes[name])
        return self._built(value, self._kinds.get(name))

    def _local_solution(self, record: dict[str, Any], kinds: dict[str, Any]) -> dict[str, Any]:
        """SymPy's order term needs its point, which the library's expression does not state."""
        solution: dict[str, Any] = self._built(record, {n: k for n, k in kinds.items() if n != "expression"})
        if "expression" in kinds:
            solution["expression"] = series_of(solution, self._variable, self._plain("point"))
        return solution

    def _built(self, value: Any, kind: Any) -> Any:
        if isinstance(kind, dict):
            # The name of a root or of a variable is a symbol.
            kinds = kind | {name: "expression" for name in ("name", "variable") if name in kind}
            return {name: self._built(value[name], each) for name, each in kinds.items()}
        if isinstance(kind, list):
            return [self._built(*pair) for pair in zip(value, kind, strict=True)]
        if kind == "matrix":
            return sympy.Matrix([self._built(row, "operators") for row in value])
        if kind == "operators":
            return list(map(self._reader.expression, value))
        return self._reader.expression(value) if kind in ("operator", "expression") else value

    def _action(self) -> Action:
        kind, _, q = self._ring["name"].partition(":")
        x = self._variable
        if kind == "qshift":
            return Action(x, self._reader.expression(q) * x)
        if kind not in ("diff", "shift"):
            raise NotImplementedError(f"an operator of the ring {kind} is not written as an equation")
        return Action(x, x + 1 if kind == "shift" else None)

    def _sum(self, operators: Any, functions: list[Any]) -> Any:
        action, pairs = self._action(), zip(operators, functions, strict=True)
        return sympy.Add(*[action.applied(each, self._operator, function) for each, function in pairs])

    def _equations(self, left: Any, functions: list[Any], right: Any, others: list[Any]) -> list[Any]:
        """The rows of ``left*functions == right*others`` that say something. ``right`` may be None."""
        equations = []
        for index, row in enumerate(left.tolist()):
            sides = self._sum(row, functions), self._sum(right.row(index), others) if right else sympy.S.Zero
            equations += [_equation(*sides)] if sides != (0, 0) else []
        return equations

    def _optional(self, name: str) -> Any:
        return self._plain(name) if name in self._results else None

    def _subjects(self) -> list[Any]:
        """The function of each scalar equation: an unknown where one serves, and else a new one."""
        frame = self._frame
        if frame.subject is not None and "operators" not in self._results:
            return [frame.subject]
        numbers = self._results.get("solved_for")
        if numbers is None:
            rows = self._results.get("vectors") or [self._results.get("vector", [])]
            numbers = [
                row.index("1") + 1 if sorted(row) == [*"0" * (len(row) - 1), "1"] else 0 for row in rows
            ]
        names = [
            frame.combination + (str(index + 1) if len(numbers) > 1 else "") for index in range(len(numbers))
        ]
        pairs = zip(numbers, names, strict=True)
        return [
            frame.unknowns[own - 1] if own else sympy.Function(name)(self._variable) for own, name in pairs
        ]

    def _as_equations(self, name: str) -> Any:
        value, unknowns = self._plain(name), self._frame.unknowns
        known = self._frame.known or list(map(self._reader.expression, self._known))
        if value is None:
            return None
        if name == "operator" and self._ring["name"] == "commutative":
            return _equation(value.xreplace({self._operator: self._subjects()[0]}), 0)
        if name == "operator":
            right = self._optional("right_side")
            return _equation(self._sum([value], self._subjects()), self._sum(right, known) if right else 0)
        if name == "operators":
            others = unknowns + known if "blocks" in self._results else known
            return self._equations(
                sympy.diag(*value), self._subjects(), self._optional("right_sides"), others
            )
        if re.fullmatch(r"y\d+", name):
            return _equation(unknowns[int(name[1:]) - 1], self._sum(value, self._subjects() + known))
        if name == "vector":
            return _equation(self._subjects()[0], self._sum(value, unknowns))
        if name == "vectors":
            return self._equations(sympy.eye(value.rows), self._subjects(), value, unknowns)
        if name == "ways_back":
            right = value.row_join(self._plain("ways_back_right_sides"))
            return self._equations(
                sympy.eye(value.rows), unknowns, right, self._subjects() + unknowns + known
            )
        if name == "blocks":
            return [[unknowns[number - 1] for number in block] for block in value]
        if name == "solved_for":
            return self._subjects()
        if name in _SYSTEMS:
            functions = unknowns + self._subjects() * (value.cols > len(unknowns))
            return self._equations(value, functions, self._optional("system_right_side"), known)
        return value


def _equation(left: Any, right: Any) -> Any:
    return sympy.Eq(left, right, evaluate=False)
