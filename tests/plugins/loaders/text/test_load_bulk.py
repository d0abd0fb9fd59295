"""Long inputs: the routes on arrays agree with the plain ones, and progress is reported."""

import gzip
import json
import threading
from concurrent.futures import CancelledError
from unittest import mock

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nzframe as nz
from loader_helpers import edges, load, refusal, table
from nzframe._base import progress as _progress

CELLS = st.sampled_from(
    ["a", "b", "1", "2", " 3 ", "é", "x y", '"q"', '"p,q"', '"l\nm"', "", "#h", "(1,2)", "(", ")"]
)


def outcome(text):
    try:
        graph = nz.loads(text, group="Z^2", length=False)
    except nz.InputError as error:
        return str(error)
    return edges(graph), graph.notes


@settings(max_examples=200)
@given(
    st.sampled_from([",", ";", "\t", " "]),
    st.lists(st.tuples(CELLS, CELLS, CELLS, st.sampled_from(["", "(1,2)", '"(3,4)"'])), max_size=5),
    st.sampled_from([1, 20, 1000]),
)
def test_cutting_in_blocks_agrees_with_cutting_row_by_row(delimiter, rows, block_size):
    text = table(delimiter, [("source", "target", "remark", "label"), *rows])
    with mock.patch("nzframe_loaders.text._text_table.BLOCK_SIZE", block_size):
        in_blocks = outcome(text)
    with mock.patch("nzframe_loaders.text._text_table.cut_block", return_value=None):
        assert outcome(text) == in_blocks


@pytest.mark.parametrize("name", [int, lambda n: n * 10**12, "stop number {}".format])
def test_many_pieces_on_several_threads_make_one_graph(monkeypatch, name):
    monkeypatch.setattr("nzframe_loaders.columns._columns._ROWS", 64)
    monkeypatch.setattr("nzframe._base.pieces.cores", lambda: 4)
    monkeypatch.setattr("nzframe_loaders.text._text_table.BLOCK_SIZE", 1000)
    numbers = np.random.default_rng(2).integers(3000, size=(2000, 3)).tolist()
    rows = [(name(tail), name(head), size / 16, size % 12) for tail, head, size in numbers]
    text = table(rows=rows[:900]) + "# a comment\n\n" + table(rows=rows[900:])
    assert edges(text, group="Z12") == rows
    assert refusal(text + "1,2,far,0\n" + text, group="Z12").startswith("line 2003:")


def long_inputs():
    pairs = [(at, at + 1) for at in range(1, 5001)]
    return {
        "edgelist": table(" ", pairs),
        "gzip": gzip.compress(table(" ", pairs).encode()),
        "dimacs": "p sp 5001 5000\n" + "".join(f"a {a} {b} 1\n" for a, b in pairs),
        "gml": "graph [" + "".join(f"edge [ source {a} target {b} ]" for a, b in pairs) + "]",
        "graphml": "<graphml><graph>"
        + "".join(f'<edge source="{a}" target="{b}"/>' for a, b in pairs)
        + "</graph></graphml>",
        "json": json.dumps([{"source": a, "target": b} for a, b in pairs]),
        "networkx": networkx.Graph(pairs),
        "tuples": pairs,
    }


LONG = long_inputs()


@pytest.mark.parametrize("form", LONG)
def test_a_load_reports_progress_and_so_can_be_cancelled(form):
    stop = threading.Event()
    source = LONG[form].encode() if isinstance(LONG[form], str) else LONG[form]
    with _progress.cancelled_by(stop):
        assert len(load(source).edges) == 5000
        stop.set()
        with pytest.raises(CancelledError):
            load(source)
