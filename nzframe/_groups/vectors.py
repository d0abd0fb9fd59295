"""Groups whose elements are vectors, and the little linear algebra that they need."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from .._base.errors import InputError, quote
from .._base.types import Element

#: The entries other than zero, by their places. Over the rationals they may be fractions.
Sparse: TypeAlias = dict[int, Any]

# These decide Miller and Rabin's test for every number below 2**64.
_WITNESSES = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37


@dataclass(frozen=True)
class Vectors:
    """How a group's elements are vectors: a product must have the sum of its factors' vectors."""

    #: Gives an element's integers: all in order, or a mapping from places to those that are not 0.
    coordinates: Callable[[Element], Sequence[int] | Mapping[int, int]]
    #: A prime below 2**64, or 0 for the integers.
    modulus: int = 0
    #: Whether only the identity has the zero vector.
    faithful: bool = True

    def __post_init__(self) -> None:
        if self.modulus != 0 and not is_prime(self.modulus):
            raise InputError(
                f"The modulus of vectors is 0 or a prime below 2**64, not {quote(self.modulus)}."
            )

    def of(self, element: Element) -> dict[int, int]:
        """Return an element's coordinates other than zero, by their places."""
        given, modulus = self.coordinates(element), self.modulus
        entries = given.items() if isinstance(given, Mapping) else enumerate(given)
        whole = ((place, operator.index(entry)) for place, entry in entries)
        reduced = ((place, entry % modulus if modulus else entry) for place, entry in whole)
        return {place: entry for place, entry in reduced if entry}


def is_prime(number: int) -> bool:
    """Tell whether this is a prime below 2**64."""
    if not isinstance(number, int) or not 2 <= number < 2**64:
        return False
    if number in _WITNESSES:
        return True
    halvings = ((number - 1) & (1 - number)).bit_length() - 1
    for witness in _WITNESSES:
        powers = [pow(witness, (number - 1) >> k, number) for k in range(halvings, 0, -1)]
        if powers[:1] != [1] and number - 1 not in powers:
            return False
    return True


class Span:
    """The span of some vectors, modulo a prime or over the rationals.

    A negative place is never a pivot, so entries there record how a vector was combined.
    """

    def __init__(self, modulus: int) -> None:
        self._modulus = modulus
        # Each row has a 1 at its own pivot, and nothing at any other.
        self._rows: dict[int, Sparse] = {}

    def __len__(self) -> int:
        return len(self._rows)

    def residue(self, vector: Sparse) -> Sparse:
        """Return the vector's class in the quotient. It is empty for a vector of the span."""
        rest = dict(vector)
        for place in vector.keys() & self._rows.keys():
            add_multiple(rest, -vector[place], self._rows[place], self._modulus)
        return rest

    def form_at(self, place: int) -> dict[int, int]:
        """Return a linear form in integers that is zero on the span. The place is no pivot."""
        form = {pivot: -row[place] for pivot, row in self._rows.items() if place in row}
        scale = math.lcm(*(entry.denominator for entry in form.values()))
        form = {key: int(entry * scale) for key, entry in (form | {place: 1}).items()}
        return {
            key: entry % self._modulus if self._modulus else entry for key, entry in form.items()
        }

    def add(self, vector: Sparse, pivot: int | None = None) -> bool:
        """Widen the span by a vector, and tell whether that made it larger."""
        rest, modulus = self.residue(vector), self._modulus
        places = [place for place in rest if place >= 0]
        if not places:
            return False
        pivot = min(places, key=lambda place: abs(rest[place])) if pivot is None else pivot
        entry, row = rest[pivot], Sparse()
        inverse = entry if abs(entry) == 1 else 1 / Fraction(entry)
        add_multiple(row, pow(entry, -1, modulus) if modulus else inverse, rest, modulus)
        for other in self._rows.values():
            if pivot in other:
                add_multiple(other, -other[pivot], row, modulus)
        self._rows[pivot] = row
        return True


def add_multiple(total: Sparse, factor: Any, vector: Sparse, modulus: int) -> None:
    for place, entry in vector.items():
        value = total.pop(place, 0) + factor * entry
        value = value % modulus if modulus else value
        if value:
            total[place] = value


def few_coordinates(
    vectors: Sequence[Sparse], order: Sequence[int], modulus: int, most: int
) -> tuple[list[Sparse], list[list[int]]] | None:
    """Take a basis from the vectors in this order, and return it with their coordinates in it.

    Return ``None`` unless it has from 2 to ``most`` vectors, and the coordinates are integers.
    """
    span, basis = Span(modulus), list[Sparse]()
    for place in order:
        if span.add(vectors[place] | {-1 - len(basis): modulus - 1}):
            basis.append(vectors[place])
        if len(basis) > most:
            return None
    residues = list(map(span.residue, vectors))
    rows = [[residue.get(-1 - at, 0) for residue in residues] for at in range(len(basis))]
    if len(basis) < 2 or any(value.denominator > 1 for row in rows for value in row):
        return None
    return basis, [list(map(int, row)) for row in rows]
