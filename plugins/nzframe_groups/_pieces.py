"""Bounded calls for the routes whose products take many steps each."""

from __future__ import annotations

from collections.abc import Iterator

from nzframe.toolkit import pieces

# Compiled code cannot be interrupted, so one call takes about this many steps.
_STEPS = 1 << 22


def weighed_pieces(
    description: str, count: int, work: int
) -> Iterator[tuple[slice, dict[str, int]]]:
    """Cut a job of ``work`` steps in all, and give each piece a kernel's ``work`` and ``ahead``."""
    each = 1 + work // (1 + count)
    for piece in pieces(description, count, 1 + _STEPS // each):
        yield (
            piece,
            {"work": (piece.stop - piece.start) * each, "ahead": (count - piece.stop) * each},
        )
