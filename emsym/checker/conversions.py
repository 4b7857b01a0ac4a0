"""Equations between quantities that only correspond, such as 1 eV = 11604 K."""

from __future__ import annotations

from itertools import product

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.written import UNITS, si_unit, si_value
from emsym.checker.claims import Claim, Side
from emsym.checker.expansion import symbols_in
from emsym.checker.knowledge import table
from emsym.checker.readings import Sides
from emsym.latex import units

#: The constants that physicists set to 1, by their name in the table of laws.
_BRIDGES = {"k_B": "J/K", "h": "J s", "c_0": "m/s"}
#: Such statements are often rough, as in 1 eV ≈ 10⁴ K.
_ROUGHNESS = 0.2


def _is_conversion(sides: Sides) -> bool:
    """Whether both sides are quantities with units, and have no letters."""
    found = symbols_in(sides.lhs), symbols_in(sides.rhs)
    return all(symbols and symbols <= set(UNITS) for symbols in found)


def changes_units(sides: Sides) -> bool:
    """Whether two plain quantities differ in their dimensions."""
    if not _is_conversion(sides):
        return False
    ratio = (sides.lhs / sides.rhs).as_independent(*UNITS, as_Add=False)[1]
    return all(base in UNITS for base in ratio.as_powers_dict())


def correspondence(claim: Claim, sides: Sides) -> str | None:
    """Why a conversion can be called neither right nor wrong, if that is so."""
    if claim.sign not in ("=", "≈", "~") or not _is_conversion(sides):
        return None
    if {_counts(claim.left), _counts(claim.right)} == {"cycles", "radians"}:
        return "hertz count cycles and rad/s radians, so the sides are different quantities"
    ratio = sides.lhs / sides.rhs
    if not changes_units(sides) or not si_value(ratio).is_positive:
        return None
    values = {
        name: value for kind in table("laws")["constants"].values() for name, value in kind.items()
    }
    k, h, c = (values[name] * si_unit(Dimension.parse(unit)) for name, unit in _BRIDGES.items())
    for planck, a, b, d in product((h, h / (2 * sp.pi)), (-1, 0, 1), (-1, 0, 1), range(-2, 3)):
        rest = ratio * k**a * planck**b * c**d
        if rest.is_number and abs(rest - 1) < _ROUGHNESS:
            return "its units differ, but it holds if c, h or Boltzmann's constant is left out"
    return None


def _counts(side: Side) -> str:
    """What a plain frequency counts. With a π or a product in it, 2π may have been put in."""
    found = [units.factors(node.value) or () for node in side.nodes if node.kind == "unit"]
    figures = sum(node.kind == "number" for node in side.nodes)
    figures -= 2 * sum(node.value == "10" and node.upper is not None for node in side.nodes)
    if len(found) != 1 or figures > 1 or any(node.kind == "letter" for node in side.nodes):
        return ""
    names = [name for name, power in found[0] if power == 1]
    if any(name.endswith("Hz") for name in names):
        return "cycles"
    return "radians" if any(name.endswith("rad") for name in names) else ""
