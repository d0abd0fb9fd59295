"""How far each vertex of a ball is from its roots, by walks that cross an inconsistent edge."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.pieces import kernel_pieces, piece_size
from .._base.progress import progress
from .._base.types import Array, Flags, Length
from .._compile.kernels import kernel
from .._compile.steps import prefetch
from .forest import Forest
from .network import Adjacency, Network
from .queue import Queue, new_queue, queue_has, queue_pop, queue_push

# Compiled code cannot be interrupted, so one call settles at most this many vertices.
_PIECE = 1 << 16


class _Ball(NamedTuple):
    vertices: Array
    distances: Array
    detours: Array
    #: For each vertex of the network, a number that is its own if it is in the ball.
    numbers: Array


def short_detours(
    network: Network, forest: Forest, inconsistent: Flags, longest: Length, numbers: Array
) -> Array:
    """Return the detours, where with the way back they are no longer than this.

    The others are past any length. ``numbers`` gets the forest's number of each vertex in it.
    """
    distances, chords = forest.distances, np.flatnonzero(inconsistent)
    ends = forest.chord_tails.take(chords), forest.chord_heads.take(chords)
    starts, stops = np.concatenate(ends), np.concatenate(ends[::-1])
    reaches = distances.take(starts) + np.tile(forest.chord_lengths.take(chords), 2)
    detours = np.full(len(distances), 2**62 if network.is_integral else np.inf)
    np.minimum.at(detours, stops, reaches)
    seeds = np.unique(stops)
    numbers[forest.vertices] = np.arange(len(distances), dtype=np.int32)
    ball = _Ball(forest.vertices, distances, detours, numbers)
    # Each seed is pushed once, and an edge of the ball only when its first end is settled.
    capacity = len(seeds) + len(distances) + len(forest.chord_arcs)
    queue, done = new_queue(capacity, distances.dtype, network.mean_length), 0
    with progress("Following the detours") as advance:
        while True:
            steps = min(piece_size(done, _PIECE), capacity)
            work = min(steps, len(distances))
            if _spread(network.adjacency, ball, queue, seeds, longest, steps, work=work):
                return detours
            seeds, done = seeds[:0], done + steps
            advance(steps)


def chords_on_short_walks(
    forest: Forest, inconsistent: Flags, detours: Array, longest: Length
) -> Array:
    """Return the inconsistent chords, and those that lead from a detour back in time."""
    is_kept, chords = inconsistent.copy(), (*forest[4:6], forest.chord_lengths)
    for piece, turns in kernel_pieces("Choosing the tube's edges", len(is_kept)):
        columns = (column[piece] for column in (*chords, is_kept))
        _keep_short(forest.distances, detours, longest, *columns, **turns)
    return np.flatnonzero(is_kept)


@kernel
def _keep_short(
    distances: Array,
    detours: Array,
    longest: Length,
    tails: Array,
    heads: Array,
    lengths: Array,
    is_kept: Array,
) -> None:
    for chord in range(len(tails)):
        tail, head, length = tails[chord], heads[chord], lengths[chord]
        is_kept[chord] |= detours[tail] <= longest - distances[head] - length
        is_kept[chord] |= detours[head] <= longest - distances[tail] - length


@kernel(checked=False)
def _spread(
    adjacency: Adjacency, ball: _Ball, queue: Queue, seeds: Array, longest: Length, steps: int
) -> bool:
    """Take so many steps of Dijkstra's algorithm, and return whether that was all of them."""
    vertices, distances, detours, numbers = ball
    for place in range(len(seeds)):
        queue_push(queue, detours[seeds[place]], seeds[place])
    for _ in range(steps):
        if not queue_has(queue, longest):
            return True
        detour, number = queue_pop(queue)
        if detour > detours[number]:
            continue
        for slot in range(adjacency.first[vertices[number]], adjacency.first[vertices[number] + 1]):
            head, reach = adjacency.heads[slot], detour + adjacency.lengths[slot]
            other = min(numbers[head], len(vertices) - 1)
            is_nearer = (vertices[other] == head) & (reach < detours[other])
            if is_nearer & (reach <= longest - distances[other]):
                detours[other] = reach
                queue_push(queue, reach, other)
                prefetch(adjacency.heads, adjacency.first[head])
                prefetch(adjacency.heads, adjacency.first[head + 1] - 1)
    return False
