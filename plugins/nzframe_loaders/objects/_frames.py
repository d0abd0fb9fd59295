"""pandas frames, with a row for each edge."""

from __future__ import annotations

from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, check_counts, is_instance, quote

from ..columns._assembly import assemble, labels_of
from ..columns._columns import Distinct, ValueColumn
from ..columns._direction import note_direction
from ..columns._labels import are_labels
from ..columns._lengths import is_number
from ..columns._reading import TABLE, Choice, Reading, taking
from ..columns._roles import note_unused, role_of, table_roles
from ..columns._vertices import Ends, ends_from_integers, ends_from_values


def is_frame(source: nz.Source) -> bool:
    return is_instance(source.object, "pandas.DataFrame")


@taking(*TABLE, "decimal", written=False)
def load_frame(source: nz.Source, reading: Reading) -> nz.Graph:
    if not is_frame(source):
        raise nz.InputError("The pandas format is for pandas frames, and this is not one.")
    row_names = source.object.index
    reading.where = lambda edge: f"row {quote(row_names[edge : edge + 1].tolist()[0])}"
    frame = _checked_frame(source.object, reading)
    names = list(frame.columns)
    header: list[Any] | None = names
    if names == list(range(len(names))):
        header = None
        # Without a header, columns are chosen by their number from 1.
        reading.length, reading.label = _from_one(reading.length), _from_one(reading.label)
    _note_lost_first_row(names, reading)
    third_is_label = header is None and len(names) > 2 and _holds_labels(frame.iloc[:, 2], reading)
    roles = table_roles(header, len(names), reading, third_is_label=third_is_label)
    named = [place for place in (roles if reading.columns else roles[:2]) if place is not None]
    if max(named) >= len(names):
        raise nz.InputError(f"The frame has {len(names)} columns, and needs {max(named) + 1}.")
    lengths, labels = (
        None if place is None or place >= len(names) else ValueColumn(_values(frame, place))
        for place in roles[2:]
    )
    ends = _ends(_values(frame, roles.source), _values(frame, roles.target), reading)
    note_direction(ends, reading, directed="oneway" in names)
    unused = [name for place, name in enumerate(names) if place not in roles]
    note_unused(unused, reading, lengths, labels)
    table = labels_of(labels, reading)
    if table is not None:
        _refuse_lost_zeros(table, reading)
    return assemble(ends, lengths, table, reading)


def _checked_frame(frame: Any, reading: Reading) -> Any:
    check_counts("The frame", edges=len(frame))
    ends = {"source", "target"}
    if ends & set(map(role_of, frame.index.names)) - set(map(role_of, frame.columns)):
        return frame.reset_index(allow_duplicates=True)
    square = len(frame) > 1 and frame.index.equals(frame.columns)
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    if square and reading.columns is None and not (numbered and len(frame) <= 4):
        raise nz.InputError(
            "The frame has the same names on its rows and its columns, like an adjacency matrix, "
            "and not a row for each edge. Load scipy.sparse.coo_array(frame) instead."
        )
    return frame


def _from_one(choice: Choice) -> Choice:
    return choice + 1 if type(choice) is int else choice


def _holds_labels(series: Any, reading: Reading) -> bool:
    return series.dtype.kind not in "iuf" and are_labels(series.tolist(), reading)


def _values(frame: Any, place: int) -> Array:
    series = frame.iloc[:, place]
    plain = isinstance(series.dtype, np.dtype) and series.dtype.kind in "iuf"
    if not plain and series.dtype.kind in "iuf" and not series.hasnans:
        return np.asarray(series.to_numpy())
    return np.asarray(series.to_numpy() if plain else series.to_numpy(dtype=object))


def _ends(tails: Array, heads: Array, reading: Reading) -> Ends:
    if _are_integers(tails) and _are_integers(heads):
        return ends_from_integers(tails.astype(np.int64), heads.astype(np.int64))
    cells = np.column_stack([tails.astype(object), heads.astype(object)]).ravel()
    advice = (
        " If a vertex is called NA or null, read the file with keep_default_na=False, or give "
        "its path to nz.load."
    )
    return ends_from_values(Distinct.of(cells.tolist()), reading, advice)


def _are_integers(values: Array) -> bool:
    if values.dtype.kind == "f":
        return bool(((values == np.floor(values)) & (np.abs(values) < 2.0**53)).all())
    return values.dtype.kind in "iu" and int(values.max(initial=0)) < 2**63


def _note_lost_first_row(header: list[Any], reading: Reading) -> None:
    """pandas takes the first line of a file for its header, whatever that line is."""
    numbers = [name for name in header if isinstance(name, str) and is_number(name)]
    if numbers and not any(map(role_of, header)):
        reading.notes.append(
            f"A column is called {quote(numbers[0])}. If the names of the columns are really the "
            "first edge, read the file with header=None, or give its path to nz.load."
        )


def _refuse_lost_zeros(labels: Distinct, reading: Reading) -> None:
    if reading.group is None or not reading.group.name.startswith("bits("):
        return
    numbers = [label for label in labels.values if isinstance(label, int)]
    if max(numbers, default=0) > 1 and all(set(str(label)) <= {"0", "1"} for label in numbers):
        raise reading.refusal(
            labels.first_row(labels.values.index(max(numbers))),
            f"the label {max(numbers)} is a number, but looks like a bit string that has lost "
            "its leading zeros. Read the column as text, with dtype=str.",
        )
