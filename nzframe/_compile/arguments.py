"""The arguments of a kernel: which can share machine code, and how plain Python sees them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Variant: TypeAlias = Any

_INTEGERS = range(-(2**63), 2**63)
_SCALARS = {int, float, complex, bool, type(None)}
_HUGE = "an integer of more than 64 bits"


def variant_of(argument: Any) -> Variant:
    """Arguments of one variant can share machine code. Text names one that can have none."""
    if isinstance(argument, np.ndarray):
        return argument.dtype, argument.ndim, argument.strides[-1:], argument.flags.writeable
    if isinstance(argument, tuple):
        return type(argument), *map(variant_of, argument)
    kind = type(argument)
    if kind is int:
        return int if argument in _INTEGERS else _HUGE
    if kind in _SCALARS or isinstance(argument, np.number | np.bool_):
        return kind
    return f"a {kind.__name__}"


def obstacle_in(variant: Variant) -> str:
    """Name an argument that cannot be passed to machine code, or return nothing."""
    if isinstance(variant, tuple):
        return next(filter(None, map(obstacle_in, variant)), "")
    return variant if isinstance(variant, str) else ""


def as_plain(argument: Any) -> Any:
    """Indexing a memoryview gives Python's numbers, several times faster than NumPy's."""
    if isinstance(argument, np.ndarray):
        view = argument.data
        is_readable = len(view.format) == 1 and view.format != "e"
        return view if is_readable else argument
    if isinstance(argument, tuple):
        return map_tuple(as_plain, argument)
    return argument.item() if isinstance(argument, np.generic) else argument


def map_tuple(function: Callable[[Any], Any], items: tuple[Any, ...]) -> tuple[Any, ...]:
    """Apply a function to each item. A named tuple keeps its type."""
    return tuple.__new__(type(items), map(function, items))
