"""Seeded edits of the kinds that people make."""

import re

FORMULAS = ["$$W = Q U/2$$", "$a = 3$ cm", r"$$\vec r = r\hat r$$", r"$x \ll 1$", "$E(x, t) = 0$"]
SENTENCES = ["Hence", "Let", "In Gaussian units", "for odd n", "A 3 GHz wave.", "the conductivity"]
MARKUP = ["## Problem 9", r"\section{More}", "1. ", "<!-- emsym: ignore -->", "% emsym: a is m/s"]
MARKUP += [r"\def\pi{3}", "<!-- emsym: time exp(-iwt) -->"]


def _replaced(pattern, choices):
    def edit(text, chance):
        match = chance.choice(list(re.finditer(pattern, text)))
        return text[: match.start()] + chance.choice(choices) + text[match.end() :]

    return edit


def _inserted(choices):
    return _replaced(r"\n\n", [f"\n\n{choice}\n\n" for choice in choices])


def _copied(text, chance):
    return _inserted(text.split("\n\n"))(text, chance)


EDITS = {
    "digit": _replaced(r"\d", "0123456789"),
    "sign": _replaced(r"[-+]", "-+"),
    "letter": _replaced(r"(?<![\\\w])[A-Za-z](?![A-Za-z])", [*"abrxkEHj", r"\omega ", r"\vec a"]),
    "split line": _replaced(" ", "\n"),
    "join lines": _replaced(r"\n+", " "),
    "character": _replaced(r"\S", ["", "$", "{", "^2"]),
    "words": _replaced(r"(?<=\s)(?=\$)", [f"{words} " for words in SENTENCES]),
    "formula": _inserted(FORMULAS),
    "markup": _inserted(MARKUP),
    "delete line": _replaced(r".*=.*\n", [""]),
    "copy paragraph": _copied,
}


def everything(report):
    """The findings with what their equality leaves out."""
    return [vars(finding) for finding in report]
