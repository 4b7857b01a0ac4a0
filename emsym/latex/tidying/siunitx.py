"""The numbers of siunitx, which has a syntax of its own for them."""

from __future__ import annotations

import re

from emsym.latex.tokens import Token, spelled, tokenize

_SCIENTIFIC = re.compile(
    r"([-+]?[\d.,]*(?:\\pi)?)(?:\(\d+\)|(?:\+-|\\pm)[\d.,]+)?(?:[eEdD]([-+]?\d+))?"
)
_COMPLEX = re.compile(r"[-+]?[\d.]+[-+](?:[\d.]*[ij]|[ij][\d.]+)")


def figure(value: list[Token], *, divides: bool) -> list[Token]:
    """The raw tokens of a number, without its uncertainty. `divides` is for one after a slash."""
    text = re.sub(r"\\,|[ {}]", "", spelled(value))
    if _COMPLEX.fullmatch(text):
        latex = f"({text})"
    elif value and (match := _SCIENTIFIC.fullmatch(text)):
        number = match[1] + "1" * (match[1] in "+-")
        latex = number.replace(",", ".").rstrip(".")
        latex += rf"\times10^{{{match[2]}}}" if match[2] else ""
        latex = f"({latex})" if match[2] and divides else latex
    else:
        return value
    return [Token(token.text, value[0].start, value[-1].end) for token in tokenize(latex)]
