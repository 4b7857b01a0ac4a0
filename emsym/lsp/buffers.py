"""The text of an open file. Positions are as the protocol counts: from 0, and in UTF-16."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from lsprotocol import types
from pygls.uris import to_fs_path

_LINE_END = re.compile(r"\r\n|\r|\n")


def _units(text: str) -> bytes:
    return text.encode("utf-16-le", errors="surrogatepass")


@dataclass(frozen=True, eq=False)
class Buffer:
    uri: str
    language: str
    version: int
    text: str

    @property
    def path(self) -> Path | None:
        """None for a file that has never been saved."""
        name = to_fs_path(self.uri) if self.uri.startswith("file:") else None
        return Path(name) if name else None

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in _LINE_END.finditer(self.text))]

    def position(self, offset: int) -> types.Position:
        line = bisect_right(self._line_starts, offset) - 1
        return types.Position(line, len(_units(self.text[self._line_starts[line] : offset])) // 2)

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if position.line >= len(self._line_starts):
            return len(self.text)
        start = self._line_starts[position.line]
        line = _LINE_END.split(self.text[start : start + position.character], maxsplit=1)[0]
        before = _units(line)[: 2 * position.character]
        return start + len(before.decode("utf-16-le", errors="surrogatepass"))

    def changed(
        self, version: int, changes: Iterable[types.TextDocumentContentChangeEvent]
    ) -> Buffer:
        buffer = replace(self, version=version)
        for change in changes:
            text = change.text
            if isinstance(change, types.TextDocumentContentChangePartial):
                start, end = buffer.offset(change.range.start), buffer.offset(change.range.end)
                text = buffer.text[:start] + text + buffer.text[end:]
            buffer = replace(buffer, text=text)
        return buffer
