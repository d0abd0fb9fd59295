"""Saying which surface a mesh is."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array, counted, join_pairs

from ._surface import Surface
from ._tree_cotree import Cut

_MOST_KINDS = 6
#: By orientability, genus and number of holes.
_NAMES = {
    (True, 0, 0): "a sphere",
    (True, 0, 1): "a disc",
    (True, 0, 2): "an annulus",
    (True, 1, 0): "a torus",
    (False, 1, 0): "a projective plane",
    (False, 1, 1): "a Möbius strip",
    (False, 2, 0): "a Klein bottle",
}


class Shape(NamedTuple):
    #: Such as "The mesh is a torus with 2 holes.", and the short "a torus with 2 holes".
    sentence: str
    name: str
    #: Cross-caps count too.
    handles: int
    holes: int
    is_orientable: bool


def describe(surface: Surface, cut: Cut) -> Shape:
    with_faces = np.bincount(cut.components[surface.tails])
    holes = Counter(cut.components[_one_vertex_per_hole(surface)].tolist())
    twisted = set(cut.components[_vertices_on_twisted_faces(surface)].tolist())
    kinds, handles = Counter[str](), 0
    for component in np.flatnonzero(with_faces).tolist():
        rank = cut.presentations[component].rank if component in cut.presentations else 0
        closed_rank = rank - max(holes[component] - 1, 0)
        genus = closed_rank if component in twisted else closed_rank // 2
        kinds[_name(component not in twisted, genus, holes[component])] += 1
        handles += genus
    counts = handles, holes.total(), not twisted
    if kinds.total() == 1:
        return Shape(f"The mesh is {next(iter(kinds))}.", next(iter(kinds)), *counts)
    listed = [
        name if count == 1 else f"{name} ({count:,} times)"
        for name, count in kinds.most_common(_MOST_KINDS)
    ]
    others = ", and others" if len(kinds) > _MOST_KINDS else ""
    sentence = f"The mesh has {kinds.total():,} components: {', '.join(listed)}{others}."
    return Shape(sentence, f"a mesh of {kinds.total():,} components", *counts)


def _name(orientable: bool, genus: int, holes: int) -> str:
    if (orientable, genus, holes) in _NAMES:
        return _NAMES[orientable, genus, holes]
    general = f"{'an ' if orientable else 'a non-'}orientable surface of genus {genus:,}"
    closed = _NAMES.get((orientable, genus, 0), general)
    return f"{closed} with {counted(holes, 'hole')}" if holes else closed


def _one_vertex_per_hole(surface: Surface) -> Array:
    rim = surface.on_boundary
    tails, heads = surface.tails[rim], surface.heads[rim]
    # The holes are disjoint cycles, and a spanning forest leaves out one edge of each.
    closing: Array = tails[~join_pairs(len(surface.mesh.points), tails, heads)[1]]
    return closing


def _vertices_on_twisted_faces(surface: Surface) -> Array:
    """Return a vertex of each face whose front can be reached from its back."""
    faces = surface.mesh.faces
    sides = surface.side[~surface.on_boundary]
    twins = surface.twin[sides]
    flipped = faces.corners[sides] == faces.corners[twins]
    if not flipped.any():
        return np.empty(0, np.int64)
    here, there = 2 * surface.face[sides], 2 * surface.face[twins] + flipped
    sheets = join_pairs(2 * len(faces), np.append(here, here ^ 1), np.append(there, there ^ 1))[0]
    twisted = np.flatnonzero(sheets[::2] == sheets[1::2])
    return np.asarray(faces.corners[faces.starts[twisted]])
