"""Jupyter notebooks, with each character traced back to its place in the JSON."""

from __future__ import annotations

import json
import json.scanner
import re
from typing import Any

from emsym.documents.limits import LONGEST_TEXT, DocumentError
from emsym.documents.markdown import read_markdown
from emsym.documents.model import Document, with_plain_spaces

_CHARACTER = re.compile(r"\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.|.", re.DOTALL)
_MAGIC = re.compile(r"%%(?:latex|markdown|emsym)\b[^\n]*")


class _Located(str):
    span: tuple[int, int]


def _decoded(source: str) -> Any:
    decoder: Any = json.JSONDecoder()
    plain = decoder.parse_string

    def located(text: str, start: int, strict: bool) -> tuple[str, int]:
        value, end = plain(text, start, strict)
        found = _Located(value)
        found.span = start, end - 1
        return found, end

    decoder.parse_string = located
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    return decoder.decode(source)


def read_notebook(document: Document, source: str) -> None:
    try:
        notebook = _decoded(source)
    except (ValueError, RecursionError) as error:
        raise DocumentError(f"it is not a Jupyter notebook: {error}") from None
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list) or not all(isinstance(cell, dict) for cell in cells):
        raise DocumentError("it is not a Jupyter notebook: it has no list of cells")
    origins: list[int] = []
    document.origins = origins
    for number, cell in enumerate(cells, 1):
        lines = cell.get("source", [])
        lines = lines if isinstance(lines, list) else [lines]
        if not all(isinstance(line, _Located) for line in lines):
            raise DocumentError(f"the source of cell {number} is not text")
        text = with_plain_spaces("".join(lines).replace("\r", " "), "md")
        magic = _MAGIC.match(text)
        if not text or (cell.get("cell_type") != "markdown" and not magic):
            continue
        offset = len(origins)
        if offset + len(text) > LONGEST_TEXT:
            raise DocumentError(f"its text is over the limit of {LONGEST_TEXT:,} characters")
        for line in lines:
            origins += [match.start() for match in _CHARACTER.finditer(source, *line.span)]
        origins += [lines[-1].span[1]] * 2
        document.cells.append((offset, number))
        text = " " * magic.end() + text[magic.end() :] if magic else text
        read_markdown(document, text + "\n\n", offset)
