"""Shortest even cycles: a longest edge, and an odd path between its ends on shorter edges."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._base.progress import progress
from .._base.types import Array, Indices, Length
from .._graph.constraint import parity_on
from .._plugins.offers import SolverStrategy
from .._proofs.claims import Balls
from .._proofs.even_cycles import check_no_even_cycle, check_no_short_even_cycle
from .._search.blocks import blocks, depth_first_forest
from .._search.dijkstra import Search
from .._search.forest import Forest
from .._search.network import Network
from .._search.union_find import join_pairs
from .clearing.budget import OverBudget
from .record import Record
from .run import Run

# A proof is given up once its balls have held so many vertices for each edge, and so many more.
_PROOF_PER_EDGE, _SMALL_PROOF = 100, 200_000


def shortest_even_cycle(network: Network, record: Record, solver: SolverStrategy) -> Record:
    kept, rising, waiting = edges_by_length(network)
    record = _shortest_parallel_pair(rising, record)
    with Search(rising) as search, progress("Searching for even cycles", len(waiting)) as advance:
        batch = 1
        while len(waiting):
            # The allowance is on the whole, since the rest can be far smaller than its rounding.
            spare = record.limit * rising.rounding - rising.lengths.take(waiting[:batch])
            spare = spare[spare >= 3 * rising.lengths[0]]
            if not len(spare):
                break
            forest, done = search.balls_beside(waiting[: len(spare)], spare)
            record = _best_in_balls(rising, forest, waiting[:done], record, solver)
            waiting, batch = waiting[done:], 4 * done
            advance(done)
    return record if record.edges is None else replace(record, edges=kept[record.edges])


def edges_by_length(network: Network) -> tuple[Indices, Network, Array]:
    """Return the edges that may be on an even cycle, shortest first, and their network.

    The last result is those of its edges whose ends are joined by earlier ones.
    """
    kept = _in_blocks_with_even_cycles(network)
    kept = kept.take(_stable_order(network.lengths.take(kept)))
    rising = network.with_edges(kept)
    return kept, rising, np.flatnonzero(~join_pairs(network.size, rising.tails, rising.heads)[1])


def prove_no_even_cycle(network: Network, longest: Length, solver: SolverStrategy) -> bool:
    """Check that none is this short. Return false if that would cost too much."""
    if not len(_in_blocks_with_even_cycles(network)):
        check_no_even_cycle(network, depth_first_forest(network))
        return True

    def balls(rising: Network, edges: Array) -> Iterator[Balls]:
        radii, spent = longest - rising.lengths.take(edges), 0
        with Search(rising) as search:
            while len(edges):
                forest, done = search.balls_beside(edges, radii)
                spent += len(forest.vertices)
                if spent > _PROOF_PER_EDGE * len(network.tails) + _SMALL_PROOF:
                    raise OverBudget
                ends = forest.tree_ends()
                yield Balls(forest.vertices, forest.distances, ends, forest.parents, forest.arcs)
                edges, radii = edges[done:], radii[done:]

    def solve(union: Network) -> Run:
        return Run.whole(union, parity_on(union, "even"), 0, solver)

    try:
        check_no_short_even_cycle(network, _stable_order(network.lengths), longest, balls, solve)
    except OverBudget:
        return False
    return True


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


def _best_in_balls(
    rising: Network, forest: Forest, edges: Array, record: Record, solver: SolverStrategy
) -> Record:
    """One run of the solver finds the odd paths in all the balls that reach their edge's head."""
    owners = np.cumsum(forest.parents < 0) - 1
    is_target = forest.vertices == rising.heads.take(edges).take(owners)
    if not is_target.any():
        return record
    edges, kept = edges[owners[is_target]], np.isin(owners, owners[is_target])
    tails, heads, arcs = forest.edges_among(kept)
    roots, targets = np.flatnonzero(forest.parents[kept] < 0), np.flatnonzero(is_target[kept]) + 1
    size, lengths = int(np.count_nonzero(kept)), rising.lengths.take(arcs >> 1)
    union = Network.under_one_root(size, tails, heads, lengths, roots)
    # The edge from the common root makes an odd path even.
    run = Run.whole(union, parity_on(union, "even"), 0, solver)
    numbers = run.forest.numbers(union.size).take(targets)
    odd = np.where(
        run.tree_suits(numbers), run.tree.distances[numbers], run.unorthodox_lengths[numbers]
    )
    closing = np.where(odd == union.infinity, 0, rising.lengths.take(edges))
    best = int(np.argmin(odd + closing))
    path = run.edges_to(int(numbers[best]))
    if path is None:
        return record
    cycle = np.append(arcs.take(path[1:]) >> 1, edges[best]).astype(np.int32)
    return record.or_shorter(rising, int(rising.tails[edges[best]]), cycle)
