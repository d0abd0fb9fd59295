"""What a detector error model means as a graph. Nothing here needs Stim."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pytest

import nzframe as nz
import nzframe_codes

TWO_OBSERVABLES = """\
error(0.1) D0 L1
error(0.1) D0
error(0.1) D0 D1 L0 L1
error(0.1) D1 D2
error(0.1) D2 D0
"""


def dem(text, **options):
    return nz.loads(text, format="dem", **options)


def test_detectors_and_the_boundary_are_the_vertices():
    graph = dem("error(0.1) D2 D0\nerror(0.1) D2 L0\nerror(0.1) L1\nerror(0.1)")
    assert list(graph.vertices) == ["D0", "D1", "D2", "boundary"]
    assert list(graph.edges) == [
        ("D0", "D2", 1, 0b00),
        ("D2", "boundary", 1, 0b10),
        ("boundary", "boundary", 1, 0b01),
    ]


def test_l0_is_the_leftmost_of_any_number_of_digits():
    graph = dem("error(0.1) D0 L0 L2\nlogical_observable L199\nerror(0.1) D0")
    assert graph.group.format(nz.shortest_cycle(graph).label) == "101" + "0" * 197


def test_one_observable_has_its_own_distance_and_keeps_whole_names():
    assert nz.shortest_cycle(dem(TWO_OBSERVABLES)).length == 2
    assert nz.shortest_cycle(dem(TWO_OBSERVABLES, observable="L1")).length == 2
    graph = dem(TWO_OBSERVABLES, observable=0)
    names = {graph.edge_names[edge] for edge in nz.shortest_cycle(graph).edges}
    assert names == {"D0 D1 L0 L1", "D1 D2", "D0 D2"}


def test_likelihood_merges_equal_errors_and_keeps_others_apart():
    text = "error(0.1) D0 D1\nerror(0.5) D0 D1 L0\nerror(0.2) D1 D0\nerror(1e-300) D0"
    lengths = [edge.length for edge in dem(text, length="likelihood").edges]
    assert lengths == pytest.approx([math.log(0.74 / 0.26), 0, 300 * math.log(10)])


def test_the_likeliest_error_need_not_be_the_shortest():
    text = "error(0.001) L0\nerror(0.2) D0 L0\nerror(0.2) D0"
    assert nz.shortest_cycle(dem(text)).length == 1
    assert nz.shortest_cycle(dem(text, length="likelihood")).length == pytest.approx(math.log(16))


def test_a_repeat_that_stays_in_place_merges_without_being_expanded():
    graph = dem("repeat 100000000 {\nerror(1e-10) D0\n}", length="likelihood")
    p = (1 - math.exp(-0.02)) / 2
    assert [edge.length for edge in graph.edges] == pytest.approx([math.log((1 - p) / p)])


def test_notes_count_every_run_of_what_is_left_out():
    text = "repeat 600 {\nerror(.1) D0 ^ D1\nerror(.1) D0 D1 D2\nshift_detectors 1\n}\nerror(0) L0"
    skipped, dropped = dem(text).notes
    assert "1,200 errors (600 with ^, 600 with more than two detectors)" in skipped
    assert dropped == "Dropped 1 error of probability 0."
    assert dem("error(.1) D0 ^ D1", hyperedges="merge").notes == ()


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("", {}, "no observables and no errors"),
        ("error(0.1) D0", {}, "no observables,"),
        ("logical_observable L0", {}, "no errors"),
        ("error(0) L0", {}, "no errors"),
        ("error(0.1) D0 ^ D0 L0", {}, "skipped"),
        ("error(0.1) D0\nerror(0.1) D0 D1 D2 L0", {}, "skipped"),
        ("error(0.1) D0 L0 L0", {}, "No error that can happen flips an observable"),
        (
            "error(0.1) L1\nerror(0.1) D0 ^ L1",
            {"observable": 0},
            "No error that can happen flips L0",
        ),
    ],
)
def test_the_reason_for_no_logical_error(text, options, words):
    result = nz.shortest_cycle(dem(text, **options))
    assert not result.found
    assert words in result.reason


def test_coordinates_have_two_or_three_columns():
    assert dem("detector D0").coordinates is None
    line = dem("detector(7) D1").coordinates
    assert np.array_equal(line, [[np.nan] * 2, [7, 0], [np.nan] * 2], equal_nan=True)
    assert dem("detector(1, 2.5, -3e2, 4) D0").coordinates[0].tolist() == [1, 2.5, -300]


def test_far_apart_detectors_do_not_fill_memory():
    graph = dem("error(0.1) D5 D150000000\ndetector(1, 2) D150000000\ndetector(3, 4) D6")
    assert list(graph.vertices) == ["D5", "D150000000", "boundary"]
    assert graph.edges[0][:2] == ("D5", "D150000000")
    assert list(graph.edge_names) == ["D5 D150000000"]
    assert graph.coordinates[1].tolist() == [1, 2]
    assert "149,999,999 detectors" in graph.notes[0]


def test_errors_stay_apart_when_their_keys_outgrow_64_bits():
    names = [f"D{199_999_000 + k % 2} D199999990 L{k // 2}" for k in range(600)]
    assert list(dem("\n".join(f"error(0.1) {name}" for name in names * 2)).edge_names) == names


def test_names_pickle_and_slice():
    names = pickle.loads(pickle.dumps(dem(TWO_OBSERVABLES))).edge_names
    assert names[-1] == "D0 D2"
    assert names[1:3] == ["D0", "D0 D1 L0 L1"]


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff# note\r\n\r\n\tERROR[x#y]( 1E-1 )\td0  l0# note\r\n",
        "repeat 1{ error(+.1) D00 L0\n} detector D0",
        "detector D0 D0 # the documented form\nerror(0.1)\xa0D0 L0\nrepeat 3 {}",
        "shift_detectors 0\nlogical_observable L0\nerror(1.000000000000000000000000) D0 L0",
    ],
)
def test_spellings_of_one_model(text):
    assert list(dem(text).edge_names) == ["D0 L0"]


@pytest.mark.parametrize("start", ["# note\n", "detector D0\n", "repeat 2 {\n}\n", "\ufeff"])
def test_a_model_is_recognized_by_its_text(start):
    assert list(nz.loads(start + "error(0.1) D0 L0").edge_names) == ["D0 L0"]


@pytest.mark.parametrize("text", ["error D0 1", "detector D0 2", "repeat 2 3"])
def test_an_edge_list_is_not_taken_for_a_model(text):
    source = nz.Source(text.encode())
    tests = [loader.recognizes for loader in nzframe_codes.nzframe_graph_loaders()]
    assert not any(test(source) for test in tests if test)


def test_a_dem_file_loads_without_stim_or_numba(tmp_path):
    (tmp_path / "a.dem").write_text("error(0.1) D0 L0")
    (tmp_path / "a.stim").write_text("H 0")
    script = """
import os, sys
os.environ.pop("NZFRAME_COMPILE", None)
sys.modules["stim"] = None
import nzframe as nz
print(nz.load("a.dem").edge_names, {"numba", "scipy", "pandas", "networkx"} & set(sys.modules))
nz.load("a.stim")
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert run.stdout.strip() == "['D0 L0'] set()"
    assert "InputError: Reading a circuit needs stim" in run.stderr
