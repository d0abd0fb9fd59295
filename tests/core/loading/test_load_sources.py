import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import pytest

import nzframe as nz
from loader_helpers import ROADS, edges, refusal, saved, table


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"in/roads.csv": data, "__MACOSX/._roads.csv": b"\0"}),
}


@pytest.mark.parametrize("ending", PACKERS)
def test_compression_is_told_by_content(tmp_path, ending):
    packed = PACKERS[ending](table().encode())
    for name in (f"roads.csv.{ending}", "roads.csv", "roads"):
        assert edges(saved(tmp_path, name, packed), group="Z5") == ROADS


@pytest.mark.parametrize("ending", PACKERS)
def test_a_download_that_is_cut_short_is_refused(ending):
    assert "cannot be unpacked" in refusal(PACKERS[ending](table().encode())[:-12])


def test_a_download_may_have_been_unpacked_under_its_old_name(tmp_path):
    assert edges(saved(tmp_path, "roads.csv.gz", table()), group="Z5") == ROADS


def test_the_ending_inside_a_zip_chooses_the_loader():
    assert "problem line" in refusal(zipped({"roads.gr": "a b 1\n"}))


def test_a_zip_of_several_files_is_refused_with_their_names():
    assert "a.csv, b.csv" in refusal(zipped({"a.csv": "a,b\n", "b.csv": "b,c\n"}))


def test_a_large_file_is_measured_and_then_unpacked(monkeypatch):
    monkeypatch.setattr("nzframe._loading.unpacking._PIECE", 16)
    monkeypatch.setattr("nzframe._loading.unpacking._KEPT_UNMEASURED", 40)
    assert edges(gzip.compress(table().encode()), group="Z5") == ROADS


def test_paths_streams_and_bytes_are_alike(tmp_path):
    path = saved(tmp_path, "ROADS.CSV", table())
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in (path, str(path), binary, text, path.read_bytes(), io.StringIO(table())):
            assert edges(nz.load(source, group="Z5")) == ROADS


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("raods.csv", "Did you mean 'roads.csv'"),
        (".", "is a folder"),
        ("", "name is empty"),
        ("https://example.invalid/roads.csv", "downloads nothing"),
        ("a b 1\nb c 2", "nz.loads"),
        (None, "nothing to load"),
        (7, "type int"),
    ],
)
def test_what_is_not_a_file_is_refused_with_a_cure(tmp_path, monkeypatch, typed, complaint):
    saved(tmp_path, "roads.csv", table())
    monkeypatch.chdir(tmp_path)
    with pytest.raises(nz.InputError, match=complaint):
        nz.load(typed)


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("digraph G {\na -> b\n}\n", "Graphviz"),
        ("<!DOCTYPE html>\n<html>", "web page"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS"),
        ("('a', 'b', 1),\n('b', 'c', 2)", "tuples"),
        ("[('a', 'b'), ('b', 'c')]", "tuples"),
    ],
)
def test_another_format_named_csv_is_not_read_as_edges(tmp_path, text, what):
    assert what in refusal(saved(tmp_path, "edges.csv", text))


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"colums": "source,target"}, "Did you mean 'columns'"),
        ({"source": "a"}, "no option 'source'"),
        ({"format": "graphmll"}, "Did you mean 'graphml'"),
        ({"format": "pandas"}, "this is not one"),
        ({"unit_lengths": "yes"}, "True or False"),
        ({"header": 0}, "True or False"),
        ({"delimiter": 1}, "cannot be the delimiter"),
        ({"decimal": 1.5}, "decimal is"),
        ({"columns": 3}, "columns is 3"),
        ({"length": True}, "no column True"),
    ],
)
def test_a_bad_option_is_refused(options, complaint):
    assert complaint in refusal("a b 1", **options)


def test_a_graph_is_passed_through_but_its_options_are_checked():
    graph = nz.loads("a b 5")
    assert nz.load(graph) is graph
    assert nz.load(graph, unit_lengths=True).edges[0].length == 1
    assert "no format" in refusal(graph, format="nothing")


def test_small_typed_graphs_load_without_the_heavy_libraries():
    script = """
import sys, nzframe as nz
nz.loads("\\na b 1 r\\nb c 2.5 r^2 s", group="D4")
nz.loads("from;to;cost\\n1;2;1,5")
nz.loads("p sp 2 1\\na 1 2 3")
nz.loads('{"links": [{"source": 1, "target": 2}]}')
nz.loads("graph [ edge [ source 1 target 2 ] ]")
nz.loads('<graphml><graph><edge source="a" target="b"/></graph></graphml>')
nz.load([(1, 2, 3)])
print(sorted({"pandas", "numba", "scipy", "networkx"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n",
        "*Vertices 2\n*Edges\n1 2 3\n",
        "p sp 2 1\na 1 2 3\n",
        '{"links": [{"source": 1, "target": 2, "weight": 3}]}',
    ],
)
def test_content_outranks_the_ending_csv(tmp_path, text):
    graph = nz.load(saved(tmp_path, "edges.csv", text))
    assert [edge[:3] for edge in graph.edges] == [(1, 2, 3)]
    assert "ends in .csv, but" in " ".join(graph.notes)
