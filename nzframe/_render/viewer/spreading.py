"""Places for a large graph that has no coordinates: a sparse stress layout.

Each vertex is held at its true distance from its neighbours and from a few far-flung pivots, so a
road network comes out much like its map.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._base.types import Array
from ..._search.network import Network

_PIVOTS = 40
_ROUNDS = 60
_EVENING, _EVENING_OF_THICKET = 0.4, 0.8


def spread(network: Network) -> Array:
    """Return a complex point for each vertex. The components stand side by side."""
    from scipy import sparse
    from scipy.sparse import csgraph

    lengths = network.lengths.astype(float)
    typical = np.median(lengths[lengths > 0]) if lengths.any() else 1
    lengths = np.clip(lengths / typical, 0.05, 50)
    ends = np.sort([network.tails, network.heads], axis=0).astype(np.int64)
    firsts = np.unique(ends[0] * network.size + ends[1], return_index=True)[1]
    firsts = firsts[ends[0, firsts] != ends[1, firsts]]
    places = tuple(ends[:, firsts].astype(np.int32))
    matrix = sparse.csr_array((lengths[firsts], places), (network.size,) * 2)
    owners = csgraph.connected_components(matrix, directed=False)[1]
    order = np.argsort(owners, kind="stable")
    parts = sorted(np.split(order, np.flatnonzero(np.diff(owners[order])) + 1), key=len)[::-1]
    points, corner, next_row, width = np.zeros(network.size, complex), 0j, 0.0, 0.0
    for part in parts:
        own = _component(matrix[part][:, part]) if len(part) > 2 else np.arange(len(part)) + 0j
        own -= complex(own.real.min(), own.imag.min())
        width = width or max(own.real.max(), 1.5 * (network.size - len(part)) ** 0.5, 1)
        if corner.real and corner.real + own.real.max() > width:
            corner = 1j * next_row
        points[part], gap = own + corner, width / 40
        corner, next_row = (
            corner + own.real.max() + gap,
            max(next_row, points[part].imag.max() + gap),
        )
    return points


def _component(matrix: Any) -> Array:
    from scipy.sparse import csgraph

    size, pivots, rows = matrix.shape[0], [0], list[Array]()
    nearest = np.full(size, np.inf)
    for _ in range(min(_PIVOTS, size)):
        rows.append(csgraph.dijkstra(matrix, directed=False, indices=pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
        pivots.append(int(nearest.argmax()))
    distances = np.array(rows).T
    squares = distances**2 - (distances**2).mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = squares @ np.linalg.eigh(squares.T @ squares)[1][:, -2:] @ [1j, 1]
    points *= distances.mean() / (np.abs(points[:, None] - points[pivots[:-1]]).mean() or 1)
    points += np.random.default_rng(0).normal(0, 0.1, (size, 2)) @ [1, 1j]

    edges = (matrix + matrix.T).tocoo()
    # A pivot stands for its share of the vertices.
    far = np.where(distances > 0, size / len(rows) / np.maximum(distances, 1) ** 2, 0)
    near = 1 / edges.data**2
    totals = far.sum(axis=1) + np.bincount(edges.row, near, size)
    for _ in range(_ROUNDS):
        wanted = (far * _at_distance(points[:, None], points[pivots[:-1]], distances)).sum(axis=1)
        pulls = near * _at_distance(points[edges.row], points[edges.col], edges.data)
        wanted += np.bincount(edges.row, pulls.real, size) + 1j * np.bincount(
            edges.row, pulls.imag, size
        )
        points = (points + 2 * wanted / totals) / 3
    return _evened(points, _EVENING_OF_THICKET if matrix.nnz > 3 * size else _EVENING)


def _evened(points: Array, part: float) -> Array:
    """Let the crowded middle out towards an even disc, and lay the long side level."""
    points = points - complex(np.median(points.real), np.median(points.imag))
    points *= np.exp(-0.5j * np.angle((points**2).sum()))
    radii = np.abs(points) + 1e-9
    even = np.sqrt((np.argsort(np.argsort(radii)) + 0.5) / len(radii)) * np.quantile(radii, 0.99)
    evened: Array = points * (1 - part + part * even / radii)
    return evened


def _at_distance(points: Array, anchors: Array, distances: Array) -> Array:
    """Return where each point would be, if it were just so far from its anchor."""
    offsets = points - anchors
    moved: Array = anchors + offsets * (distances / (np.abs(offsets) + 1e-9))
    return moved
