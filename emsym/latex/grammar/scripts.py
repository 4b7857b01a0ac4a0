"""What a script is: part of a name, a power, or a degree sign."""

from __future__ import annotations

import re

from emsym.latex.tokens import Token
from emsym.latex.tree import Letter, Node

#: The E_x^{10} of the field at one point due to another is no tenth power.
_PAIR_OF_INDICES = re.compile(r"\d,?\d")
_PARALLEL = re.compile(r"\|\|?$|//")
_INDICES = frozenset({r"\mu", r"\nu", r"\alpha", r"\beta", r"\sigma", r"\rho", r"\lambda"})
_LATIN_INDICES = frozenset("ijkl")
_TENSORS = frozenset({"F", "G", "T", "g", r"\eta", r"\Lambda", r"\Theta"})
_FIELD_TAGS = frozenset("eimrst")


def label_of(tokens: list[Token]) -> str:
    """A script as a name, whatever its fonts and braces."""
    pieces = (t.text.strip() for t in tokens if t.text not in ("{", "}", "_", "^", ","))
    name = "".join(f"{p} " if p.startswith("\\") else p.replace("prime", "'") for p in pieces)
    return _PARALLEL.sub("∥", name.strip())


def is_second_power(upper: list[Token], script: list[Token]) -> bool:
    """{x^2}^3, but not the indices of a tensor, which may come in several scripts."""
    before = [token.text for token in upper if token.text not in ("prime", "*")]
    return bool(before) and not {*before, *(t.text for t in script)} <= _INDICES | _LATIN_INDICES


def is_typed_degree(node: Node, above: str) -> bool:
    """`90^o`, and the `90^0` that character recognition makes of it."""
    whole = node.kind == "number" and node.value.isdigit() and above in ("0", "o")
    return whole and (int(node.value) % 15 == 0 or above == "o")


def is_tag(letter: Letter, upper: list[Token]) -> bool:
    """Whether a superscript is part of the letter's name, and no power."""
    if not upper or (letter.base == "e" and not letter.sub and letter.marks <= {"upright"}):
        return False
    texts = [token.text for token in upper]
    if all(token.kind in ("sign", "relation") for token in upper) or label_of(upper) == "∥":
        return True
    if "," in texts and not any(token.kind in ("open", "number") for token in upper):
        return True
    if all(token.kind in ("word", "function") or "upright" in token.marks for token in upper):
        return True
    if texts[0] == "(" and texts[-1] == ")" and len(texts) == 3:
        return True
    if set(texts) <= _INDICES or (texts == ["1"] and letter.base != "d"):
        return True
    if re.fullmatch(r"0\d*", texts[0]) or (len(texts) > 1 and texts[-1] == "0"):
        return all(token.kind in ("number", "letter") for token in upper)
    if len(texts) > 1 and set(texts) <= _INDICES | _LATIN_INDICES:
        return True
    if letter.sub and _PAIR_OF_INDICES.fullmatch("".join(texts)):
        return True
    if letter.base in _TENSORS and re.fullmatch("[0-3]{2}", " ".join(texts)):
        return True
    only_letters = all(token.kind == "letter" for token in upper)
    vector = bool(letter.marks & {"vec", "under"})
    field = letter.base.isupper() and (len(texts) > 1 or texts[0] in _FIELD_TAGS)
    return only_letters and (vector or field)
