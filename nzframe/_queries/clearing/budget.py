"""The count of a search's work, with a limit on what it risks on sets, and perhaps one on it all.

The unit is a vertex in a ball round a single root.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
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


class _Terms(NamedTuple):
    work_before: float
    roots: int
    #: A ball shrinks as the record falls, and the budget with it.
    ball: Callable[[], float]
    roots_left: Callable[[], int]


class Budget:
    """It allows nothing unless it is open, and nothing once it has refused."""

    def __init__(self, ceiling: float = math.inf) -> None:
        """A search that has another way to its end is given a ``ceiling`` on all its work."""
        self.work, self._ceiling = 0.0, ceiling
        self._terms: _Terms | None = None
        self._roots_saved = 0.0
        self._roots_left_after_tube: Callable[[_Terms], float] | None = None
        #: Whether the credit counts on the outermost tube, which is then finished in any case.
        self.finishes_tube = False

    @contextmanager
    def opened(
        self, roots: int, ball: Callable[[], float], roots_left: Callable[[], int]
    ) -> Iterator[None]:
        """So many roots would finish the whole graph now, and later ``roots_left()`` would.

        Only a fall in that number is a saving, so roots that a tube makes up earn nothing.
        """
        self._terms, self._roots_saved = _Terms(self.work, roots, ball, roots_left), 0
        try:
            yield
        finally:
            self._terms = None

    @contextmanager
    def in_tube(
        self, cleared: Flags, roots: Indices, cost_to_finish: Callable[[], float]
    ) -> Iterator[None]:
        """A tube of the whole graph can mark these roots ``cleared``, for that much more work.

        It is credited as it goes with what finishing it would save.
        """

        def roots_left_after(terms: _Terms) -> float:
            cleared[roots] = True
            count = terms.roots_left()
            cleared[roots] = False
            return count + cost_to_finish() / max(terms.ball(), 1)

        self._roots_left_after_tube = roots_left_after
        try:
            yield
        finally:
            self._roots_left_after_tube, self.finishes_tube = None, False

    def affords(self, cost: float) -> bool:
        """Counting the roots reads every seam, so savings are booked only when they are needed."""
        if (terms := self._terms) is None:
            return False
        if cost > self._left(terms):
            now = after = float(terms.roots_left())
            if self._roots_left_after_tube is not None:
                after = self._roots_left_after_tube(terms)
            self._roots_saved, self.finishes_tube = terms.roots - min(now, after), after < now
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
        return (1 + _SHARE_AT_RISK) * terms.work_before + balls * terms.ball() - self.work
