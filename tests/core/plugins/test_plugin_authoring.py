import sys

import numpy as np
import pytest

import nzframe as nz
from nzframe._plugins.registry import registry
from nzframe.testing import check_group
from plugin_makers import UNITS, module_of, shell_fixture, site_fixture, warned  # noqa: F401

QUERY = "%%nzpath a c --group units(7) --out route --quiet\na b 1 3\nb c 1 5\na c 9 2"
WAYS_TO_REGISTER = [
    "nz.register(nzframe_group_providers)",
    "nz.register(nz.GroupProvider('units', Units))",
    "import sys; nz.register(sys.modules[__name__])",
    "class Mine:\n    nzframe_group_providers = staticmethod(nzframe_group_providers)\n"
    "nz.register(Mine)",
    "class Mine:\n    @nz.hookimpl\n    def nzframe_group_providers(self):\n"
    "        yield nz.GroupProvider('units', Units)\nnz.register(Mine())",
]


def run(shell, *cells):
    for cell in cells:
        shell.run_cell(cell).raise_error()


def registered():
    return [plugin.name for plugin in registry.plugins if plugin.distribution == "(registered)"]


def test_ten_lines_installed_serve_every_query_and_the_command(site):
    site.install("units", UNITS)
    check_group("units(7)", ["3"])
    graph = nz.loads("a b 1 3\nb c 1 5\na c 9 2", group="units(7)")
    for solver in "fastsup", "sup":
        path = nz.shortest_path(graph, "c", "a", solver=solver)
        assert (path.length, path.label, path.verify()) == (9, 4, True)
    assert nz.shortest_path(graph, "a", "c", avoid=2).length == 2
    assert nz.shortest_cycle(graph).length == 11
    assert not nz.is_balanced(graph)
    assert nz.get_group("units(7) x Z2").element("10|1") == (3, 1)
    done = site.command("-", "a", "b", "--group", "units(7)", "--json", stdin="b a 4 3")
    assert (done.returncode, done.stderr) == (0, "")
    assert '"label": "5"' in done.stdout


@pytest.mark.parametrize("label", ["x", "14"])
def test_a_plugins_own_exception_becomes_an_error_with_a_line(label):
    with pytest.raises(nz.InputError, match=r"line 2: .* is not a label in units\(7\)"):
        nz.loads(f"a b 1 3\nb c 1 {label}", group=module_of(UNITS).Units(7))


def test_unmatched_brackets_among_the_arguments_quote_the_whole_spec():
    with pytest.raises(nz.InputError, match=r"brackets in the group 'cyclic\(\) \(\)'"):
        nz.get_group("cyclic() ()")


def test_a_class_in_place_of_an_instance_is_explained():
    with pytest.raises(nz.InputError, match="Units is a class. Give an instance"):
        nz.get_group(module_of(UNITS).Units)


def test_elements_may_be_arrays_once_the_group_can_compare_them():
    class Signs(nz.Group):
        identity = np.ones(2, int)
        multiply, inverse = staticmethod(np.multiply), staticmethod(np.copy)

        def parse(self, text):
            return np.array(text.strip("[]").split(), int)

    with pytest.raises(nz.InputError, match="Signs are arrays.*np.array_equal"):
        nz.loads("a b 1 1 -1", group=Signs())
    Signs.equal = staticmethod(np.array_equal)
    check_group(Signs(), ["1 -1", "-1 1"])
    graph = nz.loads("a b 1 1 -1\nb c 1 1 -1\na c 5 -1 1", group=Signs())
    assert nz.shortest_path(graph, "a", "c").label.tolist() == [-1, 1]


@pytest.mark.parametrize("line", WAYS_TO_REGISTER)
def test_running_the_defining_cell_again_replaces_the_group(shell, line):
    cell = f"{UNITS}\n{line}"
    run(shell, cell, QUERY)
    first = shell.user_ns["route"]
    run(shell, cell, cell.replace("int(text) %", "int(text) ** 2 %"), QUERY)
    assert (first.label, shell.user_ns["route"].label) == (2, 4)
    assert len(registered()) == 1
    assert first.verify()


@pytest.mark.parametrize("line", [WAYS_TO_REGISTER[0], *WAYS_TO_REGISTER[2:4]])
def test_a_broken_edit_keeps_the_working_version_and_a_mended_one_leaves_no_trace(shell, line):
    cell = f"{UNITS}\n{line}"
    run(shell, cell)
    with warned() as messages:
        run(shell, cell.replace("return [nz", "[nz"), QUERY)
    [message] = messages
    assert "returned nothing" in message
    assert shell.user_ns["route"].length == 9
    run(shell, cell)
    assert len(registered()) == 1


def test_a_group_in_a_variable_needs_no_registering(shell):
    run(shell, UNITS, "seven = Units(7)", QUERY.replace("units(7)", "seven"))
    assert shell.user_ns["route"].label == 2


def test_a_bare_group_and_a_bare_loader_may_share_a_name(site):
    for _ in range(2):
        assert nz.register(nz.GroupProvider("knot", dict)) == "knot"
        assert nz.register(nz.GraphLoader("knot", dict)) == "knot"
    assert registered() == ["knot", "knot"]
    nz.unregister("knot")
    assert registered() == []


def test_a_plugin_can_be_given_a_name(site):
    assert nz.register(module_of(UNITS), "theirs") == "theirs"
    assert registered() == ["theirs"]
    with pytest.raises(nz.InputError, match="name of a plugin is text"):
        nz.register("units", sys)
