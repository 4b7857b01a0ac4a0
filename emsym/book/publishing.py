"""The files of a book."""

from __future__ import annotations

import base64
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import Literal

from emsym.book.document import Book
from emsym.book.figures import FIGURES
from emsym.book.pdf import typeset
from emsym.book.rendering import render
from emsym.files import MARK

FORMATS = ("tex", "html", "pdf", "md")
Kind = Literal["pdf", "svg"]
#: Each figure's name and kind of file, with its content.
Drawings = Mapping[tuple[str, Kind], bytes]
_KINDS: dict[str, Kind] = {"tex": "pdf", "pdf": "pdf", "html": "svg", "md": "svg"}


def draw(results: Collection[str], formats: Iterable[str]) -> Drawings:
    """The plots that stand after these results. They need no derivation, and so can come first."""
    kinds = sorted({_KINDS[format] for format in formats})
    return {
        (figure.name, kind): _marked(figure.render(kind), kind)
        for figure in FIGURES
        if figure.result in results
        for kind in kinds
    }


def _marked(content: bytes, kind: Kind) -> bytes:
    if kind == "svg":
        return content + f"<!-- {MARK} -->\n".encode()
    # LuaTeX reads a PDF only if nothing follows its last lines.
    body, pointer, end = content.rpartition(b"startxref")
    return body + f"% {MARK}\n".encode() + pointer + end


def files_of(
    book: Book, stem: str, formats: Collection[str], drawings: Drawings, fragment: bool
) -> dict[str, bytes]:
    """The content of each file but the PDF, by its path within the book's folder.

    A picture that is not among the `drawings` is drawn here.
    """

    @cache
    def pictures(kind: Kind) -> dict[str, bytes]:
        return {
            drawing.name: drawings.get((drawing.name, kind)) or _marked(drawing.render(kind), kind)
            for drawing in (picture.drawing for picture in book.pictures)
        }

    files = {}
    for format in (format for format in ("tex", "md") if format in formats):
        kind = _KINDS[format]
        paths = {name: f"figures/{name}.{kind}" for name in pictures(kind)}
        files[f"{stem}.{format}"] = render(f"book.{format}", book, paths).encode()
        files |= {paths[name]: content for name, content in pictures(kind).items()}
    if "tex" in formats and fragment:
        files[f"{stem}-fragment.tex"] = render("fragment.tex", book, {}).encode()
    if "html" in formats:
        inline = {
            name: f"data:image/svg+xml;base64,{base64.b64encode(content).decode()}"
            for name, content in pictures("svg").items()
        }
        files[f"{stem}.html"] = render("book.html", book, inline).encode()
    return files


def pdf_of(book: Book, drawings: Drawings) -> bytes:
    files = files_of(book, "book", ["tex"], drawings, fragment=False)
    return _marked(typeset(files.pop("book.tex").decode(), files)[0], "pdf")
