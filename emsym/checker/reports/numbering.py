"""The numbers that LaTeX would give to problems and items, where the author types none."""

from __future__ import annotations

import re

from emsym.documents import Document, Item

_ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split()
_STYLE = re.compile(r"\\begin\{(\w+)\*?\}\s*(?:\[([^\]]*)\])?\s*$")
_BY_DEPTH = ("1.", "(a)", "i.")


def item_labels(document: Document) -> dict[Item, str]:
    """Such as "2." or "(b)", as typed or else as counted."""
    labels: dict[Item, str] = {}
    #: For each depth, where the open list ends, its style, and its items so far.
    lists: dict[int, tuple[int | None, str, int]] = {}
    for item in document.items:
        lists = {depth: state for depth, state in lists.items() if depth <= item.depth}
        end, style, count = lists.get(item.depth, (-1, "", 0))
        if end != item.end:
            style, count = _style_of(document, item), 0
        lists[item.depth] = item.end, style, count + 1
        is_typed = item.label and "#" not in item.label
        labels[item] = item.label if is_typed else _counted(style, count)
    return labels


def _style_of(document: Document, first: Item) -> str:
    opening = _STYLE.search(document.text[max(first.offset - 200, 0) : first.offset])
    name, options = (opening[1], opening[2] or "") if opening else ("", "")
    if name.endswith("parts"):
        return "i." if name.startswith("sub") else "(a)"
    if re.search(r"\\[Aa]lph|^\W*[aA]\W*$", options):
        return "(a)"
    if re.search(r"\\[Rr]oman|^\W*[iI]\W*$", options):
        return "i."
    return "1." if options else _BY_DEPTH[min(first.depth, len(_BY_DEPTH)) - 1]


def _counted(style: str, before: int) -> str:
    if style == "(a)" and before < 26:
        return f"({chr(ord('a') + before)})"
    return f"{_ROMAN[before] if style == 'i.' and before < len(_ROMAN) else before + 1}."
