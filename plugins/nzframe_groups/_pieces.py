"""Bounded calls for the routes whose products take many steps each."""

from __future__ import annotations

from collections.abc import Iterator

from nzframe.toolkit import progress

# Compiled code cannot be interrupted, so one call takes about this many steps.
_STEPS = 1 << 22


def runs_of(count: int, work: int, description: str) -> Iterator[tuple[int, int]]:
    """Yield the start and stop of runs of ``range(count)``, which takes ``work`` steps in all."""
    size = 1 + count * _STEPS // (1 + work)
    with progress(description, count) as advance:
        for start in range(0, count, size):
            stop = min(start + size, count)
            yield start, stop
            advance(stop - start)
