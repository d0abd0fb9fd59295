"""The statements of a model as they are written, with no ``repeat`` expanded."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nzframe import InputError, limits
from nzframe.toolkit import Array, progress

from . import _scanner as scanner
from ._faults import syntax_error

# Small enough for the tables to stay in the cache, and for an interrupt to be heard.
_CHUNK = 1 << 18


@dataclass(frozen=True)
class Statements:
    """A row for each statement, with the arguments and the targets of all laid end to end."""

    kinds: Array
    lines: Array
    reaches: Array
    separator_counts: Array
    argument_counts: Array
    target_counts: Array
    arguments: Array
    targets: Array
    argument_starts: Array
    target_starts: Array

    def refusal(self, row: int, complaint: str) -> InputError:
        """Return an error that names the line of a statement."""
        return InputError(f"line {self.lines[row]}: {complaint}")

    def probabilities(self, rows: Array) -> Array:
        """Return the probabilities of some ``error`` statements."""
        return self.arguments[self.argument_starts[rows]]

    def coordinates(self, rows: Array, missing: float) -> Array:
        """Return the first three arguments of some statements."""
        axes = np.arange(3)
        given = axes < self.argument_counts[rows, None]
        coordinates = np.full(given.shape, missing)
        coordinates[given] = self.arguments[(self.argument_starts[rows, None] + axes)[given]]
        return coordinates

    def targets_of(self, rows: Array) -> tuple[Array, Array]:
        """Return the targets of some statements, and for each its owner's place in ``rows``."""
        counts = self.target_counts[rows]
        owners = np.repeat(np.arange(len(rows)), counts)
        leaps = self.target_starts[rows] - _starts(counts)
        return self.targets[np.arange(len(owners)) + leaps[owners]], owners

    def count_observables(self) -> int:
        """Return one more than the highest observable named anywhere."""
        count = max(int(self.targets.max(initial=0)) - scanner.OBSERVABLE + 1, 0)
        if count > limits.DEGREE:
            row = np.searchsorted(self.target_starts, self.targets.argmax(), "right") - 1
            raise self.refusal(
                int(row),
                f"an observable is past the limit, L{limits.DEGREE - 1}. Number them from L0 up.",
            )
        return count


def read_statements(text: str) -> Statements:
    """Read a model, or refuse a line that is not one of its statements."""
    data = text.encode(errors="replace")
    # This is the longest that `_chunks` yields, with the newline that it adds.
    tables = scanner.new_tables(min(len(data), _CHUNK + limits.LINE_LENGTH) + 2)
    parts, left = [], len(data)
    with progress("Reading the error model", len(data)) as advance:
        for chunk in _chunks(data):
            letters, left = np.frombuffer(chunk, np.uint8), max(left - len(chunk), 0)
            scanner.scan(letters, tables, limits.LINE_LENGTH, work=len(chunk), ahead=left)
            if tables.state[scanner.FAULT]:
                raise syntax_error(chunk, tables)
            parts.append(_filled_columns(tables))
            advance(len(chunk))
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    statements = Statements(
        argument_starts=_starts(columns["argument_counts"]),
        target_starts=_starts(columns["target_counts"]),
        **columns,
    )
    _check_probabilities(statements)
    return statements


def _chunks(data: bytes) -> Iterator[bytes]:
    """Yield runs of whole lines. Only a line that is too long anyway is ever cut."""
    start = 0
    while start <= len(data):
        furthest = start + _CHUNK + limits.LINE_LENGTH + 1
        end = data.find(b"\n", start + _CHUNK, furthest)
        end = furthest if end < 0 else end
        yield data[start:end] + b"\n"
        start = end + 1


def _filled_columns(tables: scanner.Tables) -> dict[str, Array]:
    """A statement's columns come first in the tables, and then the arguments and the targets."""
    statements, arguments, targets = tables.state[: scanner.TARGETS + 1]
    counts = [*[statements] * tables._fields.index("arguments"), arguments, targets]
    columns = zip(tables._fields, tables, counts, strict=False)
    return {name: column[:count].copy() for name, column, count in columns}


def _starts(counts: Array) -> Array:
    starts: Array = np.cumsum(counts, dtype=np.int64) - counts
    return starts


def _check_probabilities(statements: Statements) -> None:
    errors = np.flatnonzero(statements.kinds == scanner.ERROR)
    probabilities = statements.probabilities(errors)
    wrong = (probabilities < 0) | (probabilities > 1)
    if wrong.any():
        at = int(wrong.argmax())
        raise statements.refusal(
            errors[at], f"{probabilities[at]:.15g} is not a probability. Give one from 0 to 1."
        )
