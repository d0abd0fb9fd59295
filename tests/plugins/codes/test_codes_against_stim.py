"""Graphs and distances compared with Stim's, on random models and generated circuits."""

import math
import random
from collections import Counter

import numpy as np
import pytest

import nzframe as nz

stim = pytest.importorskip("stim")

CODES = [
    "repetition_code:memory",
    "surface_code:rotated_memory_x",
    "surface_code:rotated_memory_z",
    "surface_code:unrotated_memory_z",
    "color_code:memory_xyz",
]


def noisy_circuit(code, distance, rounds):
    return stim.Circuit.generated(
        code,
        distance=distance,
        rounds=rounds,
        after_clifford_depolarization=0.001,
        before_round_data_depolarization=0.002,
        before_measure_flip_probability=0.003,
        after_reset_flip_probability=0.004,
    )


def random_piece(rng, sizes, repeats):
    targets = [f"D{number}" for number in rng.sample(range(7), rng.choice(sizes))]
    if not targets or rng.random() < 0.2:
        targets += [f"L{rng.choice([0, 1, 2, 70])}" for _ in range(rng.randint(1, 3))]
    if repeats and rng.random() < 0.3:
        targets += [f"D{rng.randrange(7)}"] * rng.randint(2, 2 if len(targets) > 1 else 3)
    rng.shuffle(targets)
    return " ".join(targets)


def random_lines(rng, sizes, repeats, depth=0):
    for _ in range(rng.randint(1, 4 if depth else 12)):
        tag, roll = rng.choice(["", "", "[a # b\\C {]"]), rng.random()
        place = ", ".join(str(rng.randint(-8, 8) / 4) for _ in range(rng.randint(1, 4)))
        place = rng.choice(["", f"({place})", f"({place})"])
        if roll < 0.6:
            pieces = [random_piece(rng, sizes, repeats) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
            probability = rng.choice([0, 0.5, 1e-9, rng.random() / 2, rng.random() / 50])
            yield f"error{tag}({probability}) {' ^ '.join(pieces)} # D1 L0"
        elif roll < 0.7:
            yield f"detector{tag}{place} D{rng.randrange(9)}"
        elif roll < 0.72:
            yield f"logical_observable{tag} L{rng.randrange(5)}"
        elif roll < 0.87 or depth == 3:
            yield f"shift_detectors{tag}{place} {rng.randrange(3)}"
        else:
            yield f"repeat{tag} {rng.randrange(5)} {{"
            yield from random_lines(rng, sizes, repeats, depth + 1)
            yield "}"


def random_models(count, hyperedges, *, repeats):
    sizes = [0, *[1] * 8, *[2] * 30, *[3, 4] * (hyperedges == "skip")]
    for seed in range(count):
        yield "\n".join(random_lines(random.Random(seed), sizes, repeats))


def mechanisms(model, hyperedges):
    """The probability of each distinct graphlike error, from Stim's own expansion."""
    merged = {}
    for instruction in model.flattened():
        if instruction.type != "error" or instruction.args_copy() == [0]:
            continue
        groups, p = instruction.target_groups(), instruction.args_copy()[0]
        for group in groups if hyperedges == "split" or len(groups) == 1 else []:
            odd = [name for name, count in Counter(map(str, group)).items() if count % 2]
            name = " ".join(sorted(odd, key=lambda name: (name[0], int(name[1:]))))
            if name and name.count("D") <= 2:
                merged[name] = merged.get(name, 0) * (1 - 2 * p) + p
    return merged


def stim_distance(model, hyperedges):
    try:
        return len(model.shortest_graphlike_error(hyperedges == "skip"))
    except ValueError as error:
        assert "Failed to find" in str(error)
        return math.inf


def check_edges(graph, model, hyperedges):
    expected = mechanisms(model, hyperedges)
    assert list(graph.edge_names) == list(expected)
    assert list(graph.vertices) == [*(f"D{k}" for k in range(model.num_detectors)), "boundary"]
    for edge, (name, p) in zip(graph.edges, expected.items(), strict=True):
        ends = [end for end in (edge.tail, edge.head) if end != "boundary"]
        digits = graph.group.format(edge.label)
        assert len(digits) == max(model.num_observables, 1)
        assert ends + [f"L{k}" for k, digit in enumerate(digits) if digit == "1"] == name.split()
        assert edge.length == pytest.approx(math.log((1 - p) / p), rel=1e-12, abs=1e-12)


@pytest.mark.parametrize("hyperedges", ["skip", "split"])
def test_random_models_have_the_edges_of_stims_expansion(hyperedges):
    for text in random_models(250, hyperedges, repeats=True):
        graph = nz.loads(text, format="dem", hyperedges=hyperedges, length="likelihood")
        check_edges(graph, stim.DetectorErrorModel(text), hyperedges)


def test_random_models_have_stims_coordinates():
    placed = 0
    for text in random_models(400, "skip", repeats=False):
        coordinates = nz.loads(text, format="dem").coordinates
        expected = stim.DetectorErrorModel(text).flattened().get_detector_coordinates()
        if coordinates is None:
            assert not any(expected.values())
            continue
        placed += 1
        assert np.isnan(coordinates[-1]).all()
        for number, place in expected.items():
            assert coordinates[number, : len(place)].tolist() == place[:3]
            assert np.isnan(coordinates[number]).all() == (not place)
    assert placed > 100


@pytest.mark.parametrize("hyperedges", ["skip", "split"])
def test_random_models_have_stims_distance(hyperedges):
    seen = set()
    for text in random_models(400, hyperedges, repeats=False):
        result = nz.shortest_cycle(nz.loads(text, format="dem", hyperedges=hyperedges))
        assert result.length == stim_distance(stim.DetectorErrorModel(text), hyperedges), text
        seen.add(result.length)
    assert seen >= {1, 2, 3, 4, math.inf}


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("hyperedges", ["skip", "split"])
@pytest.mark.parametrize(("distance", "rounds"), [(3, 12), (5, 3)])
def test_generated_circuits_have_stims_distance(code, hyperedges, distance, rounds):
    # Stim cannot decompose the errors of a larger colour code.
    circuit = noisy_circuit(code, 3 if "color" in code else distance, rounds)
    graph = nz.load(circuit, hyperedges=hyperedges)
    result = nz.shortest_cycle(graph)
    peer = circuit.shortest_graphlike_error(ignore_ungraphlike_errors=hyperedges == "skip")
    assert result.length == len(peer)

    certain = "\n".join(f"error(1) {graph.edge_names[edge]}" for edge in result.edges)
    detectors, observables, _ = stim.DetectorErrorModel(certain).compile_sampler().sample(1)
    assert observables.any() and not detectors.any()


@pytest.mark.parametrize("hyperedges", ["skip", "split"])
def test_a_folded_surface_code_has_the_edges_of_stims_expansion(hyperedges):
    model = noisy_circuit(CODES[1], 3, 20).detector_error_model(decompose_errors=True)
    assert "repeat" in str(model)
    check_edges(nz.load(model, hyperedges=hyperedges, length="likelihood"), model, hyperedges)


def test_a_model_of_many_chunks_loads_the_same_folded_or_flat():
    model = noisy_circuit(CODES[1], 7, 30).detector_error_model(decompose_errors=True)
    assert len(str(model.flattened())) > 1_000_000
    folded, flat = nz.load(model), nz.load(model.flattened())
    assert list(folded.edge_names) == list(flat.edge_names)
    assert folded.notes == flat.notes
    assert np.array_equal(folded.coordinates, flat.coordinates, equal_nan=True)
    assert nz.shortest_cycle(folded).length == stim_distance(model, "skip") == 7


@pytest.mark.parametrize("targets", ["D0 D0 L0", "D1 D0 D1 D2 L1 L0 L1", "D3 L0 D3 D3 D3 D2"])
def test_repeated_targets_cancel_as_they_do_when_stim_samples(targets):
    model = stim.DetectorErrorModel(f"error(1) {targets}")
    detectors, observables, _ = model.compile_sampler().sample(1)
    flipped = [f"D{k}" for k in np.flatnonzero(detectors)]
    flipped += [f"L{k}" for k in np.flatnonzero(observables)]
    assert list(nz.load(model).edge_names) == [" ".join(flipped)]


def test_damaged_models_are_accepted_whenever_stim_accepts_them():
    rng = random.Random(1)
    compared = 0
    for text in random_models(600, "skip", repeats=True):
        at = rng.randrange(len(text))
        text = text[:at] + rng.choice(["", *" \t\n#^}dl.e-+05"]) + text[at + rng.randrange(2) :]
        try:
            model = stim.DetectorErrorModel(text + "\n")
        except (ValueError, IndexError):
            continue
        try:
            graph = nz.loads(text, format="dem")
        except nz.InputError as error:
            # Stim reads a missing number as 0, which its documented grammar does not allow.
            assert "must hold finite numbers" in str(error), text
            continue
        compared += 1
        assert list(graph.edge_names) == list(mechanisms(model, "skip")), text
    assert compared > 150
