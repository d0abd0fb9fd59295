"""The array route of a surface's group, whose words are long and whose loops are few.

An edge agrees if the labels round its loop in the forest multiply to the identity. Most loops are
not zero in homology, or cancel label by label, and the rest come again and again.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, kernel, kernel_step, progress

from ._words import Word

_ROOM = 1 << 16
_MOST_REMEMBERED = 1 << 18
# Where loops cost more products than this for each vertex, the plain route takes over.
_PRODUCTS_PER_VERTEX, _FREE_PRODUCTS = 8, 1 << 12
_HASH_BITS = 61


class _Words(NamedTuple):
    """The labels down a forest, less those that cancel, as a tree. Node 0 is the empty word."""

    #: For each vertex, its node.
    nodes: Array
    #: For each node: the one before, its last label, and a hash of its class in homology.
    before: Array
    labels: Array
    hashes: Array


class _Edges(NamedTuple):
    tails: Array
    labels: Array
    heads: Array
    agreed: Array


class _Loops(NamedTuple):
    """Loop ``i`` is that of ``edges[i]``, and has the labels from ``cuts[i]`` to the next cut."""

    labels: Array
    cuts: Array
    edges: Array


@dataclass
class _Potentials:
    words: _Words
    forest: tuple[Array, Array]
    products_left: int
    plain: Any = None


class LoopRoute:
    def __init__(
        self, group: nz.Group, elements: Sequence[Word], is_orientable: bool, plain: nz.ArrayRoute
    ) -> None:
        self._group, self._elements, self._plain = group, elements, plain
        self._adds, self._hashes = is_orientable, _hashes(elements, is_orientable)
        # Threads share this, and at worst work a verdict out twice.
        self._verdicts: dict[bytes, bool] = {}

    def potentials(self, parents: Array, steps: Array) -> _Potentials:
        # Each vertex makes at most one node.
        count = len(parents)
        words = _Words(*(np.zeros(count + 1, kind) for kind in (*[np.int32] * 3, np.int64)))
        _spell(parents, steps, self._hashes, self._adds, words, work=count)
        return _Potentials(words, (parents, steps), _PRODUCTS_PER_VERTEX * count + _FREE_PRODUCTS)

    def agree(self, potentials: _Potentials, tails: Array, labels: Array, heads: Array) -> Array:
        words, agreed, done = potentials.words, np.ones(len(tails), np.bool_), 0
        edges = _Edges(tails, labels, heads, agreed)
        # `_write_loops` begins a loop only within `_ROOM`, and one has each node twice at most.
        sizes = _ROOM + 2 * len(words.nodes), _ROOM + 1, _ROOM
        loops = _Loops(*(np.empty(size, np.int32) for size in sizes))
        with progress("Testing edges", len(tails)) as advance:
            while done < len(tails) and potentials.products_left > 0:
                before, work = done, min(len(tails) - done, _ROOM)
                sums = self._hashes, self._adds
                done, count = _write_loops(words, *sums, edges, done, loops, work=work)
                text, cuts = (
                    loops.labels[: loops.cuts[count]].tobytes(),
                    4 * loops.cuts[: count + 1],
                )
                listed = [text[start:stop] for start, stop in pairwise(cuts.tolist())]
                agreed[loops.edges[:count]] = self._are_trivial(listed, potentials)
                advance(done - before)
        if done < len(tails):
            if potentials.plain is None:
                potentials.plain = self._plain.potentials(*potentials.forest)
            rest = tails[done:], labels[done:], heads[done:]
            agreed[done:] = self._plain.agree(potentials.plain, *rest)
        return agreed

    def _are_trivial(self, loops: list[bytes], potentials: _Potentials) -> list[bool]:
        verdicts = self._verdicts
        for loop in set(loops).difference(verdicts):
            factors = memoryview(loop).cast("i")
            verdicts[loop] = not self._group.product(map(self._elements.__getitem__, factors))
            potentials.products_left -= len(factors)
        if len(verdicts) > _MOST_REMEMBERED:
            self._verdicts = {}
        return list(map(verdicts.__getitem__, loops))


def _hashes(words: Sequence[Word], adds: bool) -> Array:
    """Give each generator a random number, and each word their sum, or their exclusive or."""
    letters = np.fromiter(chain.from_iterable(words), np.int64)
    weights = np.random.default_rng(0).integers(2**_HASH_BITS, size=abs(letters).max(initial=0) + 1)
    terms = np.append(0, weights.take(abs(letters)) * (np.sign(letters) if adds else 1))
    bounds = np.cumsum([0, *map(len, words)])
    totals = (np.add if adds else np.bitwise_xor).accumulate(terms).take(bounds)
    hashes: Array = np.diff(totals) % 2**_HASH_BITS if adds else totals[1:] ^ totals[:-1]
    return hashes


@kernel
def _spell(parents: Array, steps: Array, hashes: Array, adds: bool, words: _Words) -> None:
    count = 0
    for vertex in range(len(parents)):
        node, step = 0, 0
        if parents[vertex] >= 0:
            node, step = words.nodes[parents[vertex]], steps[vertex]
        if step > 1 and words.labels[node] == step ^ 1:
            node = words.before[node]
        elif step > 1:
            count += 1
            words.hashes[count] = _sum(words.hashes[node], hashes[step], adds)
            words.before[count], words.labels[count] = node, step
            node = count
        words.nodes[vertex] = node


@kernel_step
def _sum(one: int, other: int, adds: bool) -> int:
    return (one + other) & ((1 << _HASH_BITS) - 1) if adds else one ^ other


@kernel
def _write_loops(
    words: _Words, hashes: Array, adds: bool, edges: _Edges, start: int, loops: _Loops
) -> tuple[int, int]:
    """Judge edges by homology, and write the doubtful loops. Return the next edge and a count."""
    count, steps, loops.cuts[0] = 0, 0, 0
    for edge in range(start, len(edges.tails)):
        tail, head = words.nodes[edges.tails[edge]], words.nodes[edges.heads[edge]]
        label = edges.labels[edge]
        if tail == head and label <= 1:
            continue
        if steps >= _ROOM:
            return edge, count
        steps += 1
        if _sum(words.hashes[tail], hashes[label], adds) != words.hashes[head]:
            edges.agreed[edge] = False
            continue
        size, climbed = _write_loop(words, tail, label, head, loops.labels, loops.cuts[count])
        loops.edges[count], loops.cuts[count + 1] = edge, size
        count += int(size > loops.cuts[count])
        steps += climbed
    return len(edges.tails), count


@kernel_step
def _write_loop(
    words: _Words, tail: int, label: int, head: int, loops: Array, first: int
) -> tuple[int, int]:
    """Write a word that is trivial just if the edge's loop is. Return its end, and the steps."""
    # Read backwards from the edge, the loop climbs from its tail and comes down to its head.
    size, depth, steps = _append(loops, first, first, label ^ 1), 0, 0
    while tail != head:
        if tail > head:
            size = _append(loops, first, size, words.labels[tail] ^ 1)
            tail = words.before[tail]
        else:
            depth += 1
            loops[len(loops) - depth], head = words.labels[head], words.before[head]
        steps += 1
    for place in range(len(loops) - depth, len(loops)):
        size = _append(loops, first, size, loops[place])
    return _without_stem(loops, first, size), steps


@kernel_step
def _append(loops: Array, first: int, size: int, label: int) -> int:
    if label <= 1:
        return size
    if size > first and loops[size - 1] == label ^ 1:
        return size - 1
    loops[size] = label
    return size + 1


@kernel_step
def _without_stem(loops: Array, first: int, size: int) -> int:
    """Cancel the word's two ends against each other, which conjugates it."""
    stem = 0
    while size - first > 2 * stem + 1 and loops[first + stem] == loops[size - 1 - stem] ^ 1:
        stem += 1
    for place in range(first, size - 2 * stem):
        loops[place] = loops[place + stem]
    return size - 2 * stem
