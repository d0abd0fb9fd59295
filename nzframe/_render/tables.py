"""The rows of an answer: its steps, its targets, or a graph's edges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .._graph.graph import Graph
from .._queries.result import Result, Results
from .summary import Shown, has_labels
from .wording import excess, label_text, length_text, name_text, printable, vertex_text

Row: TypeAlias = Sequence[str]


@dataclass(frozen=True)
class Table:
    """Rows are worked out only when asked for, since there may be millions."""

    header: Row
    size: int
    rows: Callable[[int, int], list[Row]]
    #: The headings of the columns that hold numbers.
    numeric: frozenset[str] = frozenset({"step", "edge", "length", "total", "plain", "extra"})

    @classmethod
    def listed(cls, header: Row, rows: Sequence[Row]) -> Table:
        safe: list[Row] = [[printable(str(cell)) for cell in row] for row in rows]
        return cls(header, len(rows), lambda first, stop: safe[first:stop])

    def excerpt(self, most: int | None) -> list[Row | str]:
        """Return the first and last rows, and between them a word on those left out."""
        if most is None or self.size <= most + 1:
            return [*self.rows(0, self.size)]
        head, tail = (most + 1) // 2, most // 2
        gap = f"… {self.size - most:,} more rows …"
        return [*self.rows(0, head), gap, *self.rows(self.size - tail, self.size)]


def table_of(shown: Shown) -> Table:
    if isinstance(shown, Graph):
        return _edges(shown)
    return _steps(shown) if isinstance(shown, Result) else _targets(shown)


def _steps(result: Result) -> Table:
    graph, names = result.graph, result.graph.edge_names
    labelled = has_labels(graph)

    def rows(first: int, stop: int) -> list[Row]:
        return [
            [
                str(number),
                *map(name_text, (step.start, step.end, step.edge)),
                *([] if names is None else [name_text(names[step.edge])]),
                *map(length_text, (step.length, step.total)),
                *(label_text(graph.group, e) for e in (step.label, step.product) if labelled),
            ]
            for number, step in enumerate(result._steps(first, stop), first + 1)
        ]

    header = ["step", "from", "to", "edge", *["name"] * (names is not None), "length", "total"]
    return Table(header + ["label", "product"] * labelled, len(result.edges), rows)


def _targets(results: Results) -> Table:
    distances = results._run.forest.distances

    def row(position: int) -> Row:
        number, best = results._numbers[position], results.lengths.item(position)
        name = vertex_text(results.graph, position)
        if number < 0:
            return name, "none", "none", ""
        plain = distances[number].item()
        best = int(best) if isinstance(plain, int) and best != float("inf") else best
        extra = "" if best == float("inf") else length_text(excess(best, plain), 6)
        return name, length_text(best), length_text(plain), extra

    header = "target", "length", "plain", "extra"
    return Table(header, len(results), lambda first, stop: [*map(row, range(first, stop))])


def _edges(graph: Graph) -> Table:
    labelled = has_labels(graph)

    def rows(first: int, stop: int) -> list[Row]:
        return [
            [
                *map(name_text, (index, edge.tail, edge.head)),
                length_text(edge.length),
                *([label_text(graph.group, edge.label)] if labelled else []),
            ]
            for index, edge in enumerate(graph.edges[first:stop], first)
        ]

    return Table(["edge", "tail", "head", "length", *["label"] * labelled], len(graph.edges), rows)
