"""A column of text, kept as places in one buffer and converted eight bytes at a time."""

from __future__ import annotations

import numpy as np

from ._columns import Distinct, group_equal, tabulate
from ._reading import Array

#: Cells up to this many bytes are converted on arrays. The buffer ends in as many spare bytes.
WIDEST = 64
_MOST_DIGITS = 18
# Rows at a time, so that the intermediate arrays stay in the processor's cache.
_PIECE = 1 << 14
_LOW_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_POWERS = 10 ** np.arange(_MOST_DIGITS + 1, dtype=np.int64)
_SMALLEST_PLAIN = np.array([0, 0, *_POWERS[1:-1]])
_IN_FLOAT = b"0123456789.eE+-\0"


class TextColumn:
    """Cell ``i`` is the UTF-8 text of ``widths[i]`` bytes at ``buffer[starts[i]]``."""

    def __init__(self, buffer: bytes, starts: Array, widths: Array) -> None:
        self._buffer, self._starts, self._widths = buffer, starts, widths
        self._word_at: Array = np.ndarray(len(buffer) - 7, "<u8", buffer, strides=(1,))
        self._widest = int(widths.max(initial=0))

    def __len__(self) -> int:
        return len(self._starts)

    @property
    def is_blank(self) -> bool:
        return self._widest == 0

    def first_blank(self) -> int | None:
        return None if self._widths.all() else int(np.argmin(self._widths))

    def interleaved(self, other: TextColumn) -> TextColumn:
        """Take cells in turn from this column and from another of the same table."""
        starts = np.column_stack([self._starts, other._starts]).ravel()
        widths = np.column_stack([self._widths, other._widths]).ravel()
        return TextColumn(self._buffer, starts, widths)

    def cell(self, row: int) -> str:
        start = int(self._starts[row])
        return self._buffer[start : start + int(self._widths[row])].decode()

    def integers(self, *, plain: bool = False) -> Array | None:
        """Return the cells if all are digits only; if ``plain``, without leading zeros."""
        if self._widest > _MOST_DIGITS or not self._widths.all():
            return None
        values = np.empty(len(self), np.int64)
        for first in range(0, len(self), _PIECE):
            rows = slice(first, first + _PIECE)
            widths = self._widths[rows].astype(np.intp)
            piece = self._digits(self._starts[rows].astype(np.intp), widths)
            if piece is None or (plain and (piece < _SMALLEST_PLAIN.take(widths)).any()):
                return None
            values[rows] = piece
        return values

    def numbers(self) -> Array | None:
        integers = self.integers()
        if integers is not None:
            return integers
        floats = self.floats()
        # Integers that are signed or very long must stay exact, so they are not for this route.
        if floats is None or ("." not in self.cell(0) and (floats == np.floor(floats)).all()):
            return None
        return floats

    def floats(self) -> Array | None:
        if self._widest > WIDEST or not self._widths.all():
            return None
        words = self._words()
        if len(np.unique(words[0][:_PIECE])) > _PIECE * 0.95:
            return _floats(words)
        firsts, codes = group_equal(words)
        floats = _floats([word.take(firsts) for word in words])
        return None if floats is None else floats.take(codes)

    def distinct(self) -> Distinct:
        if self._widest > WIDEST:
            spans = zip(self._starts.tolist(), self._widths.tolist(), strict=True)
            cells, codes = tabulate(self._buffer[start : start + width] for start, width in spans)
            return Distinct([cell.decode() for cell in cells], codes)
        words = self._words()
        firsts, codes = group_equal(words)
        cells = _as_strings([word.take(firsts) for word in words]).tolist()
        return Distinct(b"\0".join(cells).decode().split("\0") if cells else [], codes)

    def _words(self) -> list[Array]:
        """Return the cells padded with zeros, which no text holds: an array for each 8 bytes."""
        words = [np.empty(len(self), "<u8") for _ in range(0, max(self._widest, 1), 8)]
        for first in range(0, len(self), _PIECE):
            rows = slice(first, first + _PIECE)
            starts, widths = self._starts[rows].astype(np.intp), self._widths[rows]
            for place, word in enumerate(words):
                masks = _LOW_BYTES.take(widths - 8 * place, mode="clip")
                np.bitwise_and(self._word_at[starts + 8 * place], masks, out=word[rows])
        return words

    def _digits(self, starts: Array, widths: Array) -> Array | None:
        if self._widest <= 8:
            return _eight_digits(self._word_at[starts], widths)
        values = np.zeros(len(starts), np.int64)
        for offset in range(0, self._widest, 8):
            counts = np.clip(widths - offset, 0, 8)
            part = _eight_digits(self._word_at[starts + offset], counts)
            if part is None:
                return None
            values = values * _POWERS.take(counts) + part
        return values


def _eight_digits(words: Array, counts: Array) -> Array | None:
    """Read the first ``counts`` bytes of each word as a decimal number."""
    u64 = np.uint64
    digits = (words ^ u64(0x3030303030303030)) << (64 - 8 * counts).astype(u64)
    # Adding 0x76 carries into the top bit of exactly those bytes that are above 9.
    if (((digits + u64(0x7676767676767676)) | digits) & u64(0x8080808080808080)).any():
        return None
    pairs = (digits * u64(10 << 8 | 1) >> u64(8)) & u64(0x00FF00FF00FF00FF)
    fours = (pairs * u64(100 << 16 | 1) >> u64(16)) & u64(0x0000FFFF0000FFFF)
    eights: Array = fours * u64(10_000 << 32 | 1) >> u64(32)
    return eights.view(np.int64)


def _as_strings(words: list[Array]) -> Array:
    return np.column_stack(words).view(f"S{8 * len(words)}").ravel()


def _floats(words: list[Array]) -> Array | None:
    strings = _as_strings(words)
    if strings.tobytes().translate(None, _IN_FLOAT):
        return None
    try:
        with np.errstate(over="ignore"):
            return strings.astype(np.float64)
    except ValueError:
        return None
