"""Opposite arcs: merging them where a format means one edge, and noting them elsewhere."""

from __future__ import annotations

import numpy as np

from nzframe.toolkit import Array, counted, progress, quote

from ._reading import Reading
from ._vertices import Ends

BOTH_WAYS = "Every edge is walked both ways: its direction only orients its label."

_MOST_COMPARED = 100_000
_SORTED_AT_ONCE = 1 << 17


def note_direction(ends: Ends, reading: Reading, *, directed: bool) -> None:
    """Say that edges are two-way, if the input says or suggests that they are not."""
    tails, heads = ends.tails, ends.heads
    if len(tails) > _MOST_COMPARED:
        # The edges of some vertices show the habit of a large file, at a fraction of the cost.
        bound = len(ends.names) * _MOST_COMPARED // len(tails)
        some = np.flatnonzero((tails <= bound) | (heads <= bound))
        tails, heads = tails.take(some), heads.take(some)
    keys = np.sort(_pair_keys(tails, heads))
    opposed = np.flatnonzero((keys[1:] ^ keys[:-1]) == 1)
    if len(opposed):
        one, other = (ends.name(at) for at in divmod(int(keys[opposed[0]]) >> 1, 1 << 31))
        reading.notes.append(
            f"Opposite edges, such as those between {quote(one)} and {quote(other)}, were kept "
            f"as parallel edges. {BOTH_WAYS}"
        )
    elif directed and len(ends.tails):
        reading.notes.append(f"The input is directed. {BOTH_WAYS}")


def merge_opposite(tails: Array, heads: Array, values: Array, reading: Reading) -> Array:
    """Return the arcs that remain when two opposite arcs of one value become the earlier one."""
    kept = np.flatnonzero(~_repeats(tails, heads, values))
    merged = len(tails) - len(kept)
    single = np.count_nonzero(tails[kept] != heads[kept]) - merged
    if merged:
        reading.notes.append(
            f"Merged {counted(merged, 'pair')} of opposite arcs, each to one edge."
        )
    if single:
        reading.notes.append(
            f"Found {counted(int(single), 'arc')} with no matching opposite arc. {BOTH_WAYS}"
        )
    return kept


def _pair_keys(tails: Array, heads: Array) -> Array:
    """A number for each arc's two ends, with the arc's direction in the lowest bit."""
    keys: Array = np.minimum(tails, heads).astype(np.int64, copy=False)
    keys <<= 31
    keys |= np.maximum(tails, heads)
    keys <<= 1
    keys |= tails > heads
    return keys


def _repeats(tails: Array, heads: Array, values: Array) -> Array:
    """Flag the later arc of each opposite pair."""
    keys = _pair_keys(tails, heads)
    repeats = np.zeros(len(keys), bool)
    # Road files list each arc beside its opposite, which spares the sort.
    if len(keys) % 2 == 0:
        loops = (tails[0::2] == heads[0::2]) & (tails[1::2] == heads[1::2])
        paired = ((keys[0::2] ^ keys[1::2]) == 1) & (values[0::2] == values[1::2])
        if (paired | loops).all():
            repeats[1::2] = paired
            return repeats
    # One sort of all the arcs could not be interrupted. Opposite arcs fall in the same part.
    parts = ((tails + heads) % (len(keys) // _SORTED_AT_ONCE + 1)).astype(np.uint16)
    by_part = np.split(np.argsort(parts, kind="stable"), np.cumsum(np.bincount(parts))[:-1])
    with progress("Pairing arcs", len(keys)) as advance:
        for arcs in filter(len, by_part):
            repeats[arcs[_later_of_pairs(keys[arcs], values[arcs])]] = True
            advance(len(arcs))
    return repeats


def _later_of_pairs(keys: Array, values: Array) -> Array:
    """Match the k-th forward arc of each kind with the k-th backward one."""
    order = np.lexsort((keys & 1, values, keys >> 1))
    keys, values = keys[order], values[order]
    changes = (keys[1:] >> 1 != keys[:-1] >> 1) | (values[1:] != values[:-1])
    starts = np.flatnonzero(np.concatenate([[True], changes]))
    backward = np.add.reduceat(keys & 1, starts)
    forward = np.diff(starts, append=len(keys)) - backward
    pairs = np.minimum(forward, backward)
    firsts = np.arange(pairs.sum()) + np.repeat(starts - (np.cumsum(pairs) - pairs), pairs)
    later: Array = np.maximum(order[firsts], order[firsts + np.repeat(forward, pairs)])
    return later
