"""Units as people type them: upright, in siunitx, or in bare italics after a number."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from emsym.algebra.units import Dimension
from emsym.latex.lexicon import words
from emsym.latex.tokens import Token

PREFIXES = {"a": -18, "f": -15, "p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2}
PREFIXES |= {"k": 3, "K": 3, "M": 6, "G": 9, "T": 12, "P": 15}
_COHERENT = {name: name for name in words("m s A K Hz N Pa J W C V Ω S F Wb H T rad sr Np")}
_COHERENT |= dict.fromkeys(("ohm", "Ohm", "ohms", "Ohms"), "Ω")
_COHERENT |= {"sec": "s", "ster": "sr", "mho": "S", "VA": "W", "volts": "V", "watts": "W"}
_COHERENT |= {"metres": "m", "meters": "m", "seconds": "s", "radians": "rad", "Tesla": "T"}
_BY_PINT = {"g": "gram", "eV": "electron_volt", "Å": "angstrom", "min": "minute", "h": "hour"}
_BY_PINT |= {"ft": "foot", "inch": "inch", "mil": "thou", "bar": "bar", "atm": "atmosphere"}
_BY_PINT |= {"Wh": "watt_hour", "erg": "erg"}
_PREFIXED_BY_PINT = ("g", "eV", "bar", "Wh")
DEGREES = frozenset({"°", "deg", "degrees"})
#: Each level with its reference, in decibels above the SI unit, and that unit.
LEVELS = {"dB": (0, "1"), "dBi": (0, "1"), "dBc": (0, "1"), "dBW": (0, "W"), "dBm": (-30, "W")}

_SIUNITX = {
    "metre": "m", "meter": "m", "second": "s", "ampere": "A", "kelvin": "K", "hertz": "Hz",
    "newton": "N", "pascal": "Pa", "joule": "J", "watt": "W", "coulomb": "C", "volt": "V",
    "Omega": "Ω", "siemens": "S", "farad": "F", "weber": "Wb", "henry": "H", "tesla": "T",
    "radian": "rad", "steradian": "sr", "neper": "Np", "decibel": "dB", "gram": "g",
    "kilogram": "kg", "electronvolt": "eV", "angstrom": "Å", "minute": "min", "hour": "h",
    "degree": "°", "percent": "%", "%": "%", "kohm": "kΩ", "Mohm": "MΩ",
}  # fmt: skip
_SIUNITX_PREFIXES = {
    "atto": "a", "femto": "f", "pico": "p", "nano": "n", "mu": "µ", "milli": "m", "centi": "c",
    "kilo": "k", "mega": "M", "giga": "G", "tera": "T", "peta": "P",
}  # fmt: skip
_SIUNITX_POWERS = {"square": 2, "cubic": 3, "squared": 2, "cubed": 3}
_SYMBOLS = {r"\mu": "µ", r"\Omega": "Ω", r"\cdot": " ", r"\%": "%", r"\degree": "°"}
_FACTOR = re.compile(r"\s*(/?)\s*(\(?)([A-Za-zµΩÅ°%]+)(?:\^\(?(-?\d+)\)?)?(\)?)[ .*]*")

Factors = tuple[tuple[str, int], ...]


def siunitx_text(pieces: list[str]) -> str:
    r"""`\kilo\volt\per\square\metre` as `kV m^-2`."""
    text, power = "", 1
    for piece in pieces:
        name = piece[1:]
        if not piece.startswith("\\"):
            text += {"{": "", "}": "", "~": " "}.get(piece, piece)
        elif name == "per":
            power = -power
        elif name in ("square", "cubic"):
            power *= _SIUNITX_POWERS[name]
        elif name in _SIUNITX_POWERS:
            head, _, last = text.rstrip().rpartition("^")
            if head and last.lstrip("-").isdigit():
                text = f"{head}^{int(last) * _SIUNITX_POWERS[name]} "
        elif name in _SIUNITX_PREFIXES:
            text += _SIUNITX_PREFIXES[name]
        elif name in (",", "cdot", "text", "mathrm"):
            text += " " if name in (",", "cdot") else ""
        else:
            text += f"{_SIUNITX.get(name, name)}^{power} "
            power = 1
    return text.strip()


def _is_symbol(name: str) -> bool:
    if name in _COHERENT or name in _BY_PINT or name in LEVELS or name in DEGREES or name == "%":
        return True
    prefixable = name[1:] in _COHERENT or name[1:] in _PREFIXED_BY_PINT
    return name[0] in PREFIXES and prefixable and name not in ("as", "am", "aA", "cs", "um")


@lru_cache(maxsize=1000)
def factors(text: str) -> Factors | None:
    """`V/m^2` as (("V", 1), ("m", -2)), or None if the text is no unit."""
    for command, symbol in _SYMBOLS.items():
        text = text.replace(command + " ", symbol).replace(command, symbol)
    text = text.strip().strip("[]").replace("$", "").removeprefix("1")
    found: list[tuple[str, int]] = []
    position, below = 0, False
    while position < len(text):
        if not (match := _FACTOR.match(text, position)):
            return None
        below |= bool(match[1])
        name, power = match[3].replace("um", "µm") if len(match[3]) == 2 else match[3], match[4]
        cuts = (n for n in range(1, len(name)) if _is_symbol(name[:n]) and _is_symbol(name[n:]))
        if _is_symbol(name):
            names = [name]
        elif not name.islower() and (cut := next(cuts, 0)):
            names = [name[:cut], name[cut:]]  # Vs, Am, Nm
        else:
            return None
        sign = -1 if below else 1
        found += [(first, sign) for first in names[:-1]] + [(names[-1], sign * int(power or 1))]
        position = match.end()
    return tuple(found) or None


def typed_unit(text: str) -> str:
    """A unit as it is typed in prose, such as `μW/cm²`, in the spelling that `factors` reads."""
    return text.replace("²", "^2").replace("³", "^3").replace("μ", "µ").replace("·", " ")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def size_of(name: str) -> tuple[Fraction, Dimension]:
    """One unit's value in SI units, and its dimension."""
    if name in _COHERENT:
        return Fraction(1), Dimension.parse(_COHERENT[name])
    if name in LEVELS:
        return Fraction(1), Dimension()
    if name == "%" or name in DEGREES:
        return Fraction(1, 100) if name == "%" else Fraction(math.pi / 180), Dimension()
    if name in _BY_PINT:
        base = _registry().Quantity(1, _BY_PINT[name]).to_base_units()
        names = ("[mass]", "[length]", "[time]", "[current]", "[temperature]")
        powers = tuple(Fraction(base.dimensionality[n]) for n in names)
        return Fraction(f"{base.magnitude:.15g}"), Dimension(powers)
    size, dimension = size_of(name[1:])
    return size * Fraction(10) ** PREFIXES[name[0]], dimension


_BREAKS = ("relation", "implies", "punctuation", "gap", "row", "column", "begin", "end")
_NUMERIC_LETTERS = (r"\pi", "j", "i", "e")
_COMMON_BARE = re.compile(r"[kMGT]?Hz|[cmnkµ]m|dB[mWi]?|[kMGm]?eV|[kM]?Ω|[pnµ][FHC]|rad")


def with_units(tokens: list[Token]) -> list[Token]:
    """Join the tokens of each unit into one."""
    done: list[Token] = []
    start = 0
    for n in range(len(tokens) + 1):
        if n == len(tokens) or tokens[n].kind in _BREAKS:
            side = _joined(tokens[start:n], bare=True)
            if any(token.kind == "letter" and token.text not in _NUMERIC_LETTERS for token in side):
                side = _joined(tokens[start:n], bare=False)
            done += side + tokens[n : n + 1]
            start = n + 1
    return done


def _joined(tokens: list[Token], *, bare: bool) -> list[Token]:
    done: list[Token] = []
    n = 0
    while n < len(tokens):
        if tokens[n].text == "_":
            end = _group_end(tokens, n + 1)
            done += tokens[n:end]
            n = end
        elif unit := _unit_at(tokens, n, done, bare):
            done.append(unit[0])
            n = unit[1]
        else:
            done.append(tokens[n])
            n += 1
    return done


def _group_end(tokens: list[Token], start: int) -> int:
    depth = 0
    for n in range(start, len(tokens)):
        depth += (tokens[n].text == "{") - (tokens[n].text == "}")
        if depth == 0:
            return n + 1
    return len(tokens)


def _unit_fraction(tokens: list[Token], start: int) -> tuple[Token, int] | None:
    """An upright V over an upright m."""
    middle = _group_end(tokens, start + 1)
    end = _group_end(tokens, middle)
    number = tokens[start]._replace(kind="number", text="1")
    found: list[tuple[str, int]] = []
    for sign, part in ((1, tokens[start + 2 : middle - 1]), (-1, tokens[middle + 1 : end - 1])):
        if sign > 0 and [token.text for token in part] == ["1"]:
            continue
        unit = _unit_at(part, 0, [number], bare=False) if part else None
        if unit is None or unit[1] < len(part):
            return None
        found += [(name, sign * power) for name, power in factors(unit[0].text) or ()]
    name = " ".join(f"{symbol}^{power}" for symbol, power in found)
    return tokens[start]._replace(text=name, kind="unit", end=tokens[end - 1].end), end


def _unit_at(
    tokens: list[Token], start: int, before: list[Token], bare: bool
) -> tuple[Token, int] | None:
    first = tokens[start]
    if first.text in ("%", "degree"):
        return first._replace(kind="unit", text="%" if first.text == "%" else "°"), start + 1
    if first.text == "frac" and before and before[-1].kind in ("number", "close", "unit"):
        return _unit_fraction(tokens, start)
    if first.kind not in ("word", "letter"):
        return None
    previous = before[-1] if before else None
    after_value = previous is not None and (
        previous.kind in ("number", "close", "unit") or previous.text in (r"\pi", "j")
    )
    after_value |= first.kind == "word" and any(token.kind == "number" for token in before)
    if not (after_value or "unit" in first.marks):
        return None
    best = None
    text, italic, n = "", False, start
    while n < len(tokens):
        token, n = tokens[n], n + 1
        if token.text == "^" and text:
            end = _group_end(tokens, n)
            text += "^" + "".join(t.text for t in tokens[n + 1 : end - 1]) + " "
            n = end
        elif token.text in ("/", "·", "(", ")") and text:
            text += " " if token.text == "·" else token.text
        elif token.kind in ("word", "letter") and token.marks <= {"upright", "unit"}:
            italic |= token.kind == "letter" and not token.marks and token.text not in _SYMBOLS
            joins = text.endswith("µ") or not (token.spaced or token.kind == "word")
            text += ("" if joins else " ") + _SYMBOLS.get(token.text, token.text)
            text = text.replace("µ ", "µ")
        else:
            break
        complete = text[-1] not in "/(" and text.count("(") == text.count(")") and token.text != "·"
        indexed = n < len(tokens) and tokens[n].text in ("_", "prime")
        if complete and not indexed and (found := factors(text)):
            # ½μH² and ½ CV² are formulas, though their letters spell units.
            after_number = previous is not None and previous.kind == "number"
            believable = (first.spaced and (after_number or found[0][1] == len(found) == 1)) or (
                after_number and found[0][1] == 1 and _COMMON_BARE.fullmatch(found[0][0])
            )
            if (bare and believable) if italic or text == "Ω" else True:
                best = found, n, italic
    if best is None:
        return None
    found, end, italic = best
    name = " ".join(f"{symbol}^{power}" for symbol, power in found)
    marks = frozenset({"bare"} if italic else ())
    return Token(name, first.start, tokens[end - 1].end, "unit", marks, first.spaced), end
