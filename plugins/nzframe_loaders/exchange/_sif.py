"""Cytoscape's simple interaction format: a node, a kind of interaction, and other nodes."""

from __future__ import annotations

import re
from collections.abc import Iterator

import nzframe as nz
from nzframe.toolkit import quote

from ..columns._lengths import is_number
from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ._listing import Listing, numbered_lines

_KINDS = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|(?:interacts|activates|inhibits|binds|regulates|controls|in.complex)\b.*"
    r"|interacts.with|activation|inhibition"
)


def looks_like_sif(source: nz.Source, is_labelled: bool = False) -> bool:
    """The second cells are a few words that name no node, and the third ones do name some."""
    start = file_start(source)
    rows = [row for row in _rows(start.rpartition("\n")[0] or start) if len(row[1]) > 1]
    if not rows or any(len(words) == 2 for _, words in rows):
        return False
    kinds, tails = ({words[place] for _, words in rows} for place in (1, 0))
    heads = {head for _, words in rows for head in words[2:]}
    if source.suffix == ".sif":
        return not kinds & (tails | heads) or kinds <= {"1", "-1", "+1"}
    if kinds & (tails | heads) or not all(kind[:1].isalpha() and len(kind) > 1 for kind in kinds):
        return False
    is_joined = bool(tails & heads) and 2 * len(kinds) < len(rows) and not is_labelled
    return all(map(_KINDS.fullmatch, kinds)) or (is_joined and not all(map(is_number, heads)))


def is_sif(source: nz.Source) -> bool:
    return source.suffix == ".sif" and looks_like_sif(source)


@taking(*ATTRIBUTES)
def load_sif(source: nz.Source, reading: Reading) -> nz.Graph:
    listing = Listing(reading)
    for line, words in _rows(source.text):
        if len(words) == 2:
            raise nz.InputError(
                f"line {line}: {quote(' '.join(words))} is not a node, an interaction and a node."
            )
        listing.mention(words[0], *words[2:])
        for head in words[2:]:
            listing.add_edge(line, words[0], head, interaction=words[1])
    return listing.graph()


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """One tab anywhere makes tabs the delimiter, so that names can have spaces."""
    delimiter = "\t" if "\t" in text else None
    for line, row in numbered_lines(text, "#"):
        yield line, list(filter(None, map(str.strip, row.split(delimiter))))
