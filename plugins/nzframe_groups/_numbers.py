"""Reading the integers in specs and labels."""

from __future__ import annotations

import re
from numbers import Integral, Real
from typing import Any

import numpy as np

from nzframe.toolkit import parse_integer, quote

# A spreadsheet writes 1 as 1.0.
_INTEGER = re.compile(r"([+-]?[0-9]+)(?:\.0*)?")
_BRACKETS = {"()", "[]"}


def integer(value: object) -> int:
    """Return the integer that a text or a number stands for."""
    if isinstance(value, str):
        if match := _INTEGER.fullmatch(value.strip()):
            return parse_integer(match[1])
    elif isinstance(value, Integral | np.bool_) or (isinstance(value, Real) and value % 1 == 0):
        return int(value)  # type: ignore[arg-type]
    raise ValueError(f"{quote(value)} is not an integer")


def size(text: str, what: str, most: int | None = None) -> int:
    """Return the argument of a spec, which is at least 1."""
    number = integer(text)
    if number < 1:
        raise ValueError(f"{what} must be at least 1")
    if most is not None and number > most:
        raise ValueError(f"{what} is past the limit of {most:,}")
    return number


def vector(value: Any) -> tuple[int, ...]:
    """Return the integers of ``"(1,0,-1)"``, of ``"1 0 -1"``, or of a sequence."""
    if isinstance(value, str):
        text = value.strip()
        text = text[1:-1].strip() if text[:1] + text[-1:] in _BRACKETS else text
        value = text.split(",") if "," in text else text.split()
    elif not hasattr(value, "__iter__"):
        raise ValueError("it is not a sequence of integers")
    return tuple(map(integer, value))


def prime_factors(number: int) -> list[int] | None:
    """Return the distinct primes in a number, if trial division finds them soon."""
    primes: list[int] = []
    for prime in range(2, 10**5):
        if prime * prime > number:
            return [*primes, number] if number > 1 else primes
        if number % prime == 0:
            primes.append(prime)
            while number % prime == 0:
                number //= prime
    return None
