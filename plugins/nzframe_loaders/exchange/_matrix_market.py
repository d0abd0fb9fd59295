"""Matrix Market files, as adjacency matrices, by way of SciPy."""

from __future__ import annotations

import io
import re

import numpy as np

import nzframe as nz
from nzframe.toolkit import check_counts

from ..columns._adjacency import from_entries
from ..columns._columns import ValueColumn
from ..columns._reading import MATRIX, Reading, file_start, taking
from ..columns._vertices import Ends
from ..columns._wording import UNIT_LENGTHS

_BANNER = re.compile(r"\s*+%%?[ \t]*MatrixMarket[ \t]+(.*)", re.IGNORECASE)
_SIZES = re.compile(r"(?:\s++|%.*)*+([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]*([0-9]{0,18})")


def is_matrix_market(source: nz.Source) -> bool:
    return _BANNER.match(re.sub("\xc2?\xa0", " ", file_start(source))) is not None


@taking(*MATRIX)
def load_matrix_market(source: nz.Source, reading: Reading) -> nz.Graph:
    from scipy import io as scipy_io
    from scipy import sparse

    text = source.text.replace("\xa0", " ")
    banner = _BANNER.match(text)
    sizes = banner and _SIZES.match(text, banner.end())
    if banner is None or not sizes:
        raise nz.InputError(
            "A Matrix Market file begins with a line %%MatrixMarket, and after any comments has "
            "the numbers of its rows, columns and entries."
        )
    rows, columns = int(sizes[1]), int(sizes[2])
    declared = int(sizes[3] or rows * (columns + 1) // 2 - rows)
    check_counts("The matrix", vertices=max(rows, columns), edges=declared)
    if 2 * declared > len(text) or max(rows, columns) > len(text) + nz.limits.SPARE_VERTICES:
        raise nz.InputError("The file is too short for the size that it declares. Get it again.")
    body = text[sizes.start(1) :].rstrip()
    padding = "%\n" * (text.count("\n", 0, sizes.start(1)) - 1)  # So that SciPy's lines are ours.
    try:
        tidied = f"%%MatrixMarket {banner[1].lower()}\n{padding}{body}\n"
        entries = sparse.coo_array(scipy_io.mmread(io.BytesIO(tidied.encode())))
    except (ValueError, OverflowError, RuntimeError, IndexError) as error:
        raise nz.InputError(f"SciPy cannot read this Matrix Market file: {error}") from None
    values = entries.data
    if values.dtype.kind == "c":
        if not reading.unit_lengths:
            raise nz.InputError(f"The entries are complex. To leave them out, use {UNIT_LENGTHS}.")
        values = np.ones(len(values))
    if "pattern" in banner[1].lower():
        values = values.astype(np.int64)
    ends = Ends(range(1, rows + 1), entries.row, entries.col)
    if rows != columns:
        reading.notes.append(
            "The matrix is not square, so it was read as a bipartite graph between its rows R1, "
            "R2, … and its columns C1, C2, …."
        )
        names = [
            f"{side}{n}"
            for side, size in zip("RC", entries.shape, strict=True)
            for n in range(1, size + 1)
        ]
        ends = Ends(names, entries.row, entries.col + rows)
    return from_entries(ends, ValueColumn(values), reading)
