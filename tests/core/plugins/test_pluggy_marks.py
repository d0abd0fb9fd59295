"""tryfirst, trylast, wrappers and blocking mean what they do in pluggy."""

import dataclasses
import itertools

import pluggy
import pytest

import nzframe as nz
from nzframe._plugins.listing import sections
from nzframe._plugins.registry import registry
from plugin_makers import UNITS, module_of, offering, site_fixture, warned  # noqa: F401


def marked(source, marks):
    return source.replace("@nz.hookimpl", f"@nz.hookimpl({marks})")


def wrapper(*lines, marks="wrapper=True"):
    body = "\n    ".join(lines)
    head = f"import nzframe as nz\n@nz.hookimpl({marks})\ndef nzframe_group_providers():"
    return f"{head}\n    {body}\n"


def rows_of(title):
    return [row for section in sections() if section.title == title for row in section.rows]


@pytest.mark.parametrize("marks", [*itertools.product(["", "tryfirst=1", "trylast=1"], repeat=3)])
def test_the_order_is_that_of_a_bare_pluggy_manager(site, marks):
    oracle = pluggy.PluginManager("nzframe")
    for number, mark in enumerate(marks):
        module = module_of(marked(offering(f"mine{number}", "Z2"), mark), f"plugin{number}")
        oracle.register(module)
        nz.register(module)
    expected = [offer.name for [offer] in oracle.hook.nzframe_group_providers()]
    assert [name for name in registry.groups if name.startswith("mine")] == expected


def test_an_installed_plugin_may_ask_to_go_before_the_built_in_ones(site):
    site.install("mine", marked(offering("sign", "Z3"), "tryfirst=True"))
    assert nz.get_group("sign").name == "cyclic(3)"


@pytest.mark.parametrize("installed", [False, True])
def test_a_plugin_that_asks_to_go_last_loses_a_name_in_silence(site, installed):
    source = marked(offering("sign", "trivial"), "trylast=True")
    site.install("mine", source) if installed else nz.register(module_of(source))
    assert nz.get_group("sign").name == "sign"
    nz.unregister("groups")
    assert nz.get_group("sign").name == "trivial"


def test_a_wrapper_sees_every_plugin_also_later_ones_and_may_change_their_offers(site):
    @nz.hookimpl(wrapper=True)
    def nzframe_group_providers():
        results = yield
        return [
            [dataclasses.replace(o, short=r"U(\d+)") if o.name == "units" else o for o in offers]
            for offers in results
        ]

    nz.register(nzframe_group_providers, "shorthand")
    nz.register(module_of(UNITS))
    assert [nz.get_group(spec).name for spec in ("U7", "Z2")] == ["units(7)", "cyclic(2)"]
    assert [row[3] for row in rows_of("Groups") if row[0] == "units"] == ["shorthand"]
    nz.unregister("shorthand")
    with pytest.raises(nz.InputError, match="no group 'U7'"):
        nz.get_group("U7")


WITHOUT_SIGN = "[[o for o in offers if o.name != 'sign'] for offers in {}]"


@pytest.mark.parametrize(
    "source",
    [
        wrapper("results = yield", f"return {WITHOUT_SIGN.format('results')}"),
        wrapper(
            "outcome = yield",
            f"outcome.force_result({WITHOUT_SIGN.format('outcome.get_result()')})",
            marks="hookwrapper=True",
        ),
    ],
    ids=["wrapper", "hookwrapper"],
)
def test_a_wrapper_may_remove_an_offer(site, source):
    site.install("strict", source)
    assert "sign" not in registry.groups and "cyclic" in registry.groups
    assert rows_of("Left out") == [("groups", "nzframe", "Its 'sign' is removed by a wrapper.")]


def test_wrappers_nest_with_the_newest_or_the_one_that_asks_outermost(site):
    def renaming(suffix, marks):
        change = f"nz.GroupProvider(o.name + {suffix!r}, o.factory)"
        return wrapper("all = yield", f"return [[{change} for o in s] for s in all]", marks=marks)

    nz.register(module_of(renaming("_a", "wrapper=True, tryfirst=True"), "a"))
    nz.register(module_of(renaming("_b", "wrapper=True"), "b"))
    nz.register(module_of(renaming("_c", "wrapper=True"), "c"))
    assert nz.get_group("sign_b_c_a").name == "sign"


BAD_WRAPPERS = {
    "raises first": (["1 / 0", "yield"], "ZeroDivisionError"),
    "spoils, then raises": (["for offers in (yield): offers.clear()", "exit(3)"], "SystemExit"),
    "no return": (["yield"], "returned None"),
    "wrong kind": (["return [*(yield), [7]]"], "a list of nz.GroupProvider"),
    "no yield": (["return []"], "needs a line results = yield"),
    "yield not reached": (["return", "yield"], "ended before its yield"),
    "two yields": (["yield", "yield"], "yields twice"),
}


@pytest.mark.parametrize("fault", BAD_WRAPPERS)
def test_a_broken_wrapper_costs_only_its_own_plugin(site, fault):
    lines, words = BAD_WRAPPERS[fault]
    solver = "@nz.hookimpl\ndef nzframe_solver_strategies(): yield nz.SolverStrategy('lost', id)"
    site.install("bad", wrapper(*lines) + solver)
    site.install("outer", wrapper("return (yield)", marks="wrapper=True, tryfirst=True"))
    site.install("units", UNITS)
    with warned() as messages:
        assert nz.get_group("units(7) x Z2").name == "units(7) x cyclic(2)"
    [message] = messages
    assert "'bad' from nzframe-bad is left out" in message and words in message
    assert "lost" not in registry.solvers
    assert not registry.manager.has_plugin("bad") and registry.manager.has_plugin("outer")


def test_a_broken_edit_of_a_wrapper_keeps_the_earlier_version(site):
    nz.register(module_of(wrapper(f"return {WITHOUT_SIGN.format('(yield)')}")))
    with pytest.warns(nz.PluginWarning, match="earlier version stays"):
        nz.register(module_of(wrapper("yield")))
    assert "sign" not in registry.groups and "cyclic" in registry.groups


def test_a_plain_hook_is_called_once_however_the_plugins_change(site):
    module = module_of(
        "calls = []\n" + UNITS.replace("return [nz", "return calls.append(1) or [nz")
    )
    nz.register(module)
    nz.unregister(nz.register(nz.GroupProvider("other", dict)))
    assert (nz.get_group("units(7)").name, module.calls) == ("units(7)", [1])


def test_switching_off_blocks_the_installed_plugin_but_not_a_registered_one(site, monkeypatch):
    site.install("units", UNITS)
    monkeypatch.setenv("NZFRAME_DISABLE", "units")
    nz.unregister("codes")
    assert registry.manager.is_blocked("units") and registry.manager.is_blocked("codes")
    assert "units" not in registry.groups and "dem" not in registry.loaders
    nz.register(module_of(UNITS), "units")
    assert "units" in registry.groups
