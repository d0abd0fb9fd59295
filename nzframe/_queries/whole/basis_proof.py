"""The searches that prove a basis shortest: one for each form, or one for many of like length."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from ..._base.errors import InputError
from ..._base.progress import progress
from ..._base.types import Length
from ..._graph.constraint import Constraint
from ..._graph.question import Question
from ..._groups.labelling import Labelling
from ..._proofs.bases import BasisChecker, Bound, Step
from ..._proofs.claims import Balls
from ..._search.dijkstra import spanning_forest
from ..._search.forest import Forest
from ..._search.network import Network
from ..._search.seams import cover, in_patches
from ..best_cycle import prove_no_cycle
from ..clearing.budget import STEP_COST, Budget, OverBudget
from ..clearing.region import Findings, Region
from ..clearing.single_roots import Clearing
from ..record import Record
from ..result import Result
from .vector_labels import VectorLabels, vectors_for

# Forms share balls if their lengths are within this factor. Each widens a potential, so not all.
_SPREAD, _MOST_FORMS = 1.25, 512


def check_basis(question: Question, basis: Sequence[Result], steps: list[Step]) -> None:
    network, labels = question.conditions.network, VectorLabels(question)
    vectors = vectors_for(question.graph) if question.reads_labels else None
    checker = BasisChecker(question, vectors, [(c._walk[1], c.length) for c in basis], steps)
    spanning = cache(partial(spanning_forest, network))
    with progress("Checking the basis", len(checker.bounds)) as advance:
        for band in _bands(checker.bounds):
            if len(band) > 1 and _hold_together(checker, band, network, spanning()):
                advance(len(band))
                continue
            for form, longest in band:
                labelling = checker.checked(labels.under(form), form)
                prove_no_cycle(network, Constraint(labelling), longest)
                advance(1)


def _hold_together(
    checker: BasisChecker, band: list[Bound], network: Network, spanning: Forest
) -> bool:
    """Check the band in one set of balls. Return false if that takes too long, or too much room."""
    # A form's own proof spans the graph, and its check reads every edge.
    allowance = len(band) * (2 * network.size + STEP_COST)
    try:
        checker.check_together(band, partial(_balls_along, network, spanning, allowance))
    except (OverBudget, InputError):
        return False
    return True


def _bands(bounds: list[Bound]) -> Iterator[list[Bound]]:
    band: list[Bound] = []
    for bound in sorted(bounds, key=lambda each: each.longest):
        if len(band) == _MOST_FORMS or (band and bound.longest > _SPREAD * band[0].longest):
            yield band
            band = []
        band.append(bound)
    if band:
        yield band


def _balls_along(
    network: Network, spanning: Forest, allowance: float, labelling: Labelling, longest: Length
) -> Iterator[Balls]:
    """Grow balls round a cover of the labelled edges, unless that looks like costing more."""
    findings = Findings(network, Record(longest), is_proving=True, budget=Budget(allowance))
    roots = in_patches(cover(network, np.flatnonzero(labelling.codes > 1)), spanning)
    return Clearing(findings, Region(network, labelling), network.size).singly(roots)
