"""Progress bars for work that turns out to be long, and the means to cancel it."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_DELAY = 1.0

_shown = os.environ.get("NZFRAME_PROGRESS") != "0"
_muted: ContextVar[bool] = ContextVar("muted", default=False)
_cancellation: ContextVar[threading.Event | None] = ContextVar("cancellation", default=None)


def show_progress(shown: bool) -> None:
    """Turn progress bars and the compiler's notice on or off. They start on."""
    global _shown
    _shown = bool(shown)


def announce(message: str) -> None:
    """Explain a wait that has no progress to show."""
    if _shown and not _muted.get():
        print(message, file=sys.stderr, flush=True)


@contextmanager
def muted() -> Iterator[None]:
    """Show nothing of the work done inside."""
    token = _muted.set(True)
    try:
        yield
    finally:
        _muted.reset(token)


@contextmanager
def cancelled_by(event: threading.Event) -> Iterator[None]:
    """Make the work inside stop at its next report of progress once ``event`` is set.

    Only the main thread hears an interrupt, so this is how it reaches the others.
    """
    token = _cancellation.set(event)
    try:
        yield
    finally:
        _cancellation.reset(token)


class _Bar:
    """A context manager that costs next to nothing until a second has passed."""

    _any_open = False

    def __init__(self, description: str, total: int | None) -> None:
        self._description = description
        self._total = total
        self._done = 0
        self._due = time.monotonic() + _DELAY
        self._bar: Any = None

    def __enter__(self) -> Callable[[int], None]:
        return self._advance

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()
            _Bar._any_open = False

    def _advance(self, amount: int) -> None:
        event = _cancellation.get()
        if event is not None and event.is_set():
            raise CancelledError
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif time.monotonic() >= self._due and _watched() and not _Bar._any_open:
            from tqdm import tqdm

            _Bar._any_open = True
            self._bar = tqdm(
                desc=self._description,
                total=self._total,
                initial=self._done,
                unit="",
                unit_scale=True,
                leave=False,
            )


def progress(description: str, total: int | None = None) -> _Bar:
    """Report long work: ``with progress("Reading", size) as advance: ... advance(done)``.

    A bar appears after a second, in a terminal or a notebook. Call ``advance`` a few times a
    second, with the amount done since the last call.
    """
    return _Bar(description, total)


def _watched() -> bool:
    if not _shown or _muted.get() or threading.current_thread() is not threading.main_thread():
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())
