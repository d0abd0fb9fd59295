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
from .._queries.whole.basis import shortest_basis
from .._queries.whole.counting import count_shortest_cycles
from .._queries.whole.ranking import ranked_cycles, ranked_paths
from .options import Arguments

_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
_DECIMAL = re.compile(r"-?(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))(?:[eE][-+]?[0-9]+)?")
_CONSTRAINTS = ("--avoid", "--odd", "--even", "--via", "--via-edge")
_WHOLE = ("--top", "--count", "--basis")
_NOT_WITH = {"--count": ["--cutoff"], "--basis": ["--cutoff", "--odd", "--even"]}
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
    #: ``"--top"``, ``"--count"`` or ``"--basis"``, if more than one answer is wanted.
    whole: str = ""
    top: int = 1

    @classmethod
    def of(cls, vertices: Sequence[str], options: dict[str, str]) -> Request:
        """Check all that can be checked before a graph is loaded."""
        constraint, whole = _one_of(_CONSTRAINTS, options), _one_of(_WHOLE, options)
        top = typed_value(options.get("--top", "1").strip())
        if not isinstance(top, int) or top < 1:
            raise InputError(f"--top takes a whole number, as in --top 5, not {quote(top)}.")
        if "--cycle" in options:
            _check_for_cycle(vertices, options)
        else:
            _check_for_path(vertices, options)
        source, target, *_ = [*vertices, None, None]
        constraint, solver = constraint or "--avoid", options.get("--solver", "auto")
        if "--solver" in options:
            solver_named(solver)
        value, cutoff = options.get(constraint, ""), options.get("--cutoff", "")
        return cls(source, target, constraint, value, cutoff, solver, whole, top)

    def answer(self, graph: Graph) -> Answer:
        options = self._constraint_on(graph)
        cutoff: Any = typed_value(self.cutoff.strip()) if self.cutoff.strip() else None
        if self.source is None:
            return self._cycles(graph, options.get("parity"), cutoff)
        source, options["solver"] = vertex_named(graph, self.source), self.solver
        if self.target is None:
            return shortest_paths(graph, source, **options)
        target = vertex_named(graph, self.target)
        if self.whole:
            return ranked_paths(graph, source, target, cutoff=cutoff, **options).top(self.top)
        return shortest_path(graph, source, target, **options)

    def _cycles(self, graph: Graph, parity: str | None, cutoff: Any) -> Answer:
        match self.whole:
            case "--top":
                return ranked_cycles(graph, parity=parity, cutoff=cutoff).top(self.top)
            case "--count":
                weights = None if parity else graph._commentary.weights()
                return count_shortest_cycles(graph, parity=parity, weights=weights)
            case "--basis":
                return shortest_basis(graph)
        return shortest_cycle(graph, parity=parity, cutoff=cutoff)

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


def _one_of(names: Sequence[str], options: dict[str, str]) -> str:
    given = [name for name in names if name in options]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} exclude one another. Give only one.")
    return "".join(given)


def _check_for_cycle(vertices: Sequence[str], options: dict[str, str]) -> None:
    own = _one_of([*_NOT_WITH], options) or "--cycle"
    for name in _NOT_WITH.get(own, ()):
        _one_of([own, name], options)
    if vertices:
        raise InputError(
            f"{own} searches the whole graph and takes no vertex, but {quote(vertices[0])} is "
            "given. Leave it out. Python's nz.shortest_closed_walk finds a round trip from one."
        )
    for name in _NOT_FOR_CYCLES:
        if name in options and (name, options[name]) != ("--solver", "auto"):
            raise InputError(f"{name} is for paths, and not for {own}. Leave it out.")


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
    if "--top" in options and len(vertices) == 1:
        raise InputError("--top lists the paths to one target. Name it after the source.")
    if "--cutoff" in options and "--top" not in options:
        raise InputError("--cutoff is for cycles and rankings. Add --top 1, or leave it out.")
