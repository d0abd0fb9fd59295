"""The last step of every loader: from columns to a graph."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import counted

from ._columns import Column, Distinct
from ._labels import read_labels
from ._lengths import read_lengths
from ._reading import Reading
from ._vertices import Ends


@dataclass(frozen=True)
class _Caveats(nz.Commentary):
    always: list[str]

    def caveats(self, answer: object) -> list[str]:
        return self.always


def assemble(
    ends: Ends,
    lengths: Column | None,
    labels: Distinct | None,
    reading: Reading,
    coordinates: Any = None,
) -> nz.Graph:
    return nz.Graph.from_arrays(
        ends.tails,
        ends.heads,
        None if lengths is None else read_lengths(lengths, reading),
        None if labels is None else labels.codes,
        reading.group,
        vertices=ends.names,
        label_table=None if labels is None else labels.values,
        notes=[*reading.notes, *reading.caveats],
        unlabelled_reason=reading.unlabelled_reason,
        commentary=_Caveats(reading.caveats),
        coordinates=coordinates,
        where=reading.where,
    )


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
