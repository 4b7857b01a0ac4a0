"""Small operations on raw text that the readers of all formats share."""

from __future__ import annotations

import re

_PICTURE_DATA = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=%]{200,}")


def without_pictures(source: str) -> tuple[str, list[tuple[int, int]]]:
    """The text without the data of embedded pictures, and what `Document.omitted` says of that."""
    omitted, total = [], 0
    for data in _PICTURE_DATA.finditer(source):
        total += data.end() - data.start()
        omitted.append((data.end() - total, total))
    return _PICTURE_DATA.sub("", source), omitted


def blanked(text: str, spans: list[tuple[int, int]]) -> str:
    """Spaces in place of each span. Line ends stay."""
    pieces, done = [], 0
    for start, end in sorted(spans):
        start = max(start, done)
        if end > start:
            pieces += [text[done:start], re.sub(r"[^\n]", " ", text[start:end])]
            done = end
    return "".join(pieces) + text[done:]


def group_end(text: str, start: int) -> int:
    """The offset after the braces that open at `start`."""
    depth = 0
    for match in re.compile(r"\\.|[{}]", re.DOTALL).finditer(text, start):
        depth += (match.group() == "{") - (match.group() == "}")
        if depth <= 0:
            return match.end()
    return start + 1


def with_plain_spaces(text: str, kind: str) -> str:
    """No-break and thin spaces as plain ones. Markdown keeps an indent, which is no code."""
    kept = r"(^[^\S\n]+)" if kind == "md" else "((?!))"
    return re.sub(rf"(?m){kept}|[\xa0\u2000-\u200a\u202f\u3000]", lambda m: m[1] or " ", text)


def directives_in(comment: str, offset: int) -> list[tuple[int, str]]:
    found = re.finditer(r"(?m)^(?:[^\w\n]|_)*emsym:[ \t]*(.*)", comment)
    return [
        (offset + m.start(1), re.sub(r"(?:-->|\*/\}?)$", "", m[1].rstrip()).rstrip()) for m in found
    ]
