"""Any question by its name, about SymPy's matrices and equations."""

from collections.abc import Mapping
from typing import Any

from .. import _problem
from .._answer import Answer
from .._job import without_options
from .._table import bind, row_of
from ._answer import SymPyAnswer
from ._translation import Translation
from ._writing import with_own_names

# For these, a matrix without the operator is most likely a first-order system.
_ABOUT_SYSTEMS = ("uncouple", "blocks", "rational-solutions", "polynomial-solutions")


class Problem(_problem.Problem):
    """An `oreform.Problem` that takes what `oreform.sympy.ask` takes, and answers in SymPy's terms."""

    __module__ = "oreform.sympy"

    def __init__(self, question: str, *inputs: Any, over: Any = None, **keywords: Any) -> None:
        self._frame: dict[str, Any] = {}
        if over is None:
            if not all(map(_problem.is_text, inputs)):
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
        if not self._frame or "no operator in it" not in note:
            super()._warn(note)
        elif self.question in _ABOUT_SYSTEMS and not self._frame["unknowns"]:
            super()._warn("the matrix has no D in it: give system=True if it is M of D·Y = M·Y")

    def _solve_text(self, options: Mapping[str, Any]) -> SymPyAnswer:
        try:
            text, kinds, notes = super()._solve_text(options)._arguments()
        except (ValueError, ArithmeticError, NotImplementedError) as error:
            if not self._frame:
                raise
            raise type(error)(self._worded(str(error))) from None
        return SymPyAnswer(text, kinds, notes, self._frame)


def ask(question: str, *inputs: Any, over: Any = None, **keywords: Any) -> Answer:
    """Answers any of `oreform.questions`, with the inputs, options and result names of the command.

    ``over`` is ``(x, D)`` if the inputs hold operators, or the unknowns if they are equations. Without it
    the inputs are texts or paths, in any syntax that the command reads.
    """
    return Problem(question, *inputs, over=over, **keywords).solve()
