"""Whether a non-zero path or cycle exists at all, in linear time and without lengths."""

from __future__ import annotations

import numpy as np

from .._base.progress import in_stages
from .._base.types import Vertex
from .._graph.constraint import constraint_on
from .._graph.graph import Graph
from .._search.blocks import blocks, depth_first_forest


@in_stages()
def is_balanced(graph: Graph) -> bool:
    """Tell whether every cycle has the identity as its label, in O(m) time.

    >>> is_balanced(Graph.from_edges([(1, 2, 1, "-"), (2, 3, 1, "-"), (3, 1)], group="sign"))
    True
    """
    labelling = constraint_on(graph).labelling
    forest = depth_first_forest(graph._network)
    return not forest.inconsistent(labelling, forest.potentials(labelling)).any()


@in_stages()
def has_nonzero_path(graph: Graph, source: Vertex, target: Vertex) -> bool:
    """Tell whether some simple path has a label other than the identity, in O(m) time.

    All paths have one label unless a block that they must cross has a non-zero cycle.

    >>> graph = Graph.from_edges([("a", "b", 1, 0), ("b", "c", 1, 0), ("b", "c", 1, 1)], "Z2")
    >>> has_nonzero_path(graph, "a", "b"), has_nonzero_path(graph, "a", "c")
    (False, True)
    """
    labelling = constraint_on(graph).labelling
    forest = depth_first_forest(graph._network, graph.index(source))
    numbers = np.flatnonzero(forest.vertices == graph.index(target)).astype(np.int32)
    if not len(numbers):
        return False
    potentials, zero = forest.potentials(labelling), np.zeros(1, np.int32)
    if not labelling.route.agree(potentials, zero, zero, numbers)[0]:
        return True
    names = blocks(forest)
    crossed = np.zeros(len(names), np.bool_)
    crossed[names[forest.path_to(int(numbers[0]))[1:]]] = True
    in_the_way = crossed[names[forest.chord_tails]] & (forest.chord_tails != forest.chord_heads)
    return bool((in_the_way & forest.inconsistent(labelling, potentials)).any())
