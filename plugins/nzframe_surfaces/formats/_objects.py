"""Meshes in memory, and the files that other libraries read for us: glTF and VTK."""

from __future__ import annotations

import inspect
import io
import sys
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import counted, import_extra, is_instance, quote

from ..topology._mesh import Mesh, Polygons, listed_mesh, triangles_of_strips

_CORNERS = {"triangle": 3, "quad": 4}


def is_pair(source: nz.Source) -> bool:
    return isinstance(source.object, tuple | list) and len(source.object) == 2


def read_pair(source: nz.Source) -> Mesh:
    """Take ``(vertices, faces)``. The faces may be of several sizes, and count from 0."""
    if not is_pair(source):
        raise nz.InputError("The arrays format is for a pair (vertices, faces).")
    vertices, faces = source.object
    try:
        points = np.array(vertices, np.float64)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise nz.InputError(
            f"In (vertices, faces), each vertex is two or three numbers: {quote(vertices)} is not."
        )
    return listed_mesh(np.pad(points, [(0, 0), (0, 3 - points.shape[1])]), polygons_of(faces))


def is_trimesh(source: nz.Source) -> bool:
    return is_instance(source.object, "trimesh.Trimesh", "trimesh.Scene")


def read_trimesh(source: nz.Source) -> Mesh:
    if not is_trimesh(source):
        given = quote(source.object) if source.data is None else "a file"
        raise nz.InputError(f"The trimesh loader takes a Trimesh or a Scene, not {given}.")
    return _from_trimesh(source.object)


def looks_like_glb(source: nz.Source) -> bool:
    return (source.data or b"").startswith(b"glTF")


def read_glb(source: nz.Source) -> Mesh:
    """glTF repeats a point wherever a normal or a texture has a seam, so its mesh is loose."""
    trimesh = import_extra("trimesh", "mesh", "Reading GLB")
    try:
        with np.errstate(all="ignore"):
            file = io.BytesIO(source.data or b"")
            mesh = _from_trimesh(trimesh.load(file, "glb", process=False, skip_materials=True))
    except Exception as error:  # A damaged file makes trimesh fail in many ways.
        problem = f"{type(error).__name__}: {str(error)[:200]}"
        raise nz.InputError(f"trimesh cannot read this GLB ({problem}). Is it whole?") from error
    return replace(mesh, is_loose=True)


def is_pyvista(source: nz.Source) -> bool:
    return is_instance(source.object, "pyvista.PolyData", "pyvista.UnstructuredGrid")


def read_pyvista(source: nz.Source) -> Mesh:
    if not is_pyvista(source):
        raise nz.InputError("This format is for PyVista's PolyData, and this is not one.")
    return _from_pyvista(source.object)


def looks_like_vtk(source: nz.Source) -> bool:
    start = (source.data or b"")[:512]
    return start.startswith(b"# vtk DataFile") or b"<VTKFile" in start


def read_vtk(source: nz.Source) -> Mesh:
    pyvista, data = import_extra("pyvista", "vtk", "Reading VTK"), source.data or b""
    ending = "vtp" if b'"PolyData"' in data[:512] else "vtu"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"mesh.{ending if b'<VTKFile' in data[:512] else 'vtk'}")
        path.write_bytes(data)
        try:
            # VTK reports a damaged file in its log, and returns what it has read so far.
            with pyvista.VtkErrorCatcher(send_to_logging=False) as log, warnings.catch_warnings():
                warnings.simplefilter("error")
                read = pyvista.read(path)
            problem = "".join(str(event.alert) for event in log.events[:1])
        except Exception as error:
            problem = str(error).replace(str(path), source.name) or type(error).__name__
    if problem:
        raise nz.InputError(f"VTK cannot read this file ({problem[:200]}). Is it whole?")
    return _from_pyvista(read)


def is_meshio(source: nz.Source) -> bool:
    return is_instance(source.object, "meshio.Mesh")


def read_meshio(source: nz.Source) -> Mesh:
    if not is_meshio(source):
        raise nz.InputError("This format is for meshio's Mesh, and this is not one.")
    given = source.object
    if any(block.dim == 3 for block in given.cells):
        raise nz.InputError(
            "The mesh has cells with volume. For their surface, load pyvista.from_meshio(mesh)."
        )
    blocks = [block for block in given.cells if block.dim == 2]
    # The corners of a curved cell come before its other nodes.
    corners = [block.data[:, : _CORNERS.get(block.type.rstrip("0123456789"))] for block in blocks]
    sizes = [np.full(len(each), each.shape[1]) for each in corners]
    flat = (
        np.concatenate([np.empty(0, np.int64), *map(np.ravel, parts)]) for parts in (corners, sizes)
    )
    points = np.pad(given.points, [(0, 0), (0, 3 - given.points.shape[1])])
    mesh = listed_mesh(points, Polygons(*(each.astype(np.int64) for each in flat)))
    return _noting_skipped(mesh, sum(len(block) for block in given.cells if block.dim < 2))


def _from_trimesh(mesh: Any) -> Mesh:
    """Take a ``Trimesh`` as it stands, or the meshes of a ``Scene`` where it places them."""
    trimesh = sys.modules["trimesh"]
    if isinstance(mesh, trimesh.Scene):
        parts = [part for part in mesh.dump() if isinstance(part, trimesh.Trimesh)]
        mesh = trimesh.util.concatenate(parts) if parts else trimesh.Trimesh()
    return listed_mesh(np.array(mesh.vertices), polygons_of(mesh.faces))


def _from_pyvista(given: Any) -> Mesh:
    is_surface = is_instance(given, "pyvista.PolyData")
    if not is_surface:
        options = "algorithm" in inspect.signature(given.extract_surface).parameters
        given = given.extract_surface(**{"algorithm": "dataset_surface"} if options else {})
    faces, strips = _counted_lists(given.faces), triangles_of_strips(_counted_lists(given.strips))
    sizes = np.append(faces.sizes, np.full(len(strips), 3))
    mesh = listed_mesh(np.array(given.points), Polygons(np.append(faces.corners, strips), sizes))
    if not is_surface:
        mesh = mesh.noting("Took the outer surface of the grid, with its points numbered anew.")
    return _noting_skipped(mesh, given.n_lines + given.n_verts)


def _counted_lists(flat: Any) -> Polygons:
    """VTK puts the number of each cell's points before them."""
    flat = np.asarray(flat, np.int64)
    starts = np.arange(0, len(flat), max(flat[0], 0) + 1 if len(flat) else 1)
    if (flat[starts] != flat[:1]).any():
        listed, found = flat.tolist(), [0]
        while found[-1] < len(listed):
            found.append(found[-1] + max(listed[found[-1]], 0) + 1)
        starts = np.array(found[:-1])
    return Polygons(np.delete(flat, starts), np.diff(starts, append=len(flat)) - 1)


def _noting_skipped(mesh: Mesh, count: int) -> Mesh:
    note = f"Skipped {counted(count, 'cell')} of lines or points. Only faces make the surface."
    return mesh.noting(note) if count else mesh


def polygons_of(faces: Any) -> Polygons:
    try:
        if isinstance(faces, np.ndarray) and faces.ndim == 2:
            corners, sizes = faces.ravel(), np.full(len(faces), faces.shape[1])
        else:
            corners = np.array([corner for face in faces for corner in face])
            sizes = np.array([len(face) for face in faces], np.int64)
        with np.errstate(invalid="ignore"):
            whole = corners.astype(np.int64)
    except (TypeError, ValueError, OverflowError):
        whole = None
    if whole is None or whole.ndim != 1 or not np.array_equal(whole, corners):
        raise nz.InputError(f"Each face is a list of vertex numbers, and {quote(faces)} is not so.")
    return Polygons(whole, sizes)
