"""Direct products."""

from __future__ import annotations

import functools
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import nzframe as nz

from ._routes import JointRoute

Parts: TypeAlias = tuple[Any, ...]

# Each factor is within the limits, but a spec can list any number of them.
_LARGEST = nz.limits.LABEL_MEMORY // 16


class Product(nz.Group):
    """An element is a tuple with one element of each factor."""

    def __init__(self, first: str, second: str, *others: str) -> None:
        self.factors: list[nz.Group] = []
        size = 0
        for group in map(functools.cache(nz.get_group), (first, second, *others)):
            size += sum(map(sys.getsizeof, getattr(group, "__dict__", {}).values()))
            if size > _LARGEST:
                raise ValueError(f"together its factors are past the limit of {_LARGEST >> 20} MiB")
            self.factors += group.factors if isinstance(group, Product) else [group]
        self.name = " x ".join(factor.name for factor in self.factors)
        self.identity = tuple(factor.identity for factor in self.factors)
        self.syntax = f"{len(self.factors)} labels joined by |"
        self.example = " | ".join(f.example or f.format(f.identity) for f in self.factors)

    def multiply(self, a: Parts, b: Parts) -> Parts:
        return tuple([f.multiply(x, y) for f, x, y in zip(self.factors, a, b, strict=True)])

    def inverse(self, a: Parts) -> Parts:
        return tuple([f.inverse(x) for f, x in zip(self.factors, a, strict=True)])

    def equal(self, a: Parts, b: Parts) -> bool:
        return all(f.equal(x, y) for f, x, y in zip(self.factors, a, b, strict=True))

    def parse(self, text: str) -> Parts:
        return self.coerce(text.split("|"))

    def coerce(self, value: object) -> Parts:
        if not isinstance(value, tuple | list) or len(value) != len(self.factors):
            raise ValueError(f"it needs {len(self.factors)} parts")
        return tuple(f.element(part) for f, part in zip(self.factors, value, strict=True))

    def format(self, a: Parts) -> str:
        return " | ".join(f.format(x) for f, x in zip(self.factors, a, strict=True))

    def array_route(self, elements: Sequence[Parts]) -> nz.ArrayRoute:
        columns = zip(self.factors, zip(*elements, strict=True), strict=True)
        return JointRoute([factor.array_route(column) for factor, column in columns])
