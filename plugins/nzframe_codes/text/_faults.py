"""Putting the scanner's faults into words."""

from __future__ import annotations

import re

from nzframe import InputError, limits
from nzframe.toolkit import option, quote, suggest

from . import _scanner as scanner

# By kind of statement: its arguments, its targets, and an example.
_USAGE = (
    ("one probability, in brackets right after its name", "D and L targets", "error(0.1) D0 D1 L0"),
    ("coordinates", "D targets", "detector(1, 2) D0"),
    ("no arguments", "L targets", "logical_observable L0"),
    ("coordinates", "one whole number", "shift_detectors(0, 1) 8"),
    ("no arguments", "one whole number", "repeat 10 {"),
)
_CIRCUIT_INSTRUCTION = re.compile(r"QUBIT_COORDS|TICK|M?R[XYZ]?|M[XYZ]?|H|C[XYZ]|CNOT|\w+_ERROR")


def syntax_error(text: bytes, tables: scanner.Tables) -> InputError:
    """Return the error for the fault at which the scan of ``text`` stopped."""
    fault, at = tables.state[scanner.FAULT], tables.state[scanner.FAULT_AT]
    line = text[text.rfind(b"\n", 0, at) + 1 : text.index(b"\n", at)].decode(errors="replace")
    rest = text[at : text.index(b"\n", at)].decode(errors="replace")
    if fault == scanner.TOO_LONG or len(line.encode()) > limits.LINE_LENGTH:
        complaint = (
            f"it is longer than the limit of {limits.LINE_LENGTH:,} characters. "
            "Put one instruction on each line."
        )
    elif fault == scanner.BAD_NAME:
        complaint = _unknown_name(rest)
    else:
        kind = tables.kinds[tables.state[scanner.STATEMENTS] - 1]
        complaint = (
            f"in {quote(line.strip())}, {_what_is_wrong(fault, kind, rest)}. "
            f"Write it like {_USAGE[kind][2]!r}."
        )
    return InputError(f"line {tables.state[scanner.LINE]}: {complaint}")


def _unknown_name(rest: str) -> str:
    name = re.split(r"(?<=.)[ \t(\[]", rest, maxsplit=1)[0]
    hint = suggest(name, scanner.NAMES)
    if _CIRCUIT_INSTRUCTION.fullmatch(name):
        hint = f" If this is a circuit, use {option('format', 'stim')}."
    return (
        f"{quote(name)} is not an instruction of a detector error model.{hint} "
        f"The instructions are: {', '.join(scanner.NAMES)}."
    )


def _what_is_wrong(fault: int, kind: int, rest: str) -> str:
    name, (arguments, targets, _) = scanner.NAMES[kind], _USAGE[kind]
    word = quote(re.split(r"[ \t]", rest, maxsplit=1)[0])
    return {
        scanner.BAD_TAG: "the tag has no closing ]",
        scanner.BAD_NUMBER: "the brackets must hold finite numbers, parted by commas, and close",
        scanner.BAD_ARGUMENTS: f"{name} takes {arguments}",
        scanner.BAD_TARGET: f"{word} is out of place: {name} takes {targets}",
        scanner.BAD_SEPARATOR: "a ^ needs a target on each side",
        scanner.NO_SPACE: f"a space is missing before {word}",
        scanner.NO_TARGET: f"something is missing: {name} takes {targets}",
        scanner.NO_BRACE: "a { must follow the count, on the same line",
    }[fault]
