"""Angular spectra of apertures, over the field at the centre."""

from sympy import Abs

from emsym.codegen import Function

from .. import angular_spectrum as spectrum
from .. import apertures, quantities
from ..hertzian_dipole import radius as disc_radius
from ..quantities import E_0
from .angular_spectrum import alpha, beta
from .arguments import BY_WAVELENGTH, VACUUM, a, b, wavelength

sin_theta = alpha.renamed("sin_theta", r"\sin\theta", "sine of the angle from the axis")
radius = a.renamed("radius", "a", "radius of the aperture", example=0.05)
waist = a.renamed("waist", "w_{0}", "radius of the waist", example=0.1)

APERTURE = VACUUM | {
    spectrum.alpha: alpha,
    spectrum.beta: beta,
    quantities.a: a,
    quantities.b: b,
    apertures.s: Abs(sin_theta),
    disc_radius: radius,
    apertures.waist: waist,
}
NULLS = {alpha: [wavelength / a]}
TAPER = {beta: [wavelength / (2 * b), -wavelength / (2 * b), 3 * wavelength / (2 * b)]}
F = spectrum.F_x / E_0

FUNCTIONS = [
    Function(
        "slit_spectrum",
        apertures.slit_spectrum,
        [alpha, a, wavelength],
        APERTURE,
        returns=spectrum.F_1 / E_0,
        edges=NULLS,
    ),
    Function(
        "cosine_spectrum", apertures.cosine_spectrum, [beta, b, wavelength], APERTURE, edges=TAPER
    ),
    Function(
        "te01_aperture_spectrum",
        apertures.te01_aperture_spectrum,
        [alpha, beta, a, b, wavelength],
        APERTURE,
        returns=F,
        edges=NULLS | TAPER,
    ),
    Function(
        "te01_h_plane",
        apertures.te01_h_plane,
        [beta, a, b, wavelength],
        APERTURE,
        returns=F,
        edges=TAPER,
    ),
    Function(
        "te01_e_plane",
        apertures.te01_e_plane,
        [alpha, a, b, wavelength],
        APERTURE,
        returns=F,
        edges=NULLS,
    ),
    Function("te01_peak", apertures.te01_peak, [a, b, wavelength], APERTURE, returns=F),
    Function(
        "rectangular_aperture_spectrum",
        apertures.rectangular_aperture_spectrum,
        [alpha, beta, a, b, wavelength],
        APERTURE,
        returns=F,
        edges=NULLS,
    ),
    Function(
        "circular_aperture_spectrum",
        [apertures.circular_aperture_spectrum, *BY_WAVELENGTH],
        [sin_theta, radius, wavelength],
        APERTURE,
        returns=F,
    ),
    Function(
        "gaussian_aperture_spectrum",
        [apertures.gaussian_aperture_spectrum, *BY_WAVELENGTH],
        [alpha, beta, waist, wavelength],
        APERTURE,
        returns=F,
    ),
]
