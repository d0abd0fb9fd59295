"""Whatever a loader is fed, it gives a graph or an `InputError`."""

import io
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nzframe as nz
from loader_helpers import ROADS, saved, table
from nzframe.testing import check_loader

EDGES = [("a", "b", 2, 1), ("b", "c", 3.5, 4)]
SAMPLES = {
    "edgelist": ("x.csv", "source,target,length,label\na,b,2,1\nb,c,3.5,4\n", EDGES),
    "dimacs": ("x.gr", "c x\np sp 3 3\na 1 2 2\na 2 1 2\na 2 3 4\n", [(1, 2, 2), (2, 3, 4)]),
    "gml": (
        "x.gml",
        'graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ]\n'
        "edge [ source 0 target 1 cost 2 gain 1 ] edge [ source 1 target 2 cost 3.5 gain 4 ] ]",
        EDGES,
    ),
    "graphml": (
        "x.graphml",
        '<graphml><key id="w" for="edge" attr.name="cost"><default>2</default></key>\n'
        '<key id="gain"/><graph><node id="a"/><node id="b"/><node id="c"/>\n'
        '<edge source="a" target="b"><data key="gain">1</data></edge>\n'
        '<edge source="b" target="c"><data key="w">3.5</data><data key="gain">4</data></edge>\n'
        "</graph></graphml>",
        EDGES,
    ),
    "json": (
        "x.json",
        '{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [\n'
        '{"source": "a", "target": "b", "cost": 2, "gain": 1},\n'
        '{"source": "b", "target": "c", "cost": 3.5, "gain": 4}]}',
        EDGES,
    ),
}
DEBRIS = [*' \t\n,;|"#%()[]{}<>-+.&\xa0−²٣\x85\ud800', "sep=", "1e9", "nan", "9" * 30, "{'a': 1}"]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "group": st.sampled_from(["Z5", "D4", "Z^2", "sign"]),
        "length": st.sampled_from([False, 3, 9, "cost"]),
        "label": st.sampled_from([False, 3, 9, "cost"]),
    },
)
SETTINGS = st.dictionaries(
    st.sampled_from(
        ["columns", "length", "label", "header", "delimiter", "decimal", "encoding", "coordinates"]
    ),
    st.sampled_from([True, False, 0, 3, -1, 1.5, "", ",", "space", "to,from", "u,v,_,_,_,sign"]),
    max_size=3,
)
KEYS = [
    "nodes",
    "links",
    "graph",
    "id",
    "name",
    "source",
    "target",
    "cost",
    "label",
    "pos",
    "group",
]
VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, -1, 1.5, 10**400, float("nan"), "", "a", "Z2"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=4)
    ),
    max_leaves=8,
)


def loads_or_refuses(given, **options):
    try:
        graph = nz.loads(given, **options) if isinstance(given, str) else nz.load(given, **options)
    except nz.InputError as error:
        assert 0 < len(str(error)) < 3000
    else:
        assert all(0 <= edge.length < float("inf") for edge in graph.edges)


@st.composite
def texts(draw, form):
    """Arbitrary text, the format's own tokens in any order, or a sample with some replaced."""
    tokens = re.findall(r"\w+|\W", SAMPLES[form][1])
    piece = st.sampled_from(tokens) | st.sampled_from(DEBRIS) | st.text(max_size=3)
    for place, new in draw(st.lists(st.tuples(st.integers(0, len(tokens) - 1), piece), max_size=4)):
        tokens[place] = new
    return draw(st.just("".join(tokens)) | st.lists(piece, max_size=25).map("".join) | st.text())


@pytest.mark.parametrize("form", SAMPLES)
def test_every_text_loader_passes_the_kit(tmp_path, form):
    name, text, edges = SAMPLES[form]
    check_loader(form, saved(tmp_path, name, text), edges, group="Z5")


def test_the_excel_loader_passes_the_kit(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for road in ROADS:
        book.active.append(road)
    content = io.BytesIO()
    book.save(content)
    check_loader("excel", saved(tmp_path, "x.xlsx", content.getvalue()), ROADS, group="Z5")


@pytest.mark.parametrize("form", SAMPLES)
@settings(max_examples=120)
@given(data=st.data(), options=OPTIONS)
def test_any_text(form, data, options):
    if form == "dimacs":
        options = {}
    loads_or_refuses(data.draw(texts(form)), format=form, **options)


@settings(max_examples=150)
@given(st.binary(max_size=40), st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", b"PK\x03\x04"]))
def test_any_bytes(data, opening):
    loads_or_refuses(opening + data)


@settings(max_examples=150)
@given(st.sampled_from([table(), table(" ", EDGES), "a\tb", SAMPLES["dimacs"][1]]), SETTINGS)
def test_any_setting(text, options):
    loads_or_refuses(text.encode(), group="Z5", **options)


@settings(max_examples=100)
@given(VALUES, VALUES, OPTIONS)
def test_any_values_in_json_and_in_tuples(first, second, options):
    link = {"source": 0, "target": 1, "cost": first, "label": second}
    for document in (first, {"nodes": first, "links": [link]}, [link], {"links": second}):
        loads_or_refuses(json.dumps(document), format="json", **options)
    for rows in ([(0, 1, first, second)], [(first, second)], [first, second]):
        loads_or_refuses(rows, **options)
