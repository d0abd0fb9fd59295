"""Seeded graphs with shapes that small random ones never have. Vertex 0 is the source.

Each shape yields ``(tail, head, length, is_labelled)``.
"""

import itertools
import random

import nzframe as nz
from oracles import LABELS


def joined_blossoms(count, chance):
    """A blossom at the end of each stem, and edges between all, each offered from both ends."""
    for stem in range(1, count + 1):
        yield 0, stem, 1, False
        yield stem, count + stem, 1, False
        yield stem, count + stem, 2, True
    for one, other in itertools.combinations(range(count + 1, 2 * count + 1), 2):
        yield one, other, 10, False


def rings_joined_densely(count, chance):
    rings = [range(1 + 5 * ring, 6 + 5 * ring) for ring in range(count // 3)]
    for ring in rings:
        yield 0, ring[0], chance.randint(1, 3), False
        yield from ((ring[at - 1], ring[at], 1, at == 3) for at in range(5))
    for one, other in itertools.combinations(rings, 2):
        for _ in range(6):
            yield chance.choice(one[1:]), chance.choice(other[1:]), chance.randint(20, 24), False


def deep_nest(count, chance):
    """Each blossom holds the one beyond it, and long edges cross between the depths."""
    last = 8 * count
    yield from ((at, at + 1, 1, False) for at in range(last))
    yield from ((at, at + 2, 3, False) for at in range(last - 1))
    yield last - 1, last, 2, True
    for _ in range(count):
        one, other = chance.sample(range(last), 2)
        yield one, other, 2 * abs(one - other) + chance.randint(0, 4), False


def nests_on_a_tree(count, chance):
    """Blossoms begin at the leaves of a binary tree, and grow into one another."""
    size = 8 * count
    for vertex in range(1, size):
        yield (vertex - 1) // 2, vertex, 2, False
        yield vertex - 1, vertex, chance.randint(3, 9), False
        if vertex > size // 2 and chance.random() < 0.1:
            yield vertex, (vertex - 1) // 2, 3, True


def bundles(count, chance):
    for vertex in range(1, count):
        for earlier in {vertex - 1, chance.randrange(vertex)}:
            for _ in range(chance.randint(1, 30)):
                yield earlier, vertex, chance.randint(1, 4), chance.random() < 0.02


def loops(count, chance):
    for vertex in range(1, 4 * count):
        yield chance.randrange(vertex), vertex, chance.randint(1, 3), False
        yield chance.randrange(vertex), vertex, chance.randint(1, 3), chance.random() < 0.02
        yield from ((vertex, vertex, chance.randint(5, 40), flag) for flag in (True, False, True))


def clique(count, chance):
    for one, other in itertools.combinations(range(count), 2):
        yield one, other, chance.randint(1, 3), chance.random() < 2 / count**2
    yield count - 1, count - 2, 1, True


def torus(count, chance):
    side = 3 + count // 4
    for row, column in itertools.product(range(side), repeat=2):
        yield row * side + column, row * side + (column + 1) % side, 1, column == side // 2
        yield row * side + column, (row + 1) % side * side + column, 1, False


SHAPES = [
    joined_blossoms,
    rings_joined_densely,
    deep_nest,
    nests_on_a_tree,
    bundles,
    loops,
    clique,
    torus,
]
LENGTHS = {
    "as drawn": lambda length, chance: length,
    "ties": lambda length, chance: 1,
    "zeros": lambda length, chance: length * (chance.random() < 0.4),
    "tenths": lambda length, chance: length / 10,
    "lost in rounding": lambda length, chance: length * chance.choice([1e-17, 1.0, 1.0]),
}


def build(shape, count, lengths="as drawn", spec="Z2", seed=0):
    """Return the graph, with its edges in random order and direction."""
    chance = random.Random(seed)
    edges = [
        (
            *chance.sample([tail, head], 2),
            LENGTHS[lengths](length, chance),
            chance.choice(LABELS[spec]) if is_labelled else None,
        )
        for tail, head, length, is_labelled in shape(count, chance)
    ]
    chance.shuffle(edges)
    return nz.Graph.from_edges(edges, spec, vertices=range(1 + max(max(e[:2]) for e in edges)))
