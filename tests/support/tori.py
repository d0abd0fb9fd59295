"""Tori with twisted labels and missing edges, and the shortest cycle by way of a covering graph."""

import math
import random

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

import nzframe as nz

#: Finite groups, each with two labels for the seams. Where they do not commute, a face is non-zero.
SEAMS = [
    ("Z2^2", "10", "01"),
    ("Z2^2", "11", "01"),
    ("Z2", "1", "1"),
    ("Z2", "1", "0"),
    ("Z5", "1", "2"),
    ("Z3 x Z3", "1|1", "1|2"),
    ("Z4", "1", "2"),
    ("D4", "r^2", "s"),
    ("S4", "(1 2)", "(3 4)"),
    ("S3", "(1 2)", "(2 3)"),
]
LENGTHS = [[1], [1], [1, 2], [0, 1, 1, 2], range(1, 50), [0.1, 0.2, 0.3], [1.0, 2**0.5]]


def twisted_torus(seed, sides=(5, 12), lengths=LENGTHS):
    chance = random.Random(seed)
    spec, *seams = SEAMS[seed % len(SEAMS)]
    group = nz.get_group(spec)
    across, down = map(group.element, seams)
    rows, columns = chance.randint(*sides), chance.randint(*sides)
    choices, missing = chance.choice(lengths), chance.choice([0, 0, 0.05, 0.2])
    steps = [(0, 1), (1, 0), (1, 1)][: chance.choice([2, 3])]
    switches = [chance.choice([group.identity, across, down]) for _ in range(rows * columns)]
    switches = switches if chance.random() < 0.5 else [group.identity] * len(switches)
    edges = []
    for tail in range(rows * columns):
        for lower, further in steps:
            row, column = tail // columns + lower, tail % columns + further
            head = row % rows * columns + column % columns
            crossed = [across] * (column == columns) + [down] * (row == rows)
            label = group.product([group.inverse(switches[tail]), *crossed, switches[head]])
            if chance.random() >= missing:
                edges.append((tail, head, chance.choice(choices), label))
    chance.shuffle(edges)
    return nz.Graph.from_edges(edges, group)


def shortest_by_covering(graph):
    """A sheet for each element. The shortest way from a vertex to itself on another is a cycle."""
    group, size = graph.group, len(graph.vertices)
    labels = list({edge.label for edge in graph.edges})
    sheets = [group.identity]
    for element in sheets:
        sheets += {group.multiply(element, label) for label in labels} - set(sheets)
    arcs = {}
    for tail, head, length, label in graph.edges:
        for sheet, element in enumerate(sheets):
            other = sheets.index(group.multiply(element, label))
            ends = sheet * size + graph.index(tail), other * size + graph.index(head)
            arcs[ends] = min(length, arcs.get(ends, math.inf))
    matrix = sparse.csr_array(
        ([*arcs.values()], np.array([*arcs], np.int32).T), (len(sheets) * size,) * 2
    )
    distances = dijkstra(matrix, directed=False, indices=range(size))
    return distances.reshape(size, -1, size)[range(size), 1:, range(size)].min(initial=math.inf)
