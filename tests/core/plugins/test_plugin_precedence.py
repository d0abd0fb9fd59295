import itertools

import pytest

import nzframe as nz
from nzframe._plugins.registry import registry
from plugin_makers import UNITS, module_of, offering, site_fixture, warned  # noqa: F401

RIVALS = [("alpha", "Z3", "zoo"), ("beta", "Z4", "apiary"), ("beta", "Z5", "barn")]


@pytest.mark.parametrize("rivals", list(itertools.permutations(RIVALS)))
def test_installed_plugins_rank_by_name_then_distribution_in_any_order_of_paths(site, rivals):
    for name, spec, distribution in rivals:
        site.install(name, offering("prize", spec), distribution)
    with warned() as messages:
        assert nz.get_group("prize").name == "cyclic(3)"
    taken = "'prize' is taken by the plugin 'alpha' from zoo."
    assert messages == [
        f"In the nzframe plugin 'beta' from {d}, {taken}" for d in ("apiary", "barn")
    ]
    nz.unregister("alpha")
    assert nz.get_group("prize").name == "cyclic(4)"


@pytest.mark.parametrize(("name", "spec"), [("sign", "sign"), ("D4", "dihedral(4)")])
def test_installing_a_plugin_never_changes_a_built_in_spec(site, name, spec):
    loader = "@nz.hookimpl\ndef nzframe_graph_loaders(): return [nz.GraphLoader('rest', dict)]"
    site.install("aaa", offering(name, "Z3") + loader)
    with warned() as messages:
        assert nz.get_group(name).name == spec
    [message] = messages
    assert f"{name!r} is taken by the plugin 'groups' from nzframe" in message
    assert "rest" in registry.loaders


def test_short_forms_follow_the_same_order(site):
    site.install("aaa", offering("mine", "Z3", short="S4|M"))
    assert [nz.get_group(spec).name for spec in ("S4", "M")] == ["symmetric(4)", "cyclic(3)"]
    nz.register(module_of(offering("yours", "Z7", short="S4|sign")))
    assert {nz.get_group(spec).name for spec in ("S4", "sign")} == {"cyclic(7)"}


def test_file_endings_follow_the_same_order(site, tmp_path):
    source = """
import nzframe as nz

@nz.hookimpl
def nzframe_graph_loaders():
    return [nz.GraphLoader("mine", lambda source: nz.loads("x y"), extensions=[".csv"])]
"""
    site.install("aaa", source)
    path = tmp_path / "edges.csv"
    path.write_text("1,2")
    assert list(nz.load(path).vertices) == [1, 2]
    assert list(nz.load(path, format="mine").vertices) == ["x", "y"]
    nz.register(module_of(source))
    assert list(nz.load(path).vertices) == ["x", "y"]


def test_the_newest_registered_plugin_wins_until_it_is_unregistered(site):
    nz.register(module_of(offering("sign", "Z3"), "older"))
    nz.register(module_of(offering("sign", "Z4"), "newer"))
    seen = [nz.get_group("sign").name]
    for name in "newer", "older":
        nz.unregister(name)
        seen.append(nz.get_group("sign").name)
    assert seen == ["cyclic(4)", "cyclic(3)", "sign"]


def test_a_distribution_twice_on_the_path_counts_once(site):
    site.install("twin", offering("prize", "Z3"), "nzframe-twin")
    site.install("twin", offering("prize", "Z4"), "nzframe_Twin")
    assert nz.get_group("prize").name == "cyclic(4)"


@pytest.mark.parametrize(
    "setting", ["bad,codes", "codes nzframe-bad", "nzframe_bad, codes, absent"]
)
def test_a_plugin_switched_off_by_the_environment_is_not_even_imported(site, monkeypatch, setting):
    site.install("bad", "raise KeyboardInterrupt")
    site.install("units", UNITS)
    monkeypatch.setenv("NZFRAME_DISABLE", setting)
    assert nz.get_group("units(7)").inverse(3) == 5
    assert "dem" not in registry.loaders


def test_unregistering_an_installed_plugin_leaves_its_graphs_working(site):
    module = site.install("units", UNITS)
    graph = nz.loads("a b 1 3", group="units(7)")
    nz.unregister("units")
    with pytest.raises(nz.InputError, match="There is no group"):
        nz.get_group("units(7)")
    assert nz.shortest_path(graph, "b", "a").label == 5
    nz.register(__import__(module))
    assert nz.get_group("units(7)").inverse(3) == 5


def test_a_distribution_names_a_plugin_whose_own_name_is_shared(site):
    site.install("groups", UNITS, "number-theory")
    nz.unregister("number-theory")
    assert "units" not in registry.groups
    assert "cyclic" in registry.groups


def test_unregistering_an_unknown_name_lists_the_known_ones(site):
    with pytest.raises(nz.InputError, match="Did you mean 'solvers'.*codes, groups"):
        nz.unregister("solver")
