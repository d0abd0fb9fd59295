"""Cycles, counts and bases over whole families, in shapes and seeds that tuned no constant."""

from __future__ import annotations

import importlib.util
import itertools
from collections.abc import Callable, Iterator

import nzframe as nz
from nzframe.toolkit import Array

from . import shapes, zoo
from .checks import scipy_search
from .cycles import MESHLIB, cpu_race, loop_lengths, tunnels
from .families import matrix_of
from .harness import Row, require, usual_and_worst

#: Each with the arguments of its members.
MESHES: dict[str, tuple[Callable[..., tuple[Array, Array]], list[tuple[float, ...]]]] = {
    "tori": (
        shapes.torus_mesh,
        [(150_000, 0.1), (250_000, 0.45), (350_000, 0), (450_000, 0.3), (600_000, 0.15)],
    ),
    "plates": (shapes.pierced_plate, [(1, 4, 22), (3, 4, 16), (7, 5, 11), (12, 9, 7), (30, 25, 4)]),
    "gyroids": (shapes.gyroid, [(50, 2), (66, 3), (58, 4), (75, 4), (72, 6)]),
    "foams": (shapes.foam, [(60, 1.3, 51), (64, 1.6, 52), (68, 2, 53), (72, 3, 54), (76, 5, 55)]),
}
LATTICES = [(23, 23, 23), (27, 27, 27), (35, 35, 35), (15, 25, 45), (41, 41, 17)]


def rows() -> Iterator[Row]:
    odd = map(_odd_cycle, LATTICES, itertools.count(61))
    yield from usual_and_worst("Odd cycle, lattices with odd sides", "SciPy's dijkstra", odd)
    counts = [_count(sides, longest) for sides in LATTICES for longest in (1, 1000)]
    yield from usual_and_worst("Counting in those lattices, in Z^3", "one cycle", counts)
    for title, (make, members) in MESHES.items():
        if not importlib.util.find_spec("meshlib"):
            yield Row(f"Loops and bases of {title}", MESHLIB, skipped="MeshLib is not installed")
            continue
        loops, bases, proofs = zip(*(_mesh(*make(*each)) for each in members), strict=True)
        yield from usual_and_worst(f"Loop, from arrays, {title}", MESHLIB, loops)
        yield from usual_and_worst(f"Basis, from arrays, {title}", MESHLIB, bases)
        yield from usual_and_worst(f"`verify()` of the basis, {title}", "the query", proofs)


def _odd_cycle(sides: tuple[int, ...], seed: int) -> tuple[float, float]:
    graph = zoo.lattice(sides, 1000, "Z2", seed=seed)
    matrix = matrix_of(graph)
    ours, theirs = cpu_race(
        lambda: nz.shortest_cycle(graph, parity="odd"), lambda: scipy_search(matrix, 0), patience=4
    )
    require(ours.answer.is_proved(), "the cycle is not proved")
    return ours.seconds, theirs.seconds


def _count(sides: tuple[int, ...], longest: int) -> tuple[float, float]:
    graph = zoo.lattice(sides, longest, "Z^3", seed=71)
    ours, theirs = cpu_race(
        lambda: nz.count_shortest_cycles(graph), lambda: nz.shortest_cycle(graph)
    )
    require(ours.answer.length == theirs.answer.length, "the count is of another length")
    return ours.seconds, theirs.seconds


def _mesh(points: Array, triangles: Array) -> list[tuple[float, float]]:
    """Return the times of a loop and a basis beside MeshLib's, and of a proof beside the basis."""
    mesh = shapes.shuffled(points, triangles)
    loop, basis, theirs = cpu_race(
        lambda: nz.shortest_cycle(nz.load(mesh)),
        lambda: nz.shortest_basis(nz.load(mesh)),
        lambda: tunnels(*mesh),
        patience=4,
    )
    [proof] = cpu_race(basis.answer.verify, rounds=1, patience=4)
    lengths = loop_lengths(*theirs.answer)
    require(len(basis.answer) == len(lengths), "the rank is not MeshLib's")
    require(loop.answer.length <= min(lengths) * (1 + 1e-5), "MeshLib has a shorter loop")
    pairs = (loop, theirs), (basis, theirs), (proof, basis)
    return [(ours.seconds, other.seconds) for ours, other in pairs]
