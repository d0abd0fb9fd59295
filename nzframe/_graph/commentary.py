"""What a loader has to say about the answers on its graph."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .._queries.result import Result, Results


class Commentary:
    """Give one to `Graph.from_arrays`. It must pickle, and so be of a class in a module."""

    def caveats(self, answer: Result | Results) -> Iterable[str]:
        """Return a sentence for each thing that this answer rests on, such as a guess.

        They stand beside the verdict, which then does not say "proved".
        """
        return ()

    def remarks(self, answer: Result | Results) -> Iterable[str]:
        """Return sentences to show under this answer, which cast no doubt on it."""
        return ()
