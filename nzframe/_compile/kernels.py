"""Kernels: functions that run as plain Python until compiling them pays, and then compiled."""

from __future__ import annotations

import functools
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast, overload

from . import compiler
from .arguments import Variant, as_plain, variant_of
from .budget import Account
from .job import Job
from .snapshot import Snapshot

_Returned = TypeVar("_Returned")

#: "never", "always", "checked" (always, with every index checked), or else "when it pays".
mode = os.environ.get("NZFRAME_COMPILE", "auto")


@dataclass
class _Form:
    """A kernel for one variant of its arguments."""

    account: Account
    machine_code: Callable[..., Any] | None = None
    #: Whether Numba has been asked. If it gave no machine code, it is not asked again.
    is_tried: bool = False


@dataclass
class _Version:
    """A kernel as its code and globals stand. An edit to either makes another."""

    snapshot: Snapshot
    forms: dict[tuple[Variant, bool], _Form] = field(default_factory=dict)


class Kernel(Generic[_Returned]):
    """A loop over arrays, compiled by Numba when that pays. See `kernel`."""

    def __init__(self, function: Callable[..., _Returned], checked: bool) -> None:
        functools.update_wrapper(self, function)
        self._function, self._checked = function, checked
        self._version: _Version | None = None

    def __call__(self, *arguments: Any, work: int, ahead: int = 0) -> _Returned:
        version = self._version
        if version is None or not version.snapshot.is_current():
            version = self._version = _Version(Snapshot(self._function))
        snapshot = version.snapshot
        arguments = snapshot.with_defaults(arguments)
        run = self._run_plain if mode == "never" else self._run_best
        return cast(_Returned, run(version, arguments, work, ahead))

    def _run_plain(self, version: _Version, arguments: tuple[Any, ...], *_: int) -> Any:
        return version.snapshot.plain(*map(as_plain, arguments))

    def _run_best(
        self, version: _Version, arguments: tuple[Any, ...], work: int, ahead: int
    ) -> Any:
        snapshot, checked = version.snapshot, self._checked or mode == "checked"
        key = variant_of(arguments), checked
        form = version.forms.get(key)
        if form is None:
            form = version.forms[key] = _Form(Account(Job(snapshot, *key)))
        account = form.account
        if not form.is_tried and (mode in ("always", "checked") or account.is_due(work + ahead)):
            with account.paying():
                form.machine_code, complaint = compiler.compile_job(account.job, arguments)
            form.is_tried = True
            compiler.complain(complaint)
        if form.machine_code is not None:
            account.record_compiled(work)
            return form.machine_code(*arguments)
        start = time.thread_time()
        returned = self._run_plain(version, arguments)
        account.record_plain(work, time.thread_time() - start)
        return returned


@overload
def kernel(function: Callable[..., _Returned], *, checked: bool = True) -> Kernel[_Returned]: ...
@overload
def kernel(*, checked: bool) -> Callable[[Callable[..., _Returned]], Kernel[_Returned]]: ...
def kernel(function: Callable[..., Any] | None = None, *, checked: bool = True) -> Any:
    """Make a kernel of a function: plain Python at first, and compiled once that pays.

    Call it with ``work=``, about the number of loop turns. If it is one piece of a longer job,
    ``ahead=`` is the number of turns that are sure to follow.

    Its arguments are numbers, NumPy arrays and tuples of those. It may index the arrays, take
    their ``len`` and call functions marked `kernel_step`, but not slice or allocate: the caller
    passes in the arrays to fill. Its integers must fit in 64 bits with a sign. What Numba cannot
    compile stays plain, with a warning.

    Compiled, it releases the GIL, and raises where plain Python would: on an index out of range, a
    value that does not fit its array, a read-only array, or a division by zero. With
    ``@kernel(checked=False)`` it checks neither indices nor values, and a computed index must not
    be negative.
    """
    if function is None:
        return functools.partial(Kernel, checked=checked)
    return Kernel(function, checked)
