import io

import networkx
import pytest

import nzframe as nz
from loader_helpers import ROADS, edges, notes, refusal, weighted


def document(body, keys="", direction="undirected"):
    return (
        '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        f'{keys}<graph edgedefault="{direction}">\n{body}\n</graph></graphml>'
    )


NODES = '<node id="a"/><node id="b"/>'
KEYS = (
    '<key id="d0" for="edge" attr.name="weight"><default>7</default></key>'
    '<key id="d1" for="edge" attr.name="label"/>'
    '<key id="d2" for="node" attr.name="label"><default>town</default></key>'
)


def test_what_networkx_writes_is_read():
    written = networkx.MultiDiGraph(group="Z5")
    for tail, head, length, label in ROADS:
        written.add_edge(tail, head, weight=float(length), label=label)
    written.add_node("Chur", x=1.0, y=2.0)
    content = io.BytesIO()
    networkx.write_graphml(written, content)
    graph = nz.load(content.getvalue())
    assert edges(graph) == ROADS
    assert graph.coordinates[graph.index("Chur")].tolist() == [1, 2]
    assert "from the graph's own attribute" in graph.notes[0]


def test_defaults_apply_to_their_own_kind_of_element():
    body = (
        NODES + '<edge source="a" target="b"/>'
        '<edge source="a" target="b"><data key="d0"> 2 </data></edge>'
    )
    assert weighted(document(body, KEYS)) == [("a", "b", 7), ("a", "b", 2)]


def test_an_undirected_file_keeps_the_way_each_edge_was_written():
    text = document(NODES + '<edge source="b" target="a"><data key="d1">1</data></edge>', KEYS)
    assert edges(text, group="Z5") == [("b", "a", 7, 1)]
    assert "source to its target, as written" in notes(text, group="Z5")


def test_a_directed_file_is_noted():
    text = document(NODES + '<edge source="b" target="a"/>', direction="directed")
    assert "walked both ways" in notes(text)


def test_nested_graphs_are_flattened():
    body = '<node id="1"><graph><node id="2"/></graph></node><edge source="1" target="2"/>'
    graph = nz.loads(document(body))
    assert weighted(graph) == [(1, 2, 1)] and "Nested" in graph.notes[0]


def test_the_text_may_be_fed_in_pieces(monkeypatch):
    monkeypatch.setattr("nzframe_loaders.documents._xml._LETTERS_AT_ONCE", 3)
    text = document('<edge source="é" target="b"><data key="d0">12345</data></edge>', KEYS)
    assert weighted(text) == [("é", "b", 12345)]
    assert refusal(text.replace("12345", "far")).startswith("line 4:")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (document(NODES + '\n<edge source="a" target="c"/>'), "line 5: the target 'c' is not"),
        ("\n" + document(NODES + '<edge source="a"/>'), "line 5: the target is missing"),
        (document(NODES + NODES), "line 4: the node id 'a' is used twice"),
        (document("<hyperedge/>"), "line 4: a <hyperedge>"),
        (document("</graph><graph>"), "line 4: a second <graph>"),
        (document(NODES)[:-12], "line 5: this is not well-formed XML"),
        ("<graphml/>", "no <graph>"),
        ("<svg/>", "<svg>"),
        ("\n", "empty"),
    ],
)
def test_a_damaged_file_is_refused_at_its_line(text, complaint):
    assert complaint in refusal(text, format="graphml")


def parallel_edges(keys, *edge_data):
    listed = "".join(f'<edge source="a" target="b">{data}</edge>' for data in edge_data)
    return f'<graphml>{keys}<graph edgedefault="directed">{listed}</graph></graphml>'


def test_booleans_are_labels_but_no_signs():
    key = '<key id="l" for="edge" attr.name="label" attr.type="boolean">'
    key += "<default>false</default></key>"
    text = parallel_edges(key, '<data key="l">True</data>', "")
    assert [edge[3] for edge in edges(text, group="Z2")] == [1, 0]
    assert "'True' is not a label" in refusal(text, group="sign", zeros="drop")


def test_the_text_that_yed_nests_in_a_drawing():
    drawn = (
        '<data key="d"><y:Edge> <y:EdgeLabel>-1<y:Model> </y:Model></y:EdgeLabel> </y:Edge></data>'
    )
    text = parallel_edges('<key id="d" for="edge" yfiles.type="edgegraphics"/>', drawn)
    assert edges(text, group="sign") == edges(text, group="sign", label="d") == [("a", "b", 1, -1)]
    assert edges(text) == [("a", "b", 1, 1)]


def test_keys_of_the_wrong_kind_and_keys_that_share_an_id():
    wrong = '<key id="w" for="node" attr.name="weight"><default>4</default></key>'
    shared = '<key id="w" for="edge" attr.name="weight"/><key id="w" for="node" attr.name="size"/>'
    given = '<data key="w">2</data>'
    assert [edge[2] for edge in edges(parallel_edges(wrong, given, ""))] == [2, 4]
    assert [edge[2] for edge in edges(parallel_edges(shared, given))] == [2]
    assert [edge[2] for edge in edges(parallel_edges(shared, given, ""), default_length=1)] == [
        2,
        1,
    ]
