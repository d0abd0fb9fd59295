"""The ways in which a plugin's group could give a wrong answer in silence."""

import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from IPython.lib.pretty import pretty

import nzframe as nz
from nzframe.testing import check_group
from plugin_makers import UNITS, module_of, offering, site_fixture  # noqa: F401


class Rates(nz.Group):
    identity = 1  # An int, though the elements are fractions.
    parse = staticmethod(Fraction)

    def multiply(self, a, b):
        return a * b

    def inverse(self, a):
        return 1 / a


RATES = [("a", "b", 1, 1.3), ("b", "c", 1, 1.1), ("a", "c", 1, 1.43), ("c", "d", 1, 3)]
FRAME = pd.DataFrame(RATES, columns=["source", "target", "length", "label"])


@pytest.mark.parametrize(
    "source",
    [RATES, FRAME, FRAME.astype({"label": "float32"}), FRAME.to_json(orient="records").encode()],
    ids=["tuples", "frame", "float32", "json"],
)
def test_a_number_of_another_type_goes_through_parse(source):
    graph = nz.load(source, group=Rates())
    assert [edge.label for edge in graph.edges] == [*map(Fraction, ["1.3", "1.1", "1.43", "3"])]
    assert nz.is_balanced(graph) and nz.shortest_path(graph, "d", "c").label == Fraction(1, 3)


def test_arrays_and_avoid_go_through_parse_too():
    graph = nz.Graph.from_arrays([0, 1], [1, 2], None, np.float32([1.3, 1.1]), Rates())
    assert not nz.shortest_path(graph, 0, 2, avoid=1.43)


def test_a_number_that_parse_refuses_is_refused():
    with pytest.raises(nz.InputError, match="edge 0: 2.5 is not a label"):
        nz.Graph.from_edges([(0, 1, 1, 2.5)], module_of(UNITS).Units(7))


def test_elements_and_a_plugins_own_coerce_still_bypass_parse():
    class Degrees(Rates):
        identity = 1.0

        def parse(self, text):
            return float(text.removesuffix("x")) if text.endswith("x") else 1 / 0

    class Raw(Rates):
        def coerce(self, value):
            return Fraction(value)

    assert [Degrees().element(value) for value in (2.5, 2, np.float64(3))] == [2.5, 2.0, 3.0]
    assert Raw().element(1.1) != Fraction(11, 10)


class Angle(float):
    """Equal within a tolerance, and with a hash that agrees."""

    def __eq__(self, other):
        return abs(self - other) < 0.01

    def __hash__(self):
        return 0


class Turns(nz.Group):
    identity, exact = Angle(0), False
    parse = staticmethod(Angle)

    def multiply(self, a, b):
        return Angle(a + b)

    def inverse(self, a):
        return Angle(-a)


@pytest.mark.parametrize("load", [nz.load, nz.Graph.from_edges])
def test_errors_below_the_tolerance_add_up_and_no_table_hides_them(load):
    rows = [(at, (at + 1) % 500, 1, Angle(0.004 if at % 2 else -0.002)) for at in range(500)]
    cycle = nz.shortest_cycle(load(rows, group=Turns()))
    assert cycle.length == 500 and abs(float(cycle.label)) == pytest.approx(0.5)


def test_an_inexact_answer_is_not_called_proved(site):
    nz.register(nz.GroupProvider("turns", Turns))
    for group, label in ("turns", "1"), ("turns x Z2", "1|0"):
        graph = nz.loads(f"a b 1 {label}", group=group)
        for answer in nz.shortest_path(graph, "a", "b"), nz.shortest_paths(graph, "a"):
            for shown in pretty(answer), answer._repr_html_():
                assert "tolerance" in shown and "Proved" not in shown and "✓" not in shown
        assert "✓ Proved shortest" in pretty(nz.shortest_path(graph, "a", "b", parity="odd"))


def test_the_caveat_shows_on_a_graph_too_large_to_be_checked_unasked():
    graph = nz.Graph.from_arrays(range(25_000), range(1, 25_001), None, ["1"] * 25_000, Turns())
    assert "tolerance" in pretty(nz.shortest_path(graph, 0, 1)).splitlines()[-1]


def test_no_label_read_leads_with_the_doubt_and_has_no_tick(site):
    answer = nz.shortest_path(nz.loads("a b 1\nb c 1", group="Z2"), "a", "c")
    first, *rest = pretty(answer).splitlines()
    assert first.startswith("⚠ No column was read as the label") and "source,target,label" in first
    assert not any("✓" in line or "identity" in line for line in rest)
    assert answer._repr_html_().index("No column was read") < answer._repr_html_().index("Shortest")
    printed = site.command("-", "a", "c", "--group", "Z2", "--json", stdin="a b 1\nb c 1").stdout
    assert json.loads(printed)["caveats"] == answer.caveats
    explicit = nz.shortest_path(nz.loads("a b 1 0", group="Z2"), "a", "b")
    assert pretty(explicit).endswith("✓ Proved: there is none.")


def test_relations_catch_a_group_that_is_not_the_one_meant():
    class Reversed(type(nz.get_group("S3"))):
        array_route = nz.Group.array_route

        def multiply(self, a, b):
            return super().multiply(b, a)

    relation = "(1 2) (2 3) = (1 3 2)"
    check_group("S3", relations=[relation])
    check_group(Reversed("3"), ["(1 2)", "(2 3)"])
    with pytest.raises(AssertionError, match=r"relation .* fails: \(1 2\) \(2 3\) is \(1 2 3\)"):
        check_group(Reversed("3"), relations=[relation])


@pytest.mark.parametrize(
    ("relation", "words"),
    [
        ("r^3", "r\\^3 is r\\^3, and the identity is 1"),
        ("r^4 = s^2 = r s", "s\\^2 is 1, and r s is r s"),
        ("r s != s r^-1", "fails"),
        ("r q = 1", "'q', in the relation"),
    ],
)
def test_a_false_or_unreadable_relation(relation, words):
    with pytest.raises(AssertionError, match=words):
        check_group("D4", relations=[relation])


def test_keywords_reach_a_plugin_and_text_with_an_equals_sign_still_does(site):
    nz.register(nz.GroupProvider("pair", lambda m, n="3": nz.get_group(f"Z{m} x Z{n}")))
    nz.register(nz.GroupProvider("own", lambda n: nz.get_group("Z" + n.split("=")[1])))
    nz.register(nz.GroupProvider("any", lambda *rules: nz.get_group(f"Z{len(rules[0])}")))
    specs = "pair(n=5, m=2)", "pair(2, n=4)", "own(n=7)", "own(order=9)", "any(aa=b)"
    assert [nz.get_group(spec).count_elements() for spec in specs] == [10, 8, 7, 9, 4]
    with pytest.raises(nz.InputError, match="wrong arguments.*They are: m, n"):
        nz.get_group("pair(k=2)")


@pytest.mark.parametrize(
    ("name", "fields", "spec"),
    [
        ("A5", {}, "A5"),
        ("alternating", {}, "alternating"),
        ("mine", {"short": r"C\d|Q"}, "C5"),
        ("quaternion", {"short": "Q8"}, "Q8"),
        ("mine", {"short": "Z_5"}, "Z_5"),
    ],
)
def test_an_installed_plugin_keeps_a_name_that_is_now_built_in_too(site, name, fields, spec):
    site.install("zzz", offering(name, "Z77", **fields))
    assert nz.get_group(spec).name == "cyclic(77)"
    assert nz.get_group("A4").name == "alternating(4)"
    assert "Left out" not in site.command("--plugins").stdout


def test_an_installed_loader_keeps_a_name_an_ending_and_content(site, tmp_path):
    site.install(
        "zzz",
        """import nzframe as nz
@nz.hookimpl
def nzframe_graph_loaders():
    load = lambda source: nz.loads("x y")
    yield nz.GraphLoader("mtx", load, extensions=[".net"])
    yield nz.GraphLoader("mine", load, recognizes=lambda source: b"p edge" in source.data)
""",
    )
    (tmp_path / "a.net").write_text("*Vertices 2\n*Edges\n1 2")
    graphs = nz.load(tmp_path / "a.net"), nz.loads("p edge 2 1\ne 1 2"), nz.loads("", format="mtx")
    assert [graph.vertices for graph in graphs] == [("x", "y")] * 3
