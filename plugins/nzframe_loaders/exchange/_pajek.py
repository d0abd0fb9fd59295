"""Pajek's networks. NetworkX's reader needs every vertex listed, and knows no lists of arcs."""

from __future__ import annotations

import re

import nzframe as nz
from nzframe.toolkit import quote

from ..columns._lengths import is_number, is_zero
from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ._listing import Listing, numbered_lines, words_of

_OPENING = re.compile(
    r"\s*+(?:%.*\s++)*+(?:\*network.*\s++(?:%.*\s++)*+)?\*vertices\s", re.IGNORECASE
)
_SECTIONS = ("network", "vertices", "arcs", "edges", "arcslist", "edgeslist", "matrix")


def is_pajek(source: nz.Source) -> bool:
    return _OPENING.match(file_start(source)) is not None


@taking(*ATTRIBUTES)
def load_pajek(source: nz.Source, reading: Reading) -> nz.Graph:
    listing, section, row, sides = Listing(reading), "", 0, [0]
    for line, text in numbered_lines(source.text, "%"):
        words = words_of(text)
        if text.startswith("*"):
            section, row = words[0][1:].lower(), 0
            if section == "vertices" and not listing.vertices:
                sides = _declare(words, line, listing)
            elif section in ("network", "vertices") and listing.vertices:
                reading.notes.append(f"Read the first network, and nothing from line {line} on.")
                break
            elif section not in _SECTIONS:
                reading.notes.append(f"Skipped the section {quote(words[0])}, from line {line}.")
            listing.directed |= section in ("arcs", "arcslist")
        elif section == "vertices":
            _describe(words, line, listing)
        elif section in ("arcs", "edges"):
            _add_edge(words, line, listing)
        elif section in ("arcslist", "edgeslist"):
            for head in words[1:]:
                listing.add_edge(line, words[0], head.lstrip("-"))
        elif section == "matrix":
            row += 1
            # In a network of two modes, the rows are the first mode and the columns the second.
            for column, cell in enumerate(words, 1 + sum(sides[1:2])):
                if not is_zero(cell):
                    listing.add_edge(line, str(row), str(column), weight=cell)
        elif not section:
            raise nz.InputError(f"line {line}: {quote(text)} comes before the line *Vertices.")
    return listing.graph(named_by="label", lists_both_ends=row > 0)


def _declare(words: list[str], line: int, listing: Listing) -> list[int]:
    if not words[1:] or not all(word.isdecimal() and len(word) < 20 for word in words[1:3]):
        raise nz.InputError(f"line {line}: *Vertices needs their number, as in *Vertices 5.")
    sides = list(map(int, words[1:3]))
    if sides[0] > nz.limits.SPARE_VERTICES:
        raise nz.InputError(
            f"line {line}: the limit for Pajek is {nz.limits.SPARE_VERTICES:,} vertices."
        )
    listing.mention(*map(str, range(1, sides[0] + 1)))
    return sides


def _describe(words: list[str], line: int, listing: Listing) -> None:
    if words[0] not in listing.vertices:
        raise nz.InputError(
            f"line {line}: there is no vertex {quote(words[0])}. "
            f"They are numbered 1 to {len(listing.vertices)}."
        )
    position = words[2:4] if len(words) > 3 and all(map(is_number, words[2:4])) else None
    listing.vertices[words[0]] = {"label": [*words, None][1], "pos": position}


def _add_edge(words: list[str], line: int, listing: Listing) -> None:
    tail, head, *rest = [*words[words[0].endswith(":") :], "", ""]
    weight = rest.pop(0) if rest and is_number(rest[0]) else "1"
    looks = dict(zip(rest[::2], rest[1::2], strict=False))
    listing.add_edge(
        line, tail, head or None, weight=weight, label=looks.get("l", looks.get("label"))
    )
