"""Numbers as people type them: grouped, with a decimal comma, an exponent or a repeating digit."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from emsym.latex.tokens import Stream, Token, spelled

_THREE = r"(?:(?: ?(?:\\[, ;:]|~|\{\\,\}) ?| )\d{3}(?![\d^]))"
_POINT = r"(?:\.|\{[.,]\}|,)"
_NUMBER = re.compile(
    r"\d{1,3}(?:(?:,|\{,\})\d{3}){2,}(?:\.\d+)?|[1-9]\d{0,2}(?:,|\{,\})(?:000(?!\d)|\d{3}\.\d+(?![\d^]))"
    # In 3.10^8 and 8.85.10^{-12} the last point multiplies.
    r"|\d+(?:[.,]\d+)?(?=\.10 ?\^)|\d+(?:\.\d+){2,}"
    rf"|(?:\d{{1,3}}{_THREE}+|\d+)(?:{_POINT}(?:\d{{3}}{_THREE}+|\d+))?|\.\d+"
)
_REPEATING = re.compile(
    rf"(\d+){_POINT}(\d{{0,20}}) ?\\(?:overline|bar|dot) ?(?:\{{(\d{{1,20}})\}}|(\d))(?!\d|\\dot)"
)
_EXPONENT = re.compile(r"[eE]([-+]?)(\d+)(?![\d^_]|\.\d)")
#: The (3) of 1.602(3)×10⁻¹⁹.
_UNCERTAINTY = re.compile(r"(?<=\d{3})\(\d\d?\)(?= ?\\(?:times|cdot) ?10)|(?<=\d{5})\(\d\d\)")
_CUT_OFF = re.compile(r"(?<=\d\d) ?(?:\.\.\.|\\[lc]?dots(?![A-Za-z]))")
_CONTINUES = frozenset({".", ",", "{", "e", "E", "~", r"\,", r"\;", r"\:", "\\ "})
#: The mark of a number such as 2,500, whose comma may also part the thousands.
COMMA = "comma"
#: That of 1.2566…, whose digits may be cut off and not rounded.
CUT = "cut"


class Numeral(NamedTuple):
    """`text` is a decimal such as 1.5e-3, or the fraction p/q that a repeating decimal equals."""

    text: str
    marks: frozenset[str] = frozenset()


def read_numeral(first: Token, stream: Stream, before: list[Token], *, label: bool) -> Numeral:
    """Take the rest of the number that starts with `first` and stands close after `before`."""
    following = stream.peek()
    if not (following.isdigit() or following in _CONTINUES):
        return Numeral(first.text)
    source = first.text + spelled(stream.ahead(40))
    if sum(map(str.isdigit, source)) > 15:  # Cut short, it would read as a product of two.
        source = first.text + spelled(stream.ahead(2000))
    if repeating := _REPEATING.match(source):
        _skip(stream, repeating.end() - 1)
        whole, fixed, period = repeating[1], repeating[2], repeating[3] or repeating[4]
        value = int(whole[:300] + fixed) + Fraction(int(period), 10 ** len(period) - 1)
        return Numeral(str(value / 10 ** len(fixed)))
    match = _NUMBER.match(source)
    digits = match.group() if match else first.text
    if re.fullmatch(r"\d+,\d+", digits) and (
        label or _is_list(digits, source[len(digits) :], before)
    ):
        digits = digits.partition(",")[0]
    plain = re.sub(r"\\.|[{}~ ]", "", digits)
    thousands = re.fullmatch(r"[^,]*,.*[.,].*|[1-9]\d*,000", plain) and digits[-6:] != "{,}000"
    doubtful = not thousands and re.fullmatch(r"[1-9]\d{0,2},\d{3}", plain)
    plain = plain.replace(",", "" if thousands else ".")
    if re.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3}){2,}", plain):
        plain = plain.replace(".", "")
    if "." in plain and (doubt := _UNCERTAINTY.match(source, len(digits))):
        digits += doubt.group()
    if "." in plain and (dots := _CUT_OFF.match(source, len(digits))):
        _skip(stream, dots.end() - 1)
        return Numeral(plain, frozenset({CUT}))
    exponent = "" if label else _exponent(plain, source[len(digits) :])
    _skip(stream, len(digits) + len(exponent) - 1)
    return Numeral(plain + exponent.lower(), frozenset({COMMA} if doubtful else ()))


def _skip(stream: Stream, characters: int) -> None:
    while characters > 0:
        characters -= len(stream.take().text)


def _exponent(mantissa: str, rest: str) -> str:
    """The e8 of 3e8. In 2e-1 and 2e-3x the e is more likely Euler's number or a charge."""
    match = _EXPONENT.match(rest)
    if match is None:
        return ""
    if not match[1] or "." in mantissa or mantissa == "1":
        return match.group()
    return "" if match[2] in "12" or rest[match.end() :][:1].isalpha() else match.group()


def _is_list(digits: str, rest: str, tokens: list[Token]) -> bool:
    """Whether the comma in `1,2` separates two numbers."""
    before = [token.text for token in tokens[-2:]]
    if re.match(r", ?(?:-?\d|\\[lc]?dots|\.\.)", rest):
        return True
    if before[-1:] == [","]:
        return len(before) == 2 and tokens[-2].kind == "number"
    if before[-1:] in (["("], ["["], [r"\{"]) and re.match(r"(?:\\right)?[,)\]]", rest):
        return not re.match(r"(?:\\right)?\)\^", rest) and len(digits) == 3
    first, second = digits.split(",")
    counts = len(digits) == 3 and int(second) == int(first) + 1
    return counts and not rest.strip() and before[:1] in (["i"], ["j"], ["m"], ["l"], ["k"])
