"""SUP's blossoms, and its way back up: expanding a path, then simplifying the walk that results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import nzframe as nz


@dataclass(eq=False, slots=True)
class Arc:
    """An edge with a direction. One made by shrinking stands for a way round part of a blossom."""

    tail: int
    head: int
    length: Any
    label: Any
    #: The position in ``graph.edges`` of the edge that it is, or that it comes from.
    edge: int
    reverse: Arc = field(init=False, repr=False)
    #: The shrinking that made it.
    level: Level | None = field(default=None, repr=False)
    #: Set in the direction out of the base: the arc by which it leaves the blossom.
    onward: Arc | None = field(default=None, repr=False)
    #: Whether it gets there round the far side of the blossom, and not by the tree.
    by_detour: bool = False

    @classmethod
    def pair(cls, group: nz.Group, tail: int, head: int, length: Any, label: Any, edge: int) -> Arc:
        arc = cls(tail, head, length, label, edge)
        arc.reverse = cls(head, tail, length, group.inverse(label), edge)
        arc.reverse.reverse = arc
        return arc


Walk: TypeAlias = list[Arc]


class Way(NamedTuple):
    """One of the two paths along a blossom from its base to another of its vertices."""

    is_detour: bool
    length: Any
    label: Any


class Level:
    """One call of SUP: a lowest blossom, as it stood in the graph of that call."""

    def __init__(
        self,
        depth: int,
        cycle: Walk,
        closing: Arc,
        group: nz.Group,
        distances: Sequence[Any],
        potentials: Sequence[Any],
        tree_arcs: Sequence[Walk],
    ) -> None:
        self.depth, self.cycle, self.closing, self.group = depth, cycle, closing, group
        self.distances, self.potentials, self._tree_arcs = distances, potentials, tree_arcs
        self.base = cycle[0].tail
        #: How many arcs of the cycle come before each vertex other than the base.
        self.places = {arc.tail: place for place, arc in enumerate(cycle) if place}
        self.vertices = tuple(self.places)
        self._closing_place = cycle.index(closing)
        self.walk_length = distances[closing.tail] + distances[closing.head] + closing.length
        outward = group.multiply(potentials[closing.tail], closing.label)
        self._walk_label = group.multiply(outward, group.inverse(potentials[closing.head]))

    def stem(self) -> Walk:
        """Return the tree's path from the source to the base."""
        stem, vertex = [], self.base
        while vertex:
            history = reversed(self._tree_arcs[vertex])
            stem.append(next(a for a in history if not a.level or a.level.depth < self.depth))
            vertex = stem[-1].tail
        return stem[::-1]

    def tree_path(self, vertex: int) -> Walk:
        """Return the path from the base to a vertex that stays in the tree."""
        return self._around(vertex, forwards=self._before_closing(vertex))

    def detour(self, vertex: int) -> Walk:
        """Return the path from the base to a vertex that crosses the closing edge."""
        return self._around(vertex, forwards=not self._before_closing(vertex))

    def ways_to(self, vertex: int) -> tuple[Way, Way]:
        """Return the length and label of `tree_path` and of `detour`, without walking them."""
        group, distance = self.group, self.distances[vertex]
        from_base, stem_length = (
            group.inverse(self.potentials[self.base]),
            self.distances[self.base],
        )
        turn = group.inverse(self._walk_label) if self._before_closing(vertex) else self._walk_label
        direct, turned = self.potentials[vertex], group.multiply(turn, self.potentials[vertex])
        return (
            Way(False, distance - stem_length, group.multiply(from_base, direct)),
            Way(True, self.walk_length - distance - stem_length, group.multiply(from_base, turned)),
        )

    def shortcut(self, way: Way, onward: Arc) -> Arc:
        """Return the arc from the base that stands for a way round the blossom and then off it."""
        length, label = way.length + onward.length, self.group.multiply(way.label, onward.label)
        arc = Arc.pair(self.group, self.base, onward.head, length, label, onward.edge)
        arc.onward, arc.by_detour = onward, way.is_detour
        arc.level = arc.reverse.level = self
        return arc

    def _before_closing(self, vertex: int) -> bool:
        return self.places[vertex] <= self._closing_place

    def _around(self, vertex: int, forwards: bool) -> Walk:
        place = self.places[vertex]
        return self.cycle[:place] if forwards else backwards(self.cycle[place:])


def backwards(walk: Walk) -> Walk:
    return [arc.reverse for arc in reversed(walk)]


def expand(level: Level, path: Walk) -> Walk:
    """Replace each arc that this level made by the arcs that it stands for."""
    walk: Walk = []
    for arc in path:
        if arc.level is not level:
            walk.append(arc)
            continue
        outward = arc if arc.onward else arc.reverse
        assert outward.onward is not None
        way = level.detour if outward.by_detour else level.tree_path
        arcs = [*way(outward.onward.tail), outward.onward]
        walk += arcs if arc is outward else backwards(arcs)
    return walk


def simplify(level: Level, walk: Walk) -> Walk:
    """Turn an expanded unorthodox walk into an unorthodox path that is no longer.

    Cutting out the repeated part would not do: the walk may enter and leave the blossom at one
    vertex, and owe its label to going all the way round.
    """
    vertices = [0, *(arc.head for arc in walk)]
    if len(set(vertices)) == len(vertices):
        return walk
    by_tree, by_detour = rerouted(level, walk)
    label = level.group.product(arc.label for arc in by_tree)
    return by_detour if level.group.equal(label, level.potentials[vertices[-1]]) else by_tree


def rerouted(level: Level, walk: Walk) -> tuple[Walk, Walk]:
    """Return two paths whose labels differ, so that one is unorthodox: cases x.1 and x.2."""
    vertices = [0, *(arc.head for arc in walk)]
    stem = level.stem()
    depths = {0: 0} | {arc.head: depth for depth, arc in enumerate(stem, 1)}
    on_blossom = [at for at, vertex in enumerate(vertices) if vertex in level.places]
    first, last = on_blossom[0], on_blossom[-1]

    def from_stem(depth: int, vertex: int) -> list[Walk]:
        return [stem[depth:] + way(vertex) for way in (level.tree_path, level.detour)]

    def deepest_on_stem(places: range) -> tuple[int, int]:
        return max((depths.get(vertices[at], -1), at) for at in places)

    depth_before, before = deepest_on_stem(range(first))
    depth_after, after = deepest_on_stem(range(last, len(vertices)))
    if depth_after < 0:  # Case 1: the walk leaves the blossom last, and not the stem.
        paths = [way + walk[last:] for way in from_stem(0, vertices[last])]
    elif depth_before > depth_after:  # Case 2.1: the stem is free below the earlier visit.
        paths = [
            walk[:before] + way + walk[last:] for way in from_stem(depth_before, vertices[last])
        ]
    else:  # Case 2.2: it is free below the later visit, so climb to that.
        ways = from_stem(depth_after, vertices[first])
        paths = [walk[:first] + backwards(way) + walk[after:] for way in ways]
    return paths[0], paths[1]
