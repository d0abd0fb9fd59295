"""FastSUP on graphs of up to thousands of edges, against SUP, the certificate and NetworkX."""

import functools
import math
import random

import networkx
import pytest

import nzframe as nz
from oracles import assert_is_path, retrace
from structured import LENGTHS, SHAPES, build, joined_blossoms

each_shape = pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
QUESTIONS = [("Z2", {}), ("D4", {"avoid": "r"}), ("F2", {}), ("Z2", {"parity": "even"})]


@pytest.mark.parametrize("stems", [8, 60, 400])
def test_an_edge_that_is_offered_from_both_ends(every_route, stems):
    graph = build(joined_blossoms, stems)
    assert_is_path(graph, nz.shortest_path(graph, 0, 1), 0, 1, 14)


@pytest.mark.parametrize("stems", [8, 60])
def test_even_paths_offer_edges_twice_too(every_route, stems):
    """Each blossom is a triangle, and every other edge is drawn out into two."""
    edges = []
    for stem in range(stems):
        base, tip, side = (f"{part}{stem}" for part in "but")
        edges += [("s", base, 1), (base, tip, 1), (base, side, 1), (side, tip, 1)]
        for other in range(stem):
            edges += [(tip, (stem, other), 5), ((stem, other), f"u{other}", 5)]
    graph = nz.Graph.from_edges(edges)
    result = nz.shortest_path(graph, "s", "b0", parity="even")
    assert_is_path(graph, result, "s", "b0", 14, parity="even")


@functools.cache
def case(shape, lengths, seed):
    spec, options = QUESTIONS[seed % len(QUESTIONS)]
    graph = build(shape, [64, 21, 40, 9][seed % 4], lengths, spec, seed)
    return graph, options, nz.shortest_paths(graph, 0, solver="sup", **options).lengths.tolist()


@each_shape
@pytest.mark.parametrize("lengths", LENGTHS)
def test_fastsup_agrees_with_sup_and_proves_it(every_route, shape, lengths):
    for seed in range(4):
        graph, options, expected = case(shape, lengths, seed)
        results = nz.shortest_paths(graph, 0, **options)
        assert results.lengths.tolist() == pytest.approx(expected, rel=1e-9)
        for target in random.Random(seed).sample(graph.vertices, 3):
            assert_is_path(graph, results[target], 0, target, expected[target], **options)
        alone = nz.shortest_path(graph, 0, target, **options)
        assert_is_path(graph, alone, 0, target, expected[target], **options)


@functools.cache
def cycle_case(shape, lengths):
    """A shortest non-zero closed walk is a cycle, and a path between the double cover's sheets."""
    graph, cover = build(shape, 24, lengths), networkx.MultiGraph()
    for tail, head, length, label in graph.edges:
        cover.add_weighted_edges_from(((tail, s), (head, s ^ label), length) for s in (0, 1))
    best = math.inf
    for vertex in {edge.tail for edge in graph.edges if edge.label}:
        reached = networkx.single_source_dijkstra_path_length(cover, (vertex, 0), cutoff=best)
        best = min(best, reached.get((vertex, 1), math.inf))
    return graph, best


@each_shape
@pytest.mark.parametrize("lengths", ["as drawn", "zeros", "tenths"])
def test_cycles_agree_with_the_double_cover(every_route, shape, lengths):
    graph, expected = cycle_case(shape, lengths)
    cycle = nz.shortest_cycle(graph)
    assert cycle.length == pytest.approx(expected)
    assert retrace(graph, cycle)[3] == 1
    assert cycle.verify()
    assert not nz.is_balanced(graph)


@each_shape
def test_an_even_cycle_is_an_edge_and_the_shortest_odd_path_beside_it(every_route, shape):
    graph = build(shape, 6)
    edges, expected = [edge[:3] for edge in graph.edges], math.inf
    for index, (tail, head, length) in enumerate(edges):
        if tail != head and length < expected:
            rest = nz.Graph.from_edges(edges[:index] + edges[index + 1 :], vertices=graph.vertices)
            beside = nz.shortest_path(rest, tail, head, parity="odd", solver="sup")
            expected = min(expected, length + beside.length)
    assert nz.shortest_cycle(graph, parity="even").length == expected
