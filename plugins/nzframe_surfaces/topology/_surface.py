"""Gluing the polygons of a mesh into a surface."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, counted, join_pairs

from ._mesh import Mesh, Polygons

_MOST_NAMED = 5


@dataclass(frozen=True)
class Surface:
    """A mesh in which every edge has one or two faces, and every vertex one fan of them.

    A *side* runs from a corner of a face to the next, and has that corner's index.
    """

    mesh: Mesh
    #: For each side: its face, its edge, and the edge's other side or -1 on the boundary.
    face: Array
    edge: Array
    twin: Array
    #: For each edge: the side that gives it its direction, and its two ends.
    side: Array
    tails: Array
    heads: Array

    @property
    def on_boundary(self) -> Array:
        """Whether each edge has one face only."""
        return np.less(self.twin[self.side], 0)


def glue(mesh: Mesh) -> Surface:
    """Glue the sides that have the same two ends, and split the vertices that are pinched."""
    following = mesh.faces.next_of_each_corner()
    edge, twin, side = _pair_sides(mesh, following)
    mesh = _split_pinches(mesh, _fans(mesh.faces.corners, following, twin))
    corners, face = mesh.faces.corners, mesh.faces.face_of_each_corner()
    return Surface(mesh, face, edge, twin, side, corners[side], corners[following[side]])


def _pair_sides(mesh: Mesh, following: Array) -> tuple[Array, Array, Array]:
    starts, ends = mesh.faces.corners, mesh.faces.corners[following]
    keys = np.minimum(starts, ends) * len(mesh.points) + np.maximum(starts, ends)
    order = np.argsort(keys)
    keys = keys[order]
    repeats = keys[1:] == keys[:-1]
    crowded = repeats[1:] & repeats[:-1]
    if crowded.any():
        culprits = np.unique(keys[2:][crowded])
        raise _non_manifold(mesh, np.sort(order[keys == culprits[0]]), following, len(culprits))
    twin = np.full(len(keys), -1)
    firsts, seconds = order[:-1][repeats], order[1:][repeats]
    twin[firsts], twin[seconds] = seconds, firsts
    # Numbered by their first sides, the edges follow the file and not the whims of the sort.
    side = np.flatnonzero((twin < 0) | (twin > np.arange(len(twin))))
    edge = np.empty(len(keys), np.int64)
    edge[side] = np.arange(len(side))
    edge[np.maximum(firsts, seconds)] = edge[np.minimum(firsts, seconds)]
    return edge, twin, side


def _non_manifold(mesh: Mesh, sides: Array, following: Array, count: int) -> nz.InputError:
    low, high = sorted(mesh.faces.corners[[sides[0], following[sides[0]]]] + mesh.first_number)
    places = [mesh.face_places[face] for face in mesh.faces.face_of_each_corner()[sides]]
    others = f" The mesh has {count:,} such edges." if count > 1 else ""
    return nz.InputError(
        f"{places[2]}: the edge between vertices {low} and {high} is non-manifold: it is on "
        f"{len(sides)} faces ({_some(places)}), and a surface allows two. Remove a repeated or "
        f"inner face, or give each sheet its own vertices.{others}"
    )


def _fans(corners: Array, following: Array, twin: Array) -> Array:
    """Return for each corner the first of those reached by turning round its vertex."""
    sides = np.flatnonzero(twin > np.arange(len(twin)))
    twins = twin[sides]
    parallel = corners[sides] == corners[twins]
    at_start = np.where(parallel, twins, following[twins])
    at_end = np.where(parallel, following[twins], twins)
    here, there = np.concatenate([sides, following[sides]]), np.concatenate([at_start, at_end])
    return join_pairs(len(corners), here, there)[0]


def _split_pinches(mesh: Mesh, fans: Array) -> Mesh:
    """Leave each vertex its first fan, and give every other fan a new vertex after the last."""
    corners, count = mesh.faces.corners, len(mesh.points)
    leaders = np.flatnonzero(fans == np.arange(len(fans)))
    if np.bincount(corners[leaders]).max() == 1:
        return mesh
    extra = np.delete(leaders, np.unique(corners[leaders], return_index=True)[1])
    pinched = corners[extra]
    renumbered = corners.copy()
    renumbered[extra] = count + np.arange(len(extra))
    points = np.concatenate([mesh.points, mesh.points[pinched]])
    mesh = replace(mesh, points=points, faces=Polygons(renumbered[fans], mesh.faces.sizes))
    copies = [
        f"{mesh.first_number + copy} is a copy of {mesh.first_number + vertex}"
        for copy, vertex in enumerate(pinched[: _MOST_NAMED + 1].tolist(), count)
    ]
    return mesh.noting(
        f"Split {counted(len(np.unique(pinched)), 'pinched vertex', 'pinched vertices')}, where "
        f"sheets touch at a point: {_some(copies)}."
    )


def _some(items: list[str]) -> str:
    return ", ".join(items[:_MOST_NAMED]) + (", …" if len(items) > _MOST_NAMED else "")
