"""Gluing the polygons of a mesh into a surface."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nzframe.toolkit import Array, counted, join_pairs

from ._mesh import Mesh, Polygons
from ._repairs import without_doubled_faces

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

    @cached_property
    def on_boundary(self) -> Array:
        """Whether each edge has one face only."""
        return np.less(self.twin[self.side], 0)


def glue(mesh: Mesh) -> Surface:
    """Glue the sides that have the same two ends, and part sheets that meet at a vertex or edge."""
    twin, crowded = _pair_sides(mesh)
    if len(crowded):
        mesh = without_doubled_faces(mesh, np.unique(mesh.faces.face_of_each_corner()[crowded]))
        twin, crowded = _pair_sides(mesh)
    following = mesh.faces.next_of_each_corner()
    if len(crowded):
        mesh = _noting_cuts(mesh, crowded, following)
    mesh = _split_pinches(mesh, _fans(mesh.faces.corners, following, twin))
    if len(crowded):
        # A fan has two loose sides at most, so each sheet now closes up on its own.
        twin = _pair_sides(mesh)[0]
    return surface_of_twins(mesh, twin, following)


def surface_of_twins(mesh: Mesh, twin: Array, following: Array) -> Surface:
    """Numbered by their first sides, the edges follow the file and not the whims of a sort."""
    is_first = (twin < 0) | (twin > np.arange(len(twin), dtype=twin.dtype))
    side, edge = np.flatnonzero(is_first), np.cumsum(is_first, dtype=twin.dtype) - 1
    edge = np.where(is_first, edge, edge.take(twin))
    tails, heads = mesh.faces.corners.take(side), mesh.faces.corners.take(following.take(side))
    return Surface(mesh, mesh.faces.face_of_each_corner(), edge, twin, side, tails, heads)


def capped(surface: Surface) -> Surface:
    """Give each hole a face. The edges and their numbers stay the same."""
    rim, mesh = np.flatnonzero(surface.on_boundary), surface.mesh
    if not len(rim):
        return surface
    neighbours: dict[int, list[int]] = {}
    for tail, head in zip(surface.tails[rim].tolist(), surface.heads[rim].tolist(), strict=True):
        neighbours.setdefault(tail, []).append(head)
        neighbours.setdefault(head, []).append(tail)
    corners, sizes = list[int](), list[int]()
    while neighbours:
        vertex, before = next(reversed(neighbours)), len(corners)
        while vertex in neighbours:
            corners.append(vertex)
            one, other = neighbours.pop(vertex)
            vertex = one if one in neighbours else other
        sizes.append(len(corners) - before)
    faces = Polygons(np.append(mesh.faces.corners, corners), np.append(mesh.faces.sizes, sizes))
    return glue(replace(mesh, faces=faces))


def _pair_sides(mesh: Mesh) -> tuple[Array, Array]:
    """Return the twins, and the sides of edges that are on three faces or more. Those get none."""
    keys, order = _sorted_with_order(mesh.faces.side_keys(len(mesh.points)))
    repeats = keys[1:] == keys[:-1]
    crowded = np.empty(0, np.int64)
    if (thrice := repeats[1:] & repeats[:-1]).any():
        is_crowded = np.isin(keys, keys[2:][thrice])
        crowded, repeats = order[is_crowded], repeats & ~is_crowded[1:]
    twin = np.full(len(keys), -1)
    firsts, seconds = order[:-1][repeats], order[1:][repeats]
    twin[firsts], twin[seconds] = seconds, firsts
    return twin, crowded


def _sorted_with_order(keys: Array) -> tuple[Array, Array]:
    """NumPy sorts numbers much faster than it orders them, so each carries its place if it fits."""
    width = len(keys).bit_length()
    if int(keys.max()).bit_length() + width > 63:
        order = np.argsort(keys)
        return keys.take(order), order
    packed = np.sort(keys.astype(np.int64) << width | np.arange(len(keys)))
    return packed >> width, packed & ((1 << width) - 1)


def _noting_cuts(mesh: Mesh, sides: Array, following: Array) -> Mesh:
    ends = np.sort(mesh.faces.corners[[sides, following[sides]]], axis=0) + mesh.first_number
    edges = counted(np.unique(ends, axis=1).shape[1], "non-manifold edge")
    note = (
        f"Cut the sheets apart along {edges}, "
        f"on three faces or more (the first: between vertices {ends[0, 0]} and {ends[1, 0]}). "
        "No loop passes from one sheet to another there."
    )
    return mesh.doubting(note)


def _fans(corners: Array, following: Array, twin: Array) -> Array:
    """Return for each corner the first of those reached by turning round its vertex."""
    sides = np.flatnonzero(twin > np.arange(len(twin)))
    twins = twin.take(sides)
    is_parallel, after = corners.take(sides) == corners.take(twins), following.take(twins)
    # Side by side, the two ends of an edge share their reads from memory.
    here, there = (np.empty(2 * len(sides), np.int32) for _ in range(2))
    here[::2], there[::2] = sides, np.where(is_parallel, twins, after)
    here[1::2], there[1::2] = following.take(sides), np.where(is_parallel, after, twins)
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
    return mesh.doubting(
        f"Split {counted(len(np.unique(pinched)), 'pinched vertex', 'pinched vertices')}, where "
        f"sheets touch at a point: {_some(copies)}. No route passes between them there."
    )


def _some(items: list[str]) -> str:
    return ", ".join(items[:_MOST_NAMED]) + (", …" if len(items) > _MOST_NAMED else "")
