"""Attributes and items that are worked out when they are read."""

from __future__ import annotations

import os
import threading
from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Generic, Self, TypeVar, overload

_Value = TypeVar("_Value")

# A lock for each attribute of each object that some thread is working out just now.
_locks: dict[tuple[int, str], threading.RLock] = {}


class LazySequence(Sequence[_Value]):
    """A sequence that makes each item when asked. Give it ``__len__`` and `item`."""

    @abstractmethod
    def item(self, position: int) -> _Value:
        """Return the item at a position from 0, which is in range."""

    @overload
    def __getitem__(self, index: int) -> _Value: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Value]: ...
    def __getitem__(self, index: int | slice) -> _Value | list[_Value]:
        positions = range(len(self))[index]
        return (
            [*map(self.item, positions)] if isinstance(positions, range) else self.item(positions)
        )

    def __repr__(self) -> str:
        return repr(self[:]) if len(self) <= 20 else f"<{len(self):,} items>"


class cached_property(Generic[_Value]):
    """Like that of ``functools``, but a thread waits only for one that wants the same value.

    On Python 3.11 that one has a single lock for all instances. Later it has none, and each thread
    would build its own index of one graph.
    """

    def __init__(self, method: Callable[[Any], _Value]) -> None:
        self._method, self.__doc__ = method, method.__doc__

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type | None = None) -> _Value: ...
    def __get__(self, instance: object, owner: type | None = None) -> Any:
        if instance is None:
            return self
        values, name = vars(instance), self._method.__name__
        key = id(instance), name
        try:
            with _locks.setdefault(key, threading.RLock()):
                if name not in values:
                    values[name] = self._method(instance)
                return values[name]
        finally:
            _locks.pop(key, None)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_locks.clear)
