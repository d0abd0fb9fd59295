"""Numbers to and from text. Python's own conversions stop at integers of 4,300 digits."""

from __future__ import annotations

import decimal
from typing import Any

import numpy as np

# Python's limit can be lowered, but not below 640 digits.
_FEW_DIGITS = 600
_FEW_BITS = 3 * _FEW_DIGITS


def parse_integer(text: str) -> int:
    """Return the integer of some decimal digits, with or without a sign."""
    if len(text) <= _FEW_DIGITS:
        return int(text)
    if text[0] == "-":
        return -parse_integer(text[1:])
    half = len(text) // 2
    scale: int = 10**half
    return parse_integer(text[:-half]) * scale + parse_integer(text[-half:])


def format_integer(number: int) -> str:
    """Return the decimal digits of an integer, however many they are."""
    if -(1 << _FEW_BITS) < number < 1 << _FEW_BITS:
        return str(number)
    with decimal.localcontext(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX):
        return f"{_as_decimal(number):f}"


def plain_number(value: Any) -> Any:
    """Turn NumPy's number into Python's. A narrow float keeps the digits that it shows."""
    if isinstance(value, np.floating):
        return float(str(value))
    return value.item() if isinstance(value, np.number | np.bool_) else value


def _as_decimal(number: int) -> decimal.Decimal:
    """Dividing an ``int`` takes quadratic time, and multiplying a ``Decimal`` much less."""
    if number.bit_length() <= _FEW_BITS:
        return decimal.Decimal(number)
    half = number.bit_length() // 2
    high, low = number >> half, number & ((1 << half) - 1)
    return _as_decimal(high) * decimal.Decimal(2) ** half + _as_decimal(low)
