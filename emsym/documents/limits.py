"""How much a document may ask of the checker. docs/limits.md states these limits for users."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from emsym.errors import EmsymError

#: In bytes. A notebook holds its pictures, so a file may be larger than its text.
LARGEST_FILE = 50_000_000
LONGEST_TEXT = 5_000_000
DEEPEST_INCLUSION = 50
DEEPEST_FENCE = 20
#: Of a zip archive or a Word file, with all the archives inside it.
LARGEST_ARCHIVE = 200_000_000
MOST_UNPACKED = 100_000_000
MOST_MEMBERS = 5000
DEEPEST_FOLDER = 20
DEEPEST_ARCHIVE = 2
#: For all the runs of pandoc on one file. The time is on the clock.
PANDOC_SECONDS = 30
PANDOC_MEGABYTES = 1000
_TICK = 0.25


class DocumentError(EmsymError):
    """A file that cannot be read."""


class ScanError(DocumentError):
    """A PDF or a picture, or a folder with nothing else to check."""


class EmptyError(DocumentError):
    """A folder or an archive with nothing to check."""


class OutOfTimeError(DocumentError):
    """A file that took too long to read."""


class NoPandocError(DocumentError):
    """A Word or Typst file, where no pandoc is installed that reads it."""


class TimeLimitError(EmsymError):
    """Work that was stopped because it took too long."""


class _Expired(BaseException):
    """No `except Exception` on the way out may take this for a failure of its own."""


_deadlines: list[float] = []


def _look_at_clock(*_: object) -> None:
    if _deadlines and time.thread_time() > min(_deadlines):
        raise _Expired


@contextmanager
def time_limit(seconds: float, work: str) -> Iterator[None]:
    """Stop the block after so much processor time, even within a long product or pattern match.

    That takes a signal, so it does nothing on Windows or outside the main thread.
    """
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return
    outermost = not _deadlines
    if outermost:
        handler = signal.signal(signal.SIGVTALRM, _look_at_clock)
        timer = signal.setitimer(signal.ITIMER_VIRTUAL, _TICK, _TICK)
    deadline = time.thread_time() + seconds
    try:
        _deadlines.append(deadline)
        yield
    except _Expired:
        if deadline > min(_deadlines):
            raise
        raise TimeLimitError(f"{work} took more than {seconds:.0f} s") from None
    finally:
        _deadlines.pop()
        if outermost:
            signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
            signal.signal(signal.SIGVTALRM, handler or signal.SIG_DFL)


def require_short(characters: int) -> None:
    if characters > LONGEST_TEXT:
        raise DocumentError(f"its text is over the limit of {LONGEST_TEXT:,} characters")


def seconds_to_scan(characters: int) -> float:
    return 5 + characters / 100_000


def seconds_to_survey(characters: int) -> float:
    """For parsing a document's formulas and inferring what its letters mean."""
    return 20 + characters / 5_000
