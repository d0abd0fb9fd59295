"""Rankings, counts and bases, beside NetworkX, a single cycle, and MeshLib."""

from __future__ import annotations

import importlib.util
import itertools
from collections.abc import Callable, Iterator

import networkx
import numpy as np

import nzframe as nz
from nzframe.toolkit import Array

from . import codes, graphs, shapes, zoo
from .checks import scipy_search
from .cycles import MESHLIB, cpu_race, loop_lengths, tunnels
from .harness import Row, require

#: Each with the most times MeshLib's time that its basis may take.
BASES: dict[str, tuple[Callable[[], tuple[Array, Array]], float]] = {
    "100,000 faces, 4 handles": (lambda: shapes.pierced_plate(2, 2, 25), 10),
    "140,000 faces, 400 handles": (lambda: shapes.pierced_plate(20, 20, 4), 50),
    "gyroid of 184,000 faces, genus 245": (lambda: shapes.gyroid(64, 4), 50),
    "foam of 240,000 faces": (lambda: shapes.foam(64, 1.6, seed=11), 30),
}


def rows() -> Iterator[Row]:
    yield _ranking(3000, 100)
    yield _counting(25)
    yield from (_counting_in_lattice(longest) for longest in (1, 1000))
    yield from _counting_squares(80)
    for title, (make, at_most) in BASES.items():
        yield from _basis(title, make, at_most)


def _ranking(size: int, count: int) -> Row:
    roads = graphs.roads(size, 9)
    graph, plain = roads.graph(), roads.networkx()
    source = max(plain, key=plain.degree)
    target = int(np.nan_to_num(scipy_search(roads.matrix(), source), posinf=0).argmax())

    def filtered() -> list[float]:
        routes = networkx.shortest_simple_paths(plain, source, target, "weight")
        odd = itertools.islice((route for route in routes if len(route) % 2 == 0), count)
        return [networkx.path_weight(plain, route, "weight") for route in odd]

    ours, theirs = cpu_race(
        lambda: nz.ranked_paths(graph, source, target, parity="odd").top(count), filtered
    )
    agrees = np.allclose([each.length for each in ours.answer], theirs.answer, rtol=1e-9)
    require(agrees and ours.answer.verify(), "the routes are not NetworkX's")
    work = f"The {count} best odd routes between far vertices, {size:,} crossings"
    return Row(work, "shortest_simple_paths, filtered", ours.seconds, theirs.seconds, 1 / 20)


def _counting(distance: int) -> Row:
    model = codes.rotated_memory(distance, distance).detector_error_model()
    graph = nz.load(model)
    ours, theirs = cpu_race(
        lambda: nz.count_shortest_cycles(graph), lambda: nz.shortest_cycle(nz.load(model))
    )
    require(ours.answer.length == distance and ours.answer.verify(), "the count does not add up")
    work = f"Counting, rotated surface code of distance {distance}"
    return Row(work, "loading, and one cycle", ours.seconds, theirs.seconds, 10)


def _counting_in_lattice(longest: int) -> Row:
    graph = zoo.lattice((31, 31, 31), longest, "Z^3", seed=11)
    ours, theirs = cpu_race(
        lambda: nz.count_shortest_cycles(graph), lambda: nz.shortest_cycle(graph)
    )
    is_right = longest > 1 or ours.answer.count == 3 * 31**2
    require(is_right and ours.answer.verify(), "the count does not add up")
    work = f"Counting, periodic 31×31×31 lattice in Z^3, lengths to {longest}"
    return Row(work, "one cycle", ours.seconds, theirs.seconds, 10)


def _counting_squares(side: int) -> Iterator[Row]:
    whole, quarter = (nz.load(networkx.grid_2d_graph(at, at)) for at in (side, side // 2))
    ours, smaller = cpu_race(
        lambda: nz.count_shortest_cycles(whole, parity="even").count,
        lambda: nz.count_shortest_cycles(quarter, parity="even").count,
    )
    require(ours.answer == (side - 1) ** 2, "a square is missed")
    work = f"Counting even cycles, {side}×{side} grid"
    yield Row(work, ours=ours.seconds, at_most=1.6)
    yield Row(work, "a quarter of the grid", ours.seconds, smaller.seconds, 5)


def _basis(title: str, make: Callable[[], tuple[Array, Array]], at_most: float) -> Iterator[Row]:
    work = f"Basis, from arrays: {title}"
    if not importlib.util.find_spec("meshlib"):
        yield Row(work, MESHLIB, skipped="MeshLib is not installed")
        return
    mesh = shapes.shuffled(*make())
    ours, theirs = cpu_race(lambda: nz.shortest_basis(nz.load(mesh)), lambda: tunnels(*mesh))
    [proof] = cpu_race(ours.answer.verify, rounds=1)
    lengths = loop_lengths(*theirs.answer)
    require(len(ours.answer) == len(lengths), "the rank is not MeshLib's")
    yield Row(work, MESHLIB, ours.seconds, theirs.seconds, at_most)
    yield Row(f"{work}: `verify()`", "the query", proof.seconds, ours.seconds)
    yield Row(f"{work}: total length", MESHLIB, ours.answer.length, sum(lengths), 1, unit="")
    cutoff = ours.answer[len(lengths) // 10].length
    [part] = cpu_race(lambda: nz.shortest_basis(nz.load(mesh), cutoff=cutoff), rounds=1)
    expected = [each.length for each in ours.answer if each.length <= cutoff * (1 + 1e-10)]
    require(np.allclose([each.length for each in part.answer], expected), "the cutoff loses a loop")
    yield Row(f"{work}: its shortest tenth, by cutoff", "all of it", part.seconds, ours.seconds)
