"""What people put together from several signs, such as => and ℜe, as the one command they mean."""

from __future__ import annotations

import re
from itertools import accumulate

from emsym.latex.tokens import Token, spelled, tokenize

#: Stands for the conjugate of the terms before it.
CONJUGATE_TERMS = r"\ComplexConjugate"

_BACK = r"(?:\\! ?|\\[hm]space\{-[^{}]{1,20}\} ?){1,40}+"
_FONT = r"\\(?:math(?:cal|bb|frak|scr|rm|sf)|text|operatorname) ?"
_OPENS = r"(?= ?(?:[(\[]|\\\{|\\left|\\[bB]ig))"
_ARROW = r"\\(?:vec|overrightarrow) ?"
_LABEL = r"(?=\((?:\d[\d.]*[a-z]?|[ivx]+)\)[ .]*(?:$|\\\\|\\end))"
_WIDE = r"(?:(?:\\[ ,;:]|~) ?){2,40}"
_DOTS = r"(?:\\[lc]?dots ?|\.{3,80} ?)"
_LEADER = rf"-{{2,80}} ?|{_WIDE}|{_DOTS}{{2,40}}+"
_CC_WORDS = r"(?:[cC]\. ?[cC]|k\. ?k|к\. ?с)\.?"
_CC = rf"(?:{_CC_WORDS}|{_FONT}\{{ ?(?:{_CC_WORDS}|complex conjugate) ?\}})(?![A-Za-z_^])"


def _part(first: str, second: str) -> str:
    """Re or Im before a bracket, with either letter in any font."""
    head = rf"\\(?:{first}{second}|{_FONT[2:]}(?:{first}|\{{{first}\}}))"
    return rf"{head} ?(?:{_FONT})?(?:{second}|\{{{second}\}}){_OPENS}"


_SPELLINGS = {
    r"<={1,3}>": r"\iff",
    r"={1,3}>": r"\Rightarrow",
    r"<-{1,3}>": r"\leftrightarrow",
    r"-(?<![_^]-)-{0,2}>": r"\to",
    r"\\(?:wide)?hat ?(?:=|\{=\})": r"\hateq",
    r"=\^(?:[!?]|\{(?:[!?]|\([^{}]*\)|\\text\{[^{}]*\})\})": "=",
    r"\^\{?1\}?(?:\\!)?/(?:\\!)?_": r"\frac{1}",
    r"\\in(?= ?_)": r"\epsilon",
    _part("R", "e"): r"\Re",
    _part("I", "m"): r"\Im",
    r"\\underline ?\{ ?(?:\\big|\\!)?/": r"\angle{",
    r"/ ?(?:\\!)*\\underline ?\{(?=[^{}]*\^\{?\\circ)": r"\angle{",
    rf"\\bigcirc ?{_BACK}\\i?int(?: ?{_BACK}\\int)?": r"\oiint",
    rf"\\i?int ?(?:{_BACK}\\int ?)?{_BACK}(?:\\bigcirc|\\subset ?{_BACK}\\supset)": r"\oiint",
    r"\\unicode\{(?:x222[Ff]|8751)\}": r"\oiint",
    r"\\char ?124": "|",
    r"\\(?:vec|overrightarrow|mathbf|bar|overline) ?\{1\}(?=_)": r"\hat{e}",
    rf"{_ARROW}(?:\\Delta|\{{\\Delta\}})(?= ?\(?{_ARROW})": r"\nabla^2",
    rf"\+ ?(?:\\[,; ] ?)?{_CC}": "+" + CONJUGATE_TERMS,
    rf"- ?(?:\\[,; ] ?)?{_CC}": "-" + CONJUGATE_TERMS,
    r"(?=[-<\\(])-{0,9} ?(?:<|\\langle ?|\()[aA]ns(?:wer)?\.?(?:>|\\rangle|\))": r"\quad ",
    # The letter or the number of an item, before its formula.
    r"^ ?(?:(?:\d\d?|[a-h])\)|\((?:\d\d?|[a-h]|[ivx]+)\)(?= ?(?:\\[ ;]|~)))": r"\quad ",
    # What leads the eye to the number of an equation. In n(n − 1)⋯(1) the dots stand for factors.
    rf"(?=[-\\~.])(?:{_LEADER}|(?<![)!])(?<![)!] ){_DOTS}){{1,4}}+{_LABEL}": r"\quad ",
}
_RULES = [(re.compile(pattern), meaning) for pattern, meaning in _SPELLINGS.items()]
_SHORTEST = 3


def respelled(tokens: list[Token]) -> list[Token]:
    """Raw tokens, in which each replacement has the place of all that it replaces."""
    if len(tokens) < _SHORTEST:
        return tokens
    text = spelled(tokens)
    for pattern, meaning in _RULES:
        if pattern.search(text):
            tokens = _replaced(tokens, list(pattern.finditer(text)), meaning)
            text = spelled(tokens)
    return tokens


def _replaced(tokens: list[Token], matches: list[re.Match[str]], meaning: str) -> list[Token]:
    offsets = accumulate((len(token.text) for token in tokens), initial=0)
    index = {offset: n for n, offset in enumerate(offsets)}
    done: list[Token] = []
    taken = 0
    for match in matches:
        first, last = index.get(match.start()), index.get(match.end())
        if first is None or last is None:
            continue  # It is only part of a command's name.
        span = tokens[first].start, max(token.end for token in tokens[first:last])
        done += tokens[taken:first]
        done += [Token(token.text, *span) for token in tokenize(meaning)]
        taken = last
    return done + tokens[taken:]
