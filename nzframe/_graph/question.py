"""What was asked, and why there is no answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from .._base.errors import quote
from .._base.types import Length
from .._groups.group import Trivial
from .constraint import Constraint
from .graph import Graph


@dataclass(frozen=True)
class Question:
    """A query on a graph. Vertices go by their positions."""

    graph: Graph
    kind: Literal["path", "cycle", "closed walk"]
    constraint: Constraint
    source: int | None = None
    target: int | None = None
    cutoff: Length | None = None
    #: For an answer that is one of several, and need not be the shortest: its place, from 1.
    place: int = 1
    is_in_basis: bool = False

    def name_of(self, position: int | None) -> str:
        assert position is not None
        name = self.graph.vertices[position]
        is_plain = isinstance(name, str) and 0 < len(name) <= 80 and name.isprintable()
        return str(name) if is_plain else quote(name)

    def wording(self) -> str:
        """Return, for example, ``"odd path from a to d"``."""
        constraint, words = self.constraint, str(self.kind)
        if self.kind == "path":
            words += f" from {self.name_of(self.source)}"
            words += "" if self.target is None else f" to {self.name_of(self.target)}"
        elif self.kind == "closed walk":
            words += f" from {self.name_of(self.source)}"
        if constraint.parity:
            return f"{constraint.parity} {words}"
        if not constraint.reads_labels:
            return f"{words} through {self._stop()}"
        if constraint.avoided:
            return f"{words} with a label other than {self._avoided_text()}"
        return f"non-zero {words}"

    def doubt(self) -> str:
        """Say so if the question is about labels, and a group was named but none was read."""
        graph = self.graph
        if not (graph._lacks_labels and self.constraint.reads_labels):
            return ""
        return graph._unlabelled_reason or "No edge was given a label, so each has the identity."

    def caveats(self) -> list[str]:
        """Return what any answer to it rests on."""
        group, caveats = self.graph.group, [self.doubt()]
        if self.constraint.reads_labels and not group.exact:
            caveats.append(
                f"The group {group.name} is not exact: it compares labels with a tolerance. "
                "A label near that tolerance may be judged either way, and a shorter answer missed."
            )
        if self.constraint.reads_labels:
            caveats += self.graph._labelling.suspicions
        return list(filter(None, caveats))

    def why_no_path(self, connected: bool) -> str:
        constraint, source, target = self.constraint, *map(self.name_of, (self.source, self.target))
        if not connected:
            return f"{source} and {target} are not connected."
        if self.source == self.target:
            return (
                f"The only path from {source} to itself is the empty one. For a round trip, "
                "use nz.shortest_cycle (--cycle) with no vertices, or in Python, "
                "nz.shortest_closed_walk."
            )
        if constraint.parity:
            return f"Every path from {source} to {target} has an {self._other_parity()}."
        if not constraint.reads_labels:
            return f"No path from {source} to {target} passes through {self._stop()}{self._snag()}."
        return self._why_blank() or (
            f"Every path from {source} to {target} has the same label, {self._avoided_text()}."
        )

    def why_no_paths(self) -> str:
        """Say why no target at all has a path, where one cause stands out."""
        return self._why_blank() if self.constraint.reads_labels else ""

    def why_no_cycle(self) -> str:
        cycles = "Every cycle"
        if self.kind == "closed walk":
            cycles = f"Every closed walk from {self.name_of(self.source)}"
        if self.cutoff is not None:
            cycles += f" of length at most {self.cutoff}"
        if self.constraint.parity:
            return f"{cycles}, if there is any, has an {self._other_parity()}."
        return self._why_blank() or f"{cycles}, if there is any, has the identity as its label."

    def _why_blank(self) -> str:
        graph = self.graph
        if not graph._labelling.is_blank:
            return ""
        if graph._unlabelled_reason or graph._lacks_labels:
            return graph._unlabelled_reason or self.doubt()
        odd = f'For a {self.kind} with an odd number of edges, use parity="odd" (--odd).'
        if isinstance(graph.group, Trivial):
            return "No edge has a label." + f" {odd}" * (self.kind != "closed walk")
        return "No edge has a label other than the identity."

    def _avoided_text(self) -> str:
        text = self.graph.group.format(self.constraint.avoided_element)
        return text if self.constraint.avoided else f"{text} (the identity)"

    def _other_parity(self) -> str:
        return f"{'even' if self.constraint.parity == 'odd' else 'odd'} number of edges"

    def _stop(self) -> str:
        via, via_edge = self.constraint.via, self.constraint.via_edge
        return f"edge {via_edge}" if via is None else self.name_of(via)

    def _snag(self) -> str:
        edge, network = self.constraint.via_edge, self.graph._network
        if edge is not None and network.tails[edge] == network.heads[edge]:
            return ", which is a loop"
        return " without visiting some vertex twice"
