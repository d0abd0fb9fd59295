"""Asking Numba for machine code, and going on without it whatever goes wrong."""

from __future__ import annotations

import functools
import hashlib
import os
import pkgutil
import sys
import threading
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from .._base.errors import describe
from .._base.lazy import cached_property
from .._base.progress import in_background
from .arguments import Variant, obstacle_in
from .snapshot import Snapshot

#: Machine code or none, and what to warn of.
Outcome: TypeAlias = tuple[Callable[..., Any] | None, str]

_LONGEST_WAIT_TO_FORK = 120
_SLOWER = "Answers stay the same, but large graphs take longer."

# Held for all that is done with Numba, its import included.
_lock = threading.RLock()
_held_for_fork = threading.local()
_is_started = False
_is_given_up = False


class Job:
    """One variant of one version of a kernel."""

    def __init__(self, snapshot: Snapshot, variant: Variant, checked: bool) -> None:
        self.snapshot, self.variant, self.checked = snapshot, variant, checked

    @cached_property
    def key(self) -> str:
        """Stands for all that the machine code depends on, in the names of its cache files.

        Numba's cache misses edits to other files. And two processes that cache different variants
        under one name at once can leave one's code filed under the other's types.
        """
        parts = self.snapshot.checksum, _own_checksum(), self.variant, self.checked, sys.version
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]

    @cached_property
    def is_cached(self) -> bool:
        """A guess, made without importing Numba: whether its usual folders have this job."""
        pattern = f"*_{self.key}-*.nbc"
        try:
            if chosen := os.environ.get("NUMBA_CACHE_DIR"):
                return any(Path(chosen).glob(f"*/{pattern}"))
            beside = Path(self.snapshot.code.co_filename).with_name("__pycache__")
            return any(beside.glob(pattern)) or any(_user_cache().glob(f"*/{pattern}"))
        except (OSError, RuntimeError, ValueError):
            return False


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


@functools.cache
def _own_checksum() -> str:
    sources = [pkgutil.get_data(__name__, name) or b"" for name in ("dispatch.py", "spans.py")]
    return hashlib.sha256(b"".join(sources)).hexdigest()


def _user_cache() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", ""), "numba", "Cache")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches" / "numba"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "numba")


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
