"""Cutting many regular lines into cells at once. Anything irregular is left to `_rows`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array

from ._rows import Dialect

_NEWLINE, _TAB, _SPACE, _QUOTE, _BRACKET, _CLOSING = b'\n\t "()'
_MOST_PADDING = 40


class Block(NamedTuple):
    #: The lines that are rows, or ``None`` if all are.
    lines: Array | None
    #: Where the cells of each column start and end.
    spans: list[tuple[Array, Array]]


class _Cells(NamedTuple):
    starts: Array
    ends: Array
    #: The number of cells in each line.
    counts: Array


def cut_block(text: bytes, dialect: Dialect) -> Block | None:
    """Cut whole lines exactly as `read_row` would, or return ``None``."""
    cells = _delimited(text, dialect) if dialect.delimiter else _spaced(text, dialect)
    if cells is None:
        return None
    starts, ends, counts = cells
    most = int(counts.max())
    if most > dialect.width and not dialect.rest:
        return None
    if counts.min() == most > 0 and (ends[::most] > starts[::most]).all():
        spans = [(starts[place::most], ends[place::most]) for place in range(most)]
        if most > dialect.width:
            spans[dialect.width - 1 :] = [(spans[dialect.width - 1][0], spans[-1][1])]
        return Block(None, spans)
    return _ragged(cells, min(most, dialect.width), dialect)


def _ragged(cells: _Cells, width: int, dialect: Dialect) -> Block:
    starts, ends, counts = cells
    stops = np.cumsum(counts)
    filled = np.concatenate([[0], np.cumsum(ends - starts)])
    lines = np.flatnonzero(filled[stops] > filled[stops - counts])
    firsts, lasts = (stops - counts)[lines], stops[lines] - 1
    spans = []
    for place in range(width):
        cell = np.minimum(firsts + place, lasts)
        end = ends[lasts if place == dialect.width - 1 else cell]
        spans.append((np.where(firsts + place <= lasts, starts[cell], end), end))
    return Block(lines, spans)


def _delimited(text: bytes, dialect: Dialect) -> _Cells | None:
    letters = np.frombuffer(text, np.uint8)
    newlines = letters == _NEWLINE
    ends = np.flatnonzero(newlines | (letters == dialect.delimiter[0]))
    quotes = np.flatnonzero(letters == _QUOTE) if _QUOTE in text else np.empty(0, np.intp)
    if len(quotes):
        inside = np.searchsorted(quotes, ends) % 2 == 1
        if (letters[ends[inside]] == _NEWLINE).any():
            return None
        ends = ends[~inside]
    if _BRACKET in text and _cuts_brackets(letters, ends):
        return None
    starts = np.empty_like(ends)
    starts[0] = 0
    np.add(ends[:-1], 1, out=starts[1:])
    counts = _counts(letters, ends, int(np.count_nonzero(newlines)))
    padded = _SPACE in text or (dialect.delimiter != b"\t" and _TAB in text)
    if padded and not _trim(letters, starts, ends):
        return None
    if _has_comment(text, starts, counts, dialect):
        return None
    if len(quotes):
        quoted = (letters[starts] == _QUOTE) & (letters[ends - 1] == _QUOTE) & (ends - starts > 1)
        if 2 * np.count_nonzero(quoted) != len(quotes):
            return None
        starts += quoted
        ends -= quoted
        if not _trim(letters, starts, ends):
            return None
    return _Cells(starts, ends, counts)


def _spaced(text: bytes, dialect: Dialect) -> _Cells | None:
    if _QUOTE in text or (b"#" in text and (b" #" in text or b"\t#" in text)):
        return None
    letters = np.frombuffer(text, np.uint8)
    newlines = letters == _NEWLINE
    gaps = newlines | (letters == _SPACE) | (letters == _TAB)
    changes = np.flatnonzero(np.diff(gaps, prepend=True))
    starts, ends = changes[0::2], changes[1::2]
    stops = np.searchsorted(starts, np.flatnonzero(newlines))
    counts = np.diff(stops, prepend=0)
    if _has_comment(text, starts, counts, dialect):
        return None
    if _BRACKET in text:
        places = np.arange(len(starts)) - np.repeat(stops - counts, counts)
        in_rest = (places >= dialect.width - 1) & dialect.rest
        if ((letters[starts] == _BRACKET) & ~in_rest).any():
            return None
    return _Cells(starts, ends, counts)


def _cuts_brackets(letters: Array, ends: Array) -> bool:
    """Tell whether a cell ends between a bracket and the next one, which closes it."""
    brackets = np.flatnonzero((letters == _BRACKET) | (letters == _CLOSING))
    opens, cells = letters[brackets] == _BRACKET, np.searchsorted(ends, brackets)
    return bool((opens[:-1] & ~opens[1:] & (cells[:-1] != cells[1:])).any())


def _counts(letters: Array, ends: Array, line_count: int) -> Array:
    """Count the cells of each line, trying first whether all lines have equally many."""
    usual, surplus = divmod(len(ends), line_count)
    if not surplus and (letters[ends[usual - 1 :: usual]] == _NEWLINE).all():
        return np.full(line_count, usual)
    return np.diff(np.flatnonzero(letters.take(ends) == _NEWLINE), prepend=-1)


def _has_comment(text: bytes, starts: Array, counts: Array, dialect: Dialect) -> bool:
    marks = [mark for mark in dialect.marks if mark in text]
    if not marks:
        return False
    firsts = starts[(np.cumsum(counts) - counts)[counts > 0]]
    return bool(np.isin(np.frombuffer(text, np.uint8)[firsts], marks).any())


def _trim(letters: Array, starts: Array, ends: Array) -> bool:
    """Move the bounds in past spaces and tabs, and tell whether there were few enough."""
    for bounds, step, outside in ((starts, 1, 0), (ends, -1, 1)):
        found = letters.take(bounds - outside)
        cells = np.flatnonzero(((found == _SPACE) | (found == _TAB)) & (starts < ends))
        for _ in range(_MOST_PADDING):
            if not len(cells):
                break
            bounds[cells] += step
            found = letters.take(bounds[cells] - outside)
            cells = cells[((found == _SPACE) | (found == _TAB)) & (starts[cells] < ends[cells])]
        if len(cells):
            return False
    return True
