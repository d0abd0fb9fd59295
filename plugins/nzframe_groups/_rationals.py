"""The rational numbers under addition, modulo 1, and under multiplication. All are exact."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

import nzframe as nz
from nzframe.toolkit import SumRoute, format_integer, parse_integer

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([+-]?[0-9]{1,4}))?")


class Rationals(nz.Group):
    """An element is a ``Fraction``. A float stands for the decimal that it is shown as."""

    name = "rationals"
    identity = Fraction(0)
    syntax = "a fraction or a decimal"
    example = "-1/3"

    def multiply(self, a: Fraction, b: Fraction) -> Fraction:
        return a + b

    def inverse(self, a: Fraction) -> Fraction:
        return -a

    def parse(self, text: str) -> Fraction:
        above, slash, below = unicodedata.normalize("NFKC", text).replace("⁄", "/").partition("/")
        if not text.isascii() and len(text.lstrip("+-")) > 1:
            raise ValueError("it is not a number")  # Normalised, 1½ would read as 11/2.
        denominator = _decimal(below) if slash else 1
        if denominator == 0:
            raise ValueError("it divides by zero")
        return self.coerce(_decimal(above) / denominator)

    def coerce(self, value: object) -> Fraction:
        if isinstance(value, Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if not isinstance(value, Real | Decimal):
            raise ValueError("it is not a number")
        return _decimal(str(value))

    def format(self, a: Fraction) -> str:
        below = "" if a.denominator == 1 else f"/{format_integer(a.denominator)}"
        return format_integer(a.numerator) + below

    def array_route(self, elements: Sequence[Fraction]) -> nz.ArrayRoute:
        scale = _common_denominator(elements, 2**32)
        if scale and max(elements) * scale < 2**32:
            return SumRoute([int(a * scale) for a in elements])
        return super().array_route(elements)


class RationalsModuloOne(Rationals):
    """An element is at least 0 and less than 1."""

    name, example = "Q/Z", "1/3"

    def multiply(self, a: Fraction, b: Fraction) -> Fraction:
        return (a + b) % 1

    def inverse(self, a: Fraction) -> Fraction:
        return -a % 1

    def coerce(self, value: object) -> Fraction:
        return super().coerce(value) % 1

    def array_route(self, elements: Sequence[Fraction]) -> nz.ArrayRoute:
        scale = _common_denominator(elements, 2**62)
        if scale:
            return SumRoute([int(a * scale) for a in elements], scale)
        return nz.Group.array_route(self, elements)


class Ratios(Rationals):
    """The rationals other than 0, under multiplication."""

    name, example = "Q*", "10/11"
    identity = Fraction(1)

    def multiply(self, a: Fraction, b: Fraction) -> Fraction:
        return a * b

    def inverse(self, a: Fraction) -> Fraction:
        return 1 / a

    def coerce(self, value: object) -> Fraction:
        ratio = super().coerce(value)
        if ratio == 0:
            raise ValueError("0 has no inverse")
        return ratio

    def array_route(self, elements: Sequence[Fraction]) -> nz.ArrayRoute:
        return nz.Group.array_route(self, elements)


def _decimal(text: str) -> Fraction:
    match = _DECIMAL.fullmatch(text.strip())
    if match is None:
        raise ValueError("it is not a number")
    sign, whole, decimals, exponent = match.groups("")
    scale = Fraction(10) ** (int(exponent or 0) - len(decimals))
    return parse_integer(sign + whole + decimals) * scale


def _common_denominator(elements: Sequence[Fraction], bound: int) -> int | None:
    scale = 1
    for denominator in {a.denominator for a in elements}:
        scale = math.lcm(scale, denominator)
        if scale >= bound:
            return None
    return scale
