"""The files of a book."""

from __future__ import annotations

import base64
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Literal

from emsym.book.contents import Book
from emsym.book.figures import FIGURES, Figure
from emsym.book.pdf import typeset
from emsym.book.rendering import Pictures, render
from emsym.files import MARK

FORMATS = ("tex", "html", "pdf", "md")
Kind = Literal["pdf", "svg"]
#: Each figure's name and kind of file, with its content.
Drawings = Mapping[tuple[str, Kind], bytes]
_KINDS: dict[str, Kind] = {"tex": "pdf", "pdf": "pdf", "html": "svg", "md": "svg"}


def draw(results: Collection[str], formats: Iterable[str]) -> Drawings:
    """The figures that stand after these results."""
    kinds = sorted({_KINDS[format] for format in formats})
    return {
        (figure.name, kind): _marked(figure.render(kind), kind)
        for figure in FIGURES
        if figure.result in results
        for kind in kinds
    }


def _marked(content: bytes, kind: Kind) -> bytes:
    return content + (f"% {MARK}\n" if kind == "pdf" else f"<!-- {MARK} -->\n").encode()


def _file(figure: Figure, kind: Kind) -> str:
    return f"figures/{figure.name}.{kind}"


def files_of(
    book: Book, stem: str, formats: Collection[str], drawings: Drawings, fragment: bool
) -> dict[str, bytes]:
    """The content of each file but the PDF, by its path within the book's folder."""
    figures = [figure for figure in FIGURES if figure.result in book.entries]

    def pictures(kind: Kind, inline: bool = False) -> Pictures:
        found = defaultdict(list)
        for figure in figures:
            source = _file(figure, kind)
            if inline:
                encoded = base64.b64encode(drawings[figure.name, kind]).decode()
                source = f"data:image/svg+xml;base64,{encoded}"
            found[figure.result].append((figure.caption, source))
        return found

    files = {}
    for format in (format for format in ("tex", "md") if format in formats):
        kind = _KINDS[format]
        files[f"{stem}.{format}"] = render(f"book.{format}", book, pictures(kind)).encode()
        files |= {_file(figure, kind): drawings[figure.name, kind] for figure in figures}
    if "tex" in formats and fragment:
        files[f"{stem}-fragment.tex"] = render("fragment.tex", book, {}).encode()
    if "html" in formats:
        files[f"{stem}.html"] = render("book.html", book, pictures("svg", inline=True)).encode()
    return files


def pdf_of(book: Book, drawings: Drawings) -> bytes:
    files = files_of(book, "book", ["tex"], drawings, fragment=False)
    return _marked(typeset(files.pop("book.tex").decode(), files)[0], "pdf")
