"""Reads values as people type them: 2.4GHz, 30°, 20dBm, 4-0.1j, pi/4, copper, lists and ranges."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from emsym.errors import UnknownNameError
from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.errors import DomainError
from emsym.formulas.runtime.materials import CONDUCTIVITIES
from emsym.formulas.runtime.reference import context
from emsym.formulas.runtime.units import Conversion, CyclesError, from_text

MOST_POINTS = 1_000_000
_FEW_POINTS = 400
_LONGEST_VALUE = 1200
_HIGHEST_LEVEL = 3000
#: Dashes and invisible marks come along when a value is copied from a document.
_PASTED = str.maketrans("−–", "--", "\u200b\ufeff")
_DECIMAL_COMMA = re.compile(
    r"[-+]?(?:\d{1,3}(?:,\d{3})*,0\d\d\b"
    r"|(?:(?:\d+[-+])?\d+|[1-9]\d{0,2}(?:\.\d{3})+),\d+"
    r"(?:[eE][-+]?\d+|[-+]\d+(?:,\d+)?[ji])?\D*$)"
)

_REAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"
_NUMBER = re.compile(
    rf"""(?: (?P<imaginary>[-+]?{_REAL})[ji]\b
           | (?P<real>[-+]?(?:{_REAL}|inf\b))? (?P<pi>[-+*]?(?:pi|π)\b)? (?:/(?P<below>{_REAL}))?
             (?: \s*(?P<sign>[-+])\s* (?:(?P<after>{_REAL})[ji]|[ji](?P<before>{_REAL})) )?
         ) \s*(?P<unit>.*)""",
    re.VERBOSE | re.DOTALL,
)
_TWO_PI_TIMES = re.compile(r"2 ?\*? ?(?:pi|π) ?[*×] ?(?=[\d.])")
_RANGE = "a range is START:STOP:COUNT, or START:STOP:COUNT:log"


class Values(NamedTuple):
    """mpmath numbers in SI units, and whether they are a range with equal ratios."""

    values: list[Any]
    is_log: bool = False


class _Value(NamedTuple):
    number: Any
    unit: str
    #: Whether it was written as 2π times a number, which makes hertz angular.
    times_two_pi: bool = False


def is_bare_number(text: str) -> bool:
    try:
        context().convert(text)
    except (TypeError, ValueError, ArithmeticError, AttributeError):
        return False
    return True


def read_values(parameter: Parameter, text: str, digits: int) -> Values:
    """The values are good for `digits` digits."""
    # More than any evaluation works with, so that the cosine of 90° is found to be zero.
    context().dps = 20 * (digits + 100)
    text = re.sub(r"\s+", " ", text.translate(_PASTED)).strip()
    if max(map(len, text.split(","))) > _LONGEST_VALUE:
        raise DomainError(f"a value of {parameter.name} has over {_LONGEST_VALUE} characters")
    if re.search(r"\d,\d", text) and re.search("[:;]", text):
        raise DomainError(f"{parameter.name}={text} has a decimal comma: write a decimal point")
    if ":" not in text:
        if _DECIMAL_COMMA.match(text):
            raise DomainError(
                f"{parameter.name}={text} is ambiguous: write a decimal point, "
                "or in a list give each value a point or a unit"
            )
        return Values(_read_together(parameter, text.split(",")).values)
    start, stop, *options = text.split(":")
    is_log = options[-1:] == ["log"]
    counts = options[: len(options) - is_log] or ["11"]
    if (
        len(counts) > 1
        or not re.fullmatch(r"[0-9]{1,7}", counts[0])
        or not 2 <= int(counts[0]) <= MOST_POINTS
    ):
        raise DomainError(
            f"cannot read {parameter.name}={text}: {_RANGE}, with COUNT from 2 to {MOST_POINTS}"
        )
    (low, high), in_decibels = _read_together(parameter, [start, stop])
    steps, is_log = int(counts[0]) - 1, is_log or in_decibels
    if parameter.domain.whole and not options and 1 <= abs(high - low) < MOST_POINTS:
        steps = int(abs(high - low))
    if not context().isfinite(high - low):
        raise DomainError(f"the range of {parameter.name} must be finite")
    if is_log or steps > _FEW_POINTS:
        context().dps = 2 * digits + 30
        low, high = +low, +high
    if not is_log:
        return Values([(low * (steps - n) + high * n) / steps for n in range(steps + 1)])
    if (low * high).imag or not (low * high).real > 0:
        raise DomainError(
            f"the ends of a log range of {parameter.name} must have one sign, and not be 0"
        )
    ratios = [(high / low) ** (context().mpf(n) / steps) for n in range(steps)]
    return Values([*(low * ratio for ratio in ratios), high], is_log=True)


def _read_together(parameter: Parameter, texts: list[str]) -> Values:
    """A unit on the last value serves those that have none, as in 1:10GHz."""
    values = [_value(parameter, text.strip()) for text in texts]
    values = [value._replace(unit=value.unit or values[-1].unit) for value in values]
    conversions = [_conversion(parameter, value) for value in values]
    return Values(
        [_exactly(parameter, c, v.number) for c, v in zip(conversions, values, strict=True)],
        all(conversion.decade is not None for conversion in conversions),
    )


def _value(parameter: Parameter, text: str) -> _Value:
    if parameter.unit == "S/m" and text[:1].isalpha() and not re.match(r"(inf|pi|π)\b", text):
        if text.lower() not in CONDUCTIVITIES:
            unknown = UnknownNameError("material", text, CONDUCTIVITIES)
            raise DomainError(f"{unknown}\nThe materials are {', '.join(CONDUCTIVITIES)}")
        return _Value(context().mpf(CONDUCTIVITIES[text.lower()]), "S/m")
    if turn := _TWO_PI_TIMES.match(text):
        number, unit = _split(parameter, text[turn.end() :])
        return _Value(2 * context().pi * number, unit, times_two_pi=True)
    return _Value(*_split(parameter, text))


def _split(parameter: Parameter, text: str) -> tuple[Any, str]:
    mp, found = context(), _NUMBER.fullmatch(re.sub(r"^\((.*)\)", r"\1", text))
    if found is None or not (found["imaginary"] or found["real"] or found["pi"]):
        raise DomainError(f"cannot read {parameter.name}={text}: it must start with a number")
    if found["imaginary"]:
        return mp.mpc(0, found["imaginary"]), found["unit"]
    number = mp.mpf(found["real"] or 1)
    if found["pi"]:
        if found["real"] and found["pi"][0] in "+-":
            raise DomainError(f"cannot read {parameter.name}={text}: sums are not evaluated")
        number *= -mp.pi if found["pi"][0] == "-" else +mp.pi
    if found["below"]:
        if not mp.mpf(found["below"]):
            raise DomainError(f"{parameter.name}={text} divides by zero")
        number /= mp.mpf(found["below"])
    if found["sign"]:
        number += mp.mpc(0, found["sign"] + (found["after"] or found["before"]))
    return number, found["unit"]


def _conversion(parameter: Parameter, value: _Value) -> Conversion:
    try:
        return from_text(parameter, value.unit) if value.unit else Conversion()
    except CyclesError as error:
        if value.times_two_pi or not value.number:
            return from_text(replace(parameter, unit="Hz"), value.unit)
        frequency = f"{context().nstr(value.number.real, 15).removesuffix('.0')}{value.unit}"
        raise DomainError(
            f"{error}. For 2π times that frequency, write '{parameter.name}=2pi*{frequency}'"
        ) from None


def _exactly(parameter: Parameter, conversion: Conversion, number: Any) -> Any:
    """Decimal factors, degrees and decibels are exact."""
    mp = context()
    if conversion == Conversion():
        return number
    scale = mp.mpf(f"{conversion.scale:.15g}")
    turn = Fraction(conversion.scale / math.pi).limit_denominator(10**6)
    if "rad" in parameter.unit and math.isclose(turn * math.pi, conversion.scale, rel_tol=1e-15):
        scale = mp.pi * turn.numerator / turn.denominator
    if conversion.decade is not None:
        if number.imag or abs(number) > _HIGHEST_LEVEL:
            raise DomainError(
                f"a level of {parameter.name} must be real, and within ±{_HIGHEST_LEVEL} dB"
            )
        return mp.power(10, number / conversion.decade) * scale
    if conversion.to_nepers:
        scale *= mp.ln10 / 20
    return number * scale + mp.mpf(f"{conversion.offset:.15g}")
