"""Checking that a claimed ball is whole, and that no edge undercuts its distances."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._base.pieces import kernel_pieces, pieces
from .._base.types import Array, Flags, Length
from .._compile.kernels import kernel
from .._compile.steps import kernel_hint, prefetch
from .._search.network import Adjacency, Network
from .basics import require
from .claims import Balls

_PIECE = 1 << 18
_FAULTS = {
    -1: "a search repeats a vertex",
    -2: "a search leaves out a near vertex",
    -3: "an edge is a short cut, so a search's distances are not the least",
}


class Inside(NamedTuple):
    """Edges that have both ends in one ball, with their ends by their places in the claim."""

    tails: Array
    heads: Array
    arcs: Array
    lengths: Array


class _Claimed(NamedTuple):
    vertices: Array
    distances: Array
    clears: Array
    #: For each place, its ball. For each ball, its first place, its radius, and its edges' limit.
    owners: Array
    starts: Array
    radii: Array
    edge_limits: Array


class BallChecker:
    def __init__(self, network: Network) -> None:
        check_index(network)
        self.network, self._degrees = network, np.diff(network.adjacency.first)
        # Where each vertex was last listed. It counts only if the ball in hand has it there.
        self._places = np.zeros(network.size, np.int32)

    def edges_within(
        self, balls: Balls, longest: Length, cleared: Flags, clears: Flags
    ) -> Iterator[Inside]:
        """`edges_inside`, for balls that hold every closed walk from a root up to this length."""
        require((balls.parents < np.arange(len(balls.vertices))).all(), "a forest has a cycle")
        radius, count = longest // 2 if self.network.is_integral else longest / 2, len(balls.ends)
        radii = np.full(count, radius)
        if balls.margins is not None:
            require(
                ((balls.margins >= 0) & (balls.margins <= radius)).all(), "a margin is out of range"
            )
            radii += balls.margins
        bounds = radii, np.full(count, len(self.network.tails))
        return self.edges_inside(balls, *bounds, cleared, clears)

    def edges_inside(
        self, balls: Balls, radii: Array, edge_limits: Array, cleared: Flags, clears: Flags
    ) -> Iterator[Inside]:
        """Check the balls in the graph without the cleared vertices, and yield their edges.

        After each ball, those of its vertices that it ``clears`` are marked so.
        """
        count, starts = len(balls.vertices), np.append(0, balls.ends)
        require(starts[-1] == count and (np.diff(starts) >= 0).all(), "the searches overlap")
        require((balls.distances >= 0).all() and (balls.vertices >= 0).all(), "a claim is negative")
        # The kernel checks no index. These lengths bound its own, and `take` below the vertices.
        per_place, per_ball = {len(balls.distances), len(clears)}, {len(radii), len(edge_limits)}
        require(per_place == {count} and per_ball == {len(balls.ends)}, "a claim is malformed")
        require(len(cleared) == self.network.size, "a claim is about another graph")
        owners = np.repeat(np.arange(len(balls.ends), dtype=np.int32), np.diff(starts))
        claimed = _Claimed(*balls[:2], clears, owners, starts, radii, edge_limits)
        state, degrees = (self._places, cleared), self._degrees.take(balls.vertices)
        for piece, turns in kernel_pieces("Checking the searches", count, int(degrees.sum())):
            # Each slot of the index at these vertices gives at most one edge.
            types, room = (*[np.int32] * 3, self.network.lengths.dtype), degrees[piece].sum()
            inside = Inside(*(np.empty(room, kind) for kind in types))
            span = piece.start, piece.stop
            found = _list_edges(self.network.adjacency, claimed, *state, *span, inside, **turns)
            require(found >= 0, _FAULTS.get(found, ""))
            yield Inside(*(column[:found] for column in inside))


def check_index(network: Network) -> None:
    """The searches' index of the edges is used, once it is seen to hold each arc in its place."""
    first, heads, arcs, lengths = network.adjacency
    tails = np.repeat(np.arange(network.size, dtype=np.int32), np.diff(first))
    ends = np.stack([network.tails, network.heads], axis=1).ravel()
    is_listed = np.zeros(len(ends), np.bool_)
    is_listed[1::2] = network.tails == network.heads
    for piece in pieces("Checking the index", len(tails), _PIECE):
        own = arcs[piece].astype(np.intp)
        in_place = (ends.take(own) == tails[piece]) & (ends.take(own ^ 1) == heads[piece])
        in_place &= network.lengths.take(own >> 1) == lengths[piece]
        require(first[0] == 0 and in_place.all(), "the index of the edges is wrong")
        is_listed[own] = True
    require(is_listed.all(), "the index leaves out an edge")


@kernel(checked=False)
def _list_edges(
    adjacency: Adjacency,
    claimed: _Claimed,
    places: Array,
    cleared: Array,
    start: int,
    stop: int,
    inside: Inside,
) -> int:
    """Return how many edges were listed, or a key of `_FAULTS`."""
    vertices, distances, count = claimed.vertices, claimed.distances, 0
    for place in range(start, stop):
        ball, vertex = claimed.owners[place], vertices[place]
        first, end = claimed.starts[ball], claimed.starts[ball + 1]
        if place == first:
            for member in range(first, end):
                places[vertices[member]] = member
        _look_ahead(adjacency, vertices, places, place)
        if places[vertex] != place:
            return -1
        distance, radius = distances[place], claimed.radii[ball]
        limit = 0 if cleared[vertex] else claimed.edge_limits[ball]
        leaves_out = undercuts = False
        for slot in range(adjacency.first[vertex], adjacency.first[vertex + 1]):
            head, arc, length = adjacency.heads[slot], adjacency.arcs[slot], adjacency.lengths[slot]
            if cleared[head] or arc >> 1 >= limit:
                continue
            # Whether the head is in the ball is hard to predict, so no branch asks.
            other = min(max(places[head], first), end - 1)
            leaves_out |= (vertices[other] != head) & (distance + length <= radius)
            undercuts |= (vertices[other] == head) & (distances[other] > distance + length)
            inside.tails[count], inside.heads[count] = place, other
            inside.arcs[count], inside.lengths[count] = arc, length
            count += (vertices[other] == head) & (other <= place)
        if leaves_out or undercuts:
            return -2 if leaves_out else -3
        if place == end - 1:
            for member in range(first, end):
                if claimed.clears[member]:
                    cleared[vertices[member]] = True
    return count


@kernel_hint
def _look_ahead(adjacency: Adjacency, vertices: Array, places: Array, place: int) -> None:
    """Start the reads that later places need. Each leads to the next."""
    if place + 18 < len(vertices):
        prefetch(adjacency.first, vertices[place + 18])
        prefetch(adjacency.heads, adjacency.first[vertices[place + 12]])
        prefetch(adjacency.heads, adjacency.first[vertices[place + 12] + 1] - 1)
        near = vertices[place + 5]
        for slot in range(adjacency.first[near], adjacency.first[near + 1]):
            prefetch(places, adjacency.heads[slot])
