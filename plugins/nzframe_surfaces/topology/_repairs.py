"""The repairs to a mesh that come before gluing. No vertex changes its number."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, counted, join_pairs, option

from ._mesh import Mesh, Polygons, first_at_same_point

# A gap from rounding is at most this part of the mesh's size, and of the rim's edges at both ends.
_ROUNDING, _PART_OF_EDGE = 2e-6, 0.01
_MOST_NEIGHBOURS = 64


def welded(mesh: Mesh, distance: float) -> Mesh:
    """Move every corner to the first vertex at its point, or in its cluster of near points."""
    firsts = first_at_same_point(mesh.points)
    if distance:
        distinct = np.unique(firsts)
        pairs = _near_pairs(mesh.points[distinct], distance)
        if pairs is None:
            raise nz.InputError(
                f"A weld of {distance:g} would melt the mesh: on average more than "
                f"{_MOST_NEIGHBOURS} points are that near to each. Give a smaller distance."
            )
        firsts = join_pairs(len(firsts), *distinct[pairs].T.copy())[0].take(firsts)
    where = f"within {distance:g}" if distance else "at each point"
    return _moved(mesh, firsts, f"Welded {{}} to the first {where}.")


def without_rounding_gaps(mesh: Mesh) -> Mesh:
    """Join vertices on rims that only rounding keeps apart. Those inside a sheet stay apart."""
    points = mesh.points
    keys, uses = np.unique(mesh.faces.side_keys(len(points)), return_counts=True)
    ends = np.stack(np.divmod(keys[uses == 1], len(points)))
    with np.errstate(over="ignore"):
        size = float(np.linalg.norm(np.ptp(points, axis=0)))
    if not (ends.size and np.isfinite(size)):
        return mesh
    longest, rim = np.zeros(len(points)), np.unique(ends)
    np.maximum.at(longest, ends.ravel(), np.tile(_distances(points, ends), 2))
    near = _near_pairs(points[rim], _ROUNDING * size)
    if near is None:
        return mesh
    pairs = rim[near].T
    gaps = _distances(points, pairs)
    is_rounding = gaps <= _PART_OF_EDGE * longest[pairs].min(axis=0)
    firsts = join_pairs(len(points), *pairs[:, is_rounding].copy())[0]
    return _moved(
        mesh,
        firsts,
        f"Closed gaps of up to {gaps[is_rounding].max(initial=0):.2g}, which look like rounding, "
        f"by moving {{}}. To leave them open, use {option('weld', False)}.",
    )


def without_degenerate_faces(mesh: Mesh) -> Mesh:
    """Merge neighbouring corners at one vertex, then drop what is only a point or a segment."""
    faces = mesh.faces
    distinct = faces.corners != faces.corners[faces.next_of_each_corner()]
    if distinct.all() and faces.sizes.min() >= 3:
        return mesh
    owners = faces.face_of_each_corner()
    sizes = np.bincount(owners[distinct], minlength=len(faces))
    kept = sizes >= 3
    first = mesh.face_places[np.argmin(kept)]
    if not kept.any():
        raise nz.InputError(f"{first}: a face needs three different vertices, and none has them.")
    if not kept.all():
        mesh = mesh.noting(
            f"Skipped {counted(int((~kept).sum()), 'face')} with fewer than three different "
            f"vertices (the first: {first})."
        )
    return mesh.with_faces(kept, faces.corners[distinct & kept[owners]], sizes[kept])


def without_doubled_faces(mesh: Mesh, suspects: Array) -> Mesh:
    """Of those of these faces that have the same edges, keep the first."""
    faces, kept, seen = mesh.faces, np.ones(len(mesh.faces), np.bool_), set[bytes]()
    keys = faces.side_keys(len(mesh.points))
    for face in suspects.tolist():
        edges = np.sort(keys[faces.starts[face] : faces.starts[face + 1]]).tobytes()
        kept[face] = edges not in seen
        seen.add(edges)
    if kept.all():
        return mesh
    mesh = mesh.noting(
        f"Dropped {counted(int((~kept).sum()), 'doubled face')} "
        f"(the first: {mesh.face_places[np.argmin(kept)]})."
    )
    return mesh.with_faces(
        kept, faces.corners[kept[faces.face_of_each_corner()]], faces.sizes[kept]
    )


def _moved(mesh: Mesh, firsts: Array, note: str) -> Mesh:
    moved = int(np.count_nonzero(firsts != np.arange(len(firsts))))
    if not moved:
        return mesh
    faces = Polygons(firsts.astype(np.int64)[mesh.faces.corners], mesh.faces.sizes)
    return replace(mesh, faces=faces).noting(note.format(counted(moved, "vertex", "vertices")))


def _distances(points: Array, pairs: Array) -> Array:
    distances: Array = np.linalg.norm(points[pairs[0]] - points[pairs[1]], axis=1)
    return distances


def _near_pairs(points: Array, distance: float) -> Array | None:
    """Return the pairs within a distance, or ``None`` if there are too many to be meant."""
    from scipy.spatial import KDTree

    tree = KDTree(points)
    if tree.count_neighbors(tree, distance) > _MOST_NEIGHBOURS * len(points):
        return None
    pairs: Array = tree.query_pairs(distance, output_type="ndarray")
    return pairs
