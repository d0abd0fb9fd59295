"""A depth-first forest and the blocks (2-connected pieces) that it reveals, in linear time."""

from __future__ import annotations

import numpy as np

from .._jit import kernel
from .._types import Array, Indices
from .forest import Forest
from .network import Adjacency, Network


def depth_first_forest(network: Network, root: int | None = None) -> Forest:
    """Search the root's component, or all of them. Here a distance counts edges."""
    edges = len(network.tails)
    roots = np.arange(network.size, dtype=np.int32) if root is None else np.array([root], np.int32)
    forest = Forest.empty(network.size, edges + 1, np.dtype(np.int32))
    numbers = np.full(network.size, -1, np.int32)
    next_slots = np.empty(network.size, np.int32)
    work = network.size + edges
    return forest.first(*_descend(network.adjacency, roots, numbers, next_slots, forest, work=work))


def blocks(forest: Forest) -> Indices:
    """Name the block of the edge above each vertex of a depth-first forest.

    A chord that is not a loop is in the block of its tail.
    """
    count = len(forest.parents)
    lowest = np.arange(count, dtype=np.int32)
    np.minimum.at(lowest, forest.chord_tails, forest.chord_heads)
    names = np.empty(count, np.int32)
    _name_blocks(forest.parents, lowest, names, work=count)
    return names


@kernel
def _descend(
    adjacency: Adjacency, roots: Array, numbers: Array, next_slots: Array, forest: Forest
) -> tuple[int, int]:
    count = chords = 0
    for root in roots:
        vertex, arc, current = root, -1, -1
        while numbers[vertex] < 0:
            numbers[vertex] = count
            forest.vertices[count], forest.parents[count], forest.arcs[count] = vertex, current, arc
            forest.distances[count] = forest.distances[current] + 1 if current >= 0 else 0
            next_slots[count] = adjacency.first[vertex]
            for slot in range(adjacency.first[vertex], adjacency.first[vertex + 1]):
                seen = numbers[adjacency.heads[slot]]
                if seen >= 0 and (adjacency.arcs[slot] ^ 1) != arc:
                    forest.chord_tails[chords], forest.chord_heads[chords] = count, seen
                    forest.chord_arcs[chords], forest.chord_lengths[chords] = (
                        adjacency.arcs[slot],
                        1,
                    )
                    chords += 1
            current = count
            count += 1
            while current >= 0 and numbers[vertex] >= 0:
                slot = next_slots[current]
                if slot == adjacency.first[forest.vertices[current] + 1]:
                    current = forest.parents[current]
                else:
                    next_slots[current] += 1
                    vertex, arc = adjacency.heads[slot], adjacency.arcs[slot]
    return count, chords


@kernel
def _name_blocks(parents: Array, lowest: Array, names: Array) -> None:
    for number in range(len(parents) - 1, -1, -1):
        if parents[number] >= 0:
            lowest[parents[number]] = min(lowest[parents[number]], lowest[number])
    for number in range(len(parents)):
        parent = parents[number]
        names[number] = number if lowest[number] >= parent else names[parent]
