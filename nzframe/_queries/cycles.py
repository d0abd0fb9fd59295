"""Shortest non-zero cycles and closed walks."""

from __future__ import annotations

import math
import sys
from concurrent.futures import Executor
from numbers import Real
from typing import Any

import numpy as np

from .._base.errors import InputError, quote
from .._base.pieces import kernel_pieces
from .._base.progress import in_stages, progress
from .._base.task_pool import TaskPool
from .._base.types import Array, Indices, Length, Vertex
from .._compile.kernels import kernel
from .._graph.constraint import constraint_on
from .._graph.graph import Graph
from .._graph.question import Question
from .._groups.labelling import Labelling
from .._search.dijkstra import Search
from .._search.network import Network, count_edges
from .even_cycles import shortest_even_cycle
from .record import Record
from .result import Result, walk_result
from .run import solver_named

_SOLVER = "dijkstra"
# A spanning forest costs one search, so it cannot pay against a cover as small as this.
_FEW_ROOTS = 2
_LEAST_ROOTS_IN_TASK = 32
_MOST_TASKS = 256
_CHEAP_DELETIONS = 1 << 14
_DELETIONS_PER_VERTEX = 8
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2


@in_stages()
def shortest_cycle(
    graph: Graph,
    *,
    parity: str | None = None,
    cutoff: float | None = None,
    executor: Executor | None = None,
) -> Result:
    """Find a shortest simple cycle whose label is not the identity.

    A loop is a cycle of one edge, and two parallel edges make a cycle of two. With ``parity``
    the labels are ignored, and the cycle has an ``"odd"`` or an ``"even"`` number of edges. Cycles
    longer than ``cutoff`` are not looked for; one that is longer only by rounding is found.

    At worst it takes a search from each vertex, O(nm log n). They are spread over a thread for
    each core, or over ``executor``. An even cycle takes a search for each edge, on one thread.

    >>> graph = Graph.from_edges([(1, 2, 1, "-"), (2, 3, 1, "+"), (3, 1, 1, "+")], group="sign")
    >>> shortest_cycle(graph)
    <Result: non-zero cycle, length 3, 3 edges>
    """
    constraint = constraint_on(graph, parity=parity)
    cutoff = _checked_cutoff(cutoff)
    question = Question(graph, "cycle", constraint, cutoff=cutoff)
    record, solver = Record(graph._network.longest_within(cutoff)), _SOLVER
    if parity == "even":
        strategy = solver_named("auto")
        record, solver = shortest_even_cycle(graph._network, record, strategy), strategy.name
    else:
        record = _shortest_nonzero_cycle(graph._network, constraint.labelling, record, executor)
    if record.edges is None:
        return Result(math.inf, [], [], question.why_no_cycle(), solver, question, None)
    return walk_result(question, record.start, record.edges, solver)


@in_stages()
def shortest_closed_walk(graph: Graph, vertex: Vertex) -> Result:
    """Find a shortest walk from a vertex back to it whose label is not the identity.

    It goes out along a stem, round a cycle, and back along the stem. It takes O(m log n) time.

    >>> graph = Graph.from_edges([("a", "b", 2, 0), ("b", "b", 1, 1)], group="Z2")
    >>> shortest_closed_walk(graph, "a").vertices
    ['a', 'b', 'b', 'a']
    """
    constraint = constraint_on(graph)
    question = Question(graph, "closed walk", constraint, graph.index(vertex))
    with Search(graph._network) as search:
        search.start(graph.index(vertex))
        while True:
            search.widen(4)
            forest = search.forest()
            lowest = forest.lowest_blossom(constraint.labelling)
            if search.finished or (lowest and lowest[1] <= 2 * forest.distances[-1]):
                break
    if lowest is None:
        return Result(math.inf, [], [], question.why_no_cycle(), _SOLVER, question, None)
    return walk_result(question, *forest.closed_walk(lowest[0], with_stem=True), _SOLVER)


def _checked_cutoff(cutoff: Any) -> Length | None:
    """Return one of Python's own numbers, or ``None`` for a cutoff that no length can pass."""
    if cutoff is None:
        return None
    is_number = isinstance(cutoff, Real)
    if not (is_number and cutoff >= 0):
        raise InputError(f"cutoff must be a number, zero or more, not {quote(cutoff)}.")
    number = cutoff.item() if isinstance(cutoff, np.generic) else cutoff
    return None if number > sys.float_info.max else number


def _shortest_nonzero_cycle(
    network: Network, labelling: Labelling, record: Record, executor: Executor | None
) -> Record:
    """Search from vertices that between them meet every non-zero cycle.

    Tasks go out in waves, and see only the record of earlier waves. What each finds is thus the
    same on any number of workers.
    """
    roots = _cover(network, np.flatnonzero(labelling.codes))
    if len(roots) > _FEW_ROOTS:
        roots, record = _sparser_cover(network, labelling, roots, record)
    # Roots with near numbers tend to be near in the graph. Scattered, they set a record sooner.
    roots = roots[np.argsort(np.arange(len(roots)) * _GOLDEN_RATIO % 1)]
    step = max(_LEAST_ROOTS_IN_TASK, len(roots) // _MOST_TASKS + 1)
    spans = [range(len(roots))[first : first + step] for first in range(0, len(roots), step)]
    with (
        progress("Searching for cycles", len(roots)) as advance,
        TaskPool(_search_from, (network, labelling, roots), executor, len(network.tails)) as pool,
    ):
        wave = 2
        while spans and record.can_be_beaten:
            tasks, spans, wave = [(span, record) for span in spans[:wave]], spans[wave:], 4 * wave
            found = pool.map(tasks, lambda task: advance(len(task[0])))
            record = min(record, *found, key=lambda each: each.length)
    return record


def _search_from(shared: tuple[Network, Labelling, Indices], task: tuple[range, Record]) -> Record:
    """A cycle through a root stays within half its length. Later roots need not meet this one."""
    (network, labelling, roots), (span, record) = shared, task
    with Search(network) as search, progress("Searching for cycles", len(span)) as advance:
        earlier, waiting = roots[: span.start], roots[span.start : span.stop]
        affordable = _CHEAP_DELETIONS
        while len(waiting) and record.can_be_beaten:
            # Deleting only makes the balls smaller, so it waits until they cost more than it does.
            if 0 < len(earlier) <= affordable:
                search.delete(earlier)
                earlier = earlier[:0]
            forest, done = search.balls(waiting, record.radius(network))
            lowest = forest.lowest_blossom(labelling)
            if lowest is not None:
                record = record.or_shorter(network, *forest.closed_walk(lowest[0], with_stem=False))
            waiting = waiting[done:]
            affordable += _DELETIONS_PER_VERTEX * len(forest.vertices)
            advance(done)
    return record


def _sparser_cover(
    network: Network, labelling: Labelling, roots: Indices, record: Record
) -> tuple[Indices, Record]:
    """Relabelled along a spanning forest, only its inconsistent chords would carry labels."""
    with Search(network, whole=True) as search:
        search.span()
        forest = search.forest()
    inconsistent = forest.inconsistent(labelling, forest.potentials(labelling))
    lowest = forest.lowest_among(inconsistent)
    if lowest is not None:
        record = record.or_shorter(network, *forest.closed_walk(lowest[0], with_stem=False))
    return min(roots, _cover(network, forest.chord_arcs[inconsistent] >> 1), key=len), record


def _cover(network: Network, edges: Array) -> Indices:
    """Return few vertices that between them meet all these edges."""
    tails, heads = network.tails.take(edges), network.heads.take(edges)
    # Both are indexed by vertex.
    degrees, chosen = np.zeros(network.size, np.int32), np.zeros(network.size, np.bool_)
    count_edges(tails, heads, degrees)
    for piece, turns in kernel_pieces("Choosing where to search", len(edges)):
        _choose_busier_ends(tails[piece], heads[piece], degrees, chosen, **turns)
    return np.flatnonzero(chosen).astype(np.int32)


@kernel
def _choose_busier_ends(tails: Array, heads: Array, degrees: Array, chosen: Array) -> None:
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        if not chosen[tail] and not chosen[head]:
            chosen[tail if degrees[tail] >= degrees[head] else head] = True
        degrees[tail] -= 1
        degrees[head] -= head != tail
