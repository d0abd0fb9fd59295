"""The grammar of detector error models, as a kernel that reads bytes into tables.

Each step takes a position in the text and returns the position after what it read, or `_FAILED`.
The text ends in a newline, which stops every loop, so no step checks for the end.
Stim is optional, names no line in an error, and is slow to walk from Python.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array, kernel, kernel_step

# The kinds of statement. The first five are in the order of their names.
ERROR, DETECTOR, LOGICAL_OBSERVABLE, SHIFT, REPEAT, END = range(6)
NAMES = ("error", "detector", "logical_observable", "shift_detectors", "repeat")

# A target is a detector's number, a plain number, `OBSERVABLE` plus a number, or `SEPARATOR`.
OBSERVABLE = 1 << 62
SEPARATOR = -1

# What can be wrong with a line.
BAD_NAME, BAD_TAG, BAD_NUMBER, BAD_ARGUMENTS, BAD_TARGET, BAD_SEPARATOR = range(1, 7)
NO_SPACE, NO_TARGET, NO_BRACE, TOO_LONG = range(7, 11)

# The entries of `Tables.state`. The first three count the rows filled.
STATEMENTS, ARGUMENTS, TARGETS, LINE, FAULT, FAULT_AT = range(6)

_FAILED = -1
_NEWLINE, _SPACE, _TAB, _HASH, _CARET, _COMMA, _POINT, _PLUS, _MINUS = b"\n \t#^,.+-"
_OPEN_TAG, _CLOSE_TAG, _OPEN_ARGUMENTS, _CLOSE_ARGUMENTS, _OPEN_BLOCK, _CLOSE_BLOCK = b"[](){}"
_ZERO, _NINE, _UPPER_A, _UPPER_Z, _LOWER_A, _LOWER_Z, _UNDERSCORE = b"09AZaz_"
_LOWER_D, _LOWER_E, _LOWER_L = b"del"

_NAME_WIDTH = 20
# A number this large is past every limit and has all of a float's digits, yet ten times it
# still lies below `OBSERVABLE`.
_FULL = 10**17
_TOP_POWER = 300
_LARGEST_FLOAT = float(np.finfo(np.float64).max)


class Tables(NamedTuple):
    """What `scan` fills, and last the two constant arrays that it reads."""

    kinds: Array
    lines: Array
    #: One more than the highest detector that each statement names.
    reaches: Array
    separator_counts: Array
    argument_counts: Array
    target_counts: Array
    arguments: Array
    targets: Array
    state: Array
    spellings: Array
    powers_of_ten: Array


def new_tables(size: int) -> Tables:
    """Return tables with room for any text of ``size`` bytes.

    Each statement, argument and target takes a byte of the text that no other of its kind does.
    """
    spellings = "".join(name.ljust(_NAME_WIDTH, "\0") for name in NAMES)
    return Tables(
        kinds=np.empty(size, np.int8),
        lines=np.empty(size, np.int64),
        reaches=np.empty(size, np.int64),
        separator_counts=np.empty(size, np.int32),
        argument_counts=np.empty(size, np.int32),
        target_counts=np.empty(size, np.int32),
        arguments=np.empty(size, np.float64),
        targets=np.empty(size, np.int64),
        state=np.zeros(FAULT_AT + 1, np.int64),
        spellings=np.frombuffer(spellings.encode(), np.uint8),
        powers_of_ten=10.0 ** np.arange(_TOP_POWER + 1),
    )


@kernel(checked=False)
def scan(text: Array, tables: Tables, longest_line: int) -> None:
    """Fill the tables from their first rows, up to the end of the text or the first fault."""
    state = tables.state
    state[STATEMENTS] = state[ARGUMENTS] = state[TARGETS] = 0
    start = 0
    while start < len(text):
        state[LINE] += 1
        end = _read_line(text, start, tables)
        if end != _FAILED and end - start > longest_line:
            end = _fail(tables, TOO_LONG, start)
        if end == _FAILED:
            return
        start = end + 1


@kernel_step
def _read_line(text: Array, at: int, tables: Tables) -> int:
    # Stim lets another statement follow a brace on the same line.
    at = _skip_spaces(text, at)
    while not _ends_line(text[at]):
        at = _read_statement(text, at, tables)
        if at == _FAILED:
            return _FAILED
        at = _skip_spaces(text, at)
    while text[at] != _NEWLINE:
        at += 1
    return at


@kernel_step
def _read_statement(text: Array, at: int, tables: Tables) -> int:
    row = tables.state[STATEMENTS]
    tables.state[STATEMENTS] = row + 1
    tables.lines[row] = tables.state[LINE]
    tables.reaches[row] = tables.separator_counts[row] = 0
    tables.argument_counts[row] = tables.target_counts[row] = 0
    if text[at] == _CLOSE_BLOCK:
        tables.kinds[row] = END
        return at + 1
    at = _read_name(text, at, tables, row)
    if at != _FAILED and text[at] == _OPEN_TAG:
        at = _skip_tag(text, at, tables)
    if at != _FAILED:
        at = _read_arguments(text, at, tables, row)
    if at != _FAILED:
        at = _read_targets(text, at, tables, row)
    if at != _FAILED and tables.kinds[row] == REPEAT:
        at = at + 1 if text[at] == _OPEN_BLOCK else _fail(tables, NO_BRACE, at)
    return at


@kernel_step
def _read_name(text: Array, at: int, tables: Tables, row: int) -> int:
    for kind in range(END):
        end, letter = at, kind * _NAME_WIDTH
        while tables.spellings[letter] != 0 and tables.spellings[letter] == _lower(text[end]):
            end += 1
            letter += 1
        if tables.spellings[letter] == 0 and not _continues_name(text[end]):
            tables.kinds[row] = kind
            return end
    return _fail(tables, BAD_NAME, at)


@kernel_step
def _skip_tag(text: Array, at: int, tables: Tables) -> int:
    end = at
    while text[end] != _CLOSE_TAG:
        if text[end] == _NEWLINE:
            return _fail(tables, BAD_TAG, at)
        end += 1
    return end + 1


@kernel_step
def _read_arguments(text: Array, at: int, tables: Tables, row: int) -> int:
    start, count = at, 0
    if text[at] == _OPEN_ARGUMENTS:
        while count == 0 or text[at] == _COMMA:
            at = _read_real(text, _skip_spaces(text, at + 1), tables)
            if at == _FAILED:
                return _FAILED
            at = _skip_spaces(text, at)
            count += 1
        if text[at] != _CLOSE_ARGUMENTS:
            return _fail(tables, BAD_NUMBER, at)
        at += 1
    kind = tables.kinds[row]
    if kind != DETECTOR and kind != SHIFT and count != (1 if kind == ERROR else 0):
        return _fail(tables, BAD_ARGUMENTS, start)
    tables.argument_counts[row] = count
    return at


@kernel_step
def _read_real(text: Array, start: int, tables: Tables) -> int:
    sign, at = _read_sign(text, start)
    mantissa, power, end = _read_digits(text, at, 0)
    digits, at = end - at, end
    if text[at] == _POINT:
        mantissa, dropped, end = _read_digits(text, at + 1, mantissa)
        decimals = end - at - 1
        digits, power, at = digits + decimals, power + dropped - decimals, end
    if _lower(text[at]) == _LOWER_E:
        exponent_sign, at = _read_sign(text, at + 1)
        if not _is_digit(text[at]):
            return _fail(tables, BAD_NUMBER, start)
        exponent, _, at = _read_digits(text, at, 0)
        power += exponent_sign * exponent
    size = _scaled(mantissa, power, tables.powers_of_ten)
    if digits == 0 or size > _LARGEST_FLOAT:
        return _fail(tables, BAD_NUMBER, start)
    tables.arguments[tables.state[ARGUMENTS]] = sign * size
    tables.state[ARGUMENTS] += 1
    return at


@kernel_step
def _scaled(mantissa: int, power: int, powers_of_ten: Array) -> float:
    """Dividing by an exact power keeps 0.5 and 1, where probabilities are judged, exact."""
    first = min(abs(power), _TOP_POWER)
    second = min(abs(power) - first, _TOP_POWER)
    if power < 0:
        return float(mantissa / powers_of_ten[first] / powers_of_ten[second])
    return float(mantissa * powers_of_ten[first] * powers_of_ten[second])


@kernel_step
def _read_targets(text: Array, at: int, tables: Tables, row: int) -> int:
    kind, first = tables.kinds[row], tables.state[TARGETS]
    count, reach, previous = 0, 0, SEPARATOR
    start = _skip_spaces(text, at)
    while not _ends_line(text[start]) and not (kind == REPEAT and count == 1):
        target, end = _read_target(text, start, kind)
        if end == _FAILED or (kind == SHIFT and count == 1):
            return _fail(tables, BAD_TARGET, start)
        if start == at:
            return _fail(tables, NO_SPACE, start)
        if target == SEPARATOR:
            if previous == SEPARATOR:
                return _fail(tables, BAD_SEPARATOR, start)
            tables.separator_counts[row] += 1
        elif kind <= DETECTOR and target < OBSERVABLE:
            reach = max(reach, target + 1)
        tables.targets[first + count] = previous = target
        count += 1
        at, start = end, _skip_spaces(text, end)
    if count == 0 and kind != ERROR:
        return _fail(tables, NO_TARGET, start)
    if count > 0 and previous == SEPARATOR:
        return _fail(tables, BAD_SEPARATOR, start)
    tables.target_counts[row], tables.reaches[row] = count, reach
    tables.state[TARGETS] = first + count
    return start


@kernel_step
def _read_target(text: Array, at: int, kind: int) -> tuple[int, int]:
    prefix, base = _lower(text[at]), 0
    if prefix == _CARET and kind == ERROR:
        return SEPARATOR, at + 1
    if prefix == _LOWER_D and kind <= DETECTOR:
        at += 1
    elif prefix == _LOWER_L and kind <= LOGICAL_OBSERVABLE and kind != DETECTOR:
        at, base = at + 1, OBSERVABLE
    elif kind < SHIFT:
        return 0, _FAILED
    number, _, end = _read_digits(text, at, 0)
    return base + number, end if end > at else _FAILED


@kernel_step
def _read_digits(text: Array, at: int, number: int) -> tuple[int, int, int]:
    """Append digits to a number until it is full. Return it, how many did not fit, and the end."""
    while number < _FULL and _is_digit(text[at]):
        number = 10 * number + (text[at] - _ZERO)
        at += 1
    end = at
    while _is_digit(text[end]):
        end += 1
    return number, end - at, end


@kernel_step
def _read_sign(text: Array, at: int) -> tuple[int, int]:
    if text[at] == _MINUS:
        return -1, at + 1
    return 1, at + 1 if text[at] == _PLUS else at


@kernel_step
def _skip_spaces(text: Array, at: int) -> int:
    while text[at] == _SPACE or text[at] == _TAB:
        at += 1
    return at


@kernel_step
def _fail(tables: Tables, fault: int, at: int) -> int:
    tables.state[FAULT], tables.state[FAULT_AT] = fault, at
    return _FAILED


@kernel_step
def _ends_line(byte: int) -> bool:
    return byte in (_NEWLINE, _HASH)


@kernel_step
def _is_digit(byte: int) -> bool:
    return _ZERO <= byte <= _NINE


@kernel_step
def _lower(byte: int) -> int:
    return byte + (_LOWER_A - _UPPER_A if _UPPER_A <= byte <= _UPPER_Z else 0)


@kernel_step
def _continues_name(byte: int) -> bool:
    return _LOWER_A <= _lower(byte) <= _LOWER_Z or _is_digit(byte) or byte == _UNDERSCORE
