"""Loading files, beside pandas and NetworkX on the same ones."""

from __future__ import annotations

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx
import numpy as np
import pandas

import nzframe as nz

from .harness import Row, race, require

EDGES = 2_000_000
DOCUMENT_EDGES = 40_000


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        whole = _beside_pandas("integers", _edges(EDGES), path)
        yield whole
        tenth = _beside_pandas("integers", _edges(EDGES // 10), path)
        work = "Load a CSV of ten times the rows"
        yield Row(work, f"{EDGES // 10:,} rows", whole.ours, tenth.ours, at_most=15)
        yield _beside_pandas("decimal lengths", _with_decimals(_edges(EDGES)), path)
        yield _beside_pandas("text names", _with_names(_edges(EDGES)), path)
        yield from _beside_networkx("GraphML", Path(folder) / "edges.graphml")
        yield from _beside_networkx("GML", Path(folder) / "edges.gml")


def _edges(count: int) -> Any:
    random = np.random.default_rng(5)
    return pandas.DataFrame(
        {
            "source": random.integers(count // 2, size=count),
            "target": random.integers(count // 2, size=count),
            "length": random.integers(1, 1000, size=count),
            "label": random.integers(5, size=count),
        }
    )


def _with_decimals(frame: Any) -> Any:
    return frame.assign(length=np.random.default_rng(6).random(len(frame)) * 100)


def _with_names(frame: Any) -> Any:
    return frame.assign(**{end: "stop " + frame[end].astype(str) for end in ("source", "target")})


def _beside_pandas(kind: str, frame: Any, path: Path) -> Row:
    frame.to_csv(path, index=False)
    ours, theirs = race(
        lambda: nz.load(path, group="Z5"), lambda: pandas.read_csv(path), rounds=8, patience=6
    )
    edges = ours.answer.edges
    require(len(edges) == len(theirs.answer) == len(frame), "edges were lost in loading")
    for row in frame.iloc[::997].itertuples():
        require(edges[row.Index] == row[1:], f"edge {row.Index} was misread")
    work = f"Load a CSV of {len(frame):,} edges, {kind}"
    return Row(work, "pandas.read_csv", ours.seconds, theirs.seconds, at_most=3)


def _beside_networkx(title: str, path: Path) -> Iterator[Row]:
    written = networkx.from_pandas_edgelist(
        _edges(DOCUMENT_EDGES).rename(columns={"label": "gain"}),
        edge_attr=True,
        create_using=networkx.MultiDiGraph,
    )
    name = title.lower()
    getattr(networkx, f"write_{name}")(written, path)
    readers = lambda: nz.load(path, group="Z5"), lambda: getattr(networkx, f"read_{name}")(path)
    ours, theirs = race(*readers, rounds=3, patience=6)
    require(len(ours.answer.edges) == theirs.answer.size() == DOCUMENT_EDGES, "edges were lost")
    work, peer = f"Load {title} of {DOCUMENT_EDGES:,} edges", f"networkx.read_{name}"
    yield Row(work, peer, ours.seconds, theirs.seconds, at_most=1)
    yield Row(f"{work}: peak memory", peer, *map(_peak_megabytes, readers), at_most=1, unit="MB")


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
