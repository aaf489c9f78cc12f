"""Telling the user how far a long job has come."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Called with what is being done, how many parts of it are done, and how many there are: ("Reading pages", 3, 12).
# The last is 0 if it is not known.
Progress = Callable[[str, int, int], None]

_FIRST_DELAY_S = 0.7  # a quick job shows nothing
_INTERVAL_S = 0.1
_CLEAR_LINE = "\r" + " " * 60 + "\r"


def no_progress(stage: str, done: int, total: int) -> None:
    """For callers that have nobody to tell."""


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """Show progress on one line of standard error, if that is a terminal, and clear the line at the end."""
    due, shown = time.monotonic() + _FIRST_DELAY_S, False

    def show(stage: str, done: int, total: int) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + _INTERVAL_S, True
            sys.stderr.write(f"{_CLEAR_LINE}{stage}: {done:,}" + (f" of {total:,}" if total else ""))
            sys.stderr.flush()

    try:
        yield show if sys.stderr.isatty() else no_progress
    finally:
        if shown:
            sys.stderr.write(_CLEAR_LINE)
            sys.stderr.flush()
