"""Jupyter notebooks, with each character traced back to its place in the JSON."""

from __future__ import annotations

import json
import json.scanner
import re
from typing import Any

from emsym.documents.limits import DocumentError, require_short
from emsym.documents.markdown import read_markdown
from emsym.documents.model import Document
from emsym.documents.raw_text import with_plain_spaces, without_pictures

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


def _cells(source: str) -> list[dict[str, Any]]:
    try:
        notebook = _decoded(source)
    except (ValueError, RecursionError) as error:
        raise DocumentError(f"it is not a Jupyter notebook: {error}") from None
    # Before version 4, the cells lay in worksheets.
    sheets = notebook.get("worksheets", [notebook]) if isinstance(notebook, dict) else None
    cells = []
    for sheet in sheets if isinstance(sheets, list) else [None]:
        own = sheet.get("cells") if isinstance(sheet, dict) else None
        if not isinstance(own, list) or not all(isinstance(cell, dict) for cell in own):
            raise DocumentError("it is not a Jupyter notebook: it has no list of cells")
        cells += own
    return cells


def _traced(lines: list[_Located], source: str) -> tuple[str, list[int]]:
    """A cell's text without the data of its pictures, and where each character stands."""
    pieces, origins = [], []
    for line in lines:
        text, omitted = without_pictures(line)
        places = [match.start() for match in _CHARACTER.finditer(source, *line.span)]
        left_out = 0
        for offset, total in omitted:
            del places[offset : offset + total - left_out]
            left_out = total
        pieces.append(text)
        origins += places
    return "".join(pieces), origins


def read_notebook(document: Document, source: str) -> None:
    origins: list[int] = []
    document.origins = origins
    for number, cell in enumerate(_cells(source), 1):
        lines = cell.get("source", cell.get("input", []))
        lines = lines if isinstance(lines, list) else [lines]
        if not all(isinstance(line, _Located) for line in lines):
            raise DocumentError(f"the source of cell {number} is not text")
        kind, whole = cell.get("cell_type"), "".join(lines)
        magic = _MAGIC.match(whole)
        if not whole or (kind not in ("markdown", "heading") and not magic):
            continue
        offset = len(origins)
        require_short(offset + len(without_pictures(whole)[0]))
        text, places = _traced(lines, source)
        text = with_plain_spaces(text.replace("\r", " "), "md")
        if magic:
            text = " " * magic.end() + text[magic.end() :]
        elif kind == "heading":
            level = cell.get("level")
            mark = "#" * (level if isinstance(level, int) and 1 <= level <= 6 else 1) + " "
            text, places = mark + text, places[:1] * len(mark) + places
        origins += places + [lines[-1].span[1]] * 2
        document.cells.append((offset, number))
        read_markdown(document, text + "\n\n", offset)
