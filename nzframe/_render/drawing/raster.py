"""A depth buffer for triangles, and PNG, in NumPy alone."""

from __future__ import annotations

import struct
import zlib

import numpy as np

from ..._base.types import Array

_PIXELS_AT_ONCE = 1 << 20


def nearest_triangles(
    points: Array, triangles: Array, width: int, height: int
) -> tuple[Array, Array]:
    """Return for each pixel the nearest triangle or -1, and its depth.

    Points are (x, y, depth) in pixels, and greater depths are nearer.
    """
    corners = points.astype(np.float32)[triangles.T]
    low = np.clip(np.ceil(corners[..., :2].min(axis=0)), 0, [width, height]).astype(np.int64)
    high = np.clip(np.floor(corners[..., :2].max(axis=0)) + 1, 0, [width, height]).astype(np.int64)
    one, other = corners[1] - corners[0], corners[2] - corners[0]
    areas = one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
    counts = (high - low).prod(axis=1)
    hit = np.flatnonzero((counts > 0) & (np.abs(areas) > 1e-9))
    depths, owners = np.full(width * height, -np.inf, np.float32), np.full(width * height, -1)
    cuts = np.flatnonzero(np.diff(np.cumsum(counts[hit]) // _PIXELS_AT_ONCE)) + 1
    for batch in np.split(hit, cuts):
        whose = np.repeat(batch, counts[batch])
        within = np.arange(len(whose)) - np.repeat(
            np.cumsum(counts[batch]) - counts[batch], counts[batch]
        )
        down, across = np.divmod(within, (high[:, 0] - low[:, 0])[whose])
        x, y = low[whose, 0] + across, low[whose, 1] + down
        dx, dy = x - corners[0, whose, 0], y - corners[0, whose, 1]
        u = (dx * other[whose, 1] - dy * other[whose, 0]) / areas[whose]
        v = (dy * one[whose, 0] - dx * one[whose, 1]) / areas[whose]
        inside = (u >= -1e-4) & (v >= -1e-4) & (u + v <= 1 + 1e-4)
        whose, pixels, u, v = whose[inside], (y * width + x)[inside], u[inside], v[inside]
        depth = (corners[0, whose, 2] + u * one[whose, 2] + v * other[whose, 2]).astype(np.float32)
        np.maximum.at(depths, pixels, depth)
        front = depth == depths[pixels]
        owners[pixels[front]] = whose[front]
    return owners.reshape(height, width), depths.reshape(height, width)


def png(indices: Array, palette: Array) -> bytes:
    """Return an image of these palette entries. Entry 0 is transparent."""
    height, width = indices.shape
    rows = np.insert(indices.astype(np.uint8), 0, 0, axis=1)
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0),
        b"PLTE": palette.astype(np.uint8).tobytes(),
        b"tRNS": b"\0",
        b"IDAT": zlib.compress(rows.tobytes(), 9),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks.items()
    )
