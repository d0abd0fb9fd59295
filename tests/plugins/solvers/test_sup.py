"""Simplification, case by case.

The graph has the stem 0-1-2-3 and the blossom 3-4-6-5-3, whose closing edge is 5-6. The other
edges are long, so they are neither in the tree nor lower than that blossom.
"""

import itertools

import pytest

import nzframe as nz
from nzframe_solvers._sup import ShrinkingGraph
from nzframe_solvers._sup_walks import Arc, expand, simplify

STEM_AND_BLOSSOM = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (3, 5, 2), (4, 6, 2), (5, 6, 1, 1)]


def simplified(extra, vertices):
    """Simplify the walk through these vertices. Of parallel edges, it takes the last."""
    graph = nz.Graph.from_edges([*STEM_AND_BLOSSOM, *extra], "Z7", vertices=range(8))
    run = nz.shortest_paths(graph, 0)._run
    assert run.forest.vertices.tolist() == list(range(8))
    shrinking = ShrinkingGraph(run.tree)
    level = shrinking.blossom(shrinking.lowest_inconsistent_arc())
    assert (level.base, set(level.vertices)) == (3, {4, 5, 6})
    arcs = {}
    for index, edge in enumerate(graph.edges):
        arc = Arc.pair(graph.group, *edge, index)
        arcs[edge.tail, edge.head], arcs[edge.head, edge.tail] = arc, arc.reverse
    walk = [arcs[pair] for pair in itertools.pairwise(vertices)]
    path = simplify(level, walk)
    for each in walk, path:
        assert graph.group.product(arc.label for arc in each) != shrinking.potentials[vertices[-1]]
    assert sum(arc.length for arc in path) <= sum(arc.length for arc in walk)
    return [0, *(arc.head for arc in path)]


@pytest.mark.parametrize(
    ("extra", "walk", "path"),
    [
        pytest.param(
            [(0, 7, 9), (0, 4, 20), (4, 7, 20, 3)],
            [0, 4, 6, 5, 3, 4, 7],
            [0, 1, 2, 3, 4, 7],
            id="1.1",
        ),
        pytest.param(
            [(0, 7, 9), (0, 4, 20), (4, 7, 20)],
            [0, 4, 6, 5, 3, 4, 7],
            [0, 1, 2, 3, 5, 6, 4, 7],
            id="1.2",
        ),
        pytest.param(
            [(0, 7, 9), (0, 2, 20), (2, 4, 20), (4, 1, 20, 3), (1, 7, 20)],
            [0, 2, 4, 6, 5, 3, 4, 1, 7],
            [0, 2, 3, 4, 1, 7],
            id="2.1.1",
        ),
        pytest.param(
            [(0, 7, 9), (0, 2, 20), (2, 4, 20), (4, 1, 20), (1, 7, 20)],
            [0, 2, 4, 6, 5, 3, 4, 1, 7],
            [0, 2, 3, 5, 6, 4, 1, 7],
            id="2.1.2",
        ),
        pytest.param(
            [(0, 7, 9), (1, 4, 20, 3), (4, 2, 20), (2, 7, 20)],
            [0, 1, 4, 6, 5, 3, 4, 2, 7],
            [0, 1, 4, 3, 2, 7],
            id="2.2.1",
        ),
        pytest.param(
            [(0, 7, 9), (1, 4, 20), (4, 2, 20), (2, 7, 20)],
            [0, 1, 4, 6, 5, 3, 4, 2, 7],
            [0, 1, 4, 6, 5, 3, 2, 7],
            id="2.2.2",
        ),
    ],
)
def test_each_case_of_simplification(extra, walk, path):
    assert simplified(extra, walk) == path


def test_a_walk_that_enters_and_leaves_the_blossom_at_one_vertex():
    """The trap of the paper's remark: cutting the blossom out would make the walk orthodox."""
    edges = [*STEM_AND_BLOSSOM, (0, 4, 20), (4, 7, 20)]
    graph = nz.Graph.from_edges(edges, "Z7", vertices=range(8))
    shrinking = ShrinkingGraph(nz.shortest_paths(graph, 0)._run.tree)
    level = shrinking.shrink(shrinking.lowest_inconsistent_arc())
    inward, outward = shrinking.arcs[0][3], shrinking.arcs[3][7]
    walk = expand(level, [inward[0], outward[1]])
    assert [arc.head for arc in walk] == [4, 3, 5, 6, 4, 7]
    path = simplify(level, walk)
    assert [arc.head for arc in path] == [1, 2, 3, 5, 6, 4, 7]
    assert graph.group.product(arc.label for arc in path) == 1


def test_redundant_parallel_edges_are_dropped():
    edges = [(0, 1, length, label) for length, label in [(5, 3), (1, 0), (2, 0), (4, 2), (3, 1)]]
    shrinking = ShrinkingGraph(nz.shortest_paths(nz.Graph.from_edges(edges, "Z7"), 0)._run.tree)
    assert [(arc.length, arc.label) for arc in shrinking.arcs[0][1]] == [(1, 0), (3, 1)]
