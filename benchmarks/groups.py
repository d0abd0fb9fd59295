"""What a group costs: the built-in ones beside Z2, and a plugin's beside its own arithmetic."""

from __future__ import annotations

import functools
from collections.abc import Iterator

import numpy as np

import nzframe as nz

from . import graphs
from .checks import check_all_targets, scipy_search
from .harness import Row, race, require
from .paths import CENTRE, SIDE

LABELS = {
    "D6": ["r", "s", "r^2", "r s"],
    "S8": ["(1 2)", "(1 2 3 4 5 6 7 8)", "(1 3 5)(2 7)", "(4 8)(2 6 3)"],
    "F2": ["a", "b", "a^-1", "b^-1"],
}
# The powers of 2 are all the units modulo these primes. Only the first group fits in a table.
_PRIMES = 101, 10_037


class Units(nz.Group):
    """A plugin's group at its cheapest, which is the hardest case for the ratio."""

    identity = 1

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus

    def multiply(self, a: int, b: int) -> int:
        return a * b % self.modulus

    def inverse(self, a: int) -> int:
        return pow(a, -1, self.modulus)

    def parse(self, text: str) -> int:
        return int(text) % self.modulus


def rows() -> Iterator[Row]:
    grid = graphs.grid(SIDE, SIDE)
    distances = scipy_search(grid.matrix(), CENTRE)
    in_z2 = functools.partial(nz.shortest_paths, grid.graph(), CENTRE)
    for group, labels in LABELS.items():
        in_group = functools.partial(nz.shortest_paths, grid.graph(group, labels), CENTRE)
        ours, theirs = race(in_group, in_z2)
        check_all_targets(ours.answer, distances)
        yield Row(f"All targets in the grid: {group}", "Z2", ours.seconds, theirs.seconds, 2)
    yield from (_plugin(grid, prime) for prime in _PRIMES)


def _plugin(grid: graphs.Sample, prime: int) -> Row:
    group, exponents = Units(prime), range(1, prime - 1)
    graph = grid.graph(group, [pow(2, exponent, prime) for exponent in exponents])
    labels = np.random.default_rng(0).integers(1, prime, len(grid.tails)).tolist()
    steps = labels[: grid.size]
    ours, theirs = race(
        lambda: nz.shortest_paths(graph, CENTRE), lambda: _bare_loop(group, steps, labels)
    )
    isomorphic = nz.shortest_paths(grid.graph(f"Z{prime - 1}", exponents), CENTRE)
    require(np.array_equal(ours.answer.lengths, isomorphic.lengths), "units differ from exponents")
    check_all_targets(ours.answer, scipy_search(grid.matrix(), CENTRE), proofs=1)
    work = f"All targets in the grid: units modulo {prime:,}, a plugin in plain Python"
    peer = "a bare loop of n + m products and m comparisons"
    return Row(work, peer, ours.seconds, theirs.seconds, 1.5)


def _bare_loop(group: nz.Group, steps: list[int], labels: list[int]) -> None:
    multiply, equal, product = group.multiply, group.equal, group.identity
    for step in steps:
        product = multiply(product, step)
    for label in labels:
        equal(multiply(product, label), product)
