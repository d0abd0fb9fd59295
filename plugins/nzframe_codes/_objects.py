"""PyMatching's graphs and check matrices, written as models and loaded as those."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import is_instance, quote, tracked

from ._model import Origin, model_graph
from ._options import Options

# A model must give a probability, though none is known or used.
_ANY_PROBABILITY = 0.1
_MERGED = (
    "PyMatching has split errors at ^, dropped those with more detectors, and merged parallel "
    "edges, so this distance is that of the decoder's graph. For the code's, load the model itself."
)


def is_matching(source: nz.Source) -> bool:
    return is_instance(source.object, "pymatching.Matching")


def load_matching(
    source: nz.Source, *, length: str | None = None, observable: int | str | None = None
) -> nz.Graph:
    """Load a ``Matching``. Its fault ids are the observables, and its weights are log odds."""
    if not is_matching(source):
        raise nz.InputError("This format is for a pymatching.Matching, and this is not one.")
    matching, lines, has_probabilities = source.object, [], True
    boundary = {None, *matching.boundary}
    for *ends, data in tracked("Reading edges", matching.edges()):
        has_probabilities &= data["error_probability"] >= 0
        chance = data["error_probability"]
        if chance < 0:
            chance = 1 / (1 + math.exp(min(data["weight"], 700)))
        detectors = [end for end in ends if end not in boundary]
        lines.append(_error(chance, detectors, data["fault_ids"]))
    lines += _declarations(0, matching.num_fault_ids)
    origin = Origin(caveats=(_MERGED,), has_probabilities=has_probabilities)
    return model_graph("\n".join(lines), Options.checked("skip", length, observable), origin)


def load_checks(
    source: nz.Source,
    *,
    observables: Any = None,
    probabilities: Any = None,
    length: str | None = None,
    observable: int | str | None = None,
) -> nz.Graph:
    """Load a check matrix. It and ``observables`` have a column for each error."""
    options = Options.checked("skip", length, observable)
    if observables is None or source.data is not None:
        raise nz.InputError(
            'Load a check matrix from Python, as nz.load(H, format="checks", observables=L). Both '
            "are dense or sparse, and L has a row for each logical operator."
        )
    (rows, checks), (count, flips) = (
        _columns(source.object, "The check matrix"),
        _columns(observables, "observables"),
    )
    if len(checks) != len(flips):
        raise nz.InputError(
            f"The check matrix has {len(checks):,} columns, and observables has {len(flips):,}. "
            "Each needs one for each error."
        )
    if probabilities is None and options.likelihood:
        raise nz.InputError('length="likelihood" needs probabilities, one for each column.')
    try:
        given = _ANY_PROBABILITY if probabilities is None else probabilities
        chances = np.broadcast_to(np.asarray(given, float), len(checks))
    except (TypeError, ValueError):
        chances = np.array([np.nan])
    if not ((chances >= 0) & (chances <= 1)).all():
        raise nz.InputError(
            f"probabilities is a number from 0 to 1, or one for each column, not {quote(given)}."
        )
    lines = [*map(_error, chances.tolist(), checks, flips), *_declarations(rows, count)]
    origin = Origin(has_probabilities=probabilities is not None, has_columns=True)
    return model_graph("\n".join(lines), options, origin)


def _columns(given: Any, what: str) -> tuple[int, list[list[int]]]:
    """Return the number of rows, and those in which each column has a 1."""
    from scipy import sparse

    try:
        matrix = sparse.csc_array(
            given if sparse.issparse(given) else np.atleast_2d(given), dtype=float, copy=True
        )
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    except (TypeError, ValueError):
        raise nz.InputError(f"{what} must be a matrix of 0 and 1, not {quote(given)}.") from None
    if len(others := matrix.data[matrix.data != 1]):
        raise nz.InputError(
            f"{what} must be a matrix of 0 and 1, but has {others[0]:g}. Only binary codes are "
            "read. If it is meant modulo 2, reduce it first."
        )
    rows = matrix.indices.tolist()
    return matrix.shape[0], [rows[start:stop] for start, stop in pairwise(matrix.indptr.tolist())]


def _error(chance: float, detectors: Any, observables: Any) -> str:
    targets = [*(f"D{row}" for row in detectors), *(f"L{row}" for row in observables)]
    return f"error({chance!r}) {' '.join(targets)}"


def _declarations(detectors: int, observables: int) -> list[str]:
    lines = [f"detector D{detectors - 1}"] * (detectors > 0)
    return lines + [f"logical_observable L{observables - 1}"] * (observables > 0)
