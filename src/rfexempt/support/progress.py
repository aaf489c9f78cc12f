"""Telling the user how far a long job has come. The job calls `report`, and whoever started it may be listening."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]

_FIRST_DELAY_S = 0.7  # a quick job shows nothing
_INTERVAL_S = 0.1
_CLEAR_LINE = "\r" + " " * 60 + "\r"
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, done: int, total: int = 0) -> None:
    """Say what is being done and how many of its parts are, as in ("Reading pages", 3, 12). A total of 0 is unknown."""
    if listener := _listener.get():
        listener(stage, done, total)


@contextmanager
def reporting(listener: Listener) -> Iterator[None]:
    """Hand `listener` what the jobs of this thread report."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def terminal_progress() -> Iterator[None]:
    """Show progress on one line of standard error, if that is a terminal, and clear the line at the end."""
    due, shown = time.monotonic() + _FIRST_DELAY_S, False

    def show(stage: str, done: int, total: int) -> None:
        nonlocal due, shown
        if time.monotonic() >= due and sys.stderr.isatty():
            due, shown = time.monotonic() + _INTERVAL_S, True
            sys.stderr.write(f"{_CLEAR_LINE}{stage}: {done:,}" + (f" of {total:,}" if total else ""))
            sys.stderr.flush()

    try:
        with reporting(show):
            yield
    finally:
        if shown:
            sys.stderr.write(_CLEAR_LINE)
            sys.stderr.flush()
