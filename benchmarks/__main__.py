"""``python -m benchmarks [AREA ...]`` measures nzframe beside its peers, and prints Markdown."""

from __future__ import annotations

import argparse
import importlib

import nzframe as nz

from .report import HEADING, describe_machine, format_row, summarise

AREAS = [
    "paths",
    "cycles",
    "zoo",
    "unseen",
    "growth",
    "whole",
    "groups",
    "codes",
    "distance",
    "meshes",
    "loading",
]
AREAS += ["cutting", "exact", "stops", "worst", "scale", "startup", "compiling"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("areas", nargs="*", metavar="AREA", help=f"{', '.join(AREAS)}; default all")
    areas = parser.parse_args().areas or AREAS
    for area in areas:
        if area not in AREAS:
            parser.error(f"there is no area {area!r}. The areas are: {', '.join(AREAS)}.")
    nz.show_progress(False)
    print(describe_machine(), HEADING, sep="\n\n", flush=True)
    rows = []
    for area in areas:
        for row in importlib.import_module(f"{__package__}.{area}").rows():
            rows.append(row)
            print(format_row(row), flush=True)
    print(f"\n{summarise(rows)}")


if __name__ == "__main__":
    main()
