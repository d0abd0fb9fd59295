"""From parsed options to a loaded graph and its answer."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._base.errors import InputError, quote
from .._base.integers import parse_integer
from .._base.types import Vertex
from .._graph.graph import Graph
from .._graph.sorted_names import SortedNames
from .._queries.cycles import shortest_cycle
from .._queries.paths import shortest_path, shortest_paths
from .._queries.result import Answer
from .._queries.run import solver_named
from .options import Arguments

_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
_DECIMAL = re.compile(r"-?(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))(?:[eE][-+]?[0-9]+)?")
_CONSTRAINTS = ("--avoid", "--odd", "--even", "--via", "--via-edge")
_NOT_FOR_CYCLES = ("--avoid", "--via", "--via-edge", "--solver")


@dataclass(frozen=True)
class Request:
    """A query as it was typed. With no source, it is for a cycle."""

    source: str | None = None
    target: str | None = None
    #: The option that says what suits, such as ``"--odd"``, and its value.
    constraint: str = "--avoid"
    value: str = ""
    cutoff: str = ""
    solver: str = "auto"

    @classmethod
    def of(cls, vertices: Sequence[str], options: dict[str, str]) -> Request:
        """Check all that can be checked before a graph is loaded."""
        given = [name for name in _CONSTRAINTS if name in options]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} exclude one another. Give only one.")
        if "--cycle" in options:
            _check_for_cycle(vertices, options)
        else:
            _check_for_path(vertices, options)
        source, target, *_ = [*vertices, None, None]
        constraint, solver = (given or ["--avoid"])[0], options.get("--solver", "auto")
        if "--solver" in options:
            solver_named(solver)
        value, cutoff = options.get(constraint, ""), options.get("--cutoff", "")
        return cls(source, target, constraint, value, cutoff, solver)

    def answer(self, graph: Graph) -> Answer:
        options = self._constraint_on(graph)
        if self.source is None:
            cutoff: Any = typed_value(self.cutoff.strip()) if self.cutoff.strip() else None
            return shortest_cycle(graph, parity=options.get("parity"), cutoff=cutoff)
        source = vertex_named(graph, self.source)
        if self.target is None:
            return shortest_paths(graph, source, solver=self.solver, **options)
        target = vertex_named(graph, self.target)
        return shortest_path(graph, source, target, solver=self.solver, **options)

    def _constraint_on(self, graph: Graph) -> dict[str, Any]:
        match self.constraint:
            case "--odd" | "--even":
                return {"parity": self.constraint[2:]}
            case "--via":
                return {"via": vertex_named(graph, self.value)}
            case "--via-edge":
                return {"via_edge": typed_value(self.value.strip())}
        return {"avoid": self.value}


def loader_options(arguments: Arguments) -> dict[str, Any]:
    """Return the keywords for `nz.load`."""
    given = arguments.options
    options: dict[str, Any] = {
        name[2:]: given[name] for name in ("--group", "--format", "--columns") if name in given
    }
    if "--unit-lengths" in given:
        options["unit_lengths"] = True
    for setting in arguments.settings:
        key, equals, value = setting.partition("=")
        key = key.strip().replace("-", "_")
        if not (equals and key.isidentifier()):
            raise InputError(
                f"--set takes KEY=VALUE, as in --set label=sign, not {quote(setting)}."
            )
        if key in options:
            raise InputError(f"The loader's option {quote(key)} is given twice. Keep one.")
        options[key] = {"true": True, "false": False}.get(value.lower(), typed_value(value))
    return options


def typed_value(text: str) -> int | float | str:
    """Return a plainly written number as one, and anything else as it is."""
    number = text.replace("\N{MINUS SIGN}", "-")
    if _INTEGER.fullmatch(number):
        return parse_integer(number)
    return float(number) if _DECIMAL.fullmatch(number) else text


def vertex_named(graph: Graph, text: str) -> Vertex:
    """Return the vertex that prints as this text, whatever its type."""
    names = [name for name in {text: 0, typed_value(text): 0} if graph._find(name) is not None]
    if len(names) > 1:
        raise InputError(
            f"The graph has both the vertices {quote(names[0])} and {quote(names[1])}. "
            "Give its names one type, or ask from Python."
        )
    if names:
        return names[0]
    if not isinstance(graph.vertices, range | SortedNames):
        wanted = text.replace(" ", "")
        for name in graph.vertices:
            if type(name) not in (str, int) and str(name).replace(" ", "") == wanted:
                return name
    return graph.vertices[graph.index(typed_value(text))]


def _check_for_cycle(vertices: Sequence[str], options: dict[str, str]) -> None:
    if vertices:
        raise InputError(
            f"--cycle searches the whole graph and takes no vertex, but {quote(vertices[0])} is "
            "given. Leave it out. Python's nz.shortest_closed_walk finds a round trip from one."
        )
    for name in _NOT_FOR_CYCLES:
        if name in options and (name, options[name]) != ("--solver", "auto"):
            raise InputError(f"{name} is for paths. --cycle takes --odd, --even and --cutoff.")


def _check_for_path(vertices: Sequence[str], options: dict[str, str]) -> None:
    if not vertices:
        raise InputError(
            "Say what to find: a source and a target, a source alone for all targets, or --cycle."
        )
    if len(vertices) > 2:
        raise InputError(
            f"Expected a source and a target, but found {len(vertices)} names: "
            f"{', '.join(map(quote, vertices[:6]))}. Put quotes round a name or a value that has "
            'spaces, as in "New York" or --group "Z2 x S3".'
        )
    if "--cutoff" in options:
        raise InputError("--cutoff is for cycles. Add --cycle, or leave it out.")
