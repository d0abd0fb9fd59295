"""The recursive algorithm SUP (sections 3 and 4 of the paper), for reading beside it.

Each recursive call there works on a graph with one more blossom shrunk. Here the calls on the way
down are turns of a loop that changes one graph, and each leaves a `Level`. The way back up is a
second loop over the levels, so no depth of nesting touches Python's stack. Going on until no edge
is inconsistent serves every target at once.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import Any

import nzframe as nz
from nzframe.toolkit import progress

from ._sup_walks import Arc, Level, Walk, expand, simplify


def solve(tree: nz.Tree) -> nz.Solution:
    graph = ShrinkingGraph(tree)
    levels: list[Level] = []
    level_of: dict[int, int] = {}
    lengths: list[Any] = [math.inf] * len(tree)
    with progress("Shrinking blossoms", len(tree)) as advance:
        while closing := graph.lowest_inconsistent_arc():
            level = graph.shrink(closing)
            for vertex in level.vertices:
                level_of[vertex] = len(levels)
                lengths[vertex] = level.walk_length - graph.distances[vertex]
            levels.append(level)
            advance(len(level.vertices))

    def path(target: int) -> list[int]:
        level = levels[level_of[target]]
        walk = level.stem() + level.detour(target)
        while deepest := max((a.level for a in walk if a.level), key=_depth, default=None):
            walk = simplify(deepest, expand(deepest, walk))
        return [arc.edge for arc in walk]

    def blossoms() -> Iterator[nz.Blossom]:
        for level in levels:
            yield nz.Blossom(level.base, level.vertices, level.closing.edge, level.walk_length / 2)

    return nz.Solution(lengths, path, blossoms)


def _depth(level: Level) -> int:
    return level.depth


class ShrinkingGraph:
    """A labelled graph with its shortest-path tree, in which blossoms are shrunk one by one."""

    def __init__(self, tree: nz.Tree) -> None:
        self.group = tree.group
        self.distances: list[Any] = tree.distances.tolist()
        self.potentials = [self.group.identity]
        #: For each vertex, the arcs of the tree that have led into it, the newest last.
        self.tree_arcs: list[Walk] = [[] for _ in self.distances]
        #: ``arcs[tail][head]`` holds at most two arcs, with different labels.
        self.arcs: list[dict[int, list[Arc]]] = [{} for _ in self.distances]
        self._inconsistent: list[tuple[Any, int, Arc]] = []
        self._serials = itertools.count()
        self._depth = 0
        for position, (edge, tail, head, length, label) in enumerate(tree.edges(), 1):
            arc = Arc.pair(self.group, tail, head, length, label, edge)
            if position < len(tree):
                self.potentials.append(self.group.multiply(self.potentials[tail], label))
                self.tree_arcs[head].append(arc)
            if tail != head:
                self._add(arc)

    def lowest_inconsistent_arc(self) -> Arc | None:
        """Steps 1 and 2."""
        while self._inconsistent:
            arc = heapq.heappop(self._inconsistent)[-1]
            if arc in self.arcs[arc.tail].get(arc.head, ()):
                return arc
        return None

    def shrink(self, closing: Arc) -> Level:
        """Step 4: shrink the blossom that this arc closes into its base."""
        level = self.blossom(closing)
        on_cycle = {level.base, *level.vertices}
        new_arcs = []
        for vertex in level.vertices:
            ways = level.ways_to(vertex)
            for head, arcs in self.arcs[vertex].items():
                del self.arcs[head][vertex]
                if head not in on_cycle:
                    new_arcs += [level.shortcut(way, arc) for arc in arcs for way in ways]
            self.arcs[vertex] = {}
        for arc in new_arcs:
            if not arc.by_detour and arc.onward in self.tree_arcs[arc.head][-1:]:
                self.tree_arcs[arc.head].append(arc)
            self._add(arc)
        return level

    def blossom(self, closing: Arc) -> Level:
        """Climb the tree from both ends of an inconsistent arc until they meet at the base."""
        ends = [closing.tail, closing.head]
        sides: tuple[Walk, Walk] = [], []
        while ends[0] != ends[1]:
            deeper = ends[1] > ends[0]
            sides[deeper].append(self.tree_arcs[ends[deeper]][-1])
            ends[deeper] = sides[deeper][-1].tail
        cycle = [*reversed(sides[0]), closing, *(arc.reverse for arc in sides[1])]
        self._depth += 1
        return Level(
            self._depth, cycle, closing, self.group, self.distances, self.potentials, self.tree_arcs
        )

    def _add(self, arc: Arc) -> None:
        """Add an edge, and drop whichever of the edges parallel to it is then redundant."""
        candidates = [*self.arcs[arc.tail].get(arc.head, ()), arc]
        # An edge of the tree is a shortest one, and must stay even if rounding says otherwise.
        in_tree = self.tree_arcs[arc.head][-1:] + self.tree_arcs[arc.tail][-1:]
        candidates.sort(key=lambda a: (a not in in_tree and a.reverse not in in_tree, a.length))
        shortest = candidates[0]
        others = [a for a in candidates[1:] if not self.group.equal(a.label, shortest.label)]
        kept = [shortest, *others[:1]]
        self.arcs[arc.tail][arc.head] = kept
        self.arcs[arc.head][arc.tail] = [a.reverse for a in kept]
        reached = self.group.multiply(self.potentials[arc.tail], arc.label)
        if arc in kept and not self.group.equal(reached, self.potentials[arc.head]):
            walk_length = self.distances[arc.tail] + self.distances[arc.head] + arc.length
            heapq.heappush(self._inconsistent, (walk_length, next(self._serials), arc))
