"""The far field of an aperture in the plane z = 0, from its spectra along the line of sight."""

from sympy import Abs, cos, sin

from emsym import physics
from emsym.algebra import Dot, phi, r, r_hat, theta
from emsym.codegen import Function
from emsym.physics import E, H, eta

from .. import aperture_far_field as far
from ..angular_spectrum import F_x, F_y
from ..quantities import S
from .angular_spectrum import WAVE, f_x, f_y
from .arguments import BY_WAVELENGTH, azimuth, polar_angle, radial_distance, wavelength

forward = polar_angle.renamed("theta", r"\theta", "angle from the z axis", domain="[0, pi/2]")

POINT = [radial_distance, forward, azimuth, wavelength]
AHEAD = WAVE | {theta: forward}
# As a sum of squares, nothing cancels at grazing angles.
squares = (
    Abs(F_x * cos(phi) + F_y * sin(phi)) ** 2
    + cos(theta) ** 2 * Abs(F_y * cos(phi) - F_x * sin(phi)) ** 2
)

FUNCTIONS = [
    Function(
        "aperture_far_field",
        [far.aperture_far_field, *BY_WAVELENGTH],
        [*POINT, f_x, f_y],
        AHEAD,
        returns={"E": E, "H": H},
    ),
    Function(
        "aperture_far_field_cartesian",
        [far.aperture_far_field_cartesian, *BY_WAVELENGTH],
        [*POINT, f_x, f_y],
        AHEAD,
        returns={"E": E, "H": H},
    ),
    Function(
        "aperture_power_density",
        [far.aperture_power_density, *BY_WAVELENGTH],
        [*POINT, f_x, f_y],
        AHEAD,
        returns=Dot(S, r_hat),
        stable={S: r_hat * physics.wavelength**2 * squares / (2 * eta * r**2)},
    ),
    Function("aperture_axial_ratio", far.aperture_axial_ratio, [forward], {theta: forward}),
]
