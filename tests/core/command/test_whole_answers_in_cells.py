"""--top, --count and --basis, and the files that the command saves."""

import json
from pathlib import Path

import pytest

import nzframe as nz
from nzframe._command.main import main

SQUARE = "a b 1 10\nb c 1\nc d 1 01\nd a 1\na c 3"


def run(line, capsys):
    Path("given.txt").write_text(SQUARE)
    status = main(f"given.txt --group Z2^2 {line}".split())
    return status, "".join(capsys.readouterr())


@pytest.mark.parametrize(
    ("line", "first", "fields"),
    [
        ("a c --top 5", "paths from a to c: all 2, of length 2", {"complete": True}),
        ("a c --top 1 --odd --cutoff 2", "none", {"results": []}),
        ("--cycle --top 2", "cycles: the first 2, of length 4 to 5", {"complete": False}),
        ("--count --odd", "odd cycles: 2, of length 5", {"count": 2, "length": 5}),
        ("--basis", "basis: 2 cycles, total length 9", {"modulus": 2, "length": 9}),
    ],
)
def test_in_a_shell_and_in_a_cell(line, first, fields, session, capsys):
    status, text = run(f"{line} --explain", capsys)
    assert first in text.splitlines()[0] and "✓" in text and status == (first == "none")
    assert json.loads(run(f"{line} --json", capsys)[1]).items() >= fields.items()
    session.run(f"%%nzpath {line} --group Z2^2 --out kept\n{SQUARE}")
    assert not session.error and isinstance(session.names["kept"], nz.Answer)
    assert json.loads(session.names["kept"].to_json()).items() >= fields.items()


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("a --top 2", "one target"),
        ("a c --top 0", "whole number"),
        ("a c --count", "--count searches the whole graph"),
        ("--count --basis", "exclude"),
        ("--basis --odd", "exclude"),
        ("--count --cutoff 3", "exclude"),
        ("--cycle --obj loops.obj", "coordinates"),
        ("--cycle --html given.txt", "overwrite"),
    ],
)
def test_mistakes(line, complaint, session, capsys):
    status, text = run(line, capsys)
    assert status == 2 and complaint in text


def test_a_page_is_saved(session, capsys):
    assert run("--basis --html page.html --quiet", capsys) == (0, "")
    assert "<iframe" in Path("page.html").read_text(encoding="utf-8")
