"""Typst files. The prose is read in place, and each formula is replaced by its LaTeX."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from pathlib import Path

from emsym.documents.model import Document, Heading, Item
from emsym.documents.outline import PROBLEM_WORDS, problem
from emsym.documents.raw_text import blanked, directives_in
from emsym.documents.transcript import Transcript
from emsym.documents.typst.imports import Imports
from emsym.documents.typst.maths import Converted, Definition, convert
from emsym.documents.typst.syntax import NAME, Piece, pieces_of

_LABEL = re.compile(r"[ \t]*<([\w:.-]+)>")
_MARKUP = re.compile(r"(?m)^[ \t]*(=+|\+)[ \t]|\\(\S?)|\*|~|<[\w:.-]+>")
_PROBLEM = re.compile(rf"(?i)#[\w-]*(?:{PROBLEM_WORDS})\b")
_HEADING = re.compile(r"#heading(?:\([^()]*?(?:level:\s*([1-6])[^()]*)?\))?\[")
#: What a formula and its LaTeX have in the same order: first the ends of rows, then relations.
_LANDMARKS = (
    (r"\\(?!\S)", r"\\\\"),
    (
        r"<?=+>|<=|>=|!=|:?=|≈|\b(?:approx|quad|wide)\b",
        r":?=|\\(?:approx|[lgn]eq|q?quad|(?:Leftr|R|Longr|Longleftr)ightarrow)(?![A-Za-z])",
    ),
)


def read_typst(document: Document, source: str, imports: Imports) -> None:
    pieces = pieces_of(source)
    bare = blanked(source, [piece[1:] for piece in pieces if piece.role == "comment"])
    results = iter(convert(list(_entries(pieces, bare, Path(document.path), imports))))
    writer = _Writer(source, bare)
    for piece in pieces:
        if piece.role == "maths":
            writer.formula(piece, next(results))
        else:
            writer.other(piece)
    writer.finish(document)
    document.converted = "Typst"
    document.warnings += dict.fromkeys(imports.warnings)


def _entries(
    pieces: list[Piece], source: str, path: Path, imports: Imports
) -> Iterator[Definition | str]:
    for role, start, end in pieces:
        if role == "maths":
            yield source[start:end]
        elif role == "statement":
            yield from imports.definitions(source[start:end], path)
        elif role == "variable":
            yield from map(Definition, re.findall(NAME, source[start:end]))


def _traced(latex: str, source: str, start: int, end: int, level: int = 0) -> list[int]:
    """For each character of the LaTeX, the start of the part of the source that it is from."""
    if level < len(_LANDMARKS):
        theirs = list(re.compile(_LANDMARKS[level][0]).finditer(source, start, end))
        ours = list(re.finditer(_LANDMARKS[level][1], latex))
        if level == 0 and theirs and not source[theirs[-1].end() : end].strip():
            theirs = theirs[: len(ours)]  # The last row may have an end too.
        origins, done = [], 0
        for our, their in zip(ours, theirs, strict=True) if len(ours) == len(theirs) else ():
            origins += _traced(latex[done : our.start()], source, start, their.start(), level + 1)
            origins += [their.start()] * len(our[0])
            done, start = our.end(), their.end()
        return origins + _traced(latex[done:], source, start, end, level + 1)
    part = source[start:end]
    first = start + len(part) - len(part.lstrip(" \t\n&")) if part.strip(" \t\n&") else start
    # The last character goes to the end, so that a finding ends on the right line.
    last = max(start + len(part.rstrip(" \t\n&,.")) - 1, first)
    body = len(re.sub(r"(?:\\end\{aligned\}|[\s,.&])*\Z", "", latex[-200:])) + len(latex[:-200])
    return [first if at < max(body - 1, 1) else last for at in range(len(latex))]


class _Writer:
    def __init__(self, source: str, bare: str) -> None:
        self._source, self._bare = source, bare
        self._transcript = Transcript()
        self._done = 0
        self._indents: list[int] = []
        #: These have offsets in the source until the end.
        self._directives: list[tuple[int, str]] = []
        self._calls: list[Heading] = []

    def formula(self, piece: Piece, result: Converted) -> None:
        start, end = piece.start + 1, piece.end - 1
        typed, label = self._bare[start:end], _LABEL.match(self._source, piece.end)
        # What cannot be converted is quoted as it was typed.
        latex = typed if result.fault else result.latex
        inner = range(start, end) if result.fault else _traced(latex, self._bare, start, end)
        self._transcript.formula(
            latex,
            [piece.start, *inner, end],
            display=typed[:1].isspace() and typed[-1:].isspace(),
            fault=result.fault,
            label=label[1] if label else "",
        )
        self._done = piece.end

    def other(self, piece: Piece) -> None:
        role, start, end = piece
        source, transcript = self._source, self._transcript
        if role == "prose":
            self._prose(max(start, self._done), end)
        elif role == "unclosed":
            transcript.formula(" ", [start] * 3, display=False, fault="$ is never closed")
        elif role == "comment":
            self._directives += directives_in(source[start:end], start)
            if start >= self._done:
                transcript.write(" ", start)
                # A line with only a comment ends no paragraph.
                alone = not source[source.rfind("\n", 0, start) + 1 : start].strip()
                self._done = end + (alone and source.startswith("\n", end))
        elif role == "statement":
            self._done = end
        elif role == "call" and _PROBLEM.match(source, start):
            self._calls.append(problem(start))
        elif role == "call" and (heading := _HEADING.match(source, start, end)):
            self._calls.append(
                Heading(start, int(heading[1] or 1), source[heading.end() : end - 1])
            )

    def _prose(self, start: int, end: int) -> None:
        """Typst's markup becomes Markdown's."""
        source, transcript = self._source, self._transcript
        if start > self._done:
            transcript.write(" ", start - 1)  # in place of code
        for mark in _MARKUP.finditer(source, start, end):
            transcript.write(source[start : mark.start()], range(start, mark.start()))
            start, written = mark.end(), {"*": "**"}.get(mark[0], mark[2] or " ")
            if mark[1] == "+":
                indent = mark.start(1) - mark.start()
                self._indents = [*(outer for outer in self._indents if outer < indent), indent]
                transcript.items.append(Item(transcript.offset, len(self._indents)))
                written = "+ "
            elif mark[1]:
                level, title = min(len(mark[1]), 6), source[start : start + 200].partition("\n")[0]
                transcript.headings.append(Heading(transcript.offset, level, title))
                written = "#" * level + " "
            transcript.write(written, mark.start())
        transcript.write(source[start:end], range(start, end))
        self._done = max(self._done, end)

    def finish(self, document: Document) -> None:
        origins = self._transcript.origins
        self._transcript.headings += [
            heading._replace(offset=bisect_right(origins, heading.offset - 1))
            for heading in self._calls
        ]
        self._transcript.fill(document)
        document.directives = [
            (max(bisect_right(origins, at) - 1, 0), words) for at, words in self._directives
        ]
