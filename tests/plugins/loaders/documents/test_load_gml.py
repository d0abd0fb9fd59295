import networkx
import pytest

import nzframe as nz
from loader_helpers import ROADS, edges, notes, refusal, weighted


def test_what_networkx_writes_is_read():
    written = networkx.MultiDiGraph()
    for tail, head, length, label in ROADS:
        written.add_edge(tail, head, weight=length, label=label)
    assert edges("\n".join(networkx.generate_gml(written)), group="Z5") == ROADS


def test_edges_may_be_parallel_and_nodes_may_lack_labels():
    text = """Creator "someone" # a comment
    graph [ node [ id 5 graphics [ x 1 y 2 ] ] node [ id 3 ]
      edge [ source 5 target 3 weight 2 ] edge [ source 5 target 3 weight 4 ] ]"""
    graph = nz.loads(text)
    assert weighted(graph) == [(5, 3, 2), (5, 3, 4)]
    assert graph.coordinates[0].tolist() == [1, 2]


def test_nodes_that_share_a_label_are_not_merged():
    graph = nz.loads('graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]')
    assert list(graph.vertices) == [1, 2] and "named by their ids" in graph.notes[0]


def test_an_undirected_file_keeps_the_way_each_edge_was_written():
    text = "graph [ directed 0 node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 gain 1 ] ]"
    assert edges(text, group="Z5") == [(2, 1, 1, 1)]
    assert "as written" in notes(text, group="Z5")


def test_a_repeated_key_is_a_vector():
    text = "graph [ edge [ source 1 target 2 label 3 label -4 ] ]"
    assert edges(text, group="Z^2") == [(1, 2, 1, (3, -4))]


def test_an_attribute_of_another_name_is_read_only_on_request():
    text = "graph [ edge [ source 1 target 2 value 9 ] ]"
    assert 'length="value"' in notes(text)
    assert weighted(text, length="value") == [(1, 2, 9)]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: the target '2' is not"),
        ('graph [ name "two\nlines" # ]\nnode [ ] ]', "line 3: a node has no id"),
        ("graph [\nnode [ id 1\n", "line 2: this [ is never closed"),
        ('graph [\nname "x ]', "line 2: '\"x ]' opens a quote"),
        ("graph [\nnode [ id ] ]", "line 2: the key 'id' has no value"),
        ("graph [ ]\ngraph [ ]", "line 2: a second graph"),
        ("graph [ 5 ]", "expected a key"),
        ("<gml:Point/>", "Geography Markup Language"),
        ("", "no graph"),
    ],
)
def test_a_damaged_file_is_refused_at_its_line(text, complaint):
    assert complaint in refusal(text, format="gml")


def test_ids_are_integers_however_they_are_written():
    edge = "edge [ source +1 target 02 LabelGraphics [ text -1 ] ]"
    text = f"graph [ node [ id 1 ] node [ id 2 ] {edge} ]"
    assert edges(text, group="sign") == [(1, 2, 1, -1)]
