"""Stage 1, the tree: Dijkstra's algorithm, which can stop and go on.

Vertices are renumbered in the order in which they are settled. Later stages then read memory
nearly in sequence, and a vertex's number can stand in for its depth.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.pieces import kernel_pieces, piece_size
from .._base.progress import progress
from .._base.types import Array, Indices, Length
from .._compile.kernels import kernel
from .._compile.steps import kernel_hint, kernel_step, prefetch
from .forest import Forest
from .network import Adjacency, Network
from .queue import Queue, new_queue, queue_clear, queue_for_few, queue_push, queue_rewind
from .window import WIDTH, Window, new_window, window_ahead, window_clear, window_fill, window_pop

# Compiled code cannot be interrupted, so one call follows about this many edges.
_PIECE = 1 << 19
# Up to this many vertices, copying a search out is cheaper than allocating the next one.
_SMALL = 1 << 16
# Room for the balls round several roots, beyond the one that may fill the whole graph.
_BATCH = 1 << 15
_BATCH_CHORDS = 7 * _BATCH
_LEAST_GROWTH = 48
_SLOTS_AHEAD = 8

# How many vertices and chords there are, and how many vertices in the balls that are complete.
_VERTICES, _CHORDS, _IN_BALLS = range(3)


class _Marks(NamedTuple):
    """One record for each vertex of the network.

    Its state is 0 while unseen, ``-2 - parent`` once reached (so -1 for a root), and
    ``1 + number`` once settled.
    """

    states: Array
    distances: Array
    arcs: Array


class _Workspace(NamedTuple):
    marks: _Marks
    queue: Queue
    window: Window
    forest: Forest
    sizes: Array
    #: Whether each edge is closed. It is empty if none is.
    closed: Array = np.zeros(0, np.bool_)


class Search:
    """One search of a network. Use it in a ``with`` block, which recycles its buffers.

    The buffers are as large as the network but touched only as far as the search goes, so a
    search of a small ball costs the same in any graph.
    A large search keeps its buffers, so one meant to be ``whole`` leaves the spare ones to others.
    It does not use the ``closed`` edges. It is faster if told about how many vertices a ``ball``
    has.
    """

    def __init__(
        self,
        network: Network,
        *,
        whole: bool = False,
        closed: Sequence[int] | Array = (),
        ball: float = 0,
    ) -> None:
        self._network = network
        self._arc_limit = 2 * len(network.tails)
        self._degree = 1 + len(network.tails) // max(network.size, 1)
        self._piece = 1 + _PIECE // self._degree
        # Roots and deleted vertices, which no settled vertex need lead to.
        self._marked: list[Indices | int] = []
        #: Whether there is nothing left to settle.
        self.finished = False
        self._spares = [] if whole and network.size > _SMALL else network.spare_workspaces
        try:
            self._buffers: _Workspace = self._spares.pop()
        except IndexError:
            self._buffers = _new_workspace(network)
        self._space = self._buffers
        if ball:
            items = int(ball * (1 + self._degree))
            queue = queue_for_few(self._space.queue, items, network.mean_length)
            self._space = self._space._replace(queue=queue)
        if len(closed):
            # The system hands over zeros only as they are touched, so this too costs little.
            self._space = self._space._replace(closed=np.zeros(len(network.tails), np.bool_))
            self._space.closed[np.asarray(closed)] = True

    def __enter__(self) -> Search:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        if error is None and self.size <= _SMALL:
            self._clear()
            self._spares.append(self._buffers)

    def _clear(self) -> None:
        space, size = self._space, self.size
        settled, states = space.forest.vertices[:size], space.marks.states
        _unmark_around(self._network.adjacency, settled, states, work=size * self._degree)
        for vertices in self._marked:
            states[vertices] = 0
        queue_clear(space.queue)
        window_clear(space.window)
        space.sizes[:] = 0

    @property
    def size(self) -> int:
        """How many vertices are settled."""
        return int(self._space.sizes[_VERTICES])

    def number_of(self, vertex: int) -> int | None:
        """Return a vertex's place in the settling order, if it is settled."""
        state = int(self._space.marks.states[vertex])
        return state - 1 if state > 0 else None

    def forest(self) -> Forest:
        """Return what is settled so far. It stays valid when the search ends."""
        forest = self._space.forest.first(*self._space.sizes[:_IN_BALLS].tolist())
        return Forest(*(array.copy() for array in forest)) if self.size <= _SMALL else forest

    def start(self, root: int) -> None:
        _plant(self._space, root)
        self._marked.append(root)

    def start_together(self, roots: Indices) -> None:
        """Start from several vertices at once."""
        for piece, turns in kernel_pieces("Planting the roots", len(roots)):
            _plant_all(self._space, roots[piece], **turns)
        self._marked.append(roots)

    def grow(self, size: int, target: int = -1, radius: Length | None = None) -> None:
        """Settle vertices until there are ``size``, or the target is settled, or none is left."""
        network = self._network
        size, is_sure = min(size, network.size), target < 0 and radius is None
        radius = network.infinity if radius is None else radius
        with progress("Growing the shortest-path tree", size - self.size) as advance:
            while not self.finished and self.size < size:
                before, stop = self.size, self._next_stop(size)
                bounds = self._arc_limit, radius, stop, target
                turns = self._turns(stop, size if is_sure else stop)
                self.finished = _grow(network.adjacency, self._space, *bounds, **turns)
                advance(self.size - before)
                if target >= 0 and self.number_of(target) is not None:
                    break
        self.finished |= self.size == network.size

    def widen(self, factor: float) -> None:
        """Grow by this factor, or to the end when that is near enough to be worth no stop."""
        size, whole = int(self.size * factor) + _LEAST_GROWTH, self._network.size
        self.grow(whole if 8 * size > whole else size)

    def span(self) -> None:
        """Settle every vertex, with one tree for each component. A planted root comes first."""
        network, root = self._network, 0
        with progress("Growing a spanning forest", network.size) as advance:
            while self.size < network.size:
                before, stop = self.size, self._next_stop(network.size)
                bounds = self._arc_limit, network.infinity, stop
                turns = self._turns(stop, network.size)
                root = _span(network.adjacency, self._space, root, *bounds, **turns)
                advance(self.size - before)

    def delete(self, vertices: Indices) -> None:
        """Keep the search out of these vertices: they look reached, at a distance none can beat."""
        self._space.marks.states[vertices] = -1
        self._space.marks.distances[vertices] = -1
        self._marked.append(vertices)

    def ball_round(self, roots: Indices, radius: Length) -> Forest:
        """Search from all these roots together. The forest is valid until the next search."""
        self.start_together(roots)
        self.grow(self._network.size + 1, radius=radius)
        space = self._space
        forest = space.forest.first(*space.sizes[:_IN_BALLS].tolist())
        space.marks.states[forest.vertices] = 0
        queue_clear(space.queue)
        window_clear(space.window)
        space.sizes[:], self.finished = 0, False
        return forest

    def balls(self, roots: Indices, radius: Length) -> tuple[Forest, int]:
        """Grow a ball round each of the first few roots, deleting each root after its turn.

        Return the balls as one forest, valid until the next search, and how many roots it has.
        """
        roots = roots[:_BATCH]
        radii = np.full(len(roots), radius, self._network.lengths.dtype)
        forest, done = self._balls(roots, radii, np.full(len(roots), self._arc_limit), True)
        self._marked.append(roots[:done])
        return forest, done

    def balls_beside(self, edges: Array, radii: Array) -> tuple[Forest, int]:
        """The same round the tail of each edge, on the edges before it, and deleting nothing."""
        roots = self._network.tails.take(edges[:_BATCH])
        return self._balls(roots, radii[:_BATCH], 2 * edges[:_BATCH].astype(np.int64), False)

    def _balls(
        self, roots: Indices, radii: Array, arc_limits: Array, deletes: bool
    ) -> tuple[Forest, int]:
        space, network = self._space, self._network
        work = min(len(roots) * network.size, _BATCH) * self._degree
        done = 0
        with progress("Growing a ball") as advance:
            while not done or space.sizes[_IN_BALLS] < self.size:
                before, waiting = self.size, (roots[done:], radii[done:], arc_limits[done:])
                bounds = deletes, before + self._piece
                done += _balls(network.adjacency, space, *waiting, *bounds, work=work)
                advance(self.size - before)
        forest = space.forest.first(*space.sizes[:_IN_BALLS].tolist())
        space.sizes[:] = 0
        return forest, done

    def _next_stop(self, size: int) -> int:
        return min(size, self.size + piece_size(self.size, self._piece))

    def _turns(self, stop: int, sure: int) -> dict[str, int]:
        """A kernel's work up to so many vertices, in a search that is sure to go on to more."""
        return {"work": (stop - self.size) * self._degree, "ahead": (sure - stop) * self._degree}


def whole_tree(network: Network, root: int) -> Forest:
    """Return the shortest-path tree of the root's component."""
    with Search(network, whole=True) as search:
        search.start(root)
        search.grow(network.size)
        return search.forest()


def spanning_forest(network: Network) -> Forest:
    """Return a shortest-path tree of each component."""
    with Search(network, whole=True) as search:
        search.span()
        return search.forest()


def _new_workspace(network: Network) -> _Workspace:
    length, edges = network.lengths.dtype, len(network.tails)
    fields = [("distance", length), ("state", np.int32), ("arc", np.int32)]
    marks = np.zeros(network.size, fields)  # One for each vertex.
    return _Workspace(
        _Marks(marks["state"], marks["distance"], marks["arc"]),
        # It is empty when the roots are planted. An edge pushes only when its first end is settled.
        new_queue(network.size + edges, length, network.mean_length),
        new_window(length),
        # `_balls` begins a ball only while the batch is within these bounds, and a ball holds
        # each vertex and edge once. One more chord is written in vain.
        Forest.empty(network.size + _BATCH, edges + _BATCH_CHORDS + 1, length),
        np.zeros(3, np.int64),
    )


@kernel_step
def _plant(space: _Workspace, root: int) -> None:
    marks = space.marks
    marks.states[root] = marks.arcs[root] = -1
    marks.distances[root] = 0
    queue_rewind(space.queue)
    queue_push(space.queue, marks.distances[root], root)


@kernel
def _plant_all(space: _Workspace, roots: Array) -> None:
    for place in range(len(roots)):
        _plant(space, roots[place])


@kernel_hint
def _look_ahead(adjacency: Adjacency, marks: _Marks, window: Window) -> None:
    """Start the reads that settling a vertex needs. Each of the three leads to the next.

    The counts are fixed, not the vertex's degree, so that there is no branch to mispredict.
    """
    distant = window_ahead(window, WIDTH - 1)
    prefetch(adjacency.first, distant)
    prefetch(marks.states, distant)
    nearer = window_ahead(window, WIDTH // 2 + 1)
    prefetch(adjacency.heads, adjacency.first[nearer])
    prefetch(adjacency.heads, adjacency.first[nearer] + _SLOTS_AHEAD // 2)
    prefetch(adjacency.heads, adjacency.first[nearer + 1] - 1)
    near = window_ahead(window, WIDTH // 4 - 1)
    for step in range(_SLOTS_AHEAD):
        slot = min(adjacency.first[near] + step, adjacency.first[near + 1])
        prefetch(marks.states, adjacency.heads[slot])


@kernel_step
def _settle(
    adjacency: Adjacency, space: _Workspace, arc_limit: int, radius: Length, size: int, target: int
) -> bool:
    """Settle vertices within the radius until there are ``size``. Return whether none is left."""
    marks, queue, forest = space.marks, space.queue, space.forest
    number, chord = space.sizes[_VERTICES], space.sizes[_CHORDS]
    while number < size and window_fill(space.window, queue, radius):
        _look_ahead(adjacency, marks, space.window)
        distance, vertex = window_pop(space.window)
        if marks.states[vertex] > 0:
            continue
        parent_arc = marks.arcs[vertex]
        forest.vertices[number] = vertex
        forest.parents[number] = -2 - marks.states[vertex]
        forest.arcs[number] = parent_arc
        forest.distances[number] = distance
        marks.states[vertex] = 1 + number
        for slot in range(adjacency.first[vertex], adjacency.first[vertex + 1]):
            head, arc = adjacency.heads[slot], adjacency.arcs[slot]
            if arc >= arc_limit:
                break
            if len(space.closed) and space.closed[arc >> 1]:
                continue
            state, reach = marks.states[head], distance + adjacency.lengths[slot]
            # Each edge is written as a chord, to be overwritten if it is none. That saves a branch.
            forest.chord_tails[chord] = number
            forest.chord_heads[chord] = state - 1
            forest.chord_arcs[chord] = arc
            forest.chord_lengths[chord] = adjacency.lengths[slot]
            chord += (state > 0) & ((arc ^ 1) != parent_arc)
            if (reach <= radius) & ((state == 0) | (reach < marks.distances[head])):
                marks.states[head] = -2 - number
                marks.distances[head] = reach
                marks.arcs[head] = arc
                queue_push(queue, reach, head)
        number += 1
        if vertex == target:
            size = number
    space.sizes[_VERTICES], space.sizes[_CHORDS] = number, chord
    return bool(number < size)


_grow = kernel(_settle, checked=False)


@kernel(checked=False)
def _span(
    adjacency: Adjacency, space: _Workspace, root: int, arc_limit: int, radius: Length, size: int
) -> int:
    count = len(adjacency.first) - 1
    while _settle(adjacency, space, arc_limit, radius, size, -1):
        while root < count and space.marks.states[root]:
            root += 1
        if root == count:
            break
        _plant(space, root)
    return root


@kernel(checked=False)
def _balls(
    adjacency: Adjacency,
    space: _Workspace,
    roots: Array,
    radii: Array,
    arc_limits: Array,
    deletes: bool,
    size: int,
) -> int:
    """Return how many balls were completed. One cut short by ``size`` goes on at the next call."""
    sizes, marks = space.sizes, space.marks
    for done in range(len(roots)):
        if sizes[_IN_BALLS] == sizes[_VERTICES]:
            if sizes[_VERTICES] >= min(size, _BATCH) or sizes[_CHORDS] >= _BATCH_CHORDS:
                return done
            _plant(space, roots[done])
        if not _settle(adjacency, space, arc_limits[done], radii[done], size, -1):
            return done
        for number in range(sizes[_IN_BALLS], sizes[_VERTICES]):
            marks.states[space.forest.vertices[number]] = 0
        if deletes:
            marks.states[roots[done]] = marks.distances[roots[done]] = -1
        sizes[_IN_BALLS] = sizes[_VERTICES]
    return len(roots)


@kernel
def _unmark_around(adjacency: Adjacency, settled: Array, states: Array) -> None:
    for number in range(len(settled)):
        vertex = settled[number]
        states[vertex] = 0
        for slot in range(adjacency.first[vertex], adjacency.first[vertex + 1]):
            states[adjacency.heads[slot]] = 0
