"""Distinct rows, with and without one key for each."""

import numpy as np
import pytest

from nzframe._base.rows import distinct_rows


@pytest.mark.parametrize("count", [0, 200])
@pytest.mark.parametrize("scale", [1, 2**29])
def test_rows_are_those_of_a_set(count, scale):
    table = np.random.default_rng(0).integers(0, 4, (count, 3), np.int32) * scale
    rows, places = distinct_rows(list(table.T))
    assert list(map(tuple, rows)) == sorted(set(map(tuple, table)))
    assert np.array_equal(rows[places], table)
