"""Retracing an answer: it is a path or cycle of the kind asked for, and of the length given."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .._base.types import Length, Vertex
from .._graph.question import Question
from .basics import at_most, require


def check_witness(
    question: Question, length: Length, vertices: Sequence[Vertex], listed: Sequence[int]
) -> None:
    if length == math.inf:
        require(not vertices and not listed, "there is said to be no answer, yet one is listed")
        return
    network, constraint = question.graph._network, question.constraint
    edges = np.array(listed, np.int64)
    found = list(map(question.graph._find, vertices))
    require(None not in found, "a vertex is not in the graph")
    require(len(found) == len(edges) + 1, "vertices and edges do not alternate")
    require(((edges >= 0) & (edges < len(network.tails))).all(), "an edge is not in the graph")
    here, there = np.array(found[:-1]), np.array(found[1:])
    tails, heads = network.tails[edges], network.heads[edges]
    forwards = (tails == here) & (heads == there)
    require((forwards | (tails == there) & (heads == here)).all(), "an edge is out of place")

    is_path = question.kind == "path"
    require(question.source in (None, found[0]), "it starts at the wrong vertex")
    require(found[-1] == (question.target if is_path else found[0]), "it ends at the wrong vertex")
    if question.kind != "closed walk":
        require(len(set(found)) == len(edges) + is_path, "a vertex repeats")
        require(len(np.unique(edges)) == len(edges), "an edge repeats")
    total = network.total_length(edges)
    require(at_most(length, total) and at_most(total, length), f"its edges add up to {total}")
    require(total <= network.longest_within(question.cutoff), "it is longer than the cutoff")

    if constraint.parity:
        require(len(edges) % 2 == (constraint.parity == "odd"), f"it is not {constraint.parity}")
    elif not constraint.reads_labels:
        require(constraint.via in found or constraint.via_edge in edges, "it misses the stop")
    else:
        label = constraint.labelling.product((2 * edges + ~forwards).astype(np.int32))
        is_avoided = question.graph.group.equal(label, constraint.avoided_element)
        require(not is_avoided, "it has the label to be avoided")
