"""Shows the progress of long work, in a notebook or on a terminal."""

import html
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

# In seconds: how long work runs before it is shown, and the time between two updates.
DELAY, INTERVAL = 1.0, 0.2
BAR_WIDTH = 20


class Display:
    """A callback for the library's progress that draws now and then."""

    def __init__(self, estimate: Callable[[], str | None]) -> None:
        self.estimate, self.start = estimate, time.monotonic()
        self.due = self.start + DELAY
        self.is_drawn = False

    def __call__(self, phase: str, done: int, total: int) -> None:
        now = time.monotonic()
        if now >= self.due:
            expected = f"; expecting {self.estimate()}" if self.estimate() else ""
            self.draw(f"{phase}, {now - self.start:.0f} s{expected}", min(done, total), total)
            self.due, self.is_drawn = now + INTERVAL, True

    def draw(self, label: str, done: int, total: int) -> None:
        raise NotImplementedError

    def erase(self) -> None:
        raise NotImplementedError


class Line(Display):
    width = 0

    def draw(self, label: str, done: int, total: int) -> None:
        bar = f"[{'#' * (BAR_WIDTH * done // total):<{BAR_WIDTH}}] {done}/{total} " if total else ""
        # A line that wraps could not be overwritten.
        self.write(f"oreform: {bar}{label}"[: shutil.get_terminal_size().columns - 1])

    def erase(self) -> None:
        self.write("")

    def write(self, text: str) -> None:
        print(text.ljust(self.width), end="\r", file=sys.stderr, flush=True)
        self.width = len(text)


class Cell(Display):
    handle: Any = None

    def draw(self, label: str, done: int, total: int) -> None:
        extent = f' value="{done}" max="{total}"' if total else ""
        content = {"text/html": f"<progress{extent}></progress> {html.escape(label)}", "text/plain": label}
        if self.handle is None:
            self.handle = sys.modules["IPython.display"].display(content, raw=True, display_id=True)
        else:
            self.handle.update(content, raw=True)

    def erase(self) -> None:
        self.handle.update({"text/html": "", "text/plain": ""}, raw=True)


def _is_notebook() -> bool:
    # A kernel has imported these already.
    return "IPython.display" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def _is_watched() -> bool:
    if threading.current_thread() is not threading.main_thread():
        return False
    return _is_notebook() or bool(getattr(sys.stderr, "isatty", bool)())


@contextmanager
def shown(progress: Any, estimate: Callable[[], str | None]) -> Iterator[Any]:
    """The callback for the option ``progress``, or None. Whatever it draws is erased at the end."""
    if callable(progress):
        yield progress
    elif progress or (progress is None and _is_watched()):
        display = Cell(estimate) if _is_notebook() else Line(estimate)
        try:
            yield display
        finally:
            if display.is_drawn:
                display.erase()
    else:
        yield None
