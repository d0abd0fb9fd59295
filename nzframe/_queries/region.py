"""A part of a graph in which cycles are still to be looked for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._base.types import Array, Flags, Indices
from .._groups.labelling import Labelling
from .._proofs.claims import Balls
from .._search.dijkstra import Search
from .._search.forest import Forest
from .._search.network import Network

_WIDENING = 4


class Region(NamedTuple):
    """The whole graph, or a tube in it that has numbers of its own."""

    network: Network
    labelling: Labelling
    depth: int = 0
    #: In a tube, the position in the whole graph of each vertex and of each edge.
    vertices: Array | None = None
    edges: Array | None = None

    def own_vertices(self, vertices: Array) -> Array:
        """Return where these are in the whole graph."""
        return vertices if self.vertices is None else self.vertices.take(vertices)

    def own_edges(self, edges: Array) -> Array:
        return edges if self.edges is None else self.edges.take(edges)

    def tube(self, forest: Forest, kept: Flags) -> Region:
        """Return the region of some of a forest's vertices, numbered in their order there."""
        tails, heads, arcs = forest.edges_among(kept)
        edges, backwards = arcs >> 1, (arcs & 1).astype(np.bool_)
        ends = np.where(backwards, heads, tails), np.where(backwards, tails, heads)
        vertices = self.own_vertices(forest.vertices[kept])
        network = Network(len(vertices), *ends, self.network.lengths.take(edges))
        labelling = self.labelling.on(edges)
        return Region(network, labelling, self.depth + 1, vertices, self.own_edges(edges))

    def claim(self, forest: Forest, ends: Array, detours: Array | None = None) -> Balls:
        vertices, steps = self.own_vertices(forest.vertices), self.labelling.along(forest.arcs)
        return Balls(self.depth, vertices, forest.distances, ends, forest.parents, steps, detours)

    def halves(self, roots: Indices) -> tuple[Indices, Indices]:
        """Split roots into the half nearest the last one, and the rest, each nearest first."""
        half = len(roots) // 2
        with Search(self.network) as search:
            search.start(int(roots[-1]))
            search.grow(_WIDENING * half)
            while True:
                numbers = search.numbers_of(roots)
                if search.finished or np.count_nonzero(numbers >= 0) >= half:
                    break
                search.widen(_WIDENING)
        # Those not reached keep their order from the far end, so the last is again an outlier.
        order = np.argsort(np.where(numbers >= 0, numbers, self.network.size)[::-1], kind="stable")
        ordered = roots[::-1].take(order)
        return ordered[:half], ordered[half:]
