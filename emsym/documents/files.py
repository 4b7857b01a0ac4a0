"""From the text of one file to a document, whatever its format."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from emsym.documents import decoding
from emsym.documents.limits import (
    LONGEST_TEXT,
    DocumentError,
    OutOfTimeError,
    TimeLimitError,
    require_short,
    seconds_to_scan,
    time_limit,
)
from emsym.documents.markdown import read_markdown
from emsym.documents.model import Document, Formula
from emsym.documents.notebook import read_notebook
from emsym.documents.raw_text import with_plain_spaces, without_pictures
from emsym.documents.rst import read_rst
from emsym.documents.tex import read_tex
from emsym.documents.typst.imports import Imports
from emsym.documents.typst.reading import read_typst

_READERS: dict[str, Callable[[Document, str], None]] = {
    "tex": read_tex,
    "md": read_markdown,
    "rst": read_rst,
}


def from_text(text: str, path: str = "<text>", kind: str | None = None) -> Document:
    """`kind` is tex, md, rst, ipynb, typ, or "formula" for bare maths. None goes by the text."""
    document = Document(path, text.removeprefix("\ufeff"))
    read(document, kind or kind_of(document.source))
    return document


def from_stream(stream: BinaryIO, path: str) -> Document:
    document = empty_document(decoding.read(stream, path), path)
    read(document, kind_of(document.source))
    return document


def empty_document(decoded: decoding.Decoded, path: str) -> Document:
    document = Document(path, decoded.text.removeprefix("\ufeff"), encoding=decoded.encoding)
    if remark := decoded.doubt if document.source.strip() else "is empty":
        document.warnings.append(f"{path} {remark}")
    return document


def kind_of(text: str) -> str:
    if text.lstrip().startswith("{") and '"cells"' in text:
        return "ipynb"
    if re.search(r"\\(?:documentclass|usepackage|(?:sub)*section|begin\{document\})", text):
        return "tex"
    if re.search(r'(?m)^#(?:import "|(?:set|show) [\w.]+[(:]|show:|let [\w-]+ ?[=(])', text):
        return "typ"
    if re.search(r"\.\. +math::|:math:`", text):
        return "rst"
    if re.search(r"\$|\\\[|\\\(|```|\{math\}|\\begin\{(?:equation|align|gather|eqnarray)", text):
        return "md"
    wordy = re.search(r"(?<![\\{\w])[^\W\d_]{3,} [^\W\d_]{2,} [^\W\d_]{3,}", text)
    return "md" if wordy and r"\text" not in text else "formula"


@contextmanager
def scanning(path: str, size: int) -> Iterator[None]:
    """Limit the time to find a file's formulas, and name the file in any error."""
    try:
        with time_limit(seconds_to_scan(min(size, LONGEST_TEXT)), "finding its formulas"):
            yield
    except (DocumentError, TimeLimitError) as error:
        kind = type(error) if isinstance(error, DocumentError) else OutOfTimeError
        raise kind(f"cannot read {path}: {error}") from None


def read(document: Document, kind: str, imports: Imports | None = None) -> None:
    """Fill in the document from its source."""
    if kind not in (*_READERS, "ipynb", "typ", "formula"):
        raise DocumentError(
            f"the format {kind!r} is not one of tex, md, rst, ipynb, typ and formula"
        )
    source = document.source
    document.kind = "md" if kind in ("ipynb", "typ") else kind
    with scanning(document.path, len(source) + sum(map(len, document.preambles))):
        if kind == "ipynb" and source.strip():
            read_notebook(document, source)
            return
        if kind != "typ":
            source, document.omitted = without_pictures(source)
        require_short(len(source))
        text = with_plain_spaces(source.replace("\r\n", " \n").replace("\r", "\n"), kind)
        if kind == "formula":
            document.text = document.definitions = text
            document.formulas = [Formula(0, len(text), display=True)]
        elif kind == "typ":
            read_typst(document, text, imports or Imports())
        elif kind in _READERS:
            _READERS[kind](document, text)
