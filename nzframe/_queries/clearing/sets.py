"""Clearing many roots at once.

One search from a whole bank of a seam clears most of its roots, and leaves a *tube* that holds
every short cycle through the rest. That search has straighter seams of its own, with which the
same is done inside the tube. Any step may be left undone: its roots then stay uncleared.
"""

from __future__ import annotations

import numpy as np

from ..._base.progress import progress
from ..._base.types import Array, Flags, Indices
from ..._groups.labelling import Labelling
from ..._proofs.claims import End, Rest, Split, Switch, Tube
from ..._search.detours import chords_on_short_walks, short_detours
from ..._search.dijkstra import Search
from ..._search.forest import Forest
from ..._search.seams import banks, cover, seams
from .budget import STEP_COST, Finish
from .region import Findings, Region
from .relabelling import coordinates_of, switch_along
from .single_roots import Claims, Clearing

# A search from a set, with its detours and its tube, costs this much for each vertex.
_SET_COST = 3
# And it takes about this many steps, with its banks and the first balls in its tube.
_STEPS_IN_SET = 5
# Finding the banks of a seam costs this much for each of its edges.
_BANK_COST = 8
# A tube is narrow if it has less than this share of its region, by vertices and edges alike.
_NARROW_SHARE = 0.75
# A bank with a detour below this share of the record runs along a cycle, which new seams keep.
_LEAST_DETOUR_SHARE = 0.4


class SetClearing(Clearing):
    def __init__(
        self, findings: Findings, region: Region, ball: float, is_wide: bool = False
    ) -> None:
        super().__init__(findings, region, ball)
        #: Whether this is a tube that is hardly smaller than the region round it.
        self._is_wide = is_wide
        #: The clearing of each coordinate, once the labels are split.
        self._coordinates: list[SetClearing] = []
        self._numbers = np.zeros(self._network.size, np.int32)

    def roots_left(self) -> Indices:
        """Return roots that meet every short non-zero cycle that is not yet accounted for."""
        return cover(self._network, self._open_edges())

    def fewer_roots(self, others: Indices) -> Indices:
        """Return those, or what is left of another cover if that is less."""
        return min(self.roots_left(), self.uncleared(others), key=len)

    def finish_from(self, roots: Indices) -> Finish:
        """In a tube, other roots than its own could show a cycle again in another set's tube."""
        may_swap = self.region.is_whole or self.findings.on_balls is None
        choose = self.fewer_roots if may_swap else self.uncleared
        return Finish(lambda: len(choose(roots)), lambda: self.ball)

    def is_worth_a_set(self, roots: int, area: float | None = None) -> bool:
        """Tell whether so many balls cost more than a set that settles one ball, or ``area``."""
        cost = _SET_COST * (self.ball if area is None else area) + _STEPS_IN_SET * STEP_COST
        return roots > 1 and roots * self.ball > cost and self.findings.record.can_be_beaten

    def switch(
        self, forest: Forest, labelling: Labelling, places: Array, chords: Array
    ) -> Switch | None:
        return switch_along(forest, labelling, self.region, places, chords, self.findings.budget)

    def by_seams(self, switch: Switch | None) -> Claims:
        """A bank that runs along a short cycle is hard to clear. In one coordinate none does."""
        if switch:
            yield switch
            self.region = self.region._replace(labelling=switch.labelling)
        found = coordinates_of(self.region.labelling)
        if found is None:
            yield from self._by_banks()
            return
        basis, coordinates = found
        yield Split(basis, coordinates)
        for place, labelling in enumerate(coordinates):
            earlier = () if self.findings.on_balls is None else tuple(coordinates[:place])
            region = self.region._replace(labelling=labelling, earlier=earlier)
            self._coordinates.append(SetClearing(self.findings, region, self.ball, self._is_wide))
            self._coordinates[-1].cleared |= self.cleared
        for coordinate in self._coordinates:
            yield from coordinate._by_banks()
            if self.findings.on_balls is not None:
                # A ball for all coordinates at once would show again what their sets have shown.
                yield from coordinate._finish(coordinate.roots_left())
            yield End()

    def _finish(self, roots: Indices) -> Claims:
        """Give a ball to each of `roots_left`. If the budget lasts, that clears everything."""
        yield from self.singly(roots)
        if self.cleared.take(roots).all():
            yield Rest(None)
            self.cleared[:] = True

    def _open_edges(self) -> Array:
        parts = [coordinate._open_edges() for coordinate in self._coordinates]
        if parts:
            return self.live(np.unique(np.concatenate(parts)))
        return self.live(np.flatnonzero(self.region.labelling.codes > 1))

    def _by_banks(self) -> Claims:
        """Short seams come first: with their roots gone, the long ones have narrower tubes."""
        (network, labelling), budget = self.region[:2], self.findings.budget
        found = seams(labelling, self._open_edges())
        worth = [seam for seam in sorted(found, key=len) if self.is_worth_a_set(len(seam))]
        waiting: list[Indices] = []
        with self.new_search() as search, progress("Searching for cycles", len(worth)) as advance:
            for seam in worth:
                if not budget.allows(cost := _BANK_COST * len(seam) + STEP_COST):
                    return
                budget.work += cost
                sets = sorted(banks(network, labelling, seam), key=len)
                # A bank that is hard to clear waits: with the others gone, it may be easy.
                for bank in sets:
                    may_wait = seam is not worth[-1] or bank is not sets[-1]
                    yield from self._together(search, self.uncleared(bank), may_wait)
                waiting += sets
                advance(1)
            for bank in waiting:
                yield from self._together(search, self.uncleared(bank))

    def _together(self, search: Search, roots: Indices, may_wait: bool = False) -> Claims:
        """Clear a set of roots, unless that is not worth it, or it is hard and ``may_wait``."""
        region, findings, network = self.region, self.findings, self._network
        longest, budget = findings.record.limit, findings.budget
        # The roots' balls overlap, though by how much is not yet known.
        area = min(network.size, len(roots) * self.ball) / 2
        if not (self.is_worth_a_set(len(roots)) and budget.allows(area + STEP_COST)):
            return
        forest = search.ball_round(roots, findings.radius)
        budget.work += len(forest.vertices) + STEP_COST
        inconsistent = forest.inconsistent_within(region.labelling, longest)
        if inconsistent.any():
            detours = short_detours(network, forest, inconsistent, longest, self._numbers)
            in_tube, numbers = detours <= longest - forest.distances, self._numbers.take(roots)
            chords = chords_on_short_walks(forest, inconsistent, detours, longest)
            size = int(np.count_nonzero(in_tube))
            budget.work += size
            shares = size / network.size, (size + len(chords)) / len(network.tails)
            is_wide = sum(shares) / 2 >= _NARROW_SHARE
            if is_wide and (
                self._is_wide or detours[numbers].min() < _LEAST_DETOUR_SHARE * longest
            ):
                if region.is_whole:
                    # The likeliest root may set a record, and so correct the budget.
                    yield from self._one_batch(search, roots[[detours.take(numbers).argmin()]])
                if not may_wait:
                    yield from self._in_halves(search, self.uncleared(roots))
                return
            yield from self._in_tube(forest.with_chords(chords), detours, in_tube, numbers, is_wide)
        else:
            self.cleared[roots] = True
            if findings.is_proving:
                yield region.claim(forest, is_one=True)
        search.delete(roots[self.cleared.take(roots)])

    def _in_halves(self, search: Search, roots: Indices) -> Claims:
        for half in np.array_split(roots, 2):
            yield from self._together(search, half)

    def _in_tube(
        self, forest: Forest, detours: Array, in_tube: Flags, roots: Indices, is_wide: bool
    ) -> Claims:
        """``roots`` are the forest's numbers of the set, in the order of its bank."""
        region, findings = self.region, self.findings
        tube, edges = region.tube(forest, in_tube)
        findings.budget.work += tube.network.size + STEP_COST
        if findings.is_proving:
            yield Tube(region.claim(forest, is_one=True), detours, edges)
        self.cleared[forest.vertices.take(roots[~in_tube.take(roots)])] = True
        roots, places = roots[in_tube.take(roots)], np.flatnonzero(in_tube)
        inner = SetClearing(findings, tube, self.ball, is_wide)
        left = np.searchsorted(places, roots).astype(np.int32)
        if len(left) and region.is_whole:
            # The likeliest root may set a record, and tells how large a ball is in here.
            yield from inner.sample(left[[detours.take(roots).argmin()]], 1)
        vertices = forest.vertices.take(roots)
        with findings.budget.in_tube(inner.finish_from(left), self.cleared, vertices):
            switch = None
            # With new seams, a cycle could be shown again in the tube of another set.
            if findings.on_balls is None and inner.is_worth_a_set(len(left) - 1, len(places)):
                odd = forest.inconsistent(region.labelling, forest.potentials(region.labelling))
                # The tube's edges end with the forest's chords, in their order.
                odd = odd[in_tube.take(forest.chord_tails) & in_tube.take(forest.chord_heads)]
                chords = len(edges) - len(odd) + np.flatnonzero(odd)
                switch = inner.switch(forest, region.labelling, places, chords)
            yield from inner._clear_set(left, switch)
        yield End()
        self.cleared[vertices[inner.cleared.take(left)]] = True

    def _clear_set(self, roots: Indices, switch: Switch | None) -> Claims:
        """Clear the roots that this tube was made for, by its own seams if it has them."""
        if switch:
            yield from self.by_seams(switch)
        else:
            with self.new_search() as search:
                yield from self._in_halves(search, self.uncleared(roots))
        left = self.uncleared(roots)
        if self.findings.on_balls is None and len(others := self.roots_left()) < len(left):
            yield from self._finish(others)
        else:
            yield from self.singly(left)
