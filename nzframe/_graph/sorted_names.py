"""Many integer names in increasing order, kept as an array."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import overload

from .._base.types import Array


class SortedNames(Sequence[int]):
    """Like a range, it needs no object for each name and no dictionary to find one."""

    def __init__(self, numbers: Array) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[int, ...]: ...
    def __getitem__(self, index: int | slice) -> int | tuple[int, ...]:
        if isinstance(index, slice):
            return tuple(self._numbers[index].tolist())
        return int(self._numbers[index])

    def __iter__(self) -> Iterator[int]:
        yield from self._numbers.tolist()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | SortedNames) and self[:] == other[:]

    def __repr__(self) -> str:
        return f"<{len(self):,} integers from {self[0]} to {self[-1]}>"

    def find(self, name: int) -> int | None:
        if not self[0] <= name <= self[-1]:
            return None
        position = int(self._numbers.searchsorted(self._numbers.dtype.type(name)))
        return position if self[position] == name else None
