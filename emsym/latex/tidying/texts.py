r"""What `\text{…}` and its kin hold: words, or maths that is only set in another font."""

from __future__ import annotations

import re

from emsym.latex import lexicon as lex
from emsym.latex.tokens import Token, spelled, wrapped

_FIGURE = re.compile(r" ?-?\d+(?:[.,]\d+)?(?: ?[A-Za-z/]{1,4})? ?")
_UNSEEN = lex.IGNORED | lex.TEXT | lex.SWITCHES.keys() | {"{", "}"}
_BLANK = lex.THIN_SPACES | {" "}
_BOLD = frozenset({r"\textbf", r"\bf", r"\bfseries", r"\boldmath"})
_SYMBOL = re.compile(r"(?:\\\^|d)?(?:[A-Za-z]|\\[A-Za-z]+)'*")


def words_of(tokens: list[Token]) -> str:
    shown = (token.text for token in tokens if token.text not in _UNSEEN)
    words = "".join(" " if text in _BLANK else text for text in shown)
    bare = words.strip(" .")
    if bare in lex.CONSTANT_WORDS:
        return bare
    return bare.replace(".", "") if bare.replace(".", "") in lex.ACRONYMS else words


def is_figure_or_stop(words: str) -> bool:
    return words.strip() in ("", ".", ",", ";") or bool(_FIGURE.fullmatch(words))


def upright(tokens: list[Token], command: Token) -> list[Token]:
    """A figure and its unit as maths, in which their spaces still count."""
    if not any(token.text.isalpha() for token in tokens):
        return tokens
    spaced = [t._replace(text=r"\,") if t.text == " " else t for t in tokens]
    return wrapped(r"\mathrm", spaced, command)


def as_maths(tokens: list[Token], command: Token) -> list[Token] | None:
    """The raw tokens that take the place of a text with dollars in it, or of a bold symbol."""
    dollars = [n for n, token in enumerate(tokens) if token.text == "$"]
    bold = command.text in _BOLD or any(token.text in _BOLD for token in tokens)
    if len(dollars) > 1:
        first, second = dollars[:2]
        before, maths, after = tokens[:first], tokens[first + 1 : second], tokens[second + 1 :]
        if any(token.text == r"\boldmath" for token in (*before, *maths)):
            maths = [token for token in maths if token.text != r"\boldmath"]
            return wrapped(r"\mathbf", maths, command) if len(dollars) == 2 else None
        if spelled(before).strip():
            lead = wrapped(command.text, before, command._replace(end=tokens[first].start))
            rest = tokens[second]._replace(end=command.end)
            return [*lead, *maths, *wrapped(r"\text", after, rest)]
        return tokens if len(dollars) == 2 and not spelled(after).strip() else None
    shown = [token for token in tokens if token.text not in _UNSEEN and token.text != " "]
    is_alone = command.text != r"\textbf" or " " not in words_of(tokens)
    if not (bold and is_alone and _SYMBOL.fullmatch(spelled(shown))):
        return None
    if spelled(shown) in lex.CONNECTIVES and len(shown) > 1:
        return None
    marked = [t._replace(text=r"\hat") if t.text == r"\^" else t for t in shown]
    return wrapped(r"\mathbf", marked, command)
