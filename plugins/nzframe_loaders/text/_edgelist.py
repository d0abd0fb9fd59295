"""Edge lists: CSV, TSV, words between spaces, SNAP and KONECT."""

from __future__ import annotations

import ast
import re
from dataclasses import dataclass
from typing import Any

import nzframe as nz
from nzframe.toolkit import counted, option, quote, tracked

from ..columns._assembly import assemble, labels_of
from ..columns._direction import note_direction, one_way_column
from ..columns._labels import are_labels
from ..columns._lengths import is_length, is_number
from ..columns._reading import TABLE, Reading, taking
from ..columns._records import attribute_columns
from ..columns._roles import Roles, column_words, note_unused, refuse_times, table_roles
from ..columns._text_column import TextColumn
from ..columns._vertices import Ends, ends_from_text
from ..columns._wording import THIRD_IS_LABEL, listed
from ._arrows import without_arrows
from ._dense import as_matrix
from ._foreign import refuse_other_formats
from ._layout import Layout, find_layout
from ._lines import lines_of
from ._misreadings import doubt_names, note_lone_first_edge, note_size_line, refuse_edges_in_cells
from ._publishers import Claims, apply_claims, read_claims
from ._rows import Dialect
from ._sample import checked_delimiter, take_sample
from ._text_table import Body, TextTable, cut_table

_DIRECTION = re.compile(r"directed|direction", re.IGNORECASE)
_DIRECTED = re.compile(r"directed", re.IGNORECASE)


@taking(*TABLE, "header", "delimiter", "decimal")
def load_edge_list(source: nz.Source, reading: Reading) -> nz.Graph:
    refuse_other_formats(source, reading)
    mark = None if reading.delimiter is None else checked_delimiter(reading.delimiter)
    return read_edge_list(lines_of(source), reading, mark, "line", is_sure=bool(source.format))


def read_edge_list(
    data: bytes, reading: Reading, delimiter: bytes | None, unit: str, is_sure: bool = False
) -> nz.Graph:
    """Make a graph of the lines. ``unit`` is what errors call a line.

    Unless it ``is_sure`` that they are edges, they may be a matrix.
    """
    has_header = reading.header
    if has_header is not None and not isinstance(has_header, bool):
        raise nz.InputError(f"header is True or False, not {quote(has_header)}.")
    sample = take_sample(data)
    if not sample.lines and not sample.comments:
        raise nz.InputError("There are no edges: the input is empty. An edge is a line like a b 1.")
    if not is_sure and (matrix := as_matrix(data, sample, reading)) is not None:
        return matrix
    if not delimiter and (rewritten := without_arrows(data, sample, reading)):
        data, sample, delimiter = rewritten.data, take_sample(rewritten.data), b""
        has_header = False if rewritten.starts_with_edge and has_header is None else has_header
    claims = read_claims(sample.comments)
    layout = find_layout(sample, delimiter, has_header, reading, unit)
    refuse_edges_in_cells(layout, reading)
    reading.usual_decimal = "," if layout.delimiter == b";" else "."
    plan, table = _cut(data, layout, claims, reading, unit)
    lines = table.lines
    reading.where = lambda edge: f"{unit} {lines[edge]}"
    if not len(lines):
        raise nz.InputError(
            "There are no edges, only a header or comments. An edge is a line like a b 1."
        )
    ends = ends_from_text(
        table.columns[plan.roles.source], table.columns[plan.roles.target], reading
    )
    doubt_names(layout, reading)
    ends = apply_claims(ends, claims, reading)
    marked = one_way_column(plan.names)
    marks = None if marked is None else table.columns[marked]
    directed = claims.directed or reading.has_arrows or _says_directed(layout)
    note_direction(ends, reading, directed=directed, marks=marks)
    if layout.header is None and has_header is None:
        note_lone_first_edge(ends, layout, reading)
    if table.repeated_headers:
        again = listed(table.repeated_headers)
        reading.notes.append(f"Skipped the header where it comes again, in {unit} {again}.")
    if plan.has_dictionaries:
        return _from_dictionaries(ends, table, reading)
    return _from_columns(ends, table, plan, layout, reading)


@dataclass(frozen=True)
class _Plan:
    roles: Roles
    dialect: Dialect
    #: The name of each column, or its number.
    names: list[Any]
    #: Whether a header or an option promises the columns. Otherwise an empty one is absent.
    named: bool
    #: Whether the third column is as `networkx.write_edgelist` writes it.
    has_dictionaries: bool = False


def _cut(
    data: bytes, layout: Layout, claims: Claims, reading: Reading, unit: str
) -> tuple[_Plan, TextTable]:
    def cut(plan: _Plan, uncommented: frozenset[int] = frozenset()) -> TextTable:
        header = layout.header.line.text if layout.header else b""
        advice = _advice(layout)
        start, line = layout.above.end, layout.above.number + 1
        body = Body(data, start, line, plan.dialect, header, uncommented, unit, advice)
        places = *plan.roles, one_way_column(plan.names)
        return cut_table(body, [place for place in places if place is not None])

    thirds = [row[2] for row in layout.rows if len(row) > 2 and row[2]]
    is_followed = any(len(row) > 3 and is_length(row[2]) for row in layout.rows)
    third_is_label = bool(thirds) and not is_followed and are_labels(thirds, reading)
    plan = _plan(layout, claims, reading, third_is_label)
    table = cut(plan)
    if _third_is_mistaken(plan, table, layout, reading):
        plan = _plan(layout, claims, reading, not _third_is_label(plan))
        table = cut(plan)
    if uncommented := _rows_among_comments(plan, table, reading, unit):
        table = cut(plan, uncommented)
    if not layout.delimiter and not plan.named and len({len(row) for row in layout.rows}) > 1:
        advice = " Put quotes round a name that has spaces, and # before a remark."
        reading.cutting_advice = reading.cutting_advice or advice
    return plan, table


def _plan(layout: Layout, claims: Claims, reading: Reading, third_is_label: bool) -> _Plan:
    spaced = not layout.delimiter
    header = layout.header.names if layout.header else None
    words = column_words(reading)
    if spaced and not header and not words and _has_dictionaries(layout):
        return _Plan(Roles(0, 1, None, 2), Dialect(b"", 3, rest=True), [], False, True)
    seen = max(map(len, layout.rows), default=0) if spaced else layout.usual_width
    width = max(len(header), len(words)) if header else max(seen, len(words) or 4)
    roles = table_roles(header, width, reading, third_is_label=third_is_label)
    if claims.is_konect and not header and not words and reading.label is None:
        roles = roles._replace(label=None)  # The fourth column is a time.
    refuse_times(roles, header, reading)
    names: list[Any] = [*(header or words)]
    last = len(names) - 1 if names else max(place or 0 for place in roles)
    rest = spaced and roles.label == last and not claims.is_konect
    if spaced and header and reading.label is False:
        width = max(width, seen)
    names += range(len(names) + 1, (last + 1 if rest else seen) + 1) if not header else []
    dialect = Dialect(layout.delimiter, last + 1 if rest else width, rest)
    return _Plan(roles, dialect, names, named=bool(header or words))


def _has_dictionaries(layout: Layout) -> bool:
    rows = layout.rows
    return bool(rows) and all(row[2:] and row[2].startswith(("{'", '{"', "{}")) for row in rows)


def _third_is_label(plan: _Plan) -> bool:
    return plan.roles.label == 2


def _third_is_mistaken(plan: _Plan, table: TextTable, layout: Layout, reading: Reading) -> bool:
    """Tell whether the whole third column belies what the first rows suggested."""
    chosen = reading.length is not None or reading.label is not None
    if plan.named or plan.has_dictionaries or chosen or 2 not in table.columns:
        return False
    third = table.columns[2]
    sampled = any(len(row) > 2 and row[2] for row in layout.rows)
    if third.is_blank or (sampled and not _third_is_label(plan)):
        return False
    cells = third.distinct().values
    firsts = cells if layout.delimiter else [cell.split(" ")[0].split("\t")[0] for cell in cells]
    return are_labels(firsts, reading) != _third_is_label(plan)


def _advice(layout: Layout) -> str:
    if not layout.delimiter:
        return " Put quotes round a name that has spaces."
    mark = "a tab" if layout.delimiter == b"\t" else repr(layout.delimiter.decode())
    return f" Put quotes round a cell that has {mark} in it."


def _says_directed(layout: Layout) -> bool:
    names = layout.header.names if layout.header else []
    gephi_type = any(_DIRECTED.fullmatch(cell) for row in layout.rows for cell in row[2:])
    return gephi_type or any(map(_DIRECTION.fullmatch, names))


def _rows_among_comments(
    plan: _Plan, table: TextTable, reading: Reading, unit: str
) -> frozenset[int]:
    """Tell edges from a vertex such as #1 from edges that are commented out."""
    source, target, length, _ = plan.roles
    weighted = length is not None and not table.columns[length].is_blank
    shaped = {
        line: cells
        for line, cells in table.tight_comments.items()
        if len(cells) > max(source, target)
        and (not weighted or any(map(is_number, cells[length:][:1])))
    }
    if not shaped:
        return frozenset()
    known = {*table.columns[source].distinct().values, *table.columns[target].distinct().values}
    known |= {cells[target] for cells in shaped.values()}
    numbered = bool(known) and all(name.isdigit() for name in known)
    tabular = plan.dialect.delimiter and (weighted or not len(table.lines) or source != 0)

    marks_in_names = {name[:1] for name in known}

    def is_row(first: str) -> bool:
        if first in known or (tabular and source != 0):
            return True
        disabled = first.lstrip("#%") in known or (numbered and first[1:].isdigit())
        return not disabled and bool(tabular or (weighted and first[0] in marks_in_names))

    rows = [line for line, cells in shaped.items() if is_row(cells[0])]
    skipped = [line for line, cells in shaped.items() if not is_row(cells[0])]
    if rows:
        reading.caveats.append(
            f"Read {counted(len(rows), unit)} beginning with # or % as edges, first {unit} "
            f"{rows[0]}. To make a comment, put a space after the mark."
        )
    if skipped and (weighted or any(shaped[line][target] in known for line in skipped)):
        reading.caveats.append(
            f"Skipped {counted(len(skipped), unit)} beginning with # or % as comments, first "
            f"{unit} {skipped[0]}. If the mark is part of a name, put the name in quotes."
        )
    return frozenset(rows)


def _from_columns(
    ends: Ends, table: TextTable, plan: _Plan, layout: Layout, reading: Reading
) -> nz.Graph:
    lengths, labels = (None if at is None else table.columns[at] for at in plan.roles[2:])
    if not plan.named:
        if labels is not None and labels.is_blank and reading.label is None:
            labels = None
        if lengths is not None and lengths.is_blank and labels is None and reading.length is None:
            lengths, reading.length_as_label = None, ""
        if lengths is not None and labels is None and reading.group is not None:
            _refuse_bit_strings(layout, table, reading)
        if lengths is not None and labels is not None and reading.group is not None:
            _refuse_split_products(layout, lengths, labels, reading)
        if labels is None:
            note_size_line(ends, table, layout, reading)
    hidden = [*plan.roles, *([2] if reading.unit_lengths and not plan.named else [])]
    unused = [n for at, n in enumerate(plan.names) if at not in hidden and n not in ("_", "-")]
    note_unused(unused, reading, lengths, labels)
    try:
        return assemble(ends, lengths, labels_of(labels, reading, named=plan.named), reading)
    except nz.InputError as error:
        raise _with_rest_explained(error, plan, layout, reading) from error.__cause__


def _with_rest_explained(
    error: nz.InputError, plan: _Plan, layout: Layout, reading: Reading
) -> nz.InputError:
    surplus = all(len(row) > plan.dialect.width for row in layout.rows)
    if reading.has_colons or not (plan.dialect.rest and surplus and "not a label" in str(error)):
        return error
    words = column_words(reading) or ["source", "target", "length", "label"]
    skipping = option("columns", ",".join([*map(str, words), "_"]))
    return nz.InputError(f"{error} The label is the rest of the line; to end it, use {skipping}.")


def _refuse_bit_strings(layout: Layout, table: TextTable, reading: Reading) -> None:
    if reading.length is None and reading.label is None:
        column = table.columns[2]
        for row in range(min(len(column), len(layout.rows))):
            if re.fullmatch("0[01]+", column.cell(row)):
                raise reading.refusal(
                    row,
                    f"{quote(column.cell(row))} stands where the length goes, but looks like a "
                    f"label. Put a length before it, or use {THIRD_IS_LABEL}.",
                )


def _refuse_split_products(
    layout: Layout, lengths: TextColumn, labels: TextColumn, reading: Reading
) -> None:
    """An empty factor is the identity, so ``1 | (1 2)`` would pass for a length and a label."""
    if not layout.delimiter and reading.length is None and reading.label is None:
        for row in range(min(len(labels), len(layout.rows))):
            if labels.cell(row).startswith("|"):
                raise reading.refusal(
                    row,
                    f"{quote(lengths.cell(row))} could be the length, or the first factor of the "
                    f"label. Write both, or use {THIRD_IS_LABEL}.",
                )


def _from_dictionaries(ends: Ends, table: TextTable, reading: Reading) -> nz.Graph:
    cells = table.columns[2].distinct()
    records = []
    for code, cell in enumerate(tracked("Reading attributes", cells.values)):
        records.append(_literal(cell or "{}"))
        if not isinstance(records[-1], dict):
            raise reading.refusal(
                cells.first_row(code),
                f"{quote(cell)} is not a dictionary of plain values, like {{'weight': 2}}.",
            )
    reading.cutting_advice = ""
    lengths, labels = attribute_columns([records[code] for code in cells.codes.tolist()], reading)
    return assemble(ends, lengths, labels, reading)


def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text))
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return None
