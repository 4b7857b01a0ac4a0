"""Put sentences together from words, maths and citations."""

from __future__ import annotations

import re
from collections.abc import Iterable

from emsym.book.document import Span, Text
from emsym.proof.results import Result

_POWER = re.compile(r"\^(?:\(([^()]*)\)|(-?\d+))")
#: Not the words "a" and "I", a unit after its number, or a part of "it's", "e.g." or "V/m".
_LETTER = re.compile(
    r"(?<![^ (])(?<!\d )([b-zB-HJ-Z](?: [=<>] (?:\d+|[a-zA-Z]))?)(?=[.,;:]?(?: |$))(?! [-+/*])"
)


def text(*parts: str | Span | Text) -> list[Span]:
    """A string is plain words."""
    spans: list[Span] = []
    for part in parts:
        if isinstance(part, str):
            spans += [Span("words", part)] if part else []
        else:
            spans += [part] if isinstance(part, Span) else part
    return spans


def maths(latex: str) -> Span:
    return Span("maths", latex)


def joined(parts: Iterable[str | Span | Text], separator: str, last: str = "") -> list[Span]:
    items = [item for item in map(text, parts) if item]
    spans: list[Span] = []
    for index, item in enumerate(items):
        gap = (last or separator) if index == len(items) - 1 else separator
        spans += text(gap if index else "", item)
    return spans


def listed(parts: Iterable[str | Span | Text]) -> list[Span]:
    """A, B and C."""
    return joined(parts, ", ", " and ")


def mixed(source: str) -> list[Span]:
    """For what the engine words itself: dollar signs hold maths, and ^ a power."""
    spans: list[Span] = []
    for index, part in enumerate(source.split("$")):
        if index % 2:
            spans.append(maths(part))
            continue
        start = 0
        for power in _POWER.finditer(part):
            spans += text(part[start : power.start()], maths(f"{{}}^{{{power[1] or power[2]}}}"))
            start = power.end()
        spans += text(part[start:])
    return spans


def with_letters(words: str) -> list[Span]:
    """An author's plain text, with a letter that stands alone set as maths: "the plane z = 0"."""
    pieces = _LETTER.split(words)
    return text(*(maths(piece) if index % 2 else piece for index, piece in enumerate(pieces)))


def equation_key(result: Result, index: int) -> str:
    """The key of one of the formulas that a result states. One that it states twice has one key."""
    first = next(i for i, own in enumerate(result.relations) if own is result.relations[index])
    return f"{result.name}-{first + 1}"
