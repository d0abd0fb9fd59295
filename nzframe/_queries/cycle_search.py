"""The search for a shortest non-zero cycle, which also tells why there is no shorter one.

Every non-zero cycle meets a *cover* of the labelled edges, so it is enough to clear those roots.
A ball round one root does that. Where the balls are large, one search from a whole bank of a seam
clears most of its roots, and leaves a thin *tube* that holds every short cycle through the rest.
The same is then done inside the tube, with half of those roots at a time.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from .._base.errors import InputError
from .._base.progress import progress
from .._base.types import Array, Flags, Indices
from .._groups.group import vectors_of
from .._groups.label_memory import SMALL_LABEL, size_of
from .._groups.labelling import Labelling
from .._groups.sums import in_sums
from .._groups.switching import Potentials, spelt_potentials, switched
from .._groups.vectors import few_coordinates
from .._proofs.claims import Balls, Claim, Split, Switch
from .._search.detours import short_detours
from .._search.dijkstra import Search
from .._search.forest import Forest
from .._search.network import Network
from .._search.seams import banks, cover, hubs, seams
from .record import Record
from .region import Region
from .single_roots import search_each

# A spanning forest costs one search, so it cannot pay against a cover as small as this.
_FEW_ROOTS = 2
_FIRST_ROOTS = 32
# A search from a set costs about as much as this many from one root, and this many vertices more.
_SET_OVER_ROOT, _SET_OVERHEAD = 5, 20_000
# With smaller balls than this, sorting the roots into sets would cost more than it saves.
_LEAST_BALL = 200
_MOST_COORDINATES = 8
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2

_Claims = Iterator[Claim]


class _Narrowed(NamedTuple):
    """What a search from a set has left: by the numbers of its forest, a tube and its roots."""

    forest: Forest
    in_tube: Flags
    #: The one that may be on the shortest cycle comes first.
    roots: Array


class CycleSearch:
    """One search. It improves `record` as its claims are taken."""

    def __init__(
        self,
        network: Network,
        record: Record,
        executor: Executor | None = None,
        on_balls: Callable[[Region, Forest], None] | None = None,
    ) -> None:
        """With ``on_balls``, the record stays, and each short cycle is in one ball given to it."""
        self.record, self._network, self._executor = record, network, executor
        self._on_balls, self._is_proving = on_balls, True
        self._is_cleared = np.zeros(network.size, np.bool_)
        self._numbers = np.zeros(network.size, np.int32)
        #: How many vertices a ball round one root has held of late.
        self._ball = 0.0

    def run(self, labelling: Labelling) -> Record:
        self._is_proving = self._on_balls is not None
        for claim in self.claims(labelling):
            for proof in claim.proofs if isinstance(claim, Split) else ():
                deque(proof, 0)
        return self.record

    def claims(self, labelling: Labelling) -> _Claims:
        """Yield the proof. A claim's arrays are valid until the next is asked for."""
        network, whole = self._network, Region(self._network, labelling)
        labelled = np.flatnonzero(labelling.codes)
        roots, forest = cover(network, labelled), None
        if len(roots) > _FEW_ROOTS:
            forest, chords = yield from self._clear_hubs(whole)
            covers = (cover(network, self._live(edges)) for edges in (labelled, chords))
            roots, other = covers
            roots, is_by_forest = (other, True) if len(other) < len(roots) else (roots, False)
        with self._new_search() as search:
            # Near numbers tend to be near in the graph. Scattered, the roots set a record sooner.
            roots = roots[np.argsort(np.arange(len(roots)) * _GOLDEN_RATIO % 1)]
            roots = roots[(yield from self._one_batch(whole, search, roots[:_FIRST_ROOTS])) :]
        if forest is not None and self._sets_pay(len(roots), network.size):
            switch = _switch_along(forest, network, labelling, chords)
            if switch is not None:
                yield switch
                yield from self._by_coordinates(switch.labelling)
                return
        yield from self._each_root(whole, roots)
        yield from self._the_rest(whole, forest if forest is not None and is_by_forest else None)

    def _clear_hubs(self, whole: Region) -> Generator[Claim, None, tuple[Forest, Array]]:
        """Span the graph from its busiest vertex. Return the forest and its inconsistent edges."""
        network, labelling, busiest = whole.network, whole.labelling, hubs(whole.network)
        with Search(network, whole=True) as search:
            search.start(int(busiest[0]))
            search.span()
            forest = search.forest()
        inconsistent = forest.inconsistent(labelling, forest.potentials(labelling))
        size = int(forest.tree_ends()[0])
        tree = forest.first(size, int(np.searchsorted(forest.chord_tails, size)))
        if self._on_balls is None:
            self._improve(whole, forest, inconsistent)
        else:
            self._on_balls(whole, tree)
        if self._is_proving:
            yield whole.claim(tree, np.array([size]))
        self._is_cleared[busiest[0]] = True
        if len(busiest) > 1:
            with self._new_search() as search:
                yield from self._singly(whole, search, busiest[1:])
        return forest, forest.chord_arcs[inconsistent] >> 1

    def _by_coordinates(self, labelling: Labelling) -> _Claims:
        """A bank that runs along a short cycle is hard to clear. In one coordinate none does."""
        vectors = vectors_of(labelling.group) if self._on_balls is None else None
        found = None
        if vectors is not None and vectors.faithful:
            uses = np.bincount(labelling.codes >> 1, minlength=len(labelling.elements) // 2)
            labels = list(map(vectors.of, labelling.elements[::2]))
            order = np.argsort(-uses, kind="stable").tolist()
            found = few_coordinates(labels, order, vectors.modulus, _MOST_COORDINATES)
        if vectors is None or found is None:
            yield from self._by_banks(labelling)
            return
        cleared = self._is_cleared

        def proof(values: list[int]) -> _Claims:
            self._is_cleared = cleared.copy()
            yield from self._by_banks(in_sums(labelling.codes, values, vectors.modulus))

        yield Split(*found, map(proof, found[1]))

    def _by_banks(self, labelling: Labelling) -> _Claims:
        network, whole = self._network, Region(self._network, labelling)
        labelled = self._live(np.flatnonzero(labelling.codes))
        long = [
            seam for seam in seams(labelling, labelled) if self._sets_pay(len(seam), self._ball)
        ]
        sets = sorted((bank for seam in long for bank in banks(network, labelling, seam)), key=len)
        with (
            self._new_search() as search,
            progress("Searching for cycles", 2 * len(sets)) as advance,
        ):
            # A bank that is hard to clear waits: with the others gone, it may be easy.
            for place, bank in enumerate(sets + sets):
                roots = bank[~self._is_cleared[bank]]
                if self._sets_pay(len(roots), self._ball):
                    yield from self._clear(whole, search, roots, may_wait=place < len(sets) - 1)
                advance(1)
        yield from self._each_root(whole, cover(network, self._live(labelled)))
        yield from self._the_rest(whole, None)

    def _clear(
        self, region: Region, search: Search, roots: Indices, may_wait: bool = False
    ) -> _Claims:
        """Clear a set of roots. One that ``may_wait`` is left partly done if its tube is wide."""
        if not self.record.can_be_beaten:
            return
        left = yield from self._narrow(region, search, roots)
        if left is not None:
            stay = left.forest.vertices.take(left.roots)
            if may_wait and 4 * np.count_nonzero(left.in_tube) > len(left.in_tube):
                self._delete(region, search, np.setdiff1d(roots, stay))
                yield from self._singly(region, search, stay[:1])
                return
            tube = region.tube(left.forest, left.in_tube)
            inner_roots = (np.cumsum(left.in_tube, dtype=np.int32) - np.int32(1)).take(left.roots)
            with Search(tube.network) as inner:
                ball = self._ball
                yield from self._one_batch(tube, inner, inner_roots[:1])
                rest = np.sort(inner_roots[1:])
                if self._sets_pay(len(rest), tube.network.size):
                    for half in tube.halves(rest):
                        yield from self._clear(tube, inner, half)
                else:
                    yield from self._singly(tube, inner, rest)
                self._ball = ball
        self._delete(region, search, roots)

    def _narrow(
        self, region: Region, search: Search, roots: Indices
    ) -> Generator[Claim, None, _Narrowed | None]:
        network, labelling, longest = region.network, region.labelling, self.record.limit
        forest = search.ball_round(roots, self.record.radius(network))
        inconsistent = forest.inconsistent(labelling, forest.potentials(labelling))
        detours = short_detours(network, forest, inconsistent, longest, self._numbers)
        if self._is_proving:
            yield region.claim(forest, np.array([len(forest.vertices)]), detours)
        if detours is None:
            return None
        in_tube = detours <= longest - forest.distances
        left = np.flatnonzero(in_tube & (forest.parents < 0))
        if not len(left):
            return None
        return _Narrowed(forest, in_tube, left[np.argsort(detours[left], kind="stable")])

    def _each_root(self, whole: Region, roots: Indices) -> _Claims:
        if self._is_proving:
            with self._new_search() as search:
                yield from self._singly(whole, search, roots)
        else:
            cleared = np.flatnonzero(self._is_cleared).astype(np.int32)
            self.record = search_each(*whole[:2], roots, cleared, self.record, self._executor)

    def _singly(self, region: Region, search: Search, roots: Indices) -> _Claims:
        with progress("Searching for cycles", len(roots)) as advance:
            while len(roots):
                done = yield from self._one_batch(region, search, roots)
                roots = roots[done:]
                advance(done)

    def _one_batch(
        self, region: Region, search: Search, roots: Indices
    ) -> Generator[Claim, None, int]:
        """Clear the first few of these roots, each with a ball of its own. Return how many."""
        if not (len(roots) and self.record.can_be_beaten):
            return len(roots)
        network, labelling = region.network, region.labelling
        forest, done = search.balls(roots, self.record.radius(network))
        if self._on_balls is None:
            self._improve(
                region, forest, forest.inconsistent(labelling, forest.potentials(labelling))
            )
        else:
            self._on_balls(region, forest)
        if self._is_proving:
            yield region.claim(forest, forest.tree_ends())
        self._ball = np.count_nonzero(forest.distances <= self.record.radius(network)) / done
        self._is_cleared[region.own_vertices(roots[:done])] = True
        return done

    def _the_rest(self, whole: Region, forest: Forest | None) -> _Claims:
        """What is not yet cleared agrees with the forest's potentials, or has no labels at all."""
        if self._is_proving:
            size = whole.network.size
            vertices, nowhere = np.arange(size, dtype=np.int32), np.full(size, -1, np.int32)
            vertices, parents, arcs = forest[:3] if forest else (vertices, nowhere, nowhere)
            zeros, steps = np.zeros(size, whole.network.lengths.dtype), whole.labelling.along(arcs)
            yield Balls(0, vertices, zeros, np.array([size]), parents, steps)

    def _improve(self, region: Region, forest: Forest, inconsistent: Flags) -> None:
        lowest = forest.lowest_among(inconsistent)
        if lowest is not None:
            start, edges = forest.closed_walk(lowest[0], with_stem=False)
            start = int(region.own_vertices(np.array(start)))
            self.record = self.record.or_shorter(self._network, start, region.own_edges(edges))

    def _sets_pay(self, roots: int, area: float) -> bool:
        """Tell whether to search from so many roots at once, if that would settle ``area``."""
        is_large = self._ball >= _LEAST_BALL and self.record.can_be_beaten
        return is_large and roots * self._ball > _SET_OVER_ROOT * area + _SET_OVERHEAD

    def _delete(self, region: Region, search: Search, roots: Indices) -> None:
        search.delete(roots)
        self._is_cleared[region.own_vertices(roots)] = True

    def _new_search(self) -> Search:
        search = Search(self._network)
        search.delete(np.flatnonzero(self._is_cleared).astype(np.int32))
        return search

    def _live(self, edges: Array) -> Array:
        """Return those of the edges that meet no cleared vertex."""
        network, is_cleared = self._network, self._is_cleared
        gone = is_cleared.take(network.tails.take(edges)) | is_cleared.take(
            network.heads.take(edges)
        )
        return edges[~gone]


def _switch_along(
    forest: Forest, network: Network, labelling: Labelling, chords: Array
) -> Switch | None:
    """Leave labels only on the forest's inconsistent edges, unless the group makes that unsafe."""
    elements = labelling.elements
    if not labelling.group.exact or size_of(elements) > SMALL_LABEL * len(elements):
        return None
    try:
        spelt = spelt_potentials(labelling, forest.parents, labelling.along(forest.arcs))
        potentials = Potentials(spelt.numbers.take(forest.numbers(network.size)), spelt.elements)
        ends = network.tails.take(chords), network.heads.take(chords)
        return Switch(potentials, switched(labelling, potentials, chords, *ends))
    except InputError:  # Spelt out, the potentials are past the limit on memory.
        return None
