"""The count of a search's work, with a limit on what it risks on sets, and perhaps one on it all.

The unit is a vertex in a ball round a single root.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ..._base.types import Flags, Indices

#: A step that is not a ball costs this much in calls alone, however small its graph.
STEP_COST = 3000
#: Switching costs this much for each product that it takes in the group.
PRODUCT_COST = 150
# Sets may cost this share of a search by single roots, and this share of what they have saved.
_SHARE_AT_RISK, _SHARE_OF_SAVINGS = 1 / 6, 1 / 2


class OverBudget(Exception):
    """Ends a step whose cost shows only as it goes. Whoever began the step catches it."""


class Finish(NamedTuple):
    """What it would take to finish the whole graph, or a tube, with single roots."""

    roots: Callable[[], int]
    #: A ball shrinks as the record falls, and the budget with it.
    ball: Callable[[], float]


class _Tube(NamedTuple):
    finish: Finish
    #: Once finished, it marks these roots as cleared in the region round it.
    cleared: Flags
    roots: Indices


class _Terms(NamedTuple):
    work_before: float
    roots: int
    finish: Finish


class Budget:
    """It allows nothing unless it is open, and nothing once it has refused."""

    def __init__(self, ceiling: float = math.inf) -> None:
        """A search that has another way to its end is given a ``ceiling`` on all its work."""
        self.work, self._ceiling = 0.0, ceiling
        self._terms: _Terms | None = None
        self._roots_saved = 0.0
        self._tubes: list[_Tube] = []
        #: The credit counts on the open tubes to this depth, so they are finished in any case.
        self.depth_to_finish = 0

    @contextmanager
    def opened(self, roots: int, finish: Finish) -> Iterator[None]:
        """So many roots would finish the whole graph now.

        Only a fall in the cost of that is a saving, so roots that a tube makes up earn nothing.
        """
        self._terms, self._roots_saved = _Terms(self.work, roots, finish), 0
        try:
            yield
        finally:
            self._terms = None

    @contextmanager
    def in_tube(self, finish: Finish, cleared: Flags, roots: Indices) -> Iterator[None]:
        self._tubes.append(_Tube(finish, cleared, roots))
        try:
            yield
        finally:
            self._tubes.pop()
            self.depth_to_finish = min(self.depth_to_finish, len(self._tubes))

    def affords(self, cost: float) -> bool:
        """Counting the roots reads every seam, so savings are booked only when they are needed."""
        if (terms := self._terms) is None:
            return False
        if cost > self._left(terms):
            ball = max(terms.finish.ball(), 1)
            to_finish, self.depth_to_finish = _cheapest(terms.finish, ball, self._tubes)
            self._roots_saved = terms.roots - to_finish / ball
        return cost <= self._left(terms)

    def allows(self, cost: float) -> bool:
        """The same, but a refusal is final."""
        if not self.affords(cost):
            self._terms = None
        return self._terms is not None

    def expect(self, more: float) -> None:
        """Raise `OverBudget` if so much more work would pass the ceiling."""
        if self.work + more > self._ceiling:
            raise OverBudget

    def _left(self, terms: _Terms) -> float:
        balls = _SHARE_AT_RISK * terms.roots + _SHARE_OF_SAVINGS * self._roots_saved
        return (1 + _SHARE_AT_RISK) * terms.work_before + balls * terms.finish.ball() - self.work


def _cheapest(finish: Finish, ball: float, tubes: Sequence[_Tube]) -> tuple[float, int]:
    """Return the least work that finishes a region, and how many open tubes that finishes."""
    without_tubes = finish.roots() * ball, 0
    if not tubes:
        return without_tubes
    tube, *others = tubes
    inside, depth = _cheapest(tube.finish, min(ball, tube.finish.ball()), others)
    tube.cleared[tube.roots] = True
    outside = finish.roots() * ball
    tube.cleared[tube.roots] = False
    return min(without_tubes, (inside + outside, depth + 1))
