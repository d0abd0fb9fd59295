"""The groups that queries make for themselves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._base.types import Indices
from .group import Group
from .labelling import Labelling
from .routes import ArrayRoute, SumRoute


class Sums(Group):
    """The integers, or with a modulus. Queries must work whichever plugins are switched on."""

    identity = 0

    def __init__(self, modulus: int) -> None:
        self._modulus = modulus
        self.name = f"cyclic({modulus})" if modulus else "integers"

    def multiply(self, a: int, b: int) -> int:
        return (a + b) % self._modulus if self._modulus else a + b

    def inverse(self, a: int) -> int:
        return self.multiply(0, -a)

    def parse(self, text: str) -> int:
        return self.multiply(0, int(text))

    def array_route(self, elements: Sequence[int]) -> ArrayRoute:
        fits = self._modulus < 2**62 if self._modulus else max(map(abs, elements)) < 2**32
        return SumRoute(elements, self._modulus) if fits else super().array_route(elements)


def in_sums(codes: Indices, values: Sequence[int], modulus: int) -> Labelling:
    """Label with integers: the code ``2 * k`` gets ``values[k]``, and ``2 * k + 1`` its inverse."""
    group, numbers = Sums(modulus), {0: 0}
    values = [group.multiply(0, value) for value in values]
    new = np.array([2 * numbers.setdefault(value, len(numbers)) for value in values], np.int32)
    elements = [each for value in numbers for each in (value, group.inverse(value))]
    table = np.stack([new, new + (new > 0)], axis=1).ravel()
    return Labelling(group, elements, table.take(codes))
