"""SymPy's expressions as text for the library. Each symbol gets a plain name, whatever it is called."""

import re
from decimal import Decimal
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from .._errors import ReadError, warn

VARIABLE, OPERATOR, ALGEBRAIC = "p0", "D", "a"
# Pi is transcendental, so it is as good as a parameter.
_PARAMETERS = (sympy.Symbol, sympy.Indexed, MatrixElement, AppliedUndef, type(sympy.pi))


def _digits(integer: int) -> str:
    # Python's own conversion refuses long integers.
    return format(Decimal(integer), "f")


def with_own_names(message: str, symbols: dict[str, Any]) -> str:
    """A message of the library about a written text, in the user's terms."""
    message = re.sub(r"^input [\w-]+: (line \d+, column \d+: )?", "", message)
    return re.sub(r"\b(p\d+|f\d+_\d*|D)\b", lambda name: str(symbols.get(name[0], name[0])), message)


class Writer:
    """Writes polynomials in an operator, with coefficients that are rational in a variable."""

    def __init__(self, variable: Any, operator: Any) -> None:
        self.variable, self.operator = variable, operator
        self.names = {variable: VARIABLE, operator: OPERATOR}
        self.minimal_polynomial: str | None = None

    def symbols(self) -> dict[str, Any]:
        return {name: symbol for symbol, name in self.names.items()}

    def parameters(self) -> list[str]:
        return [name for name in self.names.values() if name not in (VARIABLE, OPERATOR, ALGEBRAIC)]

    def _is_atom(self, expression: Any) -> bool:
        if isinstance(expression, _PARAMETERS):
            return expression == self.variable or self.variable not in expression.free_symbols
        return isinstance(expression, sympy.Rational | sympy.Float | sympy.CRootOf) or expression is sympy.I

    def is_rational(self, expression: Any) -> bool:
        """Whether the expression can be a coefficient."""
        if expression.is_Add or expression.is_Mul:
            return all(map(self.is_rational, expression.args))
        if expression.is_Pow:
            base, exponent = expression.args
            is_allowed = exponent.is_Integer or (exponent.is_Rational and base.is_number)
            return is_allowed and self.is_rational(base)
        return self._is_atom(expression)

    def text(self, expression: Any) -> str:
        if expression.is_Add:
            return f"({'+'.join(map(self.text, expression.args))})"
        if expression.is_Mul:
            return "*".join(map(self.text, expression.args))
        if expression.is_Rational:
            return f"({_digits(expression.p)}/{_digits(expression.q)})"
        if expression.is_Pow:
            base, exponent = expression.args
            if exponent.is_Integer or (exponent.is_Rational and base.is_number):
                return f"({self.text(base)})^({exponent})"
        if expression.is_Float:
            number = sympy.Rational(str(expression))
            warn(f"the float {expression} is taken as {number}: write a Rational to settle it")
            return self.text(number)
        if expression is sympy.I:
            return "Sqrt[-1]"
        if expression is sympy.GoldenRatio or isinstance(expression, sympy.AlgebraicNumber):
            return self.text(expression.as_expr().rewrite(sympy.sqrt))
        return self.names.get(expression) or self._new_name(expression)

    def _new_name(self, atom: Any) -> str:
        if self.operator in atom.free_symbols:
            raise ReadError(f"{atom} is not a polynomial in {self.operator}")
        if not self._is_atom(atom):
            if self.variable in atom.free_symbols:
                raise ReadError(f"{atom} is not a rational function of {self.variable}")
            raise ReadError(
                f"{atom} is not a rational number, a root of one or a symbol: put a symbol for it"
            )
        if not atom.is_commutative and atom.is_Symbol:
            raise ReadError(f"the symbol {atom} does not commute")
        if isinstance(atom, sympy.CRootOf):
            if self.minimal_polynomial is not None:
                raise NotImplementedError("only one CRootOf is supported")
            terms = (f"({_digits(int(c))})*{ALGEBRAIC}^{power}" for (power,), c in atom.poly.terms())
            self.minimal_polynomial = "+".join(terms)
        self.names[atom] = ALGEBRAIC if isinstance(atom, sympy.CRootOf) else f"p{len(self.names)}"
        return self.names[atom]

    def matrix(self, rows: list[list[Any]], columns: int) -> bytes:
        if not rows or not columns:
            empty = ", ".join(["[]"] * len(rows))
            return f'{{"shapes": {{"A": [{len(rows)}, {columns}]}}, "A": [{empty}]}}'.encode()
        return ("[" + ",\n".join(f"[{', '.join(map(self.text, row))}]" for row in rows) + "]").encode()
