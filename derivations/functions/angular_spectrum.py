"""One plane wave of an angular spectrum, in the vacuum."""

from sympy import re, sqrt

from emsym import physics
from emsym.algebra import Relation, x_hat, y_hat, z_hat
from emsym.codegen import Argument, Function

from .. import angular_spectrum as spectrum
from .arguments import ANY, BY_WAVELENGTH, VACUUM, phasor

alpha = Argument(
    "alpha", r"\alpha", "", "direction cosine along x", ANY, example=0.3, span=(1e-12, 1e2)
)
beta = alpha.renamed("beta", r"\beta", "direction cosine along y", example=0.2)
f_x = phasor("f_x", "F_{x}", "V/m", "angular spectrum of the x component")
f_y = phasor("f_y", "F_{y}", "V/m", "angular spectrum of the y component", default=0)

WAVE = VACUUM | {spectrum.alpha: alpha, spectrum.beta: beta, spectrum.F_x: f_x, spectrum.F_y: f_y}
GRAZING = {beta: [re(sqrt(1 - alpha**2))], alpha: [1]}
NOT_GRAZING = [Relation(alpha**2 + beta**2, "!=", 1)]
# The squares of two direction cosines cancel in a strongly evanescent wave; the third does not.
magnetic = (
    z_hat * (f_y * alpha - f_x * beta)
    + (
        y_hat * (f_x * (1 - beta**2) + f_y * alpha * beta)
        - x_hat * (f_y * (1 - alpha**2) + f_x * alpha * beta)
    )
    / spectrum.gamma
)

FUNCTIONS = [
    Function("axial_cosine", spectrum.axial_cosine, [alpha, beta], WAVE, edges=GRAZING),
    Function(
        "electric_spectrum",
        [spectrum.electric_spectrum, spectrum.axial_cosine],
        [alpha, beta, f_x, f_y],
        WAVE,
        returns={"F": spectrum.F},
        requires=NOT_GRAZING,
        edges=GRAZING,
    ),
    Function(
        "magnetic_spectrum",
        [spectrum.magnetic_spectrum, spectrum.axial_cosine, *BY_WAVELENGTH],
        [alpha, beta, f_x, f_y],
        WAVE,
        returns={"G": spectrum.G},
        stable={spectrum.G: magnetic / physics.eta},
        requires=NOT_GRAZING,
        edges=GRAZING,
    ),
]
