"""SymPy's expressions as text for the library. Each symbol and function gets a plain name of ours."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from .._errors import ReadError, warn
from ._equations import FUNCTIONS, head_of, unshifted
from ._reading import ELEMENTARY

VARIABLE, OPERATOR, ALGEBRAIC = "p0", "D", "a"
_PARAMETERS = (sympy.Symbol, MatrixElement, *FUNCTIONS)
_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)
_OUR_NAMES = re.compile(rf"\b[ug]\d+\({VARIABLE}\)|\b([pug]\d+|f\d+_\d*|D)\b")


def _digits(integer: int) -> str:
    # Python's own conversion refuses long integers.
    return format(Decimal(integer), "f")


def with_own_names(message: str, symbols: dict[str, Any]) -> str:
    """A message of the library about a written text, in the user's terms."""

    def own(found: re.Match[str]) -> str:
        name = found[0].partition("(")[0]
        symbol = symbols.get(name, found[0])
        is_head = found[1] and name[0] in "ug" and isinstance(symbol, FUNCTIONS)
        return str(head_of(symbol) if is_head else symbol)

    return _OUR_NAMES.sub(own, message.replace("--order", "unknowns="))


def without_place(message: str) -> str:
    """The user has not seen the text that was written, so its name and its lines mean nothing."""
    return re.sub(r"^input [\w-]+: (line \d+, column \d+: )?", "", message)


def _refuse(message: str) -> None:
    raise ReadError(message)


class Writer:
    """Writes operators and equations in a variable.

    The library gives the parameters their `values`, in order. It cannot look inside the names that it is
    given, so there they are put in here.
    """

    def __init__(
        self, variable: Any, operator: Any, values: Mapping[Any, Any] | None = None, strict: bool = False
    ) -> None:
        self.variable, self.operator, self.values = variable, operator, values or {}
        self.guessed: Callable[[str], None] = _refuse if strict else warn
        self.names = {variable: VARIABLE, operator: OPERATOR}
        self.minimal_polynomial: str | None = None
        self.unknowns: dict[Any, str] = {}
        # Each unknown that was written, with its argument; and whether one was differentiated.
        self.occurrences: list[tuple[Any, Any]] = []
        self.has_derivative = False

    def symbols(self) -> dict[str, Any]:
        return {name: symbol for symbol, name in [*self.unknowns.items(), *self.names.items()]}

    def parameters(self) -> list[str]:
        return [name for name in self.names.values() if re.fullmatch(r"p[1-9]\d*|f\d+_\d*", name)]

    def with_values(self, expression: Any) -> Any:
        settled = expression.subs(list(self.values.items())) if self.values else expression
        if settled.has(*_NOT_FINITE) and not expression.has(*_NOT_FINITE):
            raise ZeroDivisionError(f"{expression} is not finite for the values that are set")
        return settled

    def values_of_unknowns(self, expression: Any) -> list[Any]:
        """Where a function that is named like an unknown is applied, at whatever arguments."""
        heads = set(map(head_of, self.unknowns))
        return [each for each in expression.atoms(*FUNCTIONS) if head_of(each) in heads] if heads else []

    def text(self, expression: Any) -> str:
        if expression.is_Add:
            return f"({self._argument(expression)})"
        if expression.is_Mul:
            return "*".join(map(self.text, expression.args))
        if expression.is_Integer:
            return _digits(expression.p) if expression.p >= 0 else f"({_digits(expression.p)})"
        if expression.is_Rational:
            return f"({_digits(expression.p)}/{_digits(expression.q)})"
        if expression.is_Pow and expression.exp.is_Integer:
            return f"({self.text(expression.base)})^({expression.exp})"
        if expression.is_Symbol or expression in self.values:
            return self._parameter(expression)
        if expression.is_number and (number := self._number(expression)):
            return number
        if self.operator in expression.free_symbols:
            raise ReadError(f"{expression} is not a polynomial in {self.operator}")
        if self.names.get(expression, "").startswith("f"):
            return self.names[expression]
        if self.values_of_unknowns(expression):
            return self._about_unknowns(expression)
        settled = self.with_values(expression)
        return self._function(expression) if settled == expression else self.text(settled)

    def _argument(self, expression: Any) -> str:
        return " + ".join(map(self.text, sympy.Add.make_args(expression)))

    def _number(self, number: Any) -> str | None:
        if number.is_Float:
            exact = sympy.Rational(str(number))
            self.guessed(f"the float {number} is taken as {exact}: write a Rational to settle it")
            return self.text(exact)
        if number is sympy.GoldenRatio or isinstance(number, sympy.AlgebraicNumber):
            return self.text(number.as_expr().rewrite(sympy.sqrt))
        if isinstance(number, sympy.CRootOf):
            if self.minimal_polynomial is not None and number not in self.names:
                raise NotImplementedError("only one CRootOf is supported")
            terms = (f"({_digits(int(c))})*{ALGEBRAIC}^{power}" for (power,), c in number.poly.terms())
            self.minimal_polynomial = "+".join(terms)
            return self.names.setdefault(number, ALGEBRAIC)
        if number is sympy.pi:
            return "pi"
        if number in _NOT_FINITE:
            raise ReadError(f"{number} is not finite")
        return {sympy.I: "sqrt(-1)", sympy.E: "exp(1)"}.get(number)

    def _parameter(self, atom: Any) -> str:
        if not atom.is_commutative and atom.is_Symbol:
            raise ReadError(f"the symbol {atom} does not commute")
        return self.names.setdefault(atom, f"p{len(self.names)}")

    def _call(self, expression: Any) -> str | None:
        """A function or a derivative that the library knows, of whatever arguments."""
        if expression.is_Pow:
            base, exponent = map(self.text, expression.args)
            return f"sqrt({base})" if expression.exp == sympy.S.Half else f"({base})^({exponent})"
        if expression.func in ELEMENTARY:
            return f"{ELEMENTARY[expression.func]}({', '.join(map(self._argument, expression.args))})"
        if isinstance(expression, sympy.Derivative) and all(
            variable == self.variable and count.is_Integer for variable, count in expression.variable_count
        ):
            return f"Derivative({self.text(expression.expr)}, ({VARIABLE}, {expression.derivative_count}))"
        return None

    def _function(self, expression: Any) -> str:
        """Anything that is not rational and holds no unknown."""
        if not isinstance(expression, sympy.Expr) or expression.is_Order or expression.is_Matrix:
            raise ReadError(f"{expression} is not a function or a number")
        if call := self._call(expression):
            return call
        if self.variable not in expression.free_symbols:
            if expression not in self.names and not isinstance(expression, _PARAMETERS):
                self.guessed(f"{expression} is taken as a constant of which no relation is known")
            return self._parameter(expression)
        return self._known(expression)

    def _known(self, expression: Any) -> str:
        function, argument = expression, self.variable
        if isinstance(expression, FUNCTIONS):
            at_variable, own = unshifted(expression, self.variable)
            function, argument = (function, argument) if own is None else (at_variable, own)
        name = self.names.setdefault(function, f"g{len(self.names)}")
        return f"{name}({self._argument(argument)})"

    def _about_unknowns(self, expression: Any) -> str:
        if isinstance(expression, FUNCTIONS) and self.values_of_unknowns(expression) == [expression]:
            unknown, argument = unshifted(expression, self.variable)
            if self.variable not in expression.free_symbols:
                raise ReadError(f"{expression} is a value of an unknown, and conditions are not supported")
            if unknown not in self.unknowns:
                return self._known(self.with_values(expression))
            if argument is not None:
                self.occurrences.append((unknown, self.with_values(argument)))
                return f"{self.unknowns[unknown]}({self._argument(self.with_values(argument))})"
        earlier = len(self.occurrences)
        if call := self._call(expression):
            self.has_derivative |= expression.is_Derivative and len(self.occurrences) > earlier
            return call
        # A sum with a fixed number of terms can be written out.
        opened = expression if expression.has(sympy.Integral) else expression.doit()
        if opened == expression or opened.func == expression.func:
            raise ReadError(f"{expression} is not linear in the unknowns and their derivatives or shifts")
        return self.text(opened)

    def row(self, entries: Sequence[Any]) -> str:
        return f"[{', '.join(map(self.text, entries))}]"

    def matrix(self, rows: list[list[Any]], columns: int) -> str:
        if not rows or not columns:
            empty = ", ".join(["[]"] * len(rows))
            return f'{{"shapes": {{"A": [{len(rows)}, {columns}]}}, "A": [{empty}]}}'
        return "[" + ",\n".join(map(self.row, rows)) + "]"

    def equation(self, expression: Any) -> str:
        return f"Eq({self.text(expression)}, 0)"
