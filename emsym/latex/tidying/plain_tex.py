r"""TeX's commands that take no arguments in braces: `a \over b`, and spaces such as `\kern 2pt`."""

from __future__ import annotations

import re

from emsym.latex.tokens import Token, spelled

_INFIX = {r"\over": r"\frac", r"\choose": r"\binom"}
_SKIPS = frozenset(
    "\\" + name for name in "kern mkern hskip mskip vskip raise lower openup hglue".split()
)
_LENGTH = r" ?[-+]? ?(?:\d+[.,]?\d*|[.,]\d+)? ?(?:true ?)?(?:pt|em|ex|mu|mm|cm|in|fill?|\\[a-z]+)"
_GLUE = re.compile(rf"({_LENGTH})(?: ?plus{_LENGTH})?(?: ?minus{_LENGTH})?")
_WIDTH = re.compile(r"\s*(\d+\.?\d*|\.\d+)\s*(?:true ?)?([a-z]{2})")
_POINTS = {"pt": 1, "em": 10, "ex": 4.3, "mu": 0.55, "mm": 2.85, "cm": 28.5, "in": 72}
_QUAD = 10
_OPENS = ("{", r"\left", r"\begin")
_CLOSES = ("}", r"\right", r"\end")
_PARTS = ("&", "\\\\")
_ALL = _SKIPS | _INFIX.keys()


def space_of(length: str) -> str:
    """The command for a space of about that length. A wide one may part two statements."""
    match = _WIDTH.match(length)
    points = float(match[1]) * _POINTS.get(match[2], 0) if match else 0
    return r"\quad" if points >= _QUAD else r"\," if points > 1 else r"\relax"


def as_latex(tokens: list[Token]) -> list[Token]:
    if _ALL.isdisjoint([token.text for token in tokens]):
        return tokens
    tokens = _with_spaces(tokens)
    n = 0
    while n < len(tokens):
        if tokens[n].text in _INFIX:
            _to_prefix(tokens, n)
        n += 1
    return tokens


def _with_spaces(tokens: list[Token]) -> list[Token]:
    done, n = [], 0
    while n < len(tokens):
        token, n = tokens[n], n + 1
        if token.text in _SKIPS and (glue := _GLUE.match(spelled(tokens[n : n + 40]))):
            left = glue.end()
            while left > 0:
                left, n = left - len(tokens[n].text), n + 1
            sideways = token.text.endswith(("kern", "hskip", "mskip", "hglue"))
            token = token._replace(text=space_of(glue[1] if sideways else ""))
        done.append(token)
    return done


def _to_prefix(tokens: list[Token], n: int) -> None:
    """It reaches to the edges of its group or cell."""
    start = _edge(tokens, range(n - 1, -1, -1), _CLOSES, _OPENS) + 1
    end = _edge(tokens, range(n + 1, len(tokens)), _OPENS, _CLOSES)
    if start and tokens[start - 1].text in (r"\left", r"\begin"):
        last = "}" if tokens[start - 1].text == r"\begin" else ""
        edges = (k for k in range(start, n) if tokens[k].text == last or not last)
        start = next((k for k in edges if tokens[k].text != " "), start - 1) + 1
    first, sign, final = tokens[min(start, n)], tokens[n], tokens[end - 1]
    tokens[start:end] = [
        Token(_INFIX[sign.text], first.start, first.start),
        Token("{", first.start, first.start),
        *tokens[start:n],
        Token("}", sign.start, sign.start),
        Token("{", sign.end, sign.end),
        *tokens[n + 1 : end],
        Token("}", final.end, final.end),
    ]


def _edge(tokens: list[Token], way: range, enters: tuple[str, ...], leaves: tuple[str, ...]) -> int:
    depth = 0
    for n in way:
        text = tokens[n].text
        depth += (text in enters) - (text in leaves)
        if depth < 0 or (depth == 0 and text in _PARTS):
            return n
    return way.stop
