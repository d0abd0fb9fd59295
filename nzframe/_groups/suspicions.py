"""Signs in a graph's labels that a group which says it is exact may not be."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from .._base.errors import quote
from .._base.types import Element
from .group import Group
from .label_memory import SMALL_LABEL, size_of

_MOST_READ, _MOST_MULTIPLIED, _MOST_PARTS = 2000, 16, 16
# A decimal with more digits than this has most likely been through a float.
_LONG_DECIMAL = 10**13


def suspicions(group: Group, elements: Sequence[Element]) -> list[str]:
    """Look at the first of a labelling's elements, each of which is followed by its inverse."""
    found, labels = [], elements[2:_MOST_READ:2] if group.exact else ()
    for label in labels:
        if kind := next(filter(None, map(_rounding_in, _parts(label))), ""):
            found.append(f"The label {quote(group.format(label))} {kind}")
            break
    for label, inverse in zip(labels[:_MOST_MULTIPLIED], elements[3::2], strict=False):
        if not found and size_of(label) <= SMALL_LABEL and not _cancel(group, label, inverse):
            found.append(
                f"In {group.name}, {quote(group.format(label))} times its inverse is not the "
                "identity, so this is no group. nzframe.testing.check_group finds such faults."
            )
    return found


def _parts(element: Element, depth: int = 2) -> Iterator[object]:
    if isinstance(element, np.ndarray):
        yield from element.flat[:_MOST_PARTS].tolist()
    elif isinstance(element, tuple | list) and depth:
        for part in element[:_MOST_PARTS]:
            yield from _parts(part, depth - 1)
    else:
        yield element


def _rounding_in(number: object) -> str:
    if isinstance(number, float | complex) and (number.real % 1 or number.imag % 1):
        return (
            "is in floating point, so rounding may decide what is the identity. Give the group "
            "exact elements, such as fractions."
        )
    if isinstance(number, Fraction) and _is_long_decimal(number):
        return (
            "looks like a rounded float, but was taken exactly, so a product that should "
            "cancel may not. Give fractions, such as 1/3."
        )
    return ""


def _is_long_decimal(number: Fraction) -> bool:
    is_decimal = number.denominator > 1 and 10**400 % number.denominator == 0
    return is_decimal and abs(number.numerator) > _LONG_DECIMAL


def _cancel(group: Group, label: Element, inverse: Element) -> bool:
    with contextlib.suppress(Exception):  # A query that meets the same failure reports it.
        return bool(group.equal(group.multiply(label, inverse), group.identity))
    return True
