"""What ``repeat`` and ``shift_detectors`` do: how often each statement runs, and at what offset.

An *offset* is four floats: the shift of the detector numbers, then of three coordinates. Floats
are exact far beyond the limits, and unlike integers stay small under any nesting of blocks.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from nzframe import InputError, limits
from nzframe.toolkit import Array

from . import _scanner as scanner
from ._statements import Statements

# Counts stop growing here, so that none becomes infinite.
_COUNTLESS = 1e30


@dataclass
class _Block:
    """A ``repeat`` from row ``start`` to row ``stop``, or the whole model."""

    parent: int
    start: int
    count: int
    entry_offset: Array
    stop: int = 0
    #: What one pass adds to the offset.
    stride: Array = field(default_factory=lambda: np.zeros(4))
    #: How often the body runs, counting the blocks round it.
    runs: float = 1
    #: How many of those runs land on the very same detectors.
    coincident_runs: float = 1
    #: How far the detectors of the last run lie beyond those of the first.
    travel: float = 0

    @property
    def moves(self) -> bool:
        """Whether the passes differ, so that they have to be written out."""
        return bool(self.runs > 0 and self.count > 1 and self.stride[0] > 0)


class Schedule:
    """The control flow of a model, worked out without expanding anything."""

    def __init__(self, statements: Statements) -> None:
        self._statements = statements
        is_control = statements.kinds >= scanner.SHIFT
        # Between one control statement and the next, all rows share a block and an offset.
        self._stretch_of_row = np.cumsum(is_control, dtype=np.int32)
        with np.errstate(over="ignore", invalid="ignore"):
            self._blocks, owners, self._offsets = _trace(statements, np.flatnonzero(is_control))
        _count_runs(self._blocks)
        self._runs = np.array([block.runs for block in owners], float)
        self._coincident_runs = np.array([block.coincident_runs for block in owners], float)
        self._last_shifts = self._offsets[:, 0] + [block.travel for block in owners]

    def runs(self, rows: Array) -> Array:
        """Return how often each of some statements runs."""
        return self._runs.take(self._stretch_of_row[rows])

    def coincident_runs(self, rows: Array) -> Array:
        """Return how many runs of each statement one entry from `unroll` stands for."""
        return self._coincident_runs.take(self._stretch_of_row[rows])

    def first_offsets(self, rows: Array) -> Array:
        """Return the offset at which each of some statements first runs."""
        return self._offsets.take(self._stretch_of_row[rows], axis=0)

    def count_unrolled(self, rows: Array) -> int:
        """Return how many entries `unroll` would write for these rows."""
        return round(float((self.runs(rows) / np.maximum(self.coincident_runs(rows), 1)).sum()))

    def count_detectors(self) -> int:
        """Return one more than the highest detector that any run of any statement names."""
        reaches, stretches = self._statements.reaches, self._stretch_of_row
        live = (reaches > 0) & (self._runs > 0).take(stretches)
        ends = (reaches + self._last_shifts.take(stretches)) * live
        if ends.max(initial=0) >= limits.VERTICES:
            raise self._statements.refusal(
                int(np.argmax(ends >= limits.VERTICES)),
                f"with its shifts and repeats, a detector is past the limit of "
                f"{limits.VERTICES:,} vertices. Use lower numbers or fewer rounds.",
            )
        return int(ends.max(initial=0))

    def check_size(self, rows: Array, limit: int, things: str) -> None:
        """Refuse a model in which these rows would run more than ``limit`` times in all."""
        runs = self.runs(rows)
        if runs.sum() <= limit:
            return
        complaint = f"{count_text(runs.sum())} {things}, and the limit is {limit:,}."
        busiest = rows[runs.argmax()]
        around = [block for block in self._blocks[1:] if block.start < busiest < block.stop]
        if not around:
            raise InputError(f"The model has {complaint} Load a smaller one.")
        raise self._statements.refusal(
            max(around, key=lambda block: block.count).start,
            f"this repeat would take the model to {complaint} Use fewer rounds.",
        )

    def unroll(self, rows: Array, values: Array, *, shifted: int | slice | None = None) -> Array:
        """Write out a value for each of the sorted ``rows`` once per run, in running order.

        ``shifted`` is the part of the offset that moves the values from one pass to the next.
        Passes that name the same detectors are written once. Call `check_size` first.
        """
        moving = [block for block in self._blocks if block.moves]
        marks = {row: block for block in moving for row in (block.start, block.stop)}
        ordered = sorted(marks)
        bodies: list[list[Array]] = [[]]
        done = 0
        for row, reached in zip(ordered, np.searchsorted(rows, ordered).tolist(), strict=True):
            bodies[-1].append(values[done:reached])
            done, block = reached, marks[row]
            if row == block.start:
                bodies.append([])
            else:
                body = np.concatenate(bodies.pop())
                stride = 0 if shifted is None else block.stride[shifted]
                bodies[-1].append(_repeated(body, block.count, stride))
        return np.concatenate([*bodies[0], values[done:]])


def count_text(count: float) -> str:
    """Write a number of runs, which is exact only while a float can hold it."""
    return f"{count:,.0f}" if count <= 1e15 else "more than 10^15"


def _trace(statements: Statements, controls: Array) -> tuple[list[_Block], list[_Block], Array]:
    """Return the blocks, and for each stretch its innermost block and its first offset."""
    offset, current = np.zeros(4), 0
    blocks = [_Block(parent=0, start=-1, count=1, entry_offset=offset)]
    owners, offsets = [blocks[0]], [offset]
    for row, coordinates in zip(
        controls.tolist(), statements.coordinates(controls, missing=0.0), strict=True
    ):
        if statements.kinds[row] == scanner.END:
            if current == 0:
                raise statements.refusal(row, "this } closes no repeat. Remove it.")
            offset = _close(blocks[current], row, offset)
            current = blocks[current].parent
        else:
            number = int(statements.targets[statements.target_starts[row]])
            if statements.kinds[row] == scanner.SHIFT:
                offset = np.add(offset, [number, *coordinates])
            else:
                blocks.append(_Block(current, row, number, offset))
                current = len(blocks) - 1
        owners.append(blocks[current])
        offsets.append(offset)
    if current != 0:
        raise statements.refusal(
            blocks[current].start, "this repeat is never closed. Add a } on a line of its own."
        )
    return blocks, owners, np.array(offsets)


def _close(block: _Block, row: int, offset: Array) -> Array:
    """End a block's first pass at ``offset``, and return the offset after its last."""
    block.stop, block.stride = row, offset - block.entry_offset
    after: Array = block.entry_offset + (block.count * block.stride if block.count else 0)
    after[0] = min(after[0], _COUNTLESS)
    return after


def _count_runs(blocks: list[_Block]) -> None:
    for block in blocks[1:]:
        parent = blocks[block.parent]
        block.runs = min(parent.runs * block.count, _COUNTLESS)
        coincident = 1 if block.moves else block.count
        block.coincident_runs = min(parent.coincident_runs * coincident, _COUNTLESS)
        block.travel = parent.travel + (block.count - 1) * block.stride[0]


def _repeated(body: Array, count: int, stride: Array | int) -> Array:
    if len(body) == 0:
        return body
    passes = np.arange(count, dtype=body.dtype).reshape(-1, *[1] * body.ndim)
    with np.errstate(over="ignore", invalid="ignore"):
        copies: Array = body + passes * stride
    return copies.reshape(-1, *body.shape[1:])
