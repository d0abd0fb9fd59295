import networkx
import pytest

import nzframe as nz
from loader_helpers import edges, notes, refusal, weighted

UNDIRECTED = [networkx.Graph, networkx.MultiGraph]
DIRECTED = [networkx.DiGraph, networkx.MultiDiGraph]


@pytest.mark.parametrize("kind", UNDIRECTED + DIRECTED)
def test_every_kind_loads_with_labels_that_are_their_own_inverses(kind):
    given = kind([("a", (1, 2), {"weight": 2.5, "sign": 2})])
    given.add_node("alone", pos=(3, 4))
    graph = nz.load(given, group="Z4")
    assert edges(graph) == [("a", (1, 2), 2.5, 2)]
    assert graph.coordinates[graph.index("alone")].tolist() == [3, 4]


@pytest.mark.parametrize("kind", UNDIRECTED)
def test_an_undirected_graph_cannot_carry_other_labels(kind):
    message = refusal(kind([(1, 2, {"label": "s"}), (2, 3, {"label": "r"})]), group="D4")
    assert message.startswith("edge (2, 3): the label 'r'") and "MultiDiGraph" in message


@pytest.mark.parametrize("kind", DIRECTED)
def test_direction_orients_the_label_and_bars_no_way(kind):
    graph = nz.load(kind([("a", "b", {"label": 1})]), group="Z5")
    assert nz.shortest_path(graph, "b", "a").label == 4
    assert "walked both ways" in graph.notes[0]


def test_attributes_are_chosen_by_name():
    given = networkx.MultiGraph([(1, 2, {"length": 5, "time": 7}), (1, 2, {"length": 6})])
    assert weighted(given) == [(1, 2, 5), (1, 2, 6)]
    assert "Ignored the edge attribute 'time'" in notes(given)
    assert "edge (1, 2): the length is missing" in refusal(given, length="time")
    assert "Did you mean 'time'" in refusal(given, length="tim")


def test_a_view_of_the_edges_is_refused():
    assert "Load the graph itself" in refusal(networkx.path_graph(3).edges)


@pytest.mark.parametrize(
    ("group", "label"),
    [
        (None, ""),
        ("Z5", "3"),
        ("D4", "r"),
        ("S4", "(1 2 3)"),
        ("F2", "a b^-1"),
        ("Z^2", "(1,-2)"),
        ("Z2^70", "01" * 35),
        ("sign", "-"),
        ("Z3 x S3", "1|(1 2)"),
        ("surface(2)", "a c"),
    ],
)
def test_to_networkx_loads_back_as_the_same_graph(group, label):
    rows = [("c", "a", 2, label), ("a", "b", 0), ("c", "a", 3), ("b", "b", 1, label)]
    graph = nz.Graph.from_edges(rows, group, vertices=["alone", "a"])
    again = nz.load(graph.to_networkx())
    assert again.group is graph.group
    assert (again.vertices, edges(again), again.notes) == (graph.vertices, edges(graph), ())


def test_coordinates_survive_the_round_trip():
    graph = nz.Graph.from_arrays([0], [1], coordinates=[[1, 2, 3], [4, 5, 6]])
    assert nz.load(graph.to_networkx()).coordinates.tolist() == [[1, 2, 3], [4, 5, 6]]


def test_another_group_reads_the_labels_by_their_text():
    assert edges(nz.load(nz.loads("a b 1 7", group="Z"), group="Z5")) == [("a", "b", 1, 2)]
