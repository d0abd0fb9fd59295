"""The steps of the proofs that nothing is shorter. A checker trusts none of them."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from .._base.types import Array, Element, Indices
from .._groups.labelling import Labelling
from .._groups.switching import Potentials
from .._groups.vectors import Sparse


class Balls(NamedTuple):
    """One search after another, each of which clears its *roots*: its vertices at distance 0."""

    vertices: Indices
    distances: Array
    #: Where in `vertices` each search ends.
    ends: Array
    #: The potentials, as the forest and the codes of the labels from which a route makes them.
    parents: Indices
    steps: Indices
    #: For each search, the distance up to which its vertices are roots, if that is not 0.
    margins: Array | None = None


class Tube(NamedTuple):
    """One search, and the part of it that holds every short non-zero cycle through its roots.

    That part is where distance and detour are short together. It is a graph of its own for the
    claims up to the next `End`, which may clear the roots that lie in it.
    """

    ball: Balls
    #: For each vertex, a bound on the walks to it from a root that cross an inconsistent edge.
    detours: Array
    edges: Array


class Switch(NamedTuple):
    """The claims that follow use these labels, which the potentials make of the old ones."""

    potentials: Potentials
    labelling: Labelling


class Split(NamedTuple):
    """The labels are vectors, and each coordinate in a basis has its claims, up to an `End`."""

    basis: list[Sparse]
    #: For each vector of the basis, the labelling by that coordinate.
    coordinates: list[Labelling]


class Rest(NamedTuple):
    """Every edge that is left agrees with the potentials of this forest, or has no label.

    The labels from before a `Switch` will do too. After a `Split`, an edge counts only in the
    coordinates in which neither of its ends was cleared.
    """

    forest: Balls | None


class End(NamedTuple):
    """The claims about a tube or a coordinate are over."""


Claim: TypeAlias = Balls | Tube | Switch | Split | Rest | End


class Components(NamedTuple):
    """No arc that is left leads to a greater number, so a cycle stays within one."""

    numbers: Indices


class Lenses(NamedTuple):
    """For one root after another, the walks from it and those back to it, which clear it."""

    there: Balls
    back: Balls


OneWayClaim: TypeAlias = Components | Lenses | Rest


class LabelTable(NamedTuple):
    """The group that the labels make. Element 0 is the identity."""

    elements: list[Element]
    #: ``products[number, code]`` is the number of an element times a label.
    products: Array


class Detours(NamedTuple):
    """For each state, a bound on the walks to it that cross an inconsistent edge."""

    distances: Array
    #: The potentials: each state's number in a forest, and that forest's parents and steps.
    numbers: Indices
    parents: Indices
    steps: Indices


class WalkClaim(NamedTuple):
    """For each state, a bound on the walks to it.

    A state's number has these digits, from the highest: its vertex; the set of free stops made,
    with the edge to be used as the last of them; how many of the ordered stops; the parity, if
    that matters; and the label, if there is a table.
    """

    distances: Array
    table: LabelTable | None
    detours: Detours | None = None
