"""PLY, STL and meshes in memory, by way of trimesh."""

from __future__ import annotations

import io
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import counted, import_extra, is_instance, quote

from ..topology._mesh import Mesh, Places, check_mesh, first_at_same_point, listed_mesh
from ._objects import polygons_of

_PLY = re.compile(rb"ply\s+(?:comment[^\n]*\s+)*format\s")
_TEXT_STL = re.compile(rb"\s*+solid[^\n]*+\s+facet\s+normal\s", re.IGNORECASE)


def looks_like_ply(source: nz.Source) -> bool:
    return source.data is not None and _PLY.match(source.data[:1024]) is not None


def looks_like_stl(source: nz.Source) -> bool:
    """A binary file is an 80-byte title, a count, and 50 bytes for each triangle."""
    data = source.data or b""
    triangles = int.from_bytes(data[80:84], "little")
    binary = 0 < triangles < 1 << 24 and len(data) == 84 + 50 * triangles
    return binary or _TEXT_STL.match(data[:1024]) is not None


def is_trimesh(source: nz.Source) -> bool:
    return is_instance(source.object, "trimesh.Trimesh", "trimesh.Scene")


def read_trimesh(source: nz.Source) -> Mesh:
    """Take a ``Trimesh`` as it stands, or the meshes of a ``Scene`` where it places them."""
    if not is_trimesh(source):
        given = quote(source.object) if source.data is None else "a file"
        raise nz.InputError(f"The trimesh loader takes a Trimesh or a Scene, not {given}.")
    trimesh, mesh = sys.modules["trimesh"], source.object
    if isinstance(mesh, trimesh.Scene):
        parts = [part for part in mesh.dump() if isinstance(part, trimesh.Trimesh)]
        mesh = trimesh.util.concatenate(parts) if parts else trimesh.Trimesh()
    return listed_mesh(mesh.vertices, polygons_of(mesh.faces))


def read_ply(source: nz.Source) -> Mesh:
    """Read PLY, keeping its polygons and its vertex numbers."""
    advice = "Is it whole? If it is binary with faces of several sizes, save it as text."
    with _reading(source, "ply", advice) as load:
        loaded = load(fix_texture=False, skip_materials=True)
        elements = loaded["metadata"]["_ply_raw"]
        mesh = listed_mesh(loaded.get("vertices", ()), polygons_of(_ply_faces(loaded, elements)))
    for name, found in (("vertex", len(mesh.points)), ("face", len(mesh.faces))):
        promised = elements.get(name, {}).get("length", 0)
        if found != promised:
            raise nz.InputError(
                f"The PLY header says 'element {name} {promised}', but the file has {found:,}. "
                "Mend the count, or get the rest of the file."
            )
    return mesh


def read_stl(source: nz.Source) -> Mesh:
    """Read STL, which lists loose triangles, and number its distinct points as they come."""
    with _reading(source, "stl", "Is it whole, and is it STL?") as load:
        loaded = load()
        solids = loaded["geometry"].values() if "geometry" in loaded else [loaded]
        points = np.concatenate([np.empty((0, 3)), *(solid["vertices"] for solid in solids)])
        triangles = np.arange(len(points)).reshape(-1, 3)
    if not len(points):
        raise nz.InputError("The file has no triangles that can be read. Is it whole, and STL?")
    loose = listed_mesh(points, polygons_of(triangles))
    check_mesh(replace(loose, vertex_places=Places("face", np.arange(len(points)) // 3)))
    firsts, corners = np.unique(first_at_same_point(points), return_inverse=True)
    return listed_mesh(points[firsts], polygons_of(corners.reshape(-1, 3))).noting(
        f"Welded the corners of {counted(len(triangles), 'triangle')} into "
        f"{counted(len(firsts), 'vertex', 'vertices')}, numbered as they first occur."
    )


@contextmanager
def _reading(source: nz.Source, form: str, advice: str) -> Iterator[Callable[..., Any]]:
    """Give trimesh's own reader of a format, which neither triangulates nor renumbers."""
    if source.data is None:
        raise nz.InputError(f"The {form} loader reads files, not {quote(source.object)}.")
    trimesh = import_extra("trimesh", "mesh", f"Reading {form.upper()}")
    reader, stream = (
        getattr(getattr(trimesh.exchange, form), f"load_{form}"),
        io.BytesIO(source.data),
    )
    try:
        with np.errstate(all="ignore"):
            yield lambda **options: reader(stream, **options)
    except Exception as error:  # A damaged file makes trimesh fail in many ways.
        problem = f"{type(error).__name__}: {str(error)[:200]}"
        raise nz.InputError(
            f"trimesh cannot read this {form.upper()} ({problem}). {advice}"
        ) from error


def _ply_faces(loaded: dict[str, Any], elements: dict[str, Any]) -> Any:
    """Faces of mixed sizes come back as triangles, but their lists are kept in the metadata."""
    columns = elements.get("face", {}).get("data")
    if isinstance(columns, dict):
        for name in ("vertex_indices", "vertex_index"):
            if name in columns and columns[name].dtype == object:
                return columns[name]
    return loaded.get("faces", ())
