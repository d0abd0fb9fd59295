import gzip
import json
import math
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import nzframe as nz
from nzframe._command.main import main

EDGES = "a b 1 r\nb d 1 r^-1\na c 2 s\nc d 1 r^2 s\nd e 4\nx y 1\n"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.txt").write_text(EDGES)
    return lambda line: (main(line.split()), *capsys.readouterr())


def piped(line, data, **environment):
    words = [sys.executable, "-m", "nzframe", *line.split()]
    return subprocess.run(words, input=data, capture_output=True, env=os.environ | environment)


def test_a_path_as_text(command):
    status, out, err = command("g.txt a d --group D4")
    assert (status, err) == (0, "")
    assert out.splitlines()[:2] == [
        "Shortest non-zero path from a to d: length 3, label r^2, 2 edges; "
        "1 longer than the plain shortest path (2)",
        "a → c → d",
    ]


def test_a_path_as_json(command):
    assert json.loads(command("g.txt a d --group D4 --json")[1]) == {
        "found": True,
        "length": 3,
        "label": "r^2",
        "vertices": ["a", "c", "d"],
        "edges": [2, 3],
        "plain_length": 2,
        "reason": "",
        "group": "dihedral(4)",
        "solver": "fastsup",
        "notes": [],
    }


def test_all_targets_as_json_has_null_for_none(command):
    answer = json.loads(command("g.txt a --group D4 --even --json")[1])
    lengths = {row["target"]: row["length"] for row in answer["targets"]}
    assert repr(lengths) == repr(
        {"a": 0, "b": None, "d": 2, "c": None, "e": None, "x": None, "y": None}
    )


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("g.txt --cycle --group D4", 0, "length 5"),
        ("g.txt a e --via c --group D4 --solver sup", 0, "a → c → d → e"),
        ("g.txt a d --group D4 --explain", 0, "Blossom 1: base a"),
        ("g.txt a x --group D4", 1, "not connected"),
        ("g.txt x --group D4", 1, "0 of 7 targets"),
        ("g.txt --cycle --odd --group D4", 1, "even number"),
        ("g.txt a z --group D4", 2, "no vertex 'z'"),
        ("g.txt a d", 2, "group"),
        ("h.txt a d", 2, "g.txt"),
        ("g.txt a d --out x", 2, "--json"),
        ("g.txt a d --svg -", 2, "--svg needs a file"),
        ("", 2, "Exit status"),
        ("--help", 0, "Examples"),
        ("--version", 0, nz.__version__),
    ],
)
def test_the_status_tells_found_none_and_bad_input_apart(command, line, status, words):
    actual, out, err = command(line)
    said, unsaid = (err, out) if status == 2 else (out, err)
    assert (actual, unsaid) == (status, "")
    assert words in said


def test_a_crash_is_not_taken_for_no_path(command, scratch_registry):
    nz.register(nz.SolverStrategy("broken", lambda tree: 1 / 0))
    status, _, err = command("g.txt a d --group D4 --solver broken")
    assert status == 3
    assert "ZeroDivisionError" in err


def test_a_long_path_is_printed_whole(command, tmp_path):
    (tmp_path / "line.txt").write_text("".join(f"{at} {at + 1}\n" for at in range(101)))
    assert " → ".join(map(str, range(102))) in command("line.txt 0 101 --odd")[1]


def test_svg_is_saved_but_never_over_the_input(command, tmp_path):
    assert command("g.txt a d --group D4 --quiet --svg p.svg") == (0, "", "")
    assert "the path found, length 3" in ElementTree.parse("p.svg").getroot().itertext()
    assert command("g.txt a d --group D4 --svg ./g.txt")[0] == 2
    assert command("g.txt a d --group D4 --svg no/such.svg")[0] == 2
    assert (tmp_path / "g.txt").read_text() == EDGES


def test_standard_input_may_be_compressed():
    done = piped("- a d --group D4 --json", gzip.compress(EDGES.encode()))
    assert json.loads(done.stdout)["length"] == 3
    assert json.loads(piped("- a b --odd --json", b"a b").stdout)["label"] is None


def test_a_terminal_that_lacks_unicode():
    done = piped("--cycle --odd", "é b\nb c\nc é\n".encode(), PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert b"\\xe9 -> " in done.stdout


def test_a_large_answer_says_that_it_is_unchecked_and_how_to_check_it(command, session):
    Path("ring.txt").write_text("\n".join(f"{at} {(at + 1) % 20_001}" for at in range(20_001)))
    line = "ring.txt 0 2 --odd"
    assert command(line)[1].endswith("For a proof, use --verify.\n")
    assert command(f"{line} --verify")[1].endswith("✓ Proved shortest.\n")
    session.run(f"%nzpath --file {line} --verify")
    assert session.outputs[0]["text/plain"].endswith("✓ Proved shortest.")


@pytest.mark.parametrize("options", ["", "--verify --json", "--verify --quiet"])
def test_an_answer_that_fails_its_check_is_a_fault(command, scratch_registry, options):
    nz.register(nz.SolverStrategy("lazy", lambda tree: nz.Solution([math.inf] * len(tree), list)))
    assert command(f"g.txt a d --group D4 --solver lazy {options}")[0] == 3
