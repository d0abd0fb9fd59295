"""Timing two things side by side, and the row of the table that results."""

from __future__ import annotations

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Row:
    """One measurement. ``ours`` and ``theirs`` are seconds, unless ``unit`` says otherwise."""

    work: str
    peer: str = ""
    ours: float | None = None
    theirs: float | None = None
    #: The most that ``ours / theirs`` may be, or ``ours`` where there is no peer.
    at_most: float | None = None
    unit: str = "s"
    #: Why the row could not be measured.
    skipped: str = ""


@dataclass(frozen=True)
class Timing:
    seconds: float
    answer: Any


def race(
    *runners: Callable[[], Any],
    rounds: int = 5,
    patience: float = 20,
    clock: Callable[[], float] = time.perf_counter,
) -> list[Timing]:
    """Run each function in turn, several times over, and keep its best time and last answer.

    Taking turns spreads the machine's moods evenly, and the best time is a warm one. A runner
    that has used ``patience`` seconds sits out the remaining rounds.
    """
    times: list[list[float]] = [[] for _ in runners]
    answers: list[Any] = [None] * len(runners)
    for _ in range(rounds + 1):
        for place, runner in enumerate(runners):
            if sum(times[place]) < patience:
                answers[place] = None
                gc.collect()
                start = clock()
                answers[place] = runner()
                times[place].append(clock() - start)
    return [Timing(min(spent), answer) for spent, answer in zip(times, answers, strict=True)]


def usual_and_worst(
    work: str, peer: str, pairs: Iterable[tuple[float, float]], at_most: float | None = None
) -> Iterator[Row]:
    """Of our times and the peer's over a family, report the median ratio and the greatest."""
    ordered = sorted(pairs, key=lambda pair: pair[0] / pair[1])
    yield Row(f"{work}: median of {len(ordered)}", peer, *ordered[len(ordered) // 2], at_most)
    yield Row(f"{work}: worst", peer, *ordered[-1], at_most)


def in_new_process(function: Callable[..., float], *arguments: str, **environment: str) -> float:
    """Call a module's function in a fresh interpreter, and return the number that it gives."""
    name = function.__name__
    program = f"from {function.__module__} import {name}; print({name}(*{arguments!r}))"
    finished = subprocess.run(
        [sys.executable, "-c", program],
        cwd=Path(__file__).parents[1],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    require(finished.returncode == 0, f"{name} failed:\n{finished.stderr}")
    return float(finished.stdout.split()[-1])


def require(condition: object, complaint: str) -> None:
    """Stop the run if an answer is wrong: its time would mean nothing."""
    if not condition:
        raise SystemExit(f"Wrong answer: {complaint}")
