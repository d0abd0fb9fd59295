"""Invertible matrices, in exact arithmetic."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

import nzframe as nz
from nzframe.toolkit import format_integer, quote

from ._linear_algebra import integer_inverse, inverse_modulo, product
from ._numbers import prime_factors, size, vector

Matrix: TypeAlias = tuple[tuple[int, ...], ...]

# Up to this size, plain Python is quicker than going through NumPy.
_MOST_PLAIN_ROWS = 12
_LARGEST_PROJECTIVE = 10**6
_BETWEEN_ROWS = re.compile(r";|[\])]\s*(?:,\s*)?[\[(]")


class Matrices(nz.Group):
    """An element is a tuple of rows. Without a modulus its determinant is 1 or -1."""

    def __init__(self, n: str, modulus: str = "") -> None:
        self.size = size(n, "the number of rows", math.isqrt(nz.limits.DEGREE))
        self.modulus = size(modulus, "the modulus") if modulus else 0
        if self.modulus == 1:
            raise ValueError("the modulus must be at least 2")
        ring = f",{format_integer(self.modulus)}" if self.modulus else ""
        self.name = f"matrices({self.size}{ring})"
        places = range(self.size)
        self.identity = tuple(tuple(int(i == j) for j in places) for i in places)
        self.syntax = f"the rows of an invertible {self.size} by {self.size} matrix"
        self.example = self.format(tuple(tuple(int(i <= j) for j in places) for i in places))
        # A label is inverted to check it, and then again to be kept.
        self._last_inverted: tuple[Matrix, Matrix] = self.identity, self.identity

    def multiply(self, a: Matrix, b: Matrix) -> Matrix:
        if a is self.identity:
            return b
        if self.size > _MOST_PLAIN_ROWS:
            return self._reduced(product(np.array(a, object), np.array(b, object)).tolist())
        columns = list(zip(*b, strict=True))
        return self._reduced([sum(map(operator.mul, r, c)) for c in columns] for r in a)

    def inverse(self, a: Matrix) -> Matrix:
        last, inverse = self._last_inverted
        if a is not last:
            rows = self._invert_large(a) if self.size > _MOST_PLAIN_ROWS else self._invert_small(a)
            if rows is None:
                ring = f"modulo {quote(self.modulus)}" if self.modulus else "over the integers"
                raise ValueError(f"it has no inverse {ring}")
            inverse = self._reduced(rows)
            self._last_inverted = a, inverse
        return inverse

    def _invert_small(self, a: Matrix) -> list[list[int]] | None:
        scale, scaled_inverse = _eliminate(a, self.identity)
        if math.gcd(scale, self.modulus) != 1:
            return None
        factor = pow(scale, -1, self.modulus) if self.modulus else scale
        return [[factor * entry for entry in row] for row in scaled_inverse]

    def _invert_large(self, a: Matrix) -> list[list[int]] | None:
        if self.modulus:
            found = inverse_modulo(np.array(a, object), self.modulus)
            return None if found is None else found[1].tolist()
        inverse = integer_inverse(np.array(a, object))
        return None if inverse is None else inverse.tolist()

    def parse(self, text: str) -> Matrix:
        if text in ("I", "e", "id"):
            return self.coerce(self.identity)
        return self.coerce(_BETWEEN_ROWS.split(text.strip("[]() ")))

    def coerce(self, value: Any) -> Matrix:
        rows = value.tolist() if hasattr(value, "tolist") else value
        matrix = self._reduced(map(vector, rows))
        if [len(row) for row in matrix] != [self.size] * self.size:
            raise ValueError(f"it is not {self.size} by {self.size}")
        self.inverse(matrix)
        return matrix

    def format(self, a: Matrix) -> str:
        return f"[{','.join('[' + ','.join(map(format_integer, row)) + ']' for row in a)}]"

    def count_elements(self) -> int | None:
        if not self.modulus:
            return 2 if self.size == 1 else None
        primes, n = prime_factors(self.modulus), self.size
        if primes is None:
            return None
        order: int = self.modulus ** (n * n)
        for prime in primes:
            order //= prime ** (n * (n + 1) // 2)
            order *= math.prod(prime**k - 1 for k in range(1, n + 1))
        return order

    def _reduced(self, rows: Iterable[Iterable[int]]) -> Matrix:
        if self.modulus:
            return tuple([tuple([entry % self.modulus for entry in row]) for row in rows])
        return tuple(map(tuple, rows))


class Special(Matrices):
    """The matrices of determinant 1."""

    def __init__(self, n: str, modulus: str = "") -> None:
        bare = re.sub(r"^Z[/_]?|Z$", "", modulus)
        super().__init__(n, bare)
        self._primes = prime_factors(self.modulus) if self.modulus else []
        if (
            self._primes
            and self._primes[0] < self.modulus
            and len(self._primes) == 1
            and bare == modulus
        ):
            raise ValueError(
                f"the field of {modulus} elements is not built in; for the integers modulo "
                f"{modulus}, write Z/{modulus}"
            )
        ring = format_integer(self.modulus) if self.modulus else "Z"
        self.name = f"SL({self.size},{'Z/' * (bare != modulus and bool(bare))}{ring})"
        self.syntax = f"the rows of a {self.size} by {self.size} matrix of determinant 1"

    def coerce(self, value: Any) -> Matrix:
        matrix = super().coerce(value)
        if self.size <= _MOST_PLAIN_ROWS:
            determinant = _eliminate(matrix, self.identity)[0]
        else:  # Over the integers it is 1 or -1, and 3 tells those apart.
            found = inverse_modulo(np.array(matrix, object), self.modulus or 3)
            determinant = -1 if found is None or (found[0] == 2 and not self.modulus) else found[0]
        determinant = determinant % self.modulus if self.modulus else determinant
        if determinant != 1:
            raise ValueError(f"its determinant is {quote(determinant)}")
        return matrix

    def count_elements(self) -> int | None:
        whole = super().count_elements()
        if whole is None or self._primes is None or not self.modulus:
            return whole and 1
        units = self.modulus // math.prod(self._primes) * math.prod(p - 1 for p in self._primes)
        return whole // units


class Projective(Special):
    """Matrices of determinant 1, up to a scalar. An element is the least of its multiples."""

    def __init__(self, n: str, modulus: str = "") -> None:
        super().__init__(n, modulus)
        if self.modulus > _LARGEST_PROJECTIVE:
            raise ValueError(f"the modulus is past the limit of {_LARGEST_PROJECTIVE:,}")
        self.name = f"P{self.name}"
        candidates = range(1, self.modulus) if self.modulus else (1, -1)
        self._scalars = [k for k in candidates if pow(k, self.size, self.modulus or None) == 1]

    def _reduced(self, rows: Iterable[Iterable[int]]) -> Matrix:
        matrix, plainly = [list(row) for row in rows], super()._reduced
        multiples = [plainly([k * entry for entry in row] for row in matrix) for k in self._scalars]
        # Over the integers the greatest is the one that begins with a positive entry.
        return min(multiples) if self.modulus else max(multiples)

    def count_elements(self) -> int | None:
        special = super().count_elements()
        return special and special // len(self._scalars)


def _eliminate(matrix: Matrix, identity: Matrix) -> tuple[int, list[list[int]]]:
    """Return the determinant, and that times the inverse, without fractions.

    This is Bareiss's elimination, in which every division is exact.
    """
    rows = [[*left, *right] for left, right in zip(matrix, identity, strict=True)]
    count, previous = len(rows), 1
    for column in range(count):
        chosen = next((at for at in range(column, count) if rows[at][column]), None)
        if chosen is None:
            return 0, []
        if chosen != column:  # A swap alone would change the determinant's sign.
            rows[column], rows[chosen] = rows[chosen], [-entry for entry in rows[column]]
        pivot_row, pivot = rows[column], rows[column][column]
        for row in rows[:column] + rows[column + 1 :]:
            factor = row[column]
            pairs = zip(row, pivot_row, strict=True)
            row[:] = [(pivot * own - factor * other) // previous for own, other in pairs]
        previous = pivot
    return previous, [row[count:] for row in rows]
