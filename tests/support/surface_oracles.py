"""What a loop does on a surface, found by cutting along it: no group is involved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

import nzframe as nz


def _edges(loop) -> list[frozenset[int]]:
    return [frozenset(pair) for pair in pairwise((*loop, loop[0]))]


def _regions_bounded_by(faces, loop) -> Iterator[list[tuple[int, ...]]]:
    cut, touching = set(_edges(loop)), nx.Graph()
    touching.add_nodes_from(faces)
    touching.add_edges_from((face, e) for face in faces for e in _edges(face) if e not in cut)
    for component in nx.connected_components(touching):
        region = [node for node in component if isinstance(node, tuple)]
        uses = Counter(edge for face in region for edge in _edges(face))
        if {edge for edge, count in uses.items() if count == 1} == cut:
            yield region


def bounds_a_region(faces, loop) -> bool:
    return any(_regions_bounded_by(faces, loop))


def bounds_a_disc(faces, loop) -> bool:
    def euler(region) -> int:
        edges = {edge for face in region for edge in _edges(face)}
        return len(set().union(*region)) - len(edges) + len(region)

    return any(euler(region) == 1 for region in _regions_bounded_by(faces, loop))


def skeleton(graph: nz.Graph) -> nx.Graph:
    return nx.Graph((edge.tail, edge.head, {"weight": edge.length}) for edge in graph.edges)


def label_round(graph: nz.Graph, loop):
    labels = {(edge.tail, edge.head): edge.label for edge in graph.edges}
    return graph.group.product(
        labels[u, v] if (u, v) in labels else graph.group.inverse(labels[v, u])
        for u, v in pairwise((*loop, loop[0]))
    )


def shortest_loop(graph: nz.Graph, is_trivial) -> float:
    """Some shortest non-trivial loop is two shortest paths from one vertex, and an edge."""
    network, loops = skeleton(graph), []
    for root in network:
        distances, paths = nx.single_source_dijkstra(network, root)
        for u, v, weight in network.edges(paths, data="weight"):
            loop = paths[u] + paths[v][:0:-1]
            if len(set(loop)) == len(loop) > 2:
                loops.append((distances[u] + weight + distances[v], loop))
    faces, seen = list(graph.faces), set()
    for length, loop in sorted(loops):
        if frozenset(_edges(loop)) not in seen and not is_trivial(faces, loop):
            return length
        seen.add(frozenset(_edges(loop)))
    return float("inf")
