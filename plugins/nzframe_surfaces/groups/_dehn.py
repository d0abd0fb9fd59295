"""Dehn's algorithm for closed surfaces of negative Euler characteristic.

Each relator here is a polygon of p >= 6 sides that glues up to a surface with one vertex. Its p
corners then form one cycle round that vertex, which gives two small-cancellation conditions:

- No two corners lie between the same two edges, so two letters fix their place in the relator or
  its inverse. Pieces thus have one letter, fewer than p/4: this is C'(1/4).
- No three corners close up round the vertex: this is T(4).

Under the two, Greendlinger's lemma says that a freely reduced word for the identity is empty or
holds more than half a relator. This covers the hexagon a a b b c c, which is not C'(1/6). Relators
on separate generators share no pieces, so it covers free products as well.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import compress, count
from operator import add

from ._words import Word, inverted


class Dehn:
    """Keeps words *reduced*: no letter next to its inverse, and at most half of any relator."""

    def __init__(self, relators: Iterable[Word]) -> None:
        #: The letter that comes after two neighbours in a relator or its inverse.
        self._after: dict[tuple[int, int], int] = {}
        #: The length of the relator in which a letter occurs.
        self._sides: dict[int, int] = {}
        for relator in relators:
            for cycle in (relator, inverted(relator)):
                for place, letter in enumerate(cycle):
                    self._after[cycle[place - 2], cycle[place - 1]] = letter
                    self._sides[letter] = len(cycle)
        #: No word this short holds more than half a relator.
        self._short = min(self._sides.values()) // 2

    def reduce(self, word: Word) -> Word:
        """Return a reduced word for the same element. Only the identity's is empty."""
        if len(word) <= self._short and all(map(add, word, word[1:])):
            return word
        waiting = list(reversed(word))
        # Two zeros, which are no letters, spare the tests for the start of the word.
        kept, runs = [0, 0], [0, 0]
        after, sides = self._after, self._sides
        while waiting:
            letter = waiting.pop()
            if letter == -kept[-1]:
                del kept[-1], runs[-1]
                continue
            if after.get((kept[-2], kept[-1])) == letter:
                run = runs[-1] + 1
            else:
                run = 2 if (kept[-1], letter) in after else 1
            kept.append(letter)
            runs.append(run)
            if 2 * run > sides[letter]:
                rest = self._continuation(kept[-2], letter, sides[letter] - run)
                waiting += [-other for other in rest]
                del kept[-run:], runs[-run:]
        return tuple(kept[2:])

    def join(self, left: Word, right: Word) -> Word:
        """Return the reduced product of two reduced words. Most need a look at the seam only."""
        most = min(len(left), len(right))
        cancelled = next(compress(count(), map(add, reversed(left), right)), most)
        seam = len(left) - cancelled
        word = left[:seam] + right[cancelled:]
        if cancelled == most or len(word) <= self._short:
            return word
        overlong = 2 * self._run_across(word, seam) > self._sides[word[seam]]
        return self.reduce(word) if overlong else word

    def _continuation(self, first: int, second: int, size: int) -> list[int]:
        letters = [first, second]
        for _ in range(size):
            letters.append(self._after[letters[-2], letters[-1]])
        return letters[2:]

    def _run_across(self, word: Word, seam: int) -> int:
        """The length of the longest stretch of a relator that has letters on both sides."""
        after, start, stop = self._after, seam - 1, seam + 1
        if (word[start], word[seam]) not in after:
            return 0
        while start and after.get((word[start - 1], word[start])) == word[start + 1]:
            start -= 1
        while stop < len(word) and after[word[stop - 2], word[stop - 1]] == word[stop]:
            stop += 1
        return stop - start


def has_one_vertex(relator: Word) -> bool:
    """Tell whether all corners of the polygon meet, given that each generator occurs twice."""
    # The letter x stands for the start of its edge, and -x for the end.
    neighbours: dict[int, list[int]] = {}
    for place, letter in enumerate(relator):
        neighbours.setdefault(letter, []).append(-relator[place - 1])
        neighbours.setdefault(-relator[place - 1], []).append(letter)
    unvisited = [relator[0]]
    while unvisited:
        unvisited += neighbours.pop(unvisited.pop(), ())
    return not neighbours
