"""Shortest suitable paths: to one target, to all, and from many sources."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor

import numpy as np

from .._base.errors import InputError, quote
from .._base.progress import in_stages, progress
from .._base.task_pool import TaskPool
from .._base.types import Array, Indices, Vertex
from .._graph.constraint import Constraint, constraint_on
from .._graph.graph import Graph
from .._graph.question import Question
from .._plugins.offers import SolverStrategy
from .._search.dijkstra import Search
from .._search.network import Network
from .result import Result, Results, path_result
from .run import Run, solver_named

_MOST_TASKS = 64


@in_stages()
def shortest_path(
    graph: Graph,
    source: Vertex,
    target: Vertex,
    *,
    avoid: object = None,
    parity: str | None = None,
    via: Vertex = None,
    via_edge: int | None = None,
    solver: str = "auto",
) -> Result:
    """Find a shortest simple path whose label is not the identity.

    One of these asks for something else. The last three ignore the graph's labels.

    - ``avoid``: its label is not this one.
    - ``parity``: it has an ``"odd"`` or an ``"even"`` number of edges.
    - ``via``: it passes through this vertex.
    - ``via_edge``: it uses the edge at this position in ``graph.edges``.

    It takes O(m log n) time, in which m and n count only a ball round the source that is about
    as large as the answer needs. If there is no such path, the `Result` says why.

    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 5)])
    >>> shortest_path(graph, "a", "c", parity="odd")
    <Result: odd path from a to c, length 5, 1 edge>
    """
    constraint = constraint_on(graph, avoid, parity, via, via_edge)
    network, strategy = graph._network, solver_named(solver)
    start, end = graph.index(source), graph.index(target)
    with Search(network) as search:
        search.start(start)
        search.grow(network.size, end)
        run, number = Run(network, constraint, search.forest(), strategy), search.number_of(end)
        settled = number is None or number == 0 or run.tree_suits_one(number)
        balance, growth = constraint.labelling.balance, 1.5
        if not settled and balance.is_known_at(start):
            run.is_abridged = settled = True
        while not (settled or search.finished):
            assert number is not None
            search.widen(growth)
            run, growth = Run(network, constraint, search.forest(), strategy), 4
            settled = run.is_final(number)
            if search.finished and not run.tree.inconsistent.any():
                balance.record(run.forest.vertices, network.size)
    return path_result(Question(graph, "path", constraint, start, end), run, number)


@in_stages()
def shortest_paths(
    graph: Graph,
    source: Vertex,
    *,
    avoid: object = None,
    parity: str | None = None,
    via: Vertex = None,
    via_edge: int | None = None,
    solver: str = "auto",
) -> Results:
    """Answer `shortest_path` for every target at once, in O(m log n) time.

    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 5)])
    >>> results = shortest_paths(graph, "a", parity="even")
    >>> results.lengths.tolist(), results["b"].vertices
    ([0.0, 6.0, 2.0], ['a', 'c', 'b'])
    """
    constraint = constraint_on(graph, avoid, parity, via, via_edge)
    network, strategy, start = graph._network, solver_named(solver), graph.index(source)
    run = Run.whole(network, constraint, start, strategy)
    return Results(Question(graph, "path", constraint, start), run)


def distance_matrix(
    graph: Graph,
    sources: Iterable[Vertex],
    executor: Executor | None = None,
    *,
    avoid: object = None,
    parity: str | None = None,
    via: Vertex = None,
    via_edge: int | None = None,
    solver: str = "auto",
) -> Array:
    """Return the ``lengths`` of `shortest_paths` from each source, one row for each.

    The sources are spread over a thread for each core, or over ``executor``.

    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", 1), ("a", "c", 5)])
    >>> distance_matrix(graph, ["a", "b"], parity="odd").tolist()
    [[inf, 1.0, 5.0], [1.0, inf, 1.0]]
    """
    constraint = constraint_on(graph, avoid, parity, via, via_edge)
    if isinstance(sources, str) or not isinstance(sources, Iterable):
        raise InputError(f"sources must be a list of vertices, not {quote(sources)}.")
    starts = np.array([graph.index(source) for source in sources], np.int32)
    network = graph._network
    tasks = np.array_split(starts, min(len(starts), _MOST_TASKS)) if len(starts) else []
    shared = network, constraint, solver_named(solver)
    with (
        progress("Solving from each source", len(starts)) as advance,
        TaskPool(_rows, shared, executor, len(network.tails)) as pool,
    ):
        blocks = pool.map(tasks, lambda task: advance(len(task)))
    return np.concatenate([np.empty((0, network.size)), *blocks])


def _rows(shared: tuple[Network, Constraint, SolverStrategy], starts: Indices) -> Array:
    network, constraint, strategy = shared
    runs = (Run.whole(network, constraint, s, strategy) for s in starts.tolist())
    return np.stack([run.lengths(network.size) for run in runs])
