"""An array route for graphs whose edges ask the group the same few questions many times."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from typing import Any

import nzframe as nz
from nzframe.toolkit import Array, check_label_memory

# The words on a mesh are shorter than this, and are not limited.
_LONG_WORD = 2 * nz.limits.DEGREE


class RememberingRoute:
    """The default route, with each distinct product and comparison worked out once.

    All the edges that cross one stretch of a cut have one label, and the vertices on each bank
    have few potentials. What is remembered lives and dies with the potentials of one forest, so
    threads share nothing and a graph does not grow with use.
    """

    def __init__(self, group: nz.Group, elements: Sequence[Hashable]) -> None:
        self._numbered = _Numbered(group, [], {})
        self._numbers = [self._numbered.number(element) for element in elements]

    def potentials(self, parents: Array, steps: Array) -> tuple[nz.ArrayRoute, Any]:
        route = self._numbered.copy().array_route(self._numbers)
        return route, route.potentials(parents, steps)

    def agree(
        self, potentials: tuple[nz.ArrayRoute, Any], tails: Array, labels: Array, heads: Array
    ) -> Array:
        route, values = potentials
        return route.agree(values, tails, labels, heads)


class _Numbered(nz.Group):
    """A group whose elements are known by number. One element may have several numbers."""

    def __init__(self, group: nz.Group, elements: list[Hashable], numbers: dict[Hashable, int]):
        self._group, self._elements, self._numbers = group, elements, numbers
        self._products: dict[tuple[int, int], int] = {}
        self._verdicts: dict[tuple[int, int], bool] = {}
        self._size = 0
        self.identity = self.number(group.identity)

    def copy(self) -> _Numbered:
        return _Numbered(self._group, self._elements.copy(), self._numbers.copy())

    def number(self, element: Hashable) -> int:
        number = self._numbers.setdefault(element, len(self._elements))
        if number == len(self._elements):
            self._elements.append(element)
            if isinstance(element, tuple) and len(element) > _LONG_WORD:
                self._size += sys.getsizeof(element)
                check_label_memory(self._size, 0, "the labels of the shortest paths")
        return number

    def multiply(self, a: int, b: int) -> int:
        if (a, b) not in self._products:
            product = self._group.multiply(self._elements[a], self._elements[b])
            self._products[a, b] = self.number(product)
        return self._products[a, b]

    def equal(self, a: int, b: int) -> bool:
        if a != b and (a, b) not in self._verdicts:
            self._verdicts[a, b] = self._group.equal(self._elements[a], self._elements[b])
        return a == b or self._verdicts[a, b]

    def inverse(self, a: int) -> int:
        return self.number(self._group.inverse(self._elements[a]))

    def parse(self, text: str) -> int:
        return self.number(self._group.parse(text))
