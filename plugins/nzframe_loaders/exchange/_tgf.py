"""The Trivial Graph Format: nodes with their names, a line with only #, and edges."""

from __future__ import annotations

import re

import nzframe as nz

from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ._listing import Listing, numbered_lines

_DIVIDER = re.compile(r"^[ \t]*#[ \t]*$", re.MULTILINE)


def looks_like_tgf(source: nz.Source) -> bool:
    """Each id is declared once above the #, no name there is an id, and edges use only the ids."""
    if source.suffix != ".tgf" and not re.match(r"\s*[0-9]+\s", file_start(source)):
        return False
    if b"#" not in (source.data or b"") or len(parts := _DIVIDER.split(source.text, 2)) != 2:
        return False
    nodes, edges = ([text.split() for _, text in numbered_lines(part)] for part in parts)
    ids = {words[0] for words in nodes}
    has_edges_above = any(words[1] in ids - {words[0]} for words in nodes[:100] if words[1:])
    fits = len(ids) == len(nodes) > 0 and all(ids >= {*words[:2]} for words in edges)
    return fits and (source.suffix == ".tgf" or (bool(edges) and not has_edges_above))


def is_tgf(source: nz.Source) -> bool:
    return source.suffix == ".tgf" and looks_like_tgf(source)


@taking(*ATTRIBUTES)
def load_tgf(source: nz.Source, reading: Reading) -> nz.Graph:
    listing, is_among_edges = Listing(reading), False
    listing.directed = True
    for line, text in numbered_lines(source.text):
        if text == "#":
            is_among_edges = True
        elif is_among_edges:
            tail, head, label, *_ = [*text.split(maxsplit=2), None, None]
            listing.add_edge(line, tail, head, label=label)
        else:
            identifier, name, *_ = [*text.split(maxsplit=1), None]
            listing.add_vertex(identifier, {"label": name}, f"line {line}")
    return listing.graph(named_by="label")
