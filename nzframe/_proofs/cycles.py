"""The checker of the claim that no cycle up to some length is non-zero. It uses no solver code.

A non-zero cycle disagrees with any potentials on some edge uv. If it passes a root, it is no
shorter than d(u) + length + d(v), for any distances d that no edge undercuts. A root through which
no short one passes is *cleared*, and left out from then on. In the end every vertex must be.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .._base.pieces import tracked
from .._base.types import Array, Flags, Length
from .._groups.group import vectors_of
from .._groups.labelling import Labelling
from .._groups.sums import in_sums
from .._groups.vectors import Sparse, add_multiple
from .._search.network import Network
from .balls import CLEARED, BallChecker
from .basics import require
from .claims import Balls, Claim, Split, Switch


def cleared_by(
    claims: Iterable[Claim], network: Network, labelling: Labelling, longest: Length
) -> Flags:
    """Tell for each vertex whether the claims clear it of non-zero cycles up to this length."""
    return _Proof(BallChecker(network), labelling, longest).follow(claims)


class _Proof:
    def __init__(self, checker: BallChecker, labelling: Labelling, longest: Length) -> None:
        self._checker, self._labelling, self._longest = checker, labelling, longest
        # For each vertex: how many of the open tubes hold it, and of how many it is a root.
        self._depths, self._rootings = np.zeros((2, checker.network.size), np.int32)
        self._tubes: list[Array] = []

    def follow(self, claims: Iterable[Claim]) -> Flags:
        for claim in claims:
            if isinstance(claim, Balls):
                self._leave_tubes(claim.depth)
                self._take_balls(claim)
            elif isinstance(claim, Switch):
                self._take_switch(claim)
            else:
                self._leave_tubes(0)
                return self._take_split(claim)
        cleared: Flags = self._depths == CLEARED
        return cleared

    def _leave_tubes(self, depth: int) -> None:
        require(0 <= depth <= len(self._tubes), "a search lies in no tube")
        while len(self._tubes) > depth:
            tube = self._tubes.pop()
            for counts in self._depths, self._rootings:
                counts[tube] = np.minimum(counts[tube], depth)

    def _take_balls(self, balls: Balls) -> None:
        depth, vertices, distances, ends, parents, steps, detours = balls
        network, route, longest = self._checker.network, self._labelling.route, self._longest
        require((parents < np.arange(len(vertices))).all(), "the potentials come from no forest")
        is_root = (distances == 0) & (self._rootings.take(vertices) >= depth)
        in_tube = np.zeros_like(is_root) if detours is None else detours <= longest - distances
        radius = longest // 2 if network.is_integral else longest / 2
        bounds = np.full(len(ends), radius), np.full(len(ends), len(network.tails))
        potentials = route.potentials(parents, steps)
        for tails, heads, arcs, lengths in self._checker.edges_inside(
            balls, *bounds, self._depths, is_root & ~in_tube
        ):
            odd = ~route.agree(potentials, tails, self._labelling.along(arcs), heads)
            if detours is None:
                walks = distances.take(tails[odd]) + lengths[odd] + distances.take(heads[odd])
                require((walks > longest).all(), "a shorter cycle is not ruled out")
                continue
            for here, there in (tails, heads), (heads, tails):
                before = detours.take(here)
                reach = np.where(odd, np.minimum(before, distances.take(here)), before) + lengths
                is_long = reach > longest - distances.take(there)
                require((is_long | (detours.take(there) <= reach)).all(), "a detour is too long")
        if detours is not None:
            require(len(ends) == 1, "several searches share a tube")
            in_tube &= self._depths.take(vertices) >= depth
            self._tubes.append(vertices[in_tube])
            self._depths[vertices[in_tube]] = depth + 1
            self._rootings[vertices[in_tube & is_root]] = depth + 1

    def _take_switch(self, switch: Switch) -> None:
        """Each edge must have ``potential(tail) * old == new * potential(head)``."""
        (numbers, values), old, new = switch.potentials, self._labelling, switch.labelling
        network, group = self._checker.network, old.group
        columns = numbers.take(network.tails), old.codes, new.codes, numbers.take(network.heads)
        is_plain = (columns[0] == columns[3]) & (old.codes < 2) & (new.codes < 2)
        for tail, before, after, head in tracked("Checking labels", _distinct(columns, ~is_plain)):
            left = group.multiply(values[tail], old.elements[before])
            right = group.multiply(new.elements[after], values[head])
            require(group.equal(left, right), "an edge's label is switched wrongly")
        pairs = zip(new.elements[::2], new.elements[1::2], strict=True)
        units = [new.elements[0], *(group.multiply(*pair) for pair in pairs)]
        require(all(group.equal(a, group.identity) for a in units), "an inverse is wrong")
        self._labelling = Labelling(group, new.elements, new.codes)

    def _take_split(self, split: Split) -> Flags:
        """A cycle that is not zero is not zero in some coordinate."""
        labelling, vectors = self._labelling, vectors_of(self._labelling.group)
        require(vectors is not None and vectors.faithful, "the labels are not vectors")
        assert vectors is not None
        for place, element in enumerate(labelling.elements[::2]):
            total = Sparse()
            for vector, values in zip(split.basis, split.coordinates, strict=True):
                add_multiple(total, values[place], vector, vectors.modulus)
            require(total == vectors.of(element), "a label's coordinates are wrong")
        for values, claims in zip(split.coordinates, split.proofs, strict=True):
            numbers = in_sums(labelling.codes, values, vectors.modulus)
            proof = _Proof(self._checker, numbers, self._longest)
            proof._depths[:] = self._depths
            require(proof.follow(claims).all(), "a coordinate's proof leaves out a vertex")
        return np.ones(len(self._depths), np.bool_)


def _distinct(columns: Iterable[Array], chosen: Flags) -> list[list[int]]:
    rows = np.stack([column[chosen] for column in columns], axis=1)
    bounds = rows.max(axis=0, initial=0) + 1
    if np.prod(bounds, dtype=float) < 2**62:
        keys = np.unique(np.ravel_multi_index(tuple(rows.T), tuple(bounds)))
        rows = np.stack(np.unravel_index(keys, tuple(bounds)), axis=1)
    listed: list[list[int]] = rows.tolist()
    return listed
