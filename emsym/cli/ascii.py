"""Spell out the characters that a terminal's encoding lacks."""

from __future__ import annotations

import codecs
import re
import unicodedata

#: The name of the error handler, for `errors=`.
SPELL_OUT = "emsym-spell-out"
_SIGNS = {
    "−": "-", "–": "-", "—": "--", "…": "...", "‘": "'", "’": "'", "“": '"', "”": '"', "′": "'",
    "″": "''", "×": "x", "·": "*", "⋅": "*", "±": "+-", "∓": "-+", "≈": "~=", "≠": "!=",
    "≤": "<=", "≥": ">=", "≪": "<<", "≫": ">>", "→": "->", "⇒": "=>", "⟨": "<", "⟩": ">",
    "°": "deg", "µ": "u", "√": "sqrt", "∞": r"\infty", "∇": r"\nabla", "∂": r"\partial",
    "∫": r"\int", "∮": r"\oint", "∑": r"\sum", "∝": r"\propto", "⊥": r"\perp", "∥": "||",
    "∠": r"\angle", "ℓ": r"\ell", "ħ": r"\hbar", "ℏ": r"\hbar", "ß": "ss", "⊢": "|-",
    "\u20d7": "(vec)", "\u0302": "(hat)", "\u0303": "(tilde)", "\u0304": "(bar)",
    "\u0332": "(under)", "\u0307": "(dot)", "\u0308": "(ddot)", "⁻": "^-",
}  # fmt: skip


def _spelled(character: str, before: str) -> str:
    if character in _SIGNS:
        return _SIGNS[character]
    plain = unicodedata.normalize("NFKD", character)
    name = unicodedata.name(plain[0], "").replace("LAMDA", "LAMBDA")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)", name):
        return "\\" + (greek[2].lower() if greek[1] == "SMALL" else greek[2].title())
    if not (letters := plain.encode("ascii", "ignore").decode()):
        return character.encode("ascii", "backslashreplace").decode()
    script = _script(character)
    return script * (script != _script(before)) + letters


def _script(character: str) -> str:
    kind = unicodedata.decomposition(character).partition(" ")[0]
    return {"<super>": "^", "<sub>": "_"}.get(kind, "")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, pieces = error.object, []
    for at in range(error.start, error.end):
        piece, following = _spelled(text[at], text[at - 1] if at else " "), text[at + 1 : at + 2]
        runs_on = piece[0] == "\\" and piece[1:].isalpha() and following.isascii()
        pieces.append(piece + " " * (runs_on and following.isalpha()))
    return "".join(pieces), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def as_printed(text: str, encoding: str) -> str:
    return text.encode(encoding, SPELL_OUT).decode(encoding)
