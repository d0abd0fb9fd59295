"""The symmetries of a regular polygon."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, format_integer, format_word, kernel, kernel_step, parse_word

from ._numbers import size, vector

Symmetry: TypeAlias = tuple[int, int]


class Dihedral(nz.Group):
    """The element ``(turns, flips)`` is ``r^turns s^flips``."""

    identity = (0, 0)
    syntax = "a word in r and s"
    example = "r^2 s"

    def __init__(self, n: str) -> None:
        self.sides = size(n, "the number of sides")
        self.name = f"dihedral({format_integer(self.sides)})"

    def multiply(self, a: Symmetry, b: Symmetry) -> Symmetry:
        return (a[0] - b[0] if a[1] else a[0] + b[0]) % self.sides, a[1] ^ b[1]

    def inverse(self, a: Symmetry) -> Symmetry:
        return a if a[1] else (-a[0] % self.sides, 0)

    def parse(self, text: str) -> Symmetry:
        element: Symmetry = parse_word(text, self, {"r": (1 % self.sides, 0), "s": (0, 1)})
        return element

    def coerce(self, value: object) -> Symmetry:
        if not isinstance(value, tuple | list) or len(value) != 2 or value[1] not in (0, 1):
            raise ValueError("an element is a pair (turns, flips), where flips is 0 or 1")
        turns, flips = vector(value)
        return turns % self.sides, flips

    def format(self, a: Symmetry) -> str:
        return format_word(zip("rs", a, strict=True))

    def count_elements(self) -> int | None:
        return 2 * self.sides

    def array_route(self, elements: Sequence[Symmetry]) -> nz.ArrayRoute:
        if self.sides >= 2**60:
            return super().array_route(elements)
        return _DihedralRoute(elements, self.sides)


class _DihedralRoute:
    """An element is packed as ``2 * turns + flips``."""

    def __init__(self, elements: Sequence[Symmetry], sides: int) -> None:
        self._packed = np.array([2 * turns + flips for turns, flips in elements], np.int64)
        self._order = 2 * sides

    def potentials(self, parents: Array, steps: Array) -> Array:
        products = np.empty(len(parents), np.int64)  # One for each vertex.
        _multiply_down(self._packed, self._order, parents, steps, products, work=len(parents))
        return products

    def agree(self, potentials: Array, tails: Array, labels: Array, heads: Array) -> Array:
        reached = _multiply(potentials.take(tails), self._packed.take(labels), self._order)
        agreed: Array = reached == potentials.take(heads)
        return agreed


@kernel_step
def _multiply(a: Any, b: Any, order: int) -> Any:
    # After a flip, b turns the other way, and its own flip undoes that one.
    product = a + b * (1 - 2 * (a & 1))
    return product + order * (product < 0) - order * (product >= order)


@kernel
def _multiply_down(
    packed: Array, order: int, parents: Array, steps: Array, products: Array
) -> None:
    for vertex in range(len(parents)):
        parent, step = parents[vertex], packed[steps[vertex]]
        products[vertex] = _multiply(products[parent], step, order) if parent >= 0 else 0
