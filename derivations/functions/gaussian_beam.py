"""The paraxial Gaussian beam, with its waist at z = 0."""

from emsym import algebra
from emsym.algebra import Dot, Relation, x_hat
from emsym.codegen import Function
from emsym.physics import E, k

from .. import apertures
from .. import gaussian_beam as beam
from ..quantities import E_0
from .apertures import waist
from .arguments import BY_WAVELENGTH, VACUUM, amplitude, depth_behind, wavelength, x, y

z = depth_behind.renamed("z", "z", "distance from the waist", example=2)

BEAM = VACUUM | {apertures.waist: waist, algebra.x: x, algebra.y: y, algebra.z: z, E_0: amplitude}
RANGE = [beam.rayleigh_range, *BY_WAVELENGTH]
# The direction cosines that matter are at most the half angle of the beam.
PARAXIAL = [Relation(2 / (k * apertures.waist), "<<", 1)]

FUNCTIONS = [
    Function("rayleigh_range", RANGE, [waist, wavelength], BEAM),
    Function(
        "gaussian_beam_field",
        [beam.gaussian_beam_field, *RANGE],
        [x, y, z, waist, wavelength, amplitude],
        BEAM,
        returns=Dot(x_hat, E),
        regime=PARAXIAL,
    ),
    Function(
        "gaussian_beam_radius",
        [beam.gaussian_beam_radius, *RANGE],
        [z, waist, wavelength],
        BEAM,
        regime=PARAXIAL,
    ),
    Function(
        "gaussian_beam_divergence",
        [beam.gaussian_beam_divergence, *RANGE],
        [waist, wavelength],
        BEAM,
        unit="rad",
        regime=PARAXIAL,
    ),
]
