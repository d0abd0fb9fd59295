"""The shortest non-contractible cycle of a mesh, from file to answer, against CGAL."""

from __future__ import annotations

import math
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import nzframe as nz

from .harness import Row, race, require
from .shapes import pierced_plate

_PEER = "CGAL Curves_on_surface_topology"
_DRIVER = Path(__file__).with_name("cgal_driver.cpp")
#: The genus, the thickness of the plate, and the lengths.
_CASES = [(1, 8, "unit"), (1, 8, "euclidean"), (2, 8, "euclidean"), (3, 9, "unit")]


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        driver, mesh = Path(folder, "cgal_driver"), Path(folder, "plate.off")
        obstacle = _compile(driver)
        for genus, thickness, lengths in _CASES:
            points, triangles = pierced_plate(genus, 1, thickness)
            work = f"non-contractible cycle, genus {genus}, {len(points):,} vertices, {lengths}"
            if obstacle:
                yield Row(work, _PEER, skipped=obstacle)
            else:
                _write_off(mesh, points, triangles)
                yield _measure(work, driver, mesh, lengths)


def _measure(work: str, driver: Path, mesh: Path, lengths: str) -> Row:
    ours, theirs = race(
        lambda: nz.shortest_cycle(nz.load(mesh, unit_lengths=lengths == "unit")).length,
        lambda: float(subprocess.check_output([driver, mesh, lengths])),
        rounds=30,
        patience=5,
    )
    require(math.isclose(ours.answer, theirs.answer), f"{ours.answer}, not CGAL's {theirs.answer}")
    return Row(work, _PEER, ours.seconds, theirs.seconds, at_most=1 / 50)


def _compile(driver: Path) -> str:
    """Build the driver, or return the reason why it cannot be built."""
    compiler = shutil.which(os.environ.get("CXX", "c++"))
    if compiler is None:
        return "no C++ compiler"
    command = [compiler, "-std=c++17", "-O2", "-DNDEBUG", str(_DRIVER)]
    if subprocess.run([*command, "-M"], capture_output=True).returncode:
        return "CGAL's headers are not installed (Debian: libcgal-dev)"
    subprocess.run([*command, "-o", str(driver)], check=True)
    return ""


def _write_off(path: Path, points: np.ndarray, triangles: np.ndarray) -> None:
    with path.open("w") as file:
        file.write(f"OFF\n{len(points)} {len(triangles)} 0\n")
        np.savetxt(file, points, "%.6f")
        np.savetxt(file, triangles, "3 %d %d %d")
