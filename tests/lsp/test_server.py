"""The server as an editor meets it. All tests share one process, and each has its own files."""

import asyncio
import json
import subprocess
import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

COMMAND = [sys.executable, "-m", "emsym", "lsp"]
SLIP, MENDED = "(a+b)^2 = a^2 + ab + b^2", "(a+b)^2 = a^2 + 2ab + b^2"
ERROR = types.DiagnosticSeverity.Error
in_the_session = pytest.mark.asyncio(loop_scope="module")


@pytest_lsp.fixture(
    scope="module", loop_scope="module", config=ClientServerConfig(server_command=COMMAND)
)
async def client(lsp_client: LanguageClient):
    capabilities = client_capabilities("visual-studio-code")
    capabilities.general.position_encodings = ["utf-8", "utf-16"]
    lsp_client.published, lsp_client.registered = [], []
    handlers = lsp_client.protocol.fm.features
    handlers[types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS] = lambda p: lsp_client.published.append(p)
    handlers[types.CLIENT_REGISTER_CAPABILITY] = lambda p: lsp_client.registered.append(p)
    result = await lsp_client.initialize_session(types.InitializeParams(capabilities))
    assert result.capabilities.position_encoding == "utf-16"
    yield
    await lsp_client.shutdown_session()


class File:
    def __init__(self, client, uri, text, language):
        self.client, self.uri, self.version, self._read = client, uri, 1, 0
        self.name = types.TextDocumentIdentifier(uri)
        item = types.TextDocumentItem(uri, language, 1, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, text, start=None, end=None):
        self.version += 1
        change = types.TextDocumentContentChangeWholeDocument(text)
        if start:
            where = types.Range(types.Position(*start), types.Position(*(end or start)))
            change = types.TextDocumentContentChangePartial(where, text)
        name = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(name, [change]))

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.name))

    @property
    def published(self):
        return [message for message in self.client.published if message.uri == self.uri]

    async def diagnostics(self):
        """The next that the server sends."""
        async with asyncio.timeout(120):
            while len(self.published) <= self._read:
                await asyncio.sleep(0.01)
        self._read += 1
        return list(self.published[self._read - 1].diagnostics)

    async def hover(self, *position):
        asked = types.HoverParams(self.name, types.Position(*position))
        found = await self.client.text_document_hover_async(asked)
        return found and found.contents.value

    async def fixes(self, line):
        where = types.Range(types.Position(line, 0), types.Position(line, 0))
        asked = types.CodeActionParams(self.name, where, types.CodeActionContext([]))
        return list(await self.client.text_document_code_action_async(asked))

    def apply(self, action):
        (edit,) = action.edit.changes[self.uri]
        self.change(edit.new_text, *ends(edit.range))


def ends(where):
    return tuple((end.line, end.character) for end in (where.start, where.end))


@pytest.fixture
def opened(client, tmp_path):
    files = []

    def open_(name, text, language="plaintext"):
        uri = name if ":" in name else (tmp_path / name).as_uri()
        files.append(File(client, uri, text, language))
        return files[-1]

    yield open_
    for file in files:
        file.close()


@in_the_session
async def test_a_slip_is_shown_fixed_and_cleared(opened):
    # Each of the first two letters is two units of UTF-16, and a form feed ends no line.
    file = opened("a ü.md", f"One\x0c\u2028line.\r\n𝔼😀 é ${SLIP}$\r\n")
    (found,) = await file.diagnostics()
    assert (found.severity, found.code, found.source) == (ERROR, "identity", "emsym")
    assert ends(found.range) == ((1, 8), (1, 8 + len(SLIP)))
    (fix,) = await file.fixes(1)
    assert (fix.title, fix.is_preferred) == (f"Change to {MENDED}", True)
    assert await file.fixes(0) == []
    file.apply(fix)
    assert await file.diagnostics() == []
    assert f"`{MENDED}`\n\n**verified** (identity)" in await file.hover(1, 16)
    file.change("+ 1", (1, 8 + len(MENDED)))
    assert len(await file.diagnostics()) == 1
    file.close()
    assert await file.diagnostics() == []


@in_the_session
async def test_a_hover_explains_a_letter(opened):
    file = opened("a.tex", "The conductivity $g$ gives\n\\[ \\vec J = g \\vec E \\]")
    text = await file.hover(1, 12)
    assert text.startswith("**g**: conductivity, in S/m")
    assert "`% emsym: g is conductivity`" in text and "**verified**" in text
    assert not (await file.hover(1, 10)).startswith("**")
    assert await file.hover(0, 2) is None
    assert await file.hover(99, 99) is None


@in_the_session
async def test_a_documents_text_stays_text(opened):
    file = opened("a.tex", r"$x = \mystery `[a](b)` <i$")
    text = await file.hover(0, 1)
    assert text.startswith(r"`` x = \mystery `[a](b)`")
    assert r"\\mystery" in text.partition("**")[2]


@in_the_session
async def test_macros_come_from_the_project_even_unsaved(opened, tmp_path):
    (tmp_path / "own.sty").write_text(r"\def\two{2}")
    master = r"\documentclass{book}\usepackage{own}\begin{document}\input{part}\end{document}"
    (tmp_path / "main.tex").write_text(master)
    (tmp_path / "part.tex").write_text("")
    part = opened("part.tex", r"$\two + 5 = 7$")
    assert await part.diagnostics() == []
    package = opened("own.sty", r"\def\two{3}", "latex")
    assert [found.severity for found in await part.diagnostics()] == [ERROR]
    package.close()
    assert await part.diagnostics() == []


@in_the_session
async def test_settings_are_read_again_when_they_change(client, opened, tmp_path):
    file = opened("a.md", "$\\two + 5 = 8$\n\n<!-- emsym: nonsense -->")
    remark, unread = await file.diagnostics()
    assert (remark.range.start.line, unread.code) == (2, "unknown-command")
    assert "emsym.toml" in str(client.registered)
    for settings, codes in [
        (r"macros = '\def\two{2}'", ["file", "arithmetic"]),
        ("units = 3", ["file"]),
        ('exclude = ["a.md"]', []),
    ]:
        (tmp_path / "emsym.toml").write_text(settings)
        client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([]))
        assert [found.code for found in await file.diagnostics()] == codes


@in_the_session
async def test_stale_work_is_dropped(opened):
    file = opened("a.md", "$1+1=2$")
    await file.diagnostics()
    # No machine checks these before the next change arrives.
    file.change("\n\n".join(f"$(x+{n})^2 = x^2 + {n}x + {n}^2$" for n in range(2, 1500)))
    await asyncio.sleep(0.3)
    for digit in "345":
        file.change(f"$1+1={digit}$")
    (found,) = await file.diagnostics()
    assert "5" in found.message
    assert [message.version for message in file.published] == [1, 5]


@in_the_session
async def test_other_formats(opened):
    typst = opened("a.typ", "= Sums\n$ (a+b)^2 &= (a+b)(a+b) \\\n  &= a^2 + a b + b^2 $")
    (found,) = await typst.diagnostics()
    assert ends(found.range)[1] == (2, 20)
    assert await typst.fixes(2) == []
    assert "**wrong**" in await typst.hover(2, 8)
    cell = {
        "cell_type": "markdown",
        "source": ["é\n", r"$\frac{1}{2} + \frac{1}{3} = \frac{6}{5}$"],
    }
    for file in (
        opened("a.ipynb", json.dumps({"cells": [cell]})),
        opened("untitled:Untitled-1", f"${SLIP}$", "latex"),
    ):
        assert len(await file.diagnostics()) == 1
        file.apply(*await file.fixes(0))
        assert await file.diagnostics() == []
    assert await opened("a.py", "x = '$1+1=3$'", "python").diagnostics() == []


def test_it_ends_when_its_input_does():
    done = subprocess.run([*COMMAND, "--stdio"], input=b"", capture_output=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (1, b"", b"")
