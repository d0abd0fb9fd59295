"""Shortest even cycles: a longest edge, and an odd path between its ends on shorter edges."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._base.progress import progress
from .._base.types import Array, Indices, Length
from .._graph.constraint import parity_on
from .._plugins.offers import SolverStrategy
from .._search.blocks import blocks, depth_first_forest
from .._search.dijkstra import Search
from .._search.network import Network
from .._search.union_find import join_pairs
from .record import Record
from .run import Run


def shortest_even_cycle(network: Network, record: Record, solver: SolverStrategy) -> Record:
    kept = _in_blocks_with_even_cycles(network)
    kept = kept.take(_stable_order(network.lengths.take(kept)))
    columns = network.tails, network.heads, network.lengths
    rising = Network(network.size, *(column.take(kept) for column in columns))
    record = _shortest_parallel_pair(rising, record)
    closes = ~join_pairs(network.size, rising.tails, rising.heads)[1]
    with progress("Searching for even cycles", int(closes.sum())) as advance:
        for edge in map(int, np.flatnonzero(closes)):
            # The allowance is on the whole, since the rest can be far smaller than its rounding.
            spare = record.limit * rising.rounding - rising.lengths[edge].item()
            if spare < 3 * rising.lengths[0].item():
                break
            path = _odd_path_beside(rising, edge, spare, solver)
            if path is not None:
                cycle = np.append(path, np.int32(edge))
                record = record.or_shorter(rising, int(rising.tails[edge]), cycle)
            advance(1)
    return record if record.edges is None else replace(record, edges=kept[record.edges])


def _stable_order(keys: Array) -> Indices:
    """Sort 64-bit numbers, none negative, byte by byte: one long sort cannot be interrupted."""
    bits = np.abs(keys).view(np.int64)  # Floats without a sign, even on zero, rise with their bits.
    order = np.arange(len(keys), dtype=np.int32)
    for shift in range(0, int(bits.max(initial=0)).bit_length(), 8):
        digits = (bits >> shift).astype(np.uint8).take(order)
        order = order.take(np.argsort(digits, kind="stable"))
    return order


def _in_blocks_with_even_cycles(network: Network) -> Indices:
    """Every block has an even cycle unless it is one edge or one odd cycle."""
    forest = depth_first_forest(network)
    names, count = blocks(forest), len(forest.parents)
    below, proper = forest.parents >= 0, forest.chord_tails != forest.chord_heads
    of_tree_edges, of_chords = names[below], names[forest.chord_tails[proper]]
    tree_edges, chords = (np.bincount(each, minlength=count) for each in (of_tree_edges, of_chords))
    fertile = (chords > 1) | ((chords == 1) & (tree_edges % 2 == 1))
    kept = np.zeros(len(network.tails), np.bool_)
    kept.put(forest.arcs[below] >> 1, fertile.take(of_tree_edges))
    kept.put(forest.chord_arcs[proper] >> 1, fertile.take(of_chords))
    return np.flatnonzero(kept).astype(np.int32)


def _shortest_parallel_pair(rising: Network, record: Record) -> Record:
    ends = np.minimum(rising.tails, rising.heads), np.maximum(rising.tails, rising.heads)
    pairs = ends[0].astype(np.int64) * rising.size + ends[1]
    order = _stable_order(pairs)
    twins = np.flatnonzero(np.diff(pairs[order]) == 0)
    if not len(twins):
        return record
    best = twins[np.argmin(rising.lengths[order[twins]] + rising.lengths[order[twins + 1]])]
    return record.or_shorter(rising, int(rising.tails[order[best]]), order[best : best + 2])


def _odd_path_beside(
    rising: Network, edge: int, longest: Length, solver: SolverStrategy
) -> Indices | None:
    """Return the shortest odd path between an edge's ends on earlier edges, if short enough."""
    constraint = parity_on(rising, "odd")
    with Search(rising, edge_limit=edge) as search:
        search.start(int(rising.tails[edge]))
        while True:
            search.widen(4)
            run = Run(rising, constraint, search.forest(), solver)
            number = search.number_of(int(rising.heads[edge]))
            if number is None:
                bound = run.tree.distances[-1]
            elif search.finished or run.tree_suits_one(number) or run.is_final(number):
                return run.edges_to(number)
            else:
                bound = run.lower_bound(number)
            if bound > longest:
                return None
