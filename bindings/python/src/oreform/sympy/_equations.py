"""Linear equations in unknown functions, to and from matrices of operators."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from .._errors import ReadError
from ._reading import coefficients
from ._writing import Writer

FUNCTIONS = (AppliedUndef, sympy.Indexed)
# No power of q beyond this is looked for in an argument such as q**3*x.
_LARGEST_POWER = 100


def head_of(function: Any) -> Any:
    return function.base if isinstance(function, sympy.Indexed) else function.func


def _arguments(function: Any) -> tuple[Any, ...]:
    return tuple(function.indices if isinstance(function, sympy.Indexed) else function.args)


def variable_of(unknowns: Sequence[Any], equations: Sequence[Any]) -> Any:
    """The symbol that all unknowns depend on; of several, the one that is differentiated or shifted."""
    shared = set.intersection(*(sympy.Tuple(*_arguments(each)).free_symbols for each in unknowns))
    if len(shared) > 1:
        everything = sympy.Tuple(*equations)
        moved = {variable for each in everything.atoms(sympy.Derivative) for variable in each.variables}
        for function in everything.atoms(*FUNCTIONS):
            moved.update(*(own.free_symbols for own in _arguments(function) if not own.is_Symbol))
        shared &= moved
    if len(shared) != 1:
        raise ReadError(f"the variable of {', '.join(map(str, unknowns))} is not clear: give variable=")
    return shared.pop()


def _unshifted(function: Any, variable: Any) -> tuple[Any, Any]:
    """The function at the variable itself, and the argument that it has in its place."""
    moved = {own for own in _arguments(function) if variable in own.free_symbols}
    return function.xreplace(dict.fromkeys(moved, variable)), moved.pop() if len(moved) == 1 else None


def functions_in(equations: Sequence[Any], variable: Any) -> list[Any]:
    """Every undefined function of the variable, sorted by name."""
    found = sympy.Tuple(*equations).atoms(*FUNCTIONS)
    functions = {_unshifted(each, variable)[0] for each in found if variable in each.free_symbols}
    return sorted(functions, key=sympy.default_sort_key)


def difference(equation: Any) -> Any:
    """An equation as an expression that is 0. SymPy has turned some into true or false already."""
    if isinstance(equation, bool) or equation is sympy.false:
        raise ReadError(f"an equation is {equation}: write Eq(left, right), since == compares at once")
    if equation is sympy.true:
        return sympy.S.Zero
    return equation.lhs - equation.rhs if isinstance(equation, sympy.Eq) else equation


def _powers(ratios: set[Any]) -> tuple[Any, dict[Any, int]]:
    """A q of which all these are powers, and the exponent of each."""
    bases = {each for ratio in ratios for each in (ratio, 1 / ratio, ratio.as_base_exp()[0])} - {1}
    exponents = sorted(range(-_LARGEST_POWER, _LARGEST_POWER + 1), key=abs, reverse=True)
    for q in sorted(bases, key=lambda base: (sympy.count_ops(base), sympy.default_sort_key(base))):
        powers = {q**exponent: exponent for exponent in exponents}
        if ratios <= powers.keys():
            return q, powers
    raise ReadError(f"{', '.join(sorted(map(str, ratios)))} are not powers of one number or symbol")


class System:
    """Equations as ``rows * unknowns == right_side * known``, for the operator that they turn out to need."""

    def __init__(self, equations: Sequence[Any], unknowns: Sequence[Any], writer: Writer) -> None:
        self.unknowns, self.writer, self.variable = list(unknowns), writer, writer.variable
        self.columns = {unknown: column for column, unknown in enumerate(unknowns)}
        self.heads = {head_of(unknown) for unknown in unknowns}
        if len(self.columns) < len(unknowns):
            raise ValueError("an unknown is listed twice")
        self.terms = [list(self._terms(difference(equation), sympy.S.One)) for equation in equations]
        functions = (function for row in self.terms for _, column, function in row if column is None)
        self.known = list(dict.fromkeys(functions))

    def _has_unknown(self, expression: Any) -> bool:
        functions = (each for each in expression.atoms(*FUNCTIONS) if head_of(each) in self.heads)
        return any(_unshifted(each, self.variable)[0] in self.columns for each in functions)

    def _terms(self, expression: Any, scale: Any) -> Iterator[tuple[Any, int | None, Any]]:
        """Triples of a coefficient, a column and a move; or with None for the column, a known function."""
        if expression.is_Add and not self.writer.is_rational(expression):
            for term in expression.args:
                yield from self._terms(term, scale)
            return
        rational, rest = sympy.sift(sympy.Mul.make_args(expression), self.writer.is_rational, binary=True)
        scale = sympy.Mul(scale, *rational)
        self._refuse_values(rational)
        unknown = [factor for factor in rest if self._has_unknown(factor)]
        if len(rest) == 1 and rest[0].is_Add:
            yield from self._terms(rest[0], scale)
        elif not unknown:
            yield from [(scale, None, sympy.Mul(*rest))] if scale != 0 else []
        elif len(unknown) > 1:
            raise ReadError(f"the term {expression} is not linear in the unknowns")
        else:
            scale = sympy.Mul(scale, *[factor for factor in rest if factor is not unknown[0]])
            yield from self._unknown(unknown[0], scale)

    def _refuse_values(self, factors: list[Any]) -> None:
        """u(0) would pass for a parameter, and an initial value for an equation."""
        for value in sympy.Tuple(*factors).atoms(*FUNCTIONS):
            if head_of(value) in self.heads:
                raise ReadError(f"{value} is a value of an unknown, and conditions are not supported")

    def _unknown(self, factor: Any, scale: Any) -> Iterator[tuple[Any, int | None, Any]]:
        function, order = factor, 0
        if isinstance(factor, sympy.Derivative) and set(factor.variables) == {self.variable}:
            function, order = factor.expr, int(factor.derivative_count)
        if isinstance(function, FUNCTIONS):
            unknown, argument = _unshifted(function, self.variable)
            if unknown in self.columns and argument is not None:
                yield scale, self.columns[unknown], (order, argument)
                return
        opened = factor if factor.is_Add else factor.doit()
        if opened == factor and not factor.is_Add:
            raise ReadError(f"{factor} is not linear in the unknowns and their derivatives or shifts")
        yield from self._terms(opened, scale)

    def moves(self) -> set[tuple[int, Any]]:
        """Each order of a derivative and argument with which an unknown occurs."""
        return {move for row in self.terms for _, column, move in row if column is not None}

    def matrices(self, action: "Action", operator: Any) -> tuple[list[list[Any]], list[list[Any]]]:
        """The rows and the right side. An equation with a backward shift is shifted forward."""
        count = len(self.unknowns)
        lowests = [
            min([0, *(action.powers[m] for _, own, m in row if own is not None)]) for row in self.terms
        ]
        rows = []
        for row, lowest in zip(self.terms, lowests, strict=True):
            entries = defaultdict(list)
            for scale, column, move in row:
                power = 0 if column is None else action.powers[move]
                scale = action.on(scale, -lowest) * operator ** (power - lowest)
                place = count + self.known.index(move) if column is None else column
                entries[place].append(-scale if column is None else scale)
            rows.append([sympy.Add(*entries[place]) for place in range(count + len(self.known))])
        return [row[:count] for row in rows], [row[count:] for row in rows]


class Action:
    """What the operator does to a function: it differentiates, or puts ``image`` for the variable."""

    def __init__(self, variable: Any, image: Any = None) -> None:
        self.variable, self.image = variable, image
        self.powers: dict[tuple[int, Any], int] = {}

    @staticmethod
    def fitting(moves: set[tuple[int, Any]], x: Any, is_shift: bool) -> "Action":
        """The action of which these are powers. If they do not tell, `is_shift` does."""
        arguments = {argument for _, argument in moves}
        if arguments <= {x} and (not is_shift or any(order for order, _ in moves)):
            action = Action(x)
            action.powers = {move: move[0] for move in moves}
        elif any(order for order, _ in moves):
            raise ReadError("the equations have both derivatives and shifts")
        elif all((argument - x).is_Integer for argument in arguments):
            action = Action(x, x + 1)
            action.powers = {move: int(move[1] - x) for move in moves}
        elif all(x not in (argument / x).free_symbols for argument in arguments):
            q, powers = _powers({argument / x for argument in arguments})
            action = Action(x, q * x)
            action.powers = {move: powers[move[1] / x] for move in moves}
        else:
            listed = ", ".join(sorted(map(str, arguments)))
            raise ReadError(
                f"the arguments {listed} are not all {x} plus an integer, or all multiples of {x}"
            )
        return action

    def on(self, function: Any, power: int) -> Any:
        x = self.variable
        if power == 0:
            return function
        if self.image is None:
            return function.diff(x, power)
        return function.subs(x, x + power if self.image == x + 1 else (self.image / x) ** power * x)

    def applied(self, operator: Any, symbol: Any, function: Any) -> Any:
        terms = [c * self.on(function, power) for power, c in coefficients(operator, symbol).items()]
        total = sympy.Add(*terms)
        return sympy.cancel(total) if function == 1 and self.image is not None else total
