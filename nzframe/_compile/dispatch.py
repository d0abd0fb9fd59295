"""From a job to its machine code, by Numba's public interface. Importing this imports Numba."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from .._base.progress import announce
from .._base.types import Array
from .dialect import Dialect
from .job import Job
from .snapshot import Snapshot
from .steps import prefetch

_NOTICE = "nzframe is compiling its kernels: up to about ten seconds for each kind of query. "
_KEPT = "They are cached for later sessions."
_NOT_KEPT = "No cache folder is writable. To keep them for later sessions, set NUMBA_CACHE_DIR."

_explained = False


_dialect: Dialect | None = None


def machine_code(
    job: Job, arguments: tuple[Any, ...]
) -> tuple[Callable[..., Any] | None, Exception | None]:
    """Return the machine code, and the error if that has just shown spans to be broken."""
    global _dialect
    if numba.config.DISABLE_JIT:
        return None, None
    try:
        if _dialect is None:
            from .spans import Spans

            _dialect = Spans()
        return _compile(job, arguments, _dialect), None
    except Exception as error:
        if type(_dialect) is Dialect or is_working():
            raise
        _dialect = Dialect()
        return _compile(job, arguments, _dialect), error


def is_working() -> bool:
    """Tell a fault in a kernel from one in Numba, by trying a kernel that has none."""

    def copy_first(array: Array) -> int:
        prefetch(array, 0)
        array[-1] = array[0]
        return len(array)

    array = np.array([7, 0], np.int32)
    try:
        assert _dialect is not None
        function = _dialect.copy_of(Snapshot(copy_first), True)
        dispatcher = numba.njit(nogil=True, **_dialect.options(True))(function)
        length = dispatcher.compile((_dialect.type_of(array, True),))(array)
    except Exception:
        return False
    return [length, *array.tolist()] == [2, 7, 7]


def _compile(job: Job, arguments: tuple[Any, ...], dialect: Dialect) -> Callable[..., Any]:
    function = dialect.copy_of(job.snapshot, job.checked)
    function.__qualname__ = f"{function.__name__}_{dialect.name}_{job.key}"
    decorator = functools.partial(numba.njit, nogil=True, **dialect.options(job.checked))
    signature = tuple(dialect.type_of(argument, job.checked) for argument in arguments)
    # The second try writes anew a file that was cut short. On a full disk that fails too.
    for _ in range(2 if job.snapshot.is_portable else 0):
        try:
            dispatcher = decorator(cache=True)(function)
        except RuntimeError:  # No cache folder is writable, or the function has no file.
            break
        files = f"*_{dialect.name}_{job.key}-*"
        folder = Path(dispatcher.stats.cache_path)
        if not any(folder.glob(files)):
            _explain_wait(_KEPT)
        try:
            return dispatcher.compile(signature)  # type: ignore[no-any-return]
        except numba.errors.NumbaError:
            raise
        except Exception:  # A damaged pickle may fail in any way.
            for file in folder.glob(files):
                with contextlib.suppress(OSError):
                    file.unlink()
    _explain_wait(_NOT_KEPT if job.snapshot.is_portable else "")
    return decorator()(function).compile(signature)  # type: ignore[no-any-return]


def _explain_wait(caching: str) -> None:
    global _explained
    _explained = _explained or announce(_NOTICE + caching)
