"""One-way edges and mixed conditions, beside SciPy, NetworkX, igraph and the whole program."""

from __future__ import annotations

import itertools
import math
import statistics
import time
from collections.abc import Callable, Iterator
from typing import Any

import igraph
import networkx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array, csr_array

import nzframe as nz

from . import graphs
from .checks import scipy_search
from .cycles import cpu_race
from .harness import Row, require, usual_and_worst

_DIJKSTRA = "SciPy's Dijkstra"


def rows() -> Iterator[Row]:
    yield _one_way_grid(1000)
    yield from _signalling(range(11, 16))
    yield from _beside_peers(graphs.signalling(3600, 9300, 21), 100)
    yield from _plain()
    yield from _cycle_through()


def _directed(sample: graphs.Sample, one_way: Any) -> tuple[nz.Graph, Any]:
    """Return the graph, and the matrix that SciPy searches."""
    ends, one_way = (sample.tails, sample.heads), np.broadcast_to(one_way, len(sample.tails))
    labels = sample.labelled.astype(np.int32)
    graph = nz.Graph.from_arrays(
        *ends, sample.lengths, labels, "Z2", vertices=sample.size, one_way=one_way
    )
    rows, columns = (
        np.append(one, other[~one_way]).astype(np.int32) for one, other in (ends, ends[::-1])
    )
    lengths = np.append(sample.lengths, sample.lengths[~one_way]).astype(float)
    return graph, csr_array((lengths, (rows, columns)), (sample.size, sample.size))


def _one_way_grid(side: int) -> Row:
    sample, chance = graphs.grid(side, side), np.random.default_rng(4)
    tails, heads = chance.permuted(np.stack([sample.tails, sample.heads]), axis=0)
    sample = graphs.Sample(sample.size, tails, heads, sample.lengths, sample.labelled)
    graph, matrix = _directed(sample, chance.random(len(tails)) < 0.15)
    ours, theirs = cpu_race(
        lambda: nz.shortest_path(graph, 0, sample.size - 1), lambda: scipy_search(matrix, 0)
    )
    require(ours.answer.is_proved(), "the shortest walk is not the answer")
    work = f"One far target, {side}×{side} grid, 15% one-way"
    return Row(work, _DIJKSTRA, ours.seconds, theirs.seconds, 4)


def _signalling(seeds: range) -> Iterator[Row]:
    loops, targets = [], []
    for seed in seeds:
        graph, matrix = _directed(graphs.signalling(3600, 9300, seed), True)
        for source in _busy_sources(matrix, seed, 6):
            loop, paths, theirs = cpu_race(
                lambda: nz.shortest_cycle(graph),  # noqa: B023
                lambda: nz.shortest_paths(graph, source),  # noqa: B023
                lambda: scipy_search(matrix, source),  # noqa: B023
            )
            require(loop.answer.is_proved(), "the loop is not proved")
            require((paths.answer.lengths >= theirs.answer).all(), "a path beats SciPy's distance")
            loops.append((loop.seconds, theirs.seconds))
            targets.append((paths.seconds, theirs.seconds))
    title = "signed digraphs of 3,600 vertices"
    yield from usual_and_worst(f"Shortest negative loop, {title}", _DIJKSTRA, loops, 50)
    yield from usual_and_worst(f"Negative paths to all targets, {title}", _DIJKSTRA, targets, 2000)


def _busy_sources(matrix: Any, seed: int, count: int) -> list[int]:
    """Random sources that reach at least a quarter of the graph."""
    size = matrix.shape[0]
    order = np.random.default_rng(seed).permutation(size).tolist()
    busy = (s for s in order if np.isfinite(scipy_search(matrix, s)).sum() > size / 4)
    return list(itertools.islice(busy, count))


def _beside_peers(sample: graphs.Sample, count: int) -> Iterator[Row]:
    """Each peer has five seconds for a query, and is charged those if it needs more."""
    graph, matrix = _directed(sample, True)
    digraph, chance = networkx.DiGraph(), np.random.default_rng(5)
    for tail, head, _, label in graph.edges:
        digraph.add_edge(tail, head, sign=label)
    times, by_walk = [], 0
    for source in _busy_sources(matrix, 5, count):
        reached = np.flatnonzero(np.isfinite(scipy_search(matrix, source)))
        target = int(chance.choice(reached[reached != source]))
        found, ours = _timed(nz.shortest_path, graph, source, target)
        listed, listing = _timed(_first_negative, digraph, source, target)
        solved, solving = _timed(_whole_program, sample, source, target)
        require({listed, solved} <= {found.length, None}, "a peer has another length")
        times.append((ours, listing, solving))
        by_walk += found.is_proved()
    work = f"{count} negative paths in a signed digraph"
    yield Row(f"{work}: settled with a certificate", ours=100 * by_walk / count, unit="%")
    for name, pick in ("median", statistics.median), ("slowest", max):
        ours, listing, solving = map(pick, zip(*times, strict=True))
        yield Row(f"{work}: {name}", "shortest_simple_paths, filtered", ours, listing)
        yield Row(f"{work}: {name}", "the whole integer program", ours, solving)


def _timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def _first_negative(digraph: Any, source: int, target: int) -> float | None:
    deadline = time.process_time() + 5
    for path in networkx.shortest_simple_paths(digraph, source, target):
        if networkx.path_weight(digraph, path, "sign") % 2:
            return len(path) - 1
        if time.process_time() > deadline:
            return None
    return math.inf


def _whole_program(sample: graphs.Sample, source: int, target: int) -> float | None:
    """One unit of flow in the double cover, which enters each vertex once at most."""
    size, columns = sample.size, np.arange(2 * len(sample.tails))
    tails, heads, flips = (np.tile(a, 2) for a in (sample.tails, sample.heads, sample.labelled))
    layers, ones, supply = columns >= len(sample.tails), np.ones(len(columns)), np.zeros(2 * size)
    flow = coo_array((ones, (tails + size * layers, columns)), (2 * size, len(columns)))
    flow -= coo_array((ones, (heads + size * (layers ^ flips), columns)), flow.shape)
    supply[[source, size + target]] = 1, -1
    entries = coo_array((ones, (heads, columns)), (size, len(columns)))
    rules = [LinearConstraint(flow, supply, supply)]
    rules += [LinearConstraint(entries, 0, np.arange(size) != source)]
    options = {"time_limit": 5}
    found = milp(ones, constraints=rules, integrality=1, bounds=Bounds(0, 1), options=options)
    return {0: round(found.fun or 0), 2: math.inf}.get(found.status)


def _plain() -> Iterator[Row]:
    roads = graphs.roads(3000, 9)
    graph, simple = roads.graph(), roads.networkx()
    source = max(simple, key=simple.degree)
    target = int(np.nan_to_num(scipy_search(roads.matrix(), source), posinf=0).argmax())
    ours, theirs = cpu_race(
        lambda: nz.ranked_paths(graph, source, target, plain=True).top(100),
        lambda: [
            *itertools.islice(networkx.shortest_simple_paths(simple, source, target, "weight"), 100)
        ],
    )
    lengths = [networkx.path_weight(simple, route, "weight") for route in theirs.answer]
    require(np.allclose([each.length for each in ours.answer], lengths), "the routes differ")
    work = "The 100 best plain routes between far vertices, 3,000 crossings"
    yield Row(work, "shortest_simple_paths", ours.seconds, theirs.seconds, 1 / 100)

    cubic = networkx.random_regular_graph(3, 20_000, seed=1)
    for name, shape in (
        ("random cubic graph", cubic),
        ("hexagonal lattice", networkx.hexagonal_lattice_graph(100, 100)),
    ):
        yield from _beside_two(f"Girth, {name} of 20,000 vertices", shape, _GIRTH)
    town = networkx.Graph(graphs.roads(400, 3).networkx().edges)
    count = town.size() - len(town) + networkx.number_connected_components(town)
    yield from _beside_two(f"Minimum cycle basis of {count} cycles", town, _BASIS)


_GIRTH = (lambda g: nz.shortest_cycle(g, plain=True).length, networkx.girth, igraph.Graph.girth)
_BASIS = (
    lambda graph: nz.shortest_basis(graph, plain=True).length,
    lambda graph: sum(map(len, networkx.minimum_cycle_basis(graph))),
    lambda graph: sum(map(len, graph.minimum_cycle_basis())),
)


def _beside_two(work: str, shape: Any, solvers: tuple[Callable[[Any], Any], ...]) -> Iterator[Row]:
    forms = nz.load(shape), shape, igraph.Graph.from_networkx(shape)
    runners = [lambda s=solve, g=form: s(g) for solve, form in zip(solvers, forms, strict=True)]
    ours, first, second = cpu_race(*runners)
    require(ours.answer == first.answer == second.answer, f"{work}: the peers differ")
    yield Row(work, "NetworkX", ours.seconds, first.seconds, 1)
    yield Row(work, "igraph", ours.seconds, second.seconds)


def _cycle_through() -> Iterator[Row]:
    """With one label far from the stop, the search must cover the graph."""
    whole, pairs = graphs.grid(700, 700), []
    is_labelled = np.arange(len(whole.tails)) == len(whole.tails) - 5
    sample = graphs.Sample(whole.size, whole.tails, whole.heads, whole.lengths, is_labelled)
    graph, matrix = sample.graph(), sample.matrix()
    for options in {}, {"parity": "odd"}, {"parity": "even"}, {"plain": True}, {"require": 0}:
        ours, theirs = cpu_race(
            lambda: nz.shortest_cycle(graph, via=7007, **options),  # noqa: B023
            lambda: scipy_search(matrix, 7007),
        )
        require(ours.answer.is_proved(), "the cycle through a vertex is not proved")
        pairs.append((ours.seconds, theirs.seconds))
    yield from usual_and_worst("A cycle through one vertex, 700×700 grid", _DIJKSTRA, pairs, 10)
