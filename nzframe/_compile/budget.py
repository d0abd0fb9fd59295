"""Deciding when to compile, from the time that plain Python has taken and what compiling costs.

A kernel is compiled when the rest of its job would take longer plain. Failing that, compiling is
paid from a *credit*: half the time spent in plain kernels, and all the time that compiled ones
have saved. So a process takes at most about one and a half times as long as with no compiler.
"""

from __future__ import annotations

import functools
import time
from collections.abc import Iterator
from contextlib import contextmanager

from . import compiler
from .job import Job

# Seconds, on a machine that takes `_YARDSTICK` for the loop in `_slowness`.
_YARDSTICK = 0.00025
_TO_START_NUMBA = 0.7
_TO_READ_CACHE = 0.01
_TO_COMPILE = 0.1
_TO_COMPILE_EACH_BYTE = 0.00033

# The seconds for a turn of the simplest loop. It stands in until a call is long enough to time.
_FASTEST_TURN = 1e-7
_FEWEST_TURNS_TIMED = 1000
# Credit earned on a large graph must not make a small one wait.
_MOST_COST_PER_PLAIN_SECOND = 5
# Starting Numba also serves the other cached kernels of a query, whose jobs are about as large.
_JOBS_IN_QUERY = 2

_credit = 0.0


class Account:
    """The time that one variant of a kernel has taken. Threads may lose an update, harmlessly."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._spent = 0.0
        self._turn = _FASTEST_TURN

    def record_plain(self, turns: int, seconds: float) -> None:
        global _credit
        self._spent += seconds
        _credit += seconds / 2
        if turns >= _FEWEST_TURNS_TIMED:
            self._turn = max(seconds / turns, _FASTEST_TURN)

    def record_compiled(self, turns: int) -> None:
        global _credit
        _credit += turns * self._turn

    @contextmanager
    def paying(self) -> Iterator[None]:
        global _credit
        start = time.perf_counter()
        yield
        _credit -= time.perf_counter() - start

    def is_due(self, turns: int) -> bool:
        """Tell whether to compile now, with this many turns still to do."""
        remaining = turns * self._turn
        affordable = min(
            remaining + max(_credit, 0), _MOST_COST_PER_PLAIN_SECOND * (self._spent + remaining)
        )
        to_start = 0 if compiler.is_started() else _TO_START_NUMBA
        shared = 0 if compiler.is_started() else (_JOBS_IN_QUERY - 1) * remaining
        # Most calls are settled without a look at the disk or the machine.
        if 4 * (affordable + shared) < to_start + _TO_READ_CACHE:
            return False
        if self.job.is_cached:
            return affordable + shared >= (to_start + _TO_READ_CACHE) * _slowness()
        to_compile = _TO_COMPILE + _TO_COMPILE_EACH_BYTE * self.job.snapshot.size
        return affordable >= (to_start + to_compile) * _slowness()


@functools.cache
def _slowness() -> float:
    """Return how many times slower this machine runs Python than the one of the constants."""
    times = []
    for _ in range(20):
        start, total = time.perf_counter(), 0
        for number in range(5000):
            total += number & 7
        times.append(time.perf_counter() - start)
    return min(times) / _YARDSTICK
