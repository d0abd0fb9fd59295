import io
import sys

import pytest

from loader_helpers import HEADER, ROADS, edges, notes, refusal, saved, table, weighted

openpyxl = pytest.importorskip("openpyxl")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_a_sheet_with_a_title_and_margins_is_read_by_ending_or_content(tmp_path):
    data = workbook(Roads=[[None, "Roads"], [], *([None, *row] for row in (HEADER, *ROADS))])
    assert edges(data, group="Z5") == ROADS
    assert edges(saved(tmp_path, "roads.xlsx", data), group="Z5") == ROADS


def test_text_cells_are_kept_as_typed():
    rows = [HEADER[:3], ["NA", "007", 1], ['the "Rock"', "a, (b", 2]]
    assert weighted(workbook(Roads=rows)) == [("NA", "007", 1), ('the "Rock"', "a, (b", 2)]


def test_the_one_sheet_with_a_header_is_chosen_and_noted():
    data = workbook(About=[["Made in May"]], Roads=[HEADER, *ROADS])
    assert edges(data, group="Z5") == ROADS
    assert "Read the sheet 'Roads'" in notes(data, group="Z5")


def test_two_likely_sheets_need_a_choice():
    data = workbook(**{"2023": [["from", "to"], ["a", "b"]], "Next": [["from", "to"], ["c", "d"]]})
    assert 'sheet="2023"' in refusal(data)
    assert weighted(data, sheet=2023) == [("a", "b", 1)]
    assert "Did you mean 'Next'" in refusal(data, sheet="Nxt")


@pytest.mark.parametrize("cell", [None, "#DIV/0!", "far"])
def test_a_bad_length_is_refused_at_its_row(cell):
    data = workbook(Roads=[HEADER[:3], ["a", "b", 1], [], ["b", "c", cell]])
    assert refusal(data).startswith("row 4: the length")


def test_a_sheet_past_the_limit_is_refused_before_it_is_filled_in():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "a", "b"
    content = io.BytesIO()
    book.save(content)
    assert "the limit is" in refusal(content.getvalue())


def test_a_wrong_ending_is_explained(tmp_path):
    assert 'format="edgelist"' in refusal(saved(tmp_path, "roads.xlsx", table()))
    assert edges(saved(tmp_path, "roads.csv", workbook(Roads=ROADS)), group="Z5") == ROADS


def test_a_missing_extra_is_named(monkeypatch):
    data = workbook(Roads=ROADS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "'excel' extra" in refusal(data)
