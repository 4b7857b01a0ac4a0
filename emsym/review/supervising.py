"""Run jobs in worker processes, so that one that crashes or hangs costs only itself."""

from __future__ import annotations

import os
import signal
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from enum import Enum, auto
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

from emsym.errors import EmsymError
from emsym.workers import cores, follow_parent, process_context

Job = TypeVar("Job")
Result = TypeVar("Result")
_HAS_GROUPS = hasattr(os, "killpg")


class Loss(Enum):
    """Why a job has no result."""

    HUNG = auto()
    CRASHED = auto()


def _serve(connection: Connection, work: Callable[[Any], Any]) -> None:
    if _HAS_GROUPS:
        os.setpgid(0, 0)  # Whatever it starts, such as pandoc, then ends with it.
    follow_parent(lambda: os.killpg(0, signal.SIGKILL) if _HAS_GROUPS else os._exit(1))
    with suppress(EOFError, ConnectionError):
        connection.send(None)
        while True:
            connection.send(work(connection.recv()))


class _Worker(Generic[Job]):
    def __init__(self, work: Callable[[Job], Any]) -> None:
        context = process_context()
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, work), daemon=True)
        self._process.start()
        theirs.close()
        #: It has no job until it says that it is ready, so that no job pays for its start.
        self.job: Job | None = None
        self.deadline = float("inf")

    def stop(self) -> None:
        if _HAS_GROUPS and self._process.pid:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.join()
        self.connection.close()


def supervised(
    work: Callable[[Job], Result], jobs: Sequence[Job], seconds: float
) -> Generator[tuple[Job, Result | Loss]]:
    """Each job with its result, as it ends. A job is stopped after so many seconds on the clock.

    Close the iterator if it is not used up, to end the workers.
    """
    waiting, workers = deque(jobs), list[_Worker[Job]]()
    try:
        while waiting or workers:
            while waiting and len(workers) < min(cores(), len(jobs)):
                workers.append(_Worker(work))
            left = min(worker.deadline for worker in workers) - time.monotonic()
            ready = wait([worker.connection for worker in workers], min(max(left, 0), 60))
            now = time.monotonic()
            for worker in [w for w in workers if w.connection in ready or w.deadline <= now]:
                job, result = worker.job, _answer(worker)
                if job is None and isinstance(result, Loss):
                    raise EmsymError("a worker process could not start, perhaps for lack of memory")
                if waiting and not isinstance(result, Loss):
                    worker.job, worker.deadline = waiting.popleft(), time.monotonic() + seconds
                    with suppress(OSError):  # Its loss shows at the next look.
                        worker.connection.send(worker.job)
                else:
                    worker.stop()
                    workers.remove(worker)
                if job is not None:
                    yield job, result
    finally:
        for worker in workers:
            worker.stop()


def _answer(worker: _Worker[Any]) -> Any:
    try:
        return worker.connection.recv() if worker.connection.poll() else Loss.HUNG
    except (EOFError, OSError):
        return Loss.CRASHED
