"""Path queries: against SciPy's plain Dijkstra, against matching, and against one another."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

import nzframe as nz

from . import graphs
from .checks import check_all_targets, detours, scipy_search
from .harness import Row, race, require
from .matching import odd_path_length

SIDE = 1000
CENTRE = SIDE * SIDE // 2 + SIDE // 2
_TEN_STEPS_AWAY = CENTRE + 5 * SIDE + 5


def rows() -> Iterator[Row]:
    grid = graphs.grid(SIDE, SIDE)
    yield _all_targets("1000×1000 grid, Z2, half the edges labelled", grid, 1.5)
    sparse = graphs.grid(SIDE, SIDE, labelled=0.001)
    yield _all_targets("1000×1000 grid, Z2, one edge in 1,000 labelled", sparse, 1.5)
    work = "Delaunay graph of 500,000 points, float lengths, odd paths"
    yield _all_targets(work, graphs.delaunay(500_000), 1.75, parity="odd")
    work = "random graph, 500,000 vertices, 2,000,000 edges, Z2"
    yield _all_targets(work, graphs.random_graph(500_000, 2_000_000), 1)
    graph = grid.graph()
    for label in 0, 1:  # One of the two is the label of the shortest path, and forces a detour.
        yield _near_target(f"Z2, avoiding {label}", graph, avoid=label)
    yield _near_target("even path", graph, parity="even")
    # The first odd query finds out that the grid is bipartite, which takes a whole search.
    yield _near_target("any odd path after the first", graph, parity="odd")
    yield _verification(graph, grid)
    yield _threads(graph)
    yield _matching()


def beside_scipy(
    sample: graphs.Sample, source: int, parity: str | None = None, rounds: int = 5
) -> tuple[float, float]:
    """Return our time and SciPy's for all targets, with the answers checked."""
    graph, matrix = sample.graph(), sample.matrix()
    ours, theirs = race(
        lambda: nz.shortest_paths(graph, source, parity=parity),
        lambda: scipy_search(matrix, source),
        rounds=rounds,
        patience=60,
    )
    check_all_targets(ours.answer, theirs.answer, proofs=min(rounds, 3))
    # Of two labels, every path has one or the other.
    opposite: dict[str, Any] = {"parity": "even"} if parity else {"avoid": 1}
    either = np.minimum(ours.answer.lengths, nz.shortest_paths(graph, source, **opposite).lengths)
    require(np.allclose(either, theirs.answer, rtol=1e-9, atol=0), "a distance is not SciPy's")
    return ours.seconds, theirs.seconds


def _all_targets(name: str, sample: graphs.Sample, at_most: float, **options: Any) -> Row:
    source = CENTRE if sample.size == SIDE * SIDE else 0
    times = beside_scipy(sample, source, **options)
    return Row(f"All targets: {name}", "SciPy's dijkstra", *times, at_most)


def _near_target(name: str, graph: nz.Graph, **options: Any) -> Row:
    one, every = race(
        lambda: nz.shortest_path(graph, CENTRE, _TEN_STEPS_AWAY, **options),
        lambda: nz.shortest_paths(graph, CENTRE, **options),
    )
    agrees = one.answer.length == every.answer.lengths[_TEN_STEPS_AWAY]
    require(agrees and one.answer.verify(), "one target differs from all targets")
    work = f"One target ten steps away in the grid: {name}"
    return Row(work, "all targets", one.seconds, every.seconds, 0.01)


def _verification(graph: nz.Graph, sample: graphs.Sample) -> Row:
    """A detour has the longest proof: that of a path of the tree stops at the distances."""
    results = nz.shortest_paths(graph, CENTRE)
    result = results[int(detours(results, scipy_search(sample.matrix(), CENTRE))[-1])]
    proof, solve = race(result.verify, lambda: nz.shortest_paths(graph, CENTRE))
    require(proof.answer, "verify() is not true")
    return Row("`verify()` in the grid", "all targets", proof.seconds, solve.seconds, 3)


def _threads(graph: nz.Graph) -> Row:
    sources = range(0, SIDE * SIDE, SIDE * SIDE // 8)
    with ThreadPoolExecutor(1) as pool:
        many, one = race(
            lambda: nz.distance_matrix(graph, sources),
            lambda: nz.distance_matrix(graph, sources, pool),
            rounds=2,
        )
    require(np.array_equal(many.answer, one.answer), "the threads change the matrix")
    work = "`distance_matrix` from 8 sources in the grid, a thread for each core"
    return Row(work, "one thread", many.seconds, one.seconds)


def _matching() -> Row:
    sample = graphs.random_graph(1000, 4000)
    graph, plain = sample.graph(), sample.networkx()
    results = nz.shortest_paths(graph, 0, parity="odd")
    target = int(detours(results, scipy_search(sample.matrix(), 0))[-1])
    ours, theirs = race(
        lambda: nz.shortest_path(graph, 0, target, parity="odd"),
        lambda: odd_path_length(plain, 0, target),
        rounds=30,
        patience=5,
    )
    agrees = ours.answer.length == theirs.answer
    require(
        agrees and ours.answer.verify(), f"{ours.answer.length}, not matching's {theirs.answer}"
    )
    work = "One odd path: random graph, 1,000 vertices, 4,000 edges"
    return Row(work, "NetworkX's weighted matching", ours.seconds, theirs.seconds)
