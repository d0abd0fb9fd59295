"""Steps: the functions that kernels call."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from .._base.types import Array
from .snapshot import mark_step

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel_step(function: _Function) -> _Function:
    """Mark a function that kernels call. It stays an ordinary function."""
    mark_step(function, function)
    return function


def kernel_hint(function: _Function) -> _Function:
    """Mark a step that only makes compiled code faster. Plain Python skips it."""

    @functools.wraps(function)
    def skipped(*arguments: object) -> None:
        pass

    mark_step(skipped, function)
    return cast(_Function, skipped)


@kernel_step
def prefetch(array: Array, index: int) -> None:
    """In compiled code, start fetching ``array[index]`` from memory. Otherwise do nothing."""
