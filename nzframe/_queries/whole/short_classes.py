"""The shortest cycle with each label, up to a length, which answers many linear forms at once.

A cycle through the root of a ball is a sum of the ball's blossoms, none of them longer than it is.
So if a form is not zero on some short cycle, it is not zero on a blossom that is no longer.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..._base.types import Length
from ..._groups.labelling import Labelling
from ..._groups.sums import Bits
from ..._search.forest import Forest
from ..._search.network import Network
from ..clearing.budget import Budget, OverBudget
from ..clearing.region import Findings, Region
from ..clearing.search import search_cycles
from ..record import Record

#: Vectors are told apart by the value of a random linear form, modulo this prime.
PRIME = 2**61 - 1
#: With no greater entry, no two cycles differ by a multiple of that prime.
GREATEST_ENTRY = 2**28
# Tracing a cycle takes about as long as settling this many vertices.
_TRACING = 500


def short_classes(
    network: Network, labelling: Labelling, longest: Length, budget: float
) -> list[Record] | None:
    """Return cycles, shortest first, or ``None`` if that would settle over ``budget`` vertices.

    The labels are integers modulo `PRIME`, or `Bits`.
    """
    empty, best = Record(network.longest_within(longest)), dict[int, Record]()

    def take(region: Region, forest: Forest) -> None:
        for value, chord, walk in _lowest_of_each(region.labelling, forest, empty.reach(network)):
            if walk <= (record := best.get(value, empty)).reach(network):
                start, edges = forest.closed_walk(chord, with_stem=False)
                start = int(region.own_vertices(np.array(start)))
                best[value] = record.or_shorter(network, start, region.own_edges(edges))
                findings.budget.work += _TRACING
        findings.budget.expect(0)

    findings = Findings(network, empty, on_balls=take, budget=Budget(budget))
    try:
        search_cycles(findings, labelling)
    except OverBudget:
        return None
    found = (record for record in best.values() if record.edges is not None)
    return sorted(found, key=lambda record: record.length)


def _lowest_of_each(
    labelling: Labelling, forest: Forest, reach: Length
) -> Iterable[tuple[int, int, Length]]:
    """For each label of a short blossom, or its inverse: the lowest chord, and its closed walk."""
    chords = np.flatnonzero(forest.inconsistent_within(labelling, reach))
    if not len(chords):
        return []
    tails, heads, arcs = forest.with_chords(chords)[4:7]
    # Each chord hangs from its tail as one more vertex, whose potential is what it brings.
    steps = labelling.along(np.append(forest.arcs, arcs))
    sums = labelling.route.potentials(np.append(forest.parents, tails), steps)
    brought, held = sums[len(forest.parents) :], sums.take(heads)
    values = np.minimum((brought - held) % PRIME, (held - brought) % PRIME)
    values = brought ^ held if isinstance(labelling.group, Bits) else values
    walks = forest.walk_lengths(chords)
    order = np.argsort(walks, kind="stable")
    values, firsts = np.unique(values.take(order), return_index=True)
    lowest = order[firsts]
    return zip(values.tolist(), chords[lowest].tolist(), walks[lowest].tolist(), strict=True)
