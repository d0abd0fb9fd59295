"""Permutations, and their cycle notation."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any, TypeAlias

import nzframe as nz
from nzframe.toolkit import parse_word, quote

from ._numbers import size, vector
from ._routes import PermutationRoute, moved_points

Images: TypeAlias = tuple[int, ...]

_CYCLE = re.compile(r"\s*\(([^()]*)\)\s*[*·]?")
_BARE_CYCLE = re.compile(r"(?<![*^])\([\d\s,]*+\)|(?<=[^*]\*)\([\d\s,]*+\)")
_POWER = re.compile(r"\^|\*\*|[⁰¹²³⁴-⁹]|\(\s*\(")
_RUN_TOGETHER = re.compile(r"(?<=[(\[])[0-9]{2,}(?=[)\]])")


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
        text = _RUN_TOGETHER.sub(self._parted, text)
        if text.startswith("["):
            images = tuple(point - 1 for point in vector(text))
            if tuple(sorted(images)) != self.identity:
                raise ValueError(
                    f"square brackets list the images of 1 to {self.degree}, each once"
                )
            return images
        if not _POWER.search(text):
            return parse_cycles(text, self.identity, first=1)
        cycles: dict[str, Images] = {}

        def named(cycle: re.Match[str]) -> str:
            name = f"cycle{len(cycles)}"
            cycles[name] = parse_cycles(cycle[0], self.identity, first=1)
            return f" {name}"

        element: Images = parse_word(_BARE_CYCLE.sub(named, text), self, cycles)
        return element

    def _parted(self, digits: re.Match[str]) -> str:
        """``(123)`` has three points. On more than nine, ``(12)`` may be one, which it fixes."""
        if digits.string[: digits.start() - 1].endswith(("^", "**")):
            return digits[0]
        if self.degree <= 9:
            return " ".join(digits[0])
        is_cycle = "0" not in digits[0] and len(set(digits[0])) == len(digits[0])
        if is_cycle and not re.search(r"\d[\s,]+\d", digits.string):
            raise ValueError("on more than nine points, put spaces between them")
        return digits[0]

    def coerce(self, value: Any) -> Images:
        if hasattr(value, "array_form"):  # A SymPy permutation leaves out fixed points at its end.
            value = [*value.array_form, *self.identity[value.size :]]
        images = vector(value)
        if tuple(sorted(images)) != self.identity:
            raise ValueError(f"an element lists the images of 0 to {self.degree - 1}, each once")
        return images

    def format(self, a: Images) -> str:
        return format_cycles(a, self.identity, first=1)

    def count_elements(self) -> int | None:
        return math.factorial(self.degree)

    def array_route(self, elements: Sequence[Images]) -> nz.ArrayRoute:
        return PermutationRoute(elements)


class Alternating(Symmetric):
    """The even permutations."""

    def __init__(self, n: str) -> None:
        super().__init__(n)
        self.name = f"alternating({self.degree})"
        self.syntax = f"an even permutation, as {self.syntax}"
        self.example = "(1 2 3)" if self.degree > 2 else "()"

    def parse(self, text: str) -> Images:
        return self._checked(super().parse(text))

    def coerce(self, value: Any) -> Images:
        return self._checked(super().coerce(value))

    def count_elements(self) -> int | None:
        return max(math.factorial(self.degree) // 2, 1)

    def _checked(self, images: Images) -> Images:
        if sum(len(cycle) - 1 for cycle in _cycles_of(images, self.identity)) % 2:
            raise ValueError("it is odd")
        return images


def read_cycles(text: str) -> list[tuple[int, ...]]:
    """Return the cycles written in ``"(1 2)(3,4)"``."""
    cycles, position = [], 0
    while position < len(text) and text not in ("e", "id", "1"):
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
    cycles = (" ".join(str(p + first) for p in cycle) for cycle in _cycles_of(images, identity))
    return f"({')('.join(cycles)})"


def _cycles_of(images: Sequence[int], identity: Sequence[int]) -> Iterator[list[int]]:
    seen = set()
    for point in moved_points(images, identity):
        cycle = []
        while point not in seen:
            seen.add(point)
            cycle.append(point)
            point = images[point]
        if cycle:
            yield cycle
