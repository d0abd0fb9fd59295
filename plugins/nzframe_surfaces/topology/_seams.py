"""Pointing out boundaries that may only be seams."""

from __future__ import annotations

import numpy as np

from nzframe.toolkit import Array, counted, option

from ._mesh import first_at_same_point
from ._repairs import distances, narrow_gaps
from ._surface import Surface

# A gap of this part of the mesh's size is too wide to close unasked, but narrow enough to doubt.
_DOUBTFUL = 1e-4
_NEIGHBOURS_IN_ORDER = 8


def seam_warnings(surface: Surface, listed: int) -> list[str]:
    """Look among the first ``listed`` vertices, since any others are copies."""
    rim, points = surface.on_boundary, surface.mesh.points
    if not rim.any():
        return []
    ends = np.stack([surface.tails[rim], surface.heads[rim]])
    vertices = np.unique(ends[ends < listed])
    firsts = first_at_same_point(points[vertices])
    is_first = firsts == np.arange(len(firsts))
    count, where = len(firsts) - int(is_first.sum()), "at the same point as"
    with np.errstate(over="ignore"):
        reach = _DOUBTFUL * float(np.linalg.norm(np.ptp(points, axis=0)))
    widest = 0.0
    if np.isfinite(reach) and _has_near_pair(points[vertices[is_first]], reach):
        pairs, gaps = narrow_gaps(points, ends, reach)
        sides = np.sort(ends, axis=0).T @ [len(points), 1]
        is_gap = (pairs < listed).all(axis=0) & ~np.isin(pairs.T @ [len(points), 1], sides)
        if widest := float(gaps[is_gap].max(initial=0)):
            count, where = len(np.unique(pairs[1, is_gap])), f"within {widest:.2g} of"
    if not count:
        return []
    cure = option("weld", float(f"{2 * widest:.0e}") or True)
    return [
        f"The boundary has {counted(count, 'vertex', 'vertices')} {where} another. "
        f"If that is a seam and not a hole, use {cure}."
    ]


def _has_near_pair(points: Array, reach: float) -> bool:
    """A quick look along one slanting line, which spares most meshes the import of SciPy."""
    order = np.argsort(points @ np.sqrt(np.arange(2, 2 + points.shape[1])))
    steps = range(1, min(_NEIGHBOURS_IN_ORDER, len(order)))
    return any(distances(points, np.stack([order[:-k], order[k:]])).min() <= reach for k in steps)
