"""What a search for cycles works on: regions of the graph, and its findings."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..._base.types import Array, Flags, Length
from ..._groups.labelling import Labelling
from ..._proofs.claims import Balls
from ..._search.forest import Forest
from ..._search.network import Network
from ..record import Record
from .budget import Budget


class Region(NamedTuple):
    """The whole graph, or a tube in it that has numbers of its own."""

    network: Network
    labelling: Labelling
    #: In a tube, the position in the whole graph of each vertex and of each edge.
    vertices: Array | None = None
    edges: Array | None = None
    #: The coordinates before this one. A cycle that is non-zero in one of them has been shown.
    earlier: tuple[Labelling, ...] = ()
    #: In how many tubes it lies, itself among them.
    depth: int = 0

    @property
    def is_whole(self) -> bool:
        return not self.depth

    def own_vertices(self, vertices: Array) -> Array:
        """Return where these are in the whole graph."""
        return vertices if self.vertices is None else self.vertices.take(vertices)

    def own_edges(self, edges: Array) -> Array:
        return edges if self.edges is None else self.edges.take(edges)

    def tube(self, forest: Forest, kept: Flags) -> tuple[Region, Array]:
        """Return the region of some of a forest's vertices, in their order there, and its edges."""
        tails, heads, arcs = forest.edges_among(kept)
        edges = arcs >> 1
        swaps: Array = (tails ^ heads) * (arcs & 1)
        tails ^= swaps
        heads ^= swaps
        vertices, lengths = (
            self.own_vertices(forest.vertices[kept]),
            self.network.lengths.take(edges),
        )
        network = Network(len(vertices), tails, heads, lengths)
        labelling, *earlier = (each.on(edges) for each in (self.labelling, *self.earlier))
        places = vertices, self.own_edges(edges)
        return Region(network, labelling, *places, tuple(earlier), self.depth + 1), edges

    def claim(self, forest: Forest, is_one: bool = False) -> Balls:
        """Each tree is a search of its own, unless the forest ``is_one``."""
        ends = np.array([len(forest.vertices)]) if is_one else forest.tree_ends()
        steps = self.labelling.along(forest.arcs)
        return Balls(forest.vertices, forest.distances, ends, forest.parents, steps)


@dataclass
class Findings:
    """What the searches of a graph and of its tubes share."""

    network: Network
    record: Record
    executor: Executor | None = None
    #: Whether the claims are wanted in full.
    is_proving: bool = False
    #: If given, the record stays, and each cycle within it is in just one ball that this is shown.
    on_balls: Callable[[Region, Forest], None] | None = None
    budget: Budget = field(default_factory=Budget)

    @property
    def radius(self) -> Length:
        return self.record.radius(self.network)

    @property
    def is_record_fixed(self) -> bool:
        return self.is_proving or self.on_balls is not None

    def take_balls(self, region: Region, forest: Forest) -> None:
        """Look through balls that have one root each."""
        if self.on_balls is not None:
            self.on_balls(region, forest)
        elif not self.is_proving:
            inconsistent = forest.inconsistent_within(
                region.labelling, self.record.reach(self.network)
            )
            self.take_lowest(region, forest, forest.lowest_among(inconsistent))

    def take_lowest(
        self, region: Region, forest: Forest, lowest: tuple[int, Length] | None
    ) -> None:
        if lowest is None or self.is_record_fixed:
            return
        start, edges = forest.closed_walk(lowest[0], with_stem=False)
        start = int(region.own_vertices(np.array(start)))
        self.record = self.record.or_shorter(self.network, start, region.own_edges(edges))
