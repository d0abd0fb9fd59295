import copy
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import nzframe as nz
from oracles import best_paths, graphs, grid, sparse_graph

TRAP = [("s", "m", 1), ("m", "t", 1), ("m", "x", 1), ("x", "y", 1), ("y", "m", 1)]
TRAP += [("s", "t", 9), ("s", "t", 11)]


@pytest.fixture
def answer():
    return nz.shortest_path(nz.Graph.from_edges(TRAP), "s", "t", parity="odd")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"length": 8}, "add up to 9"),
        ({"length": 11, "edges": [6]}, "11 is not proved: the lower bound is 9"),
        ({"length": 2, "vertices": [*"smt"], "edges": [0, 1]}, "not odd"),
        ({"length": 5, "vertices": [*"smxymt"], "edges": [0, 2, 3, 4, 1]}, "a vertex repeats"),
        ({"edges": [0]}, "out of place"),
        ({"edges": [99]}, "not in the graph"),
        ({"edges": []}, "do not alternate"),
        ({"vertices": ["t", "s"]}, "starts at the wrong"),
        ({"length": 1, "vertices": ["s", "m"], "edges": [0]}, "ends at the wrong"),
        ({"length": math.inf, "vertices": [], "edges": []}, "no path is not proved"),
        ({"length": math.inf}, "yet one is listed"),
    ],
)
def test_a_corrupt_answer_is_caught(answer, changes, words):
    assert answer.verify() is True
    with pytest.raises(nz.VerificationError, match=words):
        replace(answer, **changes).verify()


def test_a_corrupt_cycle_is_caught():
    graph = nz.Graph.from_edges([(1, 2, 1, 0), (1, 2, 1, 0), (1, 2, 1, 1)], "Z3")
    cycle = nz.shortest_cycle(graph)
    for edges, words in ([0, 1], "label to be avoided"), ([2, 2], "an edge repeats"):
        with pytest.raises(nz.VerificationError, match=words):
            replace(cycle, edges=edges).verify()


@pytest.mark.parametrize("scale", [1, 0.1])
def test_raising_any_dual_value_is_caught(every_route, scale):
    edges = [
        (t, h, (1 + length) * scale, g) for t, h, length, g in sparse_graph(5, 40, 40, 2).edges
    ]
    results = nz.shortest_paths(nz.Graph.from_edges(edges, "Z2"), 0)
    run = results._run
    orthodox = next(n for n in range(1, 40) if not run.tree_suits_one(n))
    result = results[results.graph.vertices[run.forest.vertices[orthodox]]]
    finite = np.flatnonzero(run.unorthodox_lengths < run.tree.infinity)
    assert len(finite) > 20
    for number in finite:
        run.unorthodox_lengths[number] += scale
        with pytest.raises(nz.VerificationError, match="breaks a constraint"):
            result.verify()
        run.unorthodox_lengths[number] -= scale
    assert result.verify()


@pytest.mark.parametrize("field", ["distances", "parents", "arcs", "vertices"])
@pytest.mark.parametrize("change", [-1, 1])
def test_any_corrupt_entry_of_the_tree_is_caught(field, change):
    result = nz.shortest_path(grid(6), 0, 20, parity="even")
    for number in range(1, 20):
        corrupt = copy.deepcopy(result)
        array = getattr(corrupt._run.forest, field)
        array[number] = (array[number] + change) % (36 if field == "vertices" else 10**6)
        if field == "arcs":
            array[number] %= 120
        with pytest.raises(nz.VerificationError):
            corrupt.verify()


def test_a_ball_that_is_too_small_proves_nothing():
    ring = nz.Graph.from_edges([(at, (at + 1) % 9) for at in range(9)])
    result = nz.shortest_path(ring, 0, 1, parity="even")
    run = result._run
    run.forest, run.unorthodox_lengths = run.forest.first(5, 0), np.full(5, run.tree.infinity)
    with pytest.raises(nz.VerificationError, match="the lower bound is 5"):
        result.verify()


@settings(max_examples=60)
@given(graph=graphs())
def test_the_lp_the_digraph_both_solvers_and_enumeration_agree(graph):
    lp = nz.dual_lp(graph, 0)
    distances = nx.single_source_dijkstra_path_length(lp.to_networkx(), lp.supersource)
    for target in graph.vertices:
        avoid = lp.tree_label(target)
        expected = pytest.approx(best_paths(graph, 0, avoid=avoid)[target])
        assert lp.solve(target) == expected
        assert distances.get(target, math.inf) == expected
        for solver in "fastsup", "sup":
            assert nz.shortest_path(graph, 0, target, avoid=avoid, solver=solver).length == expected


@pytest.mark.parametrize("scale", [1e-12, 1, 10**14])
def test_the_lp_at_any_scale(scale):
    edges = [(t, h, length * scale, g) for t, h, length, g in sparse_graph(2, 60, 60, 5).edges]
    graph = nz.Graph.from_edges(edges, "Z2")
    lp = nz.dual_lp(graph, 0)
    for target in range(1, 60, 12):
        expected = nz.shortest_path(graph, 0, target, avoid=lp.tree_label(target)).length
        assert lp.solve(target) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_large_lp_is_refused():
    with pytest.raises(nz.InputError, match="2,000,000 rows"):
        nz.dual_lp(grid(300), 0)


def test_the_supersource_takes_no_vertex_name():
    assert nz.dual_lp(nz.Graph.from_edges([("s*", "t")]), "t").supersource == "s**"
