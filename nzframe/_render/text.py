"""Plain text, for terminals and for the command."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from .._plugins.listing import Section
from .._queries.result import Answer
from .frames import Frame
from .report import Report
from .settings import settings
from .story import frames_of
from .summary import Shown
from .tables import Row, Table


def text_of(shown: Shown, whole: bool = False, in_flags: bool = False) -> str:
    """Return the answer, its table and the notes. Unless ``whole``, long parts are cut short."""
    return report_text(Report(shown, whole, in_flags))


def report_text(report: Report) -> str:
    subject, figure, detail, route, remarks, doubt = report.summary
    headline = f"{subject}: {figure}" + (f", {detail}" if detail else "")
    lines = [doubt and f"⚠ {doubt}", headline, route, *remarks]
    if report.aside:
        lines += _table_text(report.aside, report.aside.excerpt(None)), " "
    if report.table.size:
        lines.append(_table_text(report.table, report.rows))
    lines.append(str(report.verdict or ""))
    return "\n".join(filter(None, lines))


def story_text(answer: Answer) -> str:
    """Tell as many blossoms as the slider would."""
    return frames_text(frames_of(answer, settings.max_blossoms))


def frames_text(frames: Iterable[Frame]) -> str:
    return "\n\n".join(f"{title}\n{textwrap.fill(text, 88)}" for title, text, _ in frames)


def plugins_text(sections: Iterable[Section]) -> str:
    tables = ((title, Table.listed(header, rows)) for title, header, rows in sections)
    return "\n\n".join(f"{title}\n{_table_text(t, t.excerpt(None))}" for title, t in tables)


def _table_text(table: Table, body: list[Row | str]) -> str:
    rows = [table.header, *body]
    columns = zip(*(row for row in rows if not isinstance(row, str)), strict=True)
    layout = "  ".join(
        f"{{:{'>' if column[0] in table.numeric else '<'}{max(map(len, column))}}}"
        for column in columns
    )
    return "\n".join(
        f"  {row if isinstance(row, str) else layout.format(*row)}".rstrip() for row in rows
    )
