import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import nzframe as nz
from oracles import best_cycle, best_paths, graphs, grid, retrace, sparse_graph, suits, trails


def assert_is_cycle(graph, result, length, **options):
    assert math.isclose(result.length, length)
    assert result.found == (not result.reason)
    if result.found:
        assert suits(graph, retrace(graph, result), **options)
        assert result.vertices[0] == result.vertices[-1]
        assert len(set(result.vertices)) == len(set(result.edges)) == len(result.edges)
    assert result.verify()


def double_cover(graph):
    cover = nx.MultiGraph()
    for tail, head, length, label in graph.edges:
        cover.add_weighted_edges_from([((tail, s), (head, s ^ label), length) for s in (0, 1)])
    return cover


@settings(max_examples=200)
@given(graph=graphs())
def test_cycles_against_enumeration(every_route, graph):
    for options in {}, {"parity": "odd"}, {"parity": "even"}:
        result = nz.shortest_cycle(graph, **options)
        assert_is_cycle(graph, result, best_cycle(graph, **options), **options)
        if result.found:
            assert nz.shortest_cycle(graph, cutoff=result.length, **options).found
        if result.found and result.length > 0:
            short = nz.shortest_cycle(graph, cutoff=result.length - 0.01, **options)
            assert not short.found
            assert "at most" in short.reason


@pytest.mark.parametrize("labelled", [0.5, 0.01])
def test_larger_cycles_and_walks_against_the_double_cover(every_route, labelled):
    graph = grid(24, labelled=labelled)
    cover = double_cover(graph)
    walks = [nx.bidirectional_dijkstra(cover, (v, 0), (v, 1))[0] for v in graph.vertices]
    assert_is_cycle(graph, nz.shortest_cycle(graph), min(walks))
    for vertex in range(0, 576, 40):
        assert nz.shortest_closed_walk(graph, vertex).length == walks[vertex]


@pytest.mark.parametrize("seed", range(4))
def test_larger_even_cycles_against_one_odd_path_for_each_edge(seed):
    edges = {frozenset(e[:2]): e[:3] for e in sparse_graph(seed, 700, 25, 0).edges}
    graph, best = nz.Graph.from_edges(edges.values()), math.inf
    for ends in list(edges)[-40:]:  # Every cycle uses an edge outside the first spanning tree.
        rest = nz.Graph.from_edges([e for key, e in edges.items() if key != ends], vertices=ends)
        best = min(
            best,
            nz.shortest_paths(rest, min(ends), parity="odd")[max(ends)].length + edges[ends][2],
        )
    assert_is_cycle(graph, nz.shortest_cycle(graph, parity="even"), best, parity="even")


def test_a_long_chain_of_triangles_has_no_even_cycle():
    firsts = np.arange(0, 60_000, 2)
    tails, heads = [firsts, firsts + 1, firsts], [firsts + 1, firsts + 2, firsts + 2]
    graph = nz.Graph.from_arrays(np.concatenate(tails), np.concatenate(heads))
    assert "odd number" in nz.shortest_cycle(graph, parity="even").reason


@settings(max_examples=100)
@given(graph=graphs())
def test_closed_walks_against_enumeration(every_route, graph):
    distances = dict.fromkeys(graph.vertices, math.inf)
    for vertices, _, length, _ in trails(graph, 0):
        distances[vertices[-1]] = min(distances[vertices[-1]], length)
    lollipops = [
        2 * distances[base] + trail[2]
        for base in graph.vertices
        for trail in trails(graph, base)
        if trail[0][-1] == base and suits(graph, trail)
    ]
    result = nz.shortest_closed_walk(graph, 0)
    assert math.isclose(result.length, min(lollipops, default=math.inf))
    assert result.verify()
    if result.found:
        assert suits(graph, retrace(graph, result))
        assert result.vertices[0] == result.vertices[-1] == 0


@settings(max_examples=200)
@given(graph=graphs())
def test_feasibility_against_enumeration(every_route, graph):
    assert nz.is_balanced(graph) == (best_cycle(graph) == math.inf)
    for target, length in best_paths(graph, 0).items():
        assert nz.has_nonzero_path(graph, 0, target) == (length != math.inf)


def test_the_empty_graph():
    graph = nz.Graph.from_edges([])
    assert nz.is_balanced(graph)
    assert not any(nz.shortest_cycle(graph, parity=parity) for parity in (None, "odd", "even"))


@pytest.mark.parametrize("cutoff", [-1, math.nan, "3"])
def test_a_bad_cutoff_is_refused(cutoff):
    with pytest.raises(nz.InputError, match="cutoff"):
        nz.shortest_cycle(nz.Graph.from_edges([(0, 0)]), cutoff=cutoff)


def ring(lengths):
    return nz.Graph.from_edges([(at, (at + 1) % len(lengths), n) for at, n in enumerate(lengths)])


@pytest.mark.parametrize(
    ("lengths", "cutoff"),
    [
        ([0.1, 0.1, 0.1], 0.3),
        ([0.1, 0.1, 0.1, 10000], 10000.3),
        ([0.1, 0.2], 0.3),
        ([1e-9, 1e-9, 1e-9, 1e9], 1e9),
        ([0.1] * 100_001, 10000.1),
        ([1, 1, 1], 0.3 / 0.1),
        ([0.1, 0.1, 0.1], Fraction(3, 10)),
        ([2**58, 1, 1, 1], 2**58 + 3),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_cutoff_allows_for_rounding_and_no_more(lengths, cutoff):
    graph, parity = ring(lengths), "odd" if len(lengths) % 2 else "even"
    result = nz.shortest_cycle(graph, parity=parity, cutoff=cutoff)
    assert len(result.edges) == len(lengths)
    assert result.verify()
    lower = cutoff - 1 if isinstance(cutoff, int) else cutoff * (1 - 1e-9)
    assert not nz.shortest_cycle(graph, parity=parity, cutoff=lower).found


@pytest.mark.parametrize("parity", ["odd", "even"])
def test_a_cycle_is_found_under_its_own_length(parity):
    chance = random.Random(0)
    for _ in range(300):
        count = 2 * chance.randint(1, 12) + (parity == "odd")
        graph = ring([chance.random() * 10 ** chance.randint(-9, 9) for _ in range(count)])
        length = nz.shortest_cycle(graph, parity=parity).length
        assert nz.shortest_cycle(graph, parity=parity, cutoff=length).length == length


@pytest.mark.parametrize("length", [1, 0.5])
@pytest.mark.parametrize("digits", [19, 308, 400, 5000])
def test_a_huge_cutoff_is_no_limit(length, digits):
    graph = ring([length] * 3)
    assert nz.shortest_cycle(graph, parity="odd", cutoff=10**digits).verify()
    assert "odd number" in nz.shortest_cycle(graph, parity="even", cutoff=10**digits).reason
