"""The point that an oscillating integral comes from, and the curvatures of its phase there."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.identities import worked_out
from emsym.algebra.stationary_phase import amplitude_and_phase, with_signs
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied
from emsym.algebra.vectors import Partial
from emsym.proof.stages.sheet import Sheet


def stationary_point(
    integral: sp.Integral, point: Mapping[sp.Symbol, sp.Expr], sheet: Sheet
) -> None:
    """The phase, its slopes and its curvatures, and the formula that they go into."""
    u, v = integral.variables
    _, exponent = amplitude_and_phase(integral.function, (u, v))
    phase, kind = sheet.letter(r"\Phi \Psi \Theta", depends=(u, v)), "stationary phase"

    def there(expr: sp.Expr) -> sp.Expr:
        return substituted(worked_out(expr.xreplace({phase: exponent})), point)

    def at_the_point(expr: sp.Expr) -> Relation:
        value = tidied(with_signs(tidied(there(expr)), sheet.conditions))
        return sheet.require(there(expr), value, Relation(expr, "=", value))

    slopes = [Partial(phase, w) for w in (u, v)]
    links = [sheet.name(phase, tidied(exponent))]
    for slope in slopes:
        found = tidied(exponent.diff(slope.args[1]))
        links.append(
            sheet.require(slope.xreplace({phase: exponent}), found, Relation(slope, "=", found))
        )
        sheet.require(there(slope), sp.S.Zero, links[-1])
    sheet.write(
        kind, "Call the phase {phase}. Both of its slopes vanish at the point.", *links, phase=phase
    )
    uu, uv, vv = (Partial(Partial(phase, a), b) for a, b in ((u, u), (u, v), (v, v)))
    curvatures = [at_the_point(e) for e in (phase, uu, uv, vv)]
    sheet.write(kind, "Take the phase and its curvatures there.", *curvatures)
    determinant = at_the_point(uu * vv - uv**2)
    sheet.write(
        kind,
        "Near the point the integral is a Fresnel one in each variable. It is the integrand there, "
        "times {turn} over the root of the size of this determinant, and times {j} at a minimum "
        "of the phase or {minus_j} at a maximum.",
        determinant,
        turn=2 * sp.pi,
        j=sp.I,
        minus_j=-sp.I,
    )
