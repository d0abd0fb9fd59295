import io

import pandas
import pytest

from loader_helpers import HEADER, ROADS, edges, notes, refusal, weighted

FRAME = pandas.DataFrame(ROADS, columns=HEADER)
FORMS = {
    "plain": FRAME,
    "no header": pandas.DataFrame(ROADS),
    "reordered": FRAME[list(reversed(HEADER))].assign(toll=True),
    "nullable": FRAME.convert_dtypes(),
    "categories": FRAME.astype("category"),
    "text": FRAME.astype(str),
    "float labels": FRAME.astype({"label": float}),
    "ends in the index": FRAME.set_index(["source", "target"]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_edges(form):
    assert edges(FORMS[form], group="Z5") == ROADS


def test_whole_floats_name_integer_vertices():
    found = weighted(pandas.DataFrame({"u": [1.0, 2.0], "v": [2, 9]}))
    assert found == [(1, 2, 1), (2, 9, 1)] and type(found[0][0]) is int


def test_a_missing_label_is_the_identity_and_is_noted():
    frame = FRAME.assign(label=[1, None, 4, 2])
    assert edges(frame, group="Z5") == ROADS
    assert "first at row 1" in notes(frame, group="Z5")


def test_a_first_edge_that_pandas_took_for_the_header_is_pointed_out():
    assert "header=None" in notes(pandas.read_csv(io.StringIO("1,2,5\n2,3,6\n3,4,7")))


@pytest.mark.parametrize(
    ("frame", "group", "complaint"),
    [
        (FRAME.assign(length=[1, None, 3, 4]).set_axis(list("wxyz")), "Z5", "row 'x': the length"),
        (pandas.read_csv(io.StringIO("from,to\nEU,NA")).astype(object), None, "keep_default_na"),
        (pandas.read_csv(io.StringIO("u,v,label\n1,2,0110")), "Z2^4", "leading zeros"),
        (pandas.DataFrame(), None, "0 columns"),
    ],
)
def test_what_pandas_has_lost_or_left_open_is_refused(frame, group, complaint):
    assert complaint in refusal(frame, group=group)
