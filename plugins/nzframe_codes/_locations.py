"""Where in a circuit an error happens."""

from __future__ import annotations

import sys
from typing import Any


def locations(circuit: Any, names: list[str]) -> list[str]:
    """Return one fault for each of these errors, or "" where none has just that effect."""
    if not names:
        return []
    wanted = sys.modules["stim"].DetectorErrorModel("\n".join(f"error(0.1) {n}" for n in names))
    found = {
        frozenset(str(term.dem_target) for term in error.dem_error_terms): _text(place)
        for error in circuit.explain_detector_error_model_errors(
            dem_filter=wanted, reduce_to_one_representative_error=True
        )
        for place in error.circuit_error_locations[:1]
    }
    return [found.get(frozenset(name.split()), "") for name in names]


def _text(place: Any) -> str:
    """For example ``X3*Z4 from DEPOLARIZE2 3 4, tick 12``."""
    instruction = place.instruction_targets
    targets = (each.gate_target for each in instruction.targets_in_range)
    qubits = " ".join(str(each.qubit_value) for each in targets if each.qubit_value is not None)
    paulis = (each.gate_target for each in place.flipped_pauli_product)
    effect = "*".join(f"{pauli.pauli_type}{pauli.qubit_value}" for pauli in paulis)
    return f"{effect or 'wrong result'} from {instruction.gate} {qubits}, tick {place.tick_offset}"
