import html
import re

import pytest
from IPython.utils.capture import capture_output

import nzframe as nz
from plugin_makers import UNITS, offering, shell_fixture, site_fixture, warned  # noqa: F401

# The start of each row that the listing must have.
ROWS = [
    ["dihedral", "D4", "r^2 s", "groups", "nzframe"],
    ["dimacs", ".gr", "loaders", "nzframe"],
    ["fastsup", "solvers", "nzframe"],
    ["units", "units", "nzframe-units", "Units modulo n."],
    ["clock", "clock", "1", "clock", "nzframe-clock"],
    ["bad", "nzframe-bad", "OSError: <b>no</b> {licence}"],
    ["rival", "nzframe-rival", "Its 'sign' is hidden by that of the plugin 'groups'."],
    ["codes", "nzframe", "It is switched off."],
    ["empty", "nzframe-empty", "It offers nothing."],
]


@pytest.fixture
def crowded(site, monkeypatch):
    site.install("units", UNITS)
    site.install("clock", offering("clock", "Z12", example="clock"))
    site.install("bad", "raise OSError('<b>no</b>\\n{licence}')")
    site.install("rival", offering("sign", "Z2"))
    site.install("empty", UNITS.replace("return [nz", "return [] and [nz"))
    monkeypatch.setenv("NZFRAME_DISABLE", "codes")
    return site


def rows_of_text(text):
    return [re.split(r"\s{2,}", line.strip()) for line in text.splitlines()]


def rows_of_html(page):
    rows = (re.findall(r"<td[^>]*>([^<]+)</td>", row) for row in page.split("<tr"))
    return [list(map(html.unescape, row)) for row in rows]


def assert_complete(rows):
    for wanted in ROWS:
        assert sum(row[: len(wanted)] == wanted for row in rows) == 1, wanted
    assert not any(row[:1] == ["dem"] for row in rows)


def shown_by_magic(shell):
    with warned(), capture_output() as captured:
        shell.run_line_magic("nzplugins", "")
    [output] = captured.outputs
    return output.data


def test_the_command_lists_everything_and_warns_once_for_each_fault(crowded):
    done = crowded.command("--plugins")
    assert done.returncode == 0
    assert_complete(rows_of_text(done.stdout))
    assert re.findall(r"PluginWarning: .*? plugin '(\w+)'", done.stderr) == ["bad", "rival"]


def test_the_magic_lists_the_same_as_text_and_as_html(crowded, shell):
    shown = shown_by_magic(shell)
    assert_complete(rows_of_text(shown["text/plain"]))
    assert_complete(rows_of_html(shown["text/html"]))


def test_a_failing_example_is_shown_and_spoils_nothing(shell):
    nz.register(nz.GroupProvider("mine", lambda: 1 / 0, example="mine"))
    rows = rows_of_text(shown_by_magic(shell)["text/plain"])
    [row] = [row for row in rows if row[0] == "mine"]
    assert row[:3] == ["mine", "mine", "(registered)"]
    assert "ZeroDivisionError" in row[3]
    assert rows.index(["Unavailable groups"]) < rows.index(row)
    assert any(row[0] == "fastsup" for row in rows)


def test_one_offer_in_two_plugins_is_listed_once_and_hidden_once(shell):
    offer = nz.SolverStrategy("mine", print)
    nz.register(offer, "older")
    nz.register(offer, "newer")
    rows = rows_of_text(shown_by_magic(shell)["text/plain"])
    assert [row[1] for row in rows if row[0] == "mine"] == ["newer"]
    assert any(row[0] == "older" and "hidden" in row[2] for row in rows)


def test_the_listing_works_with_every_plugin_switched_off(site):
    done = site.command("--plugins", NZFRAME_DISABLE="nzframe")
    assert (done.returncode, done.stdout.count("It is switched off.")) == (0, 5)
