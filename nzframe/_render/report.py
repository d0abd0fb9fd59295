"""The words of one output, worked out once for its text and its HTML alike."""

from __future__ import annotations

from .._base.lazy import cached_property
from .settings import settings
from .summary import Shown, Verdict, quick_verdict, summary_of
from .tables import Row, table_of


class Report:
    """Unless ``whole``, long parts are cut short."""

    def __init__(self, shown: Shown, whole: bool = False) -> None:
        self.shown, self.summary, self.table = shown, summary_of(shown, whole), table_of(shown)
        self._most_rows = None if whole else settings.max_rows

    @cached_property
    def rows(self) -> list[Row | str]:
        return self.table.excerpt(self._most_rows)

    @cached_property
    def verdict(self) -> Verdict | None:
        return quick_verdict(self.shown)
