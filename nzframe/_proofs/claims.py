"""The steps of a proof that no short cycle is non-zero. A checker trusts none of them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from .._base.types import Array, Indices
from .._groups.labelling import Labelling
from .._groups.switching import Potentials
from .._groups.vectors import Sparse


class Balls(NamedTuple):
    """One search after another, each of which clears its *roots*: its vertices at distance 0.

    A single search may have ``detours``: for each vertex, a bound on the walks to it from a root
    that cross an inconsistent edge. The vertices where distance and detour are short together
    are then its *tube*. Its roots in the tube are left to the claims one level deeper.
    """

    #: How many tubes it lies inside.
    depth: int
    vertices: Indices
    distances: Array
    #: Where in `vertices` each search ends.
    ends: Array
    #: The potentials, as the forest and the codes of the labels from which a route makes them.
    parents: Indices
    steps: Indices
    detours: Array | None = None


class Switch(NamedTuple):
    """The claims that follow use these labels, which the potentials make of the old ones."""

    potentials: Potentials
    labelling: Labelling


class Split(NamedTuple):
    """The labels are vectors, and each coordinate in a basis has a proof of its own."""

    basis: list[Sparse]
    #: For each vector of the basis, the coordinate of each element that has an even code.
    coordinates: list[list[int]]
    proofs: Iterable[Iterable[Claim]]


Claim: TypeAlias = Balls | Switch | Split
