"""LaTeX source as tokens that remember where they stand."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from emsym.errors import EmsymError
from emsym.latex.lexicon import UNICODE

Span = tuple[int, int]


class ReadError(EmsymError):
    """Maths that cannot be read. `span` holds the offsets of the place, `code` the kind."""

    def __init__(self, message: str, span: Span, code: str = "syntax") -> None:
        super().__init__(message)
        self.span = span
        self.code = code


class Token(NamedTuple):
    """A piece of source. Raw tokens have no `kind`; `emsym.latex.tidy` gives them one."""

    text: str
    start: int
    end: int
    kind: str = ""
    marks: frozenset[str] = frozenset()
    spaced: bool = False

    @property
    def span(self) -> Span:
        return self.start, self.end


NO_MARKS: frozenset[str] = frozenset()
#: A token from the tuple of all its fields, several times faster than the constructor.
new_token: Callable[[tuple[str, int, int, str, frozenset[str], bool]], Token]
new_token = partial(tuple.__new__, Token)

_SCRIPTS = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "_": "₀₁₂₃₄₅₆₇₈₉"}
# A run of raised digits is one exponent, and √ reaches over a whole number.
_PIECE = re.compile(
    r"%[^\n]*|[^\W\d_][\u0302-\u0308\u20d7]|\\[A-Za-z][A-Za-zÀ-ÖØ-öø-ÿ]*(?:@[A-Za-z@]*)?|\\@[A-Za-z@]+|\\.|#\d|\s+|√[0-9]+(?:[.,][0-9]+)?|"
    + "".join(f"[{characters}]+|" for characters in _SCRIPTS.values())
    + ".",
    re.DOTALL,
)
_EXPL_PIECE = re.compile(r"%[^\n]*|\\[A-Za-z@_:]+|\\.|#\d|.", re.DOTALL)
#: What word processors leave in a formula: other hyphens, and marks that have no width.
_PASTED = dict.fromkeys("\u2010\u2011\u2012\ufe63\uff0d", "-") | dict.fromkeys(
    "\xad\u200c\u200d\u200e\u200f\u2060\u2061\u2062", ""
)
_ACCENTS = {"\u0302": r"\hat", "\u0303": r"\tilde", "\u0304": r"\bar", "\u0305": r"\bar"}
_ACCENTS |= {"\u0307": r"\dot", "\u0308": r"\ddot", "\u20d7": r"\vec"}
#: Accented letters that are maths, and those that belong to words however they are encoded.
_COMPOSED = "ẑŷĵẋẏẍ"
_IN_WORDS = frozenset("äöüëïãõñôêûйё")
_STYLED = (("BOLD", r"\mathbf"), ("SCRIPT", r"\mathcal"))


def tokenize(latex: str, offset: int = 0, *, expl: bool = False) -> list[Token]:
    """Split source into commands and characters. Comments go; Unicode maths becomes LaTeX.

    `expl` is the syntax of LaTeX's programming layer, which has longer names and no spaces.
    """
    tokens = []
    end = offset
    for piece in (_EXPL_PIECE if expl else _PIECE).findall(latex):
        start, end = end, end + len(piece)
        for text in _texts(piece):
            if not (expl and text == " "):
                tokens.append(new_token((text, start, end, "", NO_MARKS, False)))
    return tokens


@lru_cache(maxsize=5000)
def _texts(piece: str) -> tuple[str, ...]:
    if piece[0] == "%":
        return ()
    if piece.isspace():
        return (" ",)
    if piece[0] == "\\" and piece[1:].isspace():
        return ("\\ ",)
    if len(piece) == 2 and piece[1] in _ACCENTS and not piece[0].isupper():
        composed = unicodedata.normalize("NFC", piece)
        if composed in _IN_WORDS:
            return (composed,)
    if piece.isascii() or (piece[0] == "\\" and len(piece) > 2):
        return (piece,)
    return tuple(_PIECE.findall(_as_latex(piece)))


def _as_latex(piece: str) -> str:
    if piece in _PASTED:
        return _PASTED[piece]
    if piece[0] == "√" and piece[1:]:
        return rf"\sqrt{{{piece[1:]}}}"
    for sign, raised in _SCRIPTS.items():
        if piece[0] in raised:
            return f"{sign}{{{unicodedata.normalize('NFKC', piece).replace('−', '-')}}}"
    parts = unicodedata.normalize("NFD", piece)
    if parts[1:] in _ACCENTS and (len(piece) > 1 or piece in _COMPOSED):
        return f"{_ACCENTS[parts[1]]}{{{_as_latex(parts[0])}}}"
    name = unicodedata.name(piece[0], "")
    if name.startswith("VULGAR FRACTION"):
        return r"\frac{{{}}}{{{}}}".format(*unicodedata.normalize("NFKC", piece).split("⁄"))
    if name.startswith(("MATHEMATICAL", "SCRIPT CAPITAL")) and piece not in UNICODE:
        plain = unicodedata.normalize("NFKC", piece)
        style = next((command for word, command in _STYLED if word in name), "")
        return style + " " + UNICODE.get(plain, plain)
    return UNICODE.get(piece, piece)


class Stream:
    """A cursor over raw tokens that takes arguments the way TeX does."""

    def __init__(self, tokens: list[Token]) -> None:
        self._left = tokens[::-1]
        self.end = tokens[0].start if tokens else 0

    def __bool__(self) -> bool:
        return bool(self._left)

    def take(self) -> Token:
        token = self._left.pop()
        if token.end > self.end:
            self.end = token.end
        return token

    def put_back(self, tokens: list[Token]) -> None:
        self._left += tokens[::-1]

    def peek(self) -> str:
        """The text of the next token that is not a space."""
        for token in reversed(self._left):
            if token.text != " ":
                return token.text
        return ""

    def peek_after(self, count: int) -> str:
        """The same, once so many tokens are passed."""
        return next(
            (token.text for token in self.ahead(count + 3)[count:] if token.text != " "), ""
        )

    def ahead(self, count: int) -> list[Token]:
        return self._left[: -count - 1 : -1]

    def groups_ahead(self) -> int:
        """How many groups in braces come next, one after another."""
        count = depth = 0
        for token in reversed(self._left):
            if depth == 0 and token.text not in ("{", " "):
                break
            depth += (token.text == "{") - (token.text == "}")
            count += depth == 0 and token.text == "}"
        return count

    def skip_spaces(self) -> None:
        while self._left and self._left[-1].text == " ":
            self._left.pop()

    def accept(self, text: str) -> bool:
        if self.peek() != text:
            return False
        self.skip_spaces()
        self.take()
        return True

    def argument(self) -> list[Token]:
        """A group without its braces, or else one token."""
        self.skip_spaces()
        if not self._left:
            raise ReadError("an argument is missing", (max(self.end - 1, 0), self.end))
        token = self.take()
        return self.until("}", token) if token.text == "{" else [token]

    def optional(self, opener: str = "[", closer: str = "]") -> list[Token] | None:
        if self.peek() != opener:
            return None
        self.skip_spaces()
        return self.until(closer, self.take())

    def until(self, closer: str, opener: Token) -> list[Token]:
        """The tokens up to the `closer` that matches `opener`, which is already taken."""
        left, depth, opens = self._left, 0, opener.text
        for n in range(len(left) - 1, -1, -1):
            text = left[n].text
            if text == closer and depth == 0:
                inside = left[:n:-1]
                self.end = max(self.end, left[n].end, *[token.end for token in inside])
                del left[n:]
                return inside
            if text in ("{", opens):
                depth += 1
            if text in ("}", closer):
                depth -= 1
        raise ReadError(f"this {opener.text} is never closed", opener.span)


def refusal(reason: str, place: Token) -> Token:
    """A token that makes its side unreadable, and leaves the rest of the formula as it is."""
    return Token(reason, place.start, place.end, "refused")


def wrapped(command: str, inside: list[Token], place: Token) -> list[Token]:
    """The raw tokens of a command and its argument, which take the place of another."""
    opener, closer = Token("{", place.start, place.start), Token("}", place.end, place.end)
    return [Token(command, *place.span), opener, *inside, closer]


def spelled(tokens: list[Token]) -> str:
    return "".join([token.text for token in tokens])
