"""What the user asked for, and what has been learnt so far, in one load."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import nzframe as nz
from nzframe.toolkit import quote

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
    header: bool | None = None
    delimiter: str | None = None
    sheet: str | int | None = None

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
    #: Whether edges were typed as arrows, though they have no labels to orient.
    has_arrows: bool = False
    #: Why no label was read, and the cure.
    unlabelled_reason: str = ""
    notes: list[str] = field(default_factory=list)
    #: The notes on which an answer may rest.
    caveats: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise nz.InputError(f'decimal is "." or ",", not {quote(self.decimal)}.')

    def holds_label(self, cell: object) -> bool:
        """Tell whether a cell reads as a label in the group, if there is one."""
        if self.group is None or cell is None or str(cell) == "":
            return False
        try:
            self.group.element(cell)
        except nz.InputError:
            return False
        return True

    def refusal(self, edge: int, complaint: str) -> nz.InputError:
        return nz.InputError(f"{self.where(int(edge))}: {complaint}")


Read: TypeAlias = Callable[[nz.Source, Reading], nz.Graph]

#: The options of every format that has named attributes, and of every table.
ATTRIBUTES = "group", "length", "label", "unit_lengths"
TABLE = *ATTRIBUTES, "columns"
_FIELDS = inspect.signature(Reading).parameters


def taking(*options: str, written: bool = True) -> Callable[[Read], Callable[..., nz.Graph]]:
    """Make a loader with these options, which reach the function as a `Reading`."""

    def decorate(read: Read) -> Callable[..., nz.Graph]:
        def load(source: nz.Source, **given: Any) -> nz.Graph:
            return read(source, Reading(**given, written=written))

        source = inspect.signature(load).parameters["source"]
        keywords = [_FIELDS[name].replace(kind=source.KEYWORD_ONLY) for name in options]
        vars(load)["__signature__"] = inspect.Signature([source, *keywords])
        return load

    return decorate


def file_start(source: nz.Source) -> str:
    """Return the first of a file's text, for recognising it without decoding the whole."""
    start = (source.data or b"")[:16384].replace(b"\0", b"").replace(b"\r", b"\n")
    return start.lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")
