"""Kernels: functions that run as plain Python on small inputs and compiled on large ones.

Numba is imported when the first kernel needs it, so a small graph never waits for it.
"""

from __future__ import annotations

import functools
import inspect
import os
import threading
import types
import zlib
from collections import Counter
from collections.abc import Callable
from typing import Any, Generic, TypeAlias, TypeVar, cast

import numpy as np

from .._progress import announce, out_of_reach
from .._types import Array

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Returned = TypeVar("_Returned")
_Variant: TypeAlias = object

#: "always", "never", or anything else for "when it pays".
mode = os.environ.get("NZFRAME_COMPILE", "auto")

# The work that one call may do uncompiled. Most of the cost of the first compiled call is
# starting Numba, so the allowance falls once that is paid.
_ALLOWANCE = 100_000
_ALLOWANCE_ONCE_STARTED = 2_000
# Many small calls add up to a large one.
_CALLS_IN_ALLOWANCE = 5

_NOTICE = "nzframe is compiling its kernels: up to about ten seconds for each kind of query. "
_KEPT = "They are cached for later sessions."
_NOT_KEPT = "No cache folder is writable. To keep them for later sessions, set NUMBA_CACHE_DIR."

_explained = False
_lock = threading.RLock()
# Each function that kernels call, and the one that is compiled in its place.
_unregistered_steps: list[tuple[Callable[..., Any], Callable[..., Any]]] = []
# For each of our dispatchers, whether it has a cache on disk.
_is_cached: dict[Any, bool] = {}


def kernel_step(function: _Function) -> _Function:
    """Mark a function that kernels call. It stays an ordinary function."""
    _unregistered_steps.append((function, function))
    return function


def kernel_hint(function: _Function) -> _Function:
    """Mark a step that only makes compiled code faster. Plain Python skips it."""

    @functools.wraps(function)
    def skipped(*arguments: object) -> None:
        pass

    _unregistered_steps.append((skipped, function))
    return cast(_Function, skipped)


def prefetch(array: Array, index: int) -> None:
    """In compiled code, start fetching ``array[index]`` from memory. Otherwise do nothing."""


class Kernel(Generic[_Returned]):
    """A loop over arrays, compiled by Numba when that pays. See `kernel`."""

    def __init__(self, function: Callable[..., _Returned]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._machine_code: dict[_Variant, Callable[..., _Returned]] = {}
        self._work_done: Counter[_Variant] = Counter()

    def __call__(self, *arguments: Any, work: int) -> _Returned:
        variant = _variant_of(arguments)
        if not self._worth_compiling(variant, work):
            return self._run_plain(*arguments)
        if variant not in self._machine_code:
            self._compile_sheltered(arguments)
        return self._machine_code[variant](*arguments)

    def _run_plain(self, *arguments: Any) -> _Returned:
        return self._function(*map(_as_plain, arguments))

    def _worth_compiling(self, variant: _Variant, work: int) -> bool:
        if mode in ("always", "never"):
            return mode == "always"
        if variant in self._machine_code:
            return True
        self._work_done[variant] += work
        allowance = _ALLOWANCE_ONCE_STARTED if _is_cached else _ALLOWANCE
        return work > allowance or self._work_done[variant] > _CALLS_IN_ALLOWANCE * _ALLOWANCE

    def _compile_sheltered(self, arguments: tuple[Any, ...]) -> None:
        """An interrupt inside Numba can break it for good, and only the main thread gets one."""
        # Numba imports the kernel's module. On another thread it would wait for this one's import.
        is_importing = getattr(self._function.__globals__.get("__spec__"), "_initializing", False)
        if is_importing or threading.current_thread() is not threading.main_thread():
            self._compile(arguments)
        else:
            out_of_reach(functools.partial(self._compile, arguments))

    def _compile(self, arguments: tuple[Any, ...]) -> None:
        variant = _variant_of(arguments)
        with _lock:
            if variant not in self._machine_code:
                self._machine_code[variant] = self._ask_numba(arguments)

    def _ask_numba(self, arguments: tuple[Any, ...]) -> Any:
        setup = _start_numba()
        if setup.is_switched_off():
            return self._run_plain
        while _unregistered_steps:
            setup.register_step(*_unregistered_steps.pop())
        dispatcher, cached = setup.new_dispatcher(_renamed(self._function, arguments, setup))
        _is_cached[dispatcher] = cached
        return setup.entry_point(dispatcher, arguments)


def kernel(function: Callable[..., _Returned]) -> Kernel[_Returned]:
    """Make a kernel of a function. Call it with ``work=``, about the number of loop turns.

    Its arguments are numbers, NumPy arrays and named tuples of those. It may index the arrays,
    take their ``len`` and call functions marked `kernel_step`, but not slice, iterate or allocate:
    the caller passes in the arrays to fill. Compiled, it releases the GIL and checks no index. An
    index that is computed must not be negative.
    """
    return Kernel(function)


def _variant_of(argument: Any) -> _Variant:
    """Arguments of one variant can share machine code."""
    if isinstance(argument, np.ndarray):
        layout = argument.strides if argument.ndim == 1 else (argument.ndim, argument.flags.num)
        return argument.dtype, layout
    if isinstance(argument, tuple):
        return type(argument), *map(_variant_of, argument)
    return type(argument)


def _as_plain(argument: Any) -> Any:
    """Indexing a memoryview gives Python's numbers, several times faster than NumPy's."""
    if isinstance(argument, np.ndarray):
        return argument.data
    if isinstance(argument, tuple):
        return type(argument)(*map(_as_plain, argument))
    return argument.item() if isinstance(argument, np.generic) else argument


def _renamed(function: Any, arguments: tuple[Any, ...], setup: Any) -> Any:
    """Name a copy of the function after all that its machine code depends on.

    Numba's cache misses edits to other files. And two processes that cache different variants
    under one name at once can leave one's code filed under the other's types.
    """
    surroundings = setup.__loader__.get_data(setup.__file__) + repr(_variant_of(arguments)).encode()
    checksum = zlib.crc32(surroundings, _fingerprint(function))
    renamed = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    renamed.__qualname__ = f"{function.__qualname__}_{checksum:08x}"
    return renamed


def _fingerprint(function: Any) -> int:
    """A checksum of the code of a function and of every function that it reaches."""
    checksum, reached = 0, [function]
    for caller in reached:
        body = inspect.unwrap(caller)
        code = body.__code__
        named = [body.__globals__.get(name) for name in code.co_names]
        numbers = [value for value in named if isinstance(value, int | float)]
        text = repr((code.co_code, code.co_consts, code.co_names, numbers))
        checksum = zlib.crc32(text.encode(), checksum)
        reached += [f for f in named if isinstance(f, types.FunctionType) and f not in reached]
    return checksum


@functools.cache
def _start_numba() -> Any:
    from . import spans as _numba_setup

    _numba_setup.define_prefetch(prefetch)
    _numba_setup.on_compile(_explain_wait)
    return _numba_setup


def _explain_wait(dispatcher: Any) -> None:
    global _explained
    if dispatcher in _is_cached and not _explained:
        _explained = announce(_NOTICE + (_KEPT if _is_cached[dispatcher] else _NOT_KEPT))
