import json

import networkx
import pytest

import nzframe as nz
from loader_helpers import HEADER, ROADS, edges, refusal, weighted

LINKS = [dict(zip(HEADER, road, strict=True)) for road in ROADS]
NODES = [{"id": road[0]} for road in ROADS]


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": NODES, "links": LINKS},
        {"nodes": NODES, "edges": LINKS},
        {"graph": {"nodes": {node["id"]: {} for node in NODES}, "edges": LINKS}},
        {"nodes": [{"name": node["id"]} for node in NODES], "links": LINKS},
        {"links": LINKS},
        LINKS,
    ],
    ids=["links", "edges", "inside graph", "by name", "no nodes", "bare list"],
)
def test_every_layout_gives_the_same_edges(document):
    assert edges(json.dumps(document), group="Z5") == ROADS


def test_links_may_refer_to_nodes_by_position():
    document = {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}
    assert weighted(json.dumps(document)) == [("b", "a", 1)]


def test_the_tuples_of_networkx_come_back_as_names_and_labels():
    written = networkx.MultiDiGraph([((0, 0), (0, 1), {"label": (1, -1)})], group="Z^2")
    text = json.dumps(networkx.node_link_data(written))
    assert edges(text) == [((0, 0), (0, 1), 1, (1, -1))]


def test_an_undirected_graph_from_networkx_has_lost_its_directions():
    text = json.dumps(networkx.node_link_data(networkx.Graph([(1, 2, {"label": 1})])))
    assert "MultiDiGraph" in refusal(text, group="Z5")
    assert edges(text, group="Z2") == [(1, 2, 1, 1)]


def test_isolated_nodes_are_kept():
    assert nz.loads('{"nodes": [{"id": "007"}, 7], "links": []}').vertices == ("007", 7)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (
            '{"nodes": [1, 2], "links": [\n{"source": 1, "target": 2},\n{"source": 3}]}',
            "line 3, edge 1: the source 3 is not the id of any node",
        ),
        (
            '[{"source": 1, "target": 2, "weight": 1},\n{"source": 1, "target": 2}]',
            "line 2, edge 1: the length is missing",
        ),
        ('{"links": [\n[1, 2]]}', "line 2, edge 0: [1, 2] is not an object"),
        ('{"links": [],\n}', "not valid JSON"),
        ('{"links": [{}], "edges": [{"a": 1}]}', "both"),
        ('{"nodes": [1, 1], "links": []}', "used twice"),
        ('{"nodes": 3, "links": []}', "must be a list"),
        ('{"type": "FeatureCollection"}', "Its keys are 'type'"),
        (" ", "empty"),
    ],
)
def test_a_damaged_file_is_refused_at_its_line(text, complaint):
    assert complaint in refusal(text, format="json")


@pytest.mark.parametrize(
    ("members", "length", "key"),
    [
        ('"links": [{"source": 1, "target": 2}], "links": [EDGE}]', 5, "links"),
        ('"links": [EDGE, "weight": 7, "size": NaN}]', 7, "weight"),
        ('"links": [EDGE, "weight": 5}]', 5, None),
    ],
)
def test_a_key_that_comes_again_with_another_value_is_a_caveat(members, length, key):
    edge = '{"source": 1, "target": 2, "weight": 5'
    graph = nz.loads(f"{{{members.replace('EDGE', edge)}}}", format="json")
    result = nz.shortest_path(graph, 1, 2, plain=True)
    assert result.length == length
    assert [f"repeats '{key}' with" in each for each in result.caveats] == [True] * bool(key)
