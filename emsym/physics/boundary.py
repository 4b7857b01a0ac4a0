"""The conditions at a surface between medium 1 and medium 2."""

from __future__ import annotations

import sympy as sp

from emsym.algebra import Cross, Curl, Div, Dot, Partial, Quantity, Relation
from emsym.algebra.components import UnsupportedError
from emsym.physics import instant
from emsym.physics.laws import differential_form

n_hat = Quantity("n_hat", r"\hat{\mathbf{n}}", "1", "normal, from 1 into 2", unit_length=True)
surface_current = Quantity("K", r"\mathbf{K}", "A/m", "surface current", vector=True)
surface_magnetic_current = Quantity(
    "K_m", r"\mathbf{K}_{m}", "V/m", "magnetic surface current", vector=True
)
surface_charge = Quantity("rho_s", r"\rho_{s}", "C/m^2", "surface charge")

# The pillbox and the loop that are flattened onto the surface.
height = Quantity("height", "h", "m", "height of the pillbox or the loop", positive=True)
face_area = Quantity("face_area", r"\Delta S", "m^2", "area of the pillbox's top", positive=True)
perimeter = Quantity("perimeter", "p", "m", "perimeter of the pillbox", positive=True)
loop_length = Quantity("loop_length", r"\Delta l", "m", "length of the loop", positive=True)
loop_normal = n_hat.like("loop_normal", r"\hat{\mathbf{b}}", "normal of the loop")
tangent = n_hat.like("tangent", r"\hat{\mathbf{t}}", "direction of the top side of the loop")

#: The values of each field just inside medium 1 and medium 2; they may be phasors.
SIDES: dict[sp.Expr, tuple[Quantity, Quantity]] = {}
#: What remains of a source squeezed into the surface. Fields stay bounded, and leave nothing.
SHEETS = {
    instant.J: surface_current,
    instant.J_m: surface_magnetic_current,
    instant.charge_density: surface_charge,
}


def _sides(field: Quantity) -> tuple[Quantity, Quantity]:
    first, second = (
        Quantity(
            f"{field.name[0]}_{n}",
            f"{field.latex}_{{{n}}}",
            field.unit,
            f"{field.description} on side {n}",
            vector=True,
        )
        for n in (1, 2)
    )
    SIDES[field] = first, second
    return first, second


(E_1, E_2), (H_1, H_2), (D_1, D_2), (B_1, B_2) = map(
    _sides, (instant.E, instant.H, instant.D, instant.B)
)
J_1, J_2 = _sides(instant.J)


def boundary_condition(law: Relation) -> Relation:
    """What an integral law says of a loop or a pillbox that is flattened onto the surface."""
    local = differential_form(law)
    if not isinstance(local.lhs, Curl | Div) or local.lhs.args[0] not in SIDES:
        raise UnsupportedError("a boundary condition comes from a circulation or an outward flux")
    if any(source.has(*SHEETS) for source in local.rhs.atoms(Partial)):
        raise UnsupportedError("the charge and the current on a surface are taken to be steady")
    below, above = SIDES[local.lhs.args[0]]
    jump = (Cross if isinstance(local.lhs, Curl) else Dot)(n_hat, above - below)
    sheet = local.rhs.xreplace({**dict.fromkeys(SIDES, sp.S.Zero), **SHEETS})
    return Relation(jump, "=", sheet)
