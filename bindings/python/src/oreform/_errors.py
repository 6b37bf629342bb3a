"""The errors and the warning that have no like in Python."""

import sys
import warnings
from typing import Any

from ._stored import Stored


class NoSolutionError(Stored, ValueError, ArithmeticError):
    """It is proved that there is no such solution, inverse or equation."""

    __module__ = "oreform"

    def _arguments(self) -> tuple[Any, ...]:
        return self.args


class ReadError(Stored, ValueError):
    """An input cannot be read. In a text, ``line`` and ``column`` give the place from 1; else they are 0."""

    __module__ = "oreform"

    def __init__(self, message: str, line: int = 0, column: int = 0) -> None:
        super().__init__(message)
        self.line, self.column = line, column

    def _arguments(self) -> tuple[Any, ...]:
        return str(self), self.line, self.column


class ReadWarning(UserWarning):
    """An input could mean several things, and the reader has guessed."""

    __module__ = "oreform"


def warn(message: str) -> None:
    """Warns at the user's line, however deep in the package this is called."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").split(".")[0] == "oreform":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ReadWarning, stacklevel=level)
