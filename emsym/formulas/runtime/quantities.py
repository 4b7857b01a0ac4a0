"""Reads values as people type them: 2.4GHz, 30°, 4-0.1j, pi/4, a list, or a range."""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import cache
from typing import Any

from emsym.formulas.runtime.containers import magnitude, pint_unit
from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.errors import DomainError
from emsym.formulas.runtime.reference import context

MOST_POINTS = 1_000_000
_FEW_POINTS = 400
_LONGEST_VALUE = 1200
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
# Pint would evaluate arithmetic, so a unit is checked to be only names with small powers.
_FACTOR = r"(?:[^\W\d]+|[°%])(?:(?:\^|\*\*)?[-⁻]?[\d¹²³])?"
_UNIT = re.compile(rf"(?:1?/)?{_FACTOR}(?:[ */·]{_FACTOR})*")
_RANGE = "a range is START:STOP:COUNT, or START:STOP:COUNT:log"


def read_values(parameter: Parameter, text: str, digits: int) -> list[Any]:
    """The values in the parameter's unit, as mpmath numbers that are good for `digits` digits."""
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
        return _read_together(parameter, text.split(","))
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
    (low, high), steps = _read_together(parameter, [start, stop]), int(counts[0]) - 1
    if not context().isfinite(high - low):
        raise DomainError(f"the range of {parameter.name} must be finite")
    if is_log or steps > _FEW_POINTS:
        context().dps = 2 * digits + 30
        low, high = +low, +high
    if not is_log:
        return [(low * (steps - n) + high * n) / steps for n in range(steps + 1)]
    if (low * high).imag or not (low * high).real > 0:
        raise DomainError(
            f"the ends of a log range of {parameter.name} must have one sign, and not be 0"
        )
    return [low * (high / low) ** (context().mpf(n) / steps) for n in range(steps)] + [high]


def _read_together(parameter: Parameter, texts: list[str]) -> list[Any]:
    """A unit on the last value serves those that have none, as in 1:10GHz."""
    numbers, units = zip(*(_split(parameter, text.strip()) for text in texts), strict=True)
    return [
        number * _scale(parameter, unit or units[-1])
        for number, unit in zip(numbers, units, strict=True)
    ]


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


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _scale(parameter: Parameter, unit: str) -> Any:
    """How many of the parameter's unit this one is. Decimal factors and degrees are exact."""
    import pint

    mp = context()
    if unit in ("", parameter.unit):
        return mp.one
    spelled = re.sub(r"(?<=[^\W\d])(-?[0-9])", r"^\1", re.sub(r"^/", "1/", pint_unit(unit)))
    try:
        if not _UNIT.fullmatch(unit):
            raise ValueError(unit)
        one, two = (
            float(magnitude(parameter, _registry().Quantity(n, spelled))) for n in (1.0, 2.0)
        )
    except DomainError:
        raise
    except (pint.PintError, ValueError, TypeError, ArithmeticError, RecursionError):
        raise DomainError(f"cannot read the unit {unit!r} of {parameter.name}") from None
    if not math.isclose(two, 2 * one):
        raise DomainError(f"give {parameter.name} on a linear scale, not in {unit}")
    turn = Fraction(one / math.pi).limit_denominator(10**6)
    if "rad" in parameter.unit and turn and math.isclose(turn * math.pi, one, rel_tol=1e-15):
        return mp.pi * turn.numerator / turn.denominator
    return mp.mpf(f"{one:.15g}")
