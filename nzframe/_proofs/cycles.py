"""The checker of the claim that no cycle up to some length is non-zero. It uses no solver code.

A non-zero cycle disagrees with any potentials on some edge uv. If it passes a root, it is no
shorter than d(u) + length + d(v), for any distances d that no edge undercuts. A root through which
no short one passes is *cleared*, and left out from then on. In the end every vertex must be.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from .._base.pieces import tracked
from .._base.types import Array, Flags, Length
from .._groups.group import vectors_of
from .._groups.labelling import Labelling
from .._search.network import Network
from .balls import BallChecker, Inside
from .basics import checked_rows, require
from .claims import Balls, Claim, Rest, Split, Switch, Tube
from .projections import checked_integers, combination


def cleared_by(
    claims: Iterable[Claim], network: Network, labelling: Labelling, longest: Length
) -> Flags:
    """Tell for each vertex whether the claims clear it of non-zero cycles up to this length."""
    return _Proof(iter(claims), BallChecker(network), labelling, longest).follow()


class _Proof:
    def __init__(
        self, claims: Iterator[Claim], checker: BallChecker, labelling: Labelling, longest: Length
    ) -> None:
        self._claims, self._checker = claims, checker
        self._labelling, self._longest = labelling, longest
        self._cleared: Flags = np.zeros(checker.network.size, np.bool_)
        #: Sets of edges. Each short non-zero cycle has an edge in every one of them.
        self._unavoidable = [np.flatnonzero(labelling.codes > 1)]

    def follow(self) -> Flags:
        for claim in self._claims:
            if isinstance(claim, Balls):
                self._take_balls(claim)
            elif isinstance(claim, Tube):
                self._take_tube(claim)
            elif isinstance(claim, Switch):
                self._take_switch(claim)
            elif isinstance(claim, Split):
                self._take_split(claim)
            elif isinstance(claim, Rest):
                self._take_rest(claim.forest)
            else:
                break
        return self._cleared

    def _edges(self, balls: Balls, clears: Flags) -> Iterator[tuple[Inside, Flags]]:
        """Yield the edges inside the balls, and whether each is inconsistent."""
        labelling = self._labelling
        inside = self._checker.edges_within(balls, self._longest, self._cleared, clears)
        potentials = labelling.route.potentials(balls.parents, balls.steps)
        for edges in inside:
            labels = labelling.codes.take(edges.arcs >> 1) ^ (edges.arcs & 1)
            yield edges, ~labelling.route.agree(potentials, edges.tails, labels, edges.heads)

    def _take_balls(self, balls: Balls) -> None:
        """No edge undercuts distances that are all lowered by one margin."""
        lowered = balls.distances
        if balls.margins is not None:
            lowered = lowered - np.repeat(balls.margins, np.diff(balls.ends, prepend=0))
        for (tails, heads, _, lengths), odd in self._edges(balls, lowered <= 0):
            walks = lowered[tails[odd]] + lengths[odd] + lowered[heads[odd]]
            require((walks > self._longest).all(), "a shorter cycle is not ruled out")

    def _take_tube(self, tube: Tube) -> None:
        """Past its first inconsistent edge a cycle is in the tube, whichever way it is walked."""
        (ball, detours, listed), network = tube, self._checker.network
        require(len(ball.ends) == 1 and (detours >= 0).all(), "a tube is malformed")
        room, is_listed = self._longest - ball.distances, np.zeros(len(network.tails), np.bool_)
        in_tube, is_listed[listed] = detours <= room, True
        for (tails, heads, arcs, lengths), odd in self._edges(ball, np.zeros_like(in_tube)):
            at_tail, at_head = in_tube.take(tails), in_tube.take(heads)
            is_needed = detours.take(tails) <= room.take(heads) - lengths
            is_needed |= detours.take(heads) <= room.take(tails) - lengths
            across = (
                ball.distances.take(tails[odd]) + lengths[odd] + ball.distances.take(heads[odd])
            )
            is_needed[odd] |= across <= self._longest
            is_needed &= at_tail & at_head
            require(is_listed[arcs[is_needed] >> 1].all(), "a tube leaves out an edge")
            for here, there, is_near in (tails, heads, at_tail), (heads, tails, at_head):
                for bounds, chosen in (detours, is_near), (ball.distances, odd):
                    reach, ends = bounds.take(here[chosen]) + lengths[chosen], there[chosen]
                    is_bounded = (detours.take(ends) <= reach) | (reach > room.take(ends))
                    require(is_bounded.all(), "a detour is shorter than is claimed")
        part, vertices = network.with_edges(listed), ball.vertices[in_tube]
        inner = BallChecker(Network(len(vertices), *part.numbered_ends(vertices), part.lengths))
        is_done, labelling = ~in_tube, self._labelling.recoded(self._labelling.codes.take(listed))
        proof = _Proof(self._claims, inner, labelling, self._longest)
        is_done[in_tube] = proof.follow()
        self._cleared[ball.vertices[is_done & (ball.distances == 0)]] = True

    def _take_rest(self, forest: Balls | None) -> None:
        network, route, codes = self._checker.network, self._labelling.route, self._labelling.codes
        if forest is not None:
            require(
                (forest.parents < np.arange(len(forest.vertices))).all(), "a forest has a cycle"
            )
            tails, heads = network.numbered_ends(forest.vertices)
            potentials = route.potentials(forest.parents, forest.steps)
            self._unavoidable.append(np.flatnonzero(~route.agree(potentials, tails, codes, heads)))
        is_met = any(not len(self._unmet(edges)) for edges in reversed(self._unavoidable))
        require(is_met, "an inconsistent edge meets no cleared vertex")
        self._cleared[:] = True

    def _take_switch(self, switch: Switch) -> None:
        """Each edge must have ``potential(tail) * old == new * potential(head)``."""
        (numbers, values), old, new = switch.potentials, self._labelling, switch.labelling
        network, group = self._checker.network, old.group
        columns = numbers.take(network.tails), old.codes, new.codes, numbers.take(network.heads)
        is_plain = (columns[0] == columns[3]) & (old.codes < 2) & (new.codes < 2)
        for tail, before, after, head in tracked("Checking labels", _cases([*columns], is_plain)):
            left = group.multiply(values[tail], old.elements[before])
            right = group.multiply(new.elements[after], values[head])
            require(group.equal(left, right), "an edge's label is switched wrongly")
        pairs = zip(new.elements[::2], new.elements[1::2], strict=True)
        units = [new.elements[0], *(group.multiply(*pair) for pair in pairs)]
        require(all(group.equal(a, group.identity) for a in units), "an inverse is wrong")
        self._labelling = Labelling(group, new.elements, new.codes)
        self._unavoidable.append(np.flatnonzero(new.codes > 1))

    def _take_split(self, split: Split) -> None:
        """A cycle that is not zero is not zero in some coordinate, and has an edge that is not."""
        labelling, vectors = self._labelling, vectors_of(self._labelling.group)
        require(vectors is not None and vectors.faithful, "the labels are not vectors")
        assert vectors is not None
        parts = [checked_integers(each, vectors.modulus) for each in split.coordinates]
        for code, *codes in _cases([labelling.codes, *(part.codes for part in parts)]):
            values = [part.elements[own] for part, own in zip(parts, codes, strict=True)]
            total = combination(zip(values, split.basis, strict=True), vectors.modulus)
            require(total == vectors.of(labelling.elements[code]), "a coordinate is wrong")
        still_open = []
        for part in parts:
            proof = _Proof(self._claims, self._checker, part, self._longest)
            proof._cleared |= self._cleared
            proof.follow()
            still_open.append(proof._unmet(proof._unavoidable[0]))
        self._unavoidable.append(np.concatenate([np.empty(0, np.intp), *still_open]))

    def _unmet(self, edges: Array) -> Array:
        """Return those of the edges that meet no cleared vertex."""
        network, cleared = self._checker.network, self._cleared
        is_met = cleared.take(network.tails[edges]) | cleared.take(network.heads[edges])
        unmet: Array = edges[~is_met]
        return unmet


def _cases(columns: list[Array], is_plain: Flags | None = None) -> list[list[int]]:
    """Return the distinct rows of the edges, but for the plain ones: by default, rows of zeros."""
    is_plain = ~np.any(columns, axis=0) if is_plain is None else is_plain
    others = np.flatnonzero(~is_plain)
    return checked_rows([column.take(others) for column in columns])[0]
