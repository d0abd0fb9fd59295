"""The quaternion group Q8, as a plugin for nzframe."""

from typing import TypeAlias

import nzframe as nz

#: The coefficients of 1, i, j and k.
Unit: TypeAlias = tuple[int, int, int, int]

_UNITS: dict[str, Unit] = {
    "1": (1, 0, 0, 0),
    "i": (0, 1, 0, 0),
    "j": (0, 0, 1, 0),
    "k": (0, 0, 0, 1),
    "-1": (-1, 0, 0, 0),
    "-i": (0, -1, 0, 0),
    "-j": (0, 0, -1, 0),
    "-k": (0, 0, 0, -1),
}
_NAMES = {unit: name for name, unit in _UNITS.items()}


class Quaternion(nz.Group):
    """The eight units, with i i = j j = k k = i j k = -1."""

    name = "quaternion"
    identity = _UNITS["1"]
    # nzframe words its errors and listings with these two.
    syntax = "1, i, j or k, with or without a minus"
    example = "-k"

    def multiply(self, a: Unit, b: Unit) -> Unit:
        return (
            a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
            a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
            a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
            a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
        )

    def inverse(self, a: Unit) -> Unit:
        return a[0], -a[1], -a[2], -a[3]

    def parse(self, text: str) -> Unit:
        if text not in _UNITS:
            raise ValueError("it is none of the eight units")
        return _UNITS[text]

    def format(self, a: Unit) -> str:
        return _NAMES[a]

    def coerce(self, value: object) -> Unit:
        if isinstance(value, tuple) and value in _NAMES:
            return value
        # A data frame holds the labels 1 and -1 as numbers.
        return self.parse(str(value))


@nz.hookimpl
def nzframe_group_providers() -> list[nz.GroupProvider]:
    return [
        nz.GroupProvider(
            "quaternion",
            Quaternion,
            summary="The eight unit quaternions.",
            example="Q8",
            short="Q8",
        )
    ]
