"""Words in numbered generators."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TypeAlias

#: The generators are the letters 1, 2, 3, …, and their inverses are -1, -2, -3, ….
Word: TypeAlias = tuple[int, ...]


def inverted(word: Word) -> Word:
    return tuple([-letter for letter in reversed(word)])


def spelled_out(powers: Iterable[tuple[int, int]]) -> Word:
    """Return the word for ``(generator, exponent)`` pairs."""
    return tuple(
        generator if exponent > 0 else -generator
        for generator, exponent in powers
        for _ in range(abs(exponent))
    )


def syllables(word: Word, names: Sequence[str]) -> tuple[tuple[str, int], ...]:
    """Gather repeated letters into ``(name, exponent)`` pairs."""
    return tuple(
        (names[abs(letter) - 1], len(list(repeats)) * (1 if letter > 0 else -1))
        for letter, repeats in groupby(word)
    )
