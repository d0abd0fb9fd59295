"""METIS graphs: two counts, and then a line of neighbours for each vertex."""

from __future__ import annotations

import re
from collections import Counter

import nzframe as nz
from nzframe.toolkit import counted, quote, tracked

from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ._listing import Listing

_OPENING = re.compile(
    r"\s*+(?:%.*\s++)*+(\d{1,9})[ \t]+(\d{1,12})((?:[ \t]+\d{1,3}){0,2})[ \t]*(?:\n|$)"
)
_MOST_COMMENTS = 1000


def looks_like_metis(source: nz.Source) -> bool:
    """The counts must be right, and each edge listed from both its ends."""
    opening = _OPENING.match(file_start(source))
    if opening is None:
        return False
    lines = max(map((source.data or b"").count, (b"\n", b"\r")))
    if not 1 < int(opening[1]) <= lines <= int(opening[1]) + _MOST_COMMENTS:
        return False
    try:
        return bool(_arcs(source.text))
    except nz.InputError:
        return False


def is_metis(source: nz.Source) -> bool:
    return source.suffix in (".graph", ".metis") and looks_like_metis(source)


@taking(*ATTRIBUTES)
def load_metis(source: nz.Source, reading: Reading) -> nz.Graph:
    listing, arcs = Listing(reading), _arcs(source.text)
    listing.mention(*range(1, _header(source.text)[0] + 1))
    for line, tail, head, weight in arcs:
        if tail <= head:
            listing.add_edge(line, tail, head, weight=weight)
    return listing.graph()


def _header(text: str) -> tuple[int, int, list[str], int]:
    opening = _OPENING.match(text)
    if opening is None:
        raise nz.InputError("A METIS file begins with the numbers of its vertices and edges.")
    return int(opening[1]), int(opening[2]), opening[3].split(), opening.end()


def _arcs(text: str) -> list[tuple[int, int, int, str | None]]:
    size, count, options, start = _header(text)
    has_sizes, has_weights, has_lengths = (digit == "1" for digit in [*options, ""][0].zfill(3))
    skipped, step = has_sizes + has_weights * int([*options, "1", "1"][1]), 1 + has_lengths
    lines = enumerate(text[start:].split("\n"), text.count("\n", 0, start) + 1)
    rows = [(line, row) for line, row in lines if not row.startswith("%")]
    if len(rows) < size or any(row.strip() for _, row in rows[size:]):
        raise nz.InputError(f"A METIS file of {size:,} vertices has as many lines after its first.")
    arcs = []
    for tail, (line, row) in enumerate(tracked("Reading", rows[:size]), 1):
        words = row.split()[skipped:]
        if len(words) % step or not all(w.isdecimal() and len(w) < 19 for w in words[::step]):
            raise nz.InputError(f"line {line}: {quote(row)} is not a list of neighbours.")
        weights = words[1::2] if has_lengths else [None] * len(words)
        arcs += [(line, tail, int(h), w) for h, w in zip(words[::step], weights, strict=True)]
    pairs = Counter(arc[1:] for arc in arcs)
    for line, tail, head, weight in arcs:
        if pairs[tail, head, weight] != pairs[head, tail, weight]:
            raise nz.InputError(f"line {line}: vertex {head} does not list this edge too.")
    if len(arcs) != 2 * count:
        raise nz.InputError(
            f"The file declares {counted(count, 'edge')}, but has {len(arcs) // 2:,}."
        )
    return arcs
