"""The best cycle so far, and the bound that it puts on further search."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from .._base.types import Indices, Length
from .._search.network import Network

#: Float lengths within this factor differ only by rounding, and count as equal.
TIE = 1 + 1e-12


@dataclass(frozen=True)
class Record:
    #: The greatest length that would be a new record: an integer if the graph's lengths are.
    limit: Length
    length: Length = math.inf
    start: int = -1
    edges: Indices | None = None

    @property
    def can_be_beaten(self) -> bool:
        return bool(self.limit >= 0)

    def radius(self, network: Network) -> Length:
        """Return how far a search must go from a vertex, to see a better cycle through it."""
        return self.limit // 2 if network.is_integral else self.limit / 2 * network.rounding

    def reach(self, network: Network) -> Length:
        """Return the most that a search may find the length of a better cycle to be."""
        return self.limit * network.rounding

    def or_shorter(self, network: Network, start: int, edges: Indices) -> Record:
        """Return this record, or that of another cycle if it is shorter."""
        length = network.total_length(edges)
        if length > self.limit:
            return self
        limit = length - 1 if network.is_integral else math.nextafter(length / TIE, -1)
        return replace(self, limit=limit, length=length, start=start, edges=edges)
