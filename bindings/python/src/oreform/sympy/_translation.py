"""A question about SymPy's objects, as texts, settings and options for the library's reader."""

import re
from typing import Any

import sympy

from .._errors import ReadError
from .._table import function_names, row_of
from ._answer import Frame
from ._equations import FUNCTIONS, Action, System, difference, head_of, variable_of
from ._writing import OPERATOR, VARIABLE, Writer

SEQUENCES = (list, tuple, set, frozenset, sympy.MatrixBase, sympy.Tuple, sympy.FiniteSet)
# Their right side is a column of rational functions, not a matrix that acts on known ones.
_SOLVERS = ("rational-solutions", "polynomial-solutions")


def _converted(value: Any) -> Any:
    """A bool is left as it is, since it shows that == was written for Eq."""
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    return value if isinstance(value, bool) else sympy.sympify(value, strict=True)


def listed(given: Any) -> list[Any]:
    """One expression or equation, or any number, as a list. An equation of matrices is one for each entry."""
    if isinstance(given, set | frozenset):
        given = sorted(given, key=sympy.default_sort_key)
    if isinstance(given, SEQUENCES):
        return [each for part in given for each in listed(part)]
    if isinstance(given, sympy.Eq) and given.lhs.is_Matrix:
        return listed(sympy.Matrix(given.lhs - given.rhs))
    return [_converted(given)]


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
        if is_pair(over):
            self._take_operators(inputs, *listed(over))
        else:
            self._take_equations(inputs, listed(over), keywords.pop("variable", None))
        if "root" in self.settings:
            self.settings["root"] = self.writer.text(self.settings["root"])
        if "into" in keywords:
            self._direct_into(keywords.pop("into"))
        self.reading = self._reading(keywords.pop("set", {}))
        for name in keywords.keys() - (set() if self.frame.unknowns else {"system", "transpose"}):
            raise TypeError(f"unexpected keyword argument {name!r}")
        self.reading |= keywords

    def _add(self, name: str, rows: list[list[Any]], columns: int) -> None:
        self.texts.append((name, self.writer.matrix(rows, columns)))

    def _take_operators(self, inputs: list[tuple[str, Any]], variable: Any, operator: Any) -> None:
        self.writer = Writer(variable, operator)
        for polynomial in (_converted(given) for name, given in inputs if name == "of"):
            count = sum(len(listed(given)) for name, given in inputs if name == "a")
            own = [str(name) for name in self.settings.get("names", "fgh"[:count])]
            self.settings["names"] = function_names(len(own))
            # The longest name that fits counts.
            for name, plain in sorted(zip(own, self.settings["names"], strict=True)):
                for symbol in sorted(polynomial.free_symbols - {variable, operator}, key=str):
                    if match := re.fullmatch(rf"{re.escape(name)}([1-9]\d*)?", str(symbol)):
                        self.writer.names[symbol] = plain + (match[1] or "")
        for name, given in inputs:
            self._add(name, *_rows(given))

    def _take_equations(self, inputs: list[tuple[str, Any]], unknowns: list[Any], variable: Any) -> None:
        if self.ring not in (None, "diff", "shift") or "order" in self.settings:
            raise TypeError(
                "equations take no ring and no order: they show the one, and the unknowns the other"
            )
        everything = sympy.Tuple(*map(difference, listed([given for _, given in inputs])), *unknowns)
        x = variable_of(unknowns, everything) if variable is None else variable
        is_taken = any(str(symbol) == "D" for symbol in everything.free_symbols)
        self.writer = Writer(x, sympy.Dummy("D") if is_taken else sympy.Symbol("D"))
        self.frame.unknowns = unknowns
        while any(
            str(head_of(each)).startswith(self.frame.combination) for each in everything.atoms(*FUNCTIONS)
        ):
            self.frame.combination += "z"
        self._choose_subject()
        if self.question == "algebraic":
            self.settings["root"] = unknowns[0]
            self.writer.names[unknowns[0]] = function_names(1)[0]
            self._add("a", *_rows([difference(each) for each in listed(inputs[0][1])]))
        else:
            self._take_systems(inputs)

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

    def _take_systems(self, inputs: list[tuple[str, Any]]) -> None:
        unknowns, operator = self.frame.unknowns, self.writer.operator
        occurrences = sorted(self._occurrences(dict(inputs).get("of", 0)), key=sympy.default_sort_key)
        systems = [
            System(occurrences if name == "of" else listed(given), unknowns, self.writer)
            for name, given in inputs
        ]
        moves = {move for system in systems for move in system.moves()}
        action = Action.fitting(moves, self.writer.variable, self.ring == "shift")
        self.ring = "diff" if action.image is None else (action.image, 0)
        takes_column = any(
            each["name"] == "a" and each["repeats"] for each in row_of(self.question)["inputs"]
        )
        columns: list[int] = []
        for (name, given), system in zip(inputs, systems, strict=True):
            if name == "of":
                self._name_functions(occurrences, system, action, columns)
            if name == "of" or (name != "a" and not system.moves()):
                self._add(name, *_rows(given))
                continue
            if name == "vector" and min(action.powers[move] for move in system.moves()) < 0:
                raise ReadError("the combination must have no backward shift")
            rows, right_side = system.matrices(action, operator)
            if takes_column:
                columns += [self._only_column(row) for row in rows]
                rows = [[sympy.Add(*row)] for row in rows]
            self._add(name, rows, 1 if takes_column else len(unknowns))
            if system.known:
                self._add_right_side(name, system.known, right_side, "rhs" in dict(inputs))

    def _occurrences(self, polynomial: Any) -> set[Any]:
        """The unknowns, and their derivatives and shifts, in an expression."""
        heads, polynomial = set(map(head_of, self.frame.unknowns)), _converted(polynomial)
        functions = {each for each in polynomial.atoms(*FUNCTIONS) if head_of(each) in heads}
        return functions | {each for each in polynomial.atoms(sympy.Derivative) if each.expr in functions}

    def _only_column(self, row: list[Any]) -> int:
        columns = [column for column, entry in enumerate(row) if entry != 0]
        if len(columns) > 1:
            raise ReadError(f"{self.question} takes equations that have one unknown each")
        return columns[0] if columns else 0

    def _name_functions(
        self, occurrences: list[Any], system: System, action: Action, columns: list[int]
    ) -> None:
        if sorted(columns) != list(range(len(self.frame.unknowns))):
            raise ReadError("each unknown needs one equation")
        names = self.settings["names"] = function_names(len(columns))
        for occurrence, ((_, column, move),) in zip(occurrences, system.terms, strict=True):
            if column is None or action.powers[move] < 0:
                raise ReadError(f"{occurrence} is not an unknown, or a derivative or forward shift of one")
            self.writer.names[occurrence] = f"{names[columns.index(column)]}{action.powers[move] or ''}"

    def _add_right_side(self, name: str, known: list[Any], rows: list[list[Any]], has_one: bool) -> None:
        if name != "a" or has_one or all(each["name"] != "rhs" for each in row_of(self.question)["inputs"]):
            term = "a term" if known == [1] else f"the term in {next(f for f in known if f != 1)}"
            raise ReadError(f"{self.question} takes homogeneous equations, but {term} has no unknown")
        if self.question in _SOLVERS:
            for function in set(known) - {1}:
                raise ReadError(f"{function} is not a rational function of {self.writer.variable}")
            # A shift leaves the function 1 as it is.
            rows = [[entry.subs(self.writer.operator, 1) for entry in row] for row in rows]
        self.frame.known = known
        self._add("rhs", rows, len(known))

    def _direct_into(self, into: Any) -> None:
        if is_pair(into):
            self.frame.into, self.frame.unknowns = tuple(listed(into)), []
        else:
            self.frame.into, self.frame.subject = (variable_of([into], []),), into
            self.frame.unknowns = self.frame.unknowns or [into]
        for name, symbol in self.writer.symbols().items():
            if symbol in self.frame.into and name not in (VARIABLE, OPERATOR, self.settings.get("root")):
                raise ValueError(f"{symbol} is a parameter of the input, so the result needs another symbol")

    def _reading(self, given: dict[Any, Any]) -> dict[str, Any]:
        writer, frame = self.writer, self.frame
        if isinstance(self.ring, list | tuple):
            self.ring = "general:" + ",".join(map(writer.text, listed(self.ring)))
        values = {symbol: _converted(value) for symbol, value in given.items()}
        for symbol in values:
            if symbol == writer.variable or not (
                symbol in writer.names or sympy.Tuple(*frame.known).has(symbol)
            ):
                raise ValueError(f"{symbol} is to be set, but it is not a parameter of the input")
        frame.known = [function.subs(values) for function in frame.known]
        assignments = {writer.text(symbol): writer.text(value) for symbol, value in values.items()}
        frame.symbols = writer.symbols()
        return {
            "ring": self.ring or "diff",
            "var": VARIABLE,
            "op": OPERATOR,
            "products": "commutative",
            "parameters": writer.parameters() or None,
            "algebraic": writer.minimal_polynomial,
            "set": assignments,
        }
