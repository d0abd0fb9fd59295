"""The waits of a new process. Nothing is imported at the top that would shorten them."""

from __future__ import annotations

import importlib
import tempfile
import time
from collections.abc import Iterator

from .harness import Row, in_new_process, require

_CELL = """%%nzpath a d --group D4 --out route
a b 1 r
b d 1 r^-1
a c 2 s
c d 1 r^2 s
"""
_TRIES = 3


def rows() -> Iterator[Row]:
    yield Row("`import nzframe`", ours=min(in_new_process(first_import) for _ in range(_TRIES)))
    work = "`%load_ext nzframe` and a first small cell, in a running IPython shell"
    yield Row(work, ours=min(in_new_process(first_cell) for _ in range(_TRIES)))
    for query in "shortest_paths", "shortest_cycle":
        work = f"First `{query}` of a process in the 1000×1000 grid"
        with tempfile.TemporaryDirectory() as cache:
            cold, *warm = (
                in_new_process(first_query, query, NUMBA_CACHE_DIR=cache) for _ in range(_TRIES)
            )
        yield Row(f"{work}, cold compiler cache", ours=cold)
        yield Row(f"{work}, warm compiler cache", ours=min(warm))


def first_import() -> float:
    start = time.perf_counter()
    importlib.import_module("nzframe")
    return time.perf_counter() - start


def first_cell() -> float:
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    start = time.perf_counter()
    for cell in "%load_ext nzframe", _CELL:
        shell.run_cell(cell).raise_error()
    seconds = time.perf_counter() - start
    require(shell.user_ns["route"].vertices == ["a", "c", "d"], "the cell found another path")
    return seconds


def first_query(query: str) -> float:
    """The graph is built, but not yet indexed, and Numba is not yet imported."""
    import nzframe as nz

    from . import graphs

    graph = graphs.grid(1000, 1000).graph()
    start = time.perf_counter()
    result = nz.shortest_paths(graph, 0)[1] if "paths" in query else nz.shortest_cycle(graph)
    seconds = time.perf_counter() - start
    require(result.found and result.verify(), f"{query} found nothing")
    return seconds
