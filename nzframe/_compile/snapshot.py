"""All that a kernel reads besides its arguments: globals, closures, defaults and steps.

Numba builds these into the machine code, and would not notice an edit to one.
"""

from __future__ import annotations

import dis
import enum
import functools
import hashlib
from collections.abc import Callable, Iterator
from operator import is_
from types import BuiltinFunctionType, CellType, CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from .._base.lazy import cached_property
from .._base.types import Array
from .arguments import as_plain, map_tuple

_BODY = "_kernel_body"
_CONSTANTS = int, float, complex, str, bytes, np.generic, enum.Enum, type(None)
# Numba builds a larger array into machine code by its address.
_LARGEST_CACHED_ARRAY = 10**5


def mark_step(step: Callable[..., Any], body: Callable[..., Any]) -> None:
    """Have a call to ``step`` in a kernel compile to ``body``."""
    setattr(step, _BODY, body)


class _Module(NamedTuple):
    """A module, and those of its attributes that a function may read."""

    module: ModuleType
    attributes: dict[str, Any]


class _Watch:
    """The places that a snapshot has read, and what each held."""

    def __init__(self) -> None:
        self.namespaces: list[dict[str, Any]] = []
        self.names: list[str] = []
        self.entries: list[Any] = []
        self.attributes: list[tuple[object, str, Any]] = []
        self.arrays: list[tuple[Array, tuple[Any, ...]]] = []
        self.steps: dict[Callable[..., Any], Snapshot | None] = {}

    def entry(self, namespace: dict[str, Any], name: str) -> Any:
        self.namespaces.append(namespace)
        self.names.append(name)
        self.entries.append(namespace.get(name))
        return self.entries[-1]

    def attribute(self, owner: object, name: str) -> Any:
        self.attributes.append((owner, name, getattr(owner, name)))
        return self.attributes[-1][2]

    def is_unchanged(self) -> bool:
        if not all(map(is_, map(dict.get, self.namespaces, self.names), self.entries)):
            return False
        for owner, name, value in self.attributes:
            if getattr(owner, name) is not value:
                return False
        return all(_content(array) == content for array, content in self.arrays)


class Snapshot:
    """A function and what it reads, as they stand. Each step that it calls is a snapshot too."""

    def __init__(self, function: Any, watch: _Watch | None = None) -> None:
        self.function, self._watch = function, watch or _Watch()
        self._watch.steps[function] = None
        self.code: CodeType = self._watch.attribute(function, "__code__")
        #: Whether `checksum` covers everything, so that machine code can be kept on disk.
        self.is_portable = True
        names = _global_names(self.code)
        values = [self._watch.entry(function.__globals__, name) for name in names]
        self._globals = {
            name: self._capture(value)
            for name, value in zip(names, values, strict=True)
            if name in function.__globals__
        }
        cells = [
            self._watch.attribute(cell, "cell_contents") for cell in function.__closure__ or ()
        ]
        self._cells = self._capture(tuple(cells))
        self._own_defaults = self._watch.attribute(function, "__defaults__") or ()
        self._defaults = self._capture(self._own_defaults)
        # Numba files a closure under a pickle of its cells, which only constants keep the same.
        self.is_portable &= all(isinstance(cell, _CONSTANTS) for cell in cells)
        self._watch.steps[function] = self

    def is_current(self) -> bool:
        return self._watch.is_unchanged()

    def with_defaults(self, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
        missing = self.code.co_argcount - len(arguments)
        if 0 < missing <= len(self._own_defaults):
            return (*arguments, *self._own_defaults[-missing:])
        return arguments

    @cached_property
    def checksum(self) -> str:
        parts = self.code, tuple(self._globals.items()), self._cells, self._defaults
        return hashlib.sha256(_describe(parts).encode()).hexdigest()

    @cached_property
    def size(self) -> int:
        """The bytes of code in the function and its steps, which predict the time to compile."""
        return sum(len(step.code.co_code) for step in self._watch.steps.values() if step)

    @cached_property
    def plain(self) -> Callable[..., Any]:
        """The function for plain Python, where a global array gives Python's numbers too."""

        def rebuilt(snapshot: Snapshot) -> Callable[..., Any]:
            return snapshot.rebuilt(as_plain, rebuilt)

        return rebuilt(self) if self._watch.arrays else self.function

    def rebuilt(
        self, for_array: Callable[[Array], Any], for_step: Callable[[Snapshot], Any]
    ) -> FunctionType:
        """Return a copy of the function that reads only the snapshot, with these stand-ins."""

        def convert(value: Any) -> Any:
            if isinstance(value, _Module):
                stand_in = ModuleType(value.module.__name__)
                vars(stand_in).update(map_tuple(convert, tuple(value.attributes.items())))
                return stand_in
            if isinstance(value, tuple):
                return map_tuple(convert, value)
            if isinstance(value, np.ndarray):
                return for_array(value)
            return for_step(value) if isinstance(value, Snapshot) else as_plain(value)

        namespace = {name: convert(value) for name, value in self._globals.items()}
        namespace["__name__"] = self.function.__module__
        cells = tuple(CellType(convert(value)) for value in self._cells)
        copy = FunctionType(self.code, namespace, None, convert(self._defaults), cells)
        copy.__kwdefaults__ = self.function.__kwdefaults__
        return copy

    def _capture(self, value: Any, within: tuple[ModuleType, ...] = ()) -> Any:
        if isinstance(value, tuple):
            return map_tuple(self._capture, value)
        if isinstance(value, ModuleType) and value not in within:
            names = [name for name in _all_names(self.code) if name in vars(value)]
            found = {name: self._watch.entry(vars(value), name) for name in names}
            inside = (*within, value)
            return _Module(value, {name: self._capture(found[name], inside) for name in names})
        if isinstance(value, FunctionType) and (step := self._step(value)):
            self.is_portable &= step.is_portable
            return step
        if isinstance(value, np.ndarray):
            self._watch.arrays.append((value, _content(value)))
            self.is_portable &= value.nbytes <= _LARGEST_CACHED_ARRAY
        elif not isinstance(value, (*_CONSTANTS, BuiltinFunctionType, np.ufunc)):
            self.is_portable &= isinstance(value, type) and not issubclass(value, enum.Enum)
        return value

    def _step(self, function: FunctionType) -> Snapshot | None:
        """Return nothing for a function that is no step, or that has led back to itself."""
        body = getattr(function, _BODY, None)
        if body is not None and body not in self._watch.steps:
            return Snapshot(body, self._watch)
        return None if body is None else self._watch.steps[body]


def _content(array: Array) -> tuple[Any, ...]:
    return array.dtype, array.shape, array.tobytes()


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _all_names(code: CodeType) -> list[str]:
    return sorted({name for part in _nested(code) for name in part.co_names})


@functools.lru_cache(maxsize=1024)
def _global_names(code: CodeType) -> list[str]:
    steps = (step for part in _nested(code) for step in dis.get_instructions(part))
    return sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})


def _describe(value: Any) -> str:
    """Return text that changes whenever the value does, and is the same in every process."""
    if isinstance(value, Snapshot):
        return value.checksum
    if isinstance(value, _Module):
        return _describe((value.module.__name__, *value.attributes.items()))
    if isinstance(value, CodeType):
        signature = value.co_varnames, value.co_argcount, value.co_freevars
        return _describe((value.co_code, value.co_consts, value.co_names, signature))
    if isinstance(value, tuple):
        return f"{getattr(value, '_fields', '')}({','.join(map(_describe, value))})"
    if isinstance(value, np.ndarray):
        return _describe(_content(value))
    if isinstance(value, type):
        return f"{value!r}{getattr(value, '_fields', '')}"
    if type(value) is int:
        return hex(value)
    return f"{type(value).__name__} {value!r}"
