"""GDF, the format of GUESS that Gephi writes: a table of nodes and a table of edges."""

from __future__ import annotations

import csv
import re

import nzframe as nz
from nzframe.toolkit import quote

from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ._listing import Listing, numbered_lines

_HEADER = re.compile(r"\s*(node|edge)def>(.*)", re.IGNORECASE)


def is_gdf(source: nz.Source) -> bool:
    return _HEADER.match(file_start(source)) is not None


@taking(*ATTRIBUTES)
def load_gdf(source: nz.Source, reading: Reading) -> nz.Graph:
    listing, kind, columns = Listing(reading), "", list[str]()
    for line, text in numbered_lines(source.text):
        if header := _HEADER.match(text):
            kind = header[1].lower()
            columns = [[*column.split(), ""][0] for column in header[2].split(",")]
            continue
        if not kind:
            raise nz.InputError(f"line {line}: {quote(text)} comes before nodedef> or edgedef>.")
        mark = (
            "'" if re.search(r"(?:^|,)\s*'", text) and not re.search(r'(?:^|,)\s*"', text) else '"'
        )
        try:
            cells = [
                cell.strip()
                for cell in next(csv.reader([text], quotechar=mark, skipinitialspace=True))
            ]
        except csv.Error as error:
            raise nz.InputError(f"line {line}: {error}.") from None
        if kind == "node":
            listing.add_vertex(cells[0], dict(zip(columns, cells, strict=False)), f"line {line}")
        else:
            listing.add_edge(line, cells[0], [*cells, None][1])
            listing.edges[-1] = dict(zip(columns[2:], cells[2:], strict=False))
            listing.directed |= listing.edges[-1].get("directed") == "true"
    return listing.graph()
