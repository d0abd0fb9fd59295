"""Meshes in memory: arrays of points and faces."""

from __future__ import annotations

from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import quote

from ..topology._mesh import Mesh, Polygons, listed_mesh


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
