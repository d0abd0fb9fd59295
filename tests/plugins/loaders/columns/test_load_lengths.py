from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loader_helpers import edges, load, refusal


def column(cells, delimiter="\t"):
    return "".join(f"a{delimiter}b{delimiter}{cell}\n" for cell in cells)


def lengths(source, **options):
    return [edge.length for edge in load(source, **options).edges]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["0", "+5", "007"], [0, 5, 7]),
        (["9007199254740993", "1"], [2**53 + 1, 1]),
        (["1 200", "1’300", "1,400,000"], [1200, 1300, 1_400_000]),
        (["1", "2.0"], [1.0, 2.0]),
        ([".5", "2.", "1e3", "2E-2"], [0.5, 2.0, 1000.0, 0.02]),
        (["1,5", "1,500", "2"], [1.5, 1.5, 2.0]),
        (["1.5", "1,500"], [1.5, 1500.0]),
        (["1,5", "1.500", "1.234,5"], [1.5, 1500.0, 1234.5]),
        (["1,5"] * 300 + ["1.500"], [1.5] * 300 + [1500.0]),
    ],
)
def test_numbers_are_read_as_written_and_integers_stay_exact(cells, expected):
    found = lengths(column(cells))
    assert found == expected
    assert type(found[0]) is type(expected[0])


@settings(max_examples=60)
@given(
    st.lists(
        st.from_regex(r"[0-9]{1,12}\.[0-9]{4,20}", fullmatch=True) | st.floats(0, 1e30).map(repr),
        min_size=1,
        max_size=20,
    )
)
def test_decimals_are_rounded_as_python_rounds_them(cells):
    expected = list(map(float, cells))
    assert lengths(column(cells, ",")) == expected
    assert lengths(column(cells, ";").replace(".", ",")) == expected


def test_many_full_precision_decimals_survive_exactly():
    chance = np.random.default_rng(1)
    values = (chance.random(20_000) * 10.0 ** chance.integers(-3, 9, 20_000)).tolist()
    assert lengths(column(values, ",")) == values


@pytest.mark.parametrize(
    ("text", "point", "comma"), [("a\tb\t1,500", 1500, 1.5), ("a;b;1.500", 1.5, 1500)]
)
def test_an_ambiguous_number_is_refused_until_the_mark_is_named(text, point, comma):
    assert "ambiguous" in refusal(text)
    assert lengths(text, decimal=".") == [point]
    assert lengths(text, decimal=",") == [comma]


@pytest.mark.parametrize(
    ("cell", "complaint"),
    [
        ("", "the length is missing"),
        ("n/a", "the length 'n/a' is not a number"),
        ("3 km", "the length '3 km' is not a number"),
        ("#DIV/0!", "the length '#DIV/0!' is not a number"),
        ("NaN", "the length 'NaN' is not a finite number"),
        ("1e999", "the length '1e999' is too large"),
        ("9" * 350, "is too large"),
        ("−2", "the length '−2' is negative"),
        ("2,5", "the length '2,5' has another decimal mark than '1.5' (line 1)"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_length_is_refused_with_its_line_and_text(cell, complaint):
    message = refusal(column(["1.5"] * 300 + [cell]))
    assert message.startswith("line 301:") and complaint in message


def test_a_negative_length_suggests_the_cure_that_reads_it_as_a_sign():
    text = "1,2,1\n2,3,-1\n"
    assert 'columns="source,target,label"' in refusal(text, group="sign")
    graph = load(text, group="sign", columns="source,target,label")
    assert [graph.group.format(edge[3]) for edge in edges(graph)] == ["+", "-"]


def test_integers_that_could_overflow_are_refused():
    assert "overflow" in refusal(column([2**62]))
    assert "overflow" in refusal(column([2**59] * 8))


def test_any_real_number_of_python_or_numpy_is_a_length():
    values = [Fraction(1, 4), Decimal("1.5"), np.float32(2.5), np.int8(3), np.True_, "4"]
    assert lengths([("a", "b", value) for value in values]) == [0.25, 1.5, 2.5, 3, 1, 4]


@pytest.mark.parametrize("value", [Decimal("sNaN"), Decimal("Infinity"), 1j, None, 10**400])
def test_other_values_are_refused(value):
    assert refusal([("a", "b", 1), ("b", "c", value)]).startswith("edge 1: the length")
