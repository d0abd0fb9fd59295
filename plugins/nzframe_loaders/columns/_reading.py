"""What the user asked for, and what has been learnt so far, in one load."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from numpy.typing import NDArray

import nzframe as nz
from nzframe import limits
from nzframe.toolkit import quote

Array: TypeAlias = NDArray[Any]
#: The name or number of a column, ``False`` for none, or ``None`` for the usual names.
Choice: TypeAlias = str | int | None
Columns: TypeAlias = str | Sequence[str] | None


@dataclass
class Reading:
    group: nz.Group | None = None
    columns: Columns = None
    length: Choice = None
    label: Choice = None
    unit_lengths: bool = False
    decimal: str | None = None

    #: The decimal mark to expect where the numbers themselves leave it open.
    usual_decimal: str = "."
    #: How to have the column of lengths read as labels instead.
    length_as_label: str = ""
    #: What to add when a row's cells may have been cut in the wrong places.
    cutting_advice: str = ""
    #: Whether labels were written down, rather than made in Python as elements.
    written: bool = True
    #: Names an edge by its index.
    where: Callable[[int], str] = "edge {}".format
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise nz.InputError(f'decimal is "." or ",", not {quote(self.decimal)}.')

    def refusal(self, edge: int, complaint: str) -> nz.InputError:
        return nz.InputError(f"{self.where(int(edge))}: {complaint}")


def check_counts(place: str, *, vertices: int = 0, edges: int = 0) -> None:
    """Refuse a graph that is past a limit, before anything is allocated for it."""
    for count, limit, things in [
        (vertices, limits.VERTICES, "vertices"),
        (edges, limits.EDGES, "edges"),
    ]:
        if count > limit:
            raise nz.InputError(f"{place} has {count:,} {things}, and the limit is {limit:,}.")


def file_start(source: nz.Source) -> str:
    """Return the first of a file's text, for recognising it without decoding the whole."""
    start = (source.data or b"")[:16384].replace(b"\0", b"").replace(b"\r", b"\n")
    return start.lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")
