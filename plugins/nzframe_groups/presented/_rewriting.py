"""Knuth–Bendix completion, which looks for rules that bring every word to one normal form."""

from __future__ import annotations

import graphlib
import heapq
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, TypeAlias

import nzframe as nz

#: Gives a key for each word. Rules lead from a greater word to a lesser one.
Order: TypeAlias = Callable[[str], Any]

_LONGEST_RULE = 2000
_MOST_WORK_IN_WORD = 10_000_000
_MOST_LEVELS = 24
# A search of so many letters takes as long as one turn of a loop in Python.
_LETTERS_IN_TURN = 24


class Rules:
    """A word has a character for each letter. Letter ``x ^ 1`` is the inverse of letter ``x``."""

    def __init__(self, letters: int) -> None:
        self._letters = letters
        self.rules: dict[str, str] = {}

    def reduce(self, word: str) -> str:
        reduced, work = self.rewrite(word, _MOST_WORK_IN_WORD)
        if work > _MOST_WORK_IN_WORD:
            raise nz.InputError(
                f"A word of {len(word):,} letters takes too long to bring to its normal form. "
                "Use smaller powers, or the spec of a built-in group."
            )
        return reduced

    def rewrite(self, word: str, most_work: int) -> tuple[str, int]:
        """Return the word and the work. Past ``most_work`` it may not be reduced yet."""
        before, work = None, 0
        while word != before and work <= most_work:
            before = word
            for left, right in self.rules.items():
                if left in word:
                    word = word.replace(left, right)
                    work += 2 + len(word) // 4
                    if work > most_work:
                        break
            work += 1 + len(self.rules) * (1 + len(word) // _LETTERS_IN_TURN) // 2
        return word, work

    def count_elements(self) -> int | None:
        """Count the normal forms. Each is a walk among the beginnings of the rules."""
        beginnings = {left[:size] for left in self.rules for size in range(len(left))}
        onward: dict[str, list[str]] = {"": []}
        waiting = [""]
        for state in waiting:
            for word in (state + chr(letter) for letter in range(self._letters)):
                endings = [word[start:] for start in range(len(word) + 1)]
                if self.rules.keys().isdisjoint(endings):
                    onward[state].append(next(filter(beginnings.__contains__, endings)))
                    if onward[state][-1] not in onward:
                        waiting.append(onward[state][-1])
                        onward[waiting[-1]] = []
        counts: dict[str, int] = {}
        try:
            for state in graphlib.TopologicalSorter(onward).static_order():
                counts[state] = 1 + sum(map(counts.__getitem__, onward[state]))
        except graphlib.CycleError:
            return None
        return counts[""]


def orders(letters: int) -> Iterator[Order]:
    """Yield orders to try. Whether completion ends depends on the order as well as the group."""
    alphabet = "".join(map(chr, range(letters)))
    pairs = [alphabet[at : at + 2] for at in range(0, letters, 2)]
    for ranked in dict.fromkeys(
        [alphabet, "".join(pairs[::-1]), "".join(pairs[::2] + pairs[1::2])]
    ):
        yield _shortlex(ranked)
    for ranked in (
        dict.fromkeys([alphabet, "".join(pairs[::-1])]) if letters <= _MOST_LEVELS else ()
    ):
        yield lambda word, ranked=ranked: _wreath_key(word, ranked)  # type: ignore[misc]


def complete(
    letters: int, relators: Sequence[str], order: Order
) -> Generator[int, None, Rules | None]:
    """Add rules until every two that overlap agree. Yield the work as it is done."""
    system = Rules(letters)
    words = [*(chr(letter) + chr(letter ^ 1) for letter in range(letters)), *relators]
    equations = sorted((len(word), word, "") for word in words)
    while equations:
        _, *sides = heapq.heappop(equations)
        (one, work), (other, more) = (system.rewrite(side, 100_000) for side in sides)
        yield 10 + work + more
        if one == other:
            continue
        right, left = sorted((one, other), key=order)
        if max(len(left), len(right)) > _LONGEST_RULE or max(work, more) > 100_000:
            return None
        outdated = [pair for pair in system.rules.items() if left in pair[0]]
        for old, _ in outdated:
            del system.rules[old]
        system.rules[left] = right
        consequences = [*outdated, *_overlaps(left, right, system.rules)]
        for pair in consequences:
            heapq.heappush(equations, (len(pair[0]) + len(pair[1]), *pair))
        yield 5 * len(consequences) + 3 * len(system.rules) * len(left)
    return system


def _overlaps(left: str, right: str, rules: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the two results of each word in which this rule and another share some letters."""
    for other, its_right in rules.items():
        for size in range(1, min(len(left), len(other))):
            if left.endswith(other[:size]):
                yield right + other[size:], left[:-size] + its_right
            if other.endswith(left[:size]):
                yield its_right + left[size:], other[:-size] + right


def _shortlex(ranked: str) -> Order:
    ranks = {ord(letter): rank for rank, letter in enumerate(ranked)}
    return lambda word: (len(word), word.translate(ranks))


def _wreath_key(word: str, ranked: str) -> tuple[Any, ...]:
    """Count the highest letter first, and then compare the stretches between, from the left."""
    if not word:
        return ()
    stretches = word.split(ranked[-1])
    return len(stretches), *(_wreath_key(stretch, ranked[:-1]) for stretch in stretches)
