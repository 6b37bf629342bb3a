"""A question about SymPy's objects, as texts, settings and options for the library's reader."""

import re
from collections.abc import Mapping
from typing import Any

import sympy

from .._errors import ReadError
from .._table import USUAL_EPSILONS, function_names, row_of
from ._answer import Frame
from ._equations import (
    FUNCTIONS,
    SEQUENCES,
    Action,
    converted,
    difference,
    head_of,
    listed,
    unshifted,
    variable_of,
)
from ._writing import OPERATOR, VARIABLE, Writer

_FOR_MATRICES = {"system", "transpose", "dlog"}


def _rows(given: Any) -> tuple[list[list[Any]], int]:
    """The rows and their length. One expression is a 1 by 1 matrix, and a flat list is a column."""
    if isinstance(given, sympy.MatrixBase):
        return given.tolist(), given.cols
    rows = [listed(row) for row in given] if isinstance(given, SEQUENCES) else [listed(given)]
    if len({len(row) for row in rows}) > 1:
        raise ValueError("the rows have different lengths")
    for entry in (entry for row in rows for entry in row if not isinstance(entry, sympy.Expr)):
        raise ReadError(f"{entry} is not an operator: for equations, give the unknowns in place of (x, D)")
    return rows, len(rows[0]) if rows else 1


def is_pair(over: Any) -> bool:
    """Whether this is a variable and an operator, and not unknown functions."""
    symbols = listed(over)
    if symbols and all(isinstance(symbol, FUNCTIONS) for symbol in symbols):
        return False
    if len(symbols) != 2 or symbols[0] == symbols[1] or not all(isinstance(s, sympy.Symbol) for s in symbols):
        raise TypeError(f"expected a variable and an operator, as in (x, D), or unknowns, as in u(x): {over}")
    if not all(symbol.is_commutative for symbol in symbols):
        raise ValueError("the symbols must commute: coefficients are taken to stand on the left")
    return True


def _pairs(given: Mapping[Any, Any] | None) -> dict[Any, Any]:
    return {converted(key): converted(value) for key, value in (given or {}).items()}


class Translation:
    """`texts`, `settings` and `reading` go to the library, and `frame` interprets its answer."""

    def __init__(
        self,
        question: str,
        inputs: list[tuple[str, Any]],
        over: Any,
        settings: dict[str, Any],
        keywords: dict[str, Any],
    ) -> None:
        self.question, self.settings, self.frame = question, dict(settings), Frame()
        self.ring, self.texts = keywords.pop("ring", None), list[tuple[str, bytes]]()
        self.reading: dict[str, Any] = {"from": "sympy", "products": "commutative"}
        self.inputs = sorted(inputs, key=lambda named: named[0] != "a")
        self.values, self.is_strict = _pairs(keywords.pop("set", None)), bool(keywords.pop("strict", False))
        if "new-var" in settings:
            raise TypeError("name the new variable with into=")
        if is_pair(over):
            variable, operator = listed(over)
            self._take_operators(variable, operator, keywords.pop("vars", None))
        else:
            self._take_equations(listed(over), keywords.pop("variable", None))
        self._name_settings()
        if "into" in keywords:
            self._direct_into(keywords.pop("into"))
        for name in ("along", "derivative"):
            if name in keywords:
                self.reading[name] = self._written(_pairs(keywords.pop(name)))
        for name in keywords.keys() - (set() if "unknowns" in self.reading else _FOR_MATRICES):
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.reading |= keywords
        self._describe_ring()

    def _start_writing(self, variable: Any, operator: Any) -> None:
        self.writer = Writer(variable, operator, self.values, self.is_strict)

    def _add(self, name: str, text: str) -> None:
        self.texts.append((name, text.encode()))

    def _add_plain(self, name: str, given: Any) -> None:
        """An input that holds no unknown."""
        if name == "at" and listed(given)[0] in (sympy.oo, sympy.zoo):
            self._add(name, "infinity")
        elif name == "initial" or self.question == "guess":
            self._add(name, self.writer.row(listed(given)))
        else:
            self._add(name, self.writer.matrix(*_rows(given)))

    def _written(self, pairs: Mapping[Any, Any]) -> dict[str, str]:
        return {self.writer.text(key): self.writer.text(value) for key, value in pairs.items()}

    def _take_operators(self, variable: Any, operator: Any, variables: Any) -> None:
        self._start_writing(variable, operator)
        for polynomial in (converted(given) for name, given in self.inputs if name == "of"):
            count = sum(len(listed(given)) for name, given in self.inputs if name == "a")
            own = [str(name) for name in self.settings.get("names", "fgh"[:count])]
            self.settings["names"] = function_names(len(own))
            # The longest name that fits counts.
            for name, plain in sorted(zip(own, self.settings["names"], strict=True)):
                for symbol in sorted(polynomial.free_symbols - {variable, operator}, key=str):
                    if match := re.fullmatch(rf"{re.escape(name)}([1-9]\d*)?", str(symbol)):
                        self.writer.names[symbol] = plain + (match[1] or "")
        for name, given in self.inputs:
            if name == "a" and isinstance(given, Mapping):
                variables, given = list(given), list(given.values())
            if name == "a" and variables is not None:
                self.reading["vars"] = [self.writer.text(each) for each in listed(variables)]
                if isinstance(given, list | tuple) and all(isinstance(m, sympy.MatrixBase) for m in given):
                    self._add(name, "[" + ",\n".join(self.writer.matrix(*_rows(m)) for m in given) + "]")
                    continue
            self._add_plain(name, given)

    def _take_equations(self, unknowns: list[Any], variable: Any) -> None:
        if (
            self.ring not in (None, "diff", "shift") and self.question != "guess"
        ) or "order" in self.settings:
            raise TypeError(
                "equations take no ring and no order: they show the one, and the unknowns the other"
            )
        if len(set(unknowns)) < len(unknowns):
            raise ValueError("an unknown is listed twice")
        everything = sympy.Tuple(*map(difference, listed([given for _, given in self.inputs])), *unknowns)
        x = variable_of(unknowns, everything) if variable is None else variable
        is_taken = any(str(symbol) == "D" for symbol in everything.free_symbols)
        self._start_writing(x, sympy.Dummy("D") if is_taken else sympy.Symbol("D"))
        self.frame.unknowns = unknowns
        while any(
            str(head_of(each)).startswith(self.frame.combination) for each in everything.atoms(*FUNCTIONS)
        ):
            self.frame.combination += "z"
        self._choose_subject()
        if self.question == "algebraic":
            self.settings["root"] = unknowns[0]
            self.writer.names[unknowns[0]] = function_names(1)[0]
            self._add_plain("a", [difference(each) for each in listed(self.inputs[0][1])])
        elif self.question == "guess":
            self._add_plain(*self.inputs[0])
        else:
            self._take_systems()

    def _choose_subject(self) -> None:
        unknowns, unknown = self.frame.unknowns, self.settings.get("unknown")
        if isinstance(unknown, FUNCTIONS):
            if unknown not in unknowns:
                raise ValueError(f"{unknown} is not among the unknowns {unknowns}")
            unknown = self.settings["unknown"] = unknowns.index(unknown) + 1
        if unknown is None and len(unknowns) == 1 and self.question not in ("uncouple", "blocks"):
            unknown = 1
        if unknown is not None and 0 < unknown <= len(unknowns):
            self.frame.subject = unknowns[unknown - 1]

    def _take_systems(self) -> None:
        writer, unknowns, inputs = self.writer, self.frame.unknowns, row_of(self.question)["inputs"]
        # Such a question takes one scalar equation after another, so all are written in one unknown.
        takes_column = any(each["name"] == "a" and each["repeats"] for each in inputs)
        takes_right_side = any(each["name"] == "rhs" for each in inputs) and "rhs" not in dict(self.inputs)
        writer.unknowns = {each: f"u{1 if takes_column else place}" for place, each in enumerate(unknowns, 1)}
        self.reading["unknowns"] = list(dict.fromkeys(writer.unknowns.values()))

        # For each input, the unknowns and their arguments in each of its equations.
        found: dict[str, list[list[tuple[Any, Any]]]] = {}
        for name, given in self.inputs:
            sides, texts = [difference(each) for each in listed(given)], []
            if name != "a" and not writer.values_of_unknowns(sympy.Tuple(*sides)) and name != "of":
                self._add_plain(name, given)
                continue
            for side in sides:
                writer.occurrences = []
                texts.append(writer.equation(side))
                found.setdefault(name, []).append(writer.occurrences)
                if name != "of" and not (name == "a" and takes_right_side):
                    self._require_homogeneous(side)
            if not texts:
                self.reading["unknowns"] = None
            if name != "of":
                self._add(name, "[" + ",\n".join(texts) + "]" if texts else writer.matrix([], len(unknowns)))

        arguments = {argument for rows in found.values() for row in rows for _, argument in row}
        action = Action.fitting(arguments, writer.variable, writer.has_derivative, self.ring == "shift")
        if action.image is None or action.image == writer.variable + 1:
            self.ring = "diff" if action.image is None else "shift"
        else:
            self.ring = f"qshift:{writer.text(action.image / writer.variable)}"
        if any(action.powers[argument] < 0 for row in found.get("vector", []) for _, argument in row):
            raise ReadError("the combination must have no backward shift")
        subjects = [{unknown for unknown, _ in row} for row in found.get("a", [])]
        if takes_column and any(len(each) > 1 for each in subjects):
            raise ReadError(f"{self.question} takes equations that have one unknown each")
        if "of" in found:
            self._add_polynomial(converted(dict(self.inputs)["of"]), subjects, action)

    def _require_homogeneous(self, side: Any) -> None:
        x, unknowns = self.writer.variable, self.frame.unknowns
        zeros = {f: sympy.S.Zero for f in side.atoms(*FUNCTIONS) if unshifted(f, x)[0] in unknowns}
        rest = self.writer.with_values(side.xreplace(zeros).doit(integrals=False))
        if rest != 0 and not rest.has(sympy.nan, sympy.zoo) and sympy.cancel(rest) != 0:
            raise ReadError(
                f"{self.question} takes homogeneous equations, but the term {rest} has no unknown"
            )

    def _add_polynomial(self, polynomial: Any, subjects: list[set[Any]], action: Action) -> None:
        """In a polynomial in solutions, each of their derivatives or shifts is a name."""
        order = [unknown for each in subjects for unknown in each]
        if len(subjects) != len(order) or sorted(order, key=str) != sorted(self.frame.unknowns, key=str):
            raise ReadError("each unknown needs one equation")
        names = self.settings["names"] = function_names(len(order))
        functions = self.writer.values_of_unknowns(polynomial)
        derivatives = [each for each in polynomial.atoms(sympy.Derivative) if each.expr in functions]
        for occurrence in sorted([*functions, *derivatives], key=sympy.default_sort_key):
            function = occurrence.expr if occurrence.is_Derivative else occurrence
            unknown, argument = unshifted(function, self.writer.variable)
            power = action.powers.get(self.writer.with_values(argument), -1) if unknown in order else -1
            if power < 0:
                raise ReadError(f"{occurrence} is not an unknown, or a derivative or forward shift of one")
            power += occurrence.derivative_count if occurrence.is_Derivative else 0
            self.writer.names[occurrence] = f"{names[order.index(unknown)]}{power or ''}"
        self.writer.unknowns = {}
        self._add_plain("of", polynomial)

    def _name_settings(self) -> None:
        """The settings that are symbols."""
        if self.question == "eps-form" and "eps" not in self.settings:
            usual = [symbol for name in USUAL_EPSILONS for symbol in self.writer.names if str(symbol) == name]
            if not usual:
                raise ValueError("no parameter has a usual name of ε: give it as eps=")
            self.settings["eps"] = usual[0]
        for name in self.settings.keys() & {"root", "eps"}:
            self.settings[name] = self.writer.text(converted(self.settings[name]))

    def _direct_into(self, into: Any) -> None:
        if is_pair(into):
            self.frame.into, self.frame.unknowns = tuple(listed(into)), []
        else:
            self.frame.into, self.frame.subject = (variable_of([into], []),), into
            self.frame.unknowns = self.frame.unknowns or [into]
        for name, symbol in self.writer.symbols().items():
            if symbol in self.frame.into and name not in (VARIABLE, OPERATOR, self.settings.get("root")):
                raise ValueError(f"{symbol} is a parameter of the input, so the result needs another symbol")

    def _check_values(self) -> None:
        parts = [list(given.values()) if isinstance(given, Mapping) else given for _, given in self.inputs]
        twist = list(self.ring) if isinstance(self.ring, list | tuple) else []
        holders, earlier = sympy.Tuple(*map(difference, listed([parts, twist]))), []
        for symbol, value in self.values.items():
            if self.writer.variable in symbol.free_symbols or symbol.is_number or not holders.has(symbol):
                raise ValueError(f"{symbol} is to be set, but it is not a parameter of the input")
            earlier.append(symbol)
            if value.has(*earlier):
                raise ValueError(f"the value of {symbol} holds a parameter that has been set by then")
            holders += (value,)

    def _describe_ring(self) -> None:
        writer = self.writer
        if self.values:
            self._check_values()
        if isinstance(self.ring, list | tuple):
            self.ring = "general:" + ",".join(map(writer.text, listed(self.ring)))
        self.reading["set"] = self._written(self.values)
        self.frame.symbols = writer.symbols()
        self.reading |= {
            "ring": self.ring or ("shift" if self.question in ("guess", "terms") else "diff"),
            "var": VARIABLE,
            "op": OPERATOR,
            "parameters": writer.parameters() or None,
            "algebraic": writer.minimal_polynomial,
        }
        self.frame.is_strict = self.is_strict
