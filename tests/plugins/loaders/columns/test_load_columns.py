"""Which column holds what."""

from itertools import permutations

import pytest

import nzframe as nz
from loader_helpers import HEADER, ROADS, edges, notes, refusal, table, weighted


@pytest.mark.parametrize(
    "header",
    [
        "SOURCE,Target,Length,LABEL",
        "from,to,weight,sign",
        "tail,head,cost,gain",
        "u,v,distance,label",
        "FromNodeId,ToNodeId,Distance (km),Label",
        "node_1,node_2,length_m,edge_label",
    ],
)
def test_the_usual_names_are_known(header):
    assert edges(f"{header}\n{table(rows=ROADS)}", group="Z5") == ROADS


def test_columns_may_come_in_any_order():
    for order in permutations(range(4)):
        rows = [[row[place] for place in order] for row in (HEADER, *ROADS)]
        assert edges(table(rows=rows), group="Z5") == ROADS


@pytest.mark.parametrize("index", ["", "Unnamed: 0", "id"])
def test_index_and_extra_columns_are_left_out(index):
    rows = [(index, *HEADER, "toll"), *((at, *row, "yes") for at, row in enumerate(ROADS))]
    graph = nz.loads(table(rows=rows), group="Z5")
    assert edges(graph) == ROADS
    assert "'toll'" in graph.notes[0]


def test_the_unnamed_row_numbers_of_r_are_left_out():
    assert weighted('"from" "to" "cost"\n"1" "a" "b" 5\n"2" "b" "c" 6') == [
        ("a", "b", 5),
        ("b", "c", 6),
    ]


@pytest.mark.parametrize(
    ("text", "options", "edge"),
    [
        ("a b", {}, ("a", "b", 1, 0)),
        ("a b 7", {}, ("a", "b", 7, 0)),
        ("a b 7 3", {}, ("a", "b", 7, 3)),
        ("a b 7", {"columns": "source,target,label"}, ("a", "b", 1, 2)),
        ("3 x b a", {"columns": ["label", "_", "target", "source"]}, ("a", "b", 1, 3)),
        ("a,b,7,3,9", {"length": 5}, ("a", "b", 9, 3)),
        ("a b 7 3", {"unit_lengths": True}, ("a", "b", 1, 3)),
        ("a b 7 3", {"label": False}, ("a", "b", 7, 0)),
        ("from,to,cost,time\na,b,7,9", {"length": "TIME"}, ("a", "b", 9, 0)),
        ("from,to,cost\na,b,7", {"label": "cost"}, ("a", "b", 1, 2)),
        ("from,to,cost\na,b,", {"length": False}, ("a", "b", 1, 0)),
        ("km,nach,von\n7,b,a", {"columns": "von,nach,km"}, ("a", "b", 7, 0)),
        (",u,v\n0,a,v", {}, ("a", "v", 1, 0)),
        ("from,to\nfrom,to\nfrom,to\na,b", {}, ("a", "b", 1, 0)),
        ("x,y\na,b", {"header": True}, ("a", "b", 1, 0)),
        ("from,to\na,b", {"header": False}, ("from", "to", 1, 0)),
    ],
)
def test_defaults_and_options_choose_the_columns(text, options, edge):
    assert edges(text, group="Z5", **options)[0] == edge


def test_a_third_column_without_numbers_is_the_label():
    graph = nz.loads("a b +\nb c -", group="sign")
    assert [(e.length, graph.group.format(e.label)) for e in graph.edges] == [(1, "+"), (1, "-")]


def test_one_late_number_makes_the_third_column_lengths():
    assert "line 1: the length 'r'" in refusal("a b r\n" * 500 + "a b 2\n", group="D4")


@pytest.mark.parametrize("unit", ["km", "Miles", "minutes"])
def test_a_unit_alone_names_the_length_if_nothing_else_does(unit):
    assert weighted(f"From\tTo\t{unit}\na\tb\t12") == [("a", "b", 12)]
    assert weighted(f"From\tTo\t{unit}\tcost\na\tb\t12\t3") == [("a", "b", 3)]


def test_vertices_called_u_and_v_are_not_a_header():
    assert weighted("u v\nv w") == [("u", "v", 1), ("v", "w", 1)]
    assert weighted("u v 3\nx y 4") == [("u", "v", 3), ("x", "y", 4)]


@pytest.mark.parametrize(
    ("text", "options", "note"),
    [
        ("von,nach,Weg\nBern,Thun,3\nThun,Spiez,2", {}, "'Weg' as the length"),
        ("source target\nsource a\na target", {}, "('source', 'target') as the header"),
        ("u,v\nu,w", {}, "Read line 1 ('u', 'v') as an edge"),
        ("from,to,year\na,b,3", {}, 'every length is 1. To choose one, use length="year"'),
        ("a b 1", {"group": "Z2"}, 'use columns="source,target,label"'),
        ("a b 1", {"group": "Z2", "unit_lengths": True}, 'use columns="source,target,label"'),
        ("from,to,sign\na,b,-\nb,c,", {"group": "sign"}, "empty on 1 edge, first at line 3"),
    ],
)
def test_what_is_assumed_is_noted(text, options, note):
    assert note in notes(text, **options)


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("from,to,cost,weight\na,b,1,2", {}, "'cost' and 'weight' could each be the length"),
        ("to,cost,label\nb,1,0", {}, "does not say which columns are the source"),
        ("from,to,cost\na,b,1", {"length": "cots"}, "Did you mean 'cost'"),
        ("a b 1", {"columns": "source,traget"}, "Did you mean 'target'"),
        ("a b 1", {"length": 1}, "both an end and a value"),
        ("id,from,to\n1,a,b", {"columns": "source,target"}, "has the ends elsewhere"),
        ("\na b 1 r", {}, "line 2: 'r' is a label, but no group was given"),
        ("\na b 1 r\nb c 1 q", {"group": "D4"}, "line 3: 'q' is not a label"),
        ("a b 1 1.5", {"group": "Z2"}, "line 1: '1.5' is not a label"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(text, options, complaint):
    assert complaint in refusal(text, **options)


def test_each_distinct_label_is_parsed_once():
    parsed = []

    class Parity(nz.Group):
        identity = 0

        def multiply(self, a, b):
            return a ^ b

        def inverse(self, a):
            return a

        def parse(self, text):
            parsed.append(text)
            return ["even", "odd"].index(text)

    graph = nz.loads("1 2 5 odd\n2 3 5 even\n" * 500, group=Parity())
    assert [edge.label for edge in graph.edges] == [1, 0] * 500
    assert sorted(parsed) == ["even", "odd"]
