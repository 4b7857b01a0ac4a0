"""Decides what is checked next, and gives up work on text that has changed since.

The protocol's thread hands in buffers and questions. The main thread does the work, because only
there can a signal enforce the checker's limits on time.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TYPE_CHECKING, Any, NamedTuple

from emsym.lsp.buffers import Buffer

if TYPE_CHECKING:
    from emsym.lsp.checking import Checked, OpenFile

#: Keystrokes that follow each other within so many seconds make one check.
_PAUSE = 0.05


class _StaleText(BaseException):
    """No `except Exception` on the way out may take this for a fault."""


class _Request(NamedTuple):
    buffer: Buffer
    ask: Callable[[Checked], Any]
    answer: Future[Any]


class Scheduler:
    def __init__(self, publish: Callable[[Checked], None]) -> None:
        self._publish = publish
        self._changed = threading.Condition()
        self.buffers: dict[str, Buffer] = {}
        #: The files that need a check, the most urgent last.
        self._due: list[str] = []
        self._requests: list[_Request] = []
        self._is_open = True
        self._files: dict[str, OpenFile] = {}

    def put(self, buffer: Buffer) -> None:
        """The other files may take their macros from this one, so they are due after it."""
        with self._changed:
            self.buffers[buffer.uri] = buffer
            self._all_due(buffer.uri)

    def remove(self, uri: str) -> None:
        with self._changed:
            self.buffers.pop(uri, None)
            self._all_due()

    def refresh(self) -> None:
        """Something on the disk has changed."""
        with self._changed:
            self._all_due()

    def ask(self, uri: str, ask: Callable[[Checked], Any]) -> Future[Any]:
        """The answer is about the text as it is now. It is None if that changes first."""
        answer: Future[Any] = Future()
        with self._changed:
            if uri in self.buffers:
                self._requests.append(_Request(self.buffers[uri], ask, answer))
                self._due.sort(key=lambda due: due == uri)
                self._changed.notify()
            else:
                answer.set_result(None)
        return answer

    def close(self) -> None:
        with self._changed:
            self._is_open = False
            self._changed.notify()

    def _all_due(self, urgent: str = "") -> None:
        order = dict.fromkeys([urgent, *reversed(self._due), *self.buffers])
        self._due = [uri for uri in reversed(order) if uri in self.buffers]
        self._changed.notify()

    def work(self) -> None:
        """Until the scheduler is closed."""
        from emsym.lsp.checking import OpenFile

        gc.freeze()
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._due or self._requests or not self._is_open)
                while self._due and self._is_open and self._changed.wait(_PAUSE):
                    pass
                if not self._is_open:
                    return
                buffers = dict(self.buffers)
                uri = self._due.pop() if self._due else None
            self._files = {name: self._files.get(name) or OpenFile() for name in buffers}
            if uri:
                self._check(buffers[uri], list(buffers.values()))
            self._answer()

    def _check(self, buffer: Buffer, others: list[Buffer]) -> None:
        def stop_if_stale() -> None:
            # Whatever changes a file, this one or another, makes this one due again.
            if buffer.uri in self._due or buffer.uri not in self.buffers or not self._is_open:
                raise _StaleText

        file = self._files[buffer.uri]
        before = file.last
        try:
            checked = file.check(buffer, others, stop_if_stale)
        except _StaleText:
            return
        if checked is not before:
            self._publish(checked)

    def _answer(self) -> None:
        with self._changed:
            ready = [request for request in self._requests if request.buffer.uri not in self._due]
            self._requests = [request for request in self._requests if request not in ready]
        for buffer, ask, answer in ready:
            file = self._files.get(buffer.uri)
            checked = file.last if file else None
            if answer.set_running_or_notify_cancel():
                try:
                    answer.set_result(
                        ask(checked) if checked and checked.buffer is buffer else None
                    )
                except Exception as error:
                    answer.set_exception(error)
