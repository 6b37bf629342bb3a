"""The pickled form of oreform's own objects: a version, a class and the arguments that make the object."""

import pickle
from typing import Any

VERSION = 1


def restore(version: int, kind: Any, arguments: tuple[Any, ...]) -> Any:
    """Pickles name this function and each class, so neither may move, and each version must keep opening."""
    if version != VERSION:
        raise pickle.UnpicklingError(f"this pickle has version {version}, so it needs a later oreform")
    return kind._restore(*arguments)


class Stored:
    """An object that pickles in the versioned form."""

    def _arguments(self) -> tuple[Any, ...]:
        raise NotImplementedError

    @classmethod
    def _restore(cls, *arguments: Any) -> Any:
        return cls(*arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (VERSION, type(self), self._arguments())
