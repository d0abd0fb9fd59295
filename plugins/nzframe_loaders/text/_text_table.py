"""Cutting the body of a file into columns, block by block.

pandas.read_csv is slow to import, loses each row's line, and has no label to the end of a line.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, check_counts, map_pieces, pieces, quote

from ..columns._text_column import TextColumn
from ._blocks import cut_block
from ._rows import Dialect, UnclosedQuote, is_comment, read_row

BLOCK_SIZE = 1 << 19


@dataclass
class TextTable:
    columns: dict[int, TextColumn]
    #: The line on which each row starts.
    lines: Sequence[int] | Array
    #: Comment lines that have no space after their mark, and so might be rows.
    tight_comments: dict[int, list[str]]
    #: The lines on which the header comes again.
    repeated_headers: list[int]


@dataclass
class Body:
    """The rows of a file: those from the byte ``start`` on, which is on line ``line``."""

    data: bytes
    start: int
    line: int
    dialect: Dialect
    header: bytes = b""
    #: Lines that are rows, although they begin like comments.
    uncommented: Collection[int] = ()
    #: What a line is called, and how to mend one with too many cells.
    unit: str = "line"
    advice: str = ""


class _Stretch(NamedTuple):
    start: int
    stop: int
    #: Its lines, counted from the first of the body.
    lines: slice


def cut_table(body: Body, places: Iterable[int]) -> TextTable:
    """Return the columns at these places. A cell that a row lacks is empty."""
    stretches = _stretches(body)
    line_count = stretches[-1].lines.stop if stretches else 0
    check_counts("The file", edges=line_count)
    cutter = _Cutter(body, places, line_count)
    count = len(stretches)
    regular = list(
        map_pieces("Reading", lambda at: cutter.cut_in_bulk(stretches[at.start]), count, 1)
    )
    for piece in pieces("Reading", count, 1):
        for stretch, is_regular in zip(stretches[piece], regular[piece], strict=True):
            cutter.finish(stretch, is_regular)
    return cutter.table()


def _stretches(body: Body) -> list[_Stretch]:
    data, start, line = body.data, body.start, 0
    letters = np.frombuffer(data, np.uint8)
    stretches = []
    while start < len(data):
        stop = data.index(b"\n", min(start + BLOCK_SIZE, len(data) - 1)) + 1
        count = int(np.count_nonzero(letters[start:stop] == ord("\n")))
        stretches.append(_Stretch(start, stop, slice(line, line + count)))
        start, line = stop, line + count
    return stretches


class _Cutter:
    """Keeps a place for every line, so that blocks can be cut in any order."""

    def __init__(self, body: Body, places: Iterable[int], line_count: int) -> None:
        self._body = body
        # Cells that had to be rewritten are kept after the data, which can double its size.
        offset = np.int32 if len(body.data) < 2**30 else np.int64
        self._starts = {place: np.zeros(line_count, offset) for place in places}
        self._widths = {place: np.zeros(line_count, np.int32) for place in self._starts}
        self._is_row = np.zeros(line_count, bool)
        self._rewritten = bytearray()
        self._tight_comments: dict[int, list[str]] = {}
        self._repeated_headers: list[int] = []
        self._start, self._line = body.start, 0

    def cut_in_bulk(self, stretch: _Stretch) -> bool:
        text, header = self._body.data[stretch.start : stretch.stop], self._body.header
        # Looking for single letters is much quicker, and rules out most blocks.
        if header and all(map(text.__contains__, header)) and header in text:
            return False
        block = cut_block(text, self._body.dialect)
        if block is not None:
            lines = stretch.lines if block.lines is None else block.lines + stretch.lines.start
            self._store(lines, block.spans, stretch.start)
        return block is not None

    def finish(self, stretch: _Stretch, is_regular: bool) -> None:
        """Read row by row what is irregular, or begins inside a quoted cell."""
        if is_regular and self._start == stretch.start:
            self._start, self._line = stretch.stop, stretch.lines.stop
            return
        self._is_row[stretch.lines] = False
        for widths in self._widths.values():
            widths[stretch.lines] = 0
        rows, lines = [], []
        while self._start < stretch.stop:
            line = self._line
            if cells := self._next_row():
                rows.append(cells)
                lines.append(line)
        width = min(max(map(len, rows), default=0), max(self._starts) + 1)
        spans = [self._rewrite(rows, place) for place in range(width)]
        self._store(np.array(lines, np.intp), spans, len(self._body.data))

    def table(self) -> TextTable:
        buffer = self._body.data + self._rewritten if self._rewritten else self._body.data
        first, count = self._body.line, int(np.count_nonzero(self._is_row))
        rows: slice | Array = slice(count)
        lines: Sequence[int] | Array = range(first, first + count)
        if not self._is_row[rows].all():
            rows = np.flatnonzero(self._is_row)
            lines = rows + first
        columns = {
            place: TextColumn(buffer, starts[rows], self._widths[place][rows])
            for place, starts in self._starts.items()
        }
        return TextTable(columns, lines, self._tight_comments, self._repeated_headers)

    def _store(self, lines: slice | Array, spans: list[tuple[Array, Array]], offset: int) -> None:
        self._is_row[lines] = True
        for place, (starts, ends) in enumerate(spans):
            if place in self._starts:
                self._starts[place][lines] = starts + offset
                self._widths[place][lines] = ends - starts

    def _rewrite(self, rows: list[list[bytes]], place: int) -> tuple[Array, Array]:
        cells = [row[place] if place < len(row) else b"" for row in rows]
        widths = np.fromiter(map(len, cells), np.int64, len(cells))
        ends = np.cumsum(widths) + len(self._rewritten)
        self._rewritten += b"".join(cells)
        return ends - widths, ends

    def _next_row(self) -> list[bytes]:
        body, start, number = self._body, self._start, self._body.line + self._line
        line = body.data[start : body.data.index(b"\n", start) + 1]
        self._start += len(line)
        self._line += 1
        if line == body.header and not is_comment(line, body.dialect):
            self._repeated_headers.append(number)
            return []
        if is_comment(line, body.dialect) and number not in body.uncommented:
            self._keep_if_tight(line, number)
            return []
        try:
            cells, self._start = read_row(body.data, start, body.dialect)
        except UnclosedQuote:
            raise self._refusal(number, line, "opens a quote that is not closed.") from None
        self._line += body.data.count(b"\n", start + len(line), self._start)
        if len(cells) > body.dialect.width:
            complaint = f"has {len(cells)} cells, where {body.dialect.width} were expected."
            raise self._refusal(number, line, complaint + body.advice)
        return cells

    def _keep_if_tight(self, line: bytes, number: int) -> None:
        if line.lstrip()[1:2] in b" \t\n" or line == self._body.header:
            return
        try:
            cells, _ = read_row(line, 0, self._body.dialect)
        except UnclosedQuote:
            return
        if 2 <= len(cells) <= self._body.dialect.width:
            self._tight_comments[number] = [cell.decode() for cell in cells]

    def _refusal(self, number: int, line: bytes, complaint: str) -> nz.InputError:
        shown = quote(line.decode().strip())
        return nz.InputError(f"{self._body.unit} {number}: {shown} {complaint}")
