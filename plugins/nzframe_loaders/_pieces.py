"""Working through long arrays in pieces that fit the processor's cache, on several cores."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

_Piece = TypeVar("_Piece")
_Outcome = TypeVar("_Outcome")

ROWS = 1 << 16
# NumPy holds the GIL between its loops, so more threads than this would only queue for it.
_MOST_THREADS = 4


def pieces(count: int) -> list[slice]:
    return [slice(first, min(first + ROWS, count)) for first in range(0, count, ROWS)]


def each(work: Callable[[_Piece], _Outcome], items: Sequence[_Piece]) -> Iterator[_Outcome]:
    """Yield the outcomes in order. Work not yet begun is dropped when the caller stops."""
    threads = min(_cores(), _MOST_THREADS, len(items) // 2)
    if threads < 2:
        yield from map(work, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        yield from pool.map(work, items)


def for_pieces(work: Callable[[slice], object], count: int) -> None:
    for _ in each(work, pieces(count)):
        pass


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
