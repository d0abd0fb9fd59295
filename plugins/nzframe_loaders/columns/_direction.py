"""Opposite arcs: merging them where a format means one edge, and noting them elsewhere."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from nzframe.toolkit import Array, counted, progress, quote

from ._columns import Column
from ._reading import Reading
from ._vertices import Ends

BOTH_WAYS = "Every edge is walked both ways: its direction only orients its label."

_ONE_WAY = re.compile(r"(?:is[ _]?)?one[ _-]?way", re.IGNORECASE)
# OpenStreetMap writes -1 for a street that runs against its edge.
_WAYS = dict.fromkeys(["1", "1.0", "true", "yes", "t", "y"], 1) | {
    "-1": -1,
    "-1.0": -1,
    "reverse": -1,
}
_MOST_COMPARED = 100_000
_SORTED_AT_ONCE = 1 << 17


def one_way_column(names: Sequence[object]) -> int | None:
    """Return the place of the column or attribute that marks one-way edges."""
    return next((at for at, name in enumerate(names) if _ONE_WAY.fullmatch(str(name))), None)


def note_direction(
    ends: Ends, reading: Reading, *, directed: bool, marks: Column | None = None
) -> None:
    """Say that edges are two-way, if the input says or suggests that they are not.

    Which ones are one-way is told by the ``marks``, or else by most others having an opposite.
    """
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
    if marks is not None:
        cells = marks.distinct()
        ways = [_WAYS.get(str(cell).strip().lower(), 0) for cell in cells.values]
        _note_one_way(np.array(ways, np.int8)[cells.codes], reading)
    elif 4 * len(opposed) > len(keys):
        _note_one_way(_lack_opposites(ends.tails, ends.heads), reading)
    if directed and len(keys) and not len(opposed) and reading.one_way is None:
        reading.notes.append(f"The input is directed. {BOTH_WAYS}")


def merge_opposite(
    tails: Array, heads: Array, values: Array, reading: Reading, are_arcs: bool = True
) -> Array:
    """Return the arcs that remain when two opposite arcs of one value become the earlier one."""
    kept = np.flatnonzero(~_repeats(tails, heads, values))
    merged = len(tails) - len(kept)
    single = int(np.count_nonzero(tails[kept] != heads[kept])) - merged if are_arcs else 0
    if merged:
        reading.notes.append(
            f"Merged {counted(merged, 'pair')} of opposite arcs, each to one edge."
        )
    if 0 < single < 2 * merged:
        _note_one_way(_lack_opposites(tails, heads), reading)
    if single and reading.one_way is None:
        reading.notes.append(
            f"Found {counted(single, 'arc')} with no matching opposite arc. {BOTH_WAYS}"
        )
    reading.keep(kept)
    return kept


def _note_one_way(ways: Array, reading: Reading) -> None:
    if count := int(np.count_nonzero(ways)):
        reading.one_way = ways
        reading.notes.append(f"The input has {counted(count, 'one-way edge')}. {BOTH_WAYS}")


def _lack_opposites(tails: Array, heads: Array) -> Array:
    keys, lacking = _pair_keys(tails, heads), np.zeros(len(tails), np.int8)
    for arcs in _parts(tails, heads):
        lacking[arcs] = ~np.isin(keys[arcs] ^ 1, keys[arcs])
    lacking[tails == heads] = 0
    return lacking


def _parts(tails: Array, heads: Array) -> Iterator[Array]:
    """One sort of all the arcs could not be interrupted. Opposite arcs fall in the same part."""
    parts = ((tails + heads) % (len(tails) // _SORTED_AT_ONCE + 1)).astype(np.uint16)
    by_part = np.split(np.argsort(parts, kind="stable"), np.cumsum(np.bincount(parts))[:-1])
    with progress("Pairing arcs", len(tails)) as advance:
        for arcs in filter(len, by_part):
            yield arcs
            advance(len(arcs))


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
    for arcs in _parts(tails, heads):
        repeats[arcs[_later_of_pairs(keys[arcs], values[arcs])]] = True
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
