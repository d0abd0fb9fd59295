"""Union–find on arrays."""

from __future__ import annotations

import numpy as np

from .._base.pieces import kernel_pieces
from .._base.types import Array
from .._compile.kernels import kernel
from .._compile.steps import kernel_step, prefetch


@kernel_step
def find_root(parents: Array, item: int) -> int:
    """Return the root of an item's class, and shorten the way. A root is its own parent."""
    # Two steps are nearly always enough, and taken blindly they leave no branch to mispredict.
    root: int = parents[parents[item]]
    while parents[root] != root:
        parents[root] = parents[parents[root]]
        root = parents[root]
    parents[item] = root
    return root


def join_pairs(count: int, firsts: Array, seconds: Array) -> tuple[Array, Array]:
    """Join ``firsts[i]`` to ``seconds[i]``, in that order, among ``count`` items.

    Return the least member of each item's class, and whether each pair joined two classes. Those
    that did are a spanning forest.
    """
    # A leader for each item, and a flag for each pair.
    leaders, joined = np.arange(count, dtype=np.int32), np.empty(len(firsts), np.bool_)
    for piece, turns in kernel_pieces("Joining", len(firsts)):
        _join(firsts[piece], seconds[piece], leaders, joined[piece], **turns)
    while not np.array_equal(above := leaders.take(leaders), leaders):
        leaders = above
    return leaders, joined


@kernel
def _join(firsts: Array, seconds: Array, leaders: Array, joined: Array) -> None:
    for pair in range(len(firsts)):
        later = min(pair + 16, len(firsts) - 1)
        prefetch(leaders, firsts[later])
        prefetch(leaders, seconds[later])
        first, second = find_root(leaders, firsts[pair]), find_root(leaders, seconds[pair])
        joined[pair] = first != second
        leaders[max(first, second)] = min(first, second)
