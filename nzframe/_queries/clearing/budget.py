"""The count of a search's work, and the one limit on what it may risk on sets of roots.

The unit is a vertex in a ball round a single root.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

#: A step that is not a ball costs this much in calls alone, however small its graph.
STEP_COST = 10_000
#: Switching costs this much for each product that it takes in the group.
PRODUCT_COST = 150
# Sets may cost this share of a search by single roots, and this share of what they have saved.
_SHARE_AT_RISK, _SHARE_OF_SAVINGS = 1 / 5, 1 / 2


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

    def __init__(self) -> None:
        self.work = 0.0
        self._terms: _Terms | None = None
        self._roots_saved = 0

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

    @property
    def left(self) -> float:
        if (terms := self._terms) is None:
            return -math.inf
        balls = _SHARE_AT_RISK * terms.roots + _SHARE_OF_SAVINGS * self._roots_saved
        return (1 + _SHARE_AT_RISK) * terms.work_before + balls * terms.ball() - self.work

    def allows(self, cost: float) -> bool:
        """Counting the roots reads every seam, so savings are booked only when they are needed."""
        if self._terms is not None and cost > self.left:
            self._roots_saved = self._terms.roots - self._terms.roots_left()
            if cost > self.left:
                self._terms = None
        return self._terms is not None
