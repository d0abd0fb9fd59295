"""Clearing the neighbours of a root too, with a ball that is a little wider than it need be.

A cycle near the root makes a closed walk from it, longer by the way there and back. So where the
root's own closed walks are well above the record, every vertex within a *margin* of it is cleared.
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from ..._base.progress import progress
from ..._base.types import Array, Flags, Indices, Length
from ..._proofs.claims import Claim
from ..._search.forest import Forest
from ..._search.network import Network
from ..record import TIE
from .single_roots import Clearing

# The widest margin, as a share of the radius.
_MARGIN = 1 / 3
# Plain balls run on several threads and share the cache, so wide ones must save this factor.
_LEAST_GAIN = 1.5
# Wide balls stop once they have lost this share of the work of plain ones, since they last gained.
_SHARE_AT_RISK = 1 / 32


def clear_widely(whole: Clearing, roots: Indices) -> Generator[Claim, None, Indices]:
    """Give wide balls to scattered roots for as long as that pays. Return the roots left."""
    findings, region, network = whole.findings, whole.region, whole.region.network
    loss, done, most_loss = 0.0, 1, _SHARE_AT_RISK * len(roots) * whole.ball
    with whole.new_search() as search, progress("Searching for cycles", len(roots)) as advance:
        while len(roots) and loss < most_loss and findings.record.can_be_beaten:
            radius = findings.radius
            widest = int(_MARGIN * radius) if network.is_integral else _MARGIN * radius
            forest, done = search.balls(roots[: 2 * done], radius + widest)
            findings.budget.work += len(forest.vertices)
            reach = findings.record.reach(network) + 2 * widest
            inconsistent = forest.inconsistent_within(region.labelling, reach)
            findings.take_lowest(region, forest, forest.lowest_among(inconsistent))
            owners = np.cumsum(forest.parents < 0) - 1
            margins = _margins(
                network, forest, owners, inconsistent, findings.record.reach(network), widest
            )
            if findings.is_proving:
                yield region.claim(forest)._replace(margins=margins)
            near = forest.vertices[forest.distances <= margins.take(owners)]
            whole.cleared[near] = True
            search.delete(near)
            before, roots = len(roots), whole.uncleared(roots)
            plain = np.count_nonzero(forest.distances <= radius) / done
            loss = max(loss + _LEAST_GAIN * len(forest.vertices) - (before - len(roots)) * plain, 0)
            advance(before - len(roots))
    return roots


def _margins(
    network: Network,
    forest: Forest,
    owners: Array,
    inconsistent: Flags,
    reach: Length,
    widest: Length,
) -> Array:
    """Return for each ball how far from its root no cycle within this ``reach`` can pass."""
    chords = np.flatnonzero(inconsistent)
    walks, margins = forest.walk_lengths(chords), np.full(owners[-1] + 1, widest)
    spare = (walks - reach - 1) // 2 if network.is_integral else (walks / TIE - reach) / 2
    np.minimum.at(margins, owners.take(forest.chord_tails.take(chords)), spare.clip(0))
    return margins
