"""What an answer on a loaded graph may rest on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import nzframe as nz
from nzframe.toolkit import Array, counted


@dataclass(frozen=True, eq=False)
class Doubts(nz.Commentary):
    """The fields are those of a `Reading`."""

    always: list[str]
    one_way: Array | None
    is_unoriented: bool

    def caveats(self, answer: nz.Answer) -> Iterator[str]:
        yield from self.always
        if self.is_unoriented and answer.reads_labels:
            yield (
                "The file is undirected, so its writer may have swapped an edge's ends, as "
                "NetworkX and igraph do. That would invert the edge's label and could change this "
                "answer. Write the file from a directed graph."
            )
        if self.one_way is not None and isinstance(answer, nz.Results):
            yield "Some of these paths may walk one-way edges backwards. Each says if it does."
        elif self.one_way is not None and isinstance(answer, nz.Count) and answer:
            yield "Cycles that walk one-way edges backwards are counted too."
        elif isinstance(answer, nz.Top | nz.Basis) and any(map(self._backwards, answer)):
            count = sum(bool(self._backwards(result)) for result in answer)
            yield f"One-way edges are walked backwards in {count:,} of these."
        elif isinstance(answer, nz.Result) and (count := self._backwards(answer)):
            yield f"It walks {counted(count, 'one-way edge')} backwards."

    def remarks(self, answer: nz.Answer) -> Iterator[str]:
        if self.one_way is None or not isinstance(answer, nz.Result):
            return
        if answer.found and not self._backwards(answer):
            yield "It walks no one-way edge backwards."

    def _backwards(self, result: nz.Result) -> int:
        """A cycle may be travelled either way round."""
        if self.one_way is None or not result.edges:
            return 0
        edges, ways = result.graph.edges, self.one_way[result.edges].tolist()
        steps = [
            way if edges[edge].tail == start else -way
            for edge, start, way in zip(result.edges, result.vertices, ways, strict=False)
            if way
        ]
        is_closed = result.vertices[0] == result.vertices[-1]
        return min(steps.count(-1), steps.count(1)) if is_closed else steps.count(-1)
