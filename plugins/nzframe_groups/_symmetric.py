"""Permutations, and their cycle notation."""

from __future__ import annotations

import re
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, TypeAlias

import nzframe as nz
from nzframe.toolkit import quote

from ._numbers import size, vector
from ._routes import PermutationRoute, moved_points

Images: TypeAlias = tuple[int, ...]

_CYCLE = re.compile(r"\s*\(([^()]*)\)\s*\*?")


class Symmetric(nz.Group):
    """An element is the tuple of the images of 0 to n-1. Its text counts from 1."""

    def __init__(self, n: str) -> None:
        self.degree = size(n, "the degree", nz.limits.DEGREE)
        self.name = f"symmetric({self.degree})"
        self.identity = tuple(range(self.degree))
        self.syntax = f"cycles on 1..{self.degree}"
        self.example = ("()", "(1 2)", "(1 2 3)")[min(self.degree, 3) - 1]

    def multiply(self, a: Images, b: Images) -> Images:
        if a is self.identity or self.degree == 1:
            return b
        product: Images = itemgetter(*a)(b)
        return product

    def inverse(self, a: Images) -> Images:
        images = list(self.identity)
        for point in moved_points(a, self.identity):
            images[a[point]] = point
        return tuple(images)

    def parse(self, text: str) -> Images:
        return parse_cycles(text, self.identity, first=1)

    def coerce(self, value: Any) -> Images:
        if hasattr(value, "array_form"):  # A SymPy permutation leaves out fixed points at its end.
            value = [*value.array_form, *self.identity[value.size :]]
        images = vector(value)
        if tuple(sorted(images)) != self.identity:
            raise ValueError(f"an element lists the images of 0 to {self.degree - 1}, each once")
        return images

    def format(self, a: Images) -> str:
        return format_cycles(a, self.identity, first=1)

    def array_route(self, elements: Sequence[Images]) -> nz.ArrayRoute:
        return PermutationRoute(elements)


def read_cycles(text: str) -> list[tuple[int, ...]]:
    """Return the cycles written in ``"(1 2)(3,4)"``."""
    cycles, position = [], 0
    while position < len(text) and text not in ("e", "id"):
        match = _CYCLE.match(text, position)
        if not match:
            raise ValueError("each cycle goes in round brackets")
        cycles.append(vector(match[1]))
        position = match.end()
    return cycles


def parse_cycles(text: str, identity: Sequence[int], first: int) -> Images:
    """Multiply out cycles on the points from ``first``, left one first."""
    images, degree = list(identity), len(identity)
    for cycle in reversed(read_cycles(text)):
        for point in cycle:
            if not first <= point < first + degree:
                raise ValueError(f"there is no point {quote(point)}")
        if len(set(cycle)) < len(cycle):
            raise ValueError("a point comes twice in one cycle")
        onward = [images[point - first] for point in cycle[1:] + cycle[:1]]
        for point, image in zip(cycle, onward, strict=True):
            images[point - first] = image
    return tuple(images)


def format_cycles(images: Sequence[int], identity: Sequence[int], first: int) -> str:
    cycles, seen = [], set()
    for point in moved_points(images, identity):
        cycle = []
        while point not in seen:
            seen.add(point)
            cycle.append(str(point + first))
            point = images[point]
        if cycle:
            cycles.append(f"({' '.join(cycle)})")
    return "".join(cycles) or "()"
