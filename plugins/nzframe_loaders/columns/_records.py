"""Graphs whose vertices and edges carry named attributes, in a file or in memory."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, check_counts, option, quote, suggest, tracked

from ._assembly import assemble, labels_of
from ._columns import Distinct, ValueColumn, is_missing
from ._direction import note_direction, one_way_column
from ._labels import first_oriented_edge
from ._reading import Reading
from ._roles import attribute_roles, find_name, note_unused
from ._vertices import Ends, as_integers, is_hashable, note_twins
from ._wording import listed

Record = Mapping[Any, Any]


@dataclass
class Records:
    """A graph as a file describes it: edges name their ends by the ids of vertices."""

    vertices: dict[Any, Record] = field(default_factory=dict)
    #: The source and the target of each edge in turn.
    ends: list[Any] = field(default_factory=list)
    edges: list[Record] = field(default_factory=list)
    directed: bool = False
    #: The graph's own ``group`` attribute.
    group: object = None

    def add_vertex(self, identifier: Any, attributes: Record, place: str) -> None:
        if identifier is None or not is_hashable(identifier):
            raise nz.InputError(f"{place}: a node has no id. Give each node one.")
        if identifier in self.vertices:
            raise nz.InputError(f"{place}: the node id {quote(identifier)} is used twice.")
        self.vertices[identifier] = attributes


def own_names(records: Records, key: str) -> list[Any] | None:
    """Return an attribute of the vertices, if each has one of its own."""
    names = [attributes.get(key) for attributes in records.vertices.values()]
    return names if names and _fault_in(names) is None else None


def number_ends(records: Records, reading: Reading) -> Ends:
    """Number the declared vertices, or if there are none, those that the edges mention."""
    check_counts("The graph", vertices=len(records.vertices), edges=len(records.edges))
    numbers = {identifier: number for number, identifier in enumerate(records.vertices)}
    codes = np.empty(len(records.ends), np.int32)
    for place, identifier in enumerate(tracked("Numbering vertices", records.ends)):
        usable = identifier is not None and is_hashable(identifier)
        if not usable or (records.vertices and identifier not in numbers):
            end = ("source", "target")[place % 2]
            fault = f"{quote(identifier)} is not the id of any node"
            raise reading.refusal(
                place // 2, f"the {end} {'is missing' if identifier is None else fault}."
            )
        codes[place] = numbers.setdefault(identifier, len(numbers))
    note_twins(numbers, reading)
    return Ends(list(numbers), codes[0::2], codes[1::2])


def from_records(
    records: Records,
    ends: Ends,
    reading: Reading,
    *,
    unoriented: str = "",
    expects_two_way: bool = False,
) -> nz.Graph:
    """Make the graph. ``unoriented`` is the cure if the order of an edge's ends means nothing."""
    _adopt_group(records.group, reading)
    attributes = list(records.vertices.values())
    ends = ends._replace(names=_names(ends.names, attributes, reading))
    if not expects_two_way:
        note_direction(ends, reading, directed=records.directed, marks=one_way_marks(records.edges))
    lengths, labels = attribute_columns(records.edges, reading)
    edge = None if records.directed else first_oriented_edge(labels, reading)
    if edge is not None and labels is not None and unoriented:
        raise reading.refusal(
            edge,
            f"the label {quote(labels.values[labels.codes[edge]])} is not its own inverse, and an "
            f"undirected graph of this kind forgets which way each edge was written. {unoriented}",
        )
    if edge is not None:
        reading.is_unoriented = True
        reading.notes.append(
            "The file is undirected, but some labels are not their own inverses. Each was read "
            "from the edge's source to its target, as written."
        )
    return assemble(ends, lengths, labels, reading, coordinates_of(attributes))


def one_way_marks(edges: Sequence[Record]) -> ValueColumn | None:
    names = list(dict.fromkeys(chain.from_iterable(edges)))
    place = one_way_column(names)
    return None if place is None else ValueColumn([edge.get(names[place]) for edge in edges])


def _names(given: Any, nodes: Sequence[Record], reading: Reading) -> Any:
    """Return the values of the attribute that ``names`` chooses, or point out one that would do."""
    known = list(dict.fromkeys(chain.from_iterable(nodes)))
    if reading.names is None:
        for key in ("name", "label") if reading.written else ():
            names = [node.get(key) for node in nodes] if key in known else []
            if _fault_in(names) is None and names and [*map(str, names)] != [*map(str, given)]:
                reading.notes.append(
                    f"The vertices are named like {quote(given[0])}. For names like "
                    f"{quote(names[0])}, use {option('names', key)}."
                )
                break
        return given
    place = find_name(reading.names, known)
    if place is None:
        raise nz.InputError(
            f"No node has the attribute {quote(reading.names)}."
            f"{suggest(str(reading.names), map(str, known))} They have: {listed(known) or 'none'}."
        )
    names = [node.get(known[place]) for node in nodes]
    at = _fault_in(names)
    if at is not None:
        fault = "has none" if is_missing(names[at]) else f"has {quote(names[at])}, as another does"
        raise nz.InputError(
            f"The attribute {quote(known[place])} cannot name the vertices: "
            f"the node {quote(given[at])} {fault}."
        )
    is_text = reading.written and all(isinstance(name, str) for name in names)
    return as_integers(list(map(str, names))) if is_text else names


def _fault_in(names: list[Any]) -> int | None:
    """Return the place of the first name that is missing or comes again."""
    seen = set()
    for place, name in enumerate(names):
        if is_missing(name) or not is_hashable(name) or name in seen:
            return place
        seen.add(name)
    return None


def attribute_columns(
    edges: Sequence[Record], reading: Reading
) -> tuple[ValueColumn | None, Distinct | None]:
    """Return the lengths and the labels among the attributes of the edges."""
    if not edges:
        return None, None
    names = list(dict.fromkeys(chain.from_iterable(edges)))
    reading.samples = dict(edges[0])
    places = attribute_roles(names, reading)
    lengths, labels = (
        None if place is None else ValueColumn([edge.get(names[place]) for edge in edges])
        for place in places
    )
    unused = [name for place, name in enumerate(names) if place not in places]
    note_unused(unused, reading, lengths, labels, "edge attribute")
    return lengths, labels_of(labels, reading)


def coordinates_of(vertices: Sequence[Record]) -> Array | None:
    points = [_point(attributes) for attributes in tracked("Reading coordinates", vertices)]
    size = max(map(len, points), default=0)
    if not size:
        return None
    return np.array([point + [math.nan] * (size - len(point)) for point in points])


def _point(attributes: Record) -> list[float]:
    if not attributes:
        return []
    point = attributes.get("pos")
    if point is None:
        point = [attributes[axis] for axis in "xyz" if axis in attributes]
    try:
        numbers = [] if isinstance(point, str) else [float(number) for number in point]
    except (TypeError, ValueError, OverflowError):
        return []
    return numbers if len(numbers) in (2, 3) else []


def _adopt_group(declared: object, reading: Reading) -> None:
    if reading.group is not None or declared is None:
        return
    if isinstance(declared, nz.Group):
        reading.group = declared
        return
    try:
        reading.group = nz.get_group(str(declared))
    except nz.InputError:
        reading.notes.append(
            f"Ignored the graph's attribute group={quote(declared)}, which names no group. "
            f"A group is given as in {option('group', 'Z2')}."
        )
    else:
        reading.notes.append(f"The group {reading.group.name} is from the graph's own attribute.")
