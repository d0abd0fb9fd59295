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
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array, join_pairs, kernel, kernel_step, tracked

from ..groups._words import Word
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
    #: For each face, its distance from the root or hole, plus one.
    depths: Array


class _Queue(NamedTuple):
    """The faces in the order reached, each with the side of its parent, and its depth."""

    faces: Array
    crossed: Array
    depths: Array


class _Writing(NamedTuple):
    """Words, before they are spelt out. A *code* is twice a row, plus one for the inverse."""

    #: For each side, its code. For each face, whether any of its sides has one.
    codes: Array
    has_words: Array
    #: The codes of the factors of each product, one product after another.
    factors: Array
    #: For each product: where its factors end, a vertex of its face, and whether it is a relator.
    ends: Array
    vertices: Array
    is_relator: Array


def cut_open(surface: Surface) -> Cut:
    """Present the fundamental group of each component, and write the edges in it."""
    cotree = _grow_cotree(surface)
    spare = _spare_edges(surface, cotree)
    components, in_tree = join_pairs(
        len(surface.mesh.points), surface.tails[spare], surface.heads[spare]
    )
    generators = np.sort(spare[~in_tree])
    writing = _write_codes(surface, cotree, surface.side[generators])
    codes = writing.codes[surface.side]
    presentations = _spell_words(writing, components, components[surface.tails[generators]])
    return Cut(components, presentations, codes >> 1, (codes & 1).astype(np.bool_))


def _grow_cotree(surface: Surface) -> _Cotree:
    count, rim = len(surface.mesh.faces), np.flatnonzero(surface.twin < 0)
    seeds, firsts = np.unique(surface.face[rim], return_index=True)
    # A face joins the queue only while it is unseen, and so once. One more is written in vain.
    queue = _Queue(*(np.full(count + 1, value, np.int32) for value in (0, -1, 1)))
    queue.faces[: len(seeds)], is_unseen = seeds, np.ones(count, np.uint8)
    is_unseen[seeds] = 0
    # Across a hole lies the face itself, which is seen by then.
    across = surface.face.astype(np.int32).take(surface.twin)
    across[rim] = surface.face[rim]
    starts = surface.mesh.faces.starts.astype(np.int32)
    _search_faces(starts, across, is_unseen, len(seeds), queue, work=len(across))
    order, crossed, depths = (column[:count] for column in queue)
    cotree = _Cotree(order, np.empty(count, np.int64), np.empty(count, np.int32))
    cotree.exits[order] = np.where(crossed < 0, -1, surface.twin.take(crossed))
    cotree.exits[seeds], cotree.depths[order] = rim[firsts], depths
    return cotree


@kernel(checked=False)
def _search_faces(
    starts: Array, across: Array, is_unseen: Array, reached: int, queue: _Queue
) -> None:
    """No branch asks whether a face is new, so the processor can read many faces at once."""
    faces, crossed, depths = queue
    root = 0
    for position in range(len(is_unseen)):
        if position == reached:
            while not is_unseen[root]:
                root += 1
            faces[reached], crossed[reached], depths[reached], is_unseen[root] = root, -1, 1, 0
            reached += 1
        face = faces[position]
        for side in range(starts[face], starts[face + 1]):
            child = across[side]
            faces[reached], crossed[reached], depths[reached] = child, side, depths[position] + 1
            reached += int(is_unseen[child])
            is_unseen[child] = 0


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


def _write_codes(surface: Surface, cotree: _Cotree, generators: Array) -> _Writing:
    """Give the generators, which are sides, the rows from 1, and close each face in turn."""
    faces, sides, rank = surface.mesh.faces, len(surface.twin), len(generators)
    # The generators' sides are the leaves of trees of products, each with two factors or more
    # unless it is a relator. So there are no more products than leaves, and twice the factors.
    writing = _Writing(
        np.zeros(sides, np.int32),
        np.zeros(len(faces), np.bool_),
        np.zeros(4 * rank, np.int64),
        np.zeros(2 * rank, np.int64),
        np.zeros(2 * rank, np.int64),
        np.zeros(2 * rank, np.bool_),
    )
    mesh = faces.starts, faces.corners, surface.face, surface.twin
    count = _close_faces(*mesh, cotree, generators, writing, work=len(faces)) if rank else 0
    return writing._replace(ends=writing.ends[:count], vertices=writing.vertices[:count])


@kernel
def _close_faces(
    starts: Array,
    corners: Array,
    faces: Array,
    twins: Array,
    cotree: _Cotree,
    generators: Array,
    writing: _Writing,
) -> int:
    """Give each face's way out the word that makes its product trivial. Count the products."""
    rows, products, factors = len(generators) + 1, 0, 0
    for row in range(len(generators)):
        _write(corners, faces, twins, generators[row], 2 * row + 2, writing)
    for position in range(len(cotree.order) - 1, -1, -1):
        face = cotree.order[position]
        if not writing.has_words[face]:
            continue
        first, way_out, before = starts[face], cotree.exits[face], factors
        size = starts[face + 1] - first
        for turn in range(size):
            side = first + (max(way_out - first, 0) + turn) % size
            if writing.codes[side]:
                writing.factors[factors] = writing.codes[side]
                factors += 1
        if way_out >= 0 and factors == before + 1:
            factors = before
            _write(corners, faces, twins, way_out, writing.factors[before] ^ 1, writing)
            continue
        writing.ends[products], writing.vertices[products] = factors, corners[first]
        writing.is_relator[products] = way_out < 0
        products += 1
        if way_out >= 0:
            _write(corners, faces, twins, way_out, 2 * rows + 1, writing)
            rows += 1
    return products


@kernel_step
def _write(
    corners: Array, faces: Array, twins: Array, side: int, code: int, writing: _Writing
) -> None:
    """Put a word on a side, and on its twin in the face across."""
    twin = twins[side]
    writing.codes[side], writing.has_words[faces[side]] = code, True
    if twin >= 0:
        writing.codes[twin] = code ^ int(corners[twin] != corners[side])
        writing.has_words[faces[twin]] = True


def _spell_words(writing: _Writing, components: Array, homes: Array) -> dict[int, Presentation]:
    """``homes`` has the component of each generator."""
    presentations: defaultdict[int, Presentation] = defaultdict(Presentation)
    # Each word is followed by its inverse, so that a code is a place here.
    words: list[Word] = [(), ()]
    for component in homes.tolist():
        own = presentations[component]
        own.rank += 1
        own.words[len(words) // 2] = (own.rank,)
        words += (own.rank,), (-own.rank,)
    factors, spans = writing.factors.tolist(), pairwise([0, *writing.ends.tolist()])
    owners = tracked("Labelling the surface", components[writing.vertices].tolist())
    for component, (start, stop), is_relator in zip(
        owners, spans, writing.is_relator, strict=False
    ):
        word = tuple(chain.from_iterable([words[code] for code in factors[start:stop]]))
        if is_relator:
            presentations[component].relator = word
        else:
            presentations[component].words[len(words) // 2] = word
            inverses = [words[code ^ 1] for code in reversed(factors[start:stop])]
            words += word, tuple(chain.from_iterable(inverses))
    return dict(presentations)
