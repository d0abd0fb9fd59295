"""Stage 2 by look-up, for labels that turn out to generate a small group."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat

import numpy as np

from .._base.progress import progress
from .._base.types import Array, Element, Flags, Indices
from .._compile.kernels import kernel

# In an infinite group the search is wasted, and its elements may keep growing.
_MOST_ELEMENTS = 6000


class TableRoute:
    """``table[number * width + label]`` is the number of an element times a label."""

    def __init__(self, table: Indices, width: int) -> None:
        self._table, self._width = table, width

    @classmethod
    def of(
        cls, multiply: Callable[..., Element], labels: Sequence[Element], budget: int
    ) -> TableRoute | None:
        """Multiply out all that the labels generate, if that takes no more products than this.

        The first label is the identity, and elements that are the same must be equal by ``==``.
        """
        elements, table = [labels[0]], list[int]()
        most = min(budget // len(labels), _MOST_ELEMENTS)
        try:
            numbers = {labels[0]: 0}
            with progress("Tabulating the group") as advance:
                for element in elements:
                    if len(elements) > most:
                        return None
                    for product in map(multiply, repeat(element), labels):
                        table.append(numbers.setdefault(product, len(elements)))
                        if table[-1] == len(elements):
                            elements.append(product)
                    advance(len(labels))
        except (TypeError, ValueError, ArithmeticError, LookupError):
            return None  # Unhashable elements, or a product that the graph may never need.
        return cls(np.array(table, np.int32), len(labels))

    def potentials(self, parents: Indices, steps: Indices) -> Indices:
        reached = np.empty(len(parents), np.int32)  # One for each vertex.
        _look_up_down(self._table, self._width, parents, steps, reached, work=len(parents))
        return reached

    def agree(self, potentials: Indices, tails: Indices, labels: Indices, heads: Indices) -> Flags:
        products = self._table.take(potentials.take(tails) * self._width + labels)
        agreed: Flags = products == potentials.take(heads)
        return agreed


@kernel
def _look_up_down(table: Array, width: int, parents: Array, steps: Array, reached: Array) -> None:
    for vertex in range(len(parents)):
        parent = parents[vertex]
        reached[vertex] = table[reached[parent] * width + steps[vertex]] if parent >= 0 else 0
