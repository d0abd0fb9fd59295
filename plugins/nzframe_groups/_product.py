"""Direct products."""

from __future__ import annotations

import functools
import itertools
import math
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import nzframe as nz

from ._numbers import size
from ._routes import JointRoute

Parts: TypeAlias = tuple[Any, ...]

# Each factor is within the limits, but a spec can list any number of them.
_LARGEST = nz.limits.LABEL_MEMORY // 16


class Product(nz.Group):
    """An element is a tuple with one element of each factor."""

    def __init__(self, first: str, second: str, *others: str) -> None:
        self.factors: list[nz.Group] = []
        memory = 0
        for group in map(functools.cache(nz.get_group), (first, second, *others)):
            memory += sum(map(sys.getsizeof, getattr(group, "__dict__", {}).values()))
            if memory > _LARGEST:
                raise ValueError(f"together its factors are past the limit of {_LARGEST >> 20} MiB")
            self.factors += group.factors if isinstance(group, Product) else [group]
        self.name = " x ".join(factor.name for factor in self.factors)
        self.identity = tuple(factor.identity for factor in self.factors)
        self.exact = all(factor.exact for factor in self.factors)
        self.syntax = f"{len(self.factors)} labels joined by |, or by commas in brackets"
        self.example = " | ".join(f.example or f.format(f.identity) for f in self.factors)

    def multiply(self, a: Parts, b: Parts) -> Parts:
        return tuple([f.multiply(x, y) for f, x, y in zip(self.factors, a, b, strict=True)])

    def inverse(self, a: Parts) -> Parts:
        return tuple([f.inverse(x) for f, x in zip(self.factors, a, strict=True)])

    def equal(self, a: Parts, b: Parts) -> bool:
        return all(f.equal(x, y) for f, x, y in zip(self.factors, a, b, strict=True))

    def parse(self, text: str) -> Parts:
        if "|" in text:
            return self.coerce(text.split("|"))
        inside = text[1:-1] if _is_enclosed(text) else text
        parts = _outermost(inside, ",")
        return self.coerce(parts if len(parts) > 1 else _outermost(" ".join(inside.split()), " "))

    def coerce(self, value: object) -> Parts:
        if not isinstance(value, tuple | list) or len(value) != len(self.factors):
            raise ValueError(f"it needs {len(self.factors)} parts")
        return tuple(f.element(part) for f, part in zip(self.factors, value, strict=True))

    def format(self, a: Parts) -> str:
        return " | ".join(f.format(x) for f, x in zip(self.factors, a, strict=True))

    def count_elements(self) -> int | None:
        orders = [factor.count_elements() for factor in self.factors]
        return None if None in orders else math.prod(filter(None, orders))

    def as_vectors(self) -> nz.Vectors | None:
        """Integers can be taken modulo the other factors' prime, though that loses something."""
        parts = [part for factor in self.factors if (part := factor.as_vectors())]
        moduli = {part.modulus for part in parts}
        if len(parts) < len(self.factors) or len(moduli - {0}) > 1:
            return None

        def coordinates(a: Parts) -> dict[int, int]:
            return {
                place * len(parts) + at: entry
                for at, (part, x) in enumerate(zip(parts, a, strict=True))
                for place, entry in part.of(x).items()
            }

        is_faithful = len(moduli) == 1 and all(part.faithful for part in parts)
        return nz.Vectors(coordinates, max(moduli), is_faithful)

    def array_route(self, elements: Sequence[Parts]) -> nz.ArrayRoute:
        columns = zip(self.factors, zip(*elements, strict=True), strict=True)
        return JointRoute([factor.array_route(column) for factor, column in columns])


def power(factor: str, n: str) -> nz.Group:
    """Make the product of n copies of a group."""
    count = size(n, "the number of factors", nz.limits.DEGREE)
    return Product(*[factor] * count) if count > 1 else nz.get_group(factor)


def _depths(text: str) -> list[int]:
    """How many brackets are open after each character."""
    return list(itertools.accumulate((letter in "([") - (letter in ")]") for letter in text))


def _is_enclosed(text: str) -> bool:
    return text[0] + text[-1] in ("()", "[]") and 0 not in _depths(text)[:-1]


def _outermost(text: str, mark: str) -> list[str]:
    cuts = [at for at, depth in enumerate(_depths(text)) if text[at] == mark and not depth]
    return [text[start + 1 : stop] for start, stop in itertools.pairwise([-1, *cuts, len(text)])]
