"""What every checker needs."""

from __future__ import annotations

import math
import sys
from typing import Any

import numpy as np

from .._base.errors import VerificationError
from .._base.pieces import kernel_pieces
from .._base.rows import distinct_rows
from .._base.types import Array, Flags, Indices, Length
from .._compile.kernels import kernel
from .._compile.steps import kernel_step
from .._search.network import Network

TOLERANCE = 1e-9
#: Longer than any closed walk with integer lengths, and yet safe to add one to.
ENDLESS = 2**62


def require(condition: object, fault: str) -> None:
    if not condition:
        raise VerificationError(f"The answer fails its check: {fault}.")


def at_most(small: Any, large: Any) -> Any:
    return small <= (large * (1 + TOLERANCE) if np.result_type(large).kind == "f" else large)


def longest_to_rule_out(network: Network, length: Length, cutoff: Length | None) -> Length:
    """Return the greatest length that would beat an answer. It is finite, and may be negative."""
    if network.is_integral:
        return min(length - 1, network.longest_within(cutoff), ENDLESS - 1)
    shorter = min(length * (1 - TOLERANCE), math.nextafter(length, -1))
    return float(min(shorter, math.inf if cutoff is None else cutoff, sys.float_info.max))


def checked_rows(columns: list[Array]) -> tuple[list[list[int]], Array]:
    """Return the distinct rows of these columns, and each row's place among them."""
    rows, places = distinct_rows(columns)
    require(np.array_equal(rows.T.take(places, axis=1), columns), "an edge is left unchecked")
    return rows.tolist(), places


def joined_in_order(network: Network) -> tuple[Flags, Indices]:
    """Return whether earlier edges join each one's ends, and the least vertex that each reaches.

    This is not the solvers' union–find.
    """
    above, closes = np.arange(network.size, dtype=np.int32), np.zeros(len(network.tails), np.bool_)
    for piece, turns in kernel_pieces("Checking the edges", len(closes)):
        _merge(network.tails[piece], network.heads[piece], above, closes[piece], **turns)
    while (above != (higher := above.take(above))).any():
        above = higher
    return closes, above


@kernel
def _merge(tails: Array, heads: Array, above: Array, closes: Array) -> None:
    for edge in range(len(tails)):
        first, second = _top(above, tails[edge]), _top(above, heads[edge])
        closes[edge] = first == second
        above[max(first, second)] = min(first, second)


@kernel_step
def _top(above: Array, vertex: int) -> int:
    while above[vertex] != vertex:
        above[vertex] = above[above[vertex]]
        vertex = above[vertex]
    return vertex
