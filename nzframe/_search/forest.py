"""What a search leaves behind: trees, and the other edges between their vertices."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from .._base.pieces import kernel_pieces, pieces
from .._base.types import Array, Flags, Indices, Length
from .._compile.kernels import kernel
from .._groups.labelling import Labelling

_PIECE = 1 << 18


class Forest(NamedTuple):
    """Rooted trees whose vertices are numbered so that a parent comes before its children.

    A *chord* is an edge that joins two of the vertices and is in no tree. Chords are sorted by
    their tail, which is their later end.
    """

    #: Each vertex's position in the graph.
    vertices: Array
    #: Its parent's number, or -1.
    parents: Array
    #: The arc from its parent, or -1.
    arcs: Array
    distances: Array
    chord_tails: Array
    chord_heads: Array
    chord_arcs: Array
    chord_lengths: Array

    @classmethod
    def empty(cls, vertices: int, chords: int, length: np.dtype[Any]) -> Forest:
        types = np.int32, np.int32, np.int32, length
        return cls(*(np.empty(size, type) for size in (vertices, chords) for type in types))

    def first(self, vertices: int, chords: int) -> Forest:
        return Forest(*(a[:vertices] for a in self[:4]), *(a[:chords] for a in self[4:]))

    def with_chords(self, chords: Array) -> Forest:
        return Forest(*self[:4], *(array.take(chords) for array in self[4:]))

    def numbers(self, size: int) -> Indices:
        """Return the number of each of a graph's vertices, or -1 if it is in no tree."""
        numbers = np.full(size, -1, np.int32)
        numbers[self.vertices] = np.arange(len(self.vertices))
        return numbers

    def tree_ends(self) -> Array:
        """Return where each tree ends, in a forest whose trees come one after another."""
        return np.append(np.flatnonzero(self.parents < 0)[1:], len(self.parents))

    def edges_among(self, kept: Flags) -> tuple[Array, Array, Array]:
        """Return the tails, heads and arcs of the edges whose ends are both ``kept``.

        The ends are numbered among those that are kept.
        """
        numbers = np.cumsum(kept, dtype=np.int32) - np.int32(1)
        below = np.flatnonzero(kept & kept.take(self.parents) & (self.parents >= 0))
        chords = np.flatnonzero(kept.take(self.chord_tails))
        chords = chords[kept.take(self.chord_heads.take(chords))]
        tails = np.append(self.parents.take(below), self.chord_tails.take(chords))
        heads = np.append(below, self.chord_heads.take(chords))
        arcs = np.append(self.arcs.take(below), self.chord_arcs.take(chords))
        return numbers.take(tails), numbers.take(heads), arcs

    def potentials(self, labelling: Labelling) -> Any:
        """Return the label of the tree path to each vertex, in the form of the group's route."""
        return labelling.route.potentials(self.parents, labelling.along(self.arcs))

    def inconsistent(self, labelling: Labelling, potentials: Any) -> Flags:
        """Tell for each chord whether it disagrees with the potentials of its ends."""
        agreed = np.empty(len(self.chord_arcs), np.bool_)
        for piece in pieces("Testing edges", len(agreed), _PIECE):
            labels = labelling.along(self.chord_arcs[piece])
            tails, heads = self.chord_tails[piece], self.chord_heads[piece]
            agreed[piece] = labelling.route.agree(potentials, tails, labels, heads)
        return ~agreed

    def inconsistent_within(self, labelling: Labelling, longest: Length) -> Flags:
        """The same, but false for each chord whose closed walk is longer than this."""
        total, count = len(self.chord_arcs), 0
        # One place for each chord. The last row tells where the short ones were.
        short, inconsistent = np.empty((4, total), np.int32), np.zeros(total, np.bool_)
        for piece, turns in kernel_pieces("Choosing edges to test", total):
            count = _pack_short(self, longest, piece.start, piece.stop, *short, count, **turns)
        if count:
            tails, heads, arcs, places = short[:, :count]
            packed = self._replace(chord_tails=tails, chord_heads=heads, chord_arcs=arcs)
            inconsistent[places[packed.inconsistent(labelling, self.potentials(labelling))]] = True
        return inconsistent

    def path_to(self, number: int) -> Indices:
        """Return the numbers of the vertices from the root down to this one."""
        return climb(self.parents, number)

    def edges_to(self, number: int) -> Indices:
        """Return the edges of the tree path from the root down to this vertex."""
        edges: Indices = self.arcs[self.path_to(number)[1:]] >> 1
        return edges

    def lowest_blossom(self, labelling: Labelling) -> tuple[int, Length] | None:
        """Return the inconsistent chord of least height, and the length of its closed walk."""
        return self.lowest_among(self.inconsistent(labelling, self.potentials(labelling)))

    def lowest_among(self, inconsistent: Flags) -> tuple[int, Length] | None:
        chords = np.flatnonzero(inconsistent)
        if not len(chords):
            return None
        walks = self.walk_lengths(chords)
        lowest = walks.argmin()
        return int(chords[lowest]), walks[lowest].item()

    def walk_lengths(self, chords: Array) -> Array:
        """Return the length of each of these chords' closed walk from the root."""
        walks: Array = self.distances.take(self.chord_tails.take(chords))
        walks += self.distances.take(self.chord_heads.take(chords))
        walks += self.chord_lengths.take(chords)
        return walks

    def closed_walk(self, chord: int, *, with_stem: bool) -> tuple[int, Indices]:
        """Return the start and the edges of a chord's blossom, or of its walk from the root."""
        out, back = self.path_to(self.chord_tails[chord]), self.path_to(self.chord_heads[chord])
        shared = min(len(out), len(back))
        base = 0 if with_stem else np.count_nonzero(out[:shared] == back[:shared]) - 1
        arcs = self.arcs[out[base + 1 :]], [self.chord_arcs[chord]], self.arcs[back[:base:-1]]
        return int(self.vertices[out[base]]), np.concatenate(arcs) >> 1


def climb(parents: Array, number: int) -> Indices:
    """Return the numbers from a root down to this one, where parents come before children."""
    # The numbers fall on the way up, and end at 0 or above.
    numbers = np.empty(number + 1, np.int32)
    count = _climb(parents, number, numbers, work=math.isqrt(number))
    return numbers[:count][::-1].copy()


@kernel
def _climb(parents: Array, number: int, numbers: Array) -> int:
    count = 0
    while number >= 0:
        numbers[count] = number
        count += 1
        number = parents[number]
    return count


@kernel(checked=False)
def _pack_short(
    forest: Forest,
    longest: Length,
    start: int,
    stop: int,
    tails: Array,
    heads: Array,
    arcs: Array,
    places: Array,
    count: int,
) -> int:
    """Add the chords whose closed walks are short to the ``count`` so far. Return the new count."""
    for chord in range(start, stop):
        tail, head = forest.chord_tails[chord], forest.chord_heads[chord]
        tails[count], heads[count] = tail, head
        arcs[count], places[count] = forest.chord_arcs[chord], chord
        walk = forest.distances[tail] + forest.chord_lengths[chord] + forest.distances[head]
        count += int(walk <= longest)
    return count
