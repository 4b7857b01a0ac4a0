r"""The equations that a brace or a stroke states about a part, as `\underbrace{a}_{= b}` does."""

from __future__ import annotations

import re
from typing import NamedTuple

from emsym.latex.tokens import Span

_MARKED = re.compile(r"\\(?:((?:under|over)brace)|(cancelto)|underset|overset|stackrel)\s*\{")
_SCRIPT = re.compile(r"\s*[_^]\s*(?:\{|(?=0))")
_BRACE_WITHIN = re.compile(r"\s*\{\s*\\(?:under|over)brace\s*\{")
_GROUP = re.compile(r"\s*\{")
_VALUE = re.compile(
    r"\s*(?:\\(?:display|text)style\s*)?"
    r"(?:(=|:=|\\(?:approx|simeq|equiv|coloneqq|eqqcolon|to|rightarrow)(?![A-Za-z]))|0\s*$)"
)
_GROUPING = re.compile(r"\\.|[{}]")


class BraceEquation(NamedTuple):
    """The formula with all but the equation blanked out, so that every place stays as it is."""

    latex: str
    #: Whether the value stands before the part in the source.
    value_first: bool


def brace_equations(latex: str) -> list[BraceEquation]:
    found = []
    for match in _MARKED.finditer(latex):
        first = match.end(), _closing(latex, match.end())
        opener = _SCRIPT if match[1] else _GROUP if match[2] else _BRACE_WITHIN
        if not (between := opener.match(latex, first[1] + 1)):
            continue
        start = between.end()
        second = start, _closing(latex, start) if between[0].endswith("{") else start + 1
        label = second if match[1] else first
        value = _VALUE.match(latex[: label[1]], label[0])
        if value is None or (match[2] and value[1]):
            continue
        sign, rest = value[1] or "=", (value.end() if value[1] else label[0], label[1])
        left, right = (first, rest) if match[1] else (rest, second)
        found.append(BraceEquation(_equation(latex, left, sign, right), not match[1]))
    return found


def _equation(latex: str, left: Span, sign: str, right: Span) -> str:
    start = " " * left[0] + latex[slice(*left)]
    joint = sign.rjust(right[0] - left[1] - 1) + " " if sign[0] == "\\" else sign
    return (start + joint.rjust(right[0] - left[1]) + latex[slice(*right)]).ljust(len(latex))


def _closing(latex: str, start: int) -> int:
    depth = 1
    for match in _GROUPING.finditer(latex, start):
        if not (depth := depth + (match[0] == "{") - (match[0] == "}")):
            return match.start()
    return len(latex)
