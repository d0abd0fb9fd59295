"""The algorithm, told a step at a time for someone who is learning it."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from .._question import Question
from .._result import Answer, Result, Results
from .._run import Run, solver_named
from .._search.dijkstra import whole_tree
from .._search.tree import Blossom
from .._types import Array
from ._scene import Scene, Strand, scene_of
from ._settings import settings
from ._wording import label_text, length_text, vertex_text

_LISTED = 6


class Frame(NamedTuple):
    title: str
    text: str
    scene: Scene


Story: TypeAlias = list[Callable[[], Frame]]


def story_of(answer: Answer, blossoms: int) -> Story:
    """Return the frames, with at most so many blossoms. Each is worked out when it is shown."""
    if not len(answer.graph.vertices):
        return [lambda: Frame("The answer", "The graph is empty.", scene_of(answer))]
    if isinstance(answer, Results) or answer._question.kind == "path":
        return _path_story(answer, blossoms)
    return (
        _even_cycle_story(answer)
        if answer._question.constraint.parity == "even"
        else _cycle_story(answer)
    )


def _path_story(answer: Answer, blossoms: int) -> Story:
    question, run = answer._question, answer._run
    assert run is not None and question.source is not None
    # The search stops at the ball that it needs, but a graph drawn whole is told whole.
    if len(run.tree) < len(answer.graph.vertices) <= settings.max_vertices:
        run = _whole_run(question, question.source, answer.solver)
    teller = _Teller(question, run, blossoms)
    steps = [functools.partial(teller.blossom, at) for at in range(len(teller.blossoms))]
    return [teller.tree, teller.inconsistent, *steps, lambda: teller.path_answer(answer)]


def _cycle_story(result: Result) -> Story:
    root = int(result._walk[0][0]) if result.found else 0
    teller = _Teller(result._question, _whole_run(result._question, root, "auto"), 1)
    text = (
        "The lowest blossom of a root gives the shortest non-zero closed walk from it, and that "
        "walk is a cycle when the root lies on a shortest one. So the search tries roots that "
        "between them meet every non-zero cycle, each out to half the best length so far. "
    ) + ("The root shown here is on the answer." if result.found else result.reason)
    steps = [functools.partial(teller.blossom, 0)] * len(teller.blossoms)
    return [
        teller.tree,
        teller.inconsistent,
        *steps,
        lambda: Frame("The answer", text, scene_of(result)),
    ]


def _even_cycle_story(result: Result) -> Story:
    text = (
        "An even cycle is an edge plus an odd path between its ends. Each edge in turn is taken as "
        "the cycle's longest, and a shortest odd path is sought among the edges no longer than it. "
    )
    story: Story = [lambda: Frame("The answer", text + result.reason, scene_of(result))]
    if result.found:
        scene, edges = scene_of(result), np.array(result.edges)
        longest = edges[result.graph._network.lengths[edges].argmax()]
        scene.edge_roles["closing"] = np.array([longest])
        scene.legend = {"answer": "an odd path", "closing": "and the longest edge"}
        story.insert(0, lambda: Frame("An edge and an odd path", text, scene))
    return story


def _whole_run(question: Question, root: int, solver: str) -> Run:
    network = question.graph._network
    return Run(network, question.constraint, whole_tree(network, root), solver_named(solver))


class _Teller:
    """Makes the frames of one run. Vertices go by the tree's numbers."""

    def __init__(self, question: Question, run: Run, most: int) -> None:
        self._question, self._run, self._forest = question, run, run.forest
        self._graph, self._labelling = question.graph, question.constraint.labelling
        found = list(itertools.islice(run.solution.blossoms(), most + 1))
        self.blossoms, self._has_more = found[:most], len(found) > most
        self._numbers = np.full(len(self._graph.vertices), -1, np.int32)
        self._numbers[self._forest.vertices] = np.arange(len(run.tree))
        self._inconsistent = run.tree.chord_edges[run.tree.inconsistent]

    def tree(self) -> Frame:
        text = (
            f"{self._translation()}Dijkstra's algorithm grows a tree of shortest paths from "
            f"{self._name(0)}, reading lengths only. Each vertex gets a distance, and the product "
            "of the labels down the tree to it. A path that arrives with any other product is "
            "called unorthodox."
        )
        return Frame("The tree", text, self._scene())

    def inconsistent(self) -> Frame:
        scene, count = self._scene(), len(self._inconsistent)
        self._add(scene, "inconsistent", self._inconsistent, "inconsistent edge")
        text = (
            "An edge is inconsistent if the product at its tail, times its label, is not the "
            "product at its head. It then closes a non-zero cycle with the tree. "
        )
        if not count:
            return Frame("Inconsistent edges", f"{text}There is none here.", scene)
        network, group, edge = self._graph._network, self._labelling.group, self._inconsistent[0]
        tail, head = self._numbers[[network.tails[edge], network.heads[edge]]].tolist()
        if len(self._graph.vertices) > settings.max_vertices:
            scene.mark(int(network.tails[edge]), "tail")
        label = self._labelling.elements[self._labelling.codes[edge]]
        factors = self._product(tail), label, self._product(head)
        start, step, end = (label_text(group, factor, 40) for factor in factors)
        text += (
            f"There {'is 1' if count == 1 else f'are {count:,}'} here. From {self._name(tail)} to "
            f"{self._name(head)}, [{start}] times [{step}] is not [{end}]. This is the last step "
            "that FastSUP needs the group for."
        )
        return Frame("Inconsistent edges", text, scene)

    def blossom(self, place: int) -> Frame:
        blossom, earlier = self.blossoms[place], self.blossoms[:place]
        scene = self._scene([number for each in (*earlier, blossom) for number in each.vertices])
        shrunk = np.array([number for each in earlier for number in each.vertices], np.intp)
        edges = np.append(self._run.tree.parent_edges[shrunk], [each.edge for each in earlier])
        scene.follow(self._cycle(blossom), "blossom")
        self._add(scene, "closing", np.array([blossom.edge]), "its closing edge")
        self._add(scene, "shrunk", edges, "shrunk earlier")
        scene.vertex_roles["shrunk"] = self._forest.vertices[shrunk]
        scene.vertex_roles["answer"] = self._forest.vertices[list(blossom.vertices)]
        scene.mark(int(self._forest.vertices[blossom.base]), "base")
        base, height = self._name(blossom.base), length_text(blossom.height)
        title = f"Blossom {place + 1}: base {base}, height {height}"
        return Frame(title, " ".join(self._explain(blossom)), scene)

    def path_answer(self, answer: Answer) -> Frame:
        text = "No blossom is left. "
        if self._has_more:
            text = f"Only the first {len(self.blossoms)} blossoms are shown. "
        target = self._question.target
        if isinstance(answer, Results) or target is None:
            text += (
                "Each target takes the tree's path if its product suits, and otherwise its "
                "shortest unorthodox path, of length q. If it was never shrunk, it has no q."
            )
        elif (number := int(self._numbers[target])) <= 0:
            text += answer.reason or "The empty path suits."
        elif self._run.tree_suits_one(number):
            text += f"The tree's own path to {self._name(number)} suits, so it is the answer."
        else:
            text += f"The tree's path to {self._name(number)} has the very product to be avoided, "
            text += (
                f"so the answer is the shortest unorthodox one: q = {length_text(answer.length)}."
                if answer.found
                else "and it was never shrunk, so every path to it has that product."
            )
        return Frame("The answer", text, scene_of(answer))

    def _explain(self, blossom: Blossom) -> Iterator[str]:
        network, base = self._graph._network, self._name(blossom.base)
        ends = self._numbers[[network.tails[blossom.edge], network.heads[blossom.edge]]]
        edge = f"The edge from {self._name(ends[0])} to {self._name(ends[1])}"
        if blossom.edge in self._inconsistent:
            yield f"{edge} is the lowest inconsistent one left. It"
        else:
            yield (
                f"{edge} agreed with the tree, but one end has been shrunk and can now be reached "
                "with a second product. That makes it inconsistent, and it is the lowest left. "
                "With what is shrunk taken as one vertex, it"
            )
        yield (
            f"closes a blossom: a non-zero cycle whose base, {base}, is its vertex nearest "
            f"{self._name(0)}. The walk from {self._name(0)}, round it and back has length "
            f"{length_text(2 * blossom.height)}, and the height is half of that."
        )
        if self._question.kind == "path":
            gains = [f"q({self._name(n)}) = {self._q(n)}" for n in blossom.vertices[:_LISTED]]
            more = len(blossom.vertices) - len(gains)
            yield (
                "Going round it the other way is a shortest unorthodox path, of length q = "
                f"2 × height − distance: {', '.join(gains)}"
                f"{f' and {more:,} more' if more else ''}. The blossom now shrinks into {base}."
            )

    def _cycle(self, blossom: Blossom) -> Strand:
        """Go out by an unorthodox path and back by the tree, through shrunk parts as need be."""
        forest, number = self._forest, blossom.vertices[0]
        out = np.asarray(self._run.solution.path(number), np.int32)
        edges = np.append(out, forest.edges_to(number)[::-1])
        vertices, _ = self._graph._network.walk(int(forest.vertices[0]), edges)
        at_base = np.flatnonzero(vertices == forest.vertices[blossom.base])
        first, last = (at_base[0], at_base[-1]) if len(at_base) > 1 else (0, len(edges))
        return Strand("answer", vertices[first : last + 1], edges[first:last])

    def _scene(self, with_q: list[int] | None = None) -> Scene:
        scene, known = Scene(self._graph, self._labelling), set(with_q or ())
        scene.writes_labels = not self._question.constraint.parity
        is_path = self._question.kind == "path"
        if with_q is None or len(self._graph.vertices) <= settings.max_vertices:
            scene.mark(int(self._forest.vertices[0]), "source" if is_path else "root")
        self._add(scene, "tree", self._run.tree.parent_edges[1:], "tree")

        def tag(position: int) -> str:
            number = int(self._numbers[position])
            if number < 0:
                return ""
            distance = length_text(self._forest.distances[number].item(), 4)
            if number in known and is_path:
                return f"{distance}, q = {self._q(number)}"
            if with_q is not None or len(self._graph.vertices) > settings.max_vertices:
                return distance
            return f"{distance} [{label_text(self._labelling.group, self._product(number), 20)}]"

        scene.tag = tag
        whole = with_q is None and len(self._graph.vertices) <= settings.max_vertices
        scene.legend[""] = f"beside a vertex: distance{' [product]' * whole}"
        return scene

    def _add(self, scene: Scene, role: str, edges: Array, meaning: str) -> None:
        if len(edges):
            scene.edge_roles[role], scene.legend[role] = edges, meaning

    def _translation(self) -> str:
        constraint = self._question.constraint
        if constraint.parity:
            return "For parity, every edge gets the label 1 in Z2. "
        if constraint.via is not None:
            return (
                "The edges into the stop get distinct integers, so only a path through it has a "
                "non-zero sum. "
            )
        return "" if constraint.reads_labels else "The edge to be used gets 1 in Z2, the rest 0. "

    def _name(self, number: int) -> str:
        return vertex_text(self._graph, self._forest.vertices[number], 40)

    def _product(self, number: int) -> object:
        return self._labelling.product(self._forest.arcs[self._forest.path_to(number)[1:]])

    def _q(self, number: int) -> str:
        return length_text(self._run.unorthodox_lengths[number].item(), 6)
