"""Phrases that recur in errors and notes."""

from __future__ import annotations

from collections.abc import Sequence

from nzframe.toolkit import quote


def option(name: str, value: object) -> str:
    """Spell an option for Python and for the command line."""
    python = f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"
    if name in ("columns", "group"):
        return f"{python} (--{name} {value})"
    setting = f"{name}={value}"
    plain = all(character.isalnum() or character in "=_.,-" for character in setting)
    return f"{python} (--set {setting})" if plain else f'{python} (--set "{setting}")'


def listed(values: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(map(quote, values[:most]))
    return f"{shown} and {len(values) - most:,} more" if len(values) > most else shown


UNIT_LENGTHS = "unit_lengths=True (--unit-lengths)"
THIRD_IS_LABEL = option("columns", "source,target,label")
