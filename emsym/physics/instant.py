"""The fields and sources as real functions of position and time."""

from __future__ import annotations

from emsym.algebra import SPACE_TIME, Quantity

__all__ = ["B", "D", "E", "H", "J", "J_i", "J_im", "J_m", "charge_density"]


def _field(name: str, latex: str, unit: str, description: str, vector: bool = True) -> Quantity:
    return Quantity(
        f"{name}(t)", latex, unit, description, vector=vector, depends=SPACE_TIME, real=True
    )


E = _field("E", r"\mathbf{E}", "V/m", "electric field")
H = _field("H", r"\mathbf{H}", "A/m", "magnetic field")
D = _field("D", r"\mathbf{D}", "C/m^2", "electric flux density")
B = _field("B", r"\mathbf{B}", "T", "magnetic flux density")
J = _field("J", r"\mathbf{J}", "A/m^2", "current density")
J_i = _field("J_i", r"\mathbf{J}_{i}", "A/m^2", "impressed current density")
J_m = _field("J_m", r"\mathbf{J}_{m}", "V/m^2", "magnetic current density")
J_im = _field("J_im", r"\mathbf{J}_{im}", "V/m^2", "impressed magnetic current density")
charge_density = _field("rho", r"\rho", "C/m^3", "charge density", vector=False)
