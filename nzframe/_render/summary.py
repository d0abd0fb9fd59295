"""What is said about an answer, whether it ends up as text or as HTML."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .._base.errors import VerificationError, counted
from .._base.types import Indices, Length
from .._graph.graph import Graph
from .._groups.group import Trivial
from .._queries.result import Answer, Result, Results
from .wording import excess, group_text, label_text, length_text, name_text, printable

Shown: TypeAlias = Graph | Result | Results

# Up to these sizes the certificate is checked unasked.
_QUICK_EDGES = 20_000
_QUICK_TARGETS = 60
_ROUTE_ITEMS = 16


class PlainPath(NamedTuple):
    """A shortest path with no constraint. Its vertices go by their positions."""

    vertices: Indices
    edges: Indices
    length: Length


class Verdict(NamedTuple):
    mark: Literal["✓", "⚠", "✗"]
    text: str

    def __str__(self) -> str:
        return f"{self.mark} {self.text}"


class Summary(NamedTuple):
    """The first line is ``subject: figure, detail``, unless a doubt goes before it."""

    subject: str
    figure: str
    detail: str
    #: The way taken, or the reason why there is none.
    route: str
    #: The group, and the loader's notes.
    remarks: tuple[str, ...] = ()
    doubt: str = ""


def graph_of(shown: Shown) -> Graph:
    return shown if isinstance(shown, Graph) else shown.graph


def has_labels(graph: Graph) -> bool:
    return not isinstance(graph.group, Trivial)


def plain_path(result: Result) -> PlainPath | None:
    """Return the tree's path to the target, if there is a target and the tree reaches it."""
    if result._run is None:
        return None
    forest = result._run.forest
    numbers = np.flatnonzero(forest.vertices == result._question.target).tolist()
    if not numbers:
        return None
    edges, vertices = forest.edges_to(numbers[0]), forest.vertices[forest.path_to(numbers[0])]
    return PlainPath(vertices, edges, result.graph._network.total_length(edges))


def summary_of(shown: Shown, whole: bool = False) -> Summary:
    graph = graph_of(shown)
    if isinstance(shown, Graph):
        size = counted(len(graph.vertices), "vertex", "vertices")
        size += f", {counted(len(graph.edges), 'edge')}"
        labels = f"labels in {group_text(graph.group)}" if has_labels(graph) else "no labels"
        return Summary("Graph", size, labels, "", _notes(graph, ()))
    question, doubt = shown._question, shown._question.doubt()
    figure, detail, route = _reach(shown) if isinstance(shown, Results) else _outcome(shown, whole)
    has_group = has_labels(graph) and question.constraint.reads_labels
    remarks = [f"Group: {group_text(graph.group)}."] if has_group else []
    remarks += map(printable, graph._commentary.remarks(shown))
    remarks += _notes(graph, [doubt, *_caveats(shown)])
    subject, route = (
        f"Shortest {printable(question.wording())}",
        "" if route == printable(doubt) else route,
    )
    return Summary(subject, figure, detail, route, tuple(remarks), printable(doubt))


def quick_verdict(shown: Shown) -> Verdict | None:
    """Return the verdict if it takes no time to speak of, and otherwise just the caveats."""
    if isinstance(shown, Graph):
        return None
    edges = len(shown.graph.edges)
    is_many = isinstance(shown, Results) and (len(shown) > _QUICK_TARGETS or edges > 999)
    return _warning("", shown) if is_many or edges > _QUICK_EDGES else verdict_on(shown)


def verdict_on(answer: Answer) -> Verdict | None:
    """Check an answer. There is no verdict on a question that is in doubt."""
    try:
        results = answer.values() if isinstance(answer, Results) else [answer]
        is_proved = all(result._check() for result in results)
    except VerificationError as error:
        return Verdict("✗", printable(" ".join([str(error), *_caveats(answer)])))
    if not is_proved:
        checked = (
            "The cycle is retraced, but"
            if isinstance(answer, Result) and answer
            else "This is not proved:"
        )
        cost = "a proof that no even cycle is shorter would take too long."
        return Verdict("⚠", printable(" ".join([checked, cost, *_caveats(answer)])))
    if answer._question.doubt() or _caveats(answer):
        return _warning("Checked, with a caveat. ", answer)
    if isinstance(answer, Results):
        return Verdict("✓", "Proved for every target.")
    within = "" if answer._question.cutoff is None else " within the cutoff"
    return Verdict("✓", "Proved shortest." if answer.found else f"Proved: there is none{within}.")


def _warning(opening: str, answer: Answer) -> Verdict | None:
    caveats = _caveats(answer)
    return Verdict("⚠", printable(opening + " ".join(caveats))) if caveats else None


def _caveats(answer: Answer) -> list[str]:
    """The doubt is left out, since it leads the answer."""
    return [caveat for caveat in answer.caveats if caveat != answer._question.doubt()]


def _notes(graph: Graph, said: Collection[str]) -> tuple[str, ...]:
    return tuple(f"Note: {printable(note)}" for note in graph.notes if note not in said)


def _reach(results: Results) -> tuple[str, str, str]:
    reached = int(np.count_nonzero(results.lengths != math.inf))
    figure = f"found for {reached:,} of {counted(len(results), 'target')}"
    return figure, "", "" if reached else printable(results._question.why_no_paths())


def _outcome(result: Result, whole: bool) -> tuple[str, str, str]:
    """Return the figure, the detail and the route."""
    plain = plain_path(result)
    if not result.found:
        if plain is None or not len(plain.edges):
            return "none", "", printable(result.reason)
        return (
            "none",
            f"the plain shortest path has length {length_text(plain.length)}",
            printable(result.reason),
        )
    details = [counted(len(result.edges), "edge")]
    if has_labels(result.graph):
        details.insert(0, f"label {label_text(result.graph.group, result.label, _most(whole))}")
    detail = ", ".join(details) + ("" if plain is None else f"; {_cost(result, plain)}")
    return f"length {length_text(result.length)}", detail, _route(result, whole)


def _most(whole: bool) -> int | None:
    return None if whole else 80


def _cost(result: Result, plain: PlainPath) -> str:
    extra = excess(result.length, plain.length)
    if extra <= 0:
        return "as short as the plain shortest path"
    return (
        f"{length_text(extra, 6)} longer than the plain shortest path ({length_text(plain.length)})"
    )


def _route(result: Result, whole: bool) -> str:
    names = result.graph.edge_names
    items = result.vertices if names is None else result.edges
    left_out = 0 if whole else len(items) - _ROUTE_ITEMS
    if left_out > 1:
        items = items[: _ROUTE_ITEMS // 2] + items[-(_ROUTE_ITEMS // 2) :]
    texts = [name_text(item if names is None else names[item], _most(whole)) for item in items]
    if left_out > 1:
        texts.insert(_ROUTE_ITEMS // 2, f"… {left_out:,} more …")
    return (" → " if names is None else ", ").join(texts)
