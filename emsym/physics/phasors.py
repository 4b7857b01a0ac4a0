"""Peak phasors under exp(+jωt), and the step from time to frequency."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from emsym.algebra import SPACE, Partial, Quantity, Relation, t
from emsym.physics import instant
from emsym.physics.quantities import omega

j = sp.I

#: The phasor of each field of `instant`.
PHASORS: dict[sp.Expr, sp.Expr] = {}


def _phasor(field: Quantity) -> Quantity:
    name = field.name.removesuffix("(t)")
    phasor = Quantity(
        name, field.latex, field.unit, field.description, vector=field.vector, depends=SPACE
    )
    PHASORS[field] = phasor
    return phasor


E, H, D, B = map(_phasor, (instant.E, instant.H, instant.D, instant.B))
J, J_i, J_m, J_im = map(_phasor, (instant.J, instant.J_i, instant.J_m, instant.J_im))
charge_density = _phasor(instant.charge_density)


def in_time(phasor: sp.Expr) -> sp.Expr:
    """The real signal that a phasor stands for."""
    return sp.re(phasor * sp.exp(j * omega * t))


def phasor_form(law: Relation, phasors: Mapping[sp.Expr, sp.Expr] | None = None) -> Relation:
    """A linear equation with ∂/∂t → jω. `phasors` names those of further signals."""

    def convert(side: sp.Expr) -> sp.Expr:
        side = side.replace(Partial, lambda f, v: j * omega * f if v == t else Partial(f, v))
        return side.xreplace({**PHASORS, **(phasors or {})})

    return law.map(convert)
