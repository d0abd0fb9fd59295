"""The paper's two algorithms for shortest unorthodox paths."""

import nzframe as nz

from . import _fastsup, _sup


@nz.hookimpl
def nzframe_solver_strategies() -> list[nz.SolverStrategy]:
    return [
        nz.SolverStrategy(
            "fastsup", _fastsup.solve, summary="Blossoms by union-find, in O(m log n). Compiled."
        ),
        nz.SolverStrategy(
            "sup", _sup.solve, summary="Recursive shrinking of blossoms, in O(nm). Plain Python."
        ),
    ]
