"""Checking the answers of an all-targets query."""

from __future__ import annotations

from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array

from .harness import require


def scipy_search(matrix: Any, source: int) -> Array:
    """The peer: one unconstrained search, with the predecessors that give its paths."""
    from scipy.sparse.csgraph import dijkstra

    distances: Array = dijkstra(matrix, indices=source, return_predecessors=True)[0]
    return distances


def detours(results: nz.Results, distances: Array) -> Array:
    """Return the targets whose answer is longer than their distance, so needs the solver."""
    return np.flatnonzero(np.isfinite(results.lengths) & (results.lengths > distances * (1 + 1e-9)))


def check_all_targets(results: nz.Results, distances: Array, proofs: int = 3) -> None:
    """No answer may beat SciPy's distance, and a few must pass `verify`.

    The proof of a detour checks the solver's lower bound for every target, not only its own.
    """
    require((results.lengths >= distances * (1 - 1e-9)).all(), "a path beats SciPy's distance")
    targets = detours(results, distances)
    if not len(targets):
        targets = np.arange(len(distances))
    for target in np.random.default_rng(0).choice(targets, proofs).tolist():
        result = results[target]
        agrees = np.isclose(result.length, results.lengths[target], rtol=1e-9, atol=0)
        require(agrees and result.verify(), f"the path to {target} is not of the length listed")
