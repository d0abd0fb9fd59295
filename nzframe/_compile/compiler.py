"""Asking Numba for machine code, and going on without it whatever goes wrong."""

from __future__ import annotations

import functools
import os
import threading
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from .._base.errors import describe
from .._base.progress import in_background
from .arguments import obstacle_in
from .job import Job

#: Machine code or none, and what to warn of.
Outcome: TypeAlias = tuple[Callable[..., Any] | None, str]

_LONGEST_WAIT_TO_FORK = 120
_SLOWER = "Answers stay the same, but large graphs take longer."

# Held for all that is done with Numba, its import included.
_lock = threading.RLock()
_held_for_fork = threading.local()
_is_started = False
_is_given_up = False


def is_started() -> bool:
    """Tell whether the wait for Numba itself is over."""
    return _is_started


def compile_job(job: Job, arguments: tuple[Any, ...]) -> Outcome:
    """An interrupt inside Numba can break it for good, and only the main thread gets one."""
    # Numba imports the kernel's module. On another thread it would wait for this one's import.
    module = job.snapshot.function.__globals__.get("__spec__")
    is_importing = getattr(module, "_initializing", False)
    if is_importing or threading.current_thread() is not threading.main_thread():
        return _compile(job, arguments)
    return in_background(functools.partial(_compile, job, arguments))


def complain(complaint: str) -> None:
    if complaint:
        warnings.warn(complaint, RuntimeWarning, stacklevel=4)


def _compile(job: Job, arguments: tuple[Any, ...]) -> Outcome:
    global _is_started, _is_given_up
    if obstacle := obstacle_in(job.variant):
        return _staying_plain(job, f"It was given {obstacle}.")
    with _lock:
        if _is_given_up:
            return None, ""
        try:
            return _ask_numba(job, arguments)
        except Exception as error:  # Numba may fail in any way, from its import on.
            _is_given_up = True
            return None, f"Numba fails, so nzframe runs as plain Python. {_SLOWER} {_gist(error)}"
        finally:
            _is_started = True


def _ask_numba(job: Job, arguments: tuple[Any, ...]) -> Outcome:
    from . import dispatch

    try:
        machine_code, trouble = dispatch.machine_code(job, arguments)
    except Exception as error:
        if not dispatch.is_working():
            raise
        return _staying_plain(job, f"Numba cannot compile it. {_gist(error)}")
    if trouble is None:
        return machine_code, ""
    return machine_code, f"nzframe falls back to Numba's own arrays. {_SLOWER} {_gist(trouble)}"


def _staying_plain(job: Job, why: str) -> Outcome:
    name = job.snapshot.function.__qualname__
    return None, f"The kernel {name} stays plain Python, which is slow. {why}"


def _gist(error: Exception) -> str:
    return f"({describe(error)[:400]})"


def _before_fork() -> None:
    """A child has no copy of the compiling thread, so nobody would release Numba's locks."""
    _held_for_fork.value = False
    _held_for_fork.value = _lock.acquire(timeout=_LONGEST_WAIT_TO_FORK)


def _after_fork_in_parent() -> None:
    if _held_for_fork.value:
        _lock.release()


def _after_fork_in_child() -> None:
    """If the wait to fork was cut short, Numba is half way through something, and of no use."""
    global _lock, _is_given_up
    _lock = threading.RLock()
    _is_given_up |= not _held_for_fork.value


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork,
        after_in_parent=_after_fork_in_parent,
        after_in_child=_after_fork_in_child,
    )
