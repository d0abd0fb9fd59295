"""Graphs that would make a careless implementation quadratic, each at two sizes."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import nzframe as nz

from . import graphs
from .checks import check_all_targets, scipy_search
from .groups import LABELS
from .harness import Row, race

_VERTICES = 1_000_000
# Linear growth gives 10 and quadratic 100. The logarithm and the caches lie in between.
_NEAR_LINEAR = 20


def rows() -> Iterator[Row]:
    yield _row("a ladder labelled in F2", lambda size: graphs.grid(size // 2, 2), "F2")
    yield _row("blossoms nested as deep as the graph is long", graphs.nested_blossoms)
    yield _row("a star of parallel pairs", graphs.star)
    yield _row("a grid with all lengths equal", functools.partial(_level_grid, 1))
    yield _row("a grid with all lengths zero", functools.partial(_level_grid, 0))


def _level_grid(length: int, size: int) -> graphs.Sample:
    grid = graphs.grid(math.isqrt(size), math.isqrt(size))
    return replace(grid, lengths=grid.lengths * 0 + length)


def _row(name: str, make: Callable[[int], graphs.Sample], group: str = "Z2") -> Row:
    samples = make(_VERTICES), make(_VERTICES // 10)
    built = [sample.graph(group, LABELS.get(group, [1])) for sample in samples]
    large, small = race(*(functools.partial(nz.shortest_paths, graph, 0) for graph in built))
    for sample, timing in zip(samples, (large, small), strict=True):
        check_all_targets(timing.answer, scipy_search(sample.matrix(), 0), proofs=1)
    work = f"All targets, {_VERTICES:,} vertices: {name}"
    return Row(work, "a tenth of the size", large.seconds, small.seconds, _NEAR_LINEAR)
