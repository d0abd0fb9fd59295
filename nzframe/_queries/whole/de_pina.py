"""Shortest bases, by de Pina's method.

Take a linear form that is zero on the cycles found so far, and add a shortest cycle on which it is
not. Whatever the forms, some shortest basis has all the cycles so chosen.
"""

from __future__ import annotations

import math
import statistics

from ..._base.progress import progress
from ..._base.types import Length
from ..._graph.question import Question
from ..._groups.vectors import Span, Sparse
from ..._proofs.bases import Step
from ..clearing.budget import STEP_COST
from ..clearing.region import Findings
from ..clearing.search import search_cycles
from ..cycles import CYCLE_SOLVER
from ..record import Record
from ..result import Result, walk_result
from .short_classes import GREATEST_ENTRY, short_classes
from .vector_labels import VectorLabels

# With more forms left than this, a few searches tell how long a table of cycles should be.
_FEW_FORMS, _SEARCHES_FOR_TABLE = 16, 4
# A search first looks this much further than those of late, and a table than most of them.
_MARGIN = 1.1
# A table may cost this share of a search for each form that is left.
_SHARE_OF_SEARCHES = 1.0


def find_basis(question: Question) -> tuple[list[Result], list[Step]]:
    """Return the cycles, and each linear form in turn with the edges of the one that it chose."""
    finder = _Finder(question)
    with progress("Finding a basis", len(finder.waiting)) as advance:
        while before := len(finder.waiting):
            finder.go_on()
            advance(before - len(finder.waiting))
    return finder.found, finder.steps


class _Finder:
    """Takes one form at a time, or where that pays, all the cycles up to some length at once."""

    def __init__(self, question: Question) -> None:
        self._question, self._network = question, question.conditions.network
        self._labels = labels = VectorLabels(question)
        self._span = Span(labels.modulus)
        self.found: list[Result] = []
        self.steps: list[Step] = []
        #: The places that have had no form yet.
        self.waiting = dict.fromkeys(sorted(labels.columns))
        #: What the searches since the last table have found, and the work of each.
        self._lengths: list[Length] = []
        self._works: list[float] = []
        entries = (entry for column in labels.columns.values() for entry in column.values())
        #: A table is tried only while no more forms than this are left.
        self._most_forms = math.inf if all(abs(each) <= GREATEST_ENTRY for each in entries) else 0

    def go_on(self) -> None:
        is_sampled = len(self._lengths) >= _SEARCHES_FOR_TABLE
        if is_sampled and _FEW_FORMS < len(self.waiting) <= self._most_forms:
            self._take_table()
        else:
            place = next(iter(self.waiting))
            self._take(place, self._shortest_under(self._span.form_at(place)))

    def _take(self, place: int, record: Record | None) -> None:
        form, edges = self._span.form_at(place), None
        if record is not None and record.edges is not None:
            result = walk_result(self._question, record.start, record.edges, CYCLE_SOLVER)
            self._span.add(self._labels.along(result._walk[1]), place)
            self.found.append(result)
            edges = frozenset(result.edges)
        self.steps.append((form, edges))
        del self.waiting[place]

    def _shortest_under(self, form: Sparse) -> Record:
        labelling, network, cutoff = self._labels.under(form), self._network, self._question.cutoff
        tries: list[Length | None] = [cutoff]
        if self._lengths and len(self._labels.columns) > _FEW_FORMS:
            near = _MARGIN * max(self._lengths[-_SEARCHES_FOR_TABLE:])
            tries[:0] = [at for at in (near, 2 * near) if cutoff is None or at < cutoff]
        # Making the labels and their cover reads every edge, but lightly.
        work = STEP_COST + network.size / 4
        for longest in tries:
            findings = Findings(network, Record(network.longest_within(longest)))
            record = search_cycles(findings, labelling)
            work += findings.budget.work
            if record.edges is not None:
                break
        if (length := min(record.length, math.inf if cutoff is None else cutoff)) < math.inf:
            self._lengths.append(length)
            self._works.append(work)
        return record

    def _take_table(self) -> None:
        """Each cycle that is independent of the shorter ones is the shortest under some form."""
        network, labels, cutoff = self._network, self._labels, self._question.cutoff
        longest = _MARGIN * sorted(self._lengths[-_SEARCHES_FOR_TABLE:])[-2]
        longest = longest if cutoff is None else min(longest, cutoff)
        budget = _SHARE_OF_SEARCHES * len(self.waiting) * statistics.fmean(self._works)
        labelling = labels.fingerprints(self._span, self.waiting)
        table = short_classes(network, labelling, longest, budget)
        if table is None:
            self._most_forms = len(self.waiting) // 2
            return
        self._lengths, self._works = [], []
        for record in table:
            assert record.edges is not None
            if rest := self._span.residue(
                labels.along(network.walk(record.start, record.edges)[1])
            ):
                self._take(min(rest, key=lambda place: abs(rest[place])), record)
        if longest == cutoff:
            for place in list(self.waiting):
                self._take(place, None)
