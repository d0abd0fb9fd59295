"""Rows as a Markdown table, and the machine that they were measured on."""

from __future__ import annotations

import importlib.metadata
import os
import platform
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from .harness import Row

HEADING = (
    "| work | peer | nzframe | peer's | ratio | at most | result |\n|---|---|--:|--:|--:|--:|---|"
)
_PACKAGES = ["nzframe", "numba", "numpy", "scipy", "pandas", "networkx", "stim", "ipython"]


def verdict(row: Row) -> str:
    """Return "met", "missed", "skipped", or "reported" for a row that has no target."""
    if row.skipped or row.ours is None:
        return "skipped"
    if row.at_most is None:
        return "reported"
    measure = row.ours if row.theirs is None else row.ours / row.theirs
    return "met" if measure <= row.at_most else "missed"


def format_row(row: Row) -> str:
    ratio, target = "", _amount(row.at_most, row.unit)
    if row.ours is not None and row.theirs is not None:
        ratio, target = _factor(row.ours / row.theirs), _factor(row.at_most)
    result = {"missed": "**missed**", "skipped": f"skipped: {row.skipped}"}
    amounts = _amount(row.ours, row.unit), _amount(row.theirs, row.unit)
    cells = row.work[:1].upper() + row.work[1:], row.peer, *amounts, ratio, target
    return f"| {' | '.join([*cells, result.get(verdict(row), verdict(row))])} |"


def summarise(rows: Sequence[Row]) -> str:
    counts = Counter(map(verdict, rows))
    return (
        f"Targets met: {counts['met']}. Missed: {counts['missed']}. Skipped: {counts['skipped']}."
    )


def describe_machine() -> str:
    processor = system_entry("/proc/cpuinfo", "model name") or platform.processor()
    hardware = [processor or "Unknown processor", platform.machine(), f"{os.cpu_count()} cores"]
    if memory := system_entry("/proc/meminfo", "MemTotal"):
        hardware.append(f"{int(memory.split()[0]) / 2**20:.0f} GiB")
    software = [f"Python {platform.python_version()}", *filter(None, map(_version, _PACKAGES))]
    return f"{', '.join(hardware)}, {platform.system()}. {', '.join(software)}."


def system_entry(path: str, name: str) -> str:
    """Return the value on a ``name: value`` line of one of Linux's files, or "" elsewhere."""
    lines = Path(path).read_text().splitlines() if Path(path).exists() else []
    return next((line.split(":", 1)[1].strip() for line in lines if line.startswith(name)), "")


def _version(package: str) -> str:
    try:
        return f"{package} {importlib.metadata.version(package)}"
    except importlib.metadata.PackageNotFoundError:
        return ""


def _amount(value: float | None, unit: str) -> str:
    if value is None:
        return ""
    if unit == "s" and value < 1:
        value, unit = 1000 * value, "ms"
    return f"{_number(value)}{'' if unit == '×' else ' '}{unit}"


def _factor(value: float | None) -> str:
    if value is None:
        return ""
    return f"1/{_number(1 / value)}" if 0 < value < 0.1 else f"{_number(value)}×"


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
