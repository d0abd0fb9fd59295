"""A group in plain Python gets the same answers whether or not its products are tabulated."""

import numpy as np
import pytest

import nzframe as nz
from oracles import grid


class Counting(nz.Group):
    """A built-in group's arithmetic, without its array route."""

    def __init__(self, spec, wrap=lambda a: a, unwrap=lambda a: a):
        self.inner, self.wrap, self.unwrap, self.products = nz.get_group(spec), wrap, unwrap, 0
        self.identity = wrap(self.inner.identity)

    def multiply(self, a, b):
        self.products += 1
        return self.wrap(self.inner.multiply(self.unwrap(a), self.unwrap(b)))

    def inverse(self, a):
        return self.wrap(self.inner.inverse(self.unwrap(a)))

    def parse(self, text):
        return self.wrap(self.inner.parse(text))


class Unreduced(Counting):
    """Its elements are hashable, but equal ones differ."""

    def multiply(self, a, b):
        return super().multiply(a, b) + 5 * (self.products % 2)

    def equal(self, a, b):
        return (a - b) % 5 == 0


@pytest.mark.parametrize(
    ("make", "is_tabulated"),
    [
        (lambda: Counting("S4"), True),
        (lambda: Counting("D4"), True),
        (lambda: Counting("F2"), False),
        (lambda: Counting("S4", lambda a: [a], lambda a: a[0]), False),
        (lambda: Unreduced("Z5"), False),
    ],
    ids=["S4", "D4", "infinite", "unhashable", "own equal"],
)
def test_against_the_built_in_route(every_route, make, is_tabulated):
    group = make()
    spec = next(s for s in ("S4", "D4", "F2", "Z5") if nz.get_group(s).name == group.inner.name)
    known = grid(70, spec=spec, labelled=0.9)
    edges = [(*edge[:3], known.group.format(edge.label)) for edge in known.edges]
    graph = nz.Graph.from_edges(edges, group, vertices=known.vertices)
    avoided = known.group.format(nz.shortest_path(known, 0, 4000, parity="odd").label)
    for options in {}, {"avoid": avoided}:
        group.products = 0
        results = nz.shortest_paths(graph, 0, **options)
        assert np.array_equal(results.lengths, nz.shortest_paths(known, 0, **options).lengths)
        assert (group.products < len(edges) // 10) == is_tabulated
        assert group.products < len(edges) + len(graph.vertices)
        assert results[4000].verify()
