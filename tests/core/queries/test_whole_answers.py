"""Rankings, counts, bases and potentials, against enumeration."""

import itertools
import json
import math
import pickle
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given, settings

import nzframe as nz
from benchmarks.shapes import pierced_plate
from nzframe._groups.vectors import Span
from nzframe._queries.whole import branching, de_pina
from nzframe._queries.whole.short_classes import short_classes
from nzframe._queries.whole.vector_labels import VectorLabels
from nzframe._search.dijkstra import Search
from oracles import LABELS, graphs, grid, retrace, suits, trails
from tori import twisted_torus

VECTORS = {"Z2": 2, "Z5": 5, "Z": 0, "Z^2": 0, "Z2^3": 2, "sign": 2}


def all_cycles(graph, **options):
    closed = (t for v in graph.vertices for t in trails(graph, v) if t[1] and t[0][-1] == v)
    return {frozenset(trail[1]): trail for trail in closed if suits(graph, trail, **options)}


def assert_ranks(graph, ranking, expected, **options):
    results = list(ranking)
    assert Counter(frozenset(each.edges) for each in results) == Counter(map(frozenset, expected))
    assert [each.length for each in results] == pytest.approx(
        sorted(t[2] for t in expected.values())
    )
    assert all(suits(graph, retrace(graph, each), **options) for each in results)
    assert ranking.verify() and ranking.top(3).verify() and all(r.verify() for r in results[:3])


@settings(max_examples=120)
@given(graph=graphs())
def test_ranked_paths_against_enumeration(graph):
    last, label = graph.vertices[-1], graph.edges[0].label if graph.edges else None
    stops = [{"via": last // 2}, *[{"via_edge": 0}] * bool(graph.edges)]
    for options in {}, {"avoid": label}, {"parity": "odd"}, {"parity": "even"}, *stops:
        found = (t for t in trails(graph, 0) if t[0][-1] == last and (last or not t[1]))
        expected = {frozenset(t[1]): t for t in found if suits(graph, t, **options)}
        assert_ranks(graph, nz.ranked_paths(graph, 0, last, **options), expected, **options)
    short = {key: trail for key, trail in expected.items() if trail[2] <= 2.05}
    assert_ranks(graph, nz.ranked_paths(graph, 0, last, cutoff=2.05, **options), short, **options)


@settings(max_examples=60)
@given(graph=graphs())
def test_ranked_cycles_against_enumeration(graph):
    for options in {}, {"parity": "odd"}, {"parity": "even"}:
        expected = all_cycles(graph, **options)
        cutoff = sorted(t[2] for t in expected.values())[25] + 0.01 if len(expected) > 25 else None
        expected = {key: t for key, t in expected.items() if cutoff is None or t[2] <= cutoff}
        assert_ranks(graph, nz.ranked_cycles(graph, cutoff=cutoff, **options), expected, **options)


@pytest.mark.parametrize("solver", ["fastsup", "sup"])
def test_a_larger_ranking_against_networkx(solver):
    graph = grid(9, spec="Z5", labelled=0.05)
    plain = nx.Graph([(*edge[:2], {"weight": edge.length}) for edge in graph.edges])
    routes = (r for r in nx.shortest_simple_paths(plain, 0, 80, "weight") if 31 in r)
    expected = [nx.path_weight(plain, route, "weight") for route in itertools.islice(routes, 40)]
    top = nz.ranked_paths(graph, 0, 80, via=31, solver=solver).top(40)
    assert [each.length for each in top] == expected and top.verify()


def test_zero_paths_in_between_cost_nothing():
    """There are 2**60 paths of length 60 whose label is zero."""
    edges = [(at, at + 1, 1, 0) for at in range(60)] * 2 + [(0, 60, n, 1) for n in (5, 99, 100)]
    ranking = nz.ranked_paths(nz.Graph.from_edges(edges, "Z2"), 0, 60)
    assert [each.length for each in ranking] == [5, 99, 100]


@pytest.mark.parametrize("kind", ["path", "cycle"])
def test_a_ranking_with_a_gap_fails_its_check(kind):
    graph = grid(6)
    top = (nz.ranked_paths(graph, 0, 35) if kind == "path" else nz.ranked_cycles(graph)).top(8)
    for gap in range(7):
        results = [*top[:gap], *top[gap + 1 :]]
        if top[gap].length < top[-1].length:
            with pytest.raises(nz.VerificationError):
                nz.Top(top._question, results, "", False, "").verify()
    with pytest.raises(nz.VerificationError):
        nz.Top(top._question, top, "", True, "").verify()


def test_a_ranking_goes_on_after_an_interrupt(monkeypatch):
    graph = grid(7)
    expected = [each.length for each in nz.ranked_cycles(graph).top(12)]
    calls, walk = itertools.count(), branching.slots_at

    def interrupted(*arguments):
        if next(calls) % 2:
            raise KeyboardInterrupt
        return walk(*arguments)

    monkeypatch.setattr(branching, "slots_at", interrupted)
    ranking, found = nz.ranked_cycles(graph), []
    while len(found) < 12:
        try:
            found.append(next(ranking).length)
        except KeyboardInterrupt:
            continue
    assert found == expected


def assert_counts(graph, cycles, **options):
    least = min((length for _, length in cycles), default=math.inf)
    shortest = [edges for edges, length in cycles if math.isclose(length, least)]
    weights = [Fraction(1, edge + 2) for edge in range(len(graph.edges))]
    try:
        found = nz.count_shortest_cycles(graph, weights=weights, **options)
    except nz.InputError as error:
        assert "#P-hard" in str(error) and any(not edge.length for edge in graph.edges)
        return
    assert math.isclose(found.length, least) and found.count == len(shortest)
    assert found.through.tolist() == [sum(e in c for c in shortest) for e in range(len(weights))]
    assert found.weight == sum(math.prod(weights[edge] for edge in each) for each in shortest)
    assert found.verify()


@settings(max_examples=300)
@given(graph=graphs())
def test_counts_against_enumeration(graph):
    for options in {}, {"parity": "odd"}, {"parity": "even"}:
        cycles = [(edges, trail[2]) for edges, trail in all_cycles(graph, **options).items()]
        assert_counts(graph, cycles, **options)


@pytest.mark.parametrize("seed", range(30))
def test_counts_through_tubes_against_the_ranking(eager_sets, seed):
    graph = twisted_torus(seed, (4, 6), [[1], [1, 2], [0.1, 0.2, 0.3]])
    listed = nz.ranked_cycles(graph, cutoff=nz.shortest_cycle(graph).length)
    assert_counts(graph, [(set(each.edges), each.length) for each in listed])


def networkx_cycles(plain, longest):
    numbers = {frozenset(ends): at for at, ends in enumerate(plain.edges)}
    for cycle in nx.simple_cycles(plain, length_bound=longest):
        yield {numbers[frozenset(ends)] for ends in zip(cycle, [*cycle[1:], cycle[0]], strict=True)}


@pytest.mark.parametrize("idle_visits", [0, 32], ids=["by the ranking", "depth first"])
@pytest.mark.parametrize(
    "plain",
    [
        nx.triangular_lattice_graph(4, 6),
        nx.petersen_graph(),
        nx.random_regular_graph(3, 60, seed=2),
    ],
)
def test_even_counts_against_networkx(plain, idle_visits, monkeypatch):
    monkeypatch.setattr("nzframe._queries.whole.even_listing._MOST_IDLE_VISITS", idle_visits)
    cycles = [(edges, len(edges)) for edges in networkx_cycles(plain, 8) if len(edges) % 2 == 0]
    assert_counts(nz.Graph.from_edges(list(plain.edges)), cycles, parity="even")


def test_the_squares_of_a_large_grid_are_counted_with_no_search_for_each(monkeypatch):
    monkeypatch.delattr("nzframe._queries.whole.tallying.Ranking")
    found = nz.count_shortest_cycles(nz.load(nx.grid_2d_graph(50, 50)), parity="even")
    assert found.count == 49**2 and np.bincount(found.through).tolist() == [0, 196, 4704]


def test_a_count_past_64_bits():
    necklace = [(at, (at + 1) % 50, 1, int(at == 0)) for at in range(50)] * 3
    found = nz.count_shortest_cycles(nz.Graph.from_edges(necklace, "Z2"))
    assert found.count == 3**50 and set(found.through) == {3**49} and found.verify()
    found.count += 1
    with pytest.raises(nz.VerificationError):
        found.verify()


def test_zero_lengths_are_refused_only_where_they_matter():
    triangle = "a b 1 1\nb c 1\nc a 1\n"
    assert nz.count_shortest_cycles(nz.loads(triangle + "c d 0\nx y 0", group="Z2")).count == 1
    with pytest.raises(nz.InputError, match="Edge 3 has no length"):
        nz.count_shortest_cycles(nz.loads(triangle + "c d 0\nd a 1", group="Z2"))


@pytest.mark.parametrize("weights", [[1], "odds", ["a", "b", "c"], 5])
def test_bad_weights(weights):
    with pytest.raises(nz.InputError, match="weights"):
        nz.count_shortest_cycles(nz.load(nx.cycle_graph(3)), parity="odd", weights=weights)


def greedy_lengths(graph, modulus):
    def row(label):
        if graph.group.name == "bits(3)":
            return [label >> bit & 1 for bit in range(3)]
        return [int(label < 0)] if graph.group.name == "sign" else np.ravel(label).tolist()

    rows, lengths, field = [], [], sympy.GF(modulus) if modulus else sympy.QQ
    cycles = sorted(all_cycles(graph).values(), key=lambda trail: trail[2])
    for label, trail in {t[3]: t for t in cycles[::-1]}.items():
        rows.append((trail[2], row(label)))
    chosen = []
    for length, vector in sorted(rows):
        if sympy.Matrix([*chosen, vector]).to_DM().convert_to(field).rank() > len(chosen):
            chosen.append(vector)
            lengths.append(length)
    return lengths


@settings(max_examples=200)
@given(graph=graphs(tuple(VECTORS)))
def test_bases_against_the_greedy_choice_among_all_cycles(graph):
    modulus = next(m for spec, m in VECTORS.items() if nz.get_group(spec).name == graph.group.name)
    basis = nz.shortest_basis(graph)
    assert [each.length for each in basis] == pytest.approx(greedy_lengths(graph, modulus))
    assert basis.modulus == modulus and basis.verify()
    for cutoff in {each.length for each in basis[:2]}:
        part, expected = nz.shortest_basis(graph, cutoff=cutoff), [c.length for c in basis]
        assert [c.length for c in part] == pytest.approx(
            [x for x in expected if x <= cutoff + 1e-9]
        )
        assert part.is_proved()


def test_a_basis_of_high_rank_against_networkx():
    plain = nx.gnm_random_graph(30, 70, seed=1)
    lengths = np.random.default_rng(1).integers(1, 30, 70).tolist()
    nx.set_edge_attributes(plain, dict(zip(plain.edges, lengths, strict=True)), "weight")
    edges = [(*ends, lengths[at], 1 << at) for at, ends in enumerate(plain.edges)]
    basis = nz.shortest_basis(nz.Graph.from_edges(edges, "bits(70)"))
    cycles = nx.minimum_cycle_basis(plain, "weight")
    assert basis.length == sum(nx.path_weight(plain, [*c, c[0]], "weight") for c in cycles)
    assert len(basis) == 41 and basis.verify()


@pytest.mark.parametrize("seed", range(12))
def test_a_basis_from_a_table_of_short_cycles_is_the_one_from_searches(seed, monkeypatch):
    chance = np.random.default_rng(seed)
    tails, heads = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9)).edges).T
    tails, heads = np.append(tails, [3, 7, 7]), np.append(heads, [3, 8, 8])
    lengths = chance.integers(seed % 2, 6, len(tails)) * (1 if seed % 4 else 0.1)
    labels = (chance.random((len(tails), 50)) < 0.02) * chance.integers(-2, 3, (len(tails), 50))
    spec = ["Z^50", "Z3^50", "Z2^50"][seed % 3]
    labels = labels % 2 if spec == "Z2^50" else labels
    graph = nz.Graph.from_arrays(tails, heads, lengths, list(map(tuple, labels.tolist())), spec)
    tables, tabulate = [], de_pina.short_classes

    def recorded(*given):
        tables.append(tabulate(*given))
        return tables[-1]

    monkeypatch.setattr(de_pina, "short_classes", recorded)
    found = []
    for share in 0, 10**6:
        monkeypatch.setattr(de_pina, "_SHARE_OF_SEARCHES", share)
        found.append(nz.shortest_basis(graph))
    assert tables[0] is None and max(len(table or ()) for table in tables) > 5
    assert [c.length for c in found[1]] == pytest.approx([c.length for c in found[0]])
    assert found[1].verify()
    for cutoff in found[0][3].length, found[0][-8].length:
        part = nz.shortest_basis(graph, cutoff=cutoff)
        expected = [c.length for c in found[0] if c.length <= cutoff + 1e-9]
        assert [c.length for c in part] == pytest.approx(expected) and part.is_proved()


def test_a_table_that_would_pass_its_budget_is_given_up_early(monkeypatch):
    graph, settled = nz.load(pierced_plate(12, 12, 4)), []
    balls = Search.balls

    def counted(*given):
        forest, done = balls(*given)
        settled.append(len(forest.vertices))
        return forest, done

    monkeypatch.setattr(Search, "balls", counted)
    labels = VectorLabels(nz.shortest_basis(graph, cutoff=0)._question)
    labelling = labels.fingerprints(Span(0), labels.columns)
    assert len(short_classes(graph._network, labelling, 18, math.inf)) >= 288
    whole = sum(settled)
    settled.clear()
    assert short_classes(graph._network, labelling, 18, 0.8 * whole) is None
    assert sum(settled) < 0.3 * whole


def test_over_the_integers_a_multiple_is_enough():
    basis = nz.shortest_basis(nz.loads("a a 1 2\na a 5 1", group="Z"))
    assert [each.label for each in basis] == [2]


def test_forged_bases_fail():
    graph = nz.loads("a a 1 10\na a 2 01\na a 3 11", group="Z2^2")
    basis, longer = nz.shortest_basis(graph), list(nz.ranked_cycles(graph))[2]
    swapped = [(f, frozenset([2]) if edges == {1} else edges) for f, edges in basis._steps]
    dropped = [step for step in basis._steps if step[1] == {0}]
    for results, steps in ([basis[0], longer], swapped), (basis[:1], dropped):
        with pytest.raises(nz.VerificationError):
            nz.Basis(basis._question, results, steps).verify()


@pytest.mark.parametrize("spec", ["D4", "Z4", "F2", "Z2 x Z3", "Z2 x Z", "Q"])
def test_a_basis_needs_vectors(spec):
    with pytest.raises(nz.InputError, match="vectors"):
        nz.shortest_basis(nz.Graph.from_edges([(1, 1)], spec))


@settings(max_examples=150)
@given(graph=graphs(tuple(LABELS)))
def test_potentials_against_enumeration(graph):
    found, group = nz.potentials(graph), graph.group
    assert (found is None) == bool(all_cycles(graph))
    if found is not None:
        assert all(group.equal(group.multiply(found[t], g), found[h]) for t, h, _, g in graph.edges)
        assert found.verify() and list(found) == list(graph.vertices) and "?" not in found


@pytest.mark.parametrize(
    "ask",
    [
        lambda graph: nz.ranked_paths(graph, 0, 3).top(3),
        lambda graph: nz.ranked_cycles(graph).top(3),
        nz.count_shortest_cycles,
        nz.shortest_basis,
        nz.potentials,
    ],
)
@pytest.mark.parametrize("labelled", [0, 0.5])
def test_every_answer_has_every_form(ask, labelled):
    answer = ask(grid(3, spec="Z2^3", labelled=labelled))
    if answer is not None:
        assert pickle.loads(pickle.dumps(answer)).to_frame().equals(answer.to_frame())
        assert json.loads(answer.to_json())["group"] == "bits(3)"
        assert answer.to_svg().startswith("<svg") and "✓" in answer._repr_html_()


@pytest.mark.parametrize("weight", [1e200, float("nan")])
def test_a_weighted_sum_that_is_no_number_is_refused(weight):
    with pytest.raises(nz.InputError, match="not a finite float"):
        nz.count_shortest_cycles(nz.loads("a b\nb c\nc a"), parity="odd", weights=[weight] * 3)


def test_all_targets_are_no_lines_for_a_mesh():
    with pytest.raises(nz.InputError, match="name a target"):
        nz.shortest_paths(nz.loads("a b"), "a", parity="odd").to_obj()
