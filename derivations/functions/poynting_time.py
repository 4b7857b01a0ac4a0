"""Energy and power in time."""

from sympy import cos, sin

from emsym.algebra import x_hat, y_hat
from emsym.codegen import Argument, Function
from emsym.physics import instant

from .. import poynting_time as poynting
from .arguments import ANY, MEDIUM, NONNEGATIVE, eps_r, mu_r, signed

electric = signed("e", "E", "V/m", "electric field at this instant", 100)
magnetic = signed("h", "H", "A/m", "magnetic field at this instant", 0.25)
e_peak = Argument("e_peak", "E", "V/m", "peak electric field", NONNEGATIVE, example=100)
j_peak = Argument("j_peak", "J", "A/m^2", "peak impressed current density", NONNEGATIVE, example=2)
lead = Argument(
    "phase",
    r"\psi_{e}",
    "rad",
    "lead of the field over the current",
    ANY,
    example=3,
    span=(1e-12, 1e3),
)
between = Argument(
    "angle",
    r"\vartheta",
    "rad",
    "angle between the field and the current",
    "[0, pi]",
    example=0,
    default=0,
)

SOURCE = {poynting.E_peak: e_peak, poynting.J_peak: j_peak, poynting.psi_e: lead}

FUNCTIONS = [
    Function(
        "energy_density",
        poynting.energy_density,
        [electric, magnetic, eps_r, mu_r],
        MEDIUM | {instant.E: electric * x_hat, instant.H: magnetic * y_hat},
        unit="J/m^3",
    ),
    Function(
        "mean_source_power",
        poynting.mean_source_power,
        [e_peak, j_peak, lead, between],
        SOURCE
        | {poynting.i_hat: x_hat, poynting.e_hat: cos(between) * x_hat + sin(between) * y_hat},
    ),
]
