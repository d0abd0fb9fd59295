"""Forged answers and forged certificates of cycles must fail."""

import copy
import dataclasses
import math

import networkx as nx
import numpy as np
import pytest

import nzframe as nz
from nzframe._groups import switching, vectors
from nzframe._groups.labelling import Labelling
from nzframe._proofs import basics
from nzframe._proofs.claims import Balls, End, Rest, Split, Switch, Tube
from nzframe._proofs.cycles import cleared_by
from nzframe._queries.clearing import relabelling, sets
from nzframe._queries.clearing.region import Findings, Region
from nzframe._queries.clearing.search import cycle_claims
from nzframe._queries.record import Record
from nzframe._render.plain_text import text_of
from nzframe._search.dijkstra import whole_tree
from sabotage import break_piece, forgetful, without_a_label, without_a_label_of
from tori import twisted_torus

WHOLE_LENGTHS = [[1], [1, 2], range(1, 50)]


def without(graph, edge):
    edges = [
        (*each[:2], 10**6 if at == edge else each.length, each.label)
        for at, each in enumerate(graph.edges)
    ]
    return nz.Graph.from_edges(edges, graph.group)


@pytest.mark.parametrize("parity", [None, "odd", "even"])
def test_a_longer_cycle_or_none_fails(eager_sets, parity):
    forged = 0
    for seed in range(20):
        graph = twisted_torus(seed, lengths=[range(1, 50), [1.5, 2**0.5, 0.7, 3.1]])
        best = nz.shortest_cycle(graph, parity=parity)
        if not best.found:
            continue
        other = nz.shortest_cycle(without(graph, best.edges[0]), parity=parity)
        fakes = [{"length": math.inf, "vertices": [], "edges": []}]
        if best.length * 1.001 < other.length < 10**6:
            fakes.append({name: getattr(other, name) for name in fakes[0]})
        for fake in fakes:
            with pytest.raises(nz.VerificationError, match=r"not ruled out|even cycle|share"):
                dataclasses.replace(best, **fake).verify()
        forged += len(fakes) - 1
    assert forged > 5


def test_a_longer_closed_walk_fails():
    graph = nz.loads("a b 2 0\nb b 1 1\na a 9 1", group="Z2")
    walk = nz.shortest_closed_walk(graph, "a")
    with pytest.raises(nz.VerificationError, match="not ruled out"):
        dataclasses.replace(walk, length=9, vertices=["a", "a"], edges=[2]).verify()


def certificate(graph, longest):
    findings = Findings(graph._network, Record(longest), is_proving=True)
    return [copy.deepcopy(claim) for claim in cycle_claims(findings, graph._labelling)]


def passes(claims, graph, longest):
    try:
        return cleared_by(claims, graph._network, graph._labelling, longest).all()
    except (nz.VerificationError, IndexError):
        return False


def forgeries(claim):
    """Yield the name of each change, with the claims to put in this one's place."""
    if isinstance(claim, Balls):
        yield "dropped search", []
        yield "dropped root", [claim._replace(distances=np.maximum(claim.distances, 1))]
        yield "distance", [claim._replace(distances=claim.distances * 2)]
        yield "margin", [claim._replace(margins=np.full(len(claim.ends), claim.distances.max()))]
        yield "potential", [claim._replace(steps=claim.steps * 0)]
        yield (
            "small ball",
            [Balls(*(a[:1] for a in claim[:2]), np.array([1]), *(a[:1] for a in claim[3:5]))],
        )
    elif isinstance(claim, Tube):
        yield "detour", [claim._replace(detours=claim.detours + 5)]
        yield "tube's edge", [claim._replace(edges=claim.edges[1:])]
        yield "tube's proof", [claim, End()]
    elif isinstance(claim, Switch):
        blank = copy.copy(claim.labelling)
        blank.codes = blank.codes * 0
        yield "switch", [claim._replace(labelling=blank)]
    elif isinstance(claim, Split):
        yield "coordinate", [Split(claim.basis[:1], claim.coordinates[:1])]
    yield "early end", [Rest(None)]


def test_forged_certificates_fail_and_none_proves_a_falsehood(eager_sets):
    caught = set()
    for seed in range(20):
        graph = twisted_torus(seed, (5, 8), WHOLE_LENGTHS)
        length = nz.shortest_cycle(graph).length
        for longest in length - 1, length:
            claims = certificate(graph, longest)
            assert passes(claims, graph, longest) == (longest < length)
            for place, claim in enumerate(claims[:6]):
                for name, instead in forgeries(claim):
                    forged = [*claims[:place], *instead, *claims[place + 1 :]]
                    if not passes(forged, graph, longest):
                        caught |= {name} if longest < length else set()
                    else:
                        assert longest < length, (seed, name)
    assert len(caught) == 12, caught


def test_a_wide_ball_clears_just_the_vertices_too_near_to_be_on_a_short_cycle():
    """A cycle of 8 hangs from the root by a stem of 3."""
    edges = [(at, at + 1, 1, 0) for at in range(10)] + [(10, 3, 1, 1)]
    graph = nz.Graph.from_edges(edges, "Z2")
    ball = Region(graph._network, graph._labelling).claim(whole_tree(graph._network, 0))

    def cleared(margin, longest):
        claim = ball._replace(margins=np.array([margin]))
        return np.flatnonzero(cleared_by([claim], graph._network, graph._labelling, longest))

    assert cleared(2, 8).tolist() == [0, 1, 2] and cleared(3, 7).tolist() == [0, 1, 2, 3]
    for margin, fault in (3, "not ruled out"), (-1, "margin"), (5, "margin"):
        with pytest.raises(nz.VerificationError, match=fault):
            cleared(margin, 8)


def test_the_verdicts():
    ring = nz.load(nx.cycle_graph(5))
    assert text_of(nz.shortest_cycle(ring, parity="odd")).endswith("✓ Proved shortest.")
    assert text_of(nz.shortest_cycle(ring, parity="even")).endswith("✓ Proved: there is none.")
    assert text_of(nz.shortest_cycle(ring, parity="odd", cutoff=4)).endswith("within the cutoff.")


def test_an_even_cycle_whose_proof_is_too_long_says_so(monkeypatch):
    monkeypatch.setattr("nzframe._queries.even_cycles._SMALL_PROOF", 0)
    monkeypatch.setattr("nzframe._queries.even_cycles._PROOF_PER_EDGE", 0)
    result = nz.shortest_cycle(nz.load(nx.petersen_graph()), parity="even")
    assert result.length == 6 and result.verify() and not result.is_proved()
    assert "⚠ The cycle is retraced, but" in text_of(result)


def test_a_forged_even_cycle_beside_a_dense_part_is_not_called_proved():
    edges = [(end, ("middle", at), 10) for at in range(1000) for end in "ab"]
    edges += [(at, (at + 1) % 4, 1 if at else 11) for at in range(4)]
    graph = nz.Graph.from_edges(edges)
    best = nz.shortest_cycle(graph, parity="even")
    assert best.length == 14 and best.is_proved()
    vertices = ["a", ("middle", 0), "b", ("middle", 1), "a"]
    forged = dataclasses.replace(best, length=40, vertices=vertices, edges=[0, 1, 3, 2])
    assert forged.verify() and not forged.is_proved()
    top = nz.ranked_cycles(graph, parity="even").top(1)
    assert top.is_proved()
    top = nz.Top(top._question, [forged], top.solver, False, "")
    assert top.verify() and not top.is_proved()


def with_one_case(whole, columns):
    cases, places = whole(columns)
    return cases[:1], places * 0


@pytest.mark.parametrize(
    ("owners", "name", "spoil"),
    [
        ([relabelling], "in_sums", without_a_label),
        ([vectors], "add_multiple", forgetful),
        ([switching, basics], "distinct_rows", with_one_case),
        ([Labelling], "on", lambda whole, *given: without_a_label_of(whole(*given))),
        ([Labelling], "along", lambda whole, *given: whole(*given) * 0),
        ([sets], "chords_on_short_walks", lambda whole, *given: whole(*given)[::2]),
    ],
)
def test_a_broken_piece_proves_no_false_cycle(eager_sets, monkeypatch, owners, name, spoil):
    graphs = [twisted_torus(seed, (5, 8), WHOLE_LENGTHS) for seed in range(20)]
    lengths = [nz.shortest_cycle(graph).length for graph in graphs]
    for owner in owners:
        break_piece(monkeypatch, owner, name, spoil)
    caught = 0
    for graph, length in zip(graphs, lengths, strict=True):
        assert not passes(certificate(graph, length), graph, length)
        caught += not passes(certificate(graph, length - 1), graph, length - 1)
    assert caught
