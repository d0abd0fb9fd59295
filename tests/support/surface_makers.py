"""Surfaces of every kind, as lists of polygons, and their text in OFF."""

from __future__ import annotations

import functools
import itertools
import random

import nzframe as nz

Faces = list[tuple[int, ...]]


def _grid(rows: int, columns: int, vertex) -> Faces:
    corners = ((0, 0), (1, 0), (1, 1), (0, 1))
    squares = itertools.product(range(rows), range(columns))
    return renumbered([tuple(vertex(i + a, j + b) for a, b in corners) for i, j in squares])


def renumbered(faces) -> Faces:
    numbers = {}
    return [tuple(numbers.setdefault(corner, len(numbers)) for corner in face) for face in faces]


def disc(size: int = 3) -> Faces:
    return _grid(size, size, lambda i, j: (i, j))


def annulus(around: int, along: int = 2) -> Faces:
    return _grid(around, along, lambda i, j: (i % around, j))


def moebius_strip(around: int, across: int = 2) -> Faces:
    return _grid(around, across, lambda i, j: (0, across - j) if i == around else (i, j))


def sphere() -> Faces:
    return [(0, 1, 2, 3), (7, 6, 5, 4), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0)]


def torus(rows: int, columns: int) -> Faces:
    return _grid(rows, columns, lambda i, j: (i % rows, j % columns))


def klein_bottle(rows: int, columns: int) -> Faces:
    return _grid(rows, columns, lambda i, j: (i % rows, (-j if i == rows else j) % columns))


def projective_plane(size: int) -> Faces:
    def vertex(i: int, j: int) -> tuple[int, int]:
        return min((i, j), (size - i, size - j)) if {i, j} & {0, size} else (i, j)

    return _grid(size, size, vertex)


def vertex_count(faces: Faces) -> int:
    return 1 + max(itertools.chain(*faces))


def side_by_side(*parts: Faces) -> Faces:
    return renumbered(
        [tuple((place, v) for v in face) for place, part in enumerate(parts) for face in part]
    )


def joined(*parts: Faces) -> Faces:
    """The connected sum: a tube of four squares joins each part to the next."""
    faces, start, mouths = side_by_side(*parts), 0, []
    for part in parts:
        mouths += start + len(part) // 2, start
        start += len(part)
    mouths = mouths[1:-1]
    tubes = [
        (faces[near][k - 1], faces[near][k], faces[far][k], faces[far][k - 1])
        for near, far in zip(mouths[::2], mouths[1::2], strict=True)
        for k in range(4)
    ]
    return [face for place, face in enumerate(faces) if place not in mouths] + tubes


def punctured(faces: Faces, *holes: int) -> Faces:
    return [face for place, face in enumerate(faces) if place not in holes]


def scrambled(faces: Faces, seed: int) -> Faces:
    """The same mesh, with the faces in another order and turned or flipped at random."""
    chance, mixed = random.Random(seed), []
    for face in chance.sample(faces, len(faces)):
        turn = chance.randrange(len(face))
        mixed.append((face[turn:] + face[:turn])[:: chance.choice((1, -1))])
    return renumbered(mixed)


@functools.cache
def points(count: int) -> list[tuple[float, float, float]]:
    """Points in general position, exact in single precision."""
    chance = random.Random(count)
    return [tuple(chance.randrange(4096) / 64 for _ in range(3)) for _ in range(count)]


def off_text(faces: Faces, coordinates=None) -> str:
    coordinates = coordinates or points(vertex_count(faces))
    rows = [(len(coordinates), len(faces), 0), *coordinates, *((len(f), *f) for f in faces)]
    return "OFF\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)


def load(faces: Faces, **options) -> nz.Graph:
    return nz.loads(off_text(faces), format="off", **options)
