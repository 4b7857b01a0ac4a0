"""Word files. Each paragraph is one line of the source, so a line number counts paragraphs."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from emsym.documents.archives import Member, members
from emsym.documents.limits import DocumentError
from emsym.documents.model import Document, Heading, Item
from emsym.documents.pandoc import Pandoc, RejectedError
from emsym.documents.raw_text import directives_in
from emsym.documents.respelling import respelled
from emsym.documents.transcript import Transcript

_BODY = re.compile(r"word/document\d*\.xml")
_WITH_TEXT = re.compile(rf"{_BODY.pattern}|word/(?:foot|end)notes\.xml")
_MARKUP = re.compile(rb"<(/?)(w:del|w:moveFrom|mc:Fallback|m:oMath)(?: [^<>]*)?(?<!/)>")
_OLD_EQUATION = re.compile(rb'ProgID="Equation\.')
_NUMBER = re.compile(r"\s*\((\d[\w.]*)\)\s*")
_TITLE_PAGE = ("title", "subtitle", "author", "date", "abstract")


class _Maths(NamedTuple):
    latex: str
    display: bool


def load_word(path: Path) -> list[Member]:
    parts = members(path, lambda name: name.name.lower().endswith((".xml", ".rels")))
    if not any(_BODY.fullmatch(str(part.name)) and not part.fault for part in parts):
        raise DocumentError(f"{path} is not a Word document; save it as .docx again")
    return [part for part in parts if not part.fault]


def read_word(document: Document, parts: list[Member]) -> None:
    # Pandoc gets what our reader has unpacked within its limits, and never the file itself.
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in {str(part.name): part.data for part in parts}.items():
            archive.writestr(name, data)
    try:
        tree = Pandoc("docx").tree(packed.getvalue())
    except RejectedError as error:
        said = " ".join(str(error).split())[:200]
        raise DocumentError(f"pandoc says: {said}; save it as .docx again") from None
    writer = _Writer()
    for name in _TITLE_PAGE:
        writer.blocks(tree["meta"].get(name))
    writer.blocks(tree["blocks"])
    writer.transcript.fill(document)
    document.source, document.directives = "".join(writer.source), writer.directives
    document.converted = "Word"
    xml = b"".join(part.data for part in parts if _WITH_TEXT.fullmatch(str(part.name)))
    document.warnings += [f"{document.path} {lack}" for lack in _missed_maths(xml, tree)]


def _missed_maths(xml: bytes, tree: Any) -> Iterator[str]:
    """What the file shows as maths, and pandoc has not handed on."""
    equations = hidden = 0
    for closes, name in _MARKUP.findall(xml):
        if name != b"m:oMath":
            hidden += -1 if closes else 1
        elif not (closes or hidden):
            equations += 1
    if old := len(_OLD_EQUATION.findall(xml)):
        yield (
            f"has {_equations(old)} from MathType or Equation Editor 3, which cannot be read; "
            f"in Word, right-click one and convert them all to Office Math"
        )
    elif not equations:
        yield "has no equation made with Insert > Equation; text and pictures are not checked"
    if (lost := equations - _count_maths(tree)) > 0:
        yield f"has {_equations(lost)} that pandoc did not read, perhaps in a text box or a shape"


def _equations(count: int) -> str:
    return f"{count} equation{'s' * (count != 1)}"


def _count_maths(node: Any) -> int:
    if isinstance(node, dict):
        return 1 if node.get("t") == "Math" else sum(map(_count_maths, node.values()))
    return sum(map(_count_maths, node)) if isinstance(node, list) else 0


def _inlines(node: Any) -> Iterator[str | _Maths]:
    """Containers that mean nothing here, such as links, are looked through."""
    if isinstance(node, list):
        for child in node:
            yield from _inlines(child)
    elif isinstance(node, dict):
        kind, content = node.get("t"), node.get("c")
        if kind == "Str":
            yield re.sub(r"[\r\n]", " ", node["c"]).replace("$", "＄")
        elif kind == "Math":
            yield _Maths(respelled(node["c"][1]), node["c"][0]["t"] == "DisplayMath")
        elif kind in ("Space", "SoftBreak", "LineBreak"):
            yield " "
        elif kind == "Strong":
            yield from ("**", *_inlines(content), "**")
        elif kind == "Note":
            yield from (" (", *_inlines(content), ")")
        elif kind not in ("Strikeout", "Image"):
            yield from _inlines(content)


class _Writer:
    def __init__(self) -> None:
        self.transcript = Transcript()
        self.source: list[str] = []
        self.directives: list[tuple[int, str]] = []
        self._written = self._depth = 0
        self._ends_in_maths = False

    def blocks(self, node: Any) -> None:
        if isinstance(node, list):
            for child in node:
                self.blocks(child)
        elif isinstance(node, dict):
            kind, content = node.get("t"), node.get("c")
            if kind in ("Para", "Plain", "LineBlock", "MetaInlines"):
                self._paragraph(list(_inlines(content)))
            elif kind == "Header":
                self._heading(node["c"][0], list(_inlines(node["c"][2])))
            elif kind == "OrderedList":
                self._numbered(node["c"][1])
            elif kind == "CodeBlock":
                self._paragraph([" "], counted=True)
            else:
                self.blocks(content)

    def _heading(self, level: int, pieces: list[str | _Maths]) -> None:
        title = "".join(piece if isinstance(piece, str) else " " for piece in pieces)
        if pieces:
            self.transcript.headings.append(Heading(self.transcript.offset, min(level, 6), title))
            self._paragraph(["#" * min(level, 6) + " ", *pieces])

    def _numbered(self, entries: list[Any]) -> None:
        """An item has no end: its display equations are paragraphs outside Word's list."""
        self._depth += 1
        for entry in entries:
            self.transcript.items.append(Item(self.transcript.offset, self._depth))
            self.blocks(entry)
        self._depth -= 1

    def _paragraph(self, pieces: list[str | _Maths], *, counted: bool = False) -> None:
        words = "".join(piece for piece in pieces if isinstance(piece, str))
        has_maths = any(isinstance(piece, _Maths) for piece in pieces)
        if not (has_maths or words.strip() or counted):
            return
        transcript, formulas = self.transcript, self.transcript.formulas
        number = _NUMBER.fullmatch(words)
        if not has_maths and (found := directives_in(words, 0)):
            self.directives.append((transcript.offset, found[0][1]))
            pieces = [" "]
        elif number and not has_maths and self._ends_in_maths:
            pieces = [" "]  # The cell of a table that numbers the equation beside it.
        for piece in pieces:
            if isinstance(piece, str):
                transcript.write(piece, self._add_to_source(piece))
            else:
                places = self._add_to_source(f"${piece.latex}$")
                # Word makes an equation inline as soon as its number shares the paragraph.
                transcript.formula(piece.latex, places, display=piece.display or bool(number))
        if number and (has_maths or self._ends_in_maths):
            formulas[-1] = formulas[-1]._replace(label=number[1])
        self._ends_in_maths = has_maths and not words.strip()
        transcript.write("\n\n", self._add_to_source("\n")[0])

    def _add_to_source(self, text: str) -> range:
        """Add to the source, and give the offsets there."""
        self.source.append(text)
        self._written += len(text)
        return range(self._written - len(text), self._written)
