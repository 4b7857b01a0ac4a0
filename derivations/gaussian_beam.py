"""The Gaussian beam.

A Gaussian that is many wavelengths wide holds only waves near the axis, and keeps its shape as it
spreads. This chapter goes beyond the notes.
"""

from sympy import Abs, exp, log, oo, sqrt

from emsym.algebra import Dot, Quantity, Relation, x, x_hat, y, z
from emsym.codegen import Function
from emsym.physics import E, j, k, wavelength
from emsym.proof import Derivation, result

from . import arguments as args
from .angular_spectrum import alpha, axial_cosine, beta, tangential_spectrum_fields
from .apertures import gaussian_aperture_spectrum, waist, waist_arg
from .plane_waves import BY_WAVELENGTH, wavelength_definition
from .quantities import E_0

z_R = Quantity("z_R", "z_{R}", "m", "Rayleigh range", positive=True)
beam = Quantity("beam", "w", "m", "radius of the beam", positive=True, depends=(z,))
spread = Quantity("spread", r"\theta_{0}", "rad", "half angle of the beam", positive=True)

#: The numeric functions. The waist is at z = 0.
FUNCTIONS: list[Function] = []


@result("The paraxial approximation")
def paraxial_cosine(d: Derivation) -> Relation:
    """For waves that travel close to the axis, the root that gives the third cosine can be replaced
    by the first two terms of its series.
    """
    return d.expand(
        d.use(axial_cosine), small=(alpha, beta), order=2, why="The waves travel close to the axis."
    )


@result("The Rayleigh range")
def rayleigh_range(d: Derivation) -> Relation:
    """Within this distance the beam hardly spreads."""
    return d.define(z_R, k * waist**2 / 2, why="Name the length over which the beam stays narrow.")


z_arg = args.depth_behind.renamed("z", "z", "distance from the waist", example=2)
BEAM = args.VACUUM | {waist: waist_arg, x: args.x, y: args.y, z: z_arg, E_0: args.amplitude}
RANGE = [rayleigh_range, *BY_WAVELENGTH]
FUNCTIONS += [Function("rayleigh_range", RANGE, [waist_arg, args.wavelength], BEAM)]


@result("The field of the beam")
def gaussian_beam_field(d: Derivation) -> Relation:
    """With that approximation, the sum of the plane waves is a Gaussian integral. One complex
    length in the result holds the width of the beam, the curvature of its front, and an extra phase
    on the axis.
    """
    field, _ = d.use(tangential_spectrum_fields)
    length = d.solve(
        d.use(wavelength_definition),
        wavelength,
        why="Express the wavelength through the wavenumber.",
    )
    field = d.substitute(
        field,
        d.use(gaussian_aperture_spectrum),
        d.use(paraxial_cosine),
        length,
        why="Put in the spectrum and the paraxial phase.",
    )
    field = d.integrate(field, why="Integrate over both cosines.")
    q = z + j * z_R
    form = E_0 * j * z_R / q * exp(-j * k * (x**2 + y**2) / (2 * q)) * exp(-j * k * z)
    return d.rewrite(field, form, d.use(rayleigh_range), why="Bring in the Rayleigh range.")


# The direction cosines that matter are at most the half angle of the beam.
PARAXIAL = [Relation(2 / (k * waist), "<<", 1)]
FUNCTIONS += [
    Function(
        "gaussian_beam_field",
        [gaussian_beam_field, *RANGE],
        [args.x, args.y, z_arg, waist_arg, args.wavelength, args.amplitude],
        BEAM,
        returns=Dot(x_hat, E),
        regime=PARAXIAL,
    )
]


@result("The radius of the beam")
def gaussian_beam_radius(d: Derivation) -> Relation:
    """The edge of the beam is a hyperbola."""
    centre = d.use(
        gaussian_beam_field,
        {Dot(x_hat, E): E_0.like("E_axis", r"E_{\mathrm{axis}}", depends=(z,)), x: 0, y: 0},
    )
    edge = d.use(
        gaussian_beam_field,
        {Dot(x_hat, E): E_0.like("E_edge", r"E_{\mathrm{edge}}", depends=(z,)), x: beam, y: 0},
    )
    ratio = d.divide(centre, edge, why="Compare the field on the axis with that at the edge.")
    fall = d.apply(lambda side: log(Abs(side)), ratio, why="Count the fall in nepers.")
    one = d.assume(fall.lhs, "=", 1, why="The edge is where one neper is lost.")
    wavenumber = d.solve(d.use(rayleigh_range), k, why="Express the wavenumber through the range.")
    return d.solve(
        d.substitute(fall, one, wavenumber, why="Put these in."),
        beam,
        why="Solve for the radius.",
        tidy=waist * sqrt(1 + z**2 / z_R**2),
    )


FUNCTIONS += [
    Function(
        "gaussian_beam_radius",
        [gaussian_beam_radius, *RANGE],
        [z_arg, waist_arg, args.wavelength],
        BEAM,
        regime=PARAXIAL,
    )
]


@result("The divergence of the beam")
def gaussian_beam_divergence(d: Derivation) -> Relation:
    """A narrow waist makes a wide beam."""
    slope = d.define(spread, beam / z, why="Take the slope of the edge.")
    slope = d.substitute(
        slope,
        d.use(gaussian_beam_radius),
        d.use(rayleigh_range),
        d.use(wavelength_definition),
        why="Put in the radius.",
    )
    return d.limit(slope, z, oo, why="Go far from the waist.")


FUNCTIONS += [
    Function(
        "gaussian_beam_divergence",
        [gaussian_beam_divergence, *RANGE],
        [waist_arg, args.wavelength],
        BEAM,
        unit="rad",
        regime=PARAXIAL,
    )
]
