"""Reading many numbers at once from text, eight digits to a machine word.

NumPy's own conversion from text takes about three times as long.
"""

from __future__ import annotations

import numpy as np

from nzframe.toolkit import Array

#: The most digits that fit a 64-bit integer.
MOST_DIGITS = 18
POWERS = 10 ** np.arange(MOST_DIGITS + 1, dtype=np.int64)

_U64 = np.uint64
_EACH_BYTE = 0x0101010101010101
_TOP_BITS = _U64(0x80 * _EACH_BYTE)
_FLOAT_POWERS = POWERS.astype(np.float64)


class Words:
    """``words[i]`` is the eight bytes of a text from ``i`` on, with the first one lowest."""

    def __init__(self, text: bytes) -> None:
        text = text.ljust(8, b"\0")
        self._words: Array = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))

    def __getitem__(self, starts: Array) -> Array:
        last = len(self._words) - 1
        if starts.max() <= last:
            return np.asarray(self._words[starts])
        beyond = np.clip(starts - last, 0, 8).astype(_U64)
        return np.asarray(self._words[np.minimum(starts, last)] >> beyond * _U64(8))


def read_integers(word_at: Words, starts: Array, widths: Array) -> tuple[Array, Array]:
    """Read cells of up to 18 digits. Return their values, and which cells are something else."""
    widest = int(widths.max())
    if widest <= 8:
        values, faults = _eight_digits(word_at[starts], widths)
        return values, faults != 0
    values, faults = _eight_digits(word_at[starts], np.minimum(widths, 8))
    for offset in range(8, min(widest, MOST_DIGITS), 8):
        counts = np.minimum(np.maximum(widths - offset, 0), 8)
        part, more_faults = _eight_digits(word_at[starts + offset], counts)
        values *= POWERS.take(counts)
        values += part
        faults |= more_faults
    return values, (faults != 0) | (widths > MOST_DIGITS)


def read_decimals(word_at: Words, starts: Array, widths: Array) -> tuple[Array, Array]:
    """Read cells like ``12.5`` exactly as `float` would. Return them, and which were not read."""
    words = word_at[starts]
    before = np.minimum(_bytes_before_point(words), widths)
    after = np.maximum(widths - before - 1, 0)
    whole, faults = _eight_digits(words, before)
    fraction, unread = read_integers(word_at, starts + before + 1, after)
    unread |= (faults != 0) | (before == 0) | ((before == 8) & (widths > 8))
    unread |= (before + after > MOST_DIGITS) & (whole > 0)
    after[unread] = 0
    digits = np.where(unread, 0, whole * POWERS.take(after) + fraction)
    scales = _FLOAT_POWERS.take(after)
    if digits.max() <= 2**53:  # Both are exact as floats, so the division rounds only once.
        return digits / scales, unread
    values, unsure = _divide_exactly(digits, scales)
    return values, unread | unsure


def _eight_digits(words: Array, counts: Array) -> tuple[Array, Array]:
    words ^= _U64(ord("0") * _EACH_BYTE)
    words <<= (64 - 8 * counts).view(_U64)
    # Adding 0x76 carries into the top bit of a byte that is above 9.
    faults = ((words + _U64(0x76 * _EACH_BYTE)) | words) & _TOP_BITS
    for bits, mask in ((8, 0x00FF00FF00FF00FF), (16, 0x0000FFFF0000FFFF), (32, 0xFFFFFFFF)):
        words *= _U64(10 ** (bits // 8) << bits | 1)
        words >>= _U64(bits)
        words &= _U64(mask)
    return words.view(np.int64), faults


def _bytes_before_point(words: Array) -> Array:
    words = words ^ _U64(ord(".") * _EACH_BYTE)
    zero_bytes = (words - _U64(_EACH_BYTE)) & ~words & _TOP_BITS
    below_first = (zero_bytes - _U64(1)) & ~zero_bytes & _TOP_BITS
    counts: Array = (below_first >> _U64(7)) * _U64(_EACH_BYTE) >> _U64(56)
    return counts.view(np.int64)


def _divide_exactly(digits: Array, scales: Array) -> tuple[Array, Array]:
    """Correct the quotient by its remainder, and flag those too near a tie to be sure of."""
    rounded = digits.astype(np.float64)
    quotient = rounded / scales
    product = quotient * scales
    # Dekker's product: halves multiply without rounding, which gives the error of the whole.
    (high, low), (scale_high, scale_low) = _halves(quotient), _halves(scales)
    error = high * scale_high - product + high * scale_low + low * scale_high + low * scale_low
    correction = (rounded - product - error + (digits - rounded.astype(np.int64))) / scales
    values = quotient + correction * (1 - 1e-9)
    return values, values != quotient + correction * (1 + 1e-9)


def _halves(values: Array) -> tuple[Array, Array]:
    spread = values * (2.0**27 + 1)
    high = spread - (spread - values)
    return high, values - high
