"""The names of units, their sizes and their dimensions."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import cache, lru_cache

from emsym.algebra.units import Dimension
from emsym.latex.lexicon import words

PREFIXES = {"a": -18, "f": -15, "p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2}
PREFIXES |= {"k": 3, "K": 3, "M": 6, "G": 9, "T": 12, "P": 15}
_COHERENT = {name: name for name in words("m s A K Hz N Pa J W C V Ω S F Wb H T rad sr Np")}
_COHERENT |= dict.fromkeys(("ohm", "Ohm", "ohms", "Ohms"), "Ω")
_COHERENT |= {"sec": "s", "ster": "sr", "mho": "S", "VA": "W", "volts": "V", "watts": "W"}
_COHERENT |= {"metres": "m", "meters": "m", "seconds": "s", "radians": "rad", "Tesla": "T"}
_SPELLED = (
    "volt:V ampere:A amp:A watt:W farad:F henry:H coulomb:C joule:J newton:N tesla:T weber:Wb"
)
_SPELLED += " hertz:Hz siemens:S metre:m meter:m second:s kelvin:K radian:rad neper:Np"
_COHERENT |= {
    spelling + plural: symbol
    for name, symbol in (pair.split(":") for pair in words(_SPELLED))
    for spelling in (name, name.title())
    for plural in ("", "s")
}
_SPELLED_PREFIX = re.compile("(pico|nano|micro|milli|centi|kilo|mega|giga|tera)([a-z]{3,})")
_CYRILLIC = "м:m с:s А:A В:V Вт:W Ом:Ω Ф:F Гн:H Кл:C Дж:J Н:N Тл:T Вб:Wb Гц:Hz См:S г:g эВ:eV дБ:dB"
_CYRILLIC_PREFIXES = ": п:p н:n мк:µ м:m с:c к:k М:M Г:G"
_FROM_CYRILLIC = {
    prefix + name: latin_prefix + latin
    for prefix, latin_prefix in (pair.split(":") for pair in words(_CYRILLIC_PREFIXES))
    for name, latin in (pair.split(":") for pair in words(_CYRILLIC))
}
#: Things that are counted, which have the unit 1.
COUNTS = frozenset(
    words(
        "turn turns Windungen Wdg spire spires espiras vueltas varv витков electron electrons "
        "Elektronen protons photon photons Photonen atoms molecules ions particles lines slits"
    )
)
#: Units outside the SI, as they are defined. Loading Pint for them would take most of a second.
_DEFINED = {
    name: (Fraction(size), unit)
    for names, size, unit in (
        ("g", "1e-3", "kg"), ("eV", "1.602176634e-19", "J"), ("erg", "1e-7", "J"),
        ("Wh", "3600", "J"), ("bar", "1e5", "Pa"), ("atm", "101325", "Pa"), ("Å", "1e-10", "m"),
        ("mil", "2.54e-5", "m"), ("inch inches", "0.0254", "m"), ("ft", "0.3048", "m"),
        ("mi miles", "1609.344", "m"), ("min minutes", "60", "s"), ("h hours", "3600", "s"),
        ("gauss Gauss", "1e-4", "T"), ("micron microns", "1e-6", "m"), ("dm", "0.1", "m"),
        ("litre litres liter liters", "1e-3", "m^3"), ("angstrom angstroms", "1e-10", "m"),
        ("debye Debye", "3.33564095198152e-30", "C m"), ("days", "86400", "s"),
        ("yr years", "31557600", "s"),
    )
    for name in words(names)
}  # fmt: skip
_TAKE_PREFIXES = ("g", "eV", "bar", "Wh")
DEGREES = frozenset({"°", "deg", "degrees"})
#: Each level with its reference, in decibels above the SI unit, and that unit.
LEVELS: dict[str, tuple[int | Fraction, str]] = {
    "dB": (0, "1"), "dBi": (0, "1"), "dBic": (0, "1"), "dBc": (0, "1"),
    "dBd": (Fraction("2.15"), "1"), "dBW": (0, "W"), "dBm": (-30, "W"), "dBmW": (-30, "W"),
    "dBµW": (-60, "W"), "dBkW": (30, "W"), "dBsm": (0, "m^2"), "dBHz": (0, "Hz"), "dBK": (0, "K"),
    "dBV": (0, "V"), "dBmV": (-60, "V"), "dBµV": (-120, "V"), "dBµA": (-120, "A"),
    "dBV/m": (0, "V/m"), "dBmV/m": (-60, "V/m"), "dBµV/m": (-120, "V/m"), "dBµA/m": (-120, "A/m"),
}  # fmt: skip
#: The levels of amplitudes, which have 20 dB to a decade where the others have 10.
FIELD_LEVELS = frozenset(name for name, (_, unit) in LEVELS.items() if unit[0] in "VA")

_SIUNITX = {
    "metre": "m", "meter": "m", "second": "s", "ampere": "A", "kelvin": "K", "hertz": "Hz",
    "newton": "N", "pascal": "Pa", "joule": "J", "watt": "W", "coulomb": "C", "volt": "V",
    "Omega": "Ω", "siemens": "S", "farad": "F", "weber": "Wb", "henry": "H", "tesla": "T",
    "radian": "rad", "steradian": "sr", "neper": "Np", "decibel": "dB", "gram": "g",
    "kilogram": "kg", "electronvolt": "eV", "angstrom": "Å", "minute": "min", "hour": "h",
    "degree": "°", "percent": "%", "%": "%", "kohm": "kΩ", "Mohm": "MΩ", "bel": "B",
}  # fmt: skip
_SIUNITX_PREFIXES = {
    "atto": "a", "femto": "f", "pico": "p", "nano": "n", "mu": "µ", "milli": "m", "centi": "c",
    "kilo": "k", "mega": "M", "giga": "G", "tera": "T", "peta": "P", "deci": "d",
}  # fmt: skip
SIUNITX_COMMANDS = frozenset("\\" + name for name in (*_SIUNITX, *_SIUNITX_PREFIXES, "per"))
_SIUNITX_POWERS = {"square": 2, "cubic": 3, "squared": 2, "cubed": 3}
SYMBOLS = {r"\mu": "µ", r"\Omega": "Ω", r"\cdot": " ", r"\%": "%", r"\degree": "°"}
_RAISED_BRACKET = re.compile(r"\(([^()]+)\)\^(-?\d) ?")
_FACTOR = re.compile(r"\s*(/?)\s*(\(?)([A-Za-zА-яµΩÅ°%]+)(?:\^\(?(-?\d+)\)?)?(\)?)[ .*]*")

Factors = tuple[tuple[str, int], ...]


def siunitx_text(pieces: list[str]) -> str:
    r"""`\kilo\volt\per\square\metre` as `kV m^-2`."""
    text, power = "", 1
    # siunitx has its own \N and \H, whatever they mean elsewhere.
    source = re.sub(
        r"\\(?:mathbb|mathbf|vec)\0(?: \0)?(?:\{\0(\w)\0\}|(\w))", r"\\\1\2", "\0".join(pieces)
    )
    source = re.sub(r"\\tothe(?=\0)", "^", source)
    for piece in source.split("\0"):
        name = piece[1:]
        if not piece.startswith("\\"):
            if piece == "^" and (unraised := re.search(r"\^(-?)1 $", text)):
                text, piece = text[: unraised.start()], "^" + unraised[1]
            text += {"{": "", "}": " " * text[-1:].isdigit(), "~": " "}.get(piece, piece)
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
        elif name in (",", ";", " ", "cdot"):
            text += " "
        elif name in ("text", "mathrm", "ensuremath"):
            continue
        else:
            text += f"{_SIUNITX.get(name, name)}^{power} "
            power = 1
    return text.strip()


def _is_symbol(name: str) -> bool:
    if name in _COHERENT or name in _DEFINED or name in LEVELS or name in DEGREES or name == "%":
        return True
    if name in COUNTS:
        return True
    prefixable = name[1:] in _COHERENT or name[1:] in _TAKE_PREFIXES
    return name[0] in PREFIXES and prefixable and name not in ("as", "am", "aA", "cs", "um", "Tm")


@lru_cache(maxsize=1000)
def factors(text: str) -> Factors | None:
    """`V/m^2` as (("V", 1), ("m", -2)), or None if the text is no unit."""
    for command, symbol in SYMBOLS.items():
        text = text.replace(command + " ", symbol).replace(command, symbol)
    text = text.replace("^\\circ", "°").replace("° ", "°").replace("μ", "µ").replace("µ ", "µ")
    text = text.strip().strip("[]").replace("$", "").removeprefix("1")
    text = _RAISED_BRACKET.sub(_with_power_inside, text)
    found: list[tuple[str, int]] = []
    position, below = 0, False
    while position < len(text):
        if not (match := _FACTOR.match(text, position)):
            return None
        below |= bool(match[1])
        name, power = match[3].replace("um", "µm") if len(match[3]) == 2 else match[3], match[4]
        name = _FROM_CYRILLIC.get(name, name).replace("dBu", "dBµ")
        if spelled := _SPELLED_PREFIX.fullmatch(name.lower()):
            prefix = _SIUNITX_PREFIXES.get(spelled[1], "µ")
            name = prefix + _COHERENT.get(spelled[2], _SIUNITX.get(spelled[2].rstrip("s"), "?"))
        cuts = (n for n in range(1, len(name)) if _is_symbol(name[:n]) and _is_symbol(name[n:]))
        if name == "ms" and power in ("-1", "-2") and not found:
            names = ["m", "s"]  # a speed far more often than a rate
        elif _is_symbol(name):
            names = [name]
        elif not (name.islower() or name[0] == "°" or name[1:] in ("ns", "ps")) and (
            cut := next(cuts, 0)
        ):
            names = [name[:cut], name[cut:]]  # Vs, Am, Nm
        else:
            return None
        sign = -1 if below else 1
        found += [(first, sign) for first in names[:-1]] + [(names[-1], sign * int(power or 1))]
        position = match.end()
    return _with_whole_level(found) or None


def _with_power_inside(match: re.Match[str]) -> str:
    """(A s)^2 as (A^2 s^2)."""
    inside = factors(match[1]) or ()
    return f"({' '.join(f'{name}^{power * int(match[2])}' for name, power in inside) or '?'})"


def _with_whole_level(found: list[tuple[str, int]]) -> Factors:
    """dB µV/m is one level, however it is spaced."""
    while len(found) > 1 and found[0][0] in LEVELS and found[0][1] == abs(found[1][1]) == 1:
        name = found[0][0] + "/" * (found[1][1] < 0) + found[1][0].replace("u", "µ")
        if name not in LEVELS:
            break
        found[:2] = [(name, 1)]
    return tuple(found)


def typed_unit(text: str) -> str:
    """A unit as it is typed in prose, such as `μW/cm²`, in the spelling that `factors` reads."""
    return text.replace("²", "^2").replace("³", "^3").replace("μ", "µ").replace("·", " ")


@cache
def size_of(name: str) -> tuple[Fraction, Dimension]:
    """One unit's value in SI units, and its dimension."""
    if name in _COHERENT:
        return Fraction(1), Dimension.parse(_COHERENT[name])
    if name in LEVELS or name in COUNTS:
        return Fraction(1), Dimension()
    if name == "%" or name in DEGREES:
        return Fraction(1, 100) if name == "%" else Fraction(math.pi / 180), Dimension()
    if name in _DEFINED:
        return _DEFINED[name][0], Dimension.parse(_DEFINED[name][1])
    size, dimension = size_of(name[1:])
    return size * Fraction(10) ** PREFIXES[name[0]], dimension
