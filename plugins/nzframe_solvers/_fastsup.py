"""FastSUP (section 5 of the paper): shrink blossoms from the lowest up, in a union-find forest.

Heights here are doubled, as in the paper's description, so that integers stay integers. An edge's
doubled height is at least twice the distance of its later end. Vertices therefore enter one at a
time, in the tree's order, and the queue holds only the edges near the front.

An *offer* is an edge in the queue, with the end that *carries* it: for a consistent edge, the
shrunk end whose unorthodox path the edge would extend. Its code is ``2 * edge + carried_by_tail``.
The edges are the chords, followed by the edge above each vertex, whose tail is that vertex.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

import nzframe as nz
from nzframe.toolkit import (
    Array,
    Queue,
    find_root,
    kernel,
    kernel_step,
    new_queue,
    progress,
    queue_has,
    queue_pop,
    queue_push,
)

from ._fastsup_paths import Problem, Trace, blossoms_of, ends_of, path_to

# Compiled code cannot be interrupted, so one call deals with about this many edges.
_PIECE = 1 << 19
_LARGEST_OVER_FIRST = 64
_ENTERED, _CHORD, _SHRUNK = range(3)


class _State(NamedTuple):
    #: For each vertex, one that it is shrunk into, or itself.
    into: Array
    #: The first of the consistent edges to later vertices that wait for it to be shrunk, or -1.
    waiting: Array
    first_chords: Array
    #: The height of its lowest offer so far, and a vertex at the other end of that offer.
    lowest: Array
    lowest_towards: Array
    #: For each edge, the next on its waiting list.
    links: Array
    counters: Array


def solve(tree: nz.Tree) -> nz.Solution:
    count, edges = len(tree), len(tree) + len(tree.chord_tails)
    length_type = tree.distances.dtype
    problem = Problem.of(tree)
    # These are indexed by vertex, but for `links`: an edge waits on one list at most.
    # `first_chords` also marks where the last vertex's chords end.
    state = _State(
        into=np.empty(count, np.int32),
        waiting=np.empty(count, np.int32),
        first_chords=np.zeros(count + 1, np.int32),
        lowest=np.empty(count, length_type),
        lowest_towards=np.empty(count, np.int32),
        links=np.empty(edges, np.int32),
        counters=np.zeros(3, np.int64),
    )
    trace = Trace.empty(count, length_type)
    # A consistent edge is offered at most once from each end, and any other edge at most once.
    queue = new_queue(2 * edges, length_type, 2 * tree.mean_length)
    if problem.inconsistent.any():
        _run_in_pieces(problem, state, trace, queue, tree.infinity)
    else:
        trace.lengths[:] = tree.infinity
    shrunk = int(state.counters[_SHRUNK])
    return nz.Solution(
        trace.lengths,
        lambda vertex: path_to(tree, problem, trace, vertex),
        lambda: blossoms_of(tree, problem, trace, shrunk),
    )


def _run_in_pieces(
    problem: Problem, state: _State, trace: Trace, queue: Queue, infinity: Any
) -> None:
    """A step enters a vertex or takes an offer. The first pieces are short, to be timed."""
    count, edges = len(state.into), len(state.links)
    finished, entered, most = False, 0, 1 + _PIECE * count // edges
    steps = min(1 + most // _LARGEST_OVER_FIRST, count + 2 * edges + 1)
    with progress("Shrinking blossoms", count) as advance:
        while not finished:
            ahead = max(count - entered - steps, 0)
            finished = _run(problem, state, trace, queue, infinity, steps, work=steps, ahead=ahead)
            advance(int(state.counters[_ENTERED]) - entered)
            entered, steps = int(state.counters[_ENTERED]), min(2 * steps, most)


@kernel(checked=False)
def _run(
    problem: Problem, state: _State, trace: Trace, queue: Queue, infinity: Any, steps: int
) -> bool:
    """Take so many steps, and return whether that was all of them."""
    count = len(problem.parents)
    for _ in range(steps):
        vertex = state.counters[_ENTERED]
        if queue_has(queue, 2 * problem.distances[vertex] if vertex < count else infinity):
            height, offer = queue_pop(queue)
            _shrink_blossom(problem, state, trace, queue, height, offer)
        elif vertex < count:
            _enter(problem, state, trace, queue, vertex, infinity)
            state.counters[_ENTERED] = vertex + 1
        else:
            return True
    return False


@kernel_step
def _enter(
    problem: Problem, state: _State, trace: Trace, queue: Queue, vertex: int, infinity: Any
) -> None:
    """Add a vertex and its edges to earlier ones. Of its offers to one root, keep the lowest."""
    state.into[vertex], state.waiting[vertex], trace.lengths[vertex] = vertex, -1, infinity
    chords, distance = len(problem.chord_tails), problem.distances[vertex]
    best, best_offer, best_root = infinity, -1, vertex
    parent = problem.parents[vertex]
    if parent >= 0 and state.into[parent] == parent:
        _wait(state, parent, chords + vertex)
    elif parent >= 0:
        best = trace.lengths[parent] + 2 * distance - problem.distances[parent]
        best_offer, best_root = 2 * (chords + vertex), find_root(state.into, parent)
    chord = state.first_chords[vertex]
    while chord < chords and problem.chord_tails[chord] == vertex:
        head, inconsistent = problem.chord_heads[chord], problem.inconsistent[chord]
        if not inconsistent and state.into[head] == head:
            _wait(state, head, chord)
        elif head != vertex:
            there = problem.distances[head] if inconsistent else trace.lengths[head]
            height, root = (
                there + distance + problem.chord_lengths[chord],
                find_root(state.into, head),
            )
            if root != best_root and best_offer >= 0:
                queue_push(queue, best, best_offer)
            if root != best_root or height < best:
                best, best_offer, best_root = height, 2 * chord, root
        chord += 1
    state.first_chords[vertex + 1] = chord
    state.lowest[vertex], state.lowest_towards[vertex] = best, best_root
    if best_offer >= 0:
        queue_push(queue, best, best_offer)


@kernel_step
def _wait(state: _State, vertex: int, edge: int) -> None:
    state.links[edge] = state.waiting[vertex]
    state.waiting[vertex] = edge


@kernel_step
def _shrink_blossom(
    problem: Problem, state: _State, trace: Trace, queue: Queue, height: Any, offer: int
) -> None:
    """Climb from both ends of the edge to the base, and shrink what is passed into it."""
    tail, head = ends_of(problem, offer >> 1)
    above_tail, above_head = find_root(state.into, tail), find_root(state.into, head)
    first = last = state.counters[_SHRUNK]
    while above_tail != above_head:
        # An ancestor has the lower number, so the higher one cannot be the base.
        on_tail_side = above_tail > above_head
        vertex = max(above_tail, above_head)
        trace.lengths[vertex] = height - problem.distances[vertex]
        trace.causes[vertex] = 2 * offer + on_tail_side
        trace.order[last] = vertex
        last += 1
        above = find_root(state.into, problem.parents[vertex])
        above_tail, above_head = (above, above_head) if on_tail_side else (above_tail, above)
    state.counters[_SHRUNK] = last
    for position in range(first, last):
        state.into[trace.order[position]] = trace.bases[position] = above_tail
    for position in range(first, last):
        _offer_consistent_edges(problem, state, trace, queue, trace.order[position], above_tail)


@kernel_step
def _offer_consistent_edges(
    problem: Problem, state: _State, trace: Trace, queue: Queue, vertex: int, base: int
) -> None:
    """Shrinking a vertex gives it a second label, with which its consistent edges disagree."""
    chords, length = len(problem.chord_tails), trace.lengths[vertex]
    for chord in range(state.first_chords[vertex], state.first_chords[vertex + 1]):
        if not problem.inconsistent[chord]:
            reach = length + problem.chord_lengths[chord]
            _offer(problem, state, queue, base, problem.chord_heads[chord], reach, 2 * chord + 1)
    edge = state.waiting[vertex]
    while edge >= 0:
        tail, _ = ends_of(problem, edge)
        if edge < chords:
            reach = length + problem.chord_lengths[edge]
        else:
            reach = length + (problem.distances[tail] - problem.distances[vertex])
        _offer(problem, state, queue, base, tail, reach, 2 * edge)
        edge = state.links[edge]


@kernel_step
def _offer(
    problem: Problem, state: _State, queue: Queue, base: int, end: int, reach: Any, offer: int
) -> None:
    """Queue an edge out of a base, unless it is inside it or a lower edge does the same work."""
    if find_root(state.into, end) == base:
        return
    height = reach + problem.distances[end]
    if height < state.lowest[end]:
        state.lowest[end], state.lowest_towards[end] = height, base
    elif find_root(state.into, state.lowest_towards[end]) == base:
        return
    queue_push(queue, height, offer)
