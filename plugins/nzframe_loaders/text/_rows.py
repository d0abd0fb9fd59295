"""Cutting one row of text into cells. This defines the syntax that `_blocks` reads in bulk.

The csv module has no brackets round a label, no rest of the line and no runs of blanks.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

_QUOTED = rb'"((?:[^"]++|"")*+)"'
_WORD = re.compile(
    rb'[ \t]*+(?P<cell>"(?P<quoted>(?:[^"\n]++|"")*+)"(?=[ \t\n])'
    rb"|\([^()\n]*+\)[^ \t\n]*+|[^ \t\n]++)"
)
_VECTOR = re.compile(rb"\( *-?\d+ *(?:, *-?\d+ *)+\)")
_BLANKS = b" \t"


@dataclass(frozen=True)
class Dialect:
    #: One byte, or none for runs of spaces and tabs.
    delimiter: bytes = b""
    #: The most cells that a row may have, or 0 for any number.
    width: int = 0
    #: Whether the last of those cells is the rest of the line.
    rest: bool = False
    #: The characters that begin a comment line.
    marks: bytes = b"#%"


class UnclosedQuote(Exception):
    pass


def is_comment(line: bytes, dialect: Dialect) -> bool:
    first = line.lstrip(b" " if dialect.delimiter == b"\t" else _BLANKS)[:1]
    return bool(first) and first in dialect.marks


def read_row(data: bytes, start: int, dialect: Dialect) -> tuple[list[bytes], int]:
    """Return the cells of the row at ``start``, less empty last ones, and where the next begins."""
    end = data.index(b"\n", start)
    if not dialect.delimiter:
        cells = _words(data[start : end + 1], dialect)
    elif data.find(b'"', start, end) < 0:
        cells = [cell.strip(_BLANKS) for cell in data[start:end].split(dialect.delimiter)]
    else:
        cells, end = _cells(data, start, dialect.delimiter, brackets=False)
    # A label such as (1,2) is often typed without the quotes that its commas call for.
    bracketed = dialect.delimiter and data.find(b"(", start, end) >= 0
    if bracketed and (any(cells[dialect.width :]) or _VECTOR.search(data, start, end)):
        cells, end = _cells(data, start, dialect.delimiter, brackets=True)
    while cells and not cells[-1]:
        cells.pop()
    return cells, end + 1


def _words(line: bytes, dialect: Dialect) -> list[bytes]:
    words: list[re.Match[bytes]] = []
    while word := _WORD.match(line, words[-1].end() if words else 0):
        if len(words) >= 2 and word["cell"].startswith(b"#"):
            break
        words.append(word)
    cells = [
        word["cell"] if word["quoted"] is None else _unquoted(word["quoted"]) for word in words
    ]
    if dialect.rest and len(words) > dialect.width:
        last = dialect.width - 1
        cells[last:] = [line[words[last].start("cell") : words[-1].end()]]
    return cells


def _cells(data: bytes, start: int, delimiter: bytes, *, brackets: bool) -> tuple[list[bytes], int]:
    pattern, cells = _cell_pattern(delimiter, brackets), []
    while True:
        match = pattern.match(data, start)
        assert match is not None
        plain = match[2]
        if plain is not None and plain.startswith(b'"') and plain.count(b'"') == 1:
            raise UnclosedQuote
        cells.append(_unquoted(match[1]) if plain is None else plain.strip(_BLANKS))
        start = match.end()
        if data[start - 1 : start] == b"\n":
            return cells, start - 1


@cache
def _cell_pattern(delimiter: bytes, brackets: bool) -> re.Pattern[bytes]:
    gap = b"[%s]*+" % _BLANKS.replace(delimiter, b"")
    stop = re.escape(delimiter) + rb"\n"
    plain = rb"(?:\([^()\n]*+\)|[^%s])*+" % stop if brackets else rb"[^%s]*+" % stop
    return re.compile(b"%s(?:%s%s|(%s))[%s]" % (gap, _QUOTED, gap, plain, stop))


def _unquoted(inside: bytes) -> bytes:
    return inside.replace(b'""', b'"').strip(_BLANKS)
