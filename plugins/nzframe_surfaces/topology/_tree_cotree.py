"""The tree–cotree decomposition, and the word that it gives each edge.

The cotree is a spanning forest of the faces, and the tree one of the vertices that avoids the
cotree's edges. Tree edges have the empty word, and each edge in neither is a generator. Going
round a face must give the identity, which fixes the words of the cotree's edges from the leaves
inwards. What is left round the root of a closed component is its relator.

A search for a cycle starts from the edges that have words, so these should be few. Hence the
cotree is breadth-first, and the generators are the edges that close its shortest loops.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array, join_pairs, kernel, tracked

from ..groups._words import Word, inverted
from ._surface import Surface


@dataclass
class Presentation:
    """The fundamental group of one component, on generators of its own."""

    rank: int = 0
    #: Empty if the component has a boundary: its group is free.
    relator: Word = ()
    #: The words on the component's edges, by their rows in the table of all words.
    words: dict[int, Word] = field(default_factory=dict)


class Cut(NamedTuple):
    #: For each vertex, the least vertex of its component.
    components: Array
    #: Those of the components that are not simply connected.
    presentations: dict[int, Presentation]
    #: For each edge, the row of its word. Row 0 is the empty word.
    rows: Array
    #: For each edge, whether the word is read from head to tail.
    backwards: Array


class _Cotree(NamedTuple):
    #: The faces, each after its parent.
    order: Array
    #: For each face, the side across which its parent or a hole lies, or -1 at a root.
    exits: Array
    #: For each face, its distance from the root or hole, plus one. Zero until it is reached.
    depths: Array


def cut_open(surface: Surface) -> Cut:
    """Present the fundamental group of each component, and write the edges in it."""
    cotree = _grow_cotree(surface)
    spare = _spare_edges(surface, cotree)
    components, in_tree = join_pairs(
        len(surface.mesh.points), surface.tails[spare], surface.heads[spare]
    )
    generators = np.sort(spare[~in_tree]).tolist()
    writer = _Writer(surface, components)
    for edge in generators:
        writer.add_generator(edge)
    faces = _faces_above(surface, cotree, list(writer.sides_with_words))
    for face in tracked("Labelling the surface", faces.tolist()):
        writer.close_face(face, cotree.exits.item(face))
    return Cut(components, dict(writer.presentations), writer.rows, writer.backwards)


def _grow_cotree(surface: Surface) -> _Cotree:
    count = len(surface.mesh.faces)
    # A face joins `order` only while its depth is 0, and so once. The others are indexed by face.
    cotree = _Cotree(np.empty(count, np.int64), np.full(count, -1), np.zeros(count, np.int64))
    rim = np.flatnonzero(surface.twin < 0)
    seeds, firsts = np.unique(surface.face[rim], return_index=True)
    cotree.order[: len(seeds)] = seeds
    cotree.exits[seeds] = rim[firsts]
    cotree.depths[seeds] = 1
    starts = surface.mesh.faces.starts
    _search_faces(starts, surface.face, surface.twin, len(seeds), cotree, work=len(surface.twin))
    return cotree


@kernel
def _search_faces(starts: Array, faces: Array, twins: Array, reached: int, cotree: _Cotree) -> None:
    order, exits, depths = cotree
    root = 0
    for position in range(len(order)):
        if position == reached:
            while depths[root]:
                root += 1
            order[reached], depths[root] = root, 1
            reached += 1
        face = order[position]
        for side in range(starts[face], starts[face + 1]):
            twin = twins[side]
            if twin >= 0 and not depths[faces[twin]]:
                child = faces[twin]
                order[reached], exits[child], depths[child] = child, twin, depths[face] + 1
                reached += 1


def _spare_edges(surface: Surface, cotree: _Cotree) -> Array:
    """Return the edges outside the cotree, those that close its longest loops first."""
    outside = np.ones(len(surface.side), np.bool_)
    outside[surface.edge[cotree.exits[cotree.exits >= 0]]] = False
    spare = np.flatnonzero(outside)
    sides = surface.side[spare]
    twins = surface.twin[sides]
    depths = cotree.depths[surface.face]
    loops = depths[sides] + np.where(twins < 0, 0, depths[twins])
    shortfall = loops.max() - loops
    # NumPy sorts narrow integers by radix.
    return spare[np.argsort(shortfall.astype(np.min_scalar_type(shortfall.max())), kind="stable")]


def _faces_above(surface: Surface, cotree: _Cotree, faces: list[int]) -> Array:
    """Return these faces and their ancestors in the cotree, each before its parent."""
    marked = np.zeros(len(cotree.order), np.bool_)
    for face in faces:
        while not marked[face]:
            marked[face] = True
            side = cotree.exits.item(face)
            if side >= 0 and surface.twin.item(side) >= 0:
                face = surface.face.item(surface.twin.item(side))
    return cotree.order[marked[cotree.order]][::-1]


class _Writer:
    """Writes words on edges. A *code* is twice a row, plus one for that word's inverse."""

    def __init__(self, surface: Surface, components: Array) -> None:
        self._surface, self._components = surface, components
        self._words: list[Word] = [()]
        self.rows = np.zeros(len(surface.side), np.int32)
        self.backwards = np.zeros(len(surface.side), np.bool_)
        self.presentations: defaultdict[int, Presentation] = defaultdict(Presentation)
        #: For each face not yet closed, the ``(side, code)`` pairs known so far.
        self.sides_with_words: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)

    def add_generator(self, edge: int) -> None:
        side = self._surface.side.item(edge)
        presentation = self._presentation_at(side)
        presentation.rank += 1
        code = self._new_code(presentation, (presentation.rank,))
        self.sides_with_words[self._surface.face.item(side)].append((side, code))
        self._write(side, code)

    def close_face(self, face: int, way_out: int) -> None:
        """Give the side towards the parent the word that makes the face's product trivial."""
        known = self.sides_with_words.pop(face)
        if len(known) == 1 and way_out >= 0:
            self._write(way_out, known[0][1] ^ 1)
            return
        known.sort(key=lambda pair: (pair[0] < way_out, pair[0]))
        word = tuple(chain.from_iterable(self._word(code) for _, code in known))
        presentation = self._presentation_at(known[0][0])
        if way_out < 0:
            presentation.relator = word
        else:
            self._write(way_out, self._new_code(presentation, word) ^ 1)

    def _write(self, side: int, code: int) -> None:
        """Put a word on a side's edge, and tell the face across it."""
        surface, corners = self._surface, self._surface.mesh.faces.corners
        edge, twin = surface.edge.item(side), surface.twin.item(side)
        self.rows[edge] = code >> 1
        self.backwards[edge] = (code & 1) ^ (corners.item(side) != surface.tails.item(edge))
        if twin >= 0:
            opposed = corners.item(twin) != corners.item(side)
            self.sides_with_words[surface.face.item(twin)].append((twin, code ^ opposed))

    def _new_code(self, presentation: Presentation, word: Word) -> int:
        presentation.words[len(self._words)] = word
        self._words.append(word)
        return 2 * len(self._words) - 2

    def _word(self, code: int) -> Word:
        return inverted(self._words[code >> 1]) if code & 1 else self._words[code >> 1]

    def _presentation_at(self, side: int) -> Presentation:
        return self.presentations[self._components.item(self._surface.mesh.faces.corners[side])]
