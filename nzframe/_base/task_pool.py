"""Running tasks that share one large input on threads, processes or machines."""

from __future__ import annotations

import importlib.util
import itertools
import os
import pickle
import threading
import uuid
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from .errors import InputError, quote
from .pieces import cores
from .progress import PATIENCE, cancelled_by

_Task = TypeVar("_Task")
_Answer = TypeVar("_Answer")
_Worker: TypeAlias = tuple[str, int]

# With fewer edges than this a task is mostly Python, and threads only queue for its lock.
_WORTH_THREADS = 20_000
_INPUTS_KEPT = 2

# In a worker process: the shared inputs that it has been sent, oldest first.
_inputs: dict[str, Any] = {}
_inputs_lock = threading.Lock()
_process = uuid.uuid4().hex


class _Reply(NamedTuple):
    worker: _Worker = ("", 0)
    attempt: int = 0
    lacks_input: bool = False
    answer: Any = None


class TaskPool(Generic[_Task, _Answer]):
    """Runs ``function(shared, task)`` for many tasks. Use it in a ``with`` block.

    Another process is sent ``shared`` only after it has replied that it lacks it. That needs
    nothing beyond ``Executor.submit``, and serves a worker that replaces a lost one as well.
    """

    def __init__(
        self,
        function: Callable[[Any, _Task], _Answer],
        shared: Any,
        executor: Executor | None,
        edges: int,
    ) -> None:
        if executor is not None and not isinstance(executor, Executor):
            raise InputError(
                f"executor must be a concurrent.futures.Executor, not {quote(executor)}. "
                "For Dask, pass client.get_executor()."
            )
        self._function, self._shared = function, shared
        self._owns_executor = executor is None and edges >= _WORTH_THREADS
        self._executor = ThreadPoolExecutor(cores()) if self._owns_executor else executor
        self._cancelled = threading.Event()
        self._running: dict[Future[_Reply], int] = {}
        self._token, self._attempts = uuid.uuid4().hex, itertools.count()
        self._pickled: bytes | None = None
        # For each worker, the attempt from which it has had the input. Earlier bounces are stale.
        self._supplied_by: dict[_Worker, int] = {}

    def __enter__(self) -> TaskPool[_Task, _Answer]:
        return self

    def __exit__(self, *exception: object) -> None:
        self._cancelled.set()
        for future in self._running:
            future.cancel()
        if self._owns_executor and self._executor is not None:
            self._executor.shutdown(wait=False)

    def map(self, tasks: Sequence[_Task], on_done: Callable[[_Task], None]) -> list[_Answer]:
        """Return the answers in the order of the tasks."""
        answers: dict[int, _Answer] = {}
        if self._executor is None or (self._owns_executor and len(tasks) == 1):
            for place, task in enumerate(tasks):
                answers[place] = self._function(self._shared, task)
                on_done(task)
        else:
            self._run_all(tasks, answers, on_done)
        return [answers[place] for place in range(len(tasks))]

    def _run_all(
        self, tasks: Sequence[_Task], answers: dict[int, _Answer], on_done: Callable[[_Task], None]
    ) -> None:
        unsent = list(range(len(tasks)))
        deliveries: set[Future[_Reply]] = set()
        lacking: set[_Worker] = set()
        while len(answers) < len(tasks):
            # A task that bounced would only bounce again, so it waits or carries the input.
            while unsent and (not lacking or len(deliveries) < len(lacking)):
                place = unsent.pop(0)
                future = self._submit(tasks[place], deliver=bool(lacking))
                self._running[future] = place
                if lacking:
                    deliveries.add(future)
            for future in wait(self._running, PATIENCE, FIRST_COMPLETED).done:
                place, reply = self._running.pop(future), future.result()
                if reply.lacks_input:
                    unsent.append(place)
                    if reply.attempt > self._supplied_by.get(reply.worker, -1):
                        lacking.add(reply.worker)
                    continue
                if future in deliveries:
                    deliveries.remove(future)
                    lacking.clear()
                    self._supplied_by[reply.worker] = next(self._attempts)
                answers[place] = reply.answer
                on_done(tasks[place])

    def _submit(self, task: _Task, deliver: bool) -> Future[_Reply]:
        assert self._executor is not None
        if isinstance(self._executor, ThreadPoolExecutor):
            return self._executor.submit(copy_context().run, self._in_thread, task)
        if deliver and self._pickled is None:
            self._pickled = _dumps((self._function, self._shared))
        payload = self._pickled if deliver else None
        # Dask would take a repeated call for the same one, so each attempt gets a number.
        return self._executor.submit(_in_process, self._token, payload, task, next(self._attempts))

    def _in_thread(self, task: _Task) -> _Reply:
        with cancelled_by(self._cancelled):
            return _Reply(answer=self._function(self._shared, task))


def _in_process(token: str, payload: bytes | None, task: Any, attempt: int) -> _Reply:
    worker = _process, os.getpid()
    with _inputs_lock:
        if payload is not None and token not in _inputs:
            _inputs[token] = pickle.loads(payload)
            for old in list(_inputs)[:-_INPUTS_KEPT]:
                del _inputs[old]
        if token not in _inputs:
            return _Reply(worker, attempt, lacks_input=True)
        function, shared = _inputs[token]
    return _Reply(worker, attempt, answer=function(shared, task))


def _dumps(value: Any) -> bytes:
    """Where Dask has brought cloudpickle, a group defined in a notebook can travel too."""
    module = "cloudpickle" if importlib.util.find_spec("cloudpickle") else "pickle"
    pickled: bytes = importlib.import_module(module).dumps(value)
    return pickled
