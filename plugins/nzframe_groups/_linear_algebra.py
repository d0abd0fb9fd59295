"""Exact products and inverses of large matrices, held as NumPy arrays of any integers."""

from __future__ import annotations

import itertools
import math

import numpy as np

from nzframe.toolkit import Array, progress

# A sum of 316 products of two such limbs is exact as a float, so BLAS can do the work.
_LIMB_BITS = 20
_PRIME = 1_048_573
_MOST_LIMBS_IN_INVERSE = 12_000_000


def product(left: Array, right: Array) -> Array:
    """Return the exact product, as 64-bit integers if both factors are small."""
    lefts, rights = _limbs(left), _limbs(right)
    if len(lefts) == len(rights) == 1:
        return np.asarray(lefts[0] @ rights[0], np.int64)
    sums = np.zeros((len(lefts) + len(rights), *left.shape), np.int64)
    with progress("Multiplying matrices", len(lefts) * len(rights)) as advance:
        for (low, one), (high, other) in itertools.product(enumerate(lefts), enumerate(rights)):
            sums[low + high] += (one @ other).astype(np.int64)
            advance(1)
    return _from_digits(list(sums), 1 << _LIMB_BITS)


def inverse_modulo(matrix: Array, modulus: int) -> tuple[int, Array] | None:
    """Return the determinant and the inverse, by Gauss-Jordan, if there is one."""
    size, determinant = len(matrix), 1
    rows = np.hstack([matrix.astype(object) % modulus, np.eye(size, dtype=np.int64)])
    rows = rows.astype(np.int64 if modulus < 2**31 else object)
    with progress("Inverting a matrix", size) as advance:
        for column in range(size):
            rest = rows[:, column:]
            if not _make_pivot(rest[column:], modulus):
                return None
            pivot = int(rest[column, 0])
            determinant = determinant * pivot % modulus
            pivot_row = rest[column] * pow(pivot, -1, modulus) % modulus
            rest[:] = (rest - np.outer(rest[:, 0], pivot_row)) % modulus
            rest[column] = pivot_row
            advance(1)
    return determinant, rows[:, size:]


def integer_inverse(matrix: Array) -> Array | None:
    """Find the inverse digit by digit in a prime base, by Dixon's lifting, if there is one."""
    found = inverse_modulo(matrix, _PRIME)
    if found is None or found[0] not in (1, _PRIME - 1):
        return None
    # By Hadamard's bound, no entry of an integer inverse has more bits than this.
    most_bits = sum(math.log2(sum(row) + 1) for row in np.abs(matrix).tolist())
    matrix = matrix.astype(np.int64) if np.abs(matrix).max() < 2**40 else matrix
    residue, digits = np.eye(len(matrix), dtype=np.int64), list[Array]()
    while residue.any():
        if (len(digits) - 1) * math.log2(_PRIME) > most_bits:
            return None
        if len(digits) * matrix.size > _MOST_LIMBS_IN_INVERSE:
            raise ValueError(
                f"the entries of its inverse have over {6 * len(digits):,} digits, which is too "
                "many for a matrix of this size"
            )
        digit = product(found[1], residue % _PRIME) % _PRIME
        digits.append(np.where(2 * digit > _PRIME, digit - _PRIME, digit))
        residue = (residue - product(matrix, digits[-1])) // _PRIME
    return _from_digits(digits, _PRIME)


def _make_pivot(rows: Array, modulus: int) -> bool:
    """Bring a unit to the top left, by Euclid's algorithm on the rows. Tell whether that worked."""
    swaps = 0
    for other in range(1, len(rows)):
        if math.gcd(int(rows[0, 0]), modulus) == 1:
            break
        while rows[other, 0]:
            remainder = (rows[0] - rows[0, 0] // rows[other, 0] * rows[other]) % modulus
            rows[0] = rows[other]
            rows[other], swaps = remainder, swaps + 1
    if swaps % 2:  # This puts the determinant's sign back.
        rows[0] = -rows[0] % modulus
    return math.gcd(int(rows[0, 0]), modulus) == 1


def _limbs(matrix: Array) -> list[Array]:
    """Cut the entries into floats of a few bits, lowest first, each with its entry's sign."""
    sizes, signs = np.abs(matrix), np.sign(matrix).astype(np.float64)
    shifts = range(0, max(int(sizes.max()).bit_length(), 1), _LIMB_BITS)
    return [signs * (sizes >> shift & (1 << _LIMB_BITS) - 1).astype(np.float64) for shift in shifts]


def _from_digits(digits: list[Array], base: int) -> Array:
    total = digits[-1].astype(object)
    for digit in reversed(digits[:-1]):
        total = total * base + digit.astype(object)
    return total
