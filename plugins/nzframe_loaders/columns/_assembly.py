"""The last step of every loader: from columns to a graph."""

from __future__ import annotations

from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, counted, option, quote

from ._columns import Column, Distinct
from ._doubts import Doubts
from ._labels import read_labels
from ._lengths import is_zero, read_lengths
from ._reading import Reading
from ._vertices import Ends, note_near_names


def assemble(
    ends: Ends,
    lengths: Column | None,
    labels: Distinct | None,
    reading: Reading,
    coordinates: Any = None,
) -> nz.Graph:
    values = None if lengths is None else read_lengths(lengths, reading)
    if values is None and reading.default_length is not None:
        values = np.full(len(ends.tails), reading.default_length)
    kept = _without_zero_signs(labels, reading)
    note_near_names(ends.names, reading)
    return nz.Graph.from_arrays(
        ends.tails[kept],
        ends.heads[kept],
        None if values is None else values[kept],
        None if labels is None else labels.codes[kept],
        reading.group,
        vertices=ends.names,
        label_table=None if labels is None else labels.values,
        notes=[*reading.notes, *reading.caveats],
        unlabelled_reason=reading.unlabelled_reason,
        commentary=Doubts(reading.caveats, reading.one_way, reading.is_unoriented),
        coordinates=coordinates,
        where=reading.where,
    )


def _without_zero_signs(labels: Distinct | None, reading: Reading) -> Array | slice:
    """Return the edges to keep. A sign of 0 is taken out of the labels, or refused."""
    if reading.zeros and not reading.is_signed:
        raise nz.InputError("zeros drops edges whose sign is 0, so it is only for the group sign.")
    if labels is None or not reading.is_signed:
        return slice(None)
    zeros = [code for code, label in enumerate(labels.values) if is_zero(label)]
    if not zeros:
        return slice(None)
    is_dropped = np.isin(labels.codes, zeros)
    first, count = int(is_dropped.argmax()), counted(int(is_dropped.sum()), "edge")
    if not reading.zeros:
        raise reading.refusal(
            first,
            f"the sign {quote(labels.values[labels.codes[first]])} is neither + nor -. To leave "
            f"out the {count} with no sign, use {option('zeros', 'drop')}.",
        )
    reading.notes.append(f"Left out {count} with the sign 0, first at {reading.where(first)}.")
    for code in zeros:
        labels.values[code] = None
    kept = np.flatnonzero(~is_dropped)
    reading.keep(kept)
    return kept


def labels_of(column: Column | None, reading: Reading, *, named: bool = True) -> Distinct | None:
    """Read the labels. Gaps are noted if the column is ``named``, and so promises labels."""
    if column is None:
        return None
    labels = read_labels(column, reading)
    blank = [code for code, label in enumerate(labels.values) if label is None]
    if named and blank and reading.group is not None:
        count = int(np.isin(labels.codes, blank).sum())
        reading.notes.append(
            f"The label is empty on {counted(count, 'edge')}, first at "
            f"{reading.where(labels.first_row(blank[0]))}, and was read as the identity."
        )
    return labels
