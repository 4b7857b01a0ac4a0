"""Physical dimensions as powers of the SI base units."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from emsym.errors import EmsymError

BASE_UNITS = ("kg", "m", "s", "A", "K")


class DimensionError(EmsymError):
    """Terms whose units do not match, or a unit that is not known."""


@dataclass(frozen=True)
class Dimension:
    """Powers of kilogram, metre, second, ampere and kelvin."""

    powers: tuple[Fraction, ...] = (Fraction(0),) * len(BASE_UNITS)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Fractions hash slowly, and the checker looks dimensions up by the million."""
        return hash(self.powers)

    @classmethod
    def parse(cls, unit: str) -> Dimension:
        """Read a unit such as `V/m`, `A m` or `W/(m^2 Hz)`. All that follows `/` divides."""
        total = cls()
        for index, side in enumerate(unit.split("/")):
            for word in re.split(r"[\s()*·]+", side.strip()):
                name, _, power = word.partition("^")
                if name in ("", "1"):
                    continue
                if name not in _UNITS or not re.fullmatch(r"(-?\d+)?", power):
                    known = ", ".join(_UNITS)
                    raise DimensionError(f"cannot read {word!r} in {unit!r}; use these: {known}")
                total *= _UNITS[name] ** (int(power or 1) * (-1 if index else 1))
        return total

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, exponent: int | Fraction) -> Dimension:
        return Dimension(tuple(a * exponent for a in self.powers))

    def __str__(self) -> str:
        """The shortest spelling that has at most one derived unit."""
        spellings = []
        for rank, name in enumerate(("", *_PREFERRED)):
            rest = self / _UNITS[name] if name else self
            factors = [(name, Fraction(1))] if name else []
            factors += [(u, p) for u, p in zip(BASE_UNITS, rest.powers, strict=True) if p]
            cost = sum(_COST.get(u, 1) + abs(p) / 10 for u, p in factors)
            spellings.append((cost, rank, factors))
        return _spell(min(spellings)[2])


def _spell(factors: list[tuple[str, Fraction]]) -> str:
    def word(unit: str, power: Fraction) -> str:
        if power == 1:
            return unit
        return f"{unit}^{power}" if power.denominator == 1 else f"{unit}^({power})"

    above = " ".join(word(u, p) for u, p in factors if p > 0) or "1"
    below = [word(u, -p) for u, p in factors if p < 0]
    if not below:
        return above
    return f"{above}/{below[0]}" if len(below) == 1 else f"{above}/({' '.join(below)})"


DIMENSIONLESS = Dimension()
_UNITS = {
    name: Dimension(tuple(Fraction(name == other) for other in BASE_UNITS)) for name in BASE_UNITS
}
_DERIVED = {
    "rad": "1",
    "sr": "1",
    "Np": "1",
    "dB": "1",
    "Hz": "1/s",
    "N": "kg m/s^2",
    "Pa": "N/m^2",
    "J": "N m",
    "W": "J/s",
    "C": "A s",
    "V": "W/A",
    "Ω": "V/A",
    "ohm": "V/A",
    "S": "A/V",
    "F": "C/V",
    "Wb": "V s",
    "H": "Wb/A",
    "T": "Wb/m^2",
}
for _name, _definition in _DERIVED.items():
    _UNITS[_name] = Dimension.parse(_definition)
_PREFERRED = ("V", "W", "C", "Ω", "S", "F", "H", "T", "N", "J")
# People write V/m and W/m^2 more readily than they write a time or a mass beside a derived unit.
_COST = {"m": Fraction(1, 2), "kg": Fraction(11, 10)}

LENGTH = _UNITS["m"]
