"""From the presentation of each component to one group, and to labels in it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import nzframe as nz
from nzframe.toolkit import generator_names

from ..groups._klein_bottle import KleinBottle, Powers
from ..groups._surface_group import SurfaceGroup
from ..groups._words import Word, syllables
from ._tree_cotree import Presentation

# Each pair generates the Klein bottle's group, and every square that glues up to a Klein bottle
# is a relation on one of them. The group is Hopfian, so that pair gives an isomorphism.
_KLEIN_GENERATORS = [((1, 0), (0, 1)), ((0, 1), (1, 0)), ((1, 1), (0, -1)), ((1, 1), (0, 1))]


class Labels(NamedTuple):
    group: nz.Group
    #: The label for each row of the table of words but the first.
    by_row: dict[int, object]


def in_homology(components: Sequence[Presentation]) -> Labels:
    """Label in the first homology over Z2, where every relator vanishes."""
    rank = max((component.rank for component in components), default=0)
    group = nz.get_group(f"bits({rank})" if rank else "trivial")
    return _written(group, components, _parities)


def in_homotopy(components: Sequence[Presentation]) -> Labels:
    """Label in a group that holds the fundamental group of every component.

    No walk leaves its component, so components of a kind share one factor, and there are at most
    five factors however many components there are.
    """
    kinds: dict[Callable[[Sequence[Presentation]], Labels], list[Presentation]] = {}
    for component in components:
        kinds.setdefault(_kind(component), []).append(component)
    factors = [label(members) for label, members in kinds.items()]
    if len(factors) < 2:
        return factors[0] if factors else Labels(nz.get_group("trivial"), {})
    product = nz.get_group(" x ".join(factor.group.name for factor in factors))
    rows = [row for factor in factors for row in factor.by_row]
    return Labels(product, {row: tuple(f.by_row.get(row) for f in factors) for row in rows})


def _kind(component: Presentation) -> Callable[[Sequence[Presentation]], Labels]:
    if not component.relator:
        return _bordered
    if component.rank == 1:
        return _projective_planes
    if component.rank == 2:
        return _tori if len(set(component.relator)) == 4 else _klein_bottles
    return _hyperbolic


def _bordered(components: Sequence[Presentation]) -> Labels:
    names = generator_names(max(component.rank for component in components))
    group = nz.get_group(f"free({len(names)})")
    return _written(group, components, lambda word: syllables(word, names))


def _projective_planes(components: Sequence[Presentation]) -> Labels:
    return _written(nz.get_group("Z2"), components, _parities)


def _tori(components: Sequence[Presentation]) -> Labels:
    return _written(nz.get_group("Z^2"), components, _windings)


def _klein_bottles(components: Sequence[Presentation]) -> Labels:
    group = KleinBottle()

    def image(word: Word, pair: Sequence[Powers]) -> object:
        return group.product(pair[x - 1] if x > 0 else group.inverse(pair[-x - 1]) for x in word)

    by_row: dict[int, object] = {}
    for component in components:
        pair = next(p for p in _KLEIN_GENERATORS if image(component.relator, p) == group.identity)
        by_row |= {row: image(word, pair) for row, word in component.words.items()}
    return Labels(group, by_row)


def _hyperbolic(components: Sequence[Presentation]) -> Labels:
    """Give each distinct relator its own generators, named in the order in which it has them."""
    relators: dict[Word, Word] = {}
    by_row: dict[int, object] = {}
    used = 0
    for component in components:
        shape = _renamed(component.relator, _renaming(component.relator, 1))
        if shape not in relators:
            relators[shape] = _renamed(shape, _renaming(shape, used + 1))
            used += component.rank
        renaming = _renaming(component.relator, relators[shape][0])
        by_row |= {row: _renamed(word, renaming) for row, word in component.words.items()}
    return Labels(SurfaceGroup(list(relators.values())), by_row)


def _renaming(relator: Word, first: int) -> dict[int, int]:
    renaming: dict[int, int] = {}
    for letter in relator:
        if letter not in renaming:
            fresh = first + len(renaming) // 2
            renaming |= {letter: fresh, -letter: -fresh}
    return renaming


def _renamed(word: Word, renaming: dict[int, int]) -> Word:
    return tuple(map(renaming.__getitem__, word))


def _written(
    group: nz.Group, components: Iterable[Presentation], label: Callable[[Word], object]
) -> Labels:
    return Labels(group, {row: label(word) for c in components for row, word in c.words.items()})


def _parities(word: Word) -> int:
    bits = 0
    for letter in word:
        bits ^= 1 << (abs(letter) - 1)
    return bits


def _windings(word: Word) -> tuple[int, int]:
    return word.count(1) - word.count(-1), word.count(2) - word.count(-2)
