"""Switching: new labels that give each cycle a conjugate of its old one."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .. import limits
from .._base.pieces import tracked
from .._base.rows import distinct_rows
from .._base.types import Array, Element, Indices
from .group import Group
from .label_memory import check_label_memory
from .labelling import Labelling
from .routes import share_potentials


class Potentials(NamedTuple):
    """Vertex ``v`` has the potential ``elements[numbers[v]]``."""

    numbers: Indices
    elements: list[Element]


class Numbering:
    """Numbers elements, with one number for those that are plainly the same."""

    def __init__(self, group: Group) -> None:
        self._group, self._numbers, self._size = group, dict[object, int](), 0
        self.elements: list[Element] = []
        self.number(group.identity)

    def find(self, element: Element) -> int | None:
        number = self._numbers.get(self._key(element))
        is_same = number is not None and self._group.equal(element, self.elements[number])
        return number if is_same else None

    def number(self, element: Element) -> int:
        number = self.find(element)
        if number is None:
            number = self._numbers[self._key(element)] = len(self.elements)
            self.elements.append(element)
            self._size += sys.getsizeof(element)
            if self._size > limits.LABEL_MEMORY:
                check_label_memory(self._size, number, "the potentials")
        return number

    def _key(self, element: Element) -> object:
        """Arrays have no hash, and a plain object's tells nothing, so those go by their text."""
        if any("__eq__" in vars(kind) for kind in type(element).__mro__[:-1]):
            with contextlib.suppress(TypeError):
                hash(element)
                return element
        return self._group.format(element)


def spelt_potentials(
    labelling: Labelling,
    parents: Indices,
    steps: Indices,
    pay: Callable[[int], None] = lambda count: None,
) -> Potentials:
    """Multiply down a forest as a route does, but keep the elements themselves.

    ``pay`` is told of products before they are taken, and may raise.
    """
    shares = np.empty(len(parents), np.int32)  # One for each vertex.
    share_potentials(parents, steps, shares, work=len(parents))
    changing = np.flatnonzero((steps > 1) & (parents >= 0))
    group, width = labelling.group, len(labelling.elements)
    numbering, numbers, products = Numbering(group), [0], dict[int, int]()
    above = tracked("Multiplying the labels", shares.take(parents.take(changing)).tolist())
    for share, step in zip(above, steps.take(changing).tolist(), strict=True):
        key = numbers[share] * width + step
        if key not in products:
            pay(1)
            product = group.multiply(numbering.elements[numbers[share]], labelling.elements[step])
            products[key] = numbering.number(product)
        numbers.append(products[key])
    return Potentials(np.array(numbers, np.int32).take(shares), numbering.elements)


def switched(
    labelling: Labelling,
    potentials: Potentials,
    edges: Array,
    tails: Array,
    heads: Array,
    pay: Callable[[int], None],
) -> Labelling:
    """Relabel a graph in which only these edges, with these ends, disagree with the potentials.

    Edges with the same label and potentials share one product.
    """
    group, (numbers, values) = labelling.group, potentials
    distinct, places = distinct_rows(
        [numbers.take(tails), labelling.codes.take(edges), numbers.take(heads)]
    )
    pay(len(distinct))
    numbering, new = Numbering(group), []
    for tail, code, head in tracked("Switching the labels", distinct.tolist()):
        factors = values[tail], labelling.elements[code], group.inverse(values[head])
        label = group.product(factors)
        opposite = numbering.find(group.inverse(label))
        new.append(2 * numbering.number(label) if opposite is None else 2 * opposite + 1)
    codes = np.zeros_like(labelling.codes)
    codes[edges] = np.array(new, np.int32).take(places)
    elements = [each for label in numbering.elements for each in (label, group.inverse(label))]
    return Labelling(group, elements, codes)
