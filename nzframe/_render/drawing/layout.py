"""Places for vertices that have no coordinates, the same on every run.

Stress majorization makes distances on the page follow hops in the graph. Points are complex
numbers, and one hop is about 1.
"""

from __future__ import annotations

import functools
from typing import TypeAlias

import numpy as np

from ..._base.types import Array

#: Two vertices, and how far apart they should be.
Link: TypeAlias = tuple[int, int, float]

_ROUNDS = 100
# Up to this size several starts are tried, and the tidiest result is kept.
_SMALL = 40
_STARTS = 16


@functools.lru_cache(maxsize=32)
def layout(size: int, links: tuple[Link, ...]) -> Array:
    """Return a point for each vertex. The long axis is level, and vertex 0 on the left."""
    if size < 2:
        return np.zeros(size, np.complex128)
    distances = _distances(size, links)
    chance = np.random.default_rng(0)
    noise = chance.standard_normal((_STARTS if size <= _SMALL else 1, size, 2)) @ [1, 1j]
    noise[0] = _scaled(distances) + 0.05 * noise[0]
    candidates = _relaxed(noise, distances)
    pairs = np.array([link[:2] for link in links if link[0] != link[1]], np.intp).reshape(-1, 2)
    if len(candidates) > 1 and len(pairs) <= 4 * _SMALL:
        return _levelled(min(candidates, key=lambda points: _untidiness(points, pairs, distances)))
    return _levelled(candidates[0])


def _distances(size: int, links: tuple[Link, ...]) -> Array:
    distances = np.full((size, size), np.inf, np.float32)
    for one, other, length in links:
        distances[one, other] = distances[other, one] = min(length, distances[one, other])
    np.fill_diagonal(distances, 0)
    for middle in range(size):
        np.minimum(distances, distances[:, middle, None] + distances[middle], out=distances)
    joined = np.isfinite(distances)
    reach = np.where(joined, distances, 0).max(axis=1)
    apart = (reach[:, None] + reach) / 4 + max(1.1, np.sqrt(size) / 3)
    return np.where(joined, distances, apart).astype(np.float64)


def _scaled(distances: Array) -> Array:
    """Classical scaling, with its axes found by iteration so that no library picks their signs."""
    squares = distances**2
    centred = squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares.mean() - squares
    axes = np.random.default_rng(1).standard_normal((2, len(distances)))
    for _ in range(40):
        axes = axes @ centred
        axes[0] /= np.linalg.norm(axes[0]) + 1e-12
        axes[1] -= axes[0] * (axes[0] @ axes[1])
        axes[1] /= np.linalg.norm(axes[1]) + 1e-12
    spreads = np.sqrt(np.abs(np.einsum("ai,ij,aj->a", axes, centred, axes)) / 2)
    points: Array = (spreads * [1, 1j]) @ axes
    return points


def _relaxed(points: Array, distances: Array) -> Array:
    size = len(distances)
    weights = 1 / (distances + np.eye(size)) ** 2 - np.eye(size)
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / size).astype(np.complex128)
    pulls = weights * distances
    for _ in range(_ROUNDS):
        offsets = points[:, :, None] - points[:, None, :]
        forces = np.einsum("sij,sij->si", offsets, pulls / (np.abs(offsets) + 1e-9))
        points = np.einsum("si,ij->sj", forces, solver)
    return points


def _untidiness(points: Array, pairs: Array, distances: Array) -> float:
    starts, spans = points[pairs[:, 0], None], (points[pairs[:, 1]] - points[pairs[:, 0]])[:, None]
    # Each vertex as seen from each edge, which runs from 0 to 1.
    seen = (points - starts) / (spans + 1e-12)
    grazes = (np.abs(seen.imag) < 0.12) & (np.abs(seen.real - 0.5) < 0.45)
    straddles = seen[:, pairs[:, 0]].imag * seen[:, pairs[:, 1]].imag < -1e-9
    apart = np.abs(points[:, None] - points)
    stress = (((apart - distances) / (distances + np.eye(len(points)))) ** 2).sum()
    return round(float(stress + 0.4 * (straddles & straddles.T).sum() + grazes.sum()), 3)


def _levelled(points: Array) -> Array:
    points = points - points.mean()
    moment = (points**2).sum()
    # A round figure has no long axis, so its first vertex shows the way.
    heading = np.sqrt(moment) if abs(moment) > 0.05 * (np.abs(points) ** 2).sum() else points[0]
    points = points * np.exp(-1j * np.angle(heading))
    points = -points if points[0].real > 0 else points
    return np.asarray(points.conj() if points[1].imag > 0 else points)
