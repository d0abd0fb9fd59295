"""The vertices of a model's graph: its detectors, where they lie, and the boundary."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from nzframe.toolkit import Array, pieces

from ._edges import Edges
from .text._scanner import DETECTOR
from .text._schedule import Schedule
from .text._statements import Statements

# Without a bound on unused detectors, the one line "error(0.1) D150000000" would fill memory.
_MOST_UNUSED = 1_000_000
_NAMED_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class Detectors:
    """The detectors that become vertices, in rising order. The boundary comes after them."""

    numbers: Array
    #: How many the model has, which is also the boundary's number in `Edges`.
    declared: int

    @classmethod
    def of(cls, edges: Edges, declared: int) -> Detectors:
        """Take every detector, or only those with an edge if the rest are far too many."""
        if declared <= most_vertices(len(edges.tails)):
            return cls(np.arange(declared), declared)
        used = np.union1d(edges.tails, edges.heads)
        return cls(used[used < declared], declared)

    @property
    def left_out(self) -> int:
        """How many detectors are not vertices."""
        return self.declared - len(self.numbers)

    def names(self) -> list[str]:
        """Return the name of each vertex."""
        names: list[str] = []
        # One format for many detectors is much quicker than one each, but hears no interrupt.
        for piece in pieces("Naming detectors", len(self.numbers), _NAMED_AT_ONCE):
            numbers = tuple(self.numbers[piece].tolist())
            names += ("D%d " * len(numbers) % numbers).split()
        names.append("boundary")
        return names

    def positions(self, numbers: Array) -> Array:
        """Return the vertex of each detector, or of the boundary."""
        return np.searchsorted(self.numbers, numbers) if self.left_out else numbers

    def coordinates(self, statements: Statements, schedule: Schedule) -> Array | None:
        """Return 2 or 3 coordinates for each vertex, or ``None`` if the model gives none."""
        rows = np.flatnonzero(statements.kinds == DETECTOR)
        rows = rows[schedule.runs(rows) > 0]
        axes = statements.argument_counts[rows].max(initial=0)
        if axes == 0:
            return None
        numbers, places = _declarations(statements, schedule, rows)
        if self.left_out:
            wanted = np.isin(numbers, self.numbers)
            numbers, places = numbers[wanted], places[wanted]
        coordinates = np.full((len(self.numbers) + 1, 3), np.nan)
        coordinates[self.positions(numbers)] = places
        if axes == 1:
            coordinates[~np.isnan(coordinates[:, 0]), 1] = 0
        return coordinates[:, : max(axes, 2)]


def most_vertices(edge_count: int) -> int:
    """Return how many detectors a graph with this many edges keeps at most."""
    return 2 * edge_count + _MOST_UNUSED


def _declarations(statements: Statements, schedule: Schedule, rows: Array) -> tuple[Array, Array]:
    """Return the declared detectors and their coordinates. As in Stim, the first ones stand."""
    numbers, owners = statements.targets_of(rows)
    rows = rows[owners]
    relative = np.column_stack([numbers, statements.coordinates(rows, missing=np.nan)])
    with np.errstate(over="ignore", invalid="ignore"):
        first_runs = relative + schedule.first_offsets(rows)
    absolute = schedule.unroll(rows, first_runs, shifted=slice(None))
    declared, firsts = np.unique(absolute[:, 0].astype(np.int64), return_index=True)
    return declared, absolute[firsts, 1:]
