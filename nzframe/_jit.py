"""Kernels: functions that run as plain Python on small inputs and compiled on large ones.

Numba is imported when the first kernel needs it, so a small graph never waits for it.
"""

from __future__ import annotations

import functools
import os
import threading
import types
import zlib
from collections import Counter
from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np

from ._progress import announce
from ._types import Array

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Returned = TypeVar("_Returned")

#: "auto", "always" or "never".
mode = os.environ.get("NZFRAME_COMPILE", "auto")

# The work that one call may do uncompiled. Most of the cost of the first compiled call is
# starting Numba, so the allowance falls once that is paid.
_ALLOWANCE = 50_000
_ALLOWANCE_ONCE_STARTED = 2_000
# Many small calls add up to a large one.
_CALLS_IN_ALLOWANCE = 10

_lock = threading.RLock()
_unregistered_steps: list[Callable[..., Any]] = []
_dispatchers: list[Any] = []


def kernel_step(function: _Function) -> _Function:
    """Mark a function that kernels call. It stays an ordinary function."""
    _unregistered_steps.append(function)
    return function


def prefetch(array: Array, index: int) -> None:
    """In compiled code, start fetching ``array[index]`` from memory. Otherwise do nothing."""


class Kernel(Generic[_Returned]):
    """A loop over arrays, compiled by Numba when that pays. See `kernel`."""

    def __init__(self, function: Callable[..., _Returned]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._dispatcher: Any = None
        self._compiled_for: set[str] = set()
        self._work_done: Counter[str] = Counter()

    def __call__(self, *arguments: Any, work: int) -> _Returned:
        variant = _element_types(arguments)
        if not self._worth_compiling(variant, work):
            return self._function(*map(_as_plain, arguments))
        if variant not in self._compiled_for:
            with _lock:
                _register_steps()
                self._dispatcher = self._dispatcher or _compile(self._function)
        returned: _Returned = self._dispatcher(*arguments)
        self._compiled_for.add(variant)
        return returned

    def _worth_compiling(self, variant: str, work: int) -> bool:
        if mode != "auto":
            return mode == "always"
        if variant in self._compiled_for:
            return True
        self._work_done[variant] += work
        allowance = _ALLOWANCE_ONCE_STARTED if _dispatchers else _ALLOWANCE
        return work > allowance or self._work_done[variant] > _CALLS_IN_ALLOWANCE * _ALLOWANCE


def kernel(function: Callable[..., _Returned]) -> Kernel[_Returned]:
    """Make a kernel of a function. Call it with ``work=``, about the number of loop turns.

    Its arguments are numbers, NumPy arrays and named tuples of those. It may index the arrays,
    take their ``len`` and call functions marked `kernel_step`, but not allocate: the caller
    passes in the arrays to fill. Compiled, it releases the GIL.
    """
    return Kernel(function)


def _element_types(arguments: tuple[Any, ...]) -> str:
    return "".join(
        [
            _element_types(argument) if isinstance(argument, tuple) else argument.dtype.char
            for argument in arguments
            if isinstance(argument, tuple | np.ndarray)
        ]
    )


def _as_plain(argument: Any) -> Any:
    """Indexing a memoryview gives Python's numbers, several times faster than NumPy's."""
    if isinstance(argument, np.ndarray):
        return argument.data
    if isinstance(argument, tuple):
        return type(argument)(*map(_as_plain, argument))
    return argument.item() if isinstance(argument, np.generic) else argument


def _register_steps() -> None:
    from numba.extending import register_jitable

    _start_numba()
    while _unregistered_steps:
        register_jitable(_nrt=False, forceinline=True)(_unregistered_steps.pop())


def _compile(function: Any) -> Any:
    import numba

    # Numba's cache misses edits to steps in other files, so they are made part of the name.
    renamed = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    renamed.__qualname__ = f"{function.__qualname__}_{_fingerprint(function):08x}"
    # Without Numba's runtime there is no reference counting, which would dominate small steps.
    options: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy"}
    try:
        dispatcher = numba.njit(cache=True, **options)(renamed)
    except RuntimeError:  # No cache folder is writable.
        dispatcher = numba.njit(**options)(renamed)
    _dispatchers.append(dispatcher)
    return dispatcher


def _fingerprint(function: Any) -> int:
    """A checksum of the code of a function and of every function that it reaches."""
    checksum, reached = 0, [function]
    for caller in reached:
        code = caller.__code__
        named = [caller.__globals__.get(name) for name in code.co_names]
        numbers = [value for value in named if isinstance(value, int | float)]
        text = repr((code.co_code, code.co_consts, code.co_names, numbers))
        checksum = zlib.crc32(text.encode(), checksum)
        reached += [f for f in named if isinstance(f, types.FunctionType) and f not in reached]
    return checksum


@functools.cache
def _start_numba() -> None:
    from ._numba_setup import define_prefetch, on_compile

    @functools.cache
    def announce_once() -> None:
        announce("nzframe is compiling its kernels. This takes a few seconds, and is cached.")

    define_prefetch(prefetch)
    on_compile(lambda dispatcher: announce_once() if dispatcher in _dispatchers else None)
