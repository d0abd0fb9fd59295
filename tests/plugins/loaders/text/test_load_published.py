"""The conventions of SNAP, KONECT and Gephi, and input that looks like one-way streets."""

import pytest

import nzframe as nz
from loader_helpers import edges, notes, weighted

SNAP = "# Directed graph: soc.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\tSign\n"


def test_snap_names_its_columns_in_a_comment():
    graph = nz.loads(SNAP + "0\t1\t-1\n1\t2\t1\n", group="sign")
    assert weighted(graph) == [(0, 1, 1), (1, 2, 1)]
    assert [graph.group.format(edge.label) for edge in graph.edges] == ["-", "+"]


def test_fewer_edges_than_a_comment_declares_are_noted():
    assert "declares 2 edges, but the file has 1" in notes(SNAP + "0\t1\t-1\n", group="sign")


def test_the_fourth_column_of_konect_is_a_time():
    graph = nz.loads("% sym positive\n% 2 3 3\n1 2 5 1700000000\n2 3 6 1700000001\n", group="Z2")
    assert edges(graph) == [(1, 2, 5, 0), (2, 3, 6, 0)]
    assert "Ignored the column 4." in graph.notes


def test_the_sides_of_a_bipartite_konect_graph_stay_apart():
    assert weighted("% bip unweighted\n1 1\n2 1\n") == [("L1", "R1", 1), ("L2", "R1", 1)]


@pytest.mark.parametrize(
    "text",
    [
        "a b 1\nb a 2",
        "# Directed graph\n1 2",
        "% asym unweighted\n1 2",
        "from,to,oneway\na,b,yes",
        "Source,Target,Type\na,b,Directed",
    ],
)
def test_one_way_streets_are_noted_and_every_edge_is_kept(text):
    graph = nz.loads(text)
    assert "walked both ways" in " ".join(graph.notes)
    assert len(graph.edges) == (2 if text.startswith("a") else 1)


def test_parallel_edges_and_loops_are_ordinary():
    graph = nz.loads("a b 1\na b 2\na a 0\na a 0")
    assert (len(graph.edges), graph.notes) == (4, ())
