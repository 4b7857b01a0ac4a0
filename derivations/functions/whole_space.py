"""Fields behind an aperture, from a magnetic spectrum, and of a short strip of current."""

from emsym.algebra import theta
from emsym.codegen import Function
from emsym.physics import E

from .. import hertzian_dipole as dipole
from .. import quantities
from .. import whole_space as space
from .angular_spectrum import f_x, f_y
from .aperture_far_field import AHEAD, POINT, forward
from .arguments import BY_WAVELENGTH, a, azimuth, phasor, polar_angle, radial_distance, wavelength
from .hertzian_dipole import current

backward = polar_angle.renamed(
    "theta", r"\theta", "angle from the z axis", domain="(pi/2, pi]", example=2
)
g_y = phasor("g_y", "G_{y}", "A/m", "angular spectrum of the y component of H")
length = a.renamed("length", "a", "length of the strip", example=2e-4)

STRIP = AHEAD | {quantities.a: length, dipole.current: current}

FUNCTIONS = [
    Function(
        "backward_far_field",
        [space.backward_pattern, *BY_WAVELENGTH],
        [radial_distance, backward, azimuth, wavelength, f_x, f_y],
        AHEAD | {theta: backward},
        returns={"E": E},
    ),
    Function(
        "magnetic_aperture_far_field",
        [space.magnetic_aperture_far_field, *BY_WAVELENGTH],
        [*POINT, g_y],
        AHEAD | {space.G_y: g_y},
        returns={"E": E},
    ),
    Function(
        "strip_dipole_field",
        [space.strip_dipole_field, *BY_WAVELENGTH],
        [*POINT, length, current],
        STRIP,
        returns={"E": E},
    ),
    Function(
        "axial_strip_dipole_field",
        [space.axial_strip_dipole_field, *BY_WAVELENGTH],
        [radial_distance, forward, wavelength, length, current],
        STRIP,
        returns={"E": E},
    ),
]
