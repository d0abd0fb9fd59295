"""The "find" of union–find. To unite two classes, point one root at the other."""

from __future__ import annotations

from .._base.types import Array
from .._compile.kernels import kernel_step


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
