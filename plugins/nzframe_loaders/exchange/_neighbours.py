"""Lists of each vertex's neighbours: on one line, or as LGL has them, under a line with a #."""

from __future__ import annotations

import re

import nzframe as nz
from nzframe.toolkit import quote

from ..columns._lengths import is_number
from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ._listing import Listing, numbered_lines

_BETWEEN = re.compile(r"[\s,;\[\]{}]+")
_FEWEST_REGULAR_ROWS = 5


def looks_like_adjacency_list(source: nz.Source, is_labelled: bool = False) -> bool:
    """Each vertex begins one line, and the lines are not all of the length of an edge's."""
    start = file_start(source)
    lines = [text for _, text in numbered_lines(start.rpartition("\n")[0] or start, "#%")]
    rows = list(map(_row, lines))
    if len(rows) < 2 or not all(rows) or len({row[0] for row in rows}) < len(rows):
        return False
    if any(re.search(r"[→←]|<-|-[->]|\s[-–]\s", line) for line in lines):
        return False
    widths = set(map(len, rows))
    if all(re.match(r"[^\s:]+\s*:(?:\s|$)", line) for line in lines):
        return True
    if source.suffix in (".adjlist", ".adj"):
        return widths != {3} or source.suffix == ".adjlist"
    if is_labelled or max(widths) < 3 or any(len(set(row)) < len(row) for row in rows):
        return False
    if '"' in start or any("," in line and " " in line.replace(", ", "") for line in lines):
        return False
    is_ragged = len(widths) > 3 and all(name.isdecimal() for row in rows for name in row)
    if len(source.data or b"") > len(start) + 3:
        return is_ragged
    arcs = {(row[0], head) for row in rows for head in row[1:]}
    if not {head for _, head in arcs} <= {row[0] for row in rows}:
        return is_ragged
    is_symmetric = all(arc[::-1] in arcs for arc in arcs) and len(rows) >= _FEWEST_REGULAR_ROWS
    return is_symmetric or 1 in widths or (max(widths) > 3 and len(widths) > 1)


def is_adjacency_list(source: nz.Source) -> bool:
    return source.suffix in (".adjlist", ".adj") and looks_like_adjacency_list(source)


@taking("group", "default_length")
def load_adjacency_list(source: nz.Source, reading: Reading) -> nz.Graph:
    listing = Listing(reading)
    for line, text in numbered_lines(source.text, "#%"):
        names = _row(text)
        listing.mention(*names)
        for head in names[1:]:
            listing.add_edge(line, names[0], head)
    return listing.graph(lists_both_ends=True)


def looks_like_lgl(source: nz.Source) -> bool:
    """Under each ``# name`` is a line for each neighbour, with its weight if it has one."""
    start = file_start(source)
    rows = [text.split() for _, text in numbered_lines(start.rpartition("\n")[0] or start)]
    if not rows or rows[0][0] != "#" or any(len(row) != 2 for row in rows if row[0] == "#"):
        return False
    tail, tails, heads = "", set(), set()
    for first, *rest in rows:
        if first == "#":
            tails.add(tail := rest[0])
        elif rest[1:] or first == tail or not all(map(is_number, rest)):
            return False
        else:
            heads.add(first)
    return source.suffix == ".lgl" or (len(tails) > 1 and bool(tails & heads))


def is_lgl(source: nz.Source) -> bool:
    return source.suffix == ".lgl" and looks_like_lgl(source)


@taking(*ATTRIBUTES)
def load_lgl(source: nz.Source, reading: Reading) -> nz.Graph:
    listing, tail = Listing(reading), ""
    for line, text in numbered_lines(source.text):
        name, *rest = text.removeprefix("#").split() or [""]
        if not name or rest[1:] or not (tail or text.startswith("#")):
            raise nz.InputError(
                f"line {line}: {quote(text)} is neither # and a vertex, nor under one, a "
                "neighbour and its weight."
            )
        listing.mention(name)
        if text.startswith("#"):
            tail = name
        else:
            listing.add_edge(line, tail, name, weight=rest[0] if rest else None)
    return listing.graph()


def _row(line: str) -> list[str]:
    return [word for word in _BETWEEN.split(re.sub(r":(?=\s|$)|\s#.*", " ", line)) if word]
