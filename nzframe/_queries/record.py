"""The best cycle so far, and the bound that it puts on further search."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from .._search.network import Network
from .._types import Indices, Length

# A search adds up floats in its own order, so it must look a little past its bound.
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True)
class Record:
    #: The greatest length that would be a new record: an integer if the graph's lengths are.
    limit: Length
    length: Length = math.inf
    start: int = -1
    edges: Indices | None = None

    @classmethod
    def up_to(cls, network: Network, cutoff: Length | None) -> Record:
        limit = network.infinity if cutoff is None else min(cutoff, network.infinity)
        return cls(math.floor(limit) if network.is_integral else float(limit))

    @property
    def can_be_beaten(self) -> bool:
        return bool(self.limit >= 0)

    @property
    def radius(self) -> Length:
        """How far from one of its vertices a better cycle can reach."""
        return self.limit // 2 if isinstance(self.limit, int) else self.limit / 2 * _ROUNDING

    def challenged(self, network: Network, start: int, edges: Indices) -> Record:
        """Return the better of this record and another cycle."""
        length = network.total_length(edges)
        if length > self.limit:
            return self
        limit = length - 1 if network.is_integral else math.nextafter(length, -1)
        return replace(self, limit=limit, length=length, start=start, edges=edges)
