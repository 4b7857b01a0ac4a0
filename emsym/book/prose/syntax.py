"""Splits a paragraph into words, `$maths$` and `{fields}`."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from emsym.book.prose.records import Citation, Maths, ProseError

#: What can be taken of a complex number. `squared` is the square of its magnitude.
PARTS = ("abs", "real", "imag", "phase", "squared")

_PIECE = re.compile(r"\$([^$]+)\$|\{([^{}$]+)\}|([^${}]+)")
_DECIMAL = r"(?:\d+\.?\d*(?:e-?\d+)?)"
_LITERAL = re.compile(rf"(-?(?:inf\b|{_DECIMAL}(?:[+-]{_DECIMAL}j|j)?))\s*(.*)")
_CALL = re.compile(rf"(?:({'|'.join(PARTS)}) +)?(\w+)(?:\.(\w+))?(?:\((.*)\))?")
_FIELD = re.compile(r"(?:(\w+) *= *)?(.+?)(?: *-> *(.*?))?(?: *: *([1-9]))?")
#: Nothing else may reach LaTeX as a unit.
_UNIT = re.compile(r"(?:eps_0|mu_0|[A-Za-zµμΩ%/() 1]|\^-?\d)*")
_USUAL_DIGITS = 3


@dataclass(frozen=True)
class Literal:
    """A number as its author typed it."""

    digits: str
    unit: str

    @property
    def value(self) -> complex:
        return complex(self.digits)


@dataclass(frozen=True)
class Call:
    """A function, a result, or a name that the paragraph gave earlier."""

    part: str | None
    source: str
    output: str | None
    arguments: tuple[tuple[str, Literal | Call], ...]


@dataclass(frozen=True)
class Field:
    text: str
    name: str | None
    value: Literal | Call
    #: The unit to print in, if not the value's own.
    unit: str | None
    digits: int


def pieces_of(text: str) -> list[str | Maths | Citation | Field]:
    text, place = " ".join(text.split()), 0
    pieces: list[str | Maths | Citation | Field] = []
    while place < len(text):
        found = _PIECE.match(text, place)
        if found is None:
            raise ProseError(f"the {text[place]} in {text[place : place + 30]!r} has no partner")
        maths, field, words = found.groups()
        pieces.append(words or (Maths(maths) if maths else _field(field.strip())))
        place = found.end()
    return pieces


def _field(text: str) -> Citation | Field:
    if text.startswith("@"):
        return Citation(text[1:])
    found = _FIELD.fullmatch(text)
    if found is None:
        raise ProseError("a pair of braces is empty")
    name, value, unit, digits = found.groups()
    return Field(text, name, _value(value), unit and _unit(unit), int(digits or _USUAL_DIGITS))


def _value(text: str) -> Literal | Call:
    if found := _LITERAL.fullmatch(text):
        return Literal(found[1], _unit(found[2]))
    if found := _CALL.fullmatch(text):
        part, source, output, arguments = found.groups()
        return Call(part, source, output, tuple(map(_argument, _split(arguments or ""))))
    raise ProseError(f"cannot read {text!r}: write a number with its unit, or a name")


def _unit(text: str) -> str:
    unit = unicodedata.normalize("NFC", text).replace("°", "deg").replace("²", "^2")
    if not _UNIT.fullmatch(unit):
        raise ProseError(f"cannot read the unit {text!r}: write it like W/m^2")
    return unit


def _argument(text: str) -> tuple[str, Literal | Call]:
    name, sign, value = text.partition("=")
    if not sign:
        raise ProseError(f"the argument {text.strip()!r} needs a name, as in eps_r=4")
    return name.strip(), _value(value.strip())


def _split(arguments: str) -> list[str]:
    """At the commas that are outside all brackets."""
    items, depth = [""], 0
    for letter in arguments:
        depth += (letter == "(") - (letter == ")")
        if letter == "," and not depth:
            items.append("")
        else:
            items[-1] += letter
    return [item for item in items if item.strip()]
