"""A column of a table, whether its cells are text or Python values."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from nzframe.toolkit import Array, map_pieces, pieces, tabulate

# So many rows fit the cache.
_ROWS = 1 << 16
_COMPARING = "Comparing cells"


class Distinct(NamedTuple):
    """Each value once, in order of first appearance. Row ``i`` holds ``values[codes[i]]``."""

    values: list[Any]
    codes: Array

    @classmethod
    def of(cls, cells: list[Any]) -> Distinct:
        return cls(*tabulate(cells))

    def first_row(self, code: int) -> int:
        return int(np.argmax(self.codes == code))


class Column(Protocol):
    def __len__(self) -> int: ...

    def cell(self, row: int) -> Any: ...

    def numbers(self) -> Array | None:
        """Return the cells as an array, if all are plain numbers."""

    def distinct(self) -> Distinct: ...


class ValueColumn:
    """Cells held in a list or an array."""

    def __init__(self, values: list[Any] | Array) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    def cell(self, row: int) -> Any:
        value = self._values[row]
        return value.item() if isinstance(value, np.number | np.bool_) else value

    def numbers(self) -> Array | None:
        values = self._values
        if isinstance(values, list):
            kinds = set(map(type, values))
            if kinds != {float} and not (kinds == {int} and max(map(abs, values)) < 2**63):
                return None
            values = np.array(values)
        if values.dtype.kind not in "iuf" or (values.dtype.kind == "f" and np.isnan(values).any()):
            return None
        return values

    def distinct(self) -> Distinct:
        values = self._values
        if isinstance(values, list):
            return Distinct.of(values)
        if values.dtype in (np.float16, np.float32):
            return Distinct(*tabulate(values))
        if values.dtype.kind not in "iuf":
            return Distinct.of(values.tolist())
        wide = values.astype(f"{values.dtype.kind}8")
        firsts, codes = group_equal([wide.view(np.uint64)])
        return Distinct(values[firsts].tolist(), codes)


def for_rows(description: str, work: Callable[[slice], bool | None], count: int) -> bool:
    """Work on all the rows, unless a piece of them returns ``False``. Tell whether none did."""
    return False not in map_pieces(description, work, count, _ROWS)


def group_equal(words: list[Array]) -> tuple[Array, Array]:
    """Group rows that agree in every array of 64-bit words, in linear time.

    Return the first row of each group, in order, and the group of each row. ``np.unique`` sorts,
    and ``pandas.factorize`` takes longer to import than most files do to load.
    """
    leaders = _first_equal(words, 0x9E3779B97F4A7C15)
    groups = np.empty(len(leaders), np.int32)
    firsts, count = [np.empty(0, np.intp)], 0
    for rows in pieces(_COMPARING, len(leaders), _ROWS):
        firsts.append(
            np.flatnonzero(leaders[rows] == np.arange(rows.start, rows.stop)) + rows.start
        )
        groups[firsts[-1]] = np.arange(count, count + len(firsts[-1]))
        count += len(firsts[-1])
        groups[rows] = groups.take(leaders[rows])
    return np.concatenate(firsts), groups


def _first_equal(words: list[Array], factor: int) -> Array:
    count = len(words[0])
    bits = count.bit_length()
    table, leaders = np.empty(1 << bits, np.int32), np.empty(count, np.int32)
    # Of several values assigned to one slot the last remains, so the rows go in backwards.
    for piece in pieces(_COMPARING, count, _ROWS):
        rows = slice(count - piece.stop, count - piece.start)
        leaders[rows] = slots = _hash([word[rows] for word in words], factor, bits)
        table[slots[::-1].copy()] = np.arange(rows.stop - 1, rows.start - 1, -1, dtype=np.int32)
    differs = np.zeros(count, bool)

    def compare(rows: slice) -> None:
        leaders[rows] = owners = table.take(leaders[rows]).astype(np.intp)
        for word in words:
            differs[rows] |= word.take(owners) != word[rows]

    for_rows(_COMPARING, compare, count)
    # Equal rows share a slot, so they lose it together, and try again with another hash.
    losers = np.flatnonzero(differs)
    if len(losers):
        factor = (factor * 0xD1342543DE82EF95 + 2) % 2**64
        leaders[losers] = losers.take(_first_equal([word.take(losers) for word in words], factor))
    return leaders


def _hash(words: list[Array], factor: int, bits: int) -> Array:
    mixed = words[0] * np.uint64(factor)
    for word in words[1:]:
        mixed ^= mixed >> np.uint64(29)
        mixed += word
        mixed *= np.uint64(factor)
    mixed >>= np.uint64(64 - bits)
    return mixed.view(np.int64)


def is_missing(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))
