"""Worker processes that never outlive their parent, and whose loss is a message."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from emsym.errors import EmsymError

_MOST_WORKERS = 8


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


def _note_fork() -> None:
    global _forked
    _forked = True


_forked = False
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_fork)


def openmp_threads() -> int:
    """0 for all, but 1 in a worker: after a fork, OpenMP waits for its parent's threads."""
    return int(_forked or multiprocessing.parent_process() is not None)


def follow_parent(end: Callable[[], object] = lambda: os._exit(1)) -> None:
    """In a worker: leave Ctrl-C to the parent, and `end` once that is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            end()

    threading.Thread(target=watch, daemon=True).start()


def process_context() -> Any:
    """Workers are forked on Linux, which saves their imports. EMSYM_START_METHOD overrides that."""
    method = os.environ.get("EMSYM_START_METHOD", "fork" if sys.platform == "linux" else "spawn")
    if method not in multiprocessing.get_all_start_methods():
        raise EmsymError(f"EMSYM_START_METHOD is {method!r}; use spawn or fork")
    return multiprocessing.get_context(method)


@contextmanager
def worker_pool(size: int) -> Iterator[ProcessPoolExecutor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(size, process_context(), follow_parent)
    try:
        yield pool
    except BaseException as error:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        if isinstance(error, BrokenProcessPool):
            raise EmsymError("a worker process was killed, perhaps for lack of memory") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)
