"""Cycles that are long beside the graph, which are found from sets of roots."""

import math
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings

import nzframe as nz
from benchmarks.shapes import pierced_plate, shuffled, torus_mesh
from benchmarks.zoo import lattice, search_with_work, zoo
from nzframe._groups import switching
from nzframe._queries.clearing import wide_balls
from nzframe._queries.clearing.budget import PRODUCT_COST
from nzframe._queries.clearing.sets import SetClearing
from nzframe._queries.whole import de_pina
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


@pytest.mark.parametrize(
    "tuning",
    [
        lambda seed: {"relabelling._SHARE_FOR_PRODUCTS": 1e-15, "search._MOST_OVER_FEWEST": 9},
        lambda seed: {"budget._SHARE_AT_RISK": 0.5 + seed % 7},
        lambda seed: {"budget._SHARE_AT_RISK": 0, "wide_balls._SHARE_AT_RISK": 1000},
    ],
    ids=["along the given seams", "with sets that run out halfway", "with wide balls"],
)
def test_twisted_tori_searched_another_way(eager_sets, monkeypatch, tuning):
    for seed in range(60):
        graph = twisted_torus(seed, lengths=[[1], [1, 2], range(1, 50)])
        with monkeypatch.context() as patch:
            patch.setattr(SetClearing, "is_worth_a_set", lambda *given: False)
            expected = nz.count_shortest_cycles(graph).through.tolist()
        assert nz.count_shortest_cycles(graph).through.tolist() == expected, seed
        with monkeypatch.context() as patch:
            for name, value in tuning(seed).items():
                patch.setattr(f"nzframe._queries.clearing.{name}", value)
            result = nz.shortest_cycle(graph)
            assert result.length == shortest_by_covering(graph) and result.verify(), seed
            assert nz.count_shortest_cycles(graph).through.tolist() == expected, seed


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


@pytest.fixture
def settled(monkeypatch):
    """Count the vertices in the balls round single roots, and round sets."""
    counts, balls, ball_round = Counter(), Search.balls, Search.ball_round

    def round_each(*arguments):
        forest, done = balls(*arguments)
        counts["singly"] += len(forest.vertices)
        return forest, done

    def round_all(*arguments):
        forest = ball_round(*arguments)
        counts["sets"] += len(forest.vertices)
        return forest

    monkeypatch.setattr(Search, "balls", round_each)
    monkeypatch.setattr(Search, "ball_round", round_all)
    return counts


@pytest.mark.parametrize(("group", "most"), [("Z^2", 5), (Pairs(), 25)])
def test_a_square_torus_takes_a_few_searches_and_not_one_for_each_root(settled, group, most):
    side = 200
    steps = [(x, y, *step) for x in range(side) for y in range(side) for step in [(1, 0), (0, 1)]]
    edges = [
        ((x, y), ((x + a) % side, (y + b) % side), 1, f"({(x + a) // side},{(y + b) // side})")
        for x, y, a, b in steps
    ]
    graph = nz.Graph.from_edges(edges, group)
    result = nz.shortest_cycle(graph)
    assert result.length == side
    assert 0 < settled.total() < (most + 4) * side**2
    assert result.verify()


def expander(prime, group, labels):
    """A Cayley graph of SL(2, prime). It has no short cycles, and no seams to cut along."""
    chance, matrices, edges = random.Random(prime), [(1, 0, 0, 1)], []
    seen = set(matrices)
    for a, b, c, d in matrices:
        for product in (a, 2 * a + b, c, 2 * c + d), (a + 2 * b, b, c + 2 * d, d):
            head = tuple(entry % prime for entry in product)
            matrices += {head} - seen
            seen.add(head)
            edges.append(((a, b, c, d), head, 1, chance.choice(labels)))
    return nz.Graph.from_edges(edges, group)


def test_sets_give_up_early_where_they_do_not_help(settled):
    result = nz.shortest_cycle(expander(31, "Z2", ["0", "1"]))
    assert 0 < settled["sets"] < settled["singly"] / 5
    assert result.length == 14 and result.verify()


def folded_cube(dimension):
    """A cube with its far corners joined. In an even dimension, odd cycles need such an edge."""
    corners = 2**dimension
    steps = [2**axis for axis in range(dimension)] + [corners - 1]
    return nz.Graph.from_edges(
        [(at, at ^ step) for at in range(corners) for step in steps if at < at ^ step]
    )


def test_a_wide_tube_does_not_trade_a_few_roots_for_many(settled):
    result = nz.shortest_cycle(folded_cube(12), parity="odd")
    # A cover has a quarter of the vertices, and a ball holds nearly all of them.
    assert settled.total() < 0.3 * 4096**2
    assert result.length == 13 and result.verify()


def test_over_a_zoo_sets_cost_at_most_half_as_much_again_as_single_roots(settled):
    ratios = {}
    for title, graph, parity in zoo(70, 16, seed=5):
        settled.clear()
        record, work = search_with_work(graph, parity)
        assert work >= settled.total(), title
        singly, least = search_with_work(graph, parity, with_sets=False)
        assert record.length == singly.length, title
        ratios[title] = work / least
    assert max(ratios.values()) <= 1.5, max(ratios, key=ratios.get)
    assert sum(ratio < 0.6 for ratio in ratios.values()) > len(ratios) / 4


@pytest.mark.parametrize("longest", [1, 3])
def test_a_count_by_coordinates_is_that_by_single_roots_in_less_work(settled, monkeypatch, longest):
    graph = lattice((25, 25, 25), longest, "Z^3")
    found, work = nz.count_shortest_cycles(graph), settled.total()
    monkeypatch.setattr(SetClearing, "is_worth_a_set", lambda *given: False)
    expected = nz.count_shortest_cycles(graph)
    assert found.count == expected.count and (found.through == expected.through).all()
    assert longest > 1 or found.count == 3 * 25**2
    assert work < settled.total() / 4


def test_roots_that_sets_gave_up_on_go_to_the_executor():
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *given, **options):
            self.tasks += 1
            return super().submit(*given, **options)

    with Counting(2) as pool:
        assert nz.shortest_cycle(folded_cube(12), parity="odd", executor=pool).length == 13
    assert pool.tasks > 10


def test_labels_are_not_switched_one_by_one_where_all_would_differ(monkeypatch):
    graph, products = expander(31, "F2", ["", "a", "b"]), []
    product = type(graph.group).product
    monkeypatch.setattr(
        type(graph.group), "product", lambda *given: products.append(1) or product(*given)
    )
    assert nz.shortest_cycle(graph).length == 14
    assert len(products) < 100


def test_a_switch_among_many_handles_stops_within_its_share_of_the_budget(monkeypatch):
    graph, products = nz.load(pierced_plate(14, 14, 3)), []
    number = switching.Numbering.number
    monkeypatch.setattr(
        switching.Numbering, "number", lambda *given: products.append(1) or number(*given)
    )
    work = search_with_work(graph, None)[1]
    assert 0 < len(products) * PRODUCT_COST < work / 20


def test_progress_in_a_tube_earns_the_budget_to_finish_it(monkeypatch):
    graph, works = nz.load(shuffled(*pierced_plate(2, 2, 25))), []
    search = de_pina.search_cycles

    def counted(findings, labelling):
        record = search(findings, labelling)
        works.append(findings.budget.work)
        return record

    monkeypatch.setattr(de_pina, "search_cycles", counted)
    assert len(nz.shortest_basis(graph)) == 8
    assert max(works) < 25 * len(graph.vertices)


@pytest.mark.filterwarnings("error")
def test_a_cycle_of_no_length_in_a_tube_leaves_the_budget_no_ball_to_divide_by():
    chance, cells = np.random.default_rng(95), np.arange(600 * 150).reshape(600, 150)
    lengths, labels = chance.integers(1, 10, (2, 600, 150)), np.zeros((2, 600, 150), int)
    lengths[0, chance.integers(600)], labels[0, :, -1] = 0, 1
    heads = np.stack([np.roll(cells, -1, axis) for axis in (1, 0)])
    columns = np.stack([cells, cells]), heads, lengths, labels
    assert nz.shortest_cycle(nz.Graph.from_arrays(*map(np.ravel, columns), "Z2")).length == 0


@pytest.mark.parametrize("scale", [1, 0.37])
def test_wide_balls_clear_a_lattice_in_less_work(settled, monkeypatch, scale):
    given = lattice((21, 21, 21), 1000, "Z2", seed=3)._network
    graph = nz.Graph.from_arrays(given.tails, given.heads, given.lengths * scale)
    result, work = nz.shortest_cycle(graph, parity="odd"), settled.total()
    assert result.is_proved()
    settled.clear()
    monkeypatch.setattr(wide_balls, "_SHARE_AT_RISK", 0)
    assert nz.shortest_cycle(graph, parity="odd").length == pytest.approx(result.length, rel=1e-12)
    assert work < 0.7 * settled.total()


def test_progress_in_a_tube_within_a_tube_counts_too():
    graph = nz.load(shuffled(*torus_mesh(150_000, 0.1)))
    assert search_with_work(graph, None)[1] < 50 * len(graph.vertices)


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
