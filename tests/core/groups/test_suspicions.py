"""Groups that say they are exact, and labels that show they may not be."""

import numpy as np
import pytest

import nzframe as nz


class Sums(nz.Group):
    identity = 0

    def multiply(self, a, b):
        return a + b

    def inverse(self, a):
        return -a

    def parse(self, text):
        return float(text)


def triangle(group, *labels):
    edges = [(at, (at + 1) % 3, 1, label) for at, label in enumerate(labels)]
    return nz.Graph.from_edges(edges, group=group)


def test_floats_are_a_caveat_only_where_labels_matter():
    graph = triangle(Sums(), "0.1", "0.2", "-0.3")
    assert "floating point" in nz.shortest_cycle(graph).caveats[0]
    assert not nz.shortest_cycle(graph, parity="odd").caveats
    assert not nz.shortest_cycle(triangle(Sums(), "1", "2", "-3")).caveats


def test_a_rounded_float_taken_as_a_fraction_is_a_caveat():
    assert "rounded float" in nz.shortest_cycle(triangle("Q*", 1 / 3, 3, 1)).caveats[0]
    for labels in [("1/3", 3, 1), (1.1, "10/11", 1)]:
        balanced = nz.shortest_cycle(triangle("Q*", *labels))
        assert not balanced and not balanced.caveats


def test_a_wrong_inverse_is_a_caveat():
    class Wrong(Sums):
        def inverse(self, a):
            return a

    assert "no group" in nz.shortest_cycle(triangle(Wrong(), "1", "1", "1")).caveats[0]


def test_a_group_that_changes_its_identity_is_refused():
    class Careless(Sums):
        def __init__(self):
            self.identity = [0]

        def inverse(self, a):
            return [-a[0]]

        def parse(self, text):
            self.identity[0] += int(text)
            return self.identity

    with pytest.raises(nz.InputError, match="identity in place"):
        triangle(Careless(), "1", "2", "3")


def test_arrays_compared_entry_by_entry_are_refused_with_the_cure():
    class Arrays(Sums):
        identity = np.zeros(2, int)

        def parse(self, text):
            return np.array(text.split(), int)

    with pytest.raises(nz.InputError, match="array_equal"):
        triangle(Arrays(), "1 0", "0 1", "0 0")
    Arrays.equal = staticmethod(np.array_equal)
    assert nz.shortest_cycle(triangle(Arrays(), "1 0", "0 1", "0 0")).length == 3
