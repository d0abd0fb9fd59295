"""What a picture should show, before anything is chosen or placed. Vertices go by position."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._base.types import Array, Indices
from .._graph.graph import Graph
from .._groups.labelling import Labelling
from .._queries.result import Result, Results
from .summary import Shown, plain_path
from .wording import excess, length_text


class Strand(NamedTuple):
    """A walk that must be seen, however large the graph."""

    role: str
    vertices: Indices
    edges: Indices


@dataclass
class Scene:
    """A *role* is the name of a style in `svg`."""

    graph: Graph
    #: The labels to write on the edges.
    labelling: Labelling
    writes_labels: bool = True
    strands: list[Strand] = field(default_factory=list)
    #: Edges that have a role wherever they happen to be drawn.
    edge_roles: dict[str, Array] = field(default_factory=dict)
    vertex_roles: dict[str, Array] = field(default_factory=dict)
    #: Vertices that must be seen, each with a word such as "source".
    landmarks: dict[int, str] = field(default_factory=dict)
    #: Gives the note beside a vertex, which shows where there is room, and on hover.
    tag: Callable[[int], str] = lambda position: ""
    #: The meaning of each role, and under the key "" that of the tags.
    legend: dict[str, str] = field(default_factory=dict)
    #: What takes the place of the tags' entry where there is no room for tags.
    legend_of_dots: str = ""

    def mark(self, position: int | None, word: str) -> None:
        if position is not None:
            earlier = self.landmarks.get(position)
            self.landmarks[position] = f"{earlier}, {word}" if earlier else word

    def follow(self, strand: Strand, meaning: str) -> None:
        self.strands.append(strand)
        if len(strand.edges):
            self.legend[strand.role] = meaning


def scene_of(shown: Shown) -> Scene:
    if isinstance(shown, Graph):
        return Scene(shown, shown._labelling)
    question, scene = shown._question, Scene(shown.graph, shown.graph._labelling)
    scene.mark(question.source, "source")
    scene.mark(question.target, "target")
    scene.mark(question.constraint.via, "via")
    if isinstance(shown, Results):
        _add_lengths(scene, shown)
    else:
        _add_walks(scene, shown)
    return scene


def _add_walks(scene: Scene, result: Result) -> None:
    if result.found:
        vertices, arcs = result._walk
        meaning = f"the {result._question.kind} found, length {length_text(result.length, 6)}"
        scene.follow(Strand("answer", vertices, arcs >> 1), meaning)
        scene.vertex_roles["answer"] = vertices
    plain = plain_path(result)
    if plain is not None and excess(result.length, plain.length) > 0:
        meaning = f"plain shortest path, length {length_text(plain.length, 6)}"
        scene.follow(Strand("plain", plain.vertices, plain.edges), meaning)


def _add_lengths(scene: Scene, results: Results) -> None:
    source, lengths = results._question.source, results.lengths
    scene.tag = lambda position: "" if position == source else length_text(lengths[position], 4)
    scene.vertex_roles["answer"] = np.flatnonzero(results.lengths != math.inf)
    scene.legend[""] = "a bold vertex has an answer, of the length beside it"
    scene.legend_of_dots = "an orange dot has an answer"
