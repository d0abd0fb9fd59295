"""Curves, boxes and the placing of text. Points are complex numbers, in pixels."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._base.types import Array

_SAMPLES = np.linspace(0, 1, 41)


class Box(NamedTuple):
    centre: complex
    #: Half the width, plus ``1j`` times half the height.
    half: complex

    def covers(self, points: Array, margin: float = 0) -> Array:
        offsets = points - self.centre
        inside: Array = (np.abs(offsets.real) < self.half.real + margin) & (
            np.abs(offsets.imag) < self.half.imag + margin
        )
        return inside

    def reach(self, direction: complex) -> float:
        """How far the box extends from its centre along a direction of length 1."""
        return abs(direction.real) * self.half.real + abs(direction.imag) * self.half.imag


class Curve(NamedTuple):
    """A Bézier curve of two, three or four control points."""

    controls: tuple[complex, ...]

    def at(self, t: float) -> complex:
        return complex(self._along(t))

    def samples(self) -> Array:
        return np.asarray(self._along(_SAMPLES))

    def direction(self, t: float) -> complex:
        return unit(self.at(t + 0.01) - self.at(t - 0.01))

    def visible(self, start: Box, end: Box) -> tuple[float, float]:
        """Return the stretch that the boxes at its ends leave uncovered."""
        samples = self.samples()
        free = _SAMPLES[~(start.covers(samples) | end.covers(samples))]
        return (float(free[0]), float(free[-1])) if len(free) else (0.5, 0.5)

    def shifted(self, offset: complex) -> Curve:
        return Curve(tuple(point + offset for point in self.controls))

    def path(self) -> str:
        first, *rest = map(pair_text, self.controls)
        return f"M{first}{'LQC'[len(rest) - 1]}{' '.join(rest)}"

    def _along(self, t: float | Array) -> complex | Array:
        points: list[complex | Array] = [*self.controls]
        while len(points) > 1:
            points = [one + (other - one) * t for one, other in pairwise(points)]
        return points[0]


class Page:
    """What is on the page so far. New text never overlaps a box, and avoids lines if it can."""

    def __init__(self, lines: Sequence[Array]) -> None:
        self._points = np.concatenate([np.empty(0, np.complex128), *lines])
        self._owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        self._centres = np.empty(0, np.complex128)
        self._halves = np.empty(0, np.complex128)

    def reserve(self, boxes: Sequence[Box]) -> None:
        self._centres = np.append(self._centres, [box.centre for box in boxes])
        self._halves = np.append(self._halves, [box.half for box in boxes])

    def place(self, candidates: Iterable[Box], owner: int = -1) -> Box | None:
        """Take the best free box, preferring earlier ones. It may cover the line ``owner``."""
        best, least = None, np.inf
        for rank, box in enumerate(candidates):
            if rank / 8 >= least:
                break
            if not overlaps(box, self._centres, self._halves).any():
                crossed = self._owners[box.covers(self._points, 2)]
                cost = rank / 8 + 2 * len(set(crossed.tolist()) - {owner})
                best, least = (box, cost) if cost < least else (best, least)
        if best is not None:
            self.reserve([best])
        return best

    def bounds(self) -> Box:
        corners = [self._points, self._centres - self._halves, self._centres + self._halves]
        return bounds(np.concatenate(corners))


def overlaps(box: Box, centres: Array, halves: Array) -> Array:
    offsets, room = centres - box.centre, halves + box.half
    touching: Array = (np.abs(offsets.real) < room.real) & (np.abs(offsets.imag) < room.imag)
    return touching


def bounds(points: Array) -> Box:
    if not len(points):
        return Box(0j, 0j)
    low = complex(points.real.min(), points.imag.min())
    high = complex(points.real.max(), points.imag.max())
    return Box((low + high) / 2, (high - low) / 2)


def unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-9 else 1 + 0j


def pair_text(point: complex) -> str:
    return f"{round(point.real)} {round(point.imag)}"


def text_width(text: str, size: float) -> float:
    """Return a width that the common sans-serif fonts do not exceed."""
    return size * sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if unicodedata.category(character) in ("Cf", "Mn"):
        return 0
    if character in " .,:;'|!ijl":
        return 0.33
    if character in "()[]-/frtI":
        return 0.43
    if character in "mwMW@%…" or unicodedata.east_asian_width(character) in "WF":
        return 1.0 if ord(character) < 0x1F000 else 1.3
    return 0.64 if character.islower() or character.isdigit() else 0.8
