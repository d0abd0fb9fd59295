"""The array route of free groups.

Each reduced word is one node of a trie, below the word without its last syllable. Words thus
share their prefixes, and are equal exactly when their nodes are.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nzframe.toolkit import Array, check_label_memory, kernel, kernel_pieces, kernel_step

# For its node, its slots in the hash table, and its share of an answer's label and text.
_BYTES_PER_SYLLABLE = 128


class _Words(NamedTuple):
    """Word ``w`` has the syllables ``first[w]`` up to ``first[w + 1]``."""

    first: Array
    generators: Array
    exponents: Array


class _Trie(NamedTuple):
    """Node 0 is the empty word. Its generator is -1."""

    prefixes: Array
    generators: Array
    exponents: Array


class TrieRoute:
    def __init__(self, words: Sequence[Sequence[tuple[str, int]]]) -> None:
        # Long words have few distinct syllables, so only those are taken apart in Python.
        syllables: dict[tuple[str, int], int] = defaultdict(itertools.count().__next__)
        codes = np.fromiter(
            map(syllables.__getitem__, itertools.chain.from_iterable(words)), np.int32
        )
        generators: dict[str, int] = defaultdict(itertools.count().__next__)
        self._sizes = np.array([len(word) for word in words], np.int64)
        self._mean_cost = 2 + len(codes) // len(words)
        self._words = _Words(
            np.concatenate([[0], np.cumsum(self._sizes)]),
            np.array([generators[name] for name, _ in syllables], np.int32).take(codes),
            np.array([exponent for _, exponent in syllables], np.int64).take(codes),
        )

    def potentials(self, parents: Array, steps: Array) -> tuple[_Trie, Array]:
        # The empty word has a node, and each syllable of each step makes at most one more.
        most = 1 + int(self._sizes.take(steps).sum())
        check_label_memory(
            most * _BYTES_PER_SYLLABLE, len(steps), "the labels of the shortest paths"
        )
        fields = [("exponent", np.int64), ("prefix", np.int32), ("generator", np.int32)]
        records = np.empty(most, fields)
        records[0] = 0, 0, -1
        trie = _Trie(records["prefix"], records["generator"], records["exponent"])
        # Over twice as many slots as nodes, so that every probe ends at an empty one.
        table = np.zeros(2 << most.bit_length(), np.int32)
        nodes = np.empty(len(parents), np.int32)  # One for each vertex.
        count, work = 0, len(parents) + most
        for piece, turns in kernel_pieces("Labelling the tree", len(parents), work):
            forest = parents, steps, piece.start, piece.stop
            count = _spell_down(self._words, *forest, trie, table, count, nodes, **turns)
        return trie, nodes

    def agree(
        self, potentials: tuple[_Trie, Array], tails: Array, labels: Array, heads: Array
    ) -> Array:
        agreed = np.empty(len(tails), np.bool_)  # One for each edge.
        work = len(tails) * self._mean_cost
        for piece, turns in kernel_pieces("Testing edges", len(tails), work):
            edges = (array[piece] for array in (tails, labels, heads, agreed))
            _compare(self._words, *potentials, *edges, **turns)
        return agreed


@kernel_step
def _cancel(trie: _Trie, node: int, words: _Words, word: int) -> tuple[int, int, int]:
    """Reduce a node's word times another where they meet.

    Return what is left of the node, the first syllable left of the word, and the exponent that
    this syllable takes over from the node.
    """
    syllable = words.first[word]
    while syllable < words.first[word + 1] and trie.generators[node] == words.generators[syllable]:
        if trie.exponents[node] + words.exponents[syllable]:
            return trie.prefixes[node], syllable, trie.exponents[node]
        node = trie.prefixes[node]
        syllable += 1
    return node, syllable, 0


@kernel_step
def _is_child(trie: _Trie, node: int, prefix: int, generator: int, exponent: int) -> bool:
    return bool(
        trie.prefixes[node] == prefix
        and trie.generators[node] == generator
        and trie.exponents[node] == exponent
    )


@kernel_step
def _slot_of(trie: _Trie, table: Array, prefix: int, generator: int, exponent: int) -> int:
    """Find a node in the hash table, or the empty slot where it belongs."""
    mixed = (prefix * 2654435761 + generator * 40503 + (exponent & 0xFFFFFFF) * 2246822519) >> 3
    slot = (mixed ^ (mixed >> 21)) & (len(table) - 1)
    while table[slot] and not _is_child(trie, table[slot], prefix, generator, exponent):
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def _spell_down(
    words: _Words,
    parents: Array,
    steps: Array,
    start: int,
    stop: int,
    trie: _Trie,
    table: Array,
    count: int,
    nodes: Array,
) -> int:
    """Given the last node made so far, return the last one made after these vertices."""
    for vertex in range(start, stop):
        if parents[vertex] < 0:
            nodes[vertex] = 0
            continue
        node, first, carried = _cancel(trie, nodes[parents[vertex]], words, steps[vertex])
        for syllable in range(first, words.first[steps[vertex] + 1]):
            generator, exponent = words.generators[syllable], words.exponents[syllable] + carried
            slot = _slot_of(trie, table, node, generator, exponent)
            if not table[slot]:
                count += 1
                table[slot] = count
                trie.prefixes[count], trie.generators[count] = node, generator
                trie.exponents[count] = exponent
            node, carried = table[slot], 0
        nodes[vertex] = node
    return count


@kernel
def _compare(
    words: _Words,
    trie: _Trie,
    nodes: Array,
    tails: Array,
    labels: Array,
    heads: Array,
    agreed: Array,
) -> None:
    """Peel the label off the end of the head's word, so that no node need be made."""
    for edge in range(len(tails)):
        node, first, carried = _cancel(trie, nodes[tails[edge]], words, labels[edge])
        head, syllable = nodes[heads[edge]], words.first[labels[edge] + 1] - 1
        while (
            syllable >= first
            and trie.generators[head] == words.generators[syllable]
            and trie.exponents[head] == words.exponents[syllable] + carried * (syllable == first)
        ):
            head = trie.prefixes[head]
            syllable -= 1
        agreed[edge] = syllable < first and head == node
