"""Split a Typst file into prose, maths, comments and statements, without running any of it."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from emsym.documents.limits import DocumentError

Role = Literal["prose", "maths", "unclosed", "comment", "statement", "call", "variable"]

NAME = r"[^\W\d][\w-]*"
_DEEPEST = 100
_SHARED = r"//[^\n]*|/\*|`+|\$"
_IN_MARKUP = re.compile(
    rf"\\.|https?://[^\s\]]*|{_SHARED}|[\[\]]|#(?=[^\W\d]|[({{\[\"])", re.DOTALL
)
_STRING = r'"(?:[^"\\]|\\.)*+"'
_IN_MATHS = re.compile(
    rf"\\.|{_STRING}|//[^\n]*|/\*|\$|#(?:{NAME}(?:\.{NAME})*)?(?=[(\[{{])", re.DOTALL
)
_IN_CODE = re.compile(
    rf"{_STRING}|{_SHARED}|[(){{}}\[\]\n;]|\b(?:let|for)\s+(\([^()]*\)|{NAME})"
    rf"|(?<![\w-])({NAME})\s*[-+*/]?=(?![=>])|(\([^()]*\)|(?<![\w-]){NAME})\s*=>",
    re.DOTALL,
)
_STATEMENT = re.compile(r"(?:let|set|show|import|include)\b(?!-)")
_CONTROL = re.compile(r"(?:if|for|while|context)\b(?!-)")
_CALLEE = re.compile(rf"{NAME}(?:\.{NAME})*|{_STRING}")
_ELSE = re.compile(r"[ \t]*else\b")


class Piece(NamedTuple):
    """A "call" spans a function with its arguments. A "variable" is a name that code binds."""

    role: Role
    start: int
    end: int


def pieces_of(source: str) -> list[Piece]:
    """In the order of their starts. A statement is one piece, whatever it holds."""
    scanner, at = _Scanner(source), 0
    while at < len(source):
        at = scanner.markup(at)
    return sorted(scanner.pieces, key=lambda piece: (piece.start, -piece.end))


class _Scanner:
    """Each method takes the offset where its mode starts, and gives the one after its end."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._depth = 0
        self.pieces: list[Piece] = []

    def _add(self, role: Role, start: int, end: int) -> int:
        if end > start:
            self.pieces.append(Piece(role, start, end))
        return end

    def markup(self, at: int) -> int:
        start, brackets = at, 0
        while match := _IN_MARKUP.search(self._source, at):
            mark, at = match[0], match.end()
            brackets += (mark == "[") - (mark == "]")
            if mark[0] in "\\h[" or (mark == "]" and brackets >= 0):
                continue
            self._add("prose", start, match.start())
            if mark == "]":
                return at
            start = at = self._embedded(at) if mark == "#" else self._shared(match)
        return self._add("prose", start, len(self._source))

    def _shared(self, match: re.Match[str]) -> int:
        """What every mode has: comments, raw text and maths."""
        mark, source = match[0], self._source
        if mark == "$":
            return self._nested("maths", match.end())
        if mark[0] == "`":
            end = match.end() if mark == "``" else source.find(mark, match.end()) + len(mark)
            return max(end, match.end())
        end, depth = match.end(), int(mark == "/*")
        while depth and (edge := re.compile(r"/\*|\*/|\Z").search(source, end)):
            end, depth = edge.end(), {"/*": depth + 1, "*/": depth - 1}.get(edge[0], 0)
        return self._add("comment", match.start(), end)

    def _nested(self, opener: str, at: int) -> int:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise DocumentError(f"its brackets are nested more than {_DEEPEST} deep")
        if opener == "maths":
            at = self._maths(at)
        else:
            at = self.markup(at) if opener == "[" else self._code(at, ")}") + 1
        self._depth -= 1
        return min(at, len(self._source))

    def _maths(self, at: int) -> int:
        start, first = at - 1, len(self.pieces)
        while match := _IN_MATHS.search(self._source, at):
            mark, at = match[0], match.end()
            if mark == "$":
                self.pieces[first:] = [p for p in self.pieces[first:] if p.role == "comment"]
                return self._add("maths", start, at)
            if mark[0] == "#":
                at = self._nested(self._source[at], at + 1)
            elif mark[0] == "/":
                at = self._shared(match)
        del self.pieces[first:]
        return self._add("unclosed", start, start + 1)

    def _embedded(self, at: int) -> int:
        """The code after a # in markup."""
        source, start, first = self._source, at - 1, len(self.pieces)
        if _STATEMENT.match(source, at):
            end = self._code(at, "\n;]")
            self.pieces[first:] = [p for p in self.pieces[first:] if p.role == "comment"]
            return self._add("statement", start, end + source.startswith(("\n", ";"), end))
        if _CONTROL.match(source, at):
            return self._code(at, "\n;]", until_block=True)
        if callee := _CALLEE.match(source, at):
            at = callee.end()
        while source.startswith(("(", "[") if at > start + 1 else ("(", "[", "{"), at):
            at = self._nested(source[at], at + 1)
            if method := re.compile(rf"(?:\.{NAME})+").match(source, at):
                at = method.end()
        return self._add("call", start, at)

    def _code(self, at: int, closers: str, *, until_block: bool = False) -> int:
        """This one stops before its closer."""
        while match := _IN_CODE.search(self._source, at):
            mark, at = match[0], match.end()
            if match.lastindex:
                self._add("variable", *match.span(match.lastindex))
            elif mark in closers:
                return match.start()
            elif mark in "([{":
                at = self._nested(mark, at)
                if until_block and mark != "(" and not _ELSE.match(self._source, at):
                    return at
            elif mark[0] in "/`$":
                at = self._shared(match)
        return len(self._source)
