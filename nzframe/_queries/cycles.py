"""Shortest non-zero cycles and closed walks."""

from __future__ import annotations

import math
import sys
from concurrent.futures import Executor
from numbers import Real
from typing import Any

import numpy as np

from .._base.errors import InputError, quote
from .._base.progress import in_stages
from .._base.types import Length, Vertex
from .._graph.constraint import constraint_on
from .._graph.graph import Graph
from .._graph.question import Question
from .._groups.labelling import Labelling
from .._search.dijkstra import Search
from .._search.network import Network
from .cycle_search import search_cycles
from .even_cycles import shortest_even_cycle
from .record import Record
from .region import Findings
from .result import Result, walk_result
from .run import solver_named

CYCLE_SOLVER = "dijkstra"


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

    On meshes, codes and lattices it takes a few searches of the graph, and at worst one from each
    vertex, O(nm log n). Those from single vertices are spread over a thread for each core, or over
    ``executor``. An even cycle takes a ball for each edge, on one thread.

    >>> graph = Graph.from_edges([(1, 2, 1, "-"), (2, 3, 1, "+"), (3, 1, 1, "+")], group="sign")
    >>> shortest_cycle(graph)
    <Result: non-zero cycle, length 3, 3 edges>
    """
    constraint = constraint_on(graph, parity=parity)
    cutoff = checked_cutoff(cutoff)
    question = Question(graph, "cycle", constraint, cutoff=cutoff)
    record = Record(graph._network.longest_within(cutoff))
    record = best_cycle(graph._network, constraint.labelling, parity, record, executor)
    solver = solver_named("auto").name if parity == "even" else CYCLE_SOLVER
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
        return Result(math.inf, [], [], question.why_no_cycle(), CYCLE_SOLVER, question, None)
    return walk_result(question, *forest.closed_walk(lowest[0], with_stem=True), CYCLE_SOLVER)


def best_cycle(
    network: Network,
    labelling: Labelling,
    parity: str | None,
    record: Record,
    executor: Executor | None = None,
) -> Record:
    if parity == "even":
        return shortest_even_cycle(network, record, solver_named("auto"))
    return search_cycles(Findings(network, record, executor), labelling)


def checked_cutoff(cutoff: Any) -> Length | None:
    """Return one of Python's own numbers, or ``None`` for a cutoff that no length can pass."""
    if cutoff is None:
        return None
    is_number = isinstance(cutoff, Real)
    if not (is_number and cutoff >= 0):
        raise InputError(f"cutoff must be a number, zero or more, not {quote(cutoff)}.")
    number = cutoff.item() if isinstance(cutoff, np.generic) else cutoff
    return None if number > sys.float_info.max else number
