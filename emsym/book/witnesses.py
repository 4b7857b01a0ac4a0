"""The counterexample of an erratum, in words with maths between dollar signs."""

from __future__ import annotations

import math
import re

import sympy as sp

from emsym.algebra.equality import Witness, number_text
from emsym.book.line_breaks import slashed
from emsym.latex.printer import Printer
from emsym.proof.witnesses import SMALL_VOLUME, PhysicalWitness, unit_of


def witnessed(witness: Witness, printer: Printer) -> str:
    """Values that are not physical are left out; `verify --json` has them."""
    if not isinstance(witness, PhysicalWitness):
        return "The sides differ for a sample that obeys the derived equations." * bool(
            witness.point
        )
    values = [
        f"${slashed(printer(name))} = {_value(value, unit_of(name), printer)}"
        for name, value in witness.point.items()
    ]
    values += ["no other component"] * witness.has_zeros
    listing = " and ".join(filter(None, (", ".join(values[:-1]), *values[-1:])))
    if not witness.has_sides:
        return f"One such solution has {listing}."
    if SMALL_VOLUME in witness.point:
        listing += f", where ${printer(SMALL_VOLUME)}$ is a small volume that stands for the whole"
    left, right = (
        _with_unit(side, unit, printer)
        for side, unit in zip(witness.sides(), witness.units, strict=True)
    )
    first, second = (
        ("derived bound", "printed one") if witness.of_bounds else ("left side", "right")
    )
    along = "in one component " if witness.axes else ""
    along = f"along ${printer(witness.axes[0])}$ " if len(witness.axes) == 1 else along
    sides = f"{along}the {first} is ${left}, and the {second} is ${right}."
    return f"Take {listing}. Then {sides}" if values else sides[0].upper() + sides[1:]


def _value(value: complex, unit: str, printer: Printer) -> str:
    if unit == "rad" and not value.imag:
        return f"{math.degrees(value.real):.4g}$°"
    return _with_unit(number_text(value, 4), unit, printer)


def _with_unit(number: str, unit: str | None, printer: Printer) -> str:
    """The number ends the maths, and its unit follows as text."""
    is_complex = bool(re.search(r"\d[-+]", number))
    latex = re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", number)
    latex = re.sub(r"(?<![\d.])1 \\times ", "", latex).replace("j", rf"\,{printer(sp.I)}")
    latex = f"({latex})" if is_complex and unit else latex
    if unit is None:
        return f"{latex}$ in SI units"
    unit = re.sub(r"^1/(\w+)(?:\^(\d))?$", lambda found: f"{found[1]}^-{found[2] or 1}", unit)
    return f"{latex}$\N{NO-BREAK SPACE}{unit}".strip()
