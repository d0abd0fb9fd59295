"""A priority queue for keys that only rise, as they do in both Dijkstra and FastSUP.

A key soon due waits unsorted in a ring of buckets, and moves to a binary heap when its bucket's
turn comes. The heap thus stays a few entries deep. Keys too far ahead for the ring go straight to
the heap, so no spread of lengths makes an operation cost more than O(log n).

A bucket is a chain of blocks of entries, so that a full one is read in few trips to memory. The
ring holds the last entry of each bucket, and a block's first entry links to the entry before it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._base.types import Array, Length
from .._compile.steps import kernel_step, prefetch

_HEAP_SIZE, _WAITING, _BUCKET, _FREE, _USED = range(5)
# Turning the ring past empty buckets must not outweigh the keys in it.
_MOST_BUCKETS_PER_KEY = 16
_BLOCK = 8
_LAST_BUCKET = 2.0**62


class Queue(NamedTuple):
    """The arrays of a queue. Make one with `new_queue`; the fields are not for use."""

    counters: Array
    heap_keys: Array
    heap_items: Array
    ring: Array
    keys: Array
    items: Array
    links: Array
    buckets_per_unit: float


def new_queue(capacity: int, key_type: np.dtype[np.generic], typical_step: float) -> Queue:
    """Make an empty queue for up to ``capacity`` 32-bit items, with keys that are not negative.

    ``typical_step`` is how far a new key tends to lie beyond the least one. It only affects speed.
    A push onto a full queue raises ``IndexError``, and so does a pop from an empty one.
    """
    buckets = _buckets_for(capacity)
    fields = [("key", key_type), ("item", np.int32), ("link", np.int32)]
    # Each bucket has at most one block that is not full, and free blocks are used first.
    entries = np.empty(capacity + _BLOCK * buckets, fields)
    return Queue(
        counters=np.zeros(5, np.int64),
        # Every item may be in the heap at once, and `queue_push` lets in no more.
        heap_keys=np.empty(capacity, key_type),
        heap_items=np.empty(capacity, np.int32),
        # A bucket's number is cut to its lowest bits.
        ring=np.full(buckets, -1, np.int32),
        keys=entries["key"],
        items=entries["item"],
        links=entries["link"],
        buckets_per_unit=_buckets_per_unit(buckets, key_type, typical_step),
    )


def queue_for_few(queue: Queue, items: int, typical_step: float) -> Queue:
    """Return the same empty queue, with the wider buckets that suit runs of so many items."""
    buckets = min(_buckets_for(items), len(queue.ring))
    return queue._replace(
        buckets_per_unit=_buckets_per_unit(buckets, queue.keys.dtype, typical_step)
    )


def _buckets_for(capacity: int) -> int:
    return 1 << (8 * math.isqrt(capacity) + 1).bit_length()


def _buckets_per_unit(buckets: int, key_type: np.dtype[np.generic], typical_step: float) -> float:
    scale = buckets / (4 * typical_step) if typical_step > 1e-290 else 0.0
    return min(scale, 1.0) if key_type.kind == "i" else scale


def queue_clear(queue: Queue) -> None:
    """Remove every item."""
    if queue.counters[_WAITING]:
        queue.ring[:] = -1
    queue.counters[:] = 0


@kernel_step
def queue_push(queue: Queue, key: Length, item: int) -> None:
    """Add an item."""
    counters, buckets = queue.counters, len(queue.ring)
    size = counters[_HEAP_SIZE] + counters[_WAITING]
    if size == len(queue.heap_keys):
        raise IndexError("The queue is full. Give new_queue a larger capacity.")
    bucket = _bucket_of(queue, key)
    reach = min(buckets, size * _MOST_BUCKETS_PER_KEY)
    if not 0 < bucket - counters[_BUCKET] < reach:
        _sift_up(queue, key, item)
        return
    last = queue.ring[bucket & (buckets - 1)]
    entry = last + 1 if (last + 1) & (_BLOCK - 1) else _new_block(queue)
    queue.keys[entry], queue.items[entry], queue.links[entry] = key, item, last
    queue.ring[bucket & (buckets - 1)] = entry
    counters[_WAITING] += 1


@kernel_step
def queue_has(queue: Queue, limit: Length) -> bool:
    """Tell whether some key is at most ``limit``. Ask this before each `queue_pop`."""
    counters = queue.counters
    while counters[_WAITING] and (
        counters[_HEAP_SIZE] == 0 or _bucket_of(queue, queue.heap_keys[0]) > counters[_BUCKET]
    ):
        _empty_next_bucket(queue)
    return bool(counters[_HEAP_SIZE] > 0 and queue.heap_keys[0] <= limit)


@kernel_step
def queue_pop(queue: Queue) -> tuple[Length, int]:
    """Remove an item of the least key, and return ``(key, item)``."""
    if queue.counters[_HEAP_SIZE] == 0:
        raise IndexError("The queue has no item ready. Ask queue_has before each queue_pop.")
    key, item = queue.heap_keys[0], queue.heap_items[0]
    _sift_down(queue)
    if queue.counters[_WAITING] == 0:
        queue.counters[_BUCKET] = _bucket_of(queue, key)
    return key, item


@kernel_step
def queue_rewind(queue: Queue) -> None:
    """Ready an empty queue for keys that start again from zero."""
    queue.counters[_BUCKET] = 0


@kernel_step
def _bucket_of(queue: Queue, key: Length) -> int:
    """Keys too large to number, such as infinity, share the last bucket."""
    place = key * queue.buckets_per_unit
    return int(place) if place < _LAST_BUCKET else int(_LAST_BUCKET)


@kernel_step
def _empty_next_bucket(queue: Queue) -> None:
    counters = queue.counters
    counters[_BUCKET] += 1
    slot = counters[_BUCKET] & (len(queue.ring) - 1)
    last = queue.ring[slot]
    queue.ring[slot] = -1
    while last >= 0:
        block = last & -_BLOCK
        earlier = queue.links[block]
        prefetch(queue.links, earlier)
        prefetch(queue.links, earlier & -_BLOCK)
        for entry in range(block, last + 1):
            _sift_up(queue, queue.keys[entry], queue.items[entry])
        counters[_WAITING] -= last + 1 - block
        queue.links[block], counters[_FREE] = counters[_FREE], block + 1
        last = earlier


@kernel_step
def _new_block(queue: Queue) -> int:
    """The chain of free blocks counts from 1, so that 0 can end it."""
    counters = queue.counters
    block: int = counters[_FREE] - 1
    if block >= 0:
        counters[_FREE] = queue.links[block]
    else:
        block = counters[_USED]
        counters[_USED] += _BLOCK
    return block


@kernel_step
def _sift_up(queue: Queue, key: Length, item: int) -> None:
    keys, items = queue.heap_keys, queue.heap_items
    hole = queue.counters[_HEAP_SIZE]
    queue.counters[_HEAP_SIZE] = hole + 1
    while hole > 0:
        above = (hole - 1) >> 1
        if keys[above] <= key:
            break
        keys[hole], items[hole] = keys[above], items[above]
        hole = above
    keys[hole], items[hole] = key, item


@kernel_step
def _sift_down(queue: Queue) -> None:
    keys, items = queue.heap_keys, queue.heap_items
    size = queue.counters[_HEAP_SIZE] - 1
    queue.counters[_HEAP_SIZE] = size
    key, item, hole = keys[size], items[size], 0
    while 2 * hole + 1 < size:
        below = 2 * hole + 1
        below += keys[below + 1] < keys[below]  # At the very end this reads `key`: harmless.
        if key <= keys[below]:
            break
        keys[hole], items[hole] = keys[below], items[below]
        hole = below
    keys[hole], items[hole] = key, item
