"""The checker of the claim that each of many linear forms is zero on the cycles up to its length.

A cycle through the root of a ball is a sum of the ball's closed walks, none of them longer than it
is. So it is enough that each closed walk is zero in all the forms whose lengths it is within.
"""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from .._base.types import Array, Length
from .._groups.labelling import Labelling
from .._groups.sums import Sums
from .._groups.switching import spelt_potentials
from .._groups.vectors import Sparse
from .balls import BallChecker
from .basics import checked_rows, require
from .claims import Balls

#: Given labels and a length, it yields balls whose roots meet all the labelled edges.
BallSearch = Callable[[Labelling, Length], Iterable[Balls]]

_MOST_REMEMBERED = 1 << 14


def check_forms(
    checker: BallChecker,
    kinds: Array,
    modulus: int,
    columns: Sequence[tuple[Length, Sparse]],
    search: BallSearch,
) -> None:
    """Each column has a form's length, and its value on each of the edges' ``kinds``."""
    network = checker.network
    packing = _Packing(columns, modulus, network.size)
    labelling, longest = packing.labelling(kinds), packing.lengths[-1]
    labelled, cleared = np.flatnonzero(labelling.codes), np.zeros(network.size, np.bool_)
    longest_against = functools.lru_cache(_MOST_REMEMBERED)(packing.longest_against)
    for balls in search(labelling, longest):
        numbers, sums = spelt_potentials(labelling, balls.parents, balls.steps)
        for edges in checker.edges_within(balls, longest, cleared, balls.distances == 0):
            walks = balls.distances[edges.tails] + edges.lengths + balls.distances[edges.heads]
            codes = labelling.codes.take(edges.arcs >> 1) ^ (edges.arcs & 1)
            tails, heads = numbers.take(edges.tails), numbers.take(edges.heads)
            doubtful = ((codes > 1) | (tails != heads)) & (walks <= longest)
            cases, places = checked_rows([tails[doubtful], codes[doubtful], heads[doubtful]])
            loops = (
                sums[tail] + labelling.elements[code] - sums[head] for tail, code, head in cases
            )
            limits = np.array([longest_against(abs(loop)) for loop in loops], walks.dtype)
            require(
                (walks[doubtful] > limits.take(places)).all(), "a shorter cycle is not ruled out"
            )
    is_met = cleared.take(network.tails[labelled]) | cleared.take(network.heads[labelled])
    require(is_met.all(), "a labelled edge meets no cleared vertex")


class _Packing:
    """The values of all the forms as signed digits of one integer, so that they add at once.

    The forms of greater lengths have the higher digits. A closed walk's digits are seen to be so
    small that those round a whole cycle carry nothing into the next, whatever the potentials are.
    """

    def __init__(self, columns: Sequence[tuple[Length, Sparse]], modulus: int, size: int) -> None:
        columns = sorted(columns, key=lambda column: column[0])
        greatest = max((abs(each) for _, values in columns for each in values.values()), default=0)
        self._modulus, self._most = modulus, greatest * 2 * size
        self._width = ((self._most + 1) * size).bit_length() + 2
        self.lengths = [length for length, _ in columns]
        self._packed = defaultdict[int, int](int)
        for digit, (_, values) in enumerate(columns):
            for kind, value in values.items():
                self._packed[kind] += value << digit * self._width

    def labelling(self, kinds: Array) -> Labelling:
        codes = np.zeros(int(kinds.max(initial=0)) + 1, np.int32)
        codes[list(self._packed)] = 2 + 2 * np.arange(len(self._packed))
        elements = [each for value in (0, *self._packed.values()) for each in (value, -value)]
        return Labelling(Sums(0), elements, codes.take(kinds))

    def longest_against(self, packed: int) -> Length:
        """Return the greatest length among the forms in which this is not zero, or -1."""
        while packed:
            digit = abs(packed).bit_length() // self._width
            shift = digit * self._width
            value = (packed + (1 << shift >> 1)) >> shift
            require(digit < len(self.lengths) and abs(value) <= self._most, "a sum is too large")
            if not self._modulus or value % self._modulus:
                return self.lengths[digit]
            packed -= value << shift
        return -1
