"""Clearing one root at a time, each with a ball of its own."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from ..._base.progress import progress
from ..._base.task_pool import TaskPool
from ..._base.types import Array, Indices
from ..._groups.labelling import Labelling
from ..._proofs.claims import Balls, Claim
from ..._search.dijkstra import Search
from ..._search.network import Network
from ..record import Record
from .region import Findings, Region

_LEAST_WORK_IN_TASK = 30_000
_MOST_TASKS = 256
_CHEAP_DELETIONS = 1 << 14
_DELETIONS_PER_VERTEX = 8

Claims = Iterator[Claim]


class _Shared(NamedTuple):
    network: Network
    labelling: Labelling
    roots: Indices
    cleared: Indices
    ball: float


class Clearing:
    """A region, and those of its vertices that are known to be on no short non-zero cycle."""

    def __init__(self, findings: Findings, region: Region, ball: float) -> None:
        self.findings, self.region, self._network = findings, region, region.network
        self.cleared = np.zeros(self._network.size, np.bool_)
        # The distances in the last batch of balls, and how many balls it had.
        self._sample: tuple[Array, int] | None = None
        self._ball, self._ball_radius = min(ball, self._network.size), findings.radius

    @property
    def ball(self) -> float:
        """How many vertices a ball round one root holds, to judge by the last few."""
        if self._sample is not None and self._ball_radius != (radius := self.findings.radius):
            self._ball = np.count_nonzero(self._sample[0] <= radius) / self._sample[1]
            self._ball_radius = radius
        return self._ball

    def uncleared(self, roots: Indices) -> Indices:
        return roots[~self.cleared.take(roots)]

    def live(self, edges: Array) -> Array:
        """Return those of the edges that meet no cleared vertex."""
        tails, heads = self._network.tails.take(edges), self._network.heads.take(edges)
        live: Array = edges[~(self.cleared.take(tails) | self.cleared.take(heads))]
        return live

    def sample(self, roots: Indices, most: int) -> Generator[Claim, None, Indices]:
        """Clear the first few roots, which tells how large a ball is. Return the rest."""
        with self.new_search() as search:
            return roots[(yield from self._one_batch(search, roots[:most])) :]

    def singly(self, roots: Indices) -> Iterator[Balls]:
        """In a tube, this may stop when the budget is spent."""
        if not len(roots):
            return
        with self.new_search() as search, progress("Searching for cycles", len(roots)) as advance:
            budget, done = self.findings.budget, 0
            before = budget.work
            while done < len(roots) and self._may_grow_ball():
                count = yield from self._one_batch(search, roots[done:])
                done += count
                if done < len(roots):
                    budget.expect((budget.work - before) / done * (len(roots) - done))
                advance(count)

    def each_root(self, roots: Indices) -> Claims:
        """The same, on several threads or processes where only the record is wanted."""
        findings = self.findings
        if findings.is_record_fixed or not self.region.is_whole:
            yield from self.singly(roots)
        else:
            cleared = np.flatnonzero(self.cleared).astype(np.int32)
            shared = _Shared(self._network, self.region.labelling, roots, cleared, self.ball)
            _search_in_waves(findings, shared)
            self.cleared[roots] = True

    def _may_grow_ball(self) -> bool:
        budget, depth = self.findings.budget, self.region.depth
        return depth == 0 or budget.allows(self.ball) or depth <= budget.depth_to_finish

    def _one_batch(self, search: Search, roots: Indices) -> Generator[Balls, None, int]:
        """Clear the first few of these roots. Return how many."""
        findings, done = self.findings, len(roots)
        if done and findings.record.can_be_beaten:
            forest, done = search.balls(roots, findings.radius)
            findings.budget.work += len(forest.vertices)
            findings.take_balls(self.region, forest)
            if findings.is_proving:
                yield self.region.claim(forest)
            self._sample, self._ball_radius = (forest.distances.copy(), done), math.nan
        self.cleared[roots[:done]] = True
        return done

    def new_search(self) -> Search:
        search = Search(self._network, ball=self.ball)
        search.delete(np.flatnonzero(self.cleared).astype(np.int32))
        return search


def _search_in_waves(findings: Findings, shared: _Shared) -> None:
    """Tasks see only the record of earlier waves, so each finds the same on any workers."""
    network, roots = shared.network, shared.roots
    step = 1 + int(max(_LEAST_WORK_IN_TASK / max(shared.ball, 1), len(roots) / _MOST_TASKS))
    spans = [range(len(roots))[first : first + step] for first in range(0, len(roots), step)]
    with (
        progress("Searching for cycles", len(roots)) as advance,
        TaskPool(_search_from, shared, findings.executor, len(network.tails)) as pool,
    ):
        wave, record = 2, findings.record
        while spans and record.can_be_beaten:
            tasks, spans, wave = [(span, record) for span in spans[:wave]], spans[wave:], 4 * wave
            found = pool.map(tasks, lambda task: advance(len(task[0])))
            record = min(record, *(each for each, _ in found), key=lambda each: each.length)
            findings.budget.work += sum(work for _, work in found)
    findings.record = record


def _search_from(shared: _Shared, task: tuple[range, Record]) -> tuple[Record, int]:
    """A cycle through a root stays within half its length. Later roots need not meet this one."""
    (network, labelling, roots, cleared, ball), (span, record) = shared, task
    with (
        Search(network, ball=ball) as search,
        progress("Searching for cycles", len(span)) as advance,
    ):
        search.delete(cleared)
        earlier, waiting = roots[: span.start], roots[span.start : span.stop]
        work = 0
        while len(waiting) and record.can_be_beaten:
            # Deleting only makes the balls smaller, so it waits until they cost more than it does.
            if 0 < len(earlier) <= _CHEAP_DELETIONS + _DELETIONS_PER_VERTEX * work:
                search.delete(earlier)
                earlier = earlier[:0]
            forest, done = search.balls(waiting, record.radius(network))
            lowest = forest.lowest_among(
                forest.inconsistent_within(labelling, record.reach(network))
            )
            if lowest is not None:
                record = record.or_shorter(network, *forest.closed_walk(lowest[0], with_stem=False))
            waiting = waiting[done:]
            work += len(forest.vertices)
            advance(done)
    return record, work
