"""SciPy's sparse matrices and arrays, as adjacency matrices."""

from __future__ import annotations

from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, check_counts, counted, is_instance

from ..columns._assembly import assemble, labels_of
from ..columns._columns import ValueColumn
from ..columns._direction import BOTH_WAYS, merge_opposite
from ..columns._lengths import read_lengths
from ..columns._reading import Reading, taking
from ..columns._roles import table_roles
from ..columns._vertices import Ends


def is_matrix(source: nz.Source) -> bool:
    """A dense array is claimed too, so that it is refused with the reason."""
    return is_instance(
        source.object, "scipy.sparse.sparray", "scipy.sparse.spmatrix", "numpy.ndarray"
    )


@taking("group", "columns", "unit_lengths", written=False)
def load_matrix(source: nz.Source, reading: Reading) -> nz.Graph:
    roles = table_roles(None, 3, reading)
    if roles[:2] != (0, 1) or (reading.columns is not None and 3 in roles):
        raise nz.InputError(
            'A matrix has one value for each edge: columns is "source,target,length" or '
            '"source,target,label".'
        )
    entries = _entries(source, reading)
    ends = Ends(range(entries.shape[0]), entries.row, entries.col)
    _place_errors(ends, reading)
    values = entries.data.astype(np.int64) if entries.data.dtype == bool else entries.data
    if roles.label == 2:
        return _labelled(ends, values, reading)
    if roles.length is None:
        values = np.ones(len(values), np.int64)
    lengths = read_lengths(ValueColumn(values), reading)
    if zeros := int(np.count_nonzero(lengths == 0)):
        reading.notes.append(
            f"The matrix has {counted(zeros, 'stored zero')}, each read as an edge of length 0. "
            "If they are not edges, call eliminate_zeros() first."
        )
    kept = merge_opposite(ends.tails, ends.heads, lengths, reading)
    return assemble(_subset(ends, kept, reading), ValueColumn(lengths[kept]), None, reading)


def _entries(source: nz.Source, reading: Reading) -> Any:
    matrix = source.object
    if isinstance(matrix, np.ndarray):
        raise nz.InputError(
            "A dense array could be an adjacency matrix or a list of edges. For the first, load "
            "scipy.sparse.coo_array(array); for the second, array.tolist()."
        )
    if not is_matrix(source):
        raise nz.InputError("The scipy format is for sparse matrices, and this is not one.")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise nz.InputError(
            f"An adjacency matrix is square, and this has the shape {matrix.shape}."
        )
    check_counts("The matrix", vertices=matrix.shape[0], edges=matrix.nnz)
    entries = matrix.tocoo(copy=True)
    if entries.dtype == bool:
        entries.eliminate_zeros()
    stored = entries.nnz
    if not getattr(matrix, "has_canonical_format", False):
        entries.sum_duplicates()
    if entries.nnz < stored:
        reading.notes.append("Entries stored more than once were added up, as SciPy does.")
    return entries


def _place_errors(ends: Ends, reading: Reading) -> None:
    reading.where = lambda edge: f"entry [{ends.tails[edge]}, {ends.heads[edge]}]"


def _subset(ends: Ends, kept: Array, reading: Reading) -> Ends:
    subset = Ends(ends.names, ends.tails[kept], ends.heads[kept])
    _place_errors(subset, reading)
    return subset


def _labelled(ends: Ends, values: Array, reading: Reading) -> nz.Graph:
    """Entries on the two sides of the diagonal are one edge, and must be inverse to each other."""
    labels = labels_of(ValueColumn(values), reading)
    assert labels is not None
    arcs = assemble(ends, None, labels, reading)
    keys = np.minimum(ends.tails, ends.heads).astype(np.int64) << 31 | np.maximum(*ends[1:])
    order = np.argsort(keys, kind="stable")
    twice = np.flatnonzero(keys[order][1:] == keys[order][:-1])
    firsts, seconds = order[twice], order[twice + 1]
    kinds = labels.codes[firsts].astype(np.int64) << 31 | labels.codes[seconds]
    group = arcs.group
    for pair in np.unique(kinds, return_index=True)[1].tolist():
        there, back = arcs.edges[firsts[pair]].label, arcs.edges[seconds[pair]].label
        if not group.equal(back, group.inverse(there)):
            raise reading.refusal(
                seconds[pair],
                f"the label {values[seconds[pair]]} is not the inverse of the label "
                f"{values[firsts[pair]]} at {reading.where(firsts[pair])}. Keep one triangle, "
                "with scipy.sparse.triu, or list the two as separate edges.",
            )
    kept = np.delete(np.arange(len(keys)), seconds)
    reading.notes.append(f"Opposite entries were read as one edge. {BOTH_WAYS}")
    return assemble(
        _subset(ends, kept, reading), None, labels._replace(codes=labels.codes[kept]), reading
    )
