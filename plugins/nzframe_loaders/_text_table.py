"""Cutting the body of a file into columns, block by block."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

import nzframe as nz
from nzframe.toolkit import progress, quote

from ._blocks import Block, cut_block
from ._reading import Array, check_counts
from ._rows import Dialect, UnclosedQuote, is_comment, read_row
from ._text_column import WIDEST, TextColumn

_BLOCK = 1 << 17


@dataclass
class TextTable:
    columns: dict[int, TextColumn]
    #: The line on which each row starts.
    lines: Array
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


def cut_table(body: Body, places: Iterable[int]) -> TextTable:
    """Return the columns at these places. A cell that a row lacks is empty."""
    cutter = _Cutter(body, places)
    with progress("Reading", len(body.data) - body.start) as advance:
        while cutter.start < len(body.data):
            before = cutter.start
            cutter.take_block()
            advance(cutter.start - before)
    return cutter.table()


class _Cutter:
    def __init__(self, body: Body, places: Iterable[int]) -> None:
        self._body = body
        self.start, self._line = body.start, body.line
        most = _count_lines(body.data, body.start)
        check_counts("The file", edges=most)
        # Cells that had to be rewritten are kept after the data, which can double its size.
        offset = np.int32 if len(body.data) < 2**30 - WIDEST else np.int64
        self._starts = {place: np.zeros(most, offset) for place in places}
        self._widths = {place: np.zeros(most, np.int32) for place in self._starts}
        self._lines = np.zeros(most, offset)
        self._count = 0
        self._rewritten = bytearray()
        self._tight_comments: dict[int, list[str]] = {}
        self._repeated_headers: list[int] = []

    def take_block(self) -> None:
        data, header = self._body.data, self._body.header
        stop = data.index(b"\n", min(self.start + _BLOCK, len(data) - 1)) + 1
        text = data[self.start : stop]
        repeats_header = header and all(map(text.__contains__, header)) and header in text
        block = None if repeats_header else cut_block(text, self._body.dialect)
        if block is None:
            self._take_rows(stop)
        else:
            self._store(block, self.start, self._line)
            self.start, self._line = stop, self._line + _count_lines(text, 0)

    def table(self) -> TextTable:
        buffer = b"".join([self._body.data, self._rewritten, bytes(WIDEST + 8)])
        rows = slice(self._count)
        columns = {
            place: TextColumn(buffer, starts[rows], self._widths[place][rows])
            for place, starts in self._starts.items()
        }
        return TextTable(columns, self._lines[rows], self._tight_comments, self._repeated_headers)

    def _store(self, block: Block, offset: int, first_line: int) -> None:
        rows = slice(self._count, self._count + len(block.lines))
        self._lines[rows] = block.lines + first_line
        for place, (starts, ends) in enumerate(block.spans):
            if place in self._starts:
                self._starts[place][rows] = starts + offset
                self._widths[place][rows] = ends - starts
        self._count = rows.stop

    def _take_rows(self, stop: int) -> None:
        rows, lines = [], []
        while self.start < stop:
            line = self._line
            if cells := self._next_row():
                rows.append(cells)
                lines.append(line)
        spans = []
        for place in range(min(max(map(len, rows), default=0), max(self._starts) + 1)):
            cells = [row[place] if place < len(row) else b"" for row in rows]
            widths = np.fromiter(map(len, cells), np.int64, len(cells))
            ends = np.cumsum(widths) + len(self._rewritten)
            self._rewritten += b"".join(cells)
            spans.append((ends - widths, ends))
        self._store(Block(np.array(lines, np.int64), spans), len(self._body.data), 0)

    def _next_row(self) -> list[bytes]:
        body, start, number = self._body, self.start, self._line
        line = body.data[start : body.data.index(b"\n", start) + 1]
        self.start, self._line = start + len(line), number + 1
        if line == body.header:
            self._repeated_headers.append(number)
            return []
        if is_comment(line, body.dialect) and number not in body.uncommented:
            self._keep_if_tight(line, number)
            return []
        try:
            cells, self.start = read_row(body.data, start, body.dialect)
        except UnclosedQuote:
            raise self._refusal(number, line, "opens a quote that is not closed.") from None
        self._line = number + body.data.count(b"\n", start, self.start)
        if len(cells) > body.dialect.width:
            complaint = f"has {len(cells)} cells, where {body.dialect.width} were expected."
            raise self._refusal(number, line, complaint + body.advice)
        return cells

    def _keep_if_tight(self, line: bytes, number: int) -> None:
        if line.lstrip()[1:2] not in b" \n" or self._body.dialect.delimiter:
            try:
                cells, _ = read_row(line, 0, self._body.dialect)
            except UnclosedQuote:
                return
            if 2 <= len(cells) <= self._body.dialect.width and cells[0][1:2] != b" ":
                self._tight_comments[number] = [cell.decode() for cell in cells]

    def _refusal(self, number: int, line: bytes, complaint: str) -> nz.InputError:
        shown = quote(line.decode().strip())
        return nz.InputError(f"{self._body.unit} {number}: {shown} {complaint}")


def _count_lines(data: bytes, start: int) -> int:
    # NumPy counts several times faster than `bytes.count`.
    letters = np.frombuffer(data, np.uint8)
    pieces = range(start, len(data), 2 * _BLOCK)
    return sum(int(np.count_nonzero(letters[at : at + 2 * _BLOCK] == 10)) for at in pieces)
