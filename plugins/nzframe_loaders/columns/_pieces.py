"""Working through long inputs in pieces, which fit the cache and let progress be reported."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

from nzframe.toolkit import progress

_Piece = TypeVar("_Piece")
_Outcome = TypeVar("_Outcome")

ROWS = 1 << 16
_ITEMS_PER_REPORT = 1 << 12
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


def for_pieces(work: Callable[[slice], bool | None], count: int, description: str) -> bool:
    """Work on every piece, unless one returns ``False``. Tell whether all were done."""
    with progress(description, count) as advance:
        for place, outcome in enumerate(each(work, pieces(count))):
            if outcome is False:
                return False
            advance(min(ROWS, count - place * ROWS))
    return True


@contextmanager
def reported(items: Collection[_Piece], description: str) -> Iterator[Iterator[_Piece]]:
    """Give an iterator over the items that reports how far a loop over it has come."""
    remaining = iter(items)

    def batches() -> Iterator[list[_Piece]]:
        while batch := list(islice(remaining, _ITEMS_PER_REPORT)):
            yield batch
            advance(len(batch))

    with progress(description, len(items)) as advance:
        yield chain.from_iterable(batches())


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
