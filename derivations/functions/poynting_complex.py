"""Mean and reactive power, per unit volume."""

from sympy import im, re

from emsym.algebra import x_hat, y_hat
from emsym.codegen import Function
from emsym.physics import E, H

from .. import poynting_complex as poynting
from ..phasors_polarization import phasor as electric_phasor
from ..quantities import epsilon_imag, epsilon_real
from .arguments import MEDIUM, conductivity, frequency, phasor
from .lossy_media import lossy_eps_r
from .poynting_time import SOURCE, e_peak, j_peak, lead

electric = phasor("e", "E", "V/m", "peak electric field", 100)
magnetic = phasor("h", "H", "A/m", "peak magnetic field", 0.25)
lossy_mu_r = lossy_eps_r.renamed("mu_r", r"\mu_{r}", "relative permeability", default=1, example=1)

POWERS = {"active": poynting.active, "reactive": poynting.reactive}
PARTS = {
    epsilon_real: re(lossy_eps_r),
    epsilon_imag: im(lossy_eps_r),
    poynting.mu_real: re(lossy_mu_r),
    poynting.mu_imag: im(lossy_mu_r),
}

FUNCTIONS = [
    Function(
        "complex_source_power",
        poynting.complex_source_power,
        [e_peak, j_peak, lead],
        SOURCE,
        returns=POWERS,
    ),
    Function(
        "mean_joule_loss",
        poynting.mean_joule_loss,
        [electric, conductivity],
        MEDIUM | {electric_phasor: electric * x_hat},
    ),
    Function(
        "medium_power",
        poynting.medium_power,
        [electric, magnetic, frequency, lossy_eps_r, lossy_mu_r],
        MEDIUM | PARTS | {E: electric * x_hat, H: magnetic * y_hat},
        returns=POWERS,
        example={lossy_eps_r: 4 - 0.04j},
    ),
]
