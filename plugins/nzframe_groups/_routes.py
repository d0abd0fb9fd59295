"""Array routes that several groups share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress
from operator import ne
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, check_label_memory, kernel, kernel_pieces

_RUN = 128


class JointRoute:
    """The route of a direct product: an edge agrees if it does so in every factor."""

    def __init__(self, routes: Sequence[nz.ArrayRoute]) -> None:
        self._routes = routes

    def potentials(self, parents: Array, steps: Array) -> list[Any]:
        return [route.potentials(parents, steps) for route in self._routes]

    def agree(self, potentials: list[Any], tails: Array, labels: Array, heads: Array) -> Array:
        agreed = np.ones(len(tails), np.bool_)
        for route, part in zip(self._routes, potentials, strict=True):
            agreed &= route.agree(part, tails, labels, heads)
        return agreed


def moved_points(images: Sequence[int], identity: Sequence[int]) -> Iterator[int]:
    """Yield the points that a permutation moves. Whole runs of fixed ones are passed quickly."""
    for start in range(0, len(images), _RUN):
        run = slice(start, start + _RUN)
        if images[run] != identity[run]:
            yield from compress(identity[run], map(ne, images[run], identity[run]))


class PermutationRoute:
    """The route of permutations given by their images, left factor first.

    Only the points that some label moves are kept, and a vertex shares its parent's row of
    images when the step between them is the identity.
    """

    def __init__(self, permutations: Sequence[Sequence[int]]) -> None:
        identity = permutations[0]
        moved = sorted({point for each in permutations for point in moved_points(each, identity)})
        self._width = len(moved)
        numbers = np.zeros(len(identity), np.uint8 if len(moved) <= 256 else np.int32)
        numbers[moved] = np.arange(len(moved))
        images = [each[point] for each in permutations for point in moved]
        self._images = numbers[np.array(images, np.intp)]

    def potentials(self, parents: Array, steps: Array) -> tuple[Array, Array]:
        width = self._width
        rows = np.empty(len(parents), np.int32)  # One for each vertex.
        # A row for the identity, and one for each step that is not the identity.
        most = 1 + int(np.count_nonzero(steps > 1))
        size = most * width * self._images.itemsize
        check_label_memory(size, most, "the labels of the shortest paths")
        table = np.empty(most * width, self._images.dtype)
        table[:width] = self._images[:width]
        count, work = 0, len(table) + len(rows)
        for piece, turns in kernel_pieces("Labelling the tree", len(parents), work):
            forest = parents, steps, piece.start, piece.stop
            count = _compose_down(self._images, width, *forest, rows, table, count, **turns)
        return rows, table

    def agree(
        self, potentials: tuple[Array, Array], tails: Array, labels: Array, heads: Array
    ) -> Array:
        agreed = np.empty(len(tails), np.bool_)  # One for each edge.
        work = len(tails) * (1 + self._width // 4)
        for piece, turns in kernel_pieces("Testing edges", len(tails), work):
            edges = (column[piece] for column in (tails, labels, heads, agreed))
            _compare_images(self._images, self._width, *potentials, *edges, **turns)
        return agreed


@kernel
def _compose_down(
    images: Array,
    width: int,
    parents: Array,
    steps: Array,
    start: int,
    stop: int,
    rows: Array,
    table: Array,
    count: int,
) -> int:
    """Given the last row filled so far, return the last one filled after these vertices."""
    for vertex in range(start, stop):
        if parents[vertex] < 0:
            rows[vertex] = 0
        elif steps[vertex] <= 1:
            rows[vertex] = rows[parents[vertex]]
        else:
            count += 1
            rows[vertex] = count
            above, step = rows[parents[vertex]] * width, steps[vertex] * width
            for point in range(width):
                table[count * width + point] = images[step + table[above + point]]
    return count


@kernel
def _compare_images(
    images: Array,
    width: int,
    rows: Array,
    table: Array,
    tails: Array,
    labels: Array,
    heads: Array,
    agreed: Array,
) -> None:
    for edge in range(len(tails)):
        tail, head = rows[tails[edge]] * width, rows[heads[edge]] * width
        label, point = labels[edge] * width, 0
        while point < width and images[label + table[tail + point]] == table[head + point]:
            point += 1
        agreed[edge] = point == width
