"""The limit on large labels. A short text can stand for a large element, on each of many edges."""

from __future__ import annotations

import sys

from .. import limits
from .._base.errors import InputError
from .._base.types import Element

#: A label of up to this many bytes does not count towards the limit.
SMALL_LABEL = 1024
_SAMPLES = 8


def check_label_memory(size: int, count: int, labels: str) -> None:
    """Refuse ``count`` labels of ``size`` bytes in all, if that is past `limits.LABEL_MEMORY`."""
    if size - count * SMALL_LABEL > limits.LABEL_MEMORY:
        raise InputError(
            f"Multiplied out, {labels} would take at least {size / 2**30:.1f} GiB, and the limit "
            f"for large labels is {limits.LABEL_MEMORY / 2**30:g} GiB. Use a smaller group, "
            "shorter labels, or fewer labelled edges."
        )


def size_of(element: Element) -> int:
    """Estimate an element's bytes from a few of its parts. Small integers count as shared."""
    if isinstance(element, str) or (isinstance(element, int) and element.bit_length() < 32):
        return 0
    size = sys.getsizeof(element)
    if isinstance(element, tuple | list) and element:
        sample = element[:: 1 + len(element) // _SAMPLES]
        size += sum(map(size_of, sample)) * len(element) // len(sample)
    return size
