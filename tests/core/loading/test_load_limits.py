import gzip
import io
import itertools
import tracemalloc
import zipfile

import networkx
import pandas
import pytest
from scipy import sparse

from loader_helpers import load, refusal, saved
from nzframe import limits

LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


@pytest.mark.parametrize(
    ("given", "group", "complaint"),
    [
        ("p sp 999999999999 1\na 1 2 1", None, f"{limits.VERTICES:,}"),
        ("p sp 2 999999999999\na 1 2 1", None, f"{limits.EDGES:,}"),
        (sparse.coo_array((10**12, 10**12)), None, f"{limits.VERTICES:,}"),
        ("a b 1 (1 2)", "symmetric(10000000000)", f"{limits.DEGREE:,}"),
        ("a b 1 0", "bits(10000000000)", f"{limits.DEGREE:,}"),
        ("a b 1 a^999999999999", "F2", f"{limits.WORD_LENGTH:,}"),
        (f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e12;</graphml>', None, "entity"),
        ("graph [ " + "a [ " * 1000, None, "nested"),
        ('{"links": ' + "[" * 200_000, None, "nested"),
        ('{"links": ' + "9" * 5000 + "}", None, "no list"),
    ],
    ids=range(10),
)
def test_a_small_input_that_asks_for_much_is_refused_without_allocating(given, group, complaint):
    load("a b")  # The first load imports the plugins.
    tracemalloc.start()
    try:
        assert complaint in refusal(given, group=group)
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_an_external_entity_is_not_read(tmp_path):
    other = saved(tmp_path, "other.txt", "elsewhere")
    text = f'<!DOCTYPE graphml [<!ENTITY e SYSTEM "{other.as_uri()}">]><graphml>&e;</graphml>'
    assert "declares the XML entity 'e'" in refusal(text)


def path_of(count):
    pairs = [(at, at + 1) for at in range(1, count + 1)]
    return {
        "edgelist": "".join(f"{a} {b}\n" for a, b in pairs),
        "dimacs": f"p sp {count + 1} {count}\n" + "".join(f"a {a} {b} 1\n" for a, b in pairs),
        "gml": "graph [" + "".join(f"edge [ source {a} target {b} ]" for a, b in pairs) + "]",
        "graphml": "\n".join(networkx.generate_graphml(networkx.Graph(pairs))),
        "json": pandas.DataFrame(pairs, columns=["source", "target"]).to_json(orient="records"),
        "networkx": networkx.Graph(pairs),
        "pandas": pandas.DataFrame(pairs),
        "scipy": sparse.eye(count + 1, k=1),
        "tuples": pairs,
    }


@pytest.mark.parametrize("form", path_of(1))
@pytest.mark.parametrize(("limit", "value"), [("EDGES", 5), ("VERTICES", 6)])
def test_every_loader_stops_just_past_the_counts(monkeypatch, form, limit, value):
    monkeypatch.setattr(limits, limit, value)
    assert len(load(path_of(5)[form]).edges) == 5
    assert f"{limit.lower()}, and the limit is {value}" in refusal(path_of(6)[form])


def test_an_endless_iterator_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "EDGES", 100)
    assert "the limit is 100" in refusal(itertools.repeat((1, 2)))


@pytest.mark.parametrize("letter", ["x", "é"])
def test_a_line_is_limited_in_characters(letter):
    longest = "a " + letter * (limits.LINE_LENGTH - 2)
    assert len(load("a b\n" + longest).edges) == 2
    message = refusal("a b\n" + longest + letter)
    assert message.startswith("line 2:") and f"{limits.LINE_LENGTH:,}" in message


def test_size_is_limited_however_the_content_arrives(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_SIZE", 4000)
    data = b"a b\n" * 1001
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        writer.writestr("edges.txt", data)
    path = saved(tmp_path, "edges.txt", data)
    for given in (data, path, io.BytesIO(data), gzip.compress(data), archive.getvalue()):
        assert "more than 4,000 bytes" in refusal(given)
    assert len(load(gzip.compress(data[4:])).edges) == 1000


def test_layers_of_compression_are_limited():
    data = b"a b\n"
    for _ in range(3):
        data = gzip.compress(data)
    assert len(load(data).edges) == 1
    assert "more than 3 times over" in refusal(gzip.compress(data))
