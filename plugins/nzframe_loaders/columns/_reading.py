"""What the user asked for, and what has been learnt so far, in one load."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, TypeAlias

import nzframe as nz
from nzframe.toolkit import Array, quote

FIRST_ROWS = 120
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
    zeros: str | None = None
    default_length: float | None = None
    names: str | None = None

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
    #: For each edge, 1 if it may only be travelled forwards, -1 if backwards, and otherwise 0.
    one_way: Array | None = None
    #: Whether colons set the labels apart, so that no option chooses the columns.
    has_colons: bool = False
    #: Whether the file may have forgotten which way its edges were written.
    is_unoriented: bool = False
    #: The cells of a table's first rows, which show what advice would fit.
    first_rows: Sequence[Sequence[Any]] = ()
    #: One cell of each named column or attribute, for the same purpose.
    samples: dict[Any, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    #: The notes on which an answer may rest.
    caveats: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise nz.InputError(f'decimal is "." or ",", not {quote(self.decimal)}.')
        if self.zeros not in (None, "drop"):
            raise nz.InputError(f'zeros is "drop" or is left out, not {quote(self.zeros)}.')
        default = self.default_length
        is_number = isinstance(default, Real) and not isinstance(default, bool)
        if default is not None and not (is_number and 0 <= default < 2**1023):
            raise nz.InputError(f"default_length is a number, zero or more, not {quote(default)}.")

    @property
    def is_signed(self) -> bool:
        return self.group is not None and self.group.name == "sign"

    def ignore_captions(self) -> None:
        """In a drawing program's file a label is a caption, unless there is a group for it."""
        if self.group is None and self.label is None:
            self.label = False

    def keep(self, edges: Array) -> None:
        """Go on with only these edges."""
        where = self.where
        self.where = lambda edge: where(int(edges[edge]))
        self.one_way = None if self.one_way is None else self.one_way[edges]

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

_VALUES = "group", "length", "label", "unit_lengths", "zeros", "default_length"
#: The options of every format that has named attributes, of every table, and of every matrix.
ATTRIBUTES = *_VALUES, "names"
TABLE = *_VALUES, "columns"
MATRIX = "group", "columns", "unit_lengths", "zeros"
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
    start = (
        (source.data or b"")[:16384]
        .replace(b"\0", b"")
        .replace(b"\r\n", b"\n")
        .replace(b"\r", b"\n")
    )
    return start.lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")
