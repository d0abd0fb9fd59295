"""The checker of the claim that no cycle up to some length is non-zero. It uses no solver code.

A non-zero cycle disagrees with any potentials on some edge uv. If it passes a root, it is no
shorter than d(u) + length + d(v), for any distances d that no edge undercuts. A root through which
no short one passes is *cleared*, and left out from then on. In the end every vertex must be.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from .._base.pieces import tracked
from .._base.rows import distinct_rows
from .._base.types import Flags, Length
from .._groups.group import vectors_of
from .._groups.labelling import Labelling
from .._groups.sums import in_sums
from .._groups.vectors import Sparse, add_multiple
from .._search.network import Network
from .balls import BallChecker, Inside
from .basics import require
from .claims import Balls, Claim, Rest, Split, Switch, Tube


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
        network, labelling, count = self._checker.network, self._labelling, len(balls.ends)
        require((balls.parents < np.arange(len(balls.vertices))).all(), "a forest has a cycle")
        potentials = labelling.route.potentials(balls.parents, balls.steps)
        radius = self._longest // 2 if network.is_integral else self._longest / 2
        bounds = np.full(count, radius), np.full(count, len(network.tails))
        for edges in self._checker.edges_inside(balls, *bounds, self._cleared, clears):
            labels = labelling.along(edges.arcs)
            yield edges, ~labelling.route.agree(potentials, edges.tails, labels, edges.heads)

    def _take_balls(self, balls: Balls) -> None:
        for (tails, heads, _, lengths), odd in self._edges(balls, balls.distances == 0):
            walks = balls.distances[tails[odd]] + lengths[odd] + balls.distances[heads[odd]]
            require((walks > self._longest).all(), "a shorter cycle is not ruled out")

    def _take_tube(self, tube: Tube) -> None:
        """Past its first inconsistent edge a cycle is in the tube, whichever way it is walked."""
        (ball, detours, listed), network = tube, self._checker.network
        require(len(ball.ends) == 1 and (detours >= 0).all(), "a tube is malformed")
        room, is_listed = self._longest - ball.distances, np.zeros(len(network.tails), np.bool_)
        in_tube, is_listed[listed] = detours <= room, True
        for (tails, heads, arcs, lengths), odd in self._edges(ball, np.zeros_like(in_tube)):
            at_tail, at_head = in_tube.take(tails), in_tube.take(heads)
            require(is_listed[arcs[at_tail & at_head] >> 1].all(), "a tube leaves out an edge")
            for here, there, is_near in (tails, heads, at_tail), (heads, tails, at_head):
                for bounds, chosen in (detours, is_near), (ball.distances, odd):
                    reach, ends = bounds.take(here[chosen]) + lengths[chosen], there[chosen]
                    is_bounded = (detours.take(ends) <= reach) | (reach > room.take(ends))
                    require(is_bounded.all(), "a detour is shorter than is claimed")
        part, vertices = network.with_edges(listed), ball.vertices[in_tube]
        inner = BallChecker(Network(len(vertices), *part.numbered_ends(vertices), part.lengths))
        is_done = ~in_tube
        proof = _Proof(self._claims, inner, self._labelling.on(listed), self._longest)
        is_done[in_tube] = proof.follow()
        self._cleared[ball.vertices[is_done & (ball.distances == 0)]] = True

    def _take_rest(self, forest: Balls | None) -> None:
        network, route, codes = self._checker.network, self._labelling.route, self._labelling.codes
        if forest is None:
            odd = np.flatnonzero(codes > 1)
        else:
            require(
                (forest.parents < np.arange(len(forest.vertices))).all(), "a forest has a cycle"
            )
            tails, heads = network.numbered_ends(forest.vertices)
            potentials = route.potentials(forest.parents, forest.steps)
            odd = np.flatnonzero(~route.agree(potentials, tails, codes, heads))
        is_met = self._cleared.take(network.tails[odd]) | self._cleared.take(network.heads[odd])
        require(is_met.all(), "an inconsistent edge meets no cleared vertex")
        self._cleared[:] = True

    def _take_switch(self, switch: Switch) -> None:
        """Each edge must have ``potential(tail) * old == new * potential(head)``."""
        (numbers, values), old, new = switch.potentials, self._labelling, switch.labelling
        network, group = self._checker.network, old.group
        columns = numbers.take(network.tails), old.codes, new.codes, numbers.take(network.heads)
        is_plain = (columns[0] == columns[3]) & (old.codes < 2) & (new.codes < 2)
        cases, _ = distinct_rows([column[~is_plain] for column in columns])
        for tail, before, after, head in tracked("Checking labels", cases.tolist()):
            left = group.multiply(values[tail], old.elements[before])
            right = group.multiply(new.elements[after], values[head])
            require(group.equal(left, right), "an edge's label is switched wrongly")
        pairs = zip(new.elements[::2], new.elements[1::2], strict=True)
        units = [new.elements[0], *(group.multiply(*pair) for pair in pairs)]
        require(all(group.equal(a, group.identity) for a in units), "an inverse is wrong")
        self._labelling = Labelling(group, new.elements, new.codes)

    def _take_split(self, split: Split) -> None:
        """A cycle that is not zero is not zero in some coordinate."""
        labelling, vectors = self._labelling, vectors_of(self._labelling.group)
        require(vectors is not None and vectors.faithful, "the labels are not vectors")
        assert vectors is not None
        for place, element in enumerate(labelling.elements[::2]):
            total = Sparse()
            for vector, values in zip(split.basis, split.coordinates, strict=True):
                add_multiple(total, values[place], vector, vectors.modulus)
            require(total == vectors.of(element), "a label's coordinates are wrong")
        for values in split.coordinates:
            numbers = in_sums(labelling, dict(enumerate(values)), vectors.modulus)
            proof = _Proof(self._claims, self._checker, numbers, self._longest)
            proof._cleared |= self._cleared
            require(proof.follow().all(), "a coordinate's proof leaves out a vertex")
        self._cleared[:] = True
