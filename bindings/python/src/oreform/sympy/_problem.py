"""Any question by its name, about SymPy's matrices and equations."""

import re
from collections.abc import Mapping
from typing import Any, cast

import sympy

from .. import _problem
from .._errors import ReadError
from .._job import without_options
from .._table import bind, row_of
from ._answer import SymPyAnswer
from ._equations import FUNCTIONS
from ._translation import Translation
from ._writing import VARIABLE, with_own_names, without_place

# For these, a matrix without the operator is most likely a first-order system.
_ABOUT_SYSTEMS = ("uncouple", "blocks", "rational-solutions", "polynomial-solutions")
_PIECEWISE = (
    sympy.Piecewise,
    sympy.Abs,
    sympy.sign,
    sympy.Heaviside,
    sympy.DiracDelta,
    sympy.KroneckerDelta,
    sympy.Max,
    sympy.Min,
    sympy.floor,
    sympy.ceiling,
    sympy.frac,
    sympy.Mod,
)


class Problem(_problem.Problem):
    """An `oreform.Problem` that takes what `oreform.sympy.ask` takes, and answers in SymPy's terms."""

    __module__ = "oreform.sympy"

    def __init__(self, question: str, *inputs: Any, over: Any = None, **keywords: Any) -> None:
        self._frame: dict[str, Any] = {}
        if over is None:
            if inputs and not _problem.is_plain(inputs[0]):
                raise TypeError("SymPy's objects need over=(x, D), or their unknowns such as over=u(x)")
            super().__init__(question, *inputs, **keywords)
            return
        keywords, options = without_options(keywords)
        named, settings, others = bind(question, inputs, keywords)
        if not named:
            raise TypeError(f"{question} needs an input")
        translation = Translation(row_of(question)["name"], named, over, settings, others)
        super().__init__(question, **translation.settings, **translation.reading, **options)
        self._inputs, self._frame = translation.texts, vars(translation.frame)

    def _arguments(self) -> tuple[Any, ...]:
        return *super()._arguments(), self._frame

    @classmethod
    def _restore(cls, *arguments: Any) -> Any:
        new: Any = super()._restore(*arguments[:-1])
        new._frame = arguments[-1]
        return new

    def _worded(self, message: str) -> str:
        return with_own_names(message, self._frame["symbols"]) if self._frame else message

    def _warn(self, note: str) -> None:
        if not self._frame:
            return super()._warn(note)
        note = without_place(note)
        if "no operator in it" in note:
            if self.question not in _ABOUT_SYSTEMS or self._frame["unknowns"]:
                return None
            note = "the matrix has no D in it: give system=True if it is M of D·Y = M·Y"
        if "fewer unknowns than equations" in note:
            return None
        if self._frame.get("is_strict") or "free of the unknowns are left out" in note:
            raise ReadError(self._worded(note))
        return super()._warn(note)

    def _warn_of_functions(self, answer: SymPyAnswer) -> None:
        """The library sees a function such as besselj under a plain name, so it cannot warn of it."""
        for name in sorted(set(re.findall(r"\bg\d+\b", " ".join(answer._ring.get("functions", []))))):
            function = self._frame["symbols"][name]
            if function.has(*_PIECEWISE):
                raise NotImplementedError(
                    f"the coefficient {function} is piecewise, so it brings zero divisors"
                )
            if not isinstance(function, FUNCTIONS):
                self._warn(f"{name}({VARIABLE}) is taken as an unspecified function, which has no relations")

    def _solve_text(self, options: Mapping[str, Any]) -> SymPyAnswer:
        try:
            text, kinds, notes = super()._solve_text(options)._arguments()
        except (ValueError, ArithmeticError, NotImplementedError) as error:
            if not self._frame:
                raise
            raise type(error)(self._worded(without_place(str(error)))) from None
        answer = SymPyAnswer(text, kinds, notes, self._frame)
        if self._frame:
            self._warn_of_functions(answer)
        return answer


def ask(question: str, *inputs: Any, over: Any = None, **keywords: Any) -> SymPyAnswer:
    """Answers any of `oreform.questions`, with the inputs, options and result names of the command.

    ``over`` is ``(x, D)`` if the inputs hold operators, or the unknowns if they are equations. Without it
    the inputs are texts or paths, in any syntax that the command reads.
    """
    return cast(SymPyAnswer, Problem(question, *inputs, over=over, **keywords).solve())
