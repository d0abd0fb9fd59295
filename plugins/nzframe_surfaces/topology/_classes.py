"""Union–find on arrays, for fans, components, holes and the spanning tree alike."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array, find_root, kernel


class Classes(NamedTuple):
    #: The least member of each item's class.
    leaders: Array
    #: Whether each pair joined two classes. Those that did are a spanning forest.
    joined: Array


def classes(count: int, firsts: Array, seconds: Array) -> Classes:
    """Join ``firsts[i]`` to ``seconds[i]``, in that order, among ``count`` items."""
    # A leader for each item, and a flag for each pair.
    found = Classes(np.arange(count), np.zeros(len(firsts), np.bool_))
    _join_pairs(firsts, seconds, *found, work=len(firsts))
    return found


@kernel
def _join_pairs(firsts: Array, seconds: Array, leaders: Array, joined: Array) -> None:
    for pair in range(len(firsts)):
        first, second = find_root(leaders, firsts[pair]), find_root(leaders, seconds[pair])
        if first < second:
            leaders[second] = first
        else:
            leaders[first] = second
        joined[pair] = first != second
    # Every item points to a lesser one, so one pass upwards finishes all the paths.
    for item in range(len(leaders)):
        leaders[item] = leaders[leaders[item]]
