"""Loading circuits, which takes Stim."""

import pytest

import nzframe as nz

stim = pytest.importorskip("stim")

TWO_BITS = """\
R 0 1
X_ERROR(0.1) 0 1
M 0 1
DETECTOR(4, 5) rec[-1] rec[-2]
OBSERVABLE_INCLUDE(0) rec[-1]
"""


def test_a_file_and_an_object_give_the_same_graph(tmp_path):
    path = tmp_path / "memory.stim"
    path.write_text(TWO_BITS)
    for graph in nz.load(path), nz.load(stim.Circuit(TWO_BITS)):
        assert list(graph.edge_names) == ["D0", "D0 L0"]
        assert graph.coordinates[0].tolist() == [4, 5]


def test_disjoint_channels_are_approximated_as_in_stims_search():
    circuit = stim.Circuit(TWO_BITS.replace("X_ERROR(0.1)", "PAULI_CHANNEL_1(0.1, 0.2, 0)"))
    assert nz.shortest_cycle(nz.load(circuit)).length == len(circuit.shortest_graphlike_error())


def test_a_noiseless_circuit_says_so():
    result = nz.shortest_cycle(nz.load(stim.Circuit(TWO_BITS.replace("X_ERROR(0.1)", "I"))))
    assert "no errors" in result.reason


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("H 0\nREPEAT 2 {\n  CX 0\n}", "line 3: Stim cannot read"),
        ("H 0\nHADAMARD 0", "line 2: .*HADAMARD"),
        ("REPEAT 2 {\nH 0", "^Stim cannot read"),
        ("error(0.1) D0", 'format="dem"'),
        ("RX 0\nM 0\nDETECTOR rec[-1]", "non-deterministic"),
        ("DETECTOR rec[-1]", "cannot make a detector error model"),
        ("REPEAT 1000000000000 {\nM 0\nDETECTOR rec[-1]\n}", "detectors, and the limit"),
        ("M 0\nOBSERVABLE_INCLUDE(1000000000) rec[-1]", "observables, and the limit"),
    ],
)
def test_a_bad_circuit_is_refused(text, words):
    with pytest.raises(nz.InputError, match=words):
        nz.loads(text, format="stim")


def test_a_line_number_says_that_it_is_the_models():
    with pytest.raises(nz.InputError, match="detector error model: line 1: .*0.5"):
        nz.load(stim.Circuit(TWO_BITS.replace("0.1", "0.7")), length="likelihood")


def test_an_object_of_the_other_format_is_refused():
    with pytest.raises(nz.InputError, match="stim.DetectorErrorModel, not .* Circuit"):
        nz.load(stim.Circuit(TWO_BITS), format="dem")
