"""The textbook way to a shortest odd path: a minimum-weight perfect matching."""

from __future__ import annotations

import math
from typing import Any

import networkx


def odd_path_length(graph: Any, source: int, target: int) -> float:
    """Take the graph and a copy without the two ends, and join each vertex to its twin for free.

    A perfect matching then holds a path that changes copy at every vertex, and it starts and ends
    in the first. The graph has no loops, and its lengths are in ``weight``.
    """
    doubled = networkx.Graph()
    for vertex in graph.nodes - {source, target}:
        doubled.add_edge((vertex, 0), (vertex, 1), weight=0)
    for tail, head, length in graph.edges(data="weight"):
        doubled.add_edge((tail, 0), (head, 0), weight=length)
        if not {tail, head} & {source, target}:
            doubled.add_edge((tail, 1), (head, 1), weight=length)
    matching = networkx.min_weight_matching(doubled)
    if len(matching) < len(graph) - 1:
        return math.inf
    return float(sum(doubled.edges[edge]["weight"] for edge in matching))
