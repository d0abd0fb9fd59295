"""The course of each edge: straight if it can be, and clear of its parallels and of vertices."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from .geometry import Box, Curve, unit

_LONG = 70
_DETOURS = (0, 26, -26, 44, -44, 66, -66)


def routes(
    ends: Sequence[tuple[int, int]], boxes: Sequence[Box], obstacles: Sequence[int], roomy: bool
) -> list[Curve]:
    """Return a curve from each edge's first end to its second. ``roomy`` leaves room for text.

    An edge between two of the vertices in ``obstacles`` bends round the others.
    """
    in_the_way = {place: boxes[place] for place in obstacles}
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for place, pair in enumerate(ends):
        bundles[min(pair), max(pair)].append(place)
    curves: dict[int, Curve] = {}
    for (low, high), places in bundles.items():
        if low == high:
            near = [boxes[sum(pair) - low].centre for pair in bundles if pair.count(low) == 1]
            courses = _loops(boxes[low], near, len(places), roomy)
        else:
            start, end, others = boxes[low].centre, boxes[high].centre, []
            if low in in_the_way and high in in_the_way and (roomy or abs(end - start) > _LONG):
                others = [box for place, box in in_the_way.items() if place not in (low, high)]
            courses = _bundle(start, end, others, len(places), roomy)
        for place, course in zip(places, courses, strict=True):
            curves[place] = course if ends[place][0] == low else Curve(course.controls[::-1])
    return [curves[place] for place in range(len(ends))]


def _bundle(
    start: complex, end: complex, others: list[Box], count: int, roomy: bool
) -> list[Curve]:
    spacing = min(34, 200 / count) if roomy else min(9, 40 / count)

    def bent(detour: float) -> list[Curve]:
        bends = [detour + spacing * (place - (count - 1) / 2) for place in range(count)]
        middles = [(start + end) / 2 + 2j * bend * unit(end - start) for bend in bends]
        return [
            Curve((start, middle, end) if bend else (start, end))
            for bend, middle in zip(bends, middles, strict=True)
        ]

    if not others:
        return bent(0)
    centres = np.array([box.centre for box in others], np.complex128)[:, None]
    halves = np.array([box.half + (5 + 5j) * roomy for box in others], np.complex128)[:, None]
    for detour in _DETOURS:
        offsets = np.concatenate([curve.samples() for curve in bent(detour)]) - centres
        if not ((abs(offsets.real) < halves.real) & (abs(offsets.imag) < halves.imag)).any():
            return bent(detour)
    return bent(0)


def _loops(box: Box, neighbours: Sequence[complex], count: int, roomy: bool) -> list[Curve]:
    """Fan the loops out in the widest angle that the other edges leave free."""
    angles = sorted(cmath.phase(point - box.centre) for point in neighbours) or [math.pi / 2]
    gaps = zip(angles, [*angles[1:], angles[0] + math.tau], strict=True)
    first, last = max(gaps, key=lambda gap: gap[1] - gap[0])
    share = (last - first) / (count + 1)
    spread = cmath.exp(1j * max(0.2, min(0.55, share * 0.5)))
    loops = []
    for place in range(count):
        heading = cmath.exp(1j * (first + share * (place + 1)))
        arm = heading * (box.reach(heading) + (46 if roomy else 12)) / (0.75 * spread.real)
        controls = box.centre, box.centre + arm / spread, box.centre + arm * spread, box.centre
        loops.append(Curve(controls))
    return loops
