"""Maths outside the usual delimiters. It is read if its extent is plain, and reported if not."""

from __future__ import annotations

import re
from bisect import bisect_right

from emsym.documents.model import Formula
from emsym.documents.raw_text import blanked, group_end

_ONLY_IN_MATHS = re.compile(
    r"\\(?:[dt]?frac|sqrt|nabla|partial|o?i+nt|sum|vec|mathbf|cdot|times|approx|sin|cos|omega"
    r"|pi|mu|lambda|theta|rho|sigma|(?:var)?epsilon)(?![A-Za-z])"
)
_RELATION = re.compile(r"=|\\approx|\\simeq")
_MARKUP = re.compile(r"\\(?:text\w*|mbox|mathrm|label|begin|end)\{[^{}]*\}|\\[A-Za-z]+")
_SENTENCE = re.compile(r"[^\W\d_]{3,},? [^\W\d_]{3,}|[^\W\d_]{6,}")
_SETTINGS = re.compile(r"\\[A-Za-z]+(?:set|setup)(?=\{)")
_LONGEST = 4000

_ENVIRONMENT = re.compile(
    rf"\\begin\{{([\w*]+)\}}((?:(?!\\begin\{{\1\}}).){{1,{_LONGEST}}}?)\\end\{{\1\}}", re.DOTALL
)
_ARGUMENT = re.compile(r"\\[A-Za-z]+\{")
# A chat's \[ and \( lose their backslashes when they are copied.
_PASTED_DISPLAY = re.compile(
    rf"(?m)^[ \t]*\[[ \t]*\n((?:(?!\n[ \t]*\[[ \t]*\n)[\s\S]){{1,{_LONGEST}}}?)\n[ \t]*\][ \t]*$"
    r"|^[ \t]*\[ ([^\n]+) \][ \t]*$"
)
_PASTED_INLINE = re.compile(r"(?<![^\s*])\(")


def find_strays(text: str, known: list[Formula], *, markdown: bool) -> list[Formula]:
    settings = [(m.start(), group_end(text, m.end())) for m in _SETTINGS.finditer(text)]
    rest = blanked(text, [formula[:2] for formula in known] + settings)
    # What holds a formula is prose, and no formula itself.
    starts = sorted(formula.start for formula in known)
    found: list[Formula] = []

    def add(start: int, end: int, *, display: bool) -> None:
        free = bisect_right(starts, start) == bisect_right(starts, end)
        if free and all(end <= other.start or other.end <= start for other in found):
            found.append(Formula(start, end, display))

    if markdown:
        for match in _PASTED_DISPLAY.finditer(rest):
            if _is_maths(match[match.lastindex or 0], sure=match[1] is not None):
                add(*match.span(match.lastindex or 0), display=True)
        rest = blanked(rest, [formula[:2] for formula in found])
    if not _ONLY_IN_MATHS.search(rest):
        return found
    # Such a command is an error in running text, so whatever holds it must set maths.
    for match in (_PASTED_INLINE if markdown else _ARGUMENT).finditer(rest):
        end = _closer(rest, match.end(), "()" if markdown else "{}")
        alone = not markdown or not _RELATION.search(rest[max(match.start() - 3, 0) : match.end()])
        if end and alone and _is_maths(rest[match.end() : end]):
            add(match.end(), end, display=False)
    at = 0
    while environment := _ENVIRONMENT.search(rest, at):
        at = environment.start(2)
        if _is_maths(environment[2]):
            add(*environment.span(2), display=True)
    rest = blanked(rest, [formula[:2] for formula in found])
    for line in re.finditer(r"\S(?:[^\n]*\S)?", rest):
        free = bisect_right(starts, line.start()) == bisect_right(starts, line.end())
        free = free and not any(line.start() <= other.start < line.end() for other in found)
        if free and _ONLY_IN_MATHS.search(line[0]) and _RELATION.search(line[0]):
            found.append(Formula(*line.span(), True, "this maths has no delimiters around it"))
    return found


def _is_maths(latex: str, *, sure: bool = False) -> bool:
    """`sure` says that the delimiters alone make maths likely."""
    signs = [_ONLY_IN_MATHS.search(latex), _RELATION.search(latex)]
    return (any if sure else all)(signs) and not _SENTENCE.search(_MARKUP.sub("#", latex))


def _closer(text: str, start: int, pair: str) -> int | None:
    depth = 1
    for match in re.compile(rf"\\.|[{pair}]|\n\s*\n").finditer(text, start, start + _LONGEST):
        depth += (match[0] == pair[0]) - (match[0] == pair[1])
        if depth == 0:
            return match.start()
        if match[0][0] == "\n":
            break
    return None
