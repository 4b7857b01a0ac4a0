"""What every format is read into."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from emsym.documents.raw_text import blanked, without_pictures

_PARAGRAPHS_BACK = 20
_FIRST_WORDS = 6


class Formula(NamedTuple):
    """Maths between two offsets of `Document.text`. `fault` says why it cannot be delimited."""

    start: int
    end: int
    display: bool
    fault: str = ""
    #: The name that its container gives it, as `:label:` and `{#eq-name}` do.
    label: str = ""


class Heading(NamedTuple):
    offset: int
    level: int
    title: str
    #: "section", "frame" or "problem".
    kind: str = "section"
    #: Where it closes, if the markup says so.
    end: int | None = None


class Item(NamedTuple):
    """An entry of a numbered list, or a part of a problem. The outermost have depth 1."""

    offset: int
    depth: int
    #: As typed, such as "(a)". It is empty if the numbering is automatic.
    label: str = ""
    #: Where its list closes, if the markup says so.
    end: int | None = None


class Place(NamedTuple):
    """In the physical file, counting from 1."""

    line: int
    column: int
    cell: int | None = None


@dataclass
class Document:
    """`text` is what the author wrote, with comments and code blanked so that offsets stay put."""

    path: str
    source: str
    text: str = ""
    formulas: list[Formula] = field(default_factory=list)
    headings: list[Heading] = field(default_factory=list)
    #: Each comment that starts with "emsym:", by its offset.
    directives: list[tuple[int, str]] = field(default_factory=list)
    #: The document before anything was blanked but comments and code, for its macros.
    definitions: str = ""
    #: The text of the files that may define further macros, in the order TeX reads them.
    preambles: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: For a notebook or a converted file, the offset in `source` of each character of `text`.
    origins: list[int] | None = None
    #: The offset and the number of each cell of a notebook.
    cells: list[tuple[int, int]] = field(default_factory=list)
    encoding: str = "utf-8"
    items: list[Item] = field(default_factory=list)
    #: The markup of `text`: tex, md, rst or formula.
    kind: str = "md"
    #: "Word" or "Typst" if pandoc made the LaTeX in `text`. Word's `source` has a paragraph a line.
    converted: str = ""
    #: It came out of a zip, and the nearest emsym.toml in there has this path and this text.
    packed: bool = False
    packed_settings: tuple[str, str] | None = None
    #: Where `text` leaves out the data of an embedded picture, and how much it has left out so far.
    omitted: list[tuple[int, int]] = field(default_factory=list)

    @property
    def patchable(self) -> bool:
        return not (self.converted or self.packed)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", self.source))]

    def origin(self, offset: int) -> int:
        if self.origins is None:
            before = bisect_right(self.omitted, offset, key=lambda gap: gap[0])
            return offset + (self.omitted[before - 1][1] if before else 0)
        return self.origins[min(offset, len(self.origins) - 1)]

    def place(self, offset: int) -> Place:
        origin = self.origin(offset)
        line = bisect_right(self._line_starts, origin)
        index = bisect_right(self.cells, offset, key=lambda cell: cell[0])
        cell = self.cells[index - 1][1] if index else None
        return Place(line, origin - self._line_starts[line - 1] + 1, cell)

    def locator(self, offset: int) -> str:
        """How to find a place of a converted file, where the author never saw our LaTeX."""
        if not self.converted:
            return ""
        number = self.place(offset).line
        if self.converted == "Typst":
            return self._line(number).strip()
        for earlier in range(number, max(number - _PARAGRAPHS_BACK, 0), -1):
            if words := _first_words(self._line(earlier)):
                return f"paragraph {number}, {'' if earlier == number else 'after '}“{words}”"
        return f"paragraph {number}"

    def _line(self, number: int) -> str:
        starts = self._line_starts
        return self.source[starts[number - 1] : starts[number] if number < len(starts) else None]

    @cached_property
    def _as_written(self) -> str:
        if self.origins is not None:
            return self.text
        return without_pictures(self.source)[0] if self.omitted else self.source

    def written(self, start: int, end: int) -> str:
        """The author's own characters between two offsets."""
        return self._as_written[start:end]

    def quoted(self, start: int, end: int) -> str:
        """The text between two offsets, without the space that stands in for each CR of a CRLF."""
        if self.origins is not None:
            return self.text[start:end]
        pairs = zip(self.text[start:end], self.written(start, end), strict=True)
        return "".join(ours for ours, theirs in pairs if (ours, theirs) != (" ", "\r"))

    @cached_property
    def prose(self) -> str:
        """The text with the maths blanked too."""
        return blanked(self.text, [(f.start, f.end) for f in self.formulas])


def _first_words(paragraph: str) -> str:
    """Words that Word's search would find, so none from a formula or past one."""
    for piece in re.split(r"\$+[^$]*\$+", paragraph):
        if re.search(r"[^\W\d_]{2}", piece):
            words = piece.replace("**", "").lstrip("# ").split()
            return " ".join(words[:_FIRST_WORDS]) + "…" * (len(words) > _FIRST_WORDS)
    return ""
