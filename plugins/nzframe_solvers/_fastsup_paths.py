"""Reading paths and blossoms out of what FastSUP leaves behind."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, kernel, kernel_step


class Problem(NamedTuple):
    """All that FastSUP reads of a tree: lengths, and one boolean for each chord."""

    parents: Array
    distances: Array
    chord_tails: Array
    chord_heads: Array
    chord_lengths: Array
    inconsistent: Array

    @classmethod
    def of(cls, tree: nz.Tree) -> Problem:
        return cls(*(getattr(tree, name) for name in cls._fields))


class Trace(NamedTuple):
    #: For each vertex, the length of its shortest unorthodox path.
    lengths: Array
    #: Twice the offer that shrank it, plus 1 if it lies above that edge's tail.
    causes: Array
    #: The shrunk vertices in order, and the base that each went into.
    order: Array
    bases: Array

    @classmethod
    def empty(cls, count: int, length_type: np.dtype[Any]) -> Trace:
        # A vertex is shrunk once at most, so `order` and `bases` need no more room than the rest.
        return cls(np.empty(count, length_type), *(np.empty(count, np.int32) for _ in range(3)))


@kernel_step
def ends_of(problem: Problem, edge: int) -> tuple[int, int]:
    """Return the tail and head of a chord, or of the edge above vertex ``edge - chords``."""
    chords = len(problem.chord_tails)
    if edge < chords:
        return problem.chord_tails[edge], problem.chord_heads[edge]
    return edge - chords, problem.parents[edge - chords]


def path_to(tree: nz.Tree, problem: Problem, trace: Trace, vertex: int) -> Array:
    """Return the edges of a shortest unorthodox path, in time linear in their number."""
    count = len(tree)
    # Either stack may hold the whole simple path, `count - 1` edges, and its closing edge again.
    stacks = np.empty(2 * count, np.int32)
    front, back = _rebuild(problem, trace.causes, vertex, stacks, work=math.isqrt(count))
    return _in_graph(tree, np.concatenate([stacks[:front], stacks[count:back][::-1]]))


def blossoms_of(tree: nz.Tree, problem: Problem, trace: Trace, shrunk: int) -> Iterator[nz.Blossom]:
    steps = zip(trace.order[:shrunk].tolist(), trace.bases[:shrunk].tolist(), strict=True)
    for offer, members in itertools.groupby(steps, lambda step: trace.causes[step[0]] >> 1):
        vertices, bases = zip(*members, strict=True)
        walk = (trace.lengths[vertices[0]] + problem.distances[vertices[0]]).item()
        yield nz.Blossom(
            bases[0], vertices, _in_graph(tree, np.array([offer >> 1])).item(), walk / 2
        )


def _in_graph(tree: nz.Tree, edges: Array) -> Array:
    chords = len(tree.chord_tails)
    is_chord = edges < chords
    edges[is_chord] = tree.chord_edges[edges[is_chord]]
    edges[~is_chord] = tree.parent_edges[edges[~is_chord] - chords]
    return edges


@kernel
def _rebuild(problem: Problem, causes: Array, target: int, stacks: Array) -> tuple[int, int]:
    """Follow the cases of the correctness proof, working inwards from both ends of the path.

    What is still missing is always the part of ``target``'s unorthodox path below ``top``, one of
    its ancestors. There is a stack of edges at each end of that gap.
    """
    top, at_top, at_target, closed = 0, 0, len(problem.parents), False
    while not closed:
        cause = causes[target]
        edge, carried_by_tail, above_tail = cause >> 2, (cause >> 1) & 1, cause & 1
        tail, head = ends_of(problem, edge)
        below, across = (tail, head) if above_tail else (head, tail)
        closed = edge < len(problem.chord_tails) and problem.inconsistent[edge]
        if closed:  # Case 1: downwards, the edge, then upwards. The edge must go in only once.
            at_top = _push_descent(problem, top, across, edge, stacks, at_top)
            at_target = _push_descent(problem, target, below, edge, stacks, at_target) - 1
        elif carried_by_tail != above_tail:  # Case 2.1: the carrier's path, the edge, upwards.
            at_target = _push_descent(problem, target, below, edge, stacks, at_target)
            target = across
        else:  # Case 2.2: downwards, the edge, then the carrier's path in reverse.
            pushed = _push_descent(problem, top, across, edge, stacks, at_top)
            top, target, at_top, at_target = target, below, at_target, pushed
    return min(at_top, at_target), max(at_top, at_target)


@kernel_step
def _push_descent(
    problem: Problem, top: int, bottom: int, edge: int, stacks: Array, size: int
) -> int:
    """Push the tree's edges from ``top`` down to ``bottom``, and then one more edge."""
    low = size
    while bottom != top:
        stacks[size] = len(problem.chord_tails) + bottom
        size += 1
        bottom = problem.parents[bottom]
    for step in range((size - low) // 2):
        near, far = low + step, size - 1 - step
        stacks[near], stacks[far] = stacks[far], stacks[near]
    stacks[size] = edge
    return size + 1
