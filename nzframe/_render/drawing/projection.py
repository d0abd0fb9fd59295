"""From a graph's coordinates to the page."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._base.types import Array
from ..._graph.graph import Graph


class View(NamedTuple):
    """How a solid is looked at. The angles are in degrees."""

    turn: float = 20
    tilt: float = 25
    zoom: float = 1


def is_solid(graph: Graph) -> bool:
    """Tell whether there is anything to see by turning the graph."""
    coordinates = graph.coordinates
    if coordinates is None or coordinates.shape[1] < 3 or not len(coordinates):
        return False
    depths = coordinates[:, 2]
    return graph.faces is not None or bool(np.fmin.reduce(depths) < np.fmax.reduce(depths))


def turned(points: Array, view: View) -> Array:
    """Return points as (rightwards, downwards, towards the viewer)."""
    turn, tilt = np.exp(1j * np.radians([view.turn, view.tilt]))
    level = (points[:, 0] - 1j * points[:, 2]) * turn
    upright = (points[:, 1] - 1j * level.imag) * tilt
    return np.stack([level.real, -upright.real, upright.imag], axis=1)


def normalized(coordinates: Array) -> Array:
    """Return coordinates of size at most 1, so that nothing done with them can overflow."""
    scaled: Array = coordinates / (np.fmax.reduce(np.abs(coordinates), None, initial=0) or 1)
    return scaled


def flattened(coordinates: Array, view: View | None) -> Array:
    """Return complex points on the page, whose y runs downwards.

    With no view the graph is seen from above, and in a view its third axis is upright.
    """
    coordinates = normalized(coordinates)
    if view is None:
        seen = coordinates[:, :2] * [1, -1]
    else:
        seen = turned(coordinates[:, [0, 2, 1]] * [1, 1, -1], view)
    points: Array = seen[:, 0] + 1j * seen[:, 1]
    return points
