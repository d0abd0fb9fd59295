import importlib
import warnings

import numpy as np
import pytest

import nzframe as nz
from nzframe._plugins.registry import registry
from plugin_makers import UNITS, module_of, offering, site_fixture, warned  # noqa: F401

# Each bad plugin starts with a sound hook, which must be left out with the rest.
SOUND_HALF = """
import nzframe as nz
from nzframe import GraphLoader as Loader, GroupProvider as Provider

@nz.hookimpl
def nzframe_solver_strategies():
    return [nz.SolverStrategy("orphan", print)]
"""


def groups(body, name="nzframe_group_providers", parameters=""):
    return f"@nz.hookimpl\ndef {name}({parameters}):\n    {body}"


def loaders(body):
    return groups(body, "nzframe_graph_loaders")


BAD_HOOKS = {
    "misspelt": (groups("return []", "nzframe_group_provider"), "mean 'nzframe_group_providers'"),
    "unmarked": ("def nzframe_group_providers(): return []", "Put @nz.hookimpl"),
    "parameter": (groups("return []", parameters="config"), "no arguments"),
    "raises": (groups("raise RuntimeError('out of\\ncheese')"), "RuntimeError: out of cheese"),
    "exits": (groups("raise SystemExit(4)"), "SystemExit: 4"),
    "raises late": (groups("yield Provider('x', dict); 1 / 0"), "ZeroDivisionError"),
    "no return": (groups("[Provider('x', dict)]"), "returned nothing"),
    "no list": (groups("return Provider('x', dict)"), "returned one GroupProvider"),
    "number": (groups("return 7"), "returned 7"),
    "dictionary": (groups("return {'x': dict}"), "a list of nz.GroupProvider"),
    "wrong kind": (loaders("return [Provider('x', dict)]"), "a list of nz.GraphLoader"),
    "bad name": (groups("return [Provider('my group', dict)]"), "'my group' cannot be a name"),
    "swapped": (groups("return [Provider(dict, 'x')]"), "cannot be a name"),
    "twice": (groups("return [Provider('x', dict)] * 2"), "offers 'x' twice"),
    "factory": (groups("return [Provider('x', 3)]"), "factory must be a function"),
    "summary": (groups("return [Provider('x', dict, summary=None)]"), "summary must be text"),
    "short": (groups("return [Provider('x', dict, short='X(')]"), "a regular expression"),
    "adapt": (groups("return [Provider('x', dict, adapt=1)]"), "adapt must be a function"),
    "ending": (loaders("return [Loader('x', dict, extensions='.x')]"), 'like [".txt"]'),
    "no dot": (loaders("return [Loader('x', dict, extensions=['x'])]"), 'like [".txt"]'),
    "recognizes": (loaders("return [Loader('x', dict, recognizes='x')]"), "recognizes must be"),
}
BAD_IMPORTS = {
    "missing import": ("import absent_library", "No module named 'absent_library'"),
    "syntax": ("def (", "SyntaxError"),
    "raises on import": ("raise OSError('no licence')", "OSError: no licence"),
    "exits on import": ("raise SystemExit", "SystemExit"),
    "no hook": ("del nzframe_solver_strategies", "It has no hook"),
}


def assert_only_the_bad_one_is_missing():
    graph = nz.loads("a b 1 3\nb c 1 5\na c 9 2", group="units(7)")
    assert nz.shortest_path(graph, "a", "c").length == 9
    assert nz.get_group("early").name == "cyclic(3)"
    assert "orphan" not in registry.solvers
    assert "x" not in {*registry.groups, *registry.loaders}


def discover_between_sound_plugins(site):
    site.install("aardvark", offering("early", "Z3"))
    site.install("units", UNITS)
    with warned() as messages:
        assert_only_the_bad_one_is_missing()
    [message] = messages
    return message


@pytest.mark.parametrize("fault", [*BAD_HOOKS, *BAD_IMPORTS])
def test_a_bad_installed_plugin_is_named_once_and_left_out_whole(site, fault):
    source, words = {**BAD_HOOKS, **BAD_IMPORTS}[fault]
    site.install("bad", SOUND_HALF + source)
    message = discover_between_sound_plugins(site)
    assert "'bad' from nzframe-bad is left out" in message
    assert words in message


@pytest.mark.parametrize("fault", BAD_HOOKS)
def test_a_bad_registered_plugin_is_named_once_and_left_out_whole(site, fault):
    source, words = BAD_HOOKS[fault]
    with warned() as messages:
        nz.register(module_of(offering("early", "Z3"), "aardvark"))
        nz.register(module_of(SOUND_HALF + source, "bad"))
        nz.register(module_of(UNITS, "units"))
        assert_only_the_bad_one_is_missing()
    [message] = messages
    assert "'bad' is left out" in message
    assert words in message


@pytest.mark.parametrize(
    "entry", ["bad = absent_module", "bad = {module}:absent", "bad = not a module", "bad"]
)
def test_a_bad_entry_point(site, entry):
    site.install("bad", SOUND_HALF, entry=f"[nzframe]\n{entry}")
    assert "from nzframe-bad is left out" in discover_between_sound_plugins(site)


def test_malformed_metadata_of_an_unrelated_distribution_is_not_our_concern(site):
    site.install("other", "", entry="[console_scripts]\nnonsense")
    assert nz.get_group("Z2").name == "cyclic(2)"


@pytest.mark.parametrize("thing", [None, 7, "nzframe_units", dict, module_of(UNITS).Units])
def test_registering_what_is_no_plugin_says_what_to_do(site, thing):
    with pytest.warns(nz.PluginWarning, match=r"It has no hook.*nz\.GroupProvider"):
        nz.register(thing)


def test_the_warning_points_at_the_callers_line_each_time_it_runs(site):
    site.install("bad", "1 / 0")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        nz.loads("a b", group="Z2")
        for _ in range(2):
            nz.register(7)
    assert [warning.filename for warning in caught] == [__file__] * 3


def test_asking_for_a_failed_plugins_group_mentions_the_failure(site):
    site.install("units", UNITS + "import absent_library")
    with warned(), pytest.raises(nz.InputError, match="These plugins failed.*'units'"):
        nz.get_group("units(7)")


def test_an_interrupted_discovery_is_finished_later(site):
    once = "import os\nif not os.path.exists(__file__ + '.seen'):\n"
    once += "    open(__file__ + '.seen', 'w').close()\n    raise KeyboardInterrupt\n"
    site.install("units", once + UNITS)
    with pytest.raises(KeyboardInterrupt):
        nz.get_group("Z2")
    assert nz.get_group("units(7)").inverse(3) == 5


@pytest.mark.parametrize("imported_first", [False, True])
def test_a_plugin_may_use_nzframe_while_it_is_imported(site, imported_first):
    module = site.install("units", "import nzframe\nS3 = nzframe.get_group('S3')\n" + UNITS)
    if imported_first:
        assert importlib.import_module(module).S3.name == "symmetric(3)"
    assert nz.get_group("units(7)").inverse(3) == 5


def test_a_hook_of_a_later_nzframe_may_be_marked_optional(site):
    site.install("units", UNITS + "@nz.hookimpl(optionalhook=True)\ndef nzframe_later(): 1 / 0")
    assert nz.get_group("units(7)").inverse(3) == 5


@pytest.mark.parametrize(
    ("adapt", "words"), [(lambda thing: thing.absent, "AttributeError"), (str, "not an nz.Group")]
)
def test_a_bad_adapter_is_passed_over(site, adapt, words):
    nz.register(nz.GroupProvider("nosy", dict, adapt=adapt))
    with pytest.warns(nz.PluginWarning, match=f"'nosy' is passed over.*{words}"):
        assert nz.get_group(np.array([[0, 1], [1, 0]])).multiply(1, 1) == 0


def test_a_bad_recognizer_is_passed_over(site):
    nz.register(nz.GraphLoader("nosy", dict, recognizes=lambda source: source.absent))
    with pytest.warns(nz.PluginWarning, match="'nosy' is passed over"):
        assert len(nz.loads("a b").edges) == 1


class Unfinished(nz.Group):
    identity = 0


class WithoutIdentity(nz.Group):
    multiply = inverse = parse = print


@pytest.mark.parametrize(
    ("factory", "words"),
    [
        (lambda: {}["key"], "cannot be made: KeyError"),
        (lambda: 7, "gave 7, not an nz.Group"),
        (lambda size: 7, "wrong arguments.*size"),
        (Unfinished, "abstract.*inverse"),
        (WithoutIdentity, "has no identity"),
    ],
)
def test_a_bad_factory_is_explained_when_its_group_is_asked_for(site, factory, words):
    nz.register(nz.GroupProvider("mine", factory))
    with pytest.raises(nz.InputError, match=words):
        nz.get_group("mine")


def test_a_loader_or_solver_that_gives_the_wrong_thing_is_named(site):
    nz.register(nz.GraphLoader("mine", lambda source: []))
    nz.register(nz.SolverStrategy("mine", lambda tree: []))
    with pytest.raises(nz.InputError, match=r"loader 'mine' gave \[\]"):
        nz.loads("a b", format="mine")
    with pytest.raises(nz.NzframeError, match=r"solver 'mine' gave \[\]"):
        nz.shortest_paths(nz.loads("a b"), "a", solver="mine")
