"""The rows of a definition by cases, each as a value and the conditions under which it holds."""

from __future__ import annotations

import re
from typing import NamedTuple

from emsym.latex import lexicon as lex
from emsym.latex.tokens import ReadError, Token

_WORDS = ("word", "prose")
_LAYOUT = ("column", "gap")


class Case(NamedTuple):
    """With no `conditions`, which are parted by commas, it holds otherwise."""

    value: list[Token]
    conditions: list[Token]


def cases_of(rows: list[list[list[Token]]], begin: Token) -> list[Case]:
    """A row with "or" in it gives two. Conditions in words are refused, never dropped."""
    found = []
    for n, row in enumerate(rows):
        tokens = [t for cell in row for t in (*cell, begin._replace(kind="column", text="&"))]
        start = next(k for k, token in enumerate(tokens) if token.kind != "column")
        cut = _end_of_value(tokens, start)
        options = _options([t for t in tokens[cut:] if t.kind not in _LAYOUT])
        if n < len(rows) - 1 and not all(options):
            raise ReadError("this case has no condition", tokens[start].span, "unsupported")
        found += [Case(tokens[start:cut], conditions) for conditions in options]
    return found


def _end_of_value(tokens: list[Token], start: int) -> int:
    depth = 0
    for n in range(start, len(tokens)):
        kind = tokens[n].kind
        depth += (kind in ("open", "begin")) - (kind in ("close", "end"))
        if depth <= 0 and n > start and kind in (*_LAYOUT, *_WORDS, "punctuation"):
            return n
        if depth <= 0 and kind == "relation":
            raise ReadError("this case is no value", tokens[n].span, "unsupported")
    return len(tokens)


def _options(tokens: list[Token]) -> list[list[Token]]:
    options: list[list[Token]] = [[]]
    for token in _unbracketed(_trimmed(tokens)):
        if token.kind not in _WORDS or _is_script(options[-1]):
            options[-1].append(token)
            continue
        words = re.findall(r"[^\W\d_]+", token.text.lower())
        if " ".join(words) in lex.OTHERWISE:
            continue
        if not set(words) <= lex.CONNECTIVES | lex.AND | lex.OR | {"all"}:
            raise ReadError("a case in words is not supported", token.span, "unsupported")
        if options[-1] and not lex.OR.isdisjoint(words):
            options.append([])
        elif options[-1]:
            options[-1].append(token._replace(kind="punctuation", text=","))
    return [_without_interval(_unbracketed(_trimmed(option))) for option in options]


def _is_script(before: list[Token]) -> bool:
    texts = [token.text for token in before]
    return texts.count("{") > texts.count("}")


def _trimmed(tokens: list[Token]) -> list[Token]:
    kept = [n for n, token in enumerate(tokens) if token.kind != "punctuation"]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _unbracketed(tokens: list[Token]) -> list[Token]:
    depth = 0
    for n, token in enumerate(tokens):
        depth += (token.kind == "open") - (token.kind == "close")
        if depth <= 0:
            return tokens[1:-1] if n == len(tokens) - 1 and tokens[0].text == "(" else tokens
    return tokens


def _without_interval(tokens: list[Token]) -> list[Token]:
    """x ∈ [a, b) as a ≤ x < b."""
    texts = [token.text for token in tokens]
    if texts.count("∈") != 1 or texts.count(",") != 1:
        return tokens
    sign, comma = texts.index("∈"), texts.index(",")
    if not sign < comma or texts[sign + 1] not in "([" or texts[-1] not in ")]":
        return tokens
    below, above = (
        tokens[sign]._replace(text="≤" if texts[n] in "[]" else "<") for n in (sign + 1, -1)
    )
    return [*tokens[sign + 2 : comma], below, *tokens[:sign], above, *tokens[comma + 1 : -1]]
