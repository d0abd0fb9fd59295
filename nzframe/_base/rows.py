"""The distinct rows of a table of small whole numbers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .types import Array


def distinct_rows(columns: Sequence[Array]) -> tuple[Array, Array]:
    """Return the rows, sorted, and each row's place among them. No number may be negative.

    NumPy sorts one number for each row many times faster than it sorts the rows.
    """
    bounds = tuple(int(column.max(initial=0)) + 1 for column in columns)
    if np.prod(bounds, dtype=float) >= 2**62:
        rows, places = np.unique(np.stack(columns, axis=1), axis=0, return_inverse=True)
        return rows, places.ravel()
    keys, places = np.unique(np.ravel_multi_index(tuple(columns), bounds), return_inverse=True)
    return np.stack(np.unravel_index(keys, bounds), axis=1), places
