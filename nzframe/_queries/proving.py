"""Getting the certificate of an answer, and handing it to its checker.

That of a cycle is not kept. The search is run again, and each claim is checked as it comes.
"""

from __future__ import annotations

import numpy as np

from .._base.progress import in_stages
from .._base.types import Length
from .._graph.question import Question
from .._groups.labelling import Labelling
from .._proofs.basics import longest_to_rule_out, require
from .._proofs.cycles import cleared_by
from .._proofs.paths import check_path
from .._search.dijkstra import Search
from .._search.network import Network
from .cycle_search import cycle_claims
from .even_cycles import prove_no_even_cycle
from .record import Record
from .region import Findings, Region
from .run import Run, solver_named


@in_stages()
def prove_shortest(question: Question, length: Length, run: Run | None) -> bool:
    """Check that nothing suitable is shorter. Return false if that would cost too much."""
    network, labelling = question.graph._network, question.constraint.labelling
    if question.kind == "path":
        check_path(question, length, run and run.for_proof())
        return True
    longest = longest_to_rule_out(network, length, question.cutoff)
    return prove_no_cycle(network, labelling, question.constraint.parity, longest, question.source)


def prove_no_cycle(
    network: Network,
    labelling: Labelling,
    parity: str | None,
    longest: Length,
    source: int | None = None,
) -> bool:
    """Check that no suitable cycle, or no non-zero closed walk from a source, is this short."""
    if longest < 0 or not network.size:
        return True
    if parity == "even":
        return prove_no_even_cycle(network, longest, solver_named("auto"))
    findings = Findings(network, Record(longest), is_proving=True)
    if source is None:
        cleared = cleared_by(cycle_claims(findings, labelling), network, labelling, longest).all()
    else:
        with Search(network) as search:
            forest, _ = search.balls(np.array([source], np.int32), findings.radius)
            claim = Region(network, labelling).claim(forest)
            cleared = cleared_by([claim], network, labelling, longest)[source]
    require(cleared, "the proof leaves out a vertex")
    return True
