"""Lists, and other collections, with a tuple or a dictionary for each edge."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Set
from itertools import islice
from typing import Any

import numpy as np

import nzframe as nz
from nzframe import limits
from nzframe.toolkit import check_counts, option, quote, tracked

from ..assembly._adjacency import suspect_matrix
from ..assembly._assembly import assemble
from ..assembly._records import attribute_columns
from ..assembly._table import Table, values_of
from ..columns._columns import Distinct, ValueColumn, is_missing
from ..columns._labels import are_labels
from ..columns._lengths import is_number
from ..columns._reading import FIRST_ROWS, TABLE, Reading, taking
from ..columns._roles import column_words, refuse_times, role_of, table_roles
from ..columns._vertices import Ends, ends_from_values
from ..text._header import is_unmistakable


def is_edge_collection(source: nz.Source) -> bool:
    """NetworkX's views are claimed too, so that they are refused with the reason."""
    given = source.object
    if isinstance(given, list | tuple) and len(given) == 2 and _is_table(given[0]):
        return False  # No edge looks like that, but a mesh's points and faces do.
    return isinstance(given, list | tuple | Set | Iterator) or _is_networkx_view(given)


@taking("tuples", *TABLE, written=False)
def load_tuples(source: nz.Source, reading: Reading) -> nz.Graph:
    rows = _rows(source)
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(name for row in rows for name in row))
        return _from_table([[row.get(name) for name in header] for row in rows], header, reading)
    _check_rows(rows, reading)
    if any(isinstance(row[-1], dict) for row in rows) and all(map(_has_attributes, rows)):
        records: list[Any] = [row[2] if len(row) > 2 else {} for row in rows]
        ends = _ends(rows, (0, 1), reading)
        return assemble(ends, *attribute_columns(records, reading), reading)
    if rows and _is_header(rows[0]):
        reading.notes.append(f"Read the first row, {quote(rows[0])}, as the header.")
        return _from_table(rows[1:], list(rows[0]), reading)
    if not source.format:
        suspect_matrix(rows, option("format", "tuples"), reading)
    return _from_table(rows, _field_names(rows), reading)


def _is_table(row: Any) -> bool:
    is_nested = isinstance(row, list) and len(row) > 2 and isinstance(row[0], list | np.ndarray)
    # Ends and labels may be tuples, but then a fourth entry is a length.
    if isinstance(row, list | tuple) and len(row) > 3:
        is_nested |= all(isinstance(entry, tuple) for entry in row[:4])
    return is_nested or (isinstance(row, np.ndarray) and row.ndim == 2)


def _is_networkx_view(given: object) -> bool:
    return type(given).__module__.startswith("networkx.classes.reportviews")


def _rows(source: nz.Source) -> list[Any]:
    if _is_networkx_view(source.object):
        raise nz.InputError(
            "This is a view of a NetworkX graph, which does not tell whether the order of an "
            "edge's ends is meant. Load the graph itself."
        )
    if isinstance(source.object, np.ndarray) and source.object.ndim == 2:
        return list(source.object.tolist())
    if not is_edge_collection(source):
        raise nz.InputError("The tuples format is for a list of tuples, and this is not one.")
    rows = list(islice(source.object, limits.EDGES + 1))
    check_counts("The list", edges=len(rows))
    return rows


def _check_rows(rows: list[Any], reading: Reading) -> None:
    for index, row in enumerate(tracked("Reading", rows)):
        flat_array = isinstance(row, np.ndarray) and row.ndim == 1
        if not (flat_array or isinstance(row, tuple | list)) or len(row) < 2:
            advice = " For lines of text, use nz.loads." if isinstance(row, str) else ""
            raise reading.refusal(
                index, f"{quote(row)} is not (tail, head, length, label).{advice}"
            )


def _is_header(row: Any) -> bool:
    """`csv.reader` gives the header as a row like any other."""
    if not all(isinstance(name, str) and not is_number(name) for name in row):
        return False
    roles = {role_of(name) for name in row if is_unmistakable(name)}
    return roles >= {"source", "target"}


def _field_names(rows: list[Any]) -> list[str] | None:
    """Return the fields of named tuples, if they say where the ends are."""
    kinds = {getattr(kind, "_fields", ()) for kind in set(map(type, rows))}
    fields = list(kinds.pop()) if len(kinds) == 1 else []
    says_where = set(map(role_of, fields)) >= {"source", "target"} or fields[:1] == ["Index"]
    return fields if says_where else None


def _has_attributes(row: Any) -> bool:
    return len(row) == 2 or (len(row) == 3 and isinstance(row[2], dict))


def _ends(rows: list[Any], places: tuple[int, int], reading: Reading) -> Ends:
    cells = [row[place] if place < len(row) else None for row in rows for place in places]
    return ends_from_values(Distinct.of(cells), reading)


def _from_table(rows: list[Any], header: list[Any] | None, reading: Reading) -> nz.Graph:
    width = max(map(len, rows), default=2)
    if header is not None:
        header = [*header, *range(len(header) + 1, width + 1)]
        width = len(header)
    thirds = [row[2] for row in rows if len(row) > 2 and not is_missing(row[2])]
    third_is_label = width == 3 and bool(thirds) and are_labels(thirds, reading)
    reading.first_rows = rows[:FIRST_ROWS]
    roles = table_roles(header, width, reading, third_is_label=third_is_label)
    refuse_times(roles, header, reading)
    ends, words = _ends(rows, roles[:2], reading), column_words(reading)
    names = header or [*words, *range(len(words) + 1, width + 1)]
    table = Table(names, roles.within(width), lambda at: _column(rows, at), bool(header or words))
    return assemble(ends, *values_of(table, reading), reading)


def _column(rows: list[Any], place: int) -> ValueColumn:
    return ValueColumn([row[place] if place < len(row) else None for row in rows])
