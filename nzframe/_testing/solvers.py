"""Checking a solver against the enumeration of all simple paths."""

from __future__ import annotations

import math
import random
from typing import Any

from .._base.errors import NzframeError
from .._graph.graph import Graph
from .._queries.paths import shortest_paths
from .._queries.run import solver_named

# Labels for which the order of a product, and the direction of an edge, matter in turn.
_LABELS = {"Z2": ["1"], "Z5": ["1", "2"], "S3": ["(1 2)", "(1 2 3)"]}
_LENGTHS: list[list[Any]] = [[1], [0, 1, 2], list(range(1, 20)), [0.25, 0.5, 1.5]]


def check_solver(solver: str, *, graphs: int = 300, seed: int = 0) -> None:
    """Check a registered solver's lengths and paths on small random graphs.

    They have zero lengths, ties, parallel edges, loops, several components, and often so few
    labels that blossoms nest. A failure gives the graph, ready to paste.

    >>> check_solver("fastsup", graphs=10)
    """
    solver_named(solver)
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
    """A solver's answer for a target is used only when the tree's own label is the one avoided."""
    best, target, avoid = _enumerated_lengths(graph), None, ""
    try:
        labels = sorted({label for lengths in best for label in lengths})
        answers = {}
        for avoid in labels:
            answers[avoid] = results = shortest_paths(graph, 0, avoid=avoid, solver=solver)
            for vertex, lengths in enumerate(best):
                given = results.lengths[vertex]
                right = min((n for label, n in lengths.items() if label != avoid), default=math.inf)
                if given != right:
                    return f"gives {given} for the target {vertex} with {avoid=}, not {right}."
        for blossom in results.blossoms:
            if not 0 <= blossom.edge < len(graph.edges):
                return f"gives {blossom}, whose edge is not in the graph."
        for target, lengths in enumerate(best):
            for avoid in lengths:
                if lengths[avoid] == min(lengths.values()):
                    answers[avoid][target].verify()
    except Exception as error:
        problem = str(error) if isinstance(error, NzframeError) else repr(error)
        place = "" if target is None else f" for the target {target} with {avoid=}"
        return f"fails{place}: {problem}"
    return ""


def _enumerated_lengths(graph: Graph) -> list[dict[str, float]]:
    """Return, for each target, the length of the shortest path that has each label."""
    group = graph.group
    best: list[dict[str, float]] = [{} for _ in graph.vertices]
    arcs = [*graph.edges, *((h, t, length, group.inverse(g)) for t, h, length, g in graph.edges)]
    pending: list[tuple[tuple[int, ...], Any, Any]] = [((0,), 0, group.identity)]
    while pending:
        path, total, product = pending.pop()
        lengths, text = best[path[-1]], group.format(product)
        lengths[text] = min(lengths.get(text, math.inf), total)
        for tail, head, length, label in arcs:
            if tail == path[-1] and head not in path:
                pending.append(((*path, head), total + length, group.multiply(product, label)))
    return best
