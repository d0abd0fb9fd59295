"""A graph's labels as vectors, and the labellings that linear forms make of them."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ..._base.errors import InputError
from ..._base.pieces import tracked
from ..._base.types import Indices
from ..._graph.graph import Graph
from ..._graph.question import Question
from ..._groups.edge_sets import each_edge_its_own
from ..._groups.group import vectors_of
from ..._groups.labelling import Labelling
from ..._groups.sums import Bits, Sums, in_sums
from ..._groups.vectors import Span, Sparse, Vectors, add_multiple
from ..._search.network import Network
from ..._search.union_find import join_pairs
from .short_classes import PRIME

_EDGES = Vectors(lambda edges: dict.fromkeys(edges, 1), 2)


def vectors_for(graph: Graph) -> Vectors:
    """On a surface, vectors that lose the order of a loop's letters are its homology."""
    vectors = vectors_of(graph.group)
    if vectors is None or not (vectors.faithful or graph.faces is not None):
        raise InputError(
            f"A basis needs labels that are vectors, over the integers or modulo a prime, as in "
            f"Z^3, Z2^4, Z5 and sign. Those of {graph.group.name} are not. If a plugin's elements "
            "are vectors, it can define as_vectors()."
        )
    return vectors


class VectorLabels:
    """A graph's labels as vectors."""

    def __init__(self, question: Question) -> None:
        graph, network = question.graph, question.conditions.network
        vectors, labelling = _EDGES, question.constraint.labelling
        if question.reads_labels:
            vectors = vectors_for(graph)
        else:
            labelling = _on_chords(network, labelling)
        self._labelling, self.modulus = labelling, vectors.modulus
        self._rows = list(map(vectors.of, tracked("Reading vectors", labelling.elements[::2])))
        if graph.faces is not None and question.reads_labels:
            components = join_pairs(network.size, network.tails, network.heads)[0]
            self._keep_apart(components.take(network.tails))
        #: For each place, the entries there, by the numbers of their labels.
        self.columns: defaultdict[int, Sparse] = defaultdict(dict)
        for number, row in enumerate(self._rows):
            for place, entry in row.items():
                self.columns[place][number] = entry

    def _keep_apart(self, components: Indices) -> None:
        """The pieces of a mesh may share labels, but each has a homology of its own."""
        old, count = self._labelling, len(self._rows)
        keys = np.where(old.codes > 1, components.astype(np.int64) * count + (old.codes >> 1), 0)
        pairs, numbers = np.unique(np.append(0, keys), return_inverse=True)
        pieces = np.unique(pairs // count, return_inverse=True)[1].tolist()
        labels, size = (pairs % count).tolist(), max(pieces) + 1
        elements = [old.elements[2 * label + back] for label in labels for back in (0, 1)]
        codes = (2 * numbers[1:] + (old.codes & 1)).astype(np.int32)
        self._labelling = Labelling(old.group, elements, codes)
        self._rows = [
            {place * size + piece: entry for place, entry in self._rows[label].items()}
            for piece, label in zip(pieces, labels, strict=True)
        ]

    def along(self, arcs: Indices) -> Sparse:
        total = Sparse()
        for code in self._labelling.along(arcs).tolist():
            add_multiple(total, 1 - 2 * (code & 1), self._rows[code >> 1], self.modulus)
        return total

    def under(self, form: Sparse) -> Labelling:
        """Return the labelling by the values of a linear form."""
        values = _combined(form, self.columns, self.modulus)
        return in_sums(self._labelling, values, Sums(self.modulus))

    def fingerprints(self, span: Span, places: Iterable[int]) -> Labelling:
        """Return the labelling by a random hash of what is left at these places, modulo a span.

        It is linear modulo 2 and over the rationals. Under another modulus it takes the entries
        for plain integers, and so may tell apart what is the same.
        """
        chance, group = random.Random(0), Bits() if self.modulus == 2 else Sums(PRIME)
        weights = {place: chance.randrange(1, PRIME) for place in places}
        values = defaultdict[int, int](int)
        for place, column in self.columns.items():
            weight = 0
            for other, entry in span.residue({place: 1}).items():
                factor = entry.numerator * pow(entry.denominator, -1, PRIME)
                weight = group.multiply(weight, factor * weights.get(other, 0))
            for number, entry in column.items() if weight else ():
                values[number] = group.multiply(values[number], entry * weight)
        return in_sums(self._labelling, values, group)


def _on_chords(network: Network, labelling: Labelling) -> Labelling:
    """A cycle is known by its edges outside a spanning forest, so only those need be labelled."""
    is_in_forest = join_pairs(network.size, network.tails, network.heads)[1]
    chords = np.flatnonzero(~is_in_forest & (labelling.codes > 1))
    codes = np.zeros_like(labelling.codes)
    codes[chords] = (numbered := each_edge_its_own(len(chords))).codes
    return numbered.recoded(codes)


def _combined(form: Sparse, columns: dict[int, Sparse], modulus: int) -> Sparse:
    """Return the values of a form, other than 0, on vectors that are given by their columns."""
    values = Sparse()
    for place, factor in form.items():
        add_multiple(values, factor, columns.get(place, {}), modulus)
    return values
