"""Phrases that recur in errors and notes."""

from __future__ import annotations

from collections.abc import Sequence

from nzframe.toolkit import option, quote


def listed(values: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(map(quote, values[:most]))
    return f"{shown} and {len(values) - most:,} more" if len(values) > most else shown


def one_name_or_edge(name: str, cure: str) -> str:
    return f"{quote(name)} was read as the name of one vertex. If it is an edge, write {cure}."


UNIT_LENGTHS = option("unit_lengths", True)
THIRD_IS_LABEL = option("columns", "source,target,label")
