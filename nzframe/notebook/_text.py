"""Plain text, for terminals and for the command."""

from __future__ import annotations

import textwrap

from .._listing import sections
from .._result import Answer
from ._settings import settings
from ._story import story_of
from ._summary import Shown, quick_verdict, summary_of
from ._tables import Table, table_of


def text_of(shown: Shown, whole: bool = False) -> str:
    """Return the answer, its table and the notes. Unless ``whole``, long parts are cut short."""
    subject, figure, detail, route, notes = summary_of(shown, whole)
    lines = [f"{subject}: {figure}" + (f", {detail}" if detail else ""), route]
    lines += [f"Note: {note}" for note in notes]
    table = table_of(shown)
    if table.size:
        lines.append(_table_text(table, None if whole else settings.max_rows))
    lines.append(str(quick_verdict(shown) or ""))
    return "\n".join(filter(None, lines))


def story_text(answer: Answer, whole: bool = False) -> str:
    most = settings.max_blossoms if whole else settings.max_rows
    frames = (frame() for frame in story_of(answer, most))
    return "\n\n".join(f"{title}\n{textwrap.fill(text, 88)}" for title, text, _ in frames)


def plugins_text() -> str:
    return "\n\n".join(
        f"{title}\n{_table_text(Table.listed(header, rows), None)}"
        for title, header, rows in sections()
    )


def _table_text(table: Table, most: int | None) -> str:
    rows = [table.header, *table.excerpt(most)]
    columns = zip(*(row for row in rows if not isinstance(row, str)), strict=True)
    layout = "  ".join(
        f"{{:{'>' if column[0] in table.numeric else '<'}{max(map(len, column))}}}"
        for column in columns
    )
    return "\n".join(
        f"  {row if isinstance(row, str) else layout.format(*row)}".rstrip() for row in rows
    )
