"""The next few entries of a queue, in order, so that their memory can be fetched in good time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.types import Array, Length
from .._compile.steps import kernel_step
from .queue import Queue, queue_has, queue_pop

WIDTH = 16
_RING = WIDTH - 1
_FRONT, _BACK = range(2)


class Window(NamedTuple):
    """A ring of entries taken from a queue, sorted by key."""

    ends: Array
    keys: Array
    items: Array


def new_window(key_type: np.dtype[np.generic]) -> Window:
    # `window_fill` stops at `WIDTH` entries, and every index is taken modulo that.
    return Window(np.zeros(2, np.int64), np.zeros(WIDTH, key_type), np.zeros(WIDTH, np.int32))


def window_clear(window: Window) -> None:
    window.ends[:] = 0


@kernel_step
def window_fill(window: Window, queue: Queue, limit: Length) -> bool:
    """Take in keys up to ``limit``, and tell whether there is one. Ask before each `window_pop`.

    A pop leaves room for the queue's least key, so the front is then the least of all.
    """
    front, back = window.ends[_FRONT], window.ends[_BACK]
    while back - front < WIDTH and queue_has(queue, limit):
        key, item = queue_pop(queue)
        hole = back
        while hole > front and window.keys[(hole - 1) & _RING] > key:
            window.keys[hole & _RING] = window.keys[(hole - 1) & _RING]
            window.items[hole & _RING] = window.items[(hole - 1) & _RING]
            hole -= 1
        window.keys[hole & _RING], window.items[hole & _RING] = key, item
        back += 1
    window.ends[_BACK] = back
    return bool(back > front)


@kernel_step
def window_pop(window: Window) -> tuple[Length, int]:
    front = window.ends[_FRONT]
    window.ends[_FRONT] = front + 1
    return window.keys[front & _RING], window.items[front & _RING]


@kernel_step
def window_ahead(window: Window, turns: int) -> int:
    """Guess the item that is due in so many turns. At worst it is an old one, or 0."""
    item: int = window.items[(window.ends[_FRONT] + turns) & _RING]
    return item
