"""The controls that change the question."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from .._command.request import Request, vertex_named
from .._graph.graph import Graph
from .._plugins.registry import registry
from .._render.wording import name_text
from ._panels import row_of

# Past this many vertices, a name is typed and not picked from a list.
_LISTED = 50
_MOST_RANKED = 10_000
_ALL = "(all)"
_FOR_PATHS = {
    "label": "--avoid",
    "odd": "--odd",
    "even": "--even",
    "via vertex": "--via",
    "via edge": "--via-edge",
}
_FOR_CYCLES = {"non-zero": "--avoid", "odd": "--odd", "even": "--even"}
#: The name of the value's box, and what it shows when empty.
_VALUES = {
    "--avoid": ("Avoid", "the identity"),
    "--via": ("Via", "a vertex"),
    "--via-edge": ("Edge", "its index"),
}


class Controls:
    """Calls ``on_change`` whenever the user has changed something."""

    def __init__(self, graph: Graph, request: Request, on_change: Callable[[], None]) -> None:
        self._graph, self._on_change, self._is_cycle = graph, on_change, request.source is None
        kinds = _FOR_CYCLES if self._is_cycle else _FOR_PATHS
        self._constraint = _dropdown("Constraint", [*kinds.items()], request.constraint)
        self._value = _text("", request.value)
        self._cutoff = _text("Cutoff", request.cutoff, "none")
        self._solver = _dropdown("Solver", [*{"auto": 0, **registry.solvers}], request.solver)
        self._source = self._vertex_box("Source", request.source)
        self._target = self._vertex_box("Target", request.target, may_be_all=request.target is None)
        for_paths = [self._source, self._target, self._value, self._solver]
        self._whole = request.whole
        self._top = widgets.BoundedIntText(
            request.top, min=1, max=max(request.top, _MOST_RANKED), **_looks("Top", "8em")
        )
        hidden = for_paths * self._is_cycle + [self._top] * (request.whole != "--top")
        has_cutoff = request.whole == "--top" or (self._is_cycle and not request.whole)
        hidden += [self._cutoff] * (not has_cutoff) + [self._constraint] * (
            self._whole == "--basis"
        )
        for control in hidden:
            control.layout.display = "none"
        self.box = row_of(*for_paths[:2], self._constraint, *for_paths[2:], self._top, self._cutoff)
        #: What was last typed for each kind of constraint.
        self._typed = {request.constraint: request.value}
        self._name_value_box()
        self._constraint.observe(self._switch_constraint, "value")
        for control in *for_paths, self._cutoff, self._top:
            control.observe(lambda change: on_change(), "value")

    def request(self) -> Request | None:
        """Return the question, or ``None`` while a stop is still to be named."""
        constraint, value = self._constraint.value, self._value.value
        shared = {"cutoff": self._cutoff.value, "whole": self._whole, "top": self._top.value}
        if self._is_cycle:
            return Request(constraint=constraint, **shared)
        if constraint in ("--via", "--via-edge") and not value:
            return None
        source, target = self._text_of(self._source), self._text_of(self._target)
        return Request(source or "", target, constraint, value, solver=self._solver.value, **shared)

    def pick(self, position: int) -> None:
        listed = isinstance(self._target, widgets.Dropdown)
        self._target.value = position if listed else str(self._graph.vertices[position])

    def _vertex_box(self, name: str, text: str | None, may_be_all: bool = False) -> Any:
        graph = self._graph
        if len(graph.vertices) > _LISTED or self._is_cycle:
            return _text(name, text or "", _ALL if may_be_all else "a vertex")
        options = [(name_text(vertex, 40), at) for at, vertex in enumerate(graph.vertices)]
        position = -1 if text is None else graph.index(vertex_named(graph, text))
        return _dropdown(name, [(_ALL, -1)] * may_be_all + options, position)

    def _text_of(self, box: Any) -> str | None:
        if isinstance(box, widgets.Dropdown):
            return None if box.value < 0 else str(self._graph.vertices[box.value])
        text: str = box.value if self._graph._find(box.value) is not None else box.value.strip()
        return None if not text and box.placeholder == _ALL else text

    def _switch_constraint(self, change: Any) -> None:
        self._typed[change.old] = self._value.value
        self._name_value_box()
        typed = self._typed.get(change.new, "")
        if self._value.value == typed:
            self._on_change()
        else:
            self._value.value = typed

    def _name_value_box(self) -> None:
        box, words = self._value, None if self._is_cycle else _VALUES.get(self._constraint.value)
        box.layout.display = None if words else "none"
        box.description, box.placeholder = words or ("", "")


def _dropdown(name: str, options: list[Any], value: object) -> Any:
    return widgets.Dropdown(options=options, value=value, **_looks(name, "max-content"))


def _text(name: str, value: str, placeholder: str = "") -> Any:
    looks = _looks(name, "11.5em")
    return widgets.Text(value, placeholder=placeholder, continuous_update=False, **looks)


def _looks(name: str, width: str) -> dict[str, Any]:
    layout = {"width": width, "margin": "2px 14px 2px 0"}
    return {"description": name, "layout": layout, "style": {"description_width": "initial"}}
