"""What a path must satisfy. Each kind is turned into labels, and one label to avoid."""

from __future__ import annotations

import weakref
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from .._base.errors import InputError, quote
from .._base.types import Element, Indices, Vertex
from .._groups.labelling import IDENTITY, Labelling
from .._groups.sums import Sums
from .._search.network import Network
from .graph import Graph

_ONE = 2  # The code of the element 1 in the labellings made here.
_parities: weakref.WeakKeyDictionary[Network, Labelling] = weakref.WeakKeyDictionary()


@dataclass(frozen=True)
class Constraint:
    """A walk suits if its label in ``labelling`` is not the element with the code ``avoided``."""

    labelling: Labelling
    avoided: int = IDENTITY
    parity: str | None = None
    #: The position of the vertex to pass through.
    via: int | None = None
    via_edge: int | None = None

    @property
    def reads_labels(self) -> bool:
        """Whether it is about the graph's own labels."""
        return self.parity is None and self.via is None and self.via_edge is None

    @property
    def avoided_element(self) -> Element:
        return self.labelling.elements[self.avoided]


def constraint_on(
    graph: Graph,
    avoid: object = None,
    parity: str | None = None,
    via: Vertex = None,
    via_edge: int | None = None,
) -> Constraint:
    """Check the options of a query, and return the constraint that they ask for."""
    if not isinstance(graph, Graph):
        raise InputError(f"{quote(graph)} is not an nz.Graph. Make one of it with nz.load.")
    options = {"avoid": avoid, "parity": parity, "via": via, "via_edge": via_edge}
    given = [name for name, value in options.items() if value is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} exclude one another. Give only one.")
    network = graph._network
    if parity is not None:
        return parity_on(network, parity)
    if via is not None:
        return _through_vertex(network, graph.index(via))
    if via_edge is not None:
        return _through_edge(network, via_edge)
    return Constraint(*graph._labelling.including(avoid))


def parity_on(network: Network, parity: str) -> Constraint:
    if not isinstance(parity, str) or parity not in ("odd", "even"):
        raise InputError(f'parity is "odd" or "even", not {quote(parity)}.')
    # Kept, so that a query of a small ball does no work for each edge of a large graph.
    if network not in _parities:
        _parities[network] = _modulo_two(np.full(len(network.tails), _ONE, np.int32))
    return Constraint(_parities[network], IDENTITY if parity == "odd" else _ONE, parity=parity)


def _through_vertex(network: Network, stop: int) -> Constraint:
    """Give the stop's edges distinct integers, directed into it.

    A path that passes through adds one of them and takes away another.
    """
    adjacency = network.adjacency
    arcs_out = adjacency.arcs[adjacency.first[stop] : adjacency.first[stop + 1]]
    numbers = np.arange(1, len(arcs_out) + 1)
    codes = np.zeros(len(network.tails), np.int32)
    codes[arcs_out >> 1] = 2 * numbers + 1 - (arcs_out & 1)
    elements = [0, 0, *np.stack([numbers, -numbers], axis=1).ravel().tolist()]
    return Constraint(Labelling(Sums(0), elements, codes), via=stop)


def _through_edge(network: Network, edge: int) -> Constraint:
    count = len(network.tails)
    if not isinstance(edge, Integral) or isinstance(edge, bool) or not 0 <= edge < count:
        known = f"They are numbered 0 to {count - 1}, in input order." if count else "It has none."
        raise InputError(f"The graph has no edge {quote(edge)}. {known}")
    codes = np.zeros(count, np.int32)
    codes[edge] = _ONE
    return Constraint(_modulo_two(codes), via_edge=int(edge))


def _modulo_two(codes: Indices) -> Labelling:
    return Labelling(Sums(2), [0, 0, 1, 1], codes)
