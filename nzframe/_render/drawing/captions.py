"""The words in a drawing: beside its edges and vertices, on hover, and in its legend."""

from __future__ import annotations

from ..._groups.group import Trivial
from ..scene import Scene
from ..wording import label_text, length_text, name_text, vertex_text

_ON_PAGE = 24


class Captions:
    def __init__(self, scene: Scene, edges: list[int]) -> None:
        self._scene, self._network = scene, scene.graph._network
        self._shows_lengths = bool((self._network.lengths[edges] != 1).any())
        self._shows_labels = scene.writes_labels and bool(scene.labelling.codes[edges].any())

    def name(self, position: int) -> str:
        return vertex_text(self._scene.graph, position, _ON_PAGE)

    def about_vertex(self, position: int) -> str:
        name, tag = vertex_text(self._scene.graph, position, 60), self._scene.tag(position)
        return f"{name}: {tag}" if tag else name

    def on_edge(self, edge: int, briefly: bool = False) -> str:
        """Return ``length [label]``, without a length that all share or the identity."""
        parts = []
        if self._shows_lengths and not briefly:
            parts.append(length_text(self._network.lengths[edge].item(), 4))
        if self._shows_labels and self._scene.labelling.codes[edge]:
            parts.append(f"[{self._label(edge, _ON_PAGE)}]")
        return " ".join(parts)

    def about_edge(self, edge: int) -> str:
        graph, network = self._scene.graph, self._network
        tail, head = (vertex_text(graph, end[edge], 40) for end in (network.tails, network.heads))
        parts = [f"edge {edge}: {tail} → {head}"]
        if graph.edge_names is not None:
            parts.append(name_text(graph.edge_names[edge], 40))
        parts.append(f"length {length_text(network.lengths[edge].item(), 6)}")
        if not isinstance(self._scene.labelling.group, Trivial):
            parts.append(f"label {self._label(edge, 60)}")
        return ", ".join(parts)

    def has_arrow(self, edge: int) -> bool:
        """Tell whether walking the edge backwards changes its label."""
        labelling = self._scene.labelling
        code = int(labelling.codes[edge])
        return not labelling.group.equal(labelling.elements[code], labelling.elements[code ^ 1])

    def key(self, briefly: bool) -> str:
        shown = {"length": self._shows_lengths and not briefly, "[label]": self._shows_labels}
        parts = [part for part in shown if shown[part]]
        return f"on an edge: {' '.join(parts)}" if parts else ""

    def _label(self, edge: int, most: int) -> str:
        labelling = self._scene.labelling
        return label_text(labelling.group, labelling.elements[labelling.codes[edge]], most)
