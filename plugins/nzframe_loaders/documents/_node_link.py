"""Node-link JSON, as NetworkX, D3, Cytoscape and Graphology write it."""

from __future__ import annotations

import json
import re
from itertools import compress
from operator import not_
from typing import Any

import nzframe as nz
from nzframe.toolkit import progress, quote, tracked

from ..assembly._records import Records, from_records, is_directed, number_ends, says_of
from ..columns._content import content_of, file_start
from ..columns._reading import ATTRIBUTES, Reading, Says, taking
from ..columns._roles import role_of
from ..columns._wording import listed

_OPENING = re.compile(r'\s*(?:\[\s*)?\{\s*"[^"]*"\s*:')
_ENDS = ("source", "target")
_NESTED = {"data", "attributes", "position"}
_MOST_DIGITS = 4300
_GAP = re.compile(r"[\s,:]*")
_FROM_NETWORKX = (
    'Write the file from a MultiDiGraph, or say "directed": true if its order is meant.'
)


def is_json(source: nz.Source) -> bool:
    return _OPENING.match(file_start(source)) is not None


@taking("node-link JSON", *ATTRIBUTES)
def load_node_link(source: nz.Source, reading: Reading) -> nz.Graph:
    text = content_of(source)
    document, route = _graph_in(_parsed(text, reading))
    own = document.get("graph")
    records = Records(group=own.get("group") if isinstance(own, dict) else None)
    options = document.get("options")
    kind = document.get("directed", options.get("type") if isinstance(options, dict) else None)
    if kind is not None:
        reading.says = says_of(kind == "mixed" or is_directed(kind, "the JSON", reading))
    reading.where = lambda edge: f"line {_line_of(text, [*route, edge])}, edge {edge}"
    _add_edges(records, document[route[-1] if route[-1:] == ["links"] else "edges"], reading)
    if "elements" in route:
        reading.ignore_captions()
    names = _add_nodes(records, document.get("nodes") or [])
    ends = number_ends(records, reading)
    # Only NetworkX writes "multigraph", and it lists an undirected edge's ends in any order.
    if "multigraph" in document and reading.says is Says.EDGES:
        reading.forgets_order = _FROM_NETWORKX
    if kind == "mixed":  # Graphology's
        records.ways = [not edge.get("undirected") for edge in records.edges]
    return from_records(records, ends._replace(names=names or ends.names), reading)


def _parsed(text: str, reading: Reading) -> Any:
    if not text.strip():
        raise nz.InputError("The file is empty.")

    # The parser hears an interrupt only when it calls back into Python.
    def counting(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        advance(1)
        made = dict(pairs)
        if len(made) < len(pairs):
            overwritten.extend(
                key for key, value in pairs if value is not made[key] and value != made[key]
            )
        return made

    overwritten: list[str] = []
    try:
        with progress("Reading", text.count("{")) as advance:
            document = json.loads(text, object_pairs_hook=counting, parse_int=_integer_or_text)
    except json.JSONDecodeError as error:
        near = quote(text[max(error.pos - 30, 0) : error.pos + 30].strip())
        raise nz.InputError(
            f"line {error.lineno}: this is not valid JSON near {near}: {error.msg}."
        ) from None
    except RecursionError:
        raise nz.InputError("The JSON is nested too deeply to be a graph.") from None
    if overwritten:
        keys = listed(list(dict.fromkeys(overwritten)))
        reading.caveats.append(
            f"An object in the JSON repeats {keys} with another value, and only the last was read. "
            "Give each key once."
        )
    return document


def _integer_or_text(digits: str) -> int | str:
    """As text, a huge number is read or refused just as it would be in any other file."""
    return int(digits) if len(digits) <= _MOST_DIGITS else digits


def _graph_in(document: Any) -> tuple[dict[str, Any], list[str]]:
    """Return the graph's object, and the keys that lead to its edges."""
    outer = document if isinstance(document, dict) else {}
    elements = outer.get("elements", document)
    if isinstance(elements, list):
        return outer | _sorted_elements(elements), ["elements"] if outer else []
    elements = outer | elements if isinstance(elements, dict) else None
    for route, graph in (([], outer), (["graph"], outer.get("graph")), (["elements"], elements)):
        keys = [
            key
            for key in ("links", "edges")
            if isinstance(graph, dict) and isinstance(graph.get(key), list)
        ]
        if keys and isinstance(graph, dict):
            filled = [key for key in keys if graph[key]]
            if len(filled) == 2 and graph["links"] != graph["edges"]:
                raise nz.InputError('The JSON has both "links" and "edges". Keep one of them.')
            return graph, [*route, (filled or keys)[0]]
    found = f" Its keys are {listed(list(outer))}." if outer else ""
    raise nz.InputError(
        f'The JSON has no list of "links" or "edges", so it is not node-link.{found}'
    )


def _sorted_elements(elements: list[Any]) -> dict[str, Any]:
    """Cytoscape.js may list nodes and edges together, each with its ``data``."""
    datas = [item.get("data") if isinstance(item, dict) else None for item in elements]
    is_node = [isinstance(data, dict) and data.keys().isdisjoint(_ENDS) for data in datas]
    nodes = list(compress(elements, is_node))
    return {"nodes": nodes, "edges": list(compress(elements, map(not_, is_node)))}


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    """Bring up what a writer keeps one level down."""
    if _NESTED.isdisjoint(item):
        return item
    flat = {
        key: value for key, value in item.items() if key not in _NESTED or type(value) is not dict
    }
    for key in sorted(_NESTED & item.keys()):
        flat = item[key] | flat if isinstance(item[key], dict) else flat
    return flat


def _add_edges(records: Records, edges: list[Any], reading: Reading) -> None:
    for index, edge in enumerate(tracked("Reading edges", edges)):
        if not isinstance(edge, dict):
            complaint = f'{quote(edge)} is not an object like {{"source": 1, "target": 2}}.'
            raise reading.refusal(index, complaint)
        attributes = {
            key: _frozen(value)
            for key, value in _flattened(edge).items()
            if key not in ("id", "key")
        }
        records.ends += _pop_end(attributes, "source"), _pop_end(attributes, "target")
        records.edges.append(attributes)


def _add_nodes(records: Records, nodes: Any) -> list[Any]:
    """Declare the nodes. Return their names if edges refer to them by position instead."""
    if isinstance(nodes, dict):
        nodes = [{"id": identifier} for identifier in nodes]
    if not isinstance(nodes, list):
        raise nz.InputError(f'"nodes" must be a list, not {quote(nodes)}.')
    nodes = [_flattened(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    nodes = (
        [node | {"id": node[key]} for node in nodes] if (key := _id_key(nodes, records)) else nodes
    )
    names = [node.get("name") for node in nodes]
    named = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
    has_ids = any("id" in node for node in nodes)
    by_position = not has_ids and not (named and all(type(end) is str for end in records.ends))
    for index, node in enumerate(tracked("Reading nodes", nodes)):
        identifier = index if by_position else _frozen(node.get("id" if has_ids else "name"))
        records.add_vertex(identifier, node, f"node {index}")
    return names if by_position and named else []


def _id_key(nodes: list[dict[str, Any]], records: Records) -> str:
    """Graphology's edges name a node by its key, and NetworkX's Cytoscape form by its value."""
    if nodes and all("key" in node and "id" not in node for node in nodes):
        return "key" if all(isinstance(end, str) for end in records.ends) else ""
    is_spelt = bool(nodes) and all(
        "value" in node and isinstance(node.get("id"), str) for node in nodes
    )
    return "value" if is_spelt and not all(isinstance(end, str) for end in records.ends) else ""


def _pop_end(attributes: dict[str, Any], end: str) -> Any:
    if end in attributes:
        return attributes.pop(end)
    return attributes.pop(next((key for key in attributes if role_of(key) == end), end), None)


def _frozen(value: Any, depth: int = 20) -> Any:
    """JSON writes a tuple as a list."""
    if isinstance(value, list) and depth:
        return tuple(_frozen(item, depth - 1) for item in value)
    return value


def _line_of(text: str, route: list[Any]) -> int:
    """Return the line of the value that these keys and this index lead to."""
    decoder = json.JSONDecoder(parse_int=str)

    def next_token(position: int) -> int:
        gap = _GAP.match(text, position)
        return gap.end() if gap else position

    def after_value(position: int) -> int:
        return next_token(decoder.raw_decode(text, position)[1])

    position = next_token(0)
    for step in route:
        if text[position : position + 1] not in ("{" if isinstance(step, str) else "["):
            break
        position = next_token(position + 1)
        if isinstance(step, str):
            while text[position] != "}" and decoder.raw_decode(text, position)[0] != step:
                position = after_value(after_value(position))
            position = position if text[position] == "}" else after_value(position)
        else:
            for _ in range(step):
                position = position if text[position] == "]" else after_value(position)
    return text.count("\n", 0, position) + 1
