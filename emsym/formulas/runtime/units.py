"""What a unit means for an argument, whether it is written as text or belongs to Pint.

Pint knows the linear units. It takes a hertz for a radian per second and every decibel for a ratio
of powers, and has no dB/km, so those are decided here.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import mul
from typing import Any

import numpy as np

from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.errors import DomainError

#: The names in a unit, each with its power.
Factors = list[tuple[str, float]]

DECIBELS_PER_NEPER = 20 / math.log(10)
FIELD_UNITS = {"V/m", "A/m", "Wb/m", "V", "A", "T", "C/m^2"}
POWER_UNITS = re.compile(r"W(?!b)|J|m\^2$")

# Pint would evaluate arithmetic, so it is handed single names only.
_FACTOR = re.compile(r"([ */·.]?)([^\W\d]+|°[CF]?|%)(?:\^?(-?\d)|\^\((-?\d)\))?")
_NO_UNIT = {"", "1", "-", "none", "unitless"}
_SPELLINGS = {
    **dict.fromkeys(["°C", "deg_C", "degree_C", "degrees_C", "degrees_Celsius", "Celsius"], "degC"),
    "°F": "degF",
    "°": "degree",
    "%": "percent",
    "Ohm": "ohm",
    "Ohms": "ohm",
    "mil": "thou",
    "mils": "thou",  # Pint's mil is an angle
}
_DECIBEL = re.compile(r"(?:delta_)?(?:dB(\w*)|decibels?((?:milli|micro)?watt)?)")
_NEPER = re.compile(r"(?:delta_)?(?:Np|nepers?)")
#: What 0 dB stands for, where the letters after dB are not a unit.
_REFERENCES: dict[str, Factors] = {"": [], "i": [], "d": [], "m": [("mW", 1)], "sm": [("m", 2)]}
#: The gains of those that are antennas. By custom the dipole's is 2.15 dBi.
_ANTENNAS = {"i": 1, "d": 10**0.215}
#: Cables are sold with a loss in dB/100m or dB/100ft.
_PER_MANY = re.compile(r"(.*/) ?(10{1,3}) ?([^\W\d]+)")
_FAR_FROM_ZERO = 2.0**20


class CyclesError(DomainError):
    """Hertz were given for radians per second. Each way in has its own advice."""


@dataclass(frozen=True)
class Conversion:
    """x becomes x × scale + offset, or 10^(x/decade) × scale if it is a level."""

    scale: float = 1.0
    offset: float = 0.0
    decade: float | None = None
    #: Whether decibels also become nepers. It is kept apart so that `scale` stays a short decimal.
    to_nepers: bool = False

    def __call__(self, values: Any) -> Any:
        """In double precision, and in the same container."""
        if self == Conversion():
            return values
        if self.decade is not None:
            if np.iscomplexobj(values):
                raise DomainError("a level in decibels must be real")
            with np.errstate(over="ignore"):
                return 10.0 ** (values / np.float64(self.decade)) * self.scale
        scaled = values * np.float64(self.scale / (DECIBELS_PER_NEPER if self.to_nepers else 1))
        return scaled + self.offset if self.offset else scaled


def pint_unit(unit: str) -> str:
    """Pint's neper is a logarithmic unit, which cannot be divided by a length."""
    return unit.replace("Np", "1")


def from_pint(parameter: Parameter, quantity: Any) -> Conversion:
    factors = list(quantity.unit_items())
    shown = " ".join(f"{name}^{power:g}".removesuffix("^1") for name, power in factors)
    shown = shown.replace("delta_decibel", "decibel") or "none"
    return _conversion(parameter, factors, shown, type(quantity))


def from_text(parameter: Parameter, unit: str) -> Conversion:
    """As people type it, as in dBµV/m, or as netCDF files have it, as in mS m-1."""
    if unit == parameter.unit:
        return Conversion()
    many = _PER_MANY.fullmatch(unit)
    factors = _factors(many[1] + many[3] if many else unit)
    if factors is None:
        raise DomainError(f"cannot read the unit {unit!r} of {parameter.name}")
    conversion = _conversion(parameter, factors, unit, _registry().Quantity)
    return replace(conversion, scale=conversion.scale / int(many[2])) if many else conversion


def is_coherent(unit: str) -> bool:
    """Whether numbers in this unit are SI as they stand."""
    factors = _factors(unit.replace("Np", "rad"))
    try:
        one = _one(factors, _registry().Quantity) if factors is not None else None
        return one is not None and math.isclose(one.to_base_units().magnitude, 1, rel_tol=1e-12)
    except _pint_errors():
        return False


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _pint_errors() -> tuple[type[Exception], ...]:
    import pint

    return pint.PintError, ValueError, TypeError, ArithmeticError


def _factors(unit: str) -> Factors | None:
    text = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("**", "^")
    text = re.sub(r" ?([*/·]) ?", r"\1", " ".join(text.split()))
    text = re.sub(r"^\[(.*)\]$|^dB ?\((.*)\)$", lambda m: m[1] or f"dB{m[2]}", text)
    if text.lower() in _NO_UNIT:
        return []
    if below := re.fullmatch(r"(.*)/\(([^()/]+)\)", text):
        text = f"{below[1]}/{re.sub('[ *·.]', '/', below[2])}"
    text, factors, place = re.sub("^1/", "/", text), [], 0
    while place < len(text):
        found = _FACTOR.match(text, place)
        if found is None or found[1] not in (tuple(" */·.") if place else ("", "/")):
            return None
        power = float(found[3] or found[4] or 1)
        factors.append((_SPELLINGS.get(found[2], found[2]), -power if found[1] == "/" else power))
        place = found.end()
    return factors


def _one(factors: Factors, make: Callable[..., Any]) -> Any:
    units = [make(1.0, name).units ** power for name, power in factors]
    return make(1.0, reduce(mul, units) if units else "")


def _conversion(
    parameter: Parameter, factors: Factors, shown: str, make: Callable[..., Any]
) -> Conversion:
    levels = [f for f in factors if _DECIBEL.fullmatch(f[0]) or _NEPER.fullmatch(f[0])]
    linear = [factor for factor in factors if factor not in levels]
    if len(levels) > 1 or any(power != 1 for _, power in levels):
        raise _mismatch(parameter, shown)
    decibel = _DECIBEL.fullmatch(levels[0][0]) if levels else None
    reference = (decibel[1] or decibel[2] or "") if decibel else ""
    linear += _REFERENCES.get(reference, [(reference, 1)])
    try:
        plain = _by_pint(parameter, _one(linear, make), shown)
    except DomainError:
        raise
    except _pint_errors():
        raise DomainError(f"cannot read the unit {shown!r} of {parameter.name}") from None
    if not levels:
        return plain
    if parameter.unit in ("Np/m", "rad/m", "1/m") and not reference:
        if decibel and parameter.unit != "Np/m":
            raise _mismatch(parameter, shown)
        return replace(plain, to_nepers=bool(decibel))
    decade = _decibels_in_a_decade(parameter, shown)
    if reference in _ANTENNAS and (parameter.unit or decade != 10):
        raise _mismatch(parameter, shown)
    scale = plain.scale * _ANTENNAS.get(reference, 1)
    return Conversion(scale, decade=decade if decibel else decade / DECIBELS_PER_NEPER)


def _by_pint(parameter: Parameter, one: Any, shown: str) -> Conversion:
    make = type(one)
    wanted = make(1.0, pint_unit(parameter.unit))
    if one.dimensionality != wanted.dimensionality:
        raise _mismatch(parameter, shown)
    root = one.to_root_units()
    has_angle = "radian" in dict(root.unit_items())
    if parameter.unit == "Hz" and has_angle:
        raise DomainError(
            f"{parameter.name} counts cycles, in Hz, but its unit is {shown}: "
            "divide the number of rad/s by 2π, and give that in Hz"
        )
    if parameter.unit == "rad/s" and not has_angle and "hertz" in f"{one.units:D}":
        raise CyclesError(f"{parameter.name} is angular, in rad/s, but its unit is {shown}")
    if not parameter.unit and has_angle and root.magnitude != 1:
        raise _mismatch(parameter, shown)

    def at(number: float) -> float:
        return float(make(number, one.units).m_as(wanted.units))

    if not (zero := at(0.0)):
        return Conversion(at(1.0))
    if math.isclose(at(1.0) - zero, zero - at(-1.0), rel_tol=1e-9):
        return Conversion((at(_FAR_FROM_ZERO) - zero) / _FAR_FROM_ZERO, zero)
    # A level that the registry defines. Without a unit of its own, it is a ratio of powers.
    decade = 1 / math.log10(at(1.0) / zero)
    stretch = _decibels_in_a_decade(parameter, shown) / 10 if one.dimensionless else 1
    return Conversion(zero ** (1 / stretch), decade=decade * stretch)


def _decibels_in_a_decade(parameter: Parameter, shown: str) -> int:
    if parameter.decibels is not None:
        return parameter.decibels
    if parameter.unit in FIELD_UNITS:
        return 20
    if POWER_UNITS.match(parameter.unit):
        return 10
    raise DomainError(
        f"{parameter.name} is neither a power nor an amplitude: "
        f"give it on a linear scale, not in {shown}"
    )


def _mismatch(parameter: Parameter, shown: str) -> DomainError:
    expected = f"in {parameter.unit}" if parameter.unit else "a pure number"
    return DomainError(f"{parameter.name} must be {expected}, but its unit is {shown}")
