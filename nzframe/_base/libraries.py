"""Other libraries, which are imported only when they are needed."""

from __future__ import annotations

import importlib
import sys
from types import ModuleType

from .errors import InputError


def is_instance(value: object, *classes: str) -> bool:
    """Like ``isinstance``, for classes named as in ``"pandas.DataFrame"``. It imports nothing."""
    parts = (name.rpartition(".") for name in classes)
    return any(isinstance(value, getattr(sys.modules.get(m), name, ())) for m, _, name in parts)


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say which extra of nzframe brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        module = module.partition(".")[0]
        raise InputError(
            f"{purpose} needs {module}, which is not installed. It comes with the {extra!r} "
            f'extra: in the nzframe folder, run pip install ".[{extra}]" (or pip install {module}).'
        ) from error
