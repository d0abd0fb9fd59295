"""What these formats share: numbered lines in, and a graph out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import tracked

from ..columns._direction import merge_opposite
from ..columns._reading import Reading
from ..columns._records import Records, from_records, number_ends, own_names
from ..columns._vertices import as_integers

_WORD = re.compile(r'"([^"]*)"|(\S+)')


def numbered_lines(text: str, comments: str = "") -> Iterator[tuple[int, str]]:
    """Yield the lines that are neither empty nor begin with one of these marks."""
    for number, line in enumerate(tracked("Reading", text.split("\n")), 1):
        if line.strip() and line.lstrip()[0] not in comments:
            yield number, line.strip()


def words_of(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(line)] if '"' in line else line.split()


class Listing(Records):
    """Records that know the line of each edge."""

    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self._reading, self._lines = reading, list[int]()

    def add_edge(self, line: int, tail: Any, head: Any, **attributes: Any) -> None:
        self.ends += tail, head
        self.edges.append({name: value for name, value in attributes.items() if value is not None})
        self._lines.append(line)

    def mention(self, *identifiers: object) -> None:
        for identifier in identifiers:
            self.vertices.setdefault(identifier, {})

    def graph(self, *, named_by: str = "", lists_both_ends: bool = False) -> nz.Graph:
        reading = self._reading
        if not (self.vertices or self.edges):
            raise nz.InputError("There is no graph: the input is empty.")
        reading.where = lambda edge: f"line {self._lines[edge]}"
        reading.ignore_captions()
        ends = number_ends(self, reading)
        names = None if reading.names else own_names(self, named_by)
        ends = ends._replace(names=as_integers(list(map(str, names or ends.names))))
        if lists_both_ends:
            kinds = np.unique([str(edge) for edge in self.edges], return_inverse=True)[1]
            kept = merge_opposite(ends.tails, ends.heads, kinds, reading, are_arcs=False)
            ends, self.edges = ends.only(kept), [self.edges[edge] for edge in kept.tolist()]
        return from_records(self, ends, reading)
