"""From the text of a detector error model to its graph."""

from __future__ import annotations

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, progress, quote

from . import _remarks as remarks
from ._detectors import Detectors
from ._edges import EXPANSION_STEPS, error_strengths, expand_edges
from ._names import MechanismNames
from ._options import Options
from ._pieces import cut_pieces
from ._scanner import ERROR
from ._schedule import Schedule
from ._size import checked_detector_count
from ._statements import Statements, read_statements


def model_graph(text: str, options: Options) -> nz.Graph:
    """Return the graph whose non-zero cycles are the model's graphlike logical errors."""
    statements = read_statements(text)
    schedule = Schedule(statements)
    observable_count = statements.count_observables()
    _check_observable(options.observable, observable_count)
    errors, impossible = _errors_that_run(statements, schedule)
    pieces = cut_pieces(statements, errors, split=options.split)
    boundary = checked_detector_count(statements, schedule, pieces)

    strengths = error_strengths(statements, schedule, pieces.rows) if options.likelihood else None
    width, labels = _labels(pieces.flip_sets, observable_count, options.observable)
    reason = ""
    if not any(labels):
        reason = remarks.unlabelled_reason(
            statements, errors, pieces, observable_count, options.observable
        )
    with progress("Expanding the model", EXPANSION_STEPS + 3) as advance:
        edges = expand_edges(pieces, schedule, boundary, strengths, advance)
        detectors = Detectors.of(edges, boundary)
        names = detectors.names()
        advance(1)
        coordinates = detectors.coordinates(statements, schedule)
        advance(1)
        graph = nz.Graph.from_arrays(
            detectors.positions(edges.tails),
            detectors.positions(edges.heads),
            edges.lengths,
            edges.flips,
            f"bits({width})",
            vertices=names,
            label_table=labels,
            notes=remarks.notes(schedule, pieces, impossible, detectors.left_out),
            coordinates=coordinates,
            edge_names=MechanismNames(edges, pieces.flip_sets, boundary),
            unlabelled_reason=reason,
        )
        advance(1)
    return graph


def _check_observable(observable: int | None, count: int) -> None:
    if observable is not None and observable >= count:
        has = {0: "no observables", 1: "only L0"}.get(count, f"L0 to L{count - 1}")
        raise nz.InputError(
            f"There is no observable {quote(observable)}: the model has {has}. "
            "Leave out observable= to count them all."
        )


def _errors_that_run(statements: Statements, schedule: Schedule) -> tuple[Array, Array]:
    """Return the rows of the errors that can happen, and of those with probability 0."""
    rows = np.flatnonzero(statements.kinds == ERROR)
    rows = rows[schedule.runs(rows) > 0]
    possible = statements.probabilities(rows) > 0
    return rows[possible], rows[~possible]


def _labels(
    flip_sets: list[tuple[int, ...]], count: int, observable: int | None
) -> tuple[int, list[int]]:
    """Return the number of bits, and a label for each set. L0 is the leftmost, highest bit."""
    if observable is not None:
        return 1, [int(observable in flips) for flips in flip_sets]
    return max(count, 1), [sum(1 << (count - 1 - k) for k in flips) for flips in flip_sets]
