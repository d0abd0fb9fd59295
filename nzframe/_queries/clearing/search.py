"""The search for a shortest non-zero cycle, which also tells why there is no shorter one.

Every non-zero cycle meets a *cover* of the labelled edges, so it is enough to clear those roots.
This chooses the labels with the smaller cover, lets sets of roots clear what they can within the
budget, tries balls that clear a root's neighbours too, and gives each root that is left a ball.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Generator

import numpy as np

from ..._base.types import Array, Indices
from ..._groups.labelling import Labelling
from ..._proofs.claims import Claim, Rest
from ..._search.dijkstra import Search
from ..._search.forest import Forest
from ..._search.seams import cover, hubs, in_patches, scattered
from ..record import Record
from .region import Findings, Region
from .sets import SetClearing
from .single_roots import Claims
from .wide_balls import clear_widely

# A spanning forest, with its cover, costs about as much as this many balls that fill the graph.
_FOREST_COST = 2
# A ball within this many mean lengths is worth a try before the forest. A larger one is wasted.
_SMALL_RADIUS_IN_EDGES = 32
# The size of a ball is judged from this many, or from fewer if they fill a batch.
_SAMPLE = 32
# Before any set, single balls may settle this share of the graph.
_TRIAL_SHARE = 1 / 2
# Seams are of use up to this many times the fewest roots. A forest's are straighter, so come first.
_MOST_OVER_FEWEST = 1.5


def search_cycles(findings: Findings, labelling: Labelling) -> Record:
    deque(cycle_claims(findings, labelling), 0)
    return findings.record


def cycle_claims(findings: Findings, labelling: Labelling) -> Claims:
    """Search, and yield the proof. A claim's arrays are valid until the next is asked for."""
    network = findings.network
    whole = SetClearing(findings, Region(network, labelling), network.size)
    roots = whole.roots_left()
    if findings.radius < _SMALL_RADIUS_IN_EDGES * network.mean_length:
        # A cutoff may keep the balls so small that all of them cost less than a forest.
        yield from whole.singly(hubs(network))
        roots = yield from whole.sample(whole.uncleared(roots), 1)
    if len(roots) * whole.ball <= _FOREST_COST * network.size:
        roots = yield from whole.sample(scattered(roots), _SAMPLE)
        yield from whole.each_root(roots)
        yield Rest(None)
        return
    # The inconsistent edges of a forest can stand in for the labelled ones.
    forest, chords = yield from _span(whole)
    roots, others = whole.uncleared(roots), cover(network, whole.live(chords))
    is_by_forest = len(others) < len(roots)
    are_given_few = len(roots) <= _MOST_OVER_FEWEST * len(others)
    roots = yield from _try_single_roots(whole, scattered(others if is_by_forest else roots))
    if labelling.group.exact and whole.is_worth_a_set(len(roots), network.size):
        with findings.budget.opened(len(roots), whole.finish_from(roots)):
            switch = None
            if len(others) <= _MOST_OVER_FEWEST * len(roots):
                switch = whole.switch(forest, labelling, forest.numbers(network.size), chords)
            if switch or are_given_few:
                yield from whole.by_seams(switch)
                roots, is_by_forest = whole.fewer_roots(roots), is_by_forest and not switch
    if len(roots) * whole.ball > _FOREST_COST * network.size:
        if labelling.group.exact and findings.on_balls is None:
            roots = yield from clear_widely(whole, scattered(roots))
        roots = in_patches(roots, forest)
    yield from whole.each_root(roots)
    yield Rest(whole.region.claim(forest) if findings.is_proving and is_by_forest else None)


def _try_single_roots(whole: SetClearing, roots: Indices) -> Generator[Claim, None, Indices]:
    """Where short cycles abound the record soon falls, and with it what sets could save."""
    budget, size = whole.findings.budget, whole.region.network.size
    roots = yield from whole.sample(roots, _SAMPLE)
    enough = budget.work + (0 if whole.findings.is_record_fixed else _TRIAL_SHARE * size)
    while whole.is_worth_a_set(len(roots), size) and budget.work + whole.ball < enough:
        roots = yield from whole.sample(roots, _SAMPLE)
    return roots


def _span(whole: SetClearing) -> Generator[Claim, None, tuple[Forest, Array]]:
    """Span the graph and clear its hubs. Return the forest and its inconsistent edges."""
    region, findings = whole.region, whole.findings
    busiest = int(np.diff(region.network.adjacency.first).argmax())
    with Search(region.network, whole=True) as search:
        search.start(busiest)
        search.span()
        forest = search.forest()
    findings.budget.work += region.network.size
    inconsistent = forest.inconsistent(region.labelling, forest.potentials(region.labelling))
    findings.take_lowest(region, forest, forest.lowest_among(inconsistent))
    if not findings.is_record_fixed:
        whole.cleared[busiest] = True
    yield from whole.singly(whole.uncleared(hubs(region.network)))
    return forest, forest.chord_arcs[inconsistent] >> 1
