"""Cutting long work into pieces. Between two, progress shows and an interrupt is heard."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from typing import TypeVar

from .progress import progress

_Item = TypeVar("_Item")

_LARGEST_OVER_FIRST = 64
# Compiled code cannot be interrupted, so one call takes about this many turns.
_TURNS_IN_PIECE = 1 << 20
_ITEMS_IN_PIECE = 1 << 12
# NumPy holds the GIL between its loops, so more threads than this would only queue for it.
_MOST_THREADS = 4


def pieces(description: str, count: int, size: int) -> Iterator[slice]:
    """Cut ``range(count)`` into slices. Between two, progress shows and an interrupt is heard.

    They grow to ``size`` from a small one, on which a kernel can time itself as plain Python.
    """
    if count <= piece_size(0, size):
        yield slice(0, count)
        return
    with progress(description, count) as advance:
        for piece in _slices(count, size):
            yield piece
            advance(piece.stop - piece.start)


def kernel_pieces(
    description: str, count: int, work: int | None = None
) -> Iterator[tuple[slice, dict[str, int]]]:
    """Cut a kernel's job into `pieces`, each with the ``work=`` and ``ahead=`` to call it with.

    ``work`` is the number of turns in all, if that is not ``count``.
    """
    each = 1 if work is None else 1 + work // (1 + count)
    for piece in pieces(description, count, 1 + _TURNS_IN_PIECE // each):
        done, ahead = piece.stop - piece.start, count - piece.stop
        yield piece, {"work": done * each, "ahead": ahead * each}


def tracked(description: str, items: Collection[_Item]) -> Iterator[_Item]:
    """Iterate over the items, with progress shown and an interrupt heard."""
    remaining = iter(items)
    cuts = pieces(description, len(items), _ITEMS_IN_PIECE)
    return chain.from_iterable(islice(remaining, cut.stop - cut.start) for cut in cuts)


def map_pieces(
    description: str, work: Callable[[slice], _Item], count: int, size: int
) -> Iterator[_Item]:
    """Yield ``work(piece)`` for each of the `pieces`, in order, from a few threads at once.

    No piece is empty, and those not yet begun are dropped when the caller stops.
    """
    cuts, threads = list(_slices(count, size)), min(cores(), _MOST_THREADS, count // size // 2)
    with progress(description, count) as advance, ThreadPoolExecutor(max(threads, 1)) as pool:
        try:
            outcomes = pool.map(work, cuts) if threads > 1 else map(work, cuts)
            for cut, outcome in zip(cuts, outcomes, strict=True):
                advance(cut.stop - cut.start)
                yield outcome
        finally:
            pool.shutdown(cancel_futures=True)


def piece_size(done: int, most: int) -> int:
    """Return how much to do in the next piece, when so much is done."""
    return min(most, most // _LARGEST_OVER_FIRST + 1 + 2 * done)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _slices(count: int, size: int) -> Iterator[slice]:
    start = 0
    while start < count:
        stop = min(start + piece_size(start, size), count)
        yield slice(start, stop)
        start = stop
