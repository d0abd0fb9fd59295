"""Where the vertices of an excerpt go on the page."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.types import Array
from ..._graph.graph import Graph
from .excerpt import Excerpt
from .geometry import Box, bounds
from .layout import layout
from .projection import View, flattened, is_solid

_CANVAS = 680 + 400j
_HOP = 125
_MOST_STRETCH = 1.5
_POOL, _SAMPLED = 200_000, 1800


@dataclass(frozen=True)
class Places:
    vertices: Array
    trails: list[Array]
    #: Other vertices among the trails, to show the lie of the land.
    sample: Array


def places_of(graph: Graph, excerpt: Excerpt, ends: list[tuple[int, int]], view: View) -> Places:
    """``ends`` are those of the excerpt's edges and then its gaps, as places in its vertices."""
    if excerpt.is_placed:
        return _by_coordinates(graph, excerpt, view)
    lengths = [1.0] * len(excerpt.edges) + [4.0] * len(excerpt.gaps)
    links = {(min(pair), max(pair), length) for pair, length in zip(ends, lengths, strict=True)}
    points = layout(len(excerpt.vertices), tuple(sorted(links)))
    size = 2 * bounds(points).half + 1e-9 * (1 + 1j)
    across, down = _CANVAS.real / size.real, _CANVAS.imag / size.imag
    crowding = max(1, 0.8 * len(ends) / (len(points) or 1))
    down = min(down, across * _MOST_STRETCH, _HOP * crowding)
    across = min(across, down * _MOST_STRETCH)
    return Places(points.real * across + 1j * points.imag * down, [], np.empty(0, np.complex128))


def _by_coordinates(graph: Graph, excerpt: Excerpt, view: View) -> Places:
    coordinates = graph.coordinates
    assert coordinates is not None
    parts = [np.array(excerpt.vertices), *(trail.vertices for trail in excerpt.trails)]
    drawn = np.concatenate(parts)
    others = np.arange(0, len(coordinates) if excerpt.trails else 0, len(coordinates) // _POOL + 1)
    everything = coordinates[np.append(drawn, others)]
    points = flattened(everything, view if is_solid(graph) else None)
    points, sample = points[: len(drawn)], points[len(drawn) :]
    adrift = np.isnan(points)
    centre, half = bounds(points[~adrift])
    scale = 1 / (2 * max(half.real / _CANVAS.real, half.imag / _CANVAS.imag) or 1)
    points, sample, half = (points - centre) * scale, (sample - centre) * scale, half * scale
    # Vertices with no coordinates stand in a row underneath.
    names, columns = np.unique(drawn[adrift], return_inverse=True)
    points[adrift] = (columns - (len(names) - 1) / 2) * min(90, _CANVAS.real / (len(names) or 1))
    points[adrift] += 1j * (half.imag + 60)
    window = Box(0j, complex(max(half.real, 240), max(half.imag, 100)))
    sample = sample[window.covers(sample, 24)]
    sample = np.random.default_rng(0).permutation(sample)[:_SAMPLED]
    vertices, *trails = np.split(points, np.cumsum([len(part) for part in parts[:-1]], dtype=int))
    return Places(vertices, trails, sample)
