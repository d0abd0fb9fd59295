"""Where a graph's vertices are in the viewer, and how much of it is drawn behind the answer."""

from __future__ import annotations

import weakref
from typing import NamedTuple

import numpy as np

from ..._base.types import Array, Flags
from ..._graph.graph import Graph
from ..._search.dijkstra import Search
from ..._search.network import Network
from ..drawing.excerpt import is_placed
from ..drawing.layout import layout
from ..drawing.mesh import is_mesh, solid_of
from ..drawing.projection import View, is_solid, normalized, turned
from .spreading import spread

# A graph with no coordinates is laid out whole up to this size, and with care up to this one.
_LAID_OUT, _SMALL = 12_000, 60
# With this many edges for each vertex, merging near vertices would leave as many edges as before.
_DENSE = 4
_NONE = np.empty((0, 3), np.intp)

_layouts: weakref.WeakKeyDictionary[Graph, Array] = weakref.WeakKeyDictionary()


class Background(NamedTuple):
    #: A row for each vertex, NaN where it has no place. Any further rows stand for merged vertices.
    points: Array
    #: Edges of the graph, and lines and triangles that stand for many, by rows of `points`.
    edges: Array
    lines: Array
    triangles: Array
    #: How far a merged vertex may be from those that it stands for.
    roughness: float = 0
    caption: str = ""


def background_of(graph: Graph, view: View, needed: Array, most: int) -> Background:
    """Draw about ``most`` edges or triangles. The ``needed`` vertices are sure to have places."""
    network, no_lines = graph._network, _NONE[:, :2]
    edges = np.arange(len(network.tails))
    if is_mesh(graph):
        solid = solid_of(graph)
        points, triangles = turned(solid.points, view), solid.triangles
        if len(triangles) <= most:
            return Background(
                points, edges[: len(edges) * (len(edges) <= most // 2)], no_lines, triangles
            )
        points, triangles, cell = _merged(points, triangles, most)
        caption = f"The surface is simplified to {len(triangles):,} triangles."
        return Background(points, edges[:0], no_lines, triangles, cell, caption)
    points = _by_coordinates(graph, view) if is_placed(graph) else _laid_out(graph, needed)
    has_place: Flags = ~np.isnan(points[:, 0])
    at_ends: list[Flags] = [has_place.take(ends) for ends in (network.tails, network.heads)]
    is_part = not (is_placed(graph) or has_place.all())
    edges = edges[at_ends[0] & at_ends[1] if is_part else at_ends[0] | at_ends[1]]
    caption = f"Only the {has_place.sum():,} vertices nearest the answer are drawn." * is_part
    if len(edges) <= most:
        return Background(points, edges, no_lines, _NONE, caption=caption)
    if len(edges) > _DENSE * has_place.sum() and has_place.sum() < most // 2:
        edges = np.sort(np.random.default_rng(0).choice(edges, most, replace=False))
        caption += f" The background is a sample of {most:,} of the {len(network.tails):,} edges."
        return Background(points, edges, no_lines, _NONE, caption=caption.strip())
    edges = edges[(at_ends[0] & at_ends[1])[edges]]
    points, lines, _ = _merged(
        points, np.stack([network.tails[edges], network.heads[edges]], 1), most
    )
    caption += f" The background is simplified to {len(lines):,} lines."
    return Background(points, edges[:0], lines, _NONE, caption=caption.strip())


def _by_coordinates(graph: Graph, view: View) -> Array:
    """A third coordinate, such as a code's time, is upright."""
    assert graph.coordinates is not None
    is_unknown = np.isnan(graph.coordinates).any(axis=1, keepdims=True)
    given = normalized(np.where(is_unknown, np.nan, graph.coordinates))
    if is_solid(graph):
        return _in_unit_ball(turned(given[:, [0, 2, 1]] * [1, 1, -1], view))
    return _in_unit_ball(np.stack([given[:, 0], -given[:, 1], 0 * given[:, 0]], axis=1))


def _laid_out(graph: Graph, needed: Array) -> Array:
    network = graph._network
    if graph in _layouts:
        return _layouts[graph]
    kept: Flags = np.ones(network.size, np.bool_)
    if network.size > _LAID_OUT:
        kept[:] = False
        with Search(network) as search:
            search.start_together(np.unique(needed if len(needed) else [0]).astype(np.int32))
            search.grow(_LAID_OUT // 3 + len(needed))
            kept[search.forest().vertices] = kept[needed] = True
    part = network.with_edges(np.flatnonzero(kept[network.tails] & kept[network.heads]))
    part = Network(int(kept.sum()), *part.numbered_ends(np.flatnonzero(kept)), part.lengths)
    if part.size <= _SMALL:
        pairs = np.sort([part.tails, part.heads], axis=0).T.tolist()
        flat = layout(part.size, tuple(sorted({(tail, head, 1.0) for tail, head in pairs})))
    else:
        flat = spread(part)
    points = np.full((network.size, 3), np.nan)
    points[kept] = np.stack([flat.real, flat.imag, 0 * flat.real], axis=1)
    points = _in_unit_ball(points)
    if kept.all():
        _layouts[graph] = points
    return points


def _in_unit_ball(points: Array) -> Array:
    known = points[~np.isnan(points[:, 0])]
    if len(known):
        points = points - (known.min(axis=0) + known.max(axis=0)) / 2
        points /= np.linalg.norm(np.ptp(known, axis=0)) / 2 or 1
    return points


def _merged(points: Array, shapes: Array, most: int) -> tuple[Array, Array, float]:
    """Merge the vertices in each cell of a grid, which grows until few enough shapes are left."""
    used = np.flatnonzero(np.bincount(shapes.ravel(), minlength=len(points)))
    cell, cells = 1 / most**0.5, np.zeros(len(points), np.int64)
    while True:
        keys = ((points[used] + 1.01) / cell).astype(np.int64) @ [1 << 40, 1 << 20, 1]
        cells[used] = np.unique(keys, return_inverse=True)[1]
        count = int(cells.max()) + 1
        if count <= most:
            merged = np.sort(cells[shapes], axis=1)
            merged = merged[(np.diff(merged, axis=1) > 0).all(axis=1)]
            numbers = merged @ [1 << 20 * place for place in range(shapes.shape[1])]
            merged = merged[np.unique(numbers, return_index=True)[1]]
            count = len(merged)
            if count <= most:
                break
        cell *= max(1.1, (count / most) ** 0.4)
    sums = [np.bincount(cells[used], points[used, axis]) for axis in range(3)]
    centres = np.stack(sums, axis=1) / np.bincount(cells[used])[:, None]
    return np.concatenate([points, centres]), merged + len(points), cell
