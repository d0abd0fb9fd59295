"""Edges as mathematicians type them."""

import pytest

import nzframe as nz
from loader_helpers import edges, load, notes, refusal, weighted

TRIANGLE = [(1, 2, 1), (2, 3, 1), (3, 1, 1)]


@pytest.mark.parametrize(
    "form",
    [
        *(f"{{0}} {joint} {{1}}" for joint in ["-", "--", "–", "—", "->", "→", "-->", "<->", "=>"]),
        *(f"{{0}}{joint}{{1}}" for joint in ["-", "--", "–", "->", "→"]),
        "{1} <- {0}",
        "{1}←{0}",
        "{0}-> {1}",
        "{0} ->{1}",
        "  {0} -> {1};",
        "{0}\t->\t{1}",
        "{0} -> {1} # a remark",
    ],
)
def test_each_way_to_join_two_ends(form):
    assert weighted("\n".join(form.format(*edge) for edge in TRIANGLE)) == TRIANGLE


@pytest.mark.parametrize(
    "text",
    ["1 - 2 - 3 - 1", "1->2->3->1", "1-2, 2-3, 3-1", "1 -> 2; 2 -> 3\n1 <- 3", "1 - 2\n2 3\n3 1"],
)
def test_several_edges_on_a_line_and_mixed_lines(text):
    assert weighted(text) == TRIANGLE


@pytest.mark.parametrize(
    "text",
    [
        "a -> b 1 r\nc <- b 5 r^2 s",
        "a -> b : r\nb -> c 5 : r^2 s",
        "a -> b: r\nb -> c 5: r^2 s",
        "a b : r\nb c 5 :r^2 s",
        "a->b : r\nc<-b 5 r^2 s",
        "a -> b r\nb -> c 5 : r^2 s",
        "a -r-> b\nb -> c 5 : r^2 s",
        "a -> b, 1, r\nb -> c, 5, r^2 s",
    ],
)
def test_an_arrow_orients_its_label(text):
    assert edges(text, group="D4") == [("a", "b", 1, (1, 0)), ("b", "c", 5, (2, 1))]


def test_a_colon_sets_a_numeric_label_apart():
    assert edges("a - b : 3\nb - c 2 : 4\nc - a", group="Z5") == [
        ("a", "b", 1, 3),
        ("b", "c", 2, 4),
        ("c", "a", 1, 0),
    ]


@pytest.mark.parametrize(
    ("text", "group", "expected"),
    [
        ("Aix-les-Bains - Lyon 2", None, [("Aix-les-Bains", "Lyon", 2, 1)]),
        ("Aix-les-Bains Saint-Etienne", None, [("Aix-les-Bains", "Saint-Etienne", 1, 1)]),
        ("Baden–Baden Ulm 3", None, [("Baden–Baden", "Ulm", 3, 1)]),
        ("-1 -2 3\n-2 - -3 4", None, [(-1, -2, 3, 1), (-2, -3, 4, 1)]),
        ("-1->-2", None, [(-1, -2, 1, 1)]),
        ("a b -\nb c +", "sign", [("a", "b", 1, -1), ("b", "c", 1, 1)]),
        ("a - b -\nb - c +", "sign", [("a", "b", 1, -1), ("b", "c", 1, 1)]),
        ("1 - 2 3 -", "sign", [(1, 2, 3, -1)]),
        ('a "-" 2', None, [("a", "-", 2, 1)]),
        ("a - 2\n- b 3", None, [("a", "-", 2, 1), ("-", "b", 3, 1)]),
        ("A->B,C,2", None, [("A->B", "C", 2, 1)]),
        ("x->y y->z 2", None, [("x->y", "y->z", 2, 1)]),
        ("Ho - Li\t7\t2\nWu\t7\t3", None, [("Ho - Li", "7", 2, 1), ("Wu", "7", 3, 1)]),
        ('"New York" <- #1 2', None, [("#1", "New York", 2, 1)]),
        ("(0, 1) -> (1, 1) 2", None, [("(0, 1)", "(1, 1)", 2, 1)]),
        ("from -> to\nu -> v", None, [("from", "to", 1, 1), ("u", "v", 1, 1)]),
    ],
)
def test_hyphens_and_minus_signs_keep_their_meaning(text, group, expected):
    assert edges(text, group=group) == expected


def test_a_length_may_be_a_fraction():
    assert weighted("a b 1/2\nb c 2\nc d ¾") == [("a", "b", 0.5), ("b", "c", 2), ("c", "d", 0.75)]
    assert [edge[2:] for edge in edges("a b 1/2 r", group="D4")] == [(0.5, (1, 0))]
    assert weighted([("a", "b", "6/3")]) == [("a", "b", 2)]
    assert "'1/0' is not a number" in refusal("a b 1\nb c 1/0")


def test_a_lone_fraction_is_a_label_where_the_group_has_fractions():
    assert [str(e.label) + str(e.length) for e in load("a b 1/2", group="Q").edges] == ["1/21"]
    assert [str(e.label) + str(e.length) for e in load("a b 1/2 1/3", group="Q").edges] == [
        "1/30.5"
    ]


@pytest.mark.parametrize(
    ("text", "group", "words"),
    [
        ("\na -> b : r\n\nb -> c : q", "D4", "line 4: 'q' is not a label"),
        ("a -> b : 5", None, "A length goes before the colon"),
        ("a - b 2\nb - c - d", None, "one on each line"),
    ],
)
def test_a_mistake_keeps_its_line(text, group, words):
    assert words in refusal(text, group=group)


def test_what_may_be_misread_is_said():
    assert "walked both ways" in notes("a -> b") and not notes("a - b")
    assert 'write it as "-"' in notes("a b\na - 2")
    result = nz.shortest_cycle(load("a-b 3\nb-c 4\nc-a 5"), parity="odd")
    assert "write a - b" in " ".join(result.caveats)


@pytest.mark.parametrize(
    "text",
    [
        "a->b: -\nb->c: +",
        "e1: a -> b : -\ne2: b -> c : +",
        "(a,b) -\n(b, c) +",
        "{a,b}: negative\n{b,c}: positive",
    ],
)
def test_edges_as_textbooks_list_them(text):
    assert edges(text, group="sign") == [("a", "b", 1, -1), ("b", "c", 1, 1)]


def test_pairs_that_name_vertices_are_not_edges():
    assert edges("(0,0) (0,1)\n(0,1) (1,1)", group="Z^2")[0][:2] == ("(0,0)", "(0,1)")


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "names", [("IL-6", "IL-8", "TNF-a"), ("0-0", "0-1", "1-1"), ("Paris - Orly", "A - B", "C - D")]
)
def test_names_with_dashes_in_a_table_stay_names(names, delimiter):
    a, b, c = names
    graph = load(f"{a}{delimiter}{b}\n{b}{delimiter}{c}")
    assert weighted(graph) == [(a, b, 1), (b, c, 1)]
    assert not nz.shortest_cycle(graph, parity="odd").caveats


@pytest.mark.parametrize(
    ("text", "group", "advice", "cured", "expected"),
    [
        ("a --2-> b", "Z", "a -> b : -2", "a -> b : -2", [("a", "b", 1, -2)]),
        ("a -3- b", None, "a - b 3", "a - b 3", [("a", "b", 3, 1)]),
        (
            "a -> b : 1\nc -> a 1",
            "Z2",
            "colon before a label",
            "a -> b : 1\nc -> a : 1",
            [("a", "b", 1, 1), ("c", "a", 1, 1)],
        ),
        (
            "a -> b : 1\nc -> a 3",
            "Z2",
            "or after a length",
            "a -> b : 1\nc -> a 3 :",
            [("a", "b", 1, 1), ("c", "a", 3, 0)],
        ),
        (
            "a -> b 2 : 1\nc -> a -2",
            "Z",
            "colon before a label",
            "a -> b 2 : 1\nc -> a : -2",
            [("a", "b", 2, 1), ("c", "a", 1, -2)],
        ),
        (
            "a -> b : 1, b -> c : 2",
            "Z",
            "on each line",
            "a -> b : 1\nb -> c : 2",
            [("a", "b", 1, 1), ("b", "c", 1, 2)],
        ),
    ],
)
def test_a_line_with_two_readings_is_refused(text, group, advice, cured, expected):
    assert advice in refusal(text, group=group)
    assert edges(cured, group=group) == expected


@pytest.mark.parametrize("text", ["1-2 2-3 3-1", "(1,2), (2,3), (3,1)"])
def test_edges_side_by_side_are_not_one_edge(text):
    assert "one on each line" in refusal(text)


@pytest.mark.parametrize(
    ("text", "advice", "cured"),
    [
        ("1 2;\n2 3;\n3 1;", "space in place of the mark", "1 2 \n2 3 \n3 1 "),
        ("1 2:1\n2 3:1\n3 1:1", "space in place of the mark", "1 2 1\n2 3 1\n3 1 1"),
        ("(1,2) 1\n(2,3) 1\n(3,1) 1", "no brackets", "1 2 1\n2 3 1\n3 1 1"),
        ("1-2, 2-3\n3-1, 1-2", "one on each line", "1-2\n2-3\n3-1"),
        ("3 3\n1 2\n2 3\n3 1", "put # in front", "# 3 3\n1 2\n2 3\n3 1"),
    ],
)
def test_a_doubt_about_the_edges_stands_beside_the_answer(text, advice, cured):
    assert advice in " ".join(nz.shortest_cycle(load(text), parity="odd").caveats)
    assert weighted(cured) == TRIANGLE
    assert not nz.shortest_cycle(load(cured), parity="odd").caveats
