"""From a Stim detector error model to its graphlike distance, against Stim's own search."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

import nzframe as nz

from .harness import Row, race, require

_Site: TypeAlias = tuple[int, int]

_PEER = "Stim's shortest_graphlike_error"
_NOISE = 0.001
_TORIC_SIDE = 17
_SURFACE_DISTANCE = 25
_TORIC = (
    f"toric code, side and rounds {_TORIC_SIDE}, circuit-level noise, X-check detectors, "
    "one observable: model to distance"
)
_SURFACE = (
    f"rotated surface code, distance and rounds {_SURFACE_DISTANCE}, circuit-level noise, "
    "decomposed errors (those with ^ skipped by both), loops folded: model to distance"
)
# In this order the X and Z checks commute, and no qubit is in two gates at once.
_STEPS = ((1, 0), (0, 1), (0, -1), (-1, 0))


def rows() -> Iterator[Row]:
    """Yield the toric code's row and the surface code's."""
    try:
        import stim
    except ImportError:
        for work in (_TORIC, _SURFACE):
            yield Row(work, _PEER, skipped="Stim is not installed")
        return
    toric = stim.Circuit(toric_memory(_TORIC_SIDE, _TORIC_SIDE, _NOISE))
    yield _row(_TORIC, toric, _TORIC_SIDE, at_most=1 / 100)
    surface = rotated_memory(_SURFACE_DISTANCE, _SURFACE_DISTANCE)
    yield _row(_SURFACE, surface, _SURFACE_DISTANCE, at_most=1.5)


def _row(work: str, circuit: Any, distance: int, at_most: float) -> Row:
    # Decomposing is what decoders ask for, and it is the form that Stim searches fastest.
    model = circuit.detector_error_model(decompose_errors=True)
    ours, theirs = race(
        lambda: nz.shortest_cycle(nz.load(model)).length,
        lambda: len(model.shortest_graphlike_error()),
        rounds=20,
    )
    require(
        ours.answer == theirs.answer == distance,
        f"{work}: we found {ours.answer} and Stim {theirs.answer}, for a distance of {distance}",
    )
    return Row(work, _PEER, ours.seconds, theirs.seconds, at_most)


def rotated_memory(distance: int, rounds: int) -> Any:
    import stim

    return stim.Circuit.generated(
        "surface_code:rotated_memory_x",
        distance=distance,
        rounds=rounds,
        after_clifford_depolarization=_NOISE,
        before_round_data_depolarization=_NOISE,
        before_measure_flip_probability=_NOISE,
        after_reset_flip_probability=_NOISE,
    )


def toric_memory(side: int, rounds: int, noise: float = _NOISE, observables: int = 1) -> str:
    """Return a circuit that keeps a logical qubit of a toric code in the X basis.

    It measures every check, but only the X checks are detectors, since they alone see the
    errors that flip its observable.
    """
    torus = _Torus(2 * side)
    checks, data = len(torus.x_checks), len(torus.data)
    cycle = _measurement_cycle(torus, noise)

    def detectors(records: list[list[int]]) -> list[str]:
        return [
            f"DETECTOR({x}, {y}, 0) {_records(back)}"
            for (x, y), back in zip(torus.x_checks, records, strict=True)
        ]

    readout = {site: at - data for at, site in enumerate(torus.data)}
    first = [[at - checks] for at in range(checks)]
    later = [[at - checks, at - 3 * checks] for at in range(checks)]
    last = [
        [at - checks - data, *(readout[torus.step(check, step)] for step in _STEPS)]
        for at, check in enumerate(torus.x_checks)
    ]
    lines = [
        f"RX {torus.qubits(torus.data)}",
        f"Z_ERROR({noise}) {torus.qubits(torus.data)}",
        *cycle,
        *detectors(first),
        f"REPEAT {rounds - 1} {{",
        *cycle,
        "SHIFT_COORDS(0, 0, 1)",
        *detectors(later),
        "}",
        f"MX({noise}) {torus.qubits(torus.data)}",
        "SHIFT_COORDS(0, 0, 1)",
        *detectors(last),
        f"OBSERVABLE_INCLUDE(0) {_records([readout[0, 2 * at] for at in range(side)])}",
        f"OBSERVABLE_INCLUDE(1) {_records([readout[2 * at + 1, 1] for at in range(side)])}"
        * (observables - 1),
    ]
    return "\n".join(lines)


class _Torus:
    """A chequerboard that wraps round, with data qubits on one colour and checks on the other."""

    def __init__(self, width: int) -> None:
        self._width = width
        sites = [(x, y) for x in range(width) for y in range(width)]
        self.data = [(x, y) for x, y in sites if x % 2 == y % 2]
        self.x_checks = [(x, y) for x, y in sites if x % 2 > y % 2]
        self.z_checks = [(x, y) for x, y in sites if x % 2 < y % 2]

    def step(self, site: _Site, step: _Site) -> _Site:
        return (site[0] + step[0]) % self._width, (site[1] + step[1]) % self._width

    def qubits(self, sites: list[_Site]) -> str:
        return " ".join(str(x * self._width + y) for x, y in sites)


def _measurement_cycle(torus: _Torus, noise: float) -> list[str]:
    x_checks, z_checks = torus.qubits(torus.x_checks), torus.qubits(torus.z_checks)
    lines = [
        f"DEPOLARIZE1({noise}) {torus.qubits(torus.data)}",
        f"RX {x_checks}",
        f"Z_ERROR({noise}) {x_checks}",
        f"R {z_checks}",
        f"X_ERROR({noise}) {z_checks}",
    ]
    for step in _STEPS:
        gates = [(check, torus.step(check, step)) for check in torus.x_checks]
        gates += [(torus.step(check, step), check) for check in torus.z_checks]
        pairs = torus.qubits([site for gate in gates for site in gate])
        lines += [f"CX {pairs}", f"DEPOLARIZE2({noise}) {pairs}"]
    return [*lines, f"M({noise}) {z_checks}", f"MX({noise}) {x_checks}"]


def _records(offsets: list[int]) -> str:
    return " ".join(f"rec[{offset}]" for offset in offsets)
