"""One thing over or under another: a mark on a letter, a limit, or only a note."""

from __future__ import annotations

from emsym.latex import lexicon as lex
from emsym.latex.tidying.marks import outside_scripts
from emsym.latex.tokens import Token, spelled, wrapped

_MARK_COMMANDS = {mark: command for command, mark in reversed(lex.MARKS.items())}
_TAKE_LIMITS = (r"\lim", r"\sum", r"\int", r"\oint", r"\iint", r"\iiint")


def relation(above: list[Token], base: list[Token]) -> str | None:
    """The relation that a note makes of an equals sign, if it makes another."""
    note = _note(above)
    if spelled(base).strip() != "=":
        return None
    if note in ("!", "?") or "def" in note:
        return ":="
    return "↔" if lex.OVER.get(note) == "hat" else None  # "corresponds to"


def unstacked(
    command: Token, above: list[Token], base: list[Token], tidy_base: list[Token]
) -> list[Token] | None:
    """Raw tokens that say the same. None is for a letter with a mark that is not known."""
    note, below = _note(above), command.text == r"\underset"
    kinds = [token.kind for token in outside_scripts(tidy_base)]
    mark = (lex.UNDER if below else lex.OVER).get(note)
    if spelled(base).strip() in _TAKE_LIMITS:
        return [*base, *wrapped("_" if below else "^", above, command)]
    if mark and "letter" in kinds and "relation" not in kinds:
        return wrapped(_MARK_COMMANDS[mark], base, command)
    is_mark = kinds == ["letter"] and note and not below and base[0].text not in lex.BRACES
    return None if is_mark else base


def _note(tokens: list[Token]) -> str:
    return "".join(t.text for t in tokens if t.text not in lex.IGNORED and t.text not in "{ }")
