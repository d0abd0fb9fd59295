"""The checker of a shortest basis. It reads the group's vectors itself, and solves no equations.

Each step is a linear form that is zero on the cycles before it, with a shortest cycle on which it
is not, or with none. Each form brings in one new place, so together they are independent.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._base.lazy import cached_property
from .._base.pieces import tracked
from .._base.types import Indices, Length
from .._graph.question import Question
from .._groups.labelling import Labelling
from .._groups.vectors import Sparse, Vectors
from .balls import BallChecker
from .basics import joined_in_order, longest_to_rule_out, require
from .many_forms import BallSearch, check_forms
from .projections import checked_integers, combination

#: A linear form, and the edges of the cycle that it chose.
Step = tuple[Sparse, frozenset[int] | None]


class Bound(NamedTuple):
    """The claim that a form is zero on every cycle up to a length."""

    form: Sparse
    longest: Length


class BasisChecker:
    """Checks the algebra at once. The basis is shortest if all of its `bounds` hold too.

    ``cycles`` has the arcs and the length of each. With no ``vectors``, cycles are sets of edges.
    """

    def __init__(
        self,
        question: Question,
        vectors: Vectors | None,
        cycles: Sequence[tuple[Indices, Length]],
        steps: Sequence[Step],
    ) -> None:
        self._network, self._edges = question.conditions.network, _EdgeVectors(question, vectors)
        bounds = (
            Bound(form, longest_to_rule_out(self._network, length, question.cutoff))
            for form, length in _checked_forms(self._edges, cycles, steps)
        )
        self.bounds = [bound for bound in bounds if bound.longest >= 0]

    def checked(self, claimed: Labelling, form: Sparse) -> Labelling:
        """Return a labelling, once each edge is seen to have the form's value on its vector."""
        edges = self._edges
        labelling, values = checked_integers(claimed, edges.modulus), edges.values_of(form)
        numbers = {value: number for number, value in enumerate({0, *values.values()})}
        wanted = np.full(edges.count, numbers[0])
        wanted[list(values)] = [numbers[value] for value in values.values()]
        given = np.array([numbers.get(value, -1) for value in labelling.elements])
        is_right = np.array_equal(given.take(labelling.codes), wanted.take(edges.kinds))
        require(is_right, "an edge's label is not the form's value on its vector")
        return labelling

    def check_together(self, bounds: Sequence[Bound], search: BallSearch) -> None:
        edges = self._edges
        columns = [(longest, edges.values_of(form)) for form, longest in bounds]
        check_forms(self._ball_checker, edges.kinds, edges.modulus, columns, search)

    @cached_property
    def _ball_checker(self) -> BallChecker:
        return BallChecker(self._network)


def _checked_forms(
    edges: _EdgeVectors, cycles: Sequence[tuple[Indices, Length]], steps: Sequence[Step]
) -> Iterator[tuple[Sparse, Length]]:
    """Yield each form, with the length of its cycle."""
    unused = {frozenset((arcs >> 1).tolist()): (arcs, length) for arcs, length in cycles}
    require(len(unused) == len(cycles), "a cycle repeats")
    places, earlier = set[int](), defaultdict[int, Sparse](dict)

    def on_cycles(form: Sparse) -> Sparse:
        return combination(((form[at], earlier[at]) for at in form), edges.modulus)

    for step, (given, chosen) in enumerate(tracked("Checking the forms", steps)):
        form = combination([(1, given)], edges.modulus)
        require(len(form.keys() - places) == 1, "the forms are not independent")
        require(not on_cycles(form), "a form meets an earlier cycle")
        places.update(form)
        length = math.inf
        if chosen is not None:
            require(chosen in unused, "a cycle is missing")
            arcs, length = unused.pop(chosen)
            for place, entry in edges.along(arcs).items():
                earlier[place][step] = entry
            require(on_cycles(form), "the labels are not independent")
        yield form, length
    require(not unused, "a cycle has no form")
    require(places >= edges.columns.keys(), "the forms leave out a coordinate")


class _EdgeVectors:
    """The vector of each edge. Edges of one *kind* have the same."""

    def __init__(self, question: Question, vectors: Vectors | None) -> None:
        network, labelling = question.conditions.network, question.constraint.labelling
        codes, self.modulus = labelling.codes, 2 if vectors is None else vectors.modulus
        if vectors is None:
            # A cycle is known by its edges outside a spanning forest.
            is_chord = joined_in_order(network)[0] & (codes > 1)
            keys = np.cumsum(is_chord) * is_chord
        elif question.graph.faces is None:
            keys = codes.astype(np.int64)
        else:
            # Each piece of a mesh has a homology of its own.
            pieces = joined_in_order(network)[1].take(network.tails).astype(np.int64)
            keys = (pieces * len(labelling.elements) + codes) * (codes > 1)
        keys, self.kinds = np.unique(keys, return_inverse=True)
        self.count = len(keys)
        if vectors is None:
            self._rows = [{key - 1: 1} if key else {} for key in keys.tolist()]
        else:
            names, labels = np.divmod(keys, len(labelling.elements))
            names = np.unique(np.append(0, names), return_inverse=True)[1]
            count = int(names.max()) + 1
            own = (vectors.of(labelling.elements[code]) for code in labels.tolist())
            self._rows = [
                {place * count + piece: entry for place, entry in vector.items()}
                for piece, vector in zip(names[1:].tolist(), own, strict=True)
            ]
        self.columns: defaultdict[int, Sparse] = defaultdict(dict)
        for kind, row in enumerate(self._rows):
            for place, entry in row.items():
                self.columns[place][kind] = entry

    def along(self, arcs: Indices) -> Sparse:
        signs, kinds = (1 - 2 * (arcs & 1)).tolist(), self.kinds.take(arcs >> 1).tolist()
        return combination(
            zip(signs, map(self._rows.__getitem__, kinds), strict=True), self.modulus
        )

    def values_of(self, form: Sparse) -> Sparse:
        """Return the form's value on each kind, where that is not zero."""
        return combination(((form[at], self.columns.get(at, {})) for at in form), self.modulus)
