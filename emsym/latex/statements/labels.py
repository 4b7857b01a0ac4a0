"""The names that a formula gives to its statements."""

from __future__ import annotations

from bisect import bisect_right

from emsym.latex import lexicon as lex
from emsym.latex.tokens import Span, Stream, Token, spelled

_COMMANDS = frozenset({r"\label", r"\tag"})


def without_labels(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    r"""The raw tokens that remain, and one for the name in each `\label` and `\tag`."""
    if _COMMANDS.isdisjoint([token.text for token in tokens]):
        return tokens, []
    stream, rest, labels = Stream(tokens), [], []
    while stream:
        token = stream.take()
        if token.text in _COMMANDS:
            stream.accept("*")
            stream.optional()
            labels.append(token._replace(text=spelled(stream.argument()).strip(" $()")))
        else:
            rest.append(token)
    return rest, labels


def is_label(inside: list[Token]) -> bool:
    """Whether a bracket that stands apart holds a label, as (8.1.3), (2a) and (*) do."""
    kinds = [token.kind for token in inside]
    return kinds in (["number"], ["number", "letter"], ["product"], ["unit"])


def labels_of(
    spans: list[Span], labels: list[Token], typed: list[Token], tokens: list[Token]
) -> list[tuple[str, ...]]:
    """The labels of each statement. A command names its row, and a typed label its neighbour."""
    rows = _numbered_rows(tokens, several=len(labels) > 2)
    names: list[list[str]] = [[] for _ in spans]
    for label in labels:
        row = bisect_right(rows, label.start)
        for own, (start, end) in zip(names, spans, strict=True):
            if bisect_right(rows, start) <= row <= bisect_right(rows, end - 1):
                own.append(label.text)
    for label in typed if spans else ():
        before = [n for n, (start, _) in enumerate(spans) if start < label.start]
        starts_row = any(
            token.kind == "row" and spans[before[-1]][1] <= token.start < label.start
            for token in (tokens if before else ())
        )
        nearest = before[-1] + starts_row if before else 0
        names[min(nearest, len(names) - 1)].append(label.text)
    return [tuple(dict.fromkeys(filter(None, own))) for own in names]


def _numbered_rows(tokens: list[Token], *, several: bool) -> list[int]:
    """Where each row ends that has a number of its own."""
    opened: list[str] = []
    ends = []
    for token in tokens:
        if token.kind == "begin":
            opened.append(token.text)
        elif token.kind == "end" and opened:
            opened.pop()
        elif token.kind == "row" and (several or not opened or opened[-1] in lex.NUMBERED_ROWS):
            ends.append(token.start)
    return ends
