"""Cycles that are long beside the graph, which are found from sets of roots."""

import math

import pytest
from hypothesis import given, settings

import nzframe as nz
from nzframe._search.dijkstra import Search
from oracles import best_cycle, graphs
from tori import shortest_by_covering, twisted_torus


@pytest.mark.parametrize("first", range(0, 300, 30))
def test_twisted_tori_against_the_covering_graph(eager_sets, first):
    for seed in range(first, first + 30):
        graph = twisted_torus(seed)
        result = nz.shortest_cycle(graph)
        assert math.isclose(result.length, shortest_by_covering(graph)), seed
        assert result.verify()
        assert nz.shortest_cycle(graph, cutoff=result.length).found == result.found
        if result.length > 0:
            none = nz.shortest_cycle(graph, cutoff=min(result.length, 99) - 0.01)
            assert not none.found and none.verify()


@settings(max_examples=200)
@given(graph=graphs())
def test_sets_on_tiny_graphs_against_enumeration(eager_sets, graph):
    for options in {}, {"parity": "odd"}:
        result = nz.shortest_cycle(graph, **options)
        assert math.isclose(result.length, best_cycle(graph, **options))
        assert result.verify()


class Pairs(nz.Group):
    """Its elements cannot be hashed, and it says nothing of vectors."""

    identity = [0, 0]  # noqa: RUF012

    def multiply(self, a, b):
        return [a[0] + b[0], a[1] + b[1]]

    def inverse(self, a):
        return [-a[0], -a[1]]

    def parse(self, text):
        return list(map(int, text.strip("[]()").split(",")))


@pytest.mark.parametrize(("group", "most"), [("Z^2", 5), (Pairs(), 20)])
def test_a_square_torus_takes_a_few_searches_and_not_one_for_each_root(monkeypatch, group, most):
    side, settled = 90, []
    steps = [(x, y, *step) for x in range(side) for y in range(side) for step in [(1, 0), (0, 1)]]
    edges = [
        ((x, y), ((x + a) % side, (y + b) % side), 1, f"({(x + a) // side},{(y + b) // side})")
        for x, y, a, b in steps
    ]
    graph = nz.Graph.from_edges(edges, group)

    def counting(search):
        def counted(*arguments):
            found = search(*arguments)
            settled.append(len(getattr(found, "vertices", None) if len(found) > 2 else found[0][0]))
            return found

        return counted

    for name in "balls", "ball_round":
        monkeypatch.setattr(Search, name, counting(getattr(Search, name)))
    result = nz.shortest_cycle(graph)
    assert result.length == side
    assert 0 < sum(settled) < (most + 4) * side**2
    assert result.verify()


def test_a_hub_is_searched_once_even_if_no_label_meets_it():
    chains = [(f"{at}-{end}", "hub", 1) for at in range(300) for end in "ab"]
    chains += [(f"{at}-a", f"{at}-b", 1 + (at != 123), 1) for at in range(300)]
    result = nz.shortest_cycle(nz.Graph.from_edges(chains, "Z2"))
    assert set(result.vertices) == {"hub", "123-a", "123-b"} and result.verify()


def test_a_group_with_an_older_method_of_the_same_name(eager_sets):
    class Older(Pairs):
        def as_vectors(self, a):
            return a

    ring = [(at, (at + 1) % 9, 1, f"({at % 2},{at % 3})") for at in range(9)]
    assert nz.shortest_cycle(nz.Graph.from_edges(ring * 2, Older())).length == 9
