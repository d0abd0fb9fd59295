"""The search for a shortest non-zero cycle along one-way edges, which also tells why it is that.

A non-zero closed walk holds a non-zero cycle, so it is enough to find the shortest such walk. From
a root, that crosses an arc uv that is inconsistent with the tree, and takes a shortest way back
from v. The arcs on short walks there and back are the root's *lens*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..._base.progress import progress
from ..._base.types import Array, Flags, Indices, Length
from ..._groups.labelling import Labelling
from ..._proofs.claims import Balls, Components, Lenses, OneWayClaim, Rest
from ..._search.digraph import Arcs, Digraph
from ..._search.dijkstra import Search, spanning_forest
from ..._search.forest import Forest
from ..._search.network import Adjacency, Network, slots_at
from ..._search.seams import cover
from ..record import Record

# The components are found anew when the balls have held so many vertices for each arc left.
_BALLS_PER_ARC, _FEW_VERTICES = 4, 20_000
_GROWTH = 4


class Lens(NamedTuple):
    """The lenses of a few roots. Vertices go by their numbers in ``there``."""

    there: Forest
    back: Forest
    #: Each vertex's number in ``back``, where it is in a lens.
    numbers_back: Array
    steps: Arcs
    inconsistent: Flags
    #: For each step, the length of the shortest closed walk through it.
    walks: Array


class LensSearch:
    """Unless ``on_lens`` is given or it ``is_proving``, the record falls as cycles are found."""

    def __init__(
        self,
        network: Network,
        labelling: Labelling,
        record: Record,
        on_lens: Callable[[Lens], None] | None = None,
        is_proving: bool = False,
    ) -> None:
        self._network, self._labelling, self.record = network, labelling, record
        self._on_lens, self._is_proving = on_lens, is_proving
        digraph = Digraph.of(network)
        # A loop is non-zero either way round, or neither.
        tails, heads, arcs, _ = digraph.listed
        self._digraph = digraph.with_arcs((tails != heads) | (arcs & 1 == 0))

    def claims(self) -> Iterator[OneWayClaim]:
        """Search, and yield the proof. A claim's arrays are valid until the next is asked for."""
        with progress("Searching for cycles") as advance:
            while self.record.can_be_beaten:
                yield Components(self.keep_to_components())
                forest, roots = self.roots()
                if not len(roots):
                    yield Rest(self._claim(forest))
                    return
                yield from self._clear(roots, advance)

    def keep_to_components(self) -> Indices:
        """Drop the arcs that are on no cycle, and return the numbers that show it."""
        numbers, (tails, heads, _, _) = self._digraph.strong_components(), self._digraph.listed
        self._digraph = self._digraph.with_arcs(numbers.take(tails) == numbers.take(heads))
        return numbers

    def roots(self) -> tuple[Forest, Indices]:
        """Return a spanning forest, and vertices that meet every non-zero cycle, busiest first."""
        tails, heads, arcs, _ = self._digraph.listed
        edges = arcs[arcs & 1 == 0] >> 1
        part, labelling = self._network.with_edges(edges), self._labelling.on(edges)
        forest = spanning_forest(part)
        chords = (
            forest.chord_arcs[forest.inconsistent(labelling, forest.potentials(labelling))] >> 1
        )
        roots = min(cover(part, chords), cover(part, np.flatnonzero(labelling.codes)), key=len)
        ways = np.prod(
            [np.bincount(ends, minlength=part.size)[roots] for ends in (tails, heads)], 0
        )
        own = np.where(
            forest.arcs < 0, -1, 2 * np.append(edges, 0)[forest.arcs >> 1] + forest.arcs % 2
        )
        return forest._replace(arcs=own.astype(np.int32)), roots[np.argsort(-ways, kind="stable")]

    def from_root(self, root: int) -> tuple[Lenses, Lens]:
        with (
            self._search(self._digraph.forwards) as ahead,
            self._search(self._digraph.backwards) as behind,
        ):
            lens = self._lenses(ahead, behind, np.array([root], np.int32))
            return Lenses(self._claim(lens.there), self._claim(lens.back)), lens

    def closed_walk(self, lens: Lens) -> tuple[int, Indices] | None:
        """Return the root and the arcs of the shortest non-zero closed walk in the lenses."""
        steps = np.flatnonzero(lens.inconsistent)
        if not len(steps):
            return None
        step, there = steps[np.argmin(lens.walks[steps])], lens.there
        tail, head, arc, _ = (column.item(step) for column in lens.steps)
        home = lens.back.arcs.take(lens.back.path_to(int(lens.numbers_back[head]))[:0:-1])
        # These two ways to the head differ in label, so they are not both zero. The first is no
        # longer.
        direct = np.append(there.arcs.take(there.path_to(head)[1:]), home)
        across = np.concatenate(
            [there.arcs.take(there.path_to(tail)[1:]), np.array([arc], np.int32), home]
        )
        root = int(there.vertices[there.path_to(tail)[0]])
        return root, across if self._is_zero(direct) else direct

    def _clear(self, roots: Indices, advance: Callable[[int], None]) -> Iterator[Lenses]:
        digraph, done, batch = self._digraph, 0, 1
        affordable = _BALLS_PER_ARC * len(digraph.listed.arcs) + _FEW_VERTICES
        with self._search(digraph.forwards) as ahead, self._search(digraph.backwards) as behind:
            while done < len(roots) and affordable > 0 and self.record.can_be_beaten:
                lens = self._lenses(ahead, behind, roots[done : done + batch])
                if self._is_proving:
                    yield Lenses(self._claim(lens.there), self._claim(lens.back))
                elif self._on_lens is not None:
                    self._on_lens(lens)
                elif walk := self.closed_walk(lens):
                    self.record = self.record.or_shorter(self._network, *self._cycle_in(*walk))
                count = int(np.count_nonzero(lens.there.parents < 0))
                affordable -= len(lens.there.vertices) + len(lens.back.vertices)
                done, batch = done + count, _GROWTH * count
                advance(count)
        is_cleared = np.zeros(self._network.size, np.bool_)
        is_cleared[roots[:done]] = True
        tails, heads, _, _ = digraph.listed
        self._digraph = digraph.with_arcs(~(is_cleared.take(tails) | is_cleared.take(heads)))

    def _lenses(self, ahead: Search, behind: Search, roots: Indices) -> Lens:
        """Grow the balls of the first few roots both ways, and list the arcs that are in both."""
        size, longest = (
            self._network.size,
            min(self.record.reach(self._network), self._network.infinity),
        )
        there, count = ahead.balls(roots, longest)
        back = _all_balls(behind, roots[:count], longest)
        in_there, in_back = _Places(there, size), _Places(back, size)
        numbers_back = in_back.find(in_there.owners, there.vertices)
        spare = np.where(numbers_back < 0, -1, longest - back.distances.take(numbers_back))
        near, adjacency = np.flatnonzero(there.distances <= spare), self._digraph.forwards
        slots, places = slots_at(adjacency, there.vertices.take(near))
        tails = near.take(places).astype(np.int32)
        heads = in_there.find(in_there.owners.take(tails), adjacency.heads[slots])
        reaches = there.distances.take(tails) + adjacency.lengths[slots]
        kept = np.flatnonzero((heads >= 0) & (reaches <= spare.take(heads)))
        slots = slots.take(kept)
        steps = Arcs(
            tails.take(kept), heads.take(kept), adjacency.arcs[slots], adjacency.lengths[slots]
        )
        labelling = self._labelling
        agrees = labelling.route.agree(
            there.potentials(labelling), steps.tails, labelling.along(steps.arcs), steps.heads
        )
        walks = reaches.take(kept) + back.distances.take(numbers_back.take(steps.heads))
        return Lens(there, back, numbers_back, steps, ~agrees, walks)

    def _cycle_in(self, root: int, arcs: Indices) -> tuple[int, Indices]:
        """Cut cycles off a closed walk until one is non-zero. Return its start and edges."""
        kept, places = list[int](), {root: 0}
        for arc, head in zip(arcs.tolist(), self._network.ends_of(arcs)[1].tolist(), strict=True):
            kept.append(arc)
            place = places.setdefault(head, len(kept))
            if place < len(kept):
                cycle = np.array(kept[place:], np.int32)
                if not self._is_zero(cycle):
                    break
                for vertex in self._network.ends_of(cycle[:-1])[1].tolist():
                    del places[vertex]
                del kept[place:]
        return head, cycle >> 1

    def _is_zero(self, arcs: Indices) -> bool:
        group = self._labelling.group
        return bool(group.equal(self._labelling.product(arcs), group.identity))

    def _search(self, adjacency: Adjacency) -> Search:
        whole = self._network
        directed = Network(whole.size, whole.tails, whole.heads, whole.lengths)
        vars(directed)["adjacency"] = adjacency
        return Search(directed)

    def _claim(self, forest: Forest) -> Balls:
        steps = self._labelling.along(forest.arcs)
        return Balls(forest.vertices, forest.distances, forest.tree_ends(), forest.parents, steps)


class _Places:
    """Finds a vertex in one of the trees of a forest."""

    def __init__(self, forest: Forest, size: int) -> None:
        self.owners, self._size = np.cumsum(forest.parents < 0) - 1, size
        keys = self.owners * size + forest.vertices
        self._order = np.argsort(keys).astype(np.int32)
        self._keys = keys.take(self._order)

    def find(self, owners: Array, vertices: Array) -> Indices:
        """Return each one's number, or -1."""
        keys = owners * self._size + vertices
        places = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
        return np.where(self._keys.take(places) == keys, self._order.take(places), np.int32(-1))


def _all_balls(search: Search, roots: Indices, radius: Length) -> Forest:
    parts, size = [], 0
    while len(roots):
        forest, done = search.balls(roots, radius)
        parents = np.where(forest.parents < 0, -1, forest.parents + size).astype(np.int32)
        parts.append(
            [column.copy() for column in forest.first(len(parents), 0)._replace(parents=parents)]
        )
        roots, size = roots[done:], size + len(parents)
    return Forest(*map(np.concatenate, zip(*parts, strict=True)))
