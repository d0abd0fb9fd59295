"""A whole process under the default choice of when to compile, beside "never" and "always"."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from . import graphs
from .harness import Row, race, require

_SIDES = 30, 100, 200, 300, 500, 1000
# The default may take this many times as long as "never".
_OVER_NEVER = 1.5


def rows() -> Iterator[Row]:
    for side in _SIDES:
        with tempfile.TemporaryDirectory() as folder:
            yield from _rows_for(_grid_file(side, Path(folder)), 2 * side * (side - 1))


def _grid_file(side: int, folder: Path) -> Path:
    grid, file = graphs.grid(side, side), folder / "grid.csv"
    np.savetxt(file, np.column_stack([grid.tails, grid.heads, grid.lengths, grid.labelled]), "%d")
    return file


def _rows_for(file: Path, edges: int) -> Iterator[Row]:
    # "always" goes before the default, and leaves it a warm cache.
    caches = {"empty": None, "warm": file.with_name("cache")}
    runs = [partial(_run, file, m, cache) for cache in caches.values() for m in ("always", "auto")]
    never, *others = race(partial(_run, file, "never", None), *runs, rounds=3, patience=12)
    for state, always, default in zip(caches, others[::2], others[1::2], strict=True):
        work = f"`nzframe FILE 0` in a grid of {edges:,} edges, {state} compiler cache"
        if never.seconds < always.seconds:
            yield Row(work, "`never`, the better", default.seconds, never.seconds, _OVER_NEVER)
        else:
            yield Row(work, "`always`, the better", default.seconds, always.seconds)


def _run(file: Path, mode: str, cache: Path | None) -> None:
    with tempfile.TemporaryDirectory() as empty:
        variables = {"NZFRAME_COMPILE": mode, "NUMBA_CACHE_DIR": str(cache or empty)}
        command = sys.executable, "-m", "nzframe", file, "0", "--group", "Z2", "--quiet"
        finished = subprocess.run(command, env=os.environ | variables)
    require(finished.returncode == 0, f"the command failed on {file}")
