"""The Language Server Protocol on standard input and output."""

from __future__ import annotations

import asyncio
import os
import sys
import threading
from collections.abc import Generator
from contextlib import redirect_stdout, suppress
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, lsp_method

from emsym.lsp.buffers import Buffer
from emsym.lsp.scheduling import Scheduler

if TYPE_CHECKING:
    from emsym.lsp.checking import Checked

_INTERRUPTED = 130
#: The files on disk that give a document its settings and its macros.
_WATCHED = ("**/emsym.toml", "**/pyproject.toml", "**/*.{tex,sty,cls,typ}")


class _Protocol(LanguageServerProtocol):
    @lsp_method(types.INITIALIZE)
    def lsp_initialize(
        self, params: types.InitializeParams
    ) -> Generator[Any, Any, types.InitializeResult]:
        """Every client knows UTF-16, so no other way of counting is agreed on."""
        if params.capabilities.general:
            params.capabilities.general.position_encodings = None
        result: types.InitializeResult = yield from super().lsp_initialize(params)
        return result

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> Any:
        """pygls takes a form feed for the end of a line, and alters the ranges to fit."""
        yield self.fm.features[types.TEXT_DOCUMENT_DID_CHANGE], (params,), None


class _Server(LanguageServer):
    """The checker is imported only by the thread that works, so that the start is quick."""

    def __init__(self) -> None:
        super().__init__("emsym", version("emsym"), protocol_cls=_Protocol)
        self.scheduler = Scheduler(self._hand_over)
        self.was_shut_down = False
        self._loop: asyncio.AbstractEventLoop | None = None
        fixes = types.CodeActionOptions([types.CodeActionKind.QuickFix])
        self.feature(types.TEXT_DOCUMENT_CODE_ACTION, fixes)(_quick_fixes)
        for method, handler in _HANDLERS.items():
            self.feature(method)(handler)

    def opened(self, buffer: Buffer) -> None:
        self._loop = asyncio.get_running_loop()
        self.scheduler.put(buffer)

    def _hand_over(self, checked: Checked) -> None:
        from emsym.lsp.presenting import diagnostics

        assert self._loop
        with suppress(RuntimeError):  # The client has left.
            self._loop.call_soon_threadsafe(self._publish, checked.buffer, diagnostics(checked))

    def _publish(self, buffer: Buffer, found: list[types.Diagnostic]) -> None:
        if self.scheduler.buffers.get(buffer.uri) is buffer:
            message = types.PublishDiagnosticsParams(buffer.uri, found, buffer.version)
            self.text_document_publish_diagnostics(message)


def _initialized(ls: _Server, params: types.InitializedParams) -> None:
    workspace = ls.client_capabilities.workspace
    watching = workspace.did_change_watched_files if workspace else None
    if watching and watching.dynamic_registration:
        watchers = [types.FileSystemWatcher(pattern) for pattern in _WATCHED]
        options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
        wish = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        ls.client_register_capability(types.RegistrationParams([wish]))


def _opened(ls: _Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    ls.opened(Buffer(item.uri, item.language_id, item.version, item.text))


def _changed(ls: _Server, params: types.DidChangeTextDocumentParams) -> None:
    if buffer := ls.scheduler.buffers.get(params.text_document.uri):
        ls.scheduler.put(buffer.changed(params.text_document.version, params.content_changes))


def _closed(ls: _Server, params: types.DidCloseTextDocumentParams) -> None:
    uri = params.text_document.uri
    ls.scheduler.remove(uri)
    ls.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def _saved(ls: _Server, params: object) -> None:
    ls.scheduler.refresh()


def _files_changed(ls: _Server, params: object) -> None:
    ls.scheduler.refresh()


def _shut_down(ls: _Server, params: object) -> None:
    ls.was_shut_down = True


async def _hover(ls: _Server, params: types.HoverParams) -> Any:
    def ask(checked: Checked) -> types.Hover | None:
        from emsym.lsp.presenting import hover

        return hover(checked, params.position)

    return await asyncio.wrap_future(ls.scheduler.ask(params.text_document.uri, ask))


async def _quick_fixes(ls: _Server, params: types.CodeActionParams) -> Any:
    def ask(checked: Checked) -> list[types.CodeAction]:
        from emsym.lsp.presenting import quick_fixes

        return list(quick_fixes(checked, params.range))

    return await asyncio.wrap_future(ls.scheduler.ask(params.text_document.uri, ask))


_HANDLERS: dict[str, Any] = {
    types.INITIALIZED: _initialized,
    types.TEXT_DOCUMENT_DID_OPEN: _opened,
    types.TEXT_DOCUMENT_DID_CHANGE: _changed,
    types.TEXT_DOCUMENT_DID_CLOSE: _closed,
    types.TEXT_DOCUMENT_DID_SAVE: _saved,
    types.WORKSPACE_DID_CHANGE_WATCHED_FILES: _files_changed,
    types.TEXT_DOCUMENT_HOVER: _hover,
    types.SHUTDOWN: _shut_down,
}


def serve() -> int:
    """Until the client leaves. The status is 0 if it asked for a shutdown first."""
    server, streams = _Server(), (sys.stdin.buffer, sys.stdout.buffer)

    def talk() -> None:
        try:
            server.start_io(*streams)
        finally:
            server.scheduler.close()

    threading.Thread(target=talk, daemon=True).start()
    try:
        with redirect_stdout(sys.stderr):  # A stray print would break the protocol.
            server.scheduler.work()
    except KeyboardInterrupt:
        os._exit(_INTERRUPTED)  # Python would wait for the thread that reads the input.
    return 0 if server.was_shut_down else 1
