"""Shortest bases."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..._base.errors import counted
from ..._base.progress import in_stages
from ..._base.types import Length, Vertex
from ..._description.description import FullDescription, Mark
from ..._description.scene import HUES
from ..._description.wording import length_text, printable
from ..._graph.asking import ask, two_way_graph
from ..._graph.graph import Graph
from ..._graph.question import Question
from ..._proofs.bases import Step
from ..cycles import CYCLE_SOLVER
from ..result import Result
from .basis_proof import check_basis
from .de_pina import find_basis
from .several import Several
from .vector_labels import vectors_for

_METHOD = "Each cycle is the shortest that is not zero in a form blind to the earlier ones."


@in_stages()
def shortest_basis(
    graph: Graph,
    *,
    cutoff: float | None = None,
    plain: bool = False,
    without: Iterable[Vertex] | None = None,
    without_edges: Iterable[int] | None = None,
) -> Basis:
    """Find cycles of least total length whose labels are independent and span those of all cycles.

    The group must be of vectors modulo a prime or over the integers. Over the integers, fractions
    are allowed, so a loop labelled 2 spans one labelled 1. On a mesh it is a shortest homology
    basis. With ``plain`` the labels do not matter, and it is a minimum cycle basis, modulo 2. With
    ``cutoff``, it is the part of a shortest basis up to that length.

    Cost: at most one `shortest_cycle` for each coordinate of the labels.

    Proof: `Basis.verify` shows that they are independent, that they span, and that none is shorter.

    >>> graph = Graph.from_edges([(1, 1, 3, "10"), (1, 1, 2, "01"), (1, 1, 1, "11")], "Z2^2")
    >>> [cycle.length for cycle in shortest_basis(graph)]
    [1, 2]
    """
    question = replace(ask("cycle", locals()), is_in_basis=True)
    two_way_graph(graph, "a basis adds and subtracts cycles, which takes no heed of direction")
    found, steps = find_basis(question)
    found.sort(key=lambda each: each.length)
    placed = [replace(r, _question=replace(question, place=at)) for at, r in enumerate(found, 1)]
    return Basis(question, placed, steps)


class Basis(Several):
    """A shortest basis: a sequence of `Result`, shortest first."""

    def __init__(
        self,
        question: Question,
        results: Sequence[Result],
        steps: list[Step],
    ) -> None:
        super().__init__(question, results, CYCLE_SOLVER)
        #: Each linear form in turn, with the edges of the cycle that it chose.
        self._steps = steps
        #: The total length.
        self.length: Length = sum(each.length for each in results)
        #: The prime modulo which the labels are independent, or 0 for the rationals.
        self.modulus = vectors_for(question.graph).modulus if question.reads_labels else 2
        #: Why it is empty, or "".
        self.reason = "" if results else question.why_no_cycle()

    def verify(self) -> bool:
        """Prove that the cycles are independent, that they span, and that no basis is shorter.

        A failure raises `VerificationError`. It takes at most a proof of a shortest cycle for each.
        """
        self._check()
        return True

    def _describe(self, whole: bool) -> FullDescription:
        subject = "Shortest basis" if self.reads_labels else "Minimum cycle basis"
        is_part = self._question.cutoff is not None
        proves = (
            "Proved the part of a shortest basis within the cutoff."
            if is_part
            else "Proved a shortest basis."
        )
        return self._listing(
            subject + self._question.restrictions(),
            counted(len(self), "cycle") if self else "no cycles",
            f"total length {length_text(self.length)}" if self else "",
            text=self._sense() if self else printable(self.reason),
            marks=self._marks,
            fields={"reason": self.reason, "length": self.length, "modulus": self.modulus},
            proves=proves * bool(self),
            how_found=_METHOD,
        )

    def _sense(self) -> str:
        cycle = "cycle" if self._question.cutoff is None else "such short cycle"
        if not self.reads_labels:
            return f"Overlay some of these, drop the edges that pair up, and you get any {cycle}."
        if self.modulus:
            return f"Adding some of their labels, modulo {self.modulus}, gives that of any {cycle}."
        return f"The label of any {cycle} is a combination of theirs, perhaps with fractions."

    def _marks(self) -> list[Mark]:
        marks, is_few = [], len(self) <= len(HUES)
        for place, cycle in enumerate(self):
            meaning = f"{place + 1}: length {length_text(cycle.length, 4)}" if is_few else ""
            marks.append(cycle._as_mark(meaning, HUES[place % len(HUES)], is_bold=False))
        caption = Mark(f"{len(self):,} cycles, in {len(HUES)} colours", style="caption")
        return marks if is_few else [*marks, caption]

    @in_stages()
    def _check(self) -> bool:
        self._retrace()
        check_basis(self._question, self, self._steps)
        return True
