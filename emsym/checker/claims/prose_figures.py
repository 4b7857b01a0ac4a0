"""The part of a figure that stands in the prose after its formula, as in `$A = 5$ cm$^2$`."""

from __future__ import annotations

import re

from emsym.latex.lexicon import CONNECTIVES
from emsym.latex.tokens import tokenize
from emsym.latex.units import factors, siunitx_text

_REACH = 60
_MOST_WORDS = 4
_SPACE = r"(?:[ \t\n~]|\\[,;: ]|&nbsp;|&thinsp;)"
_CLOSER = r"(?:\$\$?|\\{1,2}[)\]]|`)?"
_START = re.compile(rf"{_CLOSER}(?!\s*\n\s*\n){_SPACE}{{0,7}}")
_EXPONENT = r"\^ ?\{?([-−]?\d)\}?"
#: Maths that is only a piece of a unit. Any other formula ends the unit.
_MATHS_IN_UNIT = re.compile(
    r"(?:\$|\\\(|:math:`|\{math\}`)((?:\\!|\{\}|\\,| |\^ ?\{?-?\d\}?|\\(?:mu|upmu|Omega|cdot)\b"
    r"|\\(?:mathrm|text)\{[^{}]*\}|(?<=\\mu )[A-Za-z]+|[kM](?=\\Omega)){1,8})(?:\$|\\\)|`)"
)
_TYPED = (
    (r"<sup>([-−]?\d)</sup>", r"^\1"),
    (r"\\textsuperscript\{([-−]?\d)\}", r"^\1"),
    (rf"(?:\\!|\{{\}}| )*{_EXPONENT}", r"^\1"),
    (r"\\(?:mathrm|text)\{([^{}]*)\}", r"\1"),
    (r"\\(?:mu|upmu|textmu|micro)\b(?:\{\}| |\\!)*|μ", "µ"),
    (r"\\(?:Omega|ohm|textohm)\b|\u2126", "Ω"),
    (r"\\%", "%"),
    (r"\{\}", ""),
    (rf"\\cdot\b|·|{_SPACE}", " "),
    (r" per ", "/"),
)
_SPELLINGS = [(re.compile(pattern), meaning) for pattern, meaning in _TYPED]
_RAISED = str.maketrans({"²": "^2", "³": "^3", "¹": "1", "⁻": "^-", "−": "-"})
_SIUNITX = re.compile(r"\\(?:si|unit)\{([^{}]*)\}")
_BRACKETED = re.compile(r"\(([^()]+)\)|\[([^][]+)\]")
_WORD = re.compile(r" *((?:[^\W\d_]|[°%])(?:[^\W_]|[/^%-])*)(?![\w'’(\\])")
_MAY_BE_UNIT = re.compile(r"[^\W\d_]|[°%$\\:{]")
_MORE = re.compile(rf"(?:[mb]illions?|thousand)\b|(?:x|×|\*){_SPACE}*\$?10\b")

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?(?:[eE]-?\d+)?"
_FIGURE = re.compile(
    rf"({_CLOSER}{_SPACE}{{0,3}})([=≈] ?{_SPACE}{{0,2}})?"
    rf"(?:(\\(?:SI|qty)\{{[^{{}}]*\}}\{{[^{{}}]*\}}|\\num\{{[^{{}}]*\}})|{_NUMBER})"
)
_ENDS = re.compile(r"[.,;)](?:\s|$)|[ \t]*(?:\n\s*\n|$)| ([^\W\d_]{2,}) ")


def unit_after(text: str, offset: int) -> str:
    """The words after a place that spell a unit, if any do, in the form that `factors` reads."""
    rest = _after(text, offset)
    if siunitx := _SIUNITX.match(rest):
        return siunitx_text([token.text for token in tokenize(siunitx[1])])
    if bracketed := _BRACKETED.match(rest):
        name = _plain(bracketed[1] or bracketed[2]).strip()
        return name if len(name) > 1 and factors(name) else ""
    words: list[str] = []
    if not _MAY_BE_UNIT.match(rest):
        return ""
    rest, at = _plain(rest), 0
    while len(words) < _MOST_WORDS and (word := _WORD.match(rest, at)):
        # "5 V as before" has one unit, and "5 V m⁻¹" and "5 N m" have two.
        if not factors(word[1]) or (words and not ("^" in word[1] or word[1] in ("m", "s"))):
            break
        words.append(word[1])
        at = word.end()
    return " ".join(words)


def goes_on(text: str, offset: int) -> bool:
    """Whether the prose multiplies the figure before it, as "million" and "x 10⁸" do."""
    return bool(_MORE.match(_after(text, offset)))


def typed_figure(text: str, offset: int, *, with_sign: bool) -> str:
    """The figure after `$Z =$`, or with its sign after `$Z$`. The delimiter becomes a space."""
    match = _FIGURE.match(text, offset)
    if match is None or bool(match[2]) != with_sign:
        return ""
    ending = _ENDS.match(text, match.end())
    is_whole = match[3] or (ending and (not ending[1] or ending[1] in CONNECTIVES))
    if not (is_whole or unit_after(text, match.end())):
        return ""
    return " " * len(match[1]) + text[match.end(1) : match.end()]


def _after(text: str, offset: int) -> str:
    start = _START.match(text, offset)
    return text[start.end() : start.end() + _REACH] if start else ""


def _plain(typed: str) -> str:
    typed = _MATHS_IN_UNIT.sub(r"\1{}", typed.replace("⁻²", "^-2").replace("⁻³", "^-3"))
    for pattern, meaning in _SPELLINGS:
        typed = pattern.sub(meaning, typed)
    return typed.translate(_RAISED)
