"""Conversions that the figures alone cannot decide, such as 1 eV = 11604 K."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import product

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.written import UNITS, si_unit, si_value
from emsym.checker.claims import Claim, Side
from emsym.checker.expansion import symbols_in
from emsym.checker.knowledge import constants
from emsym.checker.readings import Manner, Sides, converts_nepers, is_linear, unit_names
from emsym.latex.units import LEVELS, factors

#: The constants that physicists set to 1, by their name in the table of laws.
_BRIDGES = {"k_B": "J/K", "h": "J s", "c_0": "m/s"}
#: Such statements are often rough, as in 1 eV ≈ 10⁴ K.
_ROUGHNESS = 0.2
_ABSOLUTE_LEVELS = ("dBm", "dBW")


def _figures(side: Side) -> int:
    """A power of ten, with its exponent, is part of the figure before it."""
    powers = sum(node.is_power_of_ten for node in side.nodes)
    return sum(node.kind == "number" for node in side.nodes) - 2 * powers


def is_plain(side: Side) -> bool:
    """Whether a side is one figure and its unit. In more, a number may hide a unit, or 2π."""
    worked = any(node.kind in ("letter", "function", "sqrt", "frac") for node in side.nodes)
    return _figures(side) <= 1 and not worked


def omits_a_unit(side: Side) -> bool:
    """Whether a power of ten stands among figures that do not all have a unit, as c often does."""
    has_power = any(node.is_power_of_ten for node in side.nodes)
    return has_power and _figures(side) > sum(node.kind == "unit" for node in side.nodes)


def without_figure(side: Side, value: sp.Expr) -> sp.Expr:
    """The unit alone of a plain side, whose one figure can hide no other. An eV measures much."""
    names = unit_names(side.nodes)
    if not is_plain(side) or value == 0 or any(name.endswith("eV") for name in names):
        return value
    unit = value.as_independent(*UNITS, as_Add=False)[1]
    return unit if symbols_in(unit) else value


def dimension_of(value: sp.Expr) -> Dimension | None:
    """That of a number times a unit, and None for anything else."""
    unit = value.as_independent(*UNITS, as_Add=False)[1]
    powers = {base: power for base, power in unit.as_powers_dict().items() if base != 1}
    if not set(powers) <= set(UNITS) or not all(sp.S(p).is_Rational for p in powers.values()):
        return None
    return Dimension(tuple(Fraction(str(powers.get(base, 0))) for base in UNITS))


def changes_units(sides: Sides) -> bool:
    """Whether the sides are quantities with no letters, and differ in their dimensions."""
    found = symbols_in(sides.lhs), symbols_in(sides.rhs)
    if not all(symbols and symbols <= set(UNITS) for symbols in found):
        return False
    ratio = (sides.lhs / sides.rhs).as_independent(*UNITS, as_Add=False)[1]
    return all(base in UNITS for base in ratio.as_powers_dict())


def _is_referred_level(unit: str) -> bool:
    found = factors(unit) or ()
    return len(found) > 1 and found[0][0] == "dB" and found[1][1] > 0


def correspondence(claim: Claim, sides: Sides) -> str | None:
    """Why a conversion can be called neither right nor wrong, if that is so."""
    if claim.sign not in ("=", "≈", "~") or not (is_plain(claim.left) and is_plain(claim.right)):
        return None
    names = unit_names(claim.nodes)
    if any(_is_referred_level(node.value) for node in claim.nodes if node.kind == "unit"):
        return "a level with a reference of its own, such as dBµV, is not supported"
    if all(any(name.endswith(unit) for name in names) for unit in ("Hz", "rad")):
        return "hertz count cycles and rad/s radians, so the sides are different quantities"
    if not changes_units(sides) or not si_value(ratio := sides.lhs / sides.rhs).is_positive:
        return None
    values = constants()
    k, h, c = (values[name] * si_unit(Dimension.parse(unit)) for name, unit in _BRIDGES.items())
    for planck, a, b, d in product((h, h / (2 * sp.pi)), (-1, 0, 1), (-1, 0, 1), range(-2, 3)):
        rest = ratio * k**a * planck**b * c**d
        if rest.is_number and abs(rest - 1) < _ROUGHNESS:
            return "its units differ, but it holds if c, h or Boltzmann's constant is left out"
    return None


def misreads_units(claim: Claim, premises: Iterable[Claim], manner: Manner) -> bool:
    """Whether a reading drops a unit that the author cannot have meant to be dropped."""
    names = unit_names(claim.nodes)
    if "face-value" in manner.unusual and "°" in names:
        terms = claim.left.tree.children
        return len(terms) == 1 and terms[0].children[0].value in ("asin", "acos", "atan")
    if "plain-level" in manner.unusual and set(_ABSOLUTE_LEVELS) <= set(names):
        return is_plain(claim.left) and is_plain(claim.right)
    earlier = [node for premise in premises for node in premise.nodes]
    in_nepers = "Np" in unit_names(earlier) and "dB" in names and "Np" not in names
    return in_nepers and not (
        "neper" in manner.unusual or converts_nepers((*claim.nodes, *earlier))
    )


def mislabels_level(claim: Claim, manner: Manner) -> str | None:
    """Why figures that agree may still not be the same level."""
    left, right = (unit_names(side.nodes) for side in (claim.left, claim.right))
    logarithm = any(node.kind == "function" for node in claim.left.nodes)
    if logarithm and (*left[-1:], *right) in (("mW", "dBW"), ("W", "dBm")):
        numbers = [node.value for node in claim.left.nodes if node.kind == "number"]
        if numbers[-1:] == ["1"]:
            return f"the figures agree, but the reference 1 {left[-1]} is not that of {right[0]}"
    plain = is_plain(claim.left) and is_plain(claim.right) and not manner.unusual
    if plain and not (left and right) and set(left + right) & set(LEVELS):
        return "the figures agree, but a level in decibels is not the ratio that it stands for"
    return None


def needs_ratio(claim: Claim, premises: Iterable[Claim]) -> bool:
    """Whether one value in decibels goes into a linear result, with no conversion written."""
    earlier = [node for premise in premises for node in premise.nodes]
    levels = sum(name in LEVELS for name in unit_names(earlier))
    raised = any(node.is_power_of_ten for node in claim.left.nodes)
    return (
        levels == 1
        and is_linear(claim.right.tree)
        and "Np" not in unit_names(claim.nodes)
        and not (raised or converts_nepers(claim.nodes))
    )


def adds_powers(claim: Claim) -> bool:
    """Whether two levels in dBm stand on one side, whose figures do not add as their powers do."""
    return any(
        sum(name in _ABSOLUTE_LEVELS for name in unit_names(side.nodes)) > 1
        for side in (claim.left, claim.right)
    )
