"""The fundamental groups of closed surfaces, and the specs that name them."""

from __future__ import annotations

import operator
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import nzframe as nz
from nzframe import limits
from nzframe.toolkit import format_word, generator_names, parse_word, quote

from ._dehn import Dehn, has_one_vertex
from ._klein_bottle import KleinBottle
from ._loop_route import LoopRoute
from ._words import Word, inverted, spelled_out, syllables

_NUMBER = re.compile(r"[+-]?[0-9.]+")
_NAME = re.compile(r"[A-Za-zα-ωΑ-Ω][A-Za-z0-9_]*")


class SurfaceGroup(nz.Group):
    """The free product of the groups of closed surfaces of negative Euler characteristic.

    An element is a word that Dehn's algorithm has reduced. That is not a normal form: two halves
    of a relator are different words for one element.
    """

    identity = ()

    def __init__(self, relators: Sequence[Word], names: Sequence[str] = (), spec: str = "") -> None:
        count = sum(map(len, relators)) // 2
        self._names = list(names or generator_names(count))
        self._generators = {name: (number,) for number, name in enumerate(self._names, 1)}
        self._dehn = Dehn(relators)
        self._is_orientable = all(len(set(relator)) == len(relator) for relator in relators)
        self.name = spec or f"surface({', '.join(map(self.format, relators))})"
        listed = self._names if count <= 8 else [*self._names[:3], "…", self._names[-1]]
        self.syntax = f"a word in {', '.join(listed)}"
        self.example = self.format((1, -2))

    def multiply(self, a: Word, b: Word) -> Word:
        return self._dehn.join(a, b)

    def inverse(self, a: Word) -> Word:
        return inverted(a)

    def equal(self, a: Word, b: Word) -> bool:
        if a == b or not a or not b:
            return a == b
        return not self._dehn.join(a, inverted(b))

    def parse(self, text: str) -> Word:
        word: Word = parse_word(text, self, self._generators, longest=limits.WORD_LENGTH)
        return word

    def format(self, a: Word) -> str:
        return format_word(syllables(a, self._names))

    def coerce(self, value: Any) -> Word:
        if not isinstance(value, tuple | list):
            raise ValueError("an element is a tuple of generator numbers, negative for inverses")
        word = tuple(map(operator.index, value))
        if 0 in word or max(map(abs, word), default=0) > len(self._names):
            raise ValueError(f"the generators are numbered 1 to {len(self._names)}")
        return self._dehn.reduce(word)

    def as_vectors(self) -> nz.Vectors:
        """A word's class in homology: over the integers if that has no torsion, or modulo 2."""
        return nz.Vectors(_exponents, 0 if self._is_orientable else 2, faithful=False)

    def array_route(self, elements: Sequence[Word]) -> nz.ArrayRoute:
        return LoopRoute(self, elements, self._is_orientable, super().array_route(elements))


def _exponents(word: Word) -> Counter[int]:
    sums = Counter[int]()
    for letter in word:
        sums[abs(letter) - 1] += 1 if letter > 0 else -1
    return sums


def surface(genus_or_relator: str, *more_relators: str) -> nz.Group:
    """The group of the closed orientable surface of a genus, or of the polygons given."""
    if more_relators or not _NUMBER.fullmatch(genus_or_relator):
        return _from_polygons([genus_or_relator, *more_relators])
    genus = _genus(genus_or_relator, 0, limits.DEGREE // 2)
    if genus < 2:
        return nz.get_group("Z^2" if genus else "trivial")
    commutators = [(a, a + 1, -a, -a - 1) for a in range(1, 2 * genus, 2)]
    relator = tuple(letter for commutator in commutators for letter in commutator)
    return SurfaceGroup([relator], spec=f"surface({genus})")


def nonorientable(genus: str) -> nz.Group:
    """The group of the sphere with this many cross-caps."""
    caps = _genus(genus, 1, limits.DEGREE)
    if caps < 3:
        return KleinBottle() if caps == 2 else nz.get_group("Z2")
    relator = spelled_out((cap, 2) for cap in range(1, caps + 1))
    return SurfaceGroup([relator], spec=f"nonorientable({caps})")


def _genus(text: str, least: int, most: int) -> int:
    if not (re.fullmatch("[0-9]{1,9}", text) and least <= int(text) <= most):
        raise ValueError(f"the genus must be a whole number from {least} to {most:,}")
    return int(text)


def _from_polygons(texts: Sequence[str]) -> SurfaceGroup:
    numbers: dict[str, int] = {}
    relators = []
    for text in texts:
        names = list(dict.fromkeys(_NAME.findall(text)))
        for name in names:
            if name in numbers:
                raise ValueError(f"{quote(name)} is in two relators; give each its own generators")
            numbers[name] = len(numbers) + 1
        powers = nz.get_group(f"free({','.join(names)})").parse(text) if names else ()
        relators.append(spelled_out((numbers[name], exponent) for name, exponent in powers))
        _check_polygon(relators[-1], {name: numbers[name] for name in names})
    return SurfaceGroup(relators, list(numbers))


def _check_polygon(relator: Word, generators: dict[str, int]) -> None:
    """Refuse any relator on which Dehn's algorithm is not proved."""
    counts = Counter(map(abs, relator))
    for name, number in generators.items():
        if counts[number] != 2:
            raise ValueError(
                f"a reduced relator has each generator twice, with spaces between letters, but "
                f"this has {counts[number]} of {quote(name)}"
            )
    if len(relator) < 6:
        raise ValueError(
            "a relator needs three generators or more; the smaller surfaces have the groups "
            "trivial, Z2, Z^2 and klein_bottle"
        )
    if not has_one_vertex(relator):
        raise ValueError("the corners of the relator's polygon must all meet in one vertex")
