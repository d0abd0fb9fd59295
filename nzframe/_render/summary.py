"""What is said about an answer, whether it ends up as text or as HTML."""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from .._base.errors import VerificationError, counted
from .._base.types import Indices, Length
from .._graph.graph import Graph
from .._groups.group import Trivial
from .._queries.result import Answer, Result, Results
from .wording import excess, label_text, length_text, name_text, printable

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
    passed: bool
    text: str

    def __str__(self) -> str:
        return f"{'✓' if self.passed else '✗'} {self.text}"


class Summary(NamedTuple):
    """The first line is ``subject: figure, detail``."""

    subject: str
    figure: str
    detail: str
    #: The way taken, or the reason why there is none.
    route: str
    notes: tuple[str, ...]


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
    notes = tuple(map(printable, graph_of(shown).notes))
    if isinstance(shown, Graph):
        size = counted(len(shown.vertices), "vertex", "vertices")
        group = f"labels in {name_text(shown.group.name)}" if has_labels(shown) else "no labels"
        return Summary("Graph", f"{size}, {counted(len(shown.edges), 'edge')}", group, "", notes)
    wording = printable(shown._question.wording())
    if isinstance(shown, Results):
        reached = int(np.count_nonzero(shown.lengths != math.inf))
        figure = f"found for {reached:,} of {counted(len(shown), 'target')}"
        reason = "" if reached else shown._question.why_no_paths()
        return Summary(f"Shortest {wording}", figure, "", printable(reason), notes)
    plain = plain_path(shown)
    if not shown.found:
        detail = ""
        if plain is not None and len(plain.edges):
            detail = f"the plain shortest path has length {length_text(plain.length)}"
        return Summary(f"Shortest {wording}", "none", detail, printable(shown.reason), notes)
    details = [counted(len(shown.edges), "edge")]
    if has_labels(shown.graph):
        details.insert(0, f"label {label_text(shown.graph.group, shown.label, _most(whole))}")
    detail = ", ".join(details) + ("" if plain is None else f"; {_cost(shown, plain)}")
    figure = f"length {length_text(shown.length)}"
    return Summary(f"Shortest {wording}", figure, detail, _route(shown, whole), notes)


def quick_verdict(shown: Shown) -> Verdict | None:
    """Return the verdict if it takes no time to speak of."""
    if isinstance(shown, Graph) or len(shown.graph.edges) > _QUICK_EDGES:
        return None
    if isinstance(shown, Results) and (len(shown) > _QUICK_TARGETS or len(shown.graph.edges) > 999):
        return None
    return verdict_on(shown)


def verdict_on(answer: Answer) -> Verdict | None:
    """Check an answer. "No cycle" has nothing to check, and so no verdict."""
    try:
        for result in answer.values() if isinstance(answer, Results) else [answer]:
            result.verify()
    except VerificationError as error:
        return Verdict(False, printable(str(error)))
    if isinstance(answer, Results):
        return Verdict(True, "Proved for every target.")
    if answer._question.kind == "path":
        return Verdict(True, "Proved shortest." if answer.found else "Proved: there is none.")
    checked = f"The {answer._question.kind} is retraced; that none is shorter is not checked."
    return Verdict(True, checked) if answer.found else None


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
