"""Checking a solver against the enumeration of all simple paths."""

from __future__ import annotations

import math
import random
from typing import Any

from .._errors import NzframeError
from .._graph import Graph
from .._queries.paths import shortest_paths

# Labels for which the order of a product, and the direction of an edge, matter in turn.
_LABELS = {"Z2": ["1"], "Z5": ["1", "2"], "S3": ["(1 2)", "(1 2 3)"]}
_LENGTHS: list[list[Any]] = [[1], [0, 1, 2], list(range(1, 20)), [0.25, 0.5, 1.5]]


def check_solver(solver: str, *, graphs: int = 300, seed: int = 0) -> None:
    """Check a registered solver's lengths and paths on small random graphs.

    They have zero lengths, ties, parallel edges, loops, several components, and often so few
    labels that blossoms nest. A failure gives the graph, ready to paste.

    >>> check_solver("fastsup", graphs=10)
    """
    chance = random.Random(seed)
    for number in range(graphs):
        group, edges, size = _random_case(chance, 2 + 8 * number // graphs + number % 2)
        graph = Graph.from_edges(edges, group, vertices=range(size))
        fault = _fault(graph, solver)
        if fault:
            raise AssertionError(
                f"The solver {solver!r} {fault}\nThe source is 0, and the graph is\n"
                f"nz.Graph.from_edges({edges}, {group!r}, vertices=range({size}))"
            )


def _random_case(chance: random.Random, size: int) -> tuple[str, list[tuple[Any, ...]], int]:
    group, lengths = chance.choice(list(_LABELS)), chance.choice(_LENGTHS)
    labelled = chance.choice([0.15, 0.5])
    edges = [
        (
            chance.randrange(size),
            chance.randrange(size),
            chance.choice(lengths),
            chance.choice(_LABELS[group]) if chance.random() < labelled else None,
        )
        for _ in range(chance.randint(size, 2 * size))
    ]
    return group, edges, size


def _fault(graph: Graph, solver: str) -> str:
    target = None
    try:
        results = shortest_paths(graph, 0, solver=solver)
        for target, expected in enumerate(_enumerated_lengths(graph)):
            if results.lengths[target] != expected:
                return f"gives {results.lengths[target]} for the target {target}, not {expected}."
            results[target].verify()
    except Exception as error:
        problem = str(error) if isinstance(error, NzframeError) else repr(error)
        return f"fails{'' if target is None else f' for the target {target}'}: {problem}"
    return ""


def _enumerated_lengths(graph: Graph) -> list[float]:
    group, best = graph.group, [math.inf] * len(graph.vertices)
    arcs = [*graph.edges, *((h, t, length, group.inverse(g)) for t, h, length, g in graph.edges)]
    pending: list[tuple[tuple[int, ...], Any, Any]] = [((0,), 0, group.identity)]
    while pending:
        path, total, product = pending.pop()
        if not group.equal(product, group.identity):
            best[path[-1]] = min(best[path[-1]], total)
        for tail, head, length, label in arcs:
            if tail == path[-1] and head not in path:
                pending.append(((*path, head), total + length, group.multiply(product, label)))
    return best
