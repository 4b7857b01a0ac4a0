"""Fit a formula to its line: measure it, and break a long one at its outermost signs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

_TOKEN = re.compile(r"\\(?:left|right)(?:\\[{}|]|[^a-z])|\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
_OPENING, _CLOSING = re.compile(r"\\left[^a-z]"), re.compile(r"\\right[^a-z]")
_RELATIONS = ("=", r"\simeq", r"\approx", r"\to")
_SILENT = re.compile(
    r"\s+|\\(mathbf|mathrm|mathcal|boldsymbol|hat|vec|underline|operatorname|text)"
)
_WIDE = {
    r"\int": 1.6,
    r"\iint": 2.6,
    r"\iiint": 3.6,
    r"\quad": 1.6,
    r"\qquad": 3,
    "\\ ": 0.5,
    r"\,": 0.3,
    r"\sqrt": 1.6,
    "'": 0.5,
}
_WORDS = re.compile(r"\\(sin|cos|tan|exp|ln|arc\w+)")
_TABLE = re.compile(r"\\begin\{(\w+)\}(.*?)\\end\{\1\}", re.DOTALL)
_TALL = re.compile(r"\\(begin|i+nt|oint|sum)|/.*/|/\(.*\)\)")
#: A numerator that would seem to go on past a slash: a sum, an operator's operand, a bare argument.
_OPEN_ENDED = re.compile(
    r" [-+] |\\(nabla|i+nt|oint|sum)"
    r"|\\((sin|cos|tan|cot)h?|ln|operatorname\{\w+\})(\^\{\d\})? \S+$"
)
_TERM_END = re.compile(r"$|[},]| [-+=<>] | ?\\(right|simeq|ll|gg|leq|geq|neq|to| )")
_SCRIPT = 0.72


@dataclass(frozen=True)
class _Place:
    index: int
    width: float
    #: The indices of the brackets that are open here.
    brackets: tuple[int, ...]


@lru_cache(maxsize=4096)
def width(latex: str) -> float:
    """About how many letters wide it is."""
    latex = _TABLE.sub(_widest_row, latex)
    return _places(_TOKEN.findall(latex))[0][-1].width


def _widest_row(table: re.Match[str]) -> str:
    rows = table[2].replace("&", r"\quad").split(r"\\")
    return f"({max(rows, key=width)})"


def fits_in_text(latex: str, limit: float) -> bool:
    """Whether it is short, and low enough to stand in a line of text."""
    return width(latex) <= limit and not _TALL.search(latex)


def slashed(latex: str) -> str:
    """With a/b for each fraction, which would be too small to read in a line of text."""
    start = latex.rfind(r"\frac{")
    if start < 0:
        return latex
    above, middle = _group(latex, start + len(r"\frac"))
    below, end = _group(latex, middle)
    above = f"({above})" if _OPEN_ENDED.search(above) else above
    is_one_unit = re.fullmatch(
        r"((\\partial|d) )?\S+", re.sub(r"\{[^{}]*\}", "", below)
    ) and not re.search(r"/|\\,", below)
    quotient = f"{above}/{below if is_one_unit else f'({below})'}"
    if not _TERM_END.match(latex, end):
        quotient = f"({quotient})"
    elif re.match(r"d |\\partial", above) and re.search(r"[A-Z}] $", latex[:start]):
        quotient = rf"\, {quotient}"
    return slashed(latex[:start] + quotient + latex[end:])


def _group(latex: str, start: int) -> tuple[str, int]:
    """What the braces that open at `start` hold, and where they end."""
    depth = 0
    for token in _TOKEN.finditer(latex, start):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if not depth:
            return latex[start + 1 : token.start()], token.end()
    return latex[start + 1 :], len(latex)


def broken(latex: str, limit: float) -> list[str]:
    """Lines of about `limit` letters. Each stands alone: no bracket is left open in it."""
    tokens = _TOKEN.findall(latex)
    if r"\begin" in tokens:
        return [latex]
    places, partners = _places(tokens)
    cuts, start = [], places[0]
    while places[-1].width - start.width > limit:
        ahead = [p for p in places[1:-1] if p.width - start.width > limit / 6]
        fitting = [p for p in ahead if p.width - start.width <= limit] or ahead[:1]
        if not fitting:
            break
        start = min(fitting, key=lambda p: (len(p.brackets), tokens[p.index] == r"\,", -p.width))
        cuts.append(start)
    for opening in {index for cut in cuts for index in cut.brackets}:
        size = r"\Bigg" if r"\frac" in tokens[opening : partners[opening]] else r"\Big"
        tokens[opening] = tokens[opening].replace(r"\left", f"{size}l")
        tokens[partners[opening]] = tokens[partners[opening]].replace(r"\right", f"{size}r")
    for cut in cuts:
        tokens[cut.index] = r"{} \cdot" if tokens[cut.index] == r"\," else "{} " + tokens[cut.index]
    ends = [0, *(cut.index for cut in cuts), len(tokens)]
    return ["".join(tokens[a:b]).strip() for a, b in pairwise(ends)]


def _places(tokens: list[str]) -> tuple[list[_Place], dict[int, int]]:
    """The start, each place outside braces where a line may begin, and the end."""
    places, partners = [_Place(0, 0, ())], {}
    brackets: list[int] = []
    index, width = 0, 0.0
    while index < len(tokens):
        token = tokens[index]
        follows = tokens[index + 1 : index + 3]
        spaced = index > 0 and tokens[index - 1].isspace() and follows[:1] == [" "]
        if spaced and (
            token in (*_RELATIONS, "+", "-") or (token == r"\," and follows[1:] != ["d"])
        ):
            places.append(_Place(index, width, tuple(brackets)))
        if _OPENING.match(token):
            brackets.append(index)
        elif _CLOSING.match(token) and brackets:
            partners[brackets.pop()] = index
        step, index = _measure(tokens, index)
        width += step
    return [*places, _Place(len(tokens), width, ())], partners


def _measure(tokens: list[str], index: int) -> tuple[float, int]:
    """The width of the unit that starts at `index`, and where the next one starts."""
    if index >= len(tokens):
        return 0, index
    token, index = tokens[index], index + 1
    if token == "{":
        total = 0.0
        while index < len(tokens) and tokens[index] != "}":
            step, index = _measure(tokens, index)
            total += step
        return total, index + 1
    if token == r"\frac":
        above, index = _measure(tokens, index)
        below, index = _measure(tokens, index)
        return max(above, below) + 0.5, index
    if token in ("^", "_"):
        script, index = _measure(tokens, index)
        return script * _SCRIPT, index
    if token in (*_RELATIONS, "+", "-", r"\times"):
        return 2.2, index
    if _WORDS.fullmatch(token):
        return len(token) - 1, index
    return 0 if _SILENT.fullmatch(token) else _WIDE.get(token, 1), index
