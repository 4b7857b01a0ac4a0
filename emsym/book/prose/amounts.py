"""A number with a unit: its conversion, and its LaTeX."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from emsym.book.prose.records import ProseError
from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.units import DECIBELS_PER_NEPER, from_text

#: The names in a unit that are not set in upright letters as they stand.
_SPELLINGS = {
    "deg": r"^{\circ}",
    "%": r"\%",
    "eps_0": r"\epsilon_{0}",
    "mu_0": r"\mu_{0}",
}
#: Constants that serve as units, by their names in Pint.
_CONSTANTS = {"eps_0": "vacuum_permittivity", "mu_0": "vacuum_permeability"}
_NAME = re.compile(r"\^(-?\d|\(.*?\))|(\w+|%)| ")


@dataclass(frozen=True)
class Amount:
    value: complex
    unit: str
    #: The function or result that computed it.
    source: str | None = None

    def for_(self, parameter: Parameter) -> complex | float:
        """In the parameter's unit. A frequency in hertz serves for an angular one."""
        value = self.value if self.value.imag else self.value.real
        if parameter.unit == "rad/s" and self.unit.endswith("Hz"):
            return 2 * math.pi * self.for_(Parameter(parameter.name, "Hz"))
        if not parameter.unit and self.unit == "deg":
            parameter = Parameter(parameter.name, "rad")
        converted = complex(from_text(parameter, _CONSTANTS.get(self.unit, self.unit))(value))
        return converted if converted.imag else converted.real

    def to(self, unit: str) -> Amount:
        """From an SI unit. A pure number in decibels is taken for a ratio of powers."""
        if self.unit == "rad/s" and unit.endswith("Hz"):
            return Amount(self.value / (2 * math.pi), "Hz", self.source).to(unit)
        own = "rad" if unit == "deg" and not self.unit else self.unit
        answer = Parameter("the answer", own, decibels=None if own else 10)
        back = from_text(answer, _CONSTANTS.get(unit, unit))
        if back.decade is None:
            scale = back.scale / (DECIBELS_PER_NEPER if back.to_nepers else 1)
            return Amount((self.value - back.offset) / scale, unit, self.source)
        if self.value.imag or self.value.real <= 0:
            raise ProseError(f"only a positive number has a level in {unit}")
        return Amount(back.decade * math.log10(self.value.real / back.scale), unit, self.source)

    def latex(self, digits: int | None, minus_i: bool) -> str:
        """With no `digits`, it has all that it was typed with."""
        real, imag = self.value.real, self.value.imag
        if digits:  # A part that rounding hides beside the other is left out.
            real, imag = (x * (abs(x) > abs(self.value) / 10 ** (digits + 3)) for x in (real, imag))
        number = _real(real, digits)
        if imag:
            sign = "-" if (imag < 0) != minus_i else "+"
            turned = rf"{'i' if minus_i else 'j'}\,{_real(abs(imag), digits)}"
            number = f"{number} {sign} {turned}" if real else f"{sign.strip('+')}{turned}"
            number = f"({number})" if real and self.unit else number
        gap = r"\," if self.unit not in ("", "deg") else ""
        power = "{}" if self.unit == "deg" and "^" in number else ""
        return f"{number}{gap}{power}{_NAME.sub(_unit_part, self.unit)}"


def _real(value: float, digits: int | None) -> str:
    if math.isinf(value):
        return "-" * (value < 0) + r"\infty"
    mantissa, exponent = f"{value:z.{(digits or 12) - 1}e}".split("e")
    power = int(exponent)
    plain = -3 <= power < max(5, digits or 0)
    if plain:
        mantissa = f"{float(f'{mantissa}e{power}'):.{max((digits or 12) - 1 - power, 0)}f}"
    # A given number, and an answer that is exact, need no zeros to show their precision.
    exact = math.isclose(float(mantissa) * (1 if plain else 10.0**power), value, rel_tol=1e-9)
    if "." in mantissa and (exact or not digits):
        mantissa = mantissa.rstrip("0").removesuffix(".")
    return mantissa if plain else rf"{mantissa} \times 10^{{{power}}}".removeprefix(r"1 \times ")


def _unit_part(found: re.Match[str]) -> str:
    power, name = found.groups()
    if not name:
        return f"^{{{power.strip('()')}}}" if power else r"\,"
    if name in _SPELLINGS:
        return _SPELLINGS[name]
    upright = re.sub("[µμ]|^u(?=.)", r"\\mu ", re.sub("Ω|ohm", r"\\Omega ", name))
    return re.sub(r"(?<![\\a-zA-Z])[a-zA-Z]+", r"\\mathrm{\g<0>}", upright).strip()
