"""Finding the plugins that installed distributions declare."""

from __future__ import annotations

import contextlib
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from importlib.metadata import Distribution, EntryPoint

_GROUP = "nzframe"


class Declared(NamedTuple):
    name: str
    distribution: str
    #: ``None`` if the distribution's list of entry points cannot be read.
    point: EntryPoint | None


def declared_plugins() -> list[Declared]:
    """Return the built-in plugins, then the others by name and distribution."""
    return sorted(_declared(), key=lambda d: (d.distribution != "nzframe", d.name, d.distribution))


def is_being_imported(point: EntryPoint) -> bool:
    """Tell whether a module of this plugin's package is part way through its import."""
    package = re.split(r"[.:\s]", point.value)[0]
    return any(
        getattr(getattr(module, "__spec__", None), "_initializing", False)
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] == package
    )


def normalized(distribution: str) -> str:
    """Return the form in which installers compare the names of distributions."""
    return re.sub(r"[-_.]+", "-", distribution).lower()


def _declared() -> Iterator[Declared]:
    # Not `entry_points()`: one malformed file, in any distribution, makes that raise for all.
    from importlib.metadata import distributions

    seen = set()
    for distribution in distributions():
        if not _declares_plugins(distribution):
            continue
        name = _name_of(distribution)
        if normalized(name) in seen:
            continue
        seen.add(normalized(name))
        try:
            points = distribution.entry_points.select(group=_GROUP)
        except (TypeError, ValueError):
            yield Declared(name, name, None)
        else:
            yield from (Declared(point.name, name, point) for point in points)


def _declares_plugins(distribution: Distribution) -> bool:
    with contextlib.suppress(OSError, ValueError):
        return f"[{_GROUP}]" in (distribution.read_text("entry_points.txt") or "")
    return False


def _name_of(distribution: Distribution) -> str:
    with contextlib.suppress(KeyError, OSError, TypeError, ValueError):
        return distribution.name or "(unknown)"
    return "(unknown)"
