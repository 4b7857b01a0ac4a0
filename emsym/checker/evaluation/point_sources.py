"""Claims such as ∇²(1/r) = −4π δ(r), where a divergence hides a delta function."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import without_sites
from emsym.checker.claims.terms import Term, term
from emsym.checker.scopes.variation import POSITION, SPATIAL, R, is_constant

_SPHERE = tm.number(4 * math.pi)


class PointSource(NamedTuple):
    sides: tuple[Term, Term]
    #: The argument of the delta function.
    offset: Term
    #: For each divergence, the flux of its field through a sphere round the point.
    fluxes: dict[Term, Term]

    def cases(self, fluxes: Mapping[Term, Term]) -> list[tuple[Term, Term]]:
        """The sides with 0 for δ. Then with 1, and with its flux added to each divergence."""

        def changed(side: Term, delta: Term) -> Term:
            def change(part: Term) -> Term | None:
                if part in fluxes:
                    return tm.add(part, tm.mul(delta, fluxes[part]))
                return delta if part.data == "dirac" else None

            return tm.transformed(side, change)

        left, right = self.sides
        return [(changed(left, delta), changed(right, delta)) for delta in (tm.ZERO, tm.ONE)]


def point_source(left: Term, right: Term) -> PointSource | None:
    """If the claim has one δ in space with a constant factor, and explicit divergences."""
    parts = [part for side in (left, right) for part in side.walk()]
    deltas = [part for part in parts if part.data == "dirac"]
    arguments = {without_sites(delta.args[0]) for delta in deltas}
    outflows = [part for part in parts if part.op in ("div", "laplacian")]
    if len(arguments) != 1 or not outflows or any(delta.args[1].data != 3 for delta in deltas):
        return None
    (offset,) = arguments
    offset = POSITION if offset is R else offset
    holders = (p for p in parts if p.has(tm.DISTRIBUTION) and p not in deltas)
    if POSITION not in offset.atoms or not all(map(_keeps_its_factor_constant, holders)):
        return None
    fluxes = {}
    for part in outflows:
        field = part.args[0]
        is_known = all(
            a in SPATIAL or a in offset.atoms or is_constant(a.letter) for a in field.unknowns
        )
        is_radial = offset is POSITION or not field.atoms & (SPATIAL - {POSITION})
        if part.vector or part.data or not (is_known and is_radial and field.atoms & SPATIAL):
            return None
        field = field if part.op == "div" else term("grad", (field,), None, True)
        fluxes[part] = tm.mul(_SPHERE, term("norm", (offset,)), term("dot", (offset, field)))
    return PointSource((left, right), offset, fluxes)


def _keeps_its_factor_constant(part: Term) -> bool:
    others = (arg for arg in part.args if not arg.has(tm.DISTRIBUTION))
    is_constant_factor = part.op == "mul" and all(SPATIAL.isdisjoint(arg.atoms) for arg in others)
    return part.op in ("add", "site") or is_constant_factor
