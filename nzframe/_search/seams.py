"""Where to search for cycles from: vertices that between them meet every labelled edge."""

from __future__ import annotations

import numpy as np

from .._base.pieces import kernel_pieces
from .._base.types import Array, Indices
from .._compile.kernels import kernel
from .._groups.labelling import Labelling
from .dijkstra import Search, spanning_forest
from .forest import Forest
from .network import Network, count_edges
from .union_find import join_pairs

# So many vertices for each end of a seam's edges are enough to see how the seam runs.
_SURROUNDINGS = 4
_GOLDEN_RATIO = (5**0.5 - 1) / 2
# A patch is so many vertices in a row of a depth-first order.
_PATCH = 128
_MOST_HUBS = 8
_LEAST_HUB_DEGREE = 64
_HUB_OVER_MEAN = 16


def hubs(network: Network) -> Indices:
    """Return a few vertices with so many edges that every ball would spend long on them."""
    degrees = np.diff(network.adjacency.first)
    least = max(_LEAST_HUB_DEGREE, _HUB_OVER_MEAN * degrees.mean())
    busy = np.flatnonzero(degrees >= least)
    return busy[np.argsort(-degrees[busy], kind="stable")[:_MOST_HUBS]].astype(np.int32)


def seams(labelling: Labelling, edges: Array) -> list[Array]:
    """Sort labelled edges into *seams*: those that have one label, or its inverse."""
    kinds = labelling.codes.take(edges) >> 1
    order = np.argsort(kinds, kind="stable")
    return np.split(edges.take(order), np.flatnonzero(np.diff(kinds.take(order))) + 1)


def banks(network: Network, labelling: Labelling, seam: Array) -> list[Indices]:
    """Return the ends on one side of a seam, for each stretch of it that hangs together.

    Short paths between the vertices of a bank have no label, so the bank is searched well as one.
    Its vertices come in order from one of its ends to the other.
    """
    ends = np.stack([network.tails.take(seam), network.heads.take(seam)])
    near = np.unique(ends)
    with Search(network) as search:
        search.start_together(near)
        search.grow(_SURROUNDINGS * len(near))
        while not search.finished and search.forest().distances[-1] == 0:
            search.widen(2)  # Edges of no length can put other vertices before the ends.
        forest = search.forest()
    size, order = len(forest.vertices), np.argsort(forest.vertices)
    numbers = order.take(np.searchsorted(forest.vertices, ends, sorter=order))
    tails, heads, arcs = forest.edges_among(np.ones(size, np.bool_))
    is_plain = labelling.codes.take(arcs >> 1) < 2
    plain = Network(
        size, tails[is_plain], heads[is_plain], network.lengths.take(arcs[is_plain] >> 1)
    )
    tails, heads = np.append(numbers[0], plain.tails), np.append(numbers[1], plain.heads)
    # Along a spanning forest, each edge of the seam changes the side and no other does.
    links = np.flatnonzero(join_pairs(size, tails, heads)[1])
    here, there = 2 * tails.take(links), 2 * heads.take(links) + (links < len(seam))
    sides = join_pairs(2 * size, np.append(here, here ^ 1), np.append(there, there ^ 1))[0][::2]
    chosen = np.unique(np.where(sides.take(numbers[0]) & 1, numbers[1], numbers[0]))
    stretches = sides.take(chosen) >> 1
    order = np.lexsort([_order_from_one_end(plain).take(chosen), stretches])
    cuts = np.flatnonzero(np.diff(stretches.take(order))) + 1
    return np.split(forest.vertices.take(chosen.take(order)), cuts)


def _order_from_one_end(network: Network) -> Indices:
    """Number the vertices by their distance from an outlying vertex of their component."""
    forest = spanning_forest(network)
    with Search(network) as search:
        search.start_together(forest.vertices.take(forest.tree_ends() - 1))
        search.grow(network.size)
        return search.forest().numbers(network.size)


def scattered(roots: Indices) -> Indices:
    """Near numbers tend to be near in the graph. Scattered, the roots set a record sooner.

    Two roots come in the same order whichever others are there.
    """
    return roots.take(np.argsort(roots * _GOLDEN_RATIO % 1))


def in_patches(roots: Indices, forest: Forest) -> Indices:
    """Scatter the roots in runs that are near in a spanning forest, whose balls share the cache."""
    size = len(forest.parents)
    sizes, places = np.ones(size, np.int32), np.empty(size, np.int32)  # One for each vertex.
    _number_depth_first(forest.parents, sizes, places, work=2 * size)
    own = places.take(forest.numbers(size).take(roots))
    return roots.take(np.lexsort([own, own // _PATCH * _GOLDEN_RATIO % 1]))


@kernel
def _number_depth_first(parents: Array, sizes: Array, places: Array) -> None:
    for vertex in range(len(parents) - 1, -1, -1):
        if parents[vertex] >= 0:
            sizes[parents[vertex]] += sizes[vertex]
    # A vertex has the last place of its subtree, and hands out the others from the bottom.
    total = 0
    for vertex in range(len(parents)):
        parent = parents[vertex]
        if parent < 0:
            total += sizes[vertex]
            places[vertex] = total
        else:
            sizes[parent] -= sizes[vertex]
            places[vertex] = places[parent] - sizes[parent]


def cover(network: Network, edges: Array) -> Indices:
    """Return few vertices that between them meet all these edges."""
    tails, heads = network.tails.take(edges), network.heads.take(edges)
    # Both are indexed by vertex.
    degrees, chosen = np.zeros(network.size, np.int32), np.zeros(network.size, np.bool_)
    count_edges(tails, heads, degrees)
    for piece, turns in kernel_pieces("Choosing where to search", len(edges)):
        _choose_busier_ends(tails[piece], heads[piece], degrees, chosen, **turns)
    return np.flatnonzero(chosen).astype(np.int32)


@kernel
def _choose_busier_ends(tails: Array, heads: Array, degrees: Array, chosen: Array) -> None:
    for edge in range(len(tails)):
        tail, head = tails[edge], heads[edge]
        if not chosen[tail] and not chosen[head]:
            chosen[tail if degrees[tail] >= degrees[head] else head] = True
        degrees[tail] -= 1
        degrees[head] -= head != tail
