import csv
import io
from collections import namedtuple

import pandas
import pytest

import nzframe as nz
from loader_helpers import HEADER, ROADS, edges, notes, refusal, table, weighted

Backwards = namedtuple("Backwards", reversed(HEADER))
FORMS = {
    "list": lambda: ROADS,
    "generator": lambda: (list(road) for road in ROADS),
    "dictionaries": lambda: [dict(zip(HEADER, road, strict=True)) for road in ROADS],
    "attributes": lambda: [(*r[:2], {"weight": r[2], "label": r[3]}) for r in ROADS],
    "named tuples": lambda: [Backwards(*reversed(road)) for road in ROADS],
    "itertuples": lambda: pandas.DataFrame(ROADS, columns=HEADER).itertuples(),
    "csv.reader": lambda: csv.reader(io.StringIO(table())),
    "a graph's edges": lambda: list(nz.Graph.from_edges(ROADS, "Z5").edges),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_edges(form):
    assert edges(FORMS[form](), group="Z5") == ROADS


def test_a_header_row_is_noted_and_short_names_are_not_one():
    assert "as the header" in notes([("from", "to"), ("a", "b")])
    assert weighted([("u", "v"), ("a", "b")]) == [("u", "v", 1), ("a", "b", 1)]


def test_names_are_kept_as_they_are():
    assert nz.load([((0, 1), "7"), (2.5, frozenset())]).vertices == ((0, 1), "7", 2.5, frozenset())


def test_a_third_item_that_is_no_number_is_the_label():
    assert edges([("a", "b", (1, -1))], group="Z^2") == [("a", "b", 1, (1, -1))]


def test_an_empty_list_is_an_empty_graph():
    assert len(nz.load([]).vertices) == 0


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("b c", "nz.loads"),
        (("b",), "is not (tail, head"),
        ((None, "c", 1), "the source is missing"),
        (("b", ["c"], 1), "not hashable"),
        (("b", "c"), "the length is missing"),
        (("b", "c", 1, "r"), "no group was given"),
    ],
)
def test_a_bad_row_is_refused_by_its_index(row, complaint):
    message = refusal([("a", "b", 1), row])
    assert message.startswith("edge 1:") and complaint in message
