"""Forged bases must fail, whether their forms are checked one by one or together."""

import dataclasses
from functools import partial

import networkx as nx
import numpy as np
import pytest

import nzframe as nz
from benchmarks.shapes import pierced_plate, torus_mesh
from nzframe._groups import vectors
from nzframe._groups.switching import Potentials
from nzframe._proofs import many_forms
from nzframe._proofs.balls import BallChecker
from nzframe._queries.whole import basis_proof, vector_labels
from nzframe._search.dijkstra import whole_tree
from sabotage import break_piece, forgetful, without_a_label, without_a_label_of


@pytest.fixture(params=["alone", "together"])
def either_way(request, monkeypatch):
    if request.param == "alone":
        monkeypatch.setattr(basis_proof, "_MOST_FORMS", 1)
    else:
        monkeypatch.setattr(basis_proof, "_SPREAD", 10**6)
        monkeypatch.setattr(basis_proof, "STEP_COST", 10**9)


@pytest.mark.parametrize(
    ("owner", "name", "spoil"),
    [
        (vector_labels, "in_sums", without_a_label),
        (
            vector_labels.VectorLabels,
            "under",
            lambda whole, *given: without_a_label_of(whole(*given)),
        ),
        (vector_labels, "add_multiple", forgetful),
        (vector_labels, "join_pairs", lambda whole, count, a, b: whole(count + 9, a + 9, b * 0)),
        (vectors.Span, "form_at", lambda whole, span, place: whole(span, 0)),
    ],
)
def test_a_basis_fails_if_a_piece_of_its_search_is_broken(
    either_way, monkeypatch, owner, name, spoil
):
    graph = nz.loads("a a 1 100\na b 2 010\na b 3\nb b 4 001", group="Z2^3")
    options = {"plain": name == "join_pairs"}
    assert len(nz.shortest_basis(graph, **options)) == 3
    break_piece(monkeypatch, owner, name, spoil)
    basis = nz.shortest_basis(graph, **options)
    with pytest.raises(nz.VerificationError):
        basis.verify()


def test_a_basis_fails_if_it_takes_the_pieces_of_a_mesh_for_one(monkeypatch):
    points, faces = torus_mesh(100)
    graph = nz.load((np.vstack([points, points + 20]), np.vstack([faces, faces + len(points)])))
    basis = nz.shortest_basis(graph)
    assert len(basis) == 4 and basis.is_proved()
    break_piece(
        monkeypatch, vector_labels, "join_pairs", lambda whole, *given: [whole(*given)[0] * 0]
    )
    basis = nz.shortest_basis(graph)
    assert len(basis) == 2
    with pytest.raises(nz.VerificationError):
        basis.verify()


def test_a_basis_up_to_a_cutoff_fails_for_a_greater_one():
    graph = nz.loads("a a 1 10\na a 2 01", group="Z2^2")
    part, wider = (nz.shortest_basis(graph, cutoff=cutoff) for cutoff in (1, 2))
    with pytest.raises(nz.VerificationError, match="not ruled out"):
        nz.Basis(wider._question, list(part), part._steps).verify()


@pytest.mark.parametrize("spec", ["Z^12", "Z3^12", "Z2^12", "plain"])
def test_the_basis_for_other_lengths_passes_just_if_it_is_as_short(either_way, spec):
    ends, verdicts = (
        np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 5)).edges).T,
        [],
    )
    for seed in range(12):
        chance, count = np.random.default_rng(seed), ends.shape[1]
        labels = (chance.random((count, 12)) < 0.1) * chance.integers(-2, 3, (count, 12))
        labels = list(map(tuple, (labels % 2 if spec == "Z2^12" else labels).tolist()))
        lengths = chance.integers(1, 9, count) * (1 if seed % 2 else 0.25)
        stretched = lengths * np.where(np.arange(count) % 9 == seed % 9, 3, 1)
        true, other = (
            nz.shortest_basis(
                nz.Graph.from_arrays(*ends, each, labels, "Z^12" if spec == "plain" else spec),
                plain=spec == "plain",
            )
            for each in (lengths, stretched)
        )
        cycles = [
            dataclasses.replace(
                true[0], length=lengths[c.edges].sum().item(), vertices=c.vertices, edges=c.edges
            )
            for c in other
        ]
        forged = nz.Basis(true._question, sorted(cycles, key=lambda c: c.length), other._steps)
        assert true.verify()
        verdicts.append(forged.length > true.length)
        if verdicts[-1]:
            with pytest.raises(nz.VerificationError, match="not ruled out"):
                forged.verify()
    assert sum(verdicts) > 3


def cycle_values(graph, values):
    """Yield the length of each simple cycle, and the sums of these rows of values round it."""
    plain = nx.Graph()
    for at, edge in enumerate(graph.edges):
        plain.add_edge(*edge[:2], at=at, tail=edge[0], length=edge.length)
    for cycle in nx.simple_cycles(plain):
        steps = [(u, plain[u][v]) for u, v in nx.utils.pairwise(cycle, cyclic=True)]
        sums = [
            sum(row[e["at"]] * (1 if e["tail"] == u else -1) for u, e in steps) for row in values
        ]
        yield sum(edge["length"] for _, edge in steps), sums


def balls_of(network):
    return partial(basis_proof._balls_along, network, whole_tree(network, 0), np.inf)


def holds(network, modulus, lengths, values, search):
    columns = [
        (length, {at: value for at, value in enumerate(row) if value})
        for length, row in zip(lengths, values, strict=True)
    ]
    kinds = np.arange(len(network.tails))
    try:
        many_forms.check_forms(BallChecker(network), kinds, modulus, columns, search)
    except nz.VerificationError:
        return False
    return True


@pytest.mark.parametrize(("modulus", "entries"), [(0, [1, -1, 10**30]), (2, [1]), (3, [1, 2])])
def test_many_forms_hold_up_to_just_the_lengths_that_enumeration_finds(modulus, entries):
    for seed in range(15):
        chance = np.random.default_rng(seed)
        ends = nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed).edges
        graph = nz.Graph.from_arrays(*np.array(ends).T, chance.integers(0, 9, len(ends)))
        values = [
            [entries[at] if at < len(entries) else 0 for at in row]
            for row in chance.integers(0, 4 * len(entries), (5, len(ends))).tolist()
        ]
        least = [1000] * 5
        for length, sums in cycle_values(graph, values):
            for form, total in enumerate(sums):
                if total % modulus if modulus else total:
                    least[form] = min(least[form], length)
        check = partial(holds, graph._network, modulus, values=values)
        below, search = [max(each - 1, 0) for each in least], balls_of(graph._network)
        assert check(below, search=search) == (min(least) > 0)
        for form in np.flatnonzero(np.less(least, 1000)):
            assert not check([*below[:form], least[form], *below[form + 1 :]], search=search)


def test_many_forms_fail_without_a_ball_or_with_small_ones():
    network = nz.load(nx.cycle_graph(8))._network
    search, check = balls_of(network), partial(holds, network, 0, values=[[1] + [0] * 7] * 2)
    assert check([3, 7], search=search)
    assert not check([3, 7], search=lambda labels, longest: [])
    assert not check([3, 8], search=lambda labels, longest: search(labels, 5))


def test_potentials_that_hide_a_form_in_the_carries_of_another_fail(monkeypatch):
    network = nz.load(nx.cycle_graph(8))._network
    values = [[0] * 8, [1] + [0] * 7]

    def spread_round_the_ring(whole, labelling, parents, steps):
        """Each edge gets an eighth of the cycle's label, which fits in the lower digit."""
        sums, turn = [0], 0
        for parent in parents[1:].tolist():
            turn = sums[parent] or 1 - 2 * len(sums[1:])
            sums.append(sums[parent] + (1 if turn > 0 else -1))
        own = whole(labelling, parents, steps)
        share = sign * labelling.elements[2] // 8
        shifted = [own.elements[at] + share * by for at, by in zip(own.numbers, sums, strict=True)]
        return Potentials(np.arange(len(sums)), shifted)

    break_piece(monkeypatch, many_forms, "spelt_potentials", spread_round_the_ring)
    for sign in 1, -1:  # noqa: B007
        assert not holds(network, 0, [0, 8], values, balls_of(network))


def test_forms_whose_sums_pass_the_limit_on_memory_are_proved_one_by_one(monkeypatch):
    rows = [(at, at, 5, tuple(10**999 * (at == place) for place in range(9))) for at in range(9)]
    ring = [(at, (at + 1) % 9, 1, rows[at][3]) for at in range(9)]
    basis = nz.shortest_basis(nz.Graph.from_edges(rows + ring, "Z^9"))
    monkeypatch.setattr("nzframe.limits.LABEL_MEMORY", 1000)
    assert basis.length == 45 and basis.verify()


def test_many_handles_are_proved_by_a_few_sets_of_balls(monkeypatch):
    graph, alone = nz.load(pierced_plate(7, 7, 2)), []
    monkeypatch.setattr(basis_proof, "prove_no_cycle", lambda *given: alone.append(given))
    basis = nz.shortest_basis(graph)
    assert len(basis) == 98 and basis.verify()
    assert nz.shortest_basis(graph, cutoff=basis[5].length).verify()
    assert len(alone) < 5
