"""The checker behind `Result.verify`. It shares no code with the solvers.

From a query it takes only claims: a tree, its distances, and the solver's lengths ``q``. If the
distances are true ones, no path beats the tree's. If ``q`` is feasible in the dual LP, no
unorthodox path beats ``q``.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._errors import VerificationError
from ._jit import kernel, kernel_step
from ._question import Question
from ._run import Run
from ._types import Array, Flags, Length, Vertex

TOLERANCE = 1e-9
# Longer than any closed walk with integer lengths, and yet safe to add one to.
_ENDLESS = 2**62


class _Ball(NamedTuple):
    """The edges between a tree's vertices, by the tree's numbers."""

    edges: Array
    tails: Array
    heads: Array
    lengths: Array
    #: No vertex outside the tree is nearer than this.
    radius: Length


def verify(
    question: Question,
    length: Length,
    vertices: Sequence[Vertex],
    edges: Sequence[int],
    run: Run | None,
) -> None:
    if length != math.inf:
        _check_witness(question, length, vertices, np.array(edges, np.int64))
    else:
        _require(not vertices and not edges, "there is said to be no answer, yet one is listed")
    if question.kind == "path":
        _require(run is not None, "the answer comes with no tree")
        assert run is not None
        bound = _lower_bound(question, run)
        claim = "that there is no path" if length == math.inf else f"the length {length}"
        _require(_at_most(length, bound), f"{claim} is not proved: the lower bound is {bound}")


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise VerificationError(f"The answer fails its check: {fault}.")


def _at_most(small: Any, large: Any) -> Any:
    return small <= (large * (1 + TOLERANCE) if np.result_type(large).kind == "f" else large)


def _check_witness(
    question: Question, length: Length, vertices: Sequence[Vertex], edges: Array
) -> None:
    network, constraint = question.graph._network, question.constraint
    found = list(map(question.graph._find, vertices))
    _require(None not in found, "a vertex is not in the graph")
    _require(len(found) == len(edges) + 1, "vertices and edges do not alternate")
    _require(((edges >= 0) & (edges < len(network.tails))).all(), "an edge is not in the graph")
    here, there = np.array(found[:-1]), np.array(found[1:])
    tails, heads = network.tails[edges], network.heads[edges]
    forwards = (tails == here) & (heads == there)
    _require((forwards | (tails == there) & (heads == here)).all(), "an edge is out of place")

    is_path = question.kind == "path"
    _require(question.source in (None, found[0]), "it starts at the wrong vertex")
    _require(found[-1] == (question.target if is_path else found[0]), "it ends at the wrong vertex")
    if question.kind != "closed walk":
        _require(len(set(found)) == len(edges) + is_path, "a vertex repeats")
        _require(len(np.unique(edges)) == len(edges), "an edge repeats")
    total = network.total_length(edges)
    _require(_at_most(length, total) and _at_most(total, length), f"its edges add up to {total}")
    _require(question.cutoff is None or total <= question.cutoff, "it is longer than the cutoff")

    if constraint.parity:
        _require(len(edges) % 2 == (constraint.parity == "odd"), f"it is not {constraint.parity}")
    elif not constraint.reads_labels:
        _require(constraint.via in found or constraint.via_edge in edges, "it misses the stop")
    else:
        label = constraint.labelling.product((2 * edges + ~forwards).astype(np.int32))
        is_avoided = question.graph.group.equal(label, constraint.avoided_element)
        _require(not is_avoided, "it has the label to be avoided")


def _lower_bound(question: Question, run: Run) -> Length:
    """Return a length that provably no suitable path beats."""
    network, constraint, forest = question.graph._network, question.constraint, run.forest
    numbers = np.full(network.size, -1, np.int32)
    numbers[forest.vertices] = np.arange(len(forest.vertices))
    ball = _check_tree(question, run, numbers)
    target = int(numbers[question.target])
    if target < 0:
        return ball.radius

    labelling, distance = constraint.labelling, forest.distances[target].item()
    route = labelling.route
    potentials = route.potentials(forest.parents, labelling.along(forest.arcs))
    probe = (np.array([value], np.int32) for value in (0, constraint.avoided, target))
    if not route.agree(potentials, *probe)[0] or constraint.via == question.source:
        return distance
    consistent = route.agree(potentials, ball.tails, labelling.codes[ball.edges], ball.heads)

    # Work with q + distance, capped at twice the radius: edges that leave the ball allow that.
    lengths = run.unorthodox_lengths
    _require(_at_most(forest.distances, lengths).all(), "a dual value is below a distance")
    cap = min(2 * ball.radius, _ENDLESS if network.is_integral else math.inf)
    heights = np.minimum(lengths, cap - forest.distances) + forest.distances
    _check_dual(forest.parents, forest.distances, heights, ball, consistent)
    endless = heights[target] == _ENDLESS and network.is_integral
    return math.inf if endless or target == 0 else heights[target].item() - distance


def _check_tree(question: Question, run: Run, numbers: Array) -> _Ball:
    network, (vertices, parents, arcs, distances, *_) = question.graph._network, run.forest
    order = np.arange(len(vertices))
    _require(np.count_nonzero(numbers >= 0) == len(vertices), "the tree repeats a vertex")
    _require(vertices[0] == question.source, "the tree has the wrong root")
    _require(distances[0] == 0 and parents[0] == -1, "the tree's root is out of place")
    _require(((parents >= 0) & (parents < order))[1:].all(), "the tree is not a tree")

    tails, heads, lengths = (
        numbers.take(network.tails),
        numbers.take(network.heads),
        network.lengths,
    )
    edges, backwards = arcs[1:] >> 1, (arcs[1:] & 1).astype(np.bool_)
    ends = tails.take(edges), heads.take(edges)
    upper, lower = np.where(backwards, ends[1], ends[0]), np.where(backwards, *ends)
    _require(((upper == parents[1:]) & (lower == order[1:])).all(), "a tree edge is out of place")
    reach = distances.take(upper) + lengths.take(edges)
    _require(_at_most(reach, distances[1:]).all(), "a distance is less than the tree's path")

    leaving = (tails >= 0) != (heads >= 0)
    beyond = distances[np.maximum(tails[leaving], heads[leaving])] + lengths[leaving]
    radius = beyond.min().item() if len(beyond) else math.inf
    _require(_at_most(distances.max().item(), radius), "the tree leaves out a near vertex")
    inside = np.flatnonzero((tails >= 0) & (heads >= 0))
    ball = _Ball(inside, tails.take(inside), heads.take(inside), lengths.take(inside), radius)
    one, other = distances.take(ball.tails), distances.take(ball.heads)
    feasible = _at_most(np.maximum(one, other), np.minimum(one, other) + ball.lengths)
    _require(feasible.all(), "an edge is a short cut, so the tree's distances are not the least")
    return ball


def _check_dual(
    parents: Array, distances: Array, heights: Array, ball: _Ball, consistent: Flags
) -> None:
    """Check all the constraints of each edge at once.

    They say that no vertex on the tree's path between the edge's ends, except the top one, is
    higher than the edge. So the ends must be joined by the tree edges above vertices that low.
    """
    at_tail, at_head = distances.take(ball.tails), distances.take(ball.heads)
    from_tail = heights.take(ball.tails) - at_tail + at_head
    from_head = heights.take(ball.heads) - at_head + at_tail
    allowed = np.where(consistent, np.minimum(from_tail, from_head), at_tail + at_head)
    allowed += ball.lengths
    if allowed.dtype.kind == "f":
        allowed *= 1 + TOLERANCE
    count = len(parents)
    joins = np.arange(count, dtype=np.int32), np.empty_like(heights)
    order, sizes = np.argsort(heights).astype(np.int32), np.ones(count, np.int32)
    _join_by_height(parents, heights, order, sizes, *joins, work=count)
    broken = _first_apart(*joins, ball.tails, ball.heads, allowed, work=len(allowed))
    if broken >= 0:
        _require(False, f"the dual solution breaks a constraint of edge {ball.edges[broken]}")


@kernel_step
def _leader_at(leaders: Array, joined_at: Array, vertex: int, height: Length) -> int:
    while leaders[vertex] != vertex and joined_at[vertex] <= height:
        vertex = leaders[vertex]
    return vertex


@kernel
def _join_by_height(
    parents: Array, heights: Array, order: Array, sizes: Array, leaders: Array, joined_at: Array
) -> None:
    """Union by size and no compression: depths stay logarithmic, and history is kept."""
    for vertex in order:
        if vertex > 0:
            small = _leader_at(leaders, joined_at, vertex, heights[vertex])
            large = _leader_at(leaders, joined_at, parents[vertex], heights[vertex])
            if sizes[small] > sizes[large]:
                small, large = large, small
            leaders[small], joined_at[small] = large, heights[vertex]
            sizes[large] += sizes[small]


@kernel
def _first_apart(
    leaders: Array, joined_at: Array, tails: Array, heads: Array, allowed: Array
) -> int:
    for edge in range(len(tails)):
        tail = _leader_at(leaders, joined_at, tails[edge], allowed[edge])
        if tail != _leader_at(leaders, joined_at, heads[edge], allowed[edge]):
            return edge
    return -1
