"""Graphs one step off the usual, on which sets of roots may or may not help."""

from __future__ import annotations

import contextlib
import itertools
import statistics
from collections.abc import Iterator, Sequence
from unittest import mock

import numpy as np

import nzframe as nz
from nzframe._graph.constraint import parity_on
from nzframe._queries.clearing import wide_balls
from nzframe._queries.clearing.region import Findings
from nzframe._queries.clearing.search import search_cycles
from nzframe._queries.clearing.sets import SetClearing
from nzframe._queries.record import Record

from .harness import Row, require

#: Groups, with a label for the seam across each axis. In D4 they commute, so no face is non-zero.
SEAMS = {
    "Z2": ["1", "1", "1"],
    "Z4^3": ["(1,0,0)", "(0,1,0)", "(0,0,1)"],
    "D4": ["r^2", "s", "r^2 s"],
    "Z^3": ["(1,0,0)", "(0,1,0)", "(0,0,1)"],
}


def rows() -> Iterator[Row]:
    """Compare counted work with that of the same search when it may use only plain single roots.

    How soon either meets a short cycle is luck, so both are also run with its length as a cutoff.
    """
    blind, told = {}, {}
    for square, cube, seed in (110, 18, 41), (170, 26, 42):
        for title, graph, parity in zoo(square, cube, seed):
            length, blind[title, seed] = work_over_single_roots(graph, parity)
            told[title, seed] = work_over_single_roots(graph, parity, length)[1]
    for ratios, how, at_most in (blind, "", None), (told, ", given the length", 1.5):
        worst = max(ratios, key=ratios.__getitem__)
        what = f"Work over that of single roots{how}, in {len(ratios)} graphs"
        yield Row(f"{what}: the median", ours=statistics.median(ratios.values()), unit="×")
        yield Row(f"{what}: the worst ({worst[0]})", ours=ratios[worst], at_most=at_most, unit="×")


def work_over_single_roots(
    graph: nz.Graph, parity: str | None, cutoff: float | None = None
) -> tuple[float, float]:
    """Return the shortest length, and the ratio."""
    (ours, work), (theirs, singly) = (
        search_with_work(graph, parity, with_sets, cutoff) for with_sets in (True, False)
    )
    require(ours.length == theirs.length, "the lengths differ")
    return ours.length, work / singly


def lattice(
    sides: Sequence[int], longest: int, group: str, seams: int = 3, seed: int = 0
) -> nz.Graph:
    """A periodic lattice in no tidy order, labelled where it wraps round its first few axes."""
    chance = np.random.default_rng([seed, *sides])
    cells = chance.permutation(np.prod(sides)).reshape(sides)
    heads = np.concatenate([np.roll(cells, -1, axis).ravel() for axis in range(len(sides))])
    rows = np.concatenate(
        [
            (at.ravel() == sides[axis] - 1) * (axis + 1) * (axis < seams)
            for axis, at in enumerate(np.indices(sides))
        ]
    )
    tails, lengths = np.tile(cells.ravel(), len(sides)), chance.integers(1, longest + 1, len(heads))
    return nz.Graph.from_arrays(tails, heads, lengths, rows, group, label_table=["", *SEAMS[group]])


def expander(size: int, longest: int, group: str, seed: int = 0) -> nz.Graph:
    """A ring with random chords, whose few labelled edges are long, so that its balls are large."""
    chance = np.random.default_rng([seed, size])
    ring, chords = np.arange(size), chance.permutation(size).reshape(2, -1)
    tails, heads = np.append(ring, chords[0]), np.append(np.roll(ring, 1), chords[1])
    rows = chance.integers(1, 4, len(tails)) * (chance.random(len(tails)) < 0.05)
    lengths = chance.integers(1, longest + 1, len(tails)) + 6 * longest * (rows > 0)
    return nz.Graph.from_arrays(tails, heads, lengths, rows, group, label_table=["", *SEAMS[group]])


def with_hubs(graph: nz.Graph, hubs: int, seed: int = 0) -> nz.Graph:
    """Add vertices with many edges, each a little too long to be a short cut."""
    chance, size = np.random.default_rng(seed), len(graph.vertices)
    length = nz.shortest_cycle(graph).length // 2 + 1
    spokes = [
        (size + hub, int(end), length, graph.group.identity)
        for hub in range(hubs)
        for end in chance.choice(size, size // 20)
    ]
    return nz.Graph.from_edges([*map(tuple, graph.edges), *spokes], graph.group)


def zoo(square: int, cube: int, seed: int) -> Iterator[tuple[str, nz.Graph, str | None]]:
    """Yield a title, a graph and a parity. The lattices have these sides, or one more."""
    shapes = [(side + more,) * count for side, count in ((square, 2), (cube, 3)) for more in (0, 1)]
    for longest in 1, 1000:
        lengths = f"lengths to {longest}"
        for sides in shapes:
            title = f"{'×'.join(map(str, sides))} lattice, {lengths}"
            for group, seams in itertools.product(["Z2", "Z4^3", "D4"], [1, len(sides)]):
                graph = lattice(sides, longest, group, seams, seed)
                yield f"{title}, {group} on {seams} of its seams", graph, None
            if sides[0] % 2:
                yield f"{title}, odd", graph, "odd"
            else:
                yield f"{title}, with hubs", with_hubs(graph, 12, seed), None
        for group in "Z2", "Z4^3", "D4":
            yield f"expander, {lengths}, {group}", expander(2 * cube**3, longest, group, seed), None


def search_with_work(
    graph: nz.Graph, parity: str | None, with_sets: bool = True, cutoff: float | None = None
) -> tuple[Record, float]:
    """Return a shortest cycle, and the work that its search counted."""
    network = graph._network
    labelling = parity_on(network, parity).labelling if parity else graph._labelling
    findings = Findings(network, Record(network.longest_within(cutoff)))
    with contextlib.ExitStack() as stack:
        if not with_sets:
            stack.enter_context(mock.patch.object(SetClearing, "is_worth_a_set", lambda *_: False))
            stack.enter_context(mock.patch.object(wide_balls, "_SHARE_AT_RISK", 0))
        return search_cycles(findings, labelling), findings.budget.work
