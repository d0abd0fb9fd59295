"""Twenty million edges: growth beside SciPy, peak memory, and the wait for an interrupt."""

from __future__ import annotations

import itertools
import signal
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import nzframe as nz

from . import graphs
from .groups import LABELS
from .harness import Row, in_new_process, require
from .paths import beside_scipy
from .report import system_entry

#: Each family at 2,000,000 edges, and at ten times that.
_FAMILIES: dict[str, Callable[[int], graphs.Sample]] = {
    "grid": lambda scale: graphs.grid(*[round(1000 * scale**0.5)] * 2),
    "random graph": lambda scale: graphs.random_graph(500_000 * scale, 2_000_000 * scale),
}
_TICK = 0.02


def rows() -> Iterator[Row]:
    for family, make in _FAMILIES.items():
        small, large = beside_scipy(make(1), 0), beside_scipy(make(10), 0, rounds=1)
        yield Row(f"All targets: {family} of 20,000,000 edges, Z2", "SciPy's dijkstra", *large)
        ratios = large[0] / large[1], small[0] / small[1]
        work = f"Growth of the ratio to SciPy: {family} of 20,000,000 edges"
        yield Row(work, "the ratio at a tenth of the size", *ratios, 4 / 3, "×")
    for family in _FAMILIES:
        work = f"Peak memory of a process that builds and solves that {family}"
        if sys.platform == "linux":
            yield Row(work, ours=in_new_process(peak_memory, family), at_most=200, unit="B/edge")
        else:
            yield Row(work, skipped="it is read from Linux's /proc")
    yield from _interrupts()


def peak_memory(family: str) -> float:
    graph = _FAMILIES[family](10).graph()
    results = nz.shortest_paths(graph, 0)
    result = results[len(results) - 1]
    # Unlike getrusage, this does not count the parent's memory from before the exec.
    peak = 1024 * int(system_entry("/proc/self/status", "VmHWM").split()[0])
    require(result.verify(), "verify() is not true")
    return peak / len(graph.edges)


def _interrupts() -> Iterator[Row]:
    """A random graph is the worst case: nearly every step waits for memory."""
    work = "Longest wait for an interrupt in that random graph"
    if not hasattr(signal, "setitimer"):
        yield Row(work, skipped="it needs a POSIX timer")
        return
    graph = _FAMILIES["random graph"](10).graph("F2", LABELS["F2"])
    wait, results = _longest_deafness(lambda: nz.shortest_paths(graph, 0))
    yield Row(f"{work}: first query, in F2", ours=wait, at_most=1)
    # To avoid the label of one answer is to make the solver's proof necessary for one of the two.
    target = int(np.flatnonzero(np.isfinite(results.lengths))[-1])
    result = nz.shortest_paths(graph, 0, avoid=results[target].label)[target]
    hardest = max(result, results[target], key=lambda each: each.length)
    queries: dict[str, Callable[[], Any]] = {
        "`verify()`": hardest.verify,
        "`has_nonzero_path`": lambda: nz.has_nonzero_path(graph, 0, target),
        "`shortest_cycle`": lambda: nz.shortest_cycle(graph).verify(),
    }
    for name, query in queries.items():
        wait, answer = _longest_deafness(query)
        require(answer, f"{name} is not true")
        yield Row(f"{work}: {name}", ours=wait, at_most=1)


def _longest_deafness(query: Callable[[], Any]) -> tuple[float, Any]:
    """Python runs a signal's handler exactly where it would raise ``KeyboardInterrupt``."""
    heard = [time.perf_counter()]
    before = signal.signal(signal.SIGALRM, lambda *_: heard.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    try:
        answer = query()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    heard.append(time.perf_counter())
    return max(later - earlier for earlier, later in itertools.pairwise(heard)), answer
