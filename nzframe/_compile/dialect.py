"""How kernels are compiled with Numba's own arrays. Importing this imports Numba."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.extending import overload

from .._base.types import Array
from .snapshot import Snapshot


class Dialect:
    """The types, options and steps that Numba is given. `spans.Spans` is a faster one."""

    name = "arrays"

    def __init__(self) -> None:
        self._steps: dict[tuple[object, bool], Callable[..., Any]] = {}

    def options(self, checked: bool) -> dict[str, Any]:
        return {"boundscheck": checked}

    def type_of(self, argument: Any, checked: bool) -> Any:
        return numba.typeof(argument)

    def step(self, snapshot: Snapshot, checked: bool) -> Callable[..., Any]:
        """Return what stands for a step in compiled code. Kernels share it until it is edited."""
        key = snapshot.checksum if snapshot.is_portable else snapshot, checked
        if key not in self._steps:
            body = self.copy_of(snapshot, checked)
            options = {"forceinline": True, **self.options(checked)}
            overload(body, jit_options=options, strict=False)(lambda *arguments, **keywords: body)
            self._steps[key] = body
        return self._steps[key]

    def copy_of(self, snapshot: Snapshot, checked: bool) -> Callable[..., Any]:
        return snapshot.rebuilt(_widened, functools.partial(self.step, checked=checked))


def _widened(array: Array) -> Array:
    """Copy a constant array into the types in which plain Python does its arithmetic."""
    wide = {"i": np.int64, "u": np.int64, "f": np.float64}.get(array.dtype.kind)
    return array.astype(wide if wide and np.can_cast(array.dtype, wide) else array.dtype)
