"""The far field of an aperture.

Far away, each direction receives one plane wave of the spectrum. So the pattern is the Fourier
transform of the field on the aperture.
"""

from sympy import Abs, conjugate, cos, exp, pi, re, sin

from emsym.algebra import (
    SPHERICAL,
    Cross,
    Dot,
    Quantity,
    Relation,
    phi,
    phi_hat,
    r,
    r_hat,
    theta,
    theta_hat,
    x_hat,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import E, H, eta, j, k, wavelength
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .angular_spectrum import (
    WAVE,
    F_x,
    F_y,
    alpha,
    axial_cosine,
    beta,
    electric_spectrum,
    f_x_arg,
    f_y_arg,
    magnetic_spectrum,
    plane_wave_superposition,
)
from .field_regions import spherical_coordinates
from .notes import diffraction
from .plane_waves import BY_WAVELENGTH, poynting_vector, wavelength_definition
from .quantities import S

axial_ratio = Quantity("axial_ratio", r"\kappa", "1", "ratio of the polar to the azimuthal field")

notes = diffraction.with_letters(
    {
        r"\hat{u}": r_hat,
        "E_x": Dot(x_hat, E),
        r"E_\theta": Dot(theta_hat, E),
        r"E_\phi": Dot(phi_hat, E),
        "S_r": Dot(r_hat, S),
        r"\vec{S}_c": S,
        r"\langle S \rangle_z": Dot(z_hat, S),
        r"\alpha": sin(theta) * cos(phi),
        r"\beta": sin(theta) * sin(phi),
        r"\gamma": cos(theta),
    }
)
spherical_wave = 2 * pi * j * exp(-j * k * r) / (k * r)
# The two components of the pattern.
polar = F_x * cos(phi) + F_y * sin(phi)
azimuthal = cos(theta) * (F_y * cos(phi) - F_x * sin(phi))

#: The numeric functions. They take the spectra along the line of sight.
FUNCTIONS: list[Function] = []


def along_the_line_of_sight(d: Derivation, field: Relation) -> Relation:
    """Evaluate a sum of plane waves far away. The side of the plane must already be assumed."""
    field = d.substitute(
        field,
        *d.use(spherical_coordinates),
        d.use(axial_cosine),
        why="Put in the position of the observer.",
    )
    return d.stationary_phase(
        field,
        *d.use(line_of_sight),
        large=k * r,
        why="The phase stands still for the wave that is aimed there.",
    )


@result(
    "The line of sight",
    printed=diffraction(
        "§8.10", r"\alpha = \sin \theta \cos \phi, \quad \beta = \sin \theta \sin \phi"
    ),
)
def line_of_sight(d: Derivation) -> Relations:
    """From here on, the spectra are read at the direction of the observer."""
    return d.define(
        alpha, sin(theta) * cos(phi), why="Take the cosine of the line of sight with the x axis."
    ), d.define(beta, sin(theta) * sin(phi), why="Take its cosine with the y axis.")


@result("The far field of a spectrum")
def spectrum_far_field(d: Derivation) -> Relations:
    """Stationary phase picks out the wave that is aimed at the observer. A cosine appears with it,
    because the aperture is seen foreshortened.
    """
    fields = d.use(plane_wave_superposition)
    d.assume(cos(theta), ">", 0, why="The observer is beyond the plane.")
    return tuple(along_the_line_of_sight(d, field) for field in fields)


@result("The spectra along the line of sight")
def sighted_spectra(d: Derivation) -> Relations:
    """The wave that is aimed at the observer is one that travels."""
    direction = d.use(line_of_sight)
    d.assume(cos(theta), ">", 0, why="The observer is beyond the plane.")
    axial = d.substitute(
        d.use(axial_cosine), *direction, why="The third cosine is that of the polar angle."
    )
    return tuple(
        d.substitute(d.use(spectrum), axial, *direction, why="Put in the direction.")
        for spectrum in (electric_spectrum, magnetic_spectrum)
    )


@result(
    "The far field, in Cartesian components",
    printed=[
        notes(
            "(8.10.4)",
            r"E_x(r, \theta, \phi) = i \frac{2\pi}{kr} \exp(-ikr) \cos \theta F_x(\sin \theta \cos \phi, \sin \theta \sin \phi)",
        ),
        notes(
            "(8.13.6)",
            r"\vec{E}(x, y, z) \simeq i2\pi \frac{\exp(-ikr)}{kr} [(\hat{x}\gamma - \hat{z}\alpha)F_x(\alpha, \beta) + (\hat{y}\gamma - \hat{z}\beta)F_y(\alpha, \beta)]",
        ),
        notes(
            "(8.16.2)",
            r"\vec{E}(x, y, z) \simeq i2\pi \frac{\exp(-ikr)}{kr} [(\hat{x}\gamma - \hat{z}\alpha)F_x(\alpha, \beta) + (\hat{y}\gamma - \hat{z}\beta)F_y(\alpha, \beta)]",
        ),
    ],
)
def aperture_far_field_cartesian(d: Derivation) -> Relations:
    """Both fields are spherical waves, with the spectra as their patterns."""
    pairs = zip(d.use(spectrum_far_field), d.use(sighted_spectra), strict=True)
    return tuple(
        d.substitute(field, spectrum, why="Put in the spectrum.") for field, spectrum in pairs
    )


forward_arg = args.polar_angle.renamed(
    "theta", r"\theta", "angle from the z axis", domain="[0, pi/2]"
)
POINT = [args.radial_distance, forward_arg, args.azimuth, args.wavelength]
AHEAD = WAVE | {theta: forward_arg}
FUNCTIONS += [
    Function(
        "aperture_far_field_cartesian",
        [aperture_far_field_cartesian, *BY_WAVELENGTH],
        [*POINT, f_x_arg, f_y_arg],
        AHEAD,
        returns={"E": E, "H": H},
    )
]


@result(
    "The far field, in spherical components",
    printed=[
        notes(
            "(8.11.6)",
            r"\begin{aligned} \vec{E}(r, \theta, \phi) &\simeq i2\pi \frac{e^{-ikr}}{kr} [(\hat{e}_\theta \cos \phi - \hat{e}_\phi \cos \theta \sin \phi) F_x(\alpha, \beta) + \\ &+ (\hat{e}_\theta \sin \phi + \hat{e}_\phi \cos \theta \cos \phi) F_y(\alpha, \beta)] \end{aligned}",
        ),
        notes(
            "(8.13.8)",
            r"\vec{E}(r, \theta, \phi) \simeq i2\pi \frac{\exp(-ikr)}{kr} [(\hat{e}_\theta \cos \phi - \hat{e}_\phi \cos \theta \sin \phi)F_x(\alpha, \beta) + (\hat{e}_\theta \sin \phi + \hat{e}_\phi \cos \theta \cos \phi)F_y(\alpha, \beta)]",
        ),
    ],
)
def aperture_far_field(d: Derivation) -> Relations:
    """In spherical components, it is plain that neither field has a radial part."""
    electric, magnetic = d.use(aperture_far_field_cartesian)
    return (
        d.in_frame(
            electric,
            SPHERICAL,
            why="Change the basis.",
            tidy=spherical_wave * (polar * theta_hat + azimuthal * phi_hat),
        ),
        d.in_frame(
            magnetic,
            SPHERICAL,
            why="Change the basis of the magnetic field too.",
            tidy=spherical_wave / eta * (polar * phi_hat - azimuthal * theta_hat),
        ),
    )


FUNCTIONS += [
    Function(
        "aperture_far_field",
        [aperture_far_field, *BY_WAVELENGTH],
        [*POINT, f_x_arg, f_y_arg],
        AHEAD,
        returns={"E": E, "H": H},
    )
]


@result(
    "The far field is locally a plane wave",
    printed=[
        notes("(8.10.10)", r"\hat{e}_r \cdot \vec{E} = 0"),
        notes("(8.10.11)", r"\vec{H} = \frac{1}{Z} \hat{e}_r \times \vec{E}"),
        notes("(8.13.7)", r"\vec{H}(x, y, z) \simeq \frac{1}{Z} \hat{u} \times \vec{E}(x, y, z)"),
        notes(
            "(8.13.9)",
            r"\vec{H}(r, \theta, \phi) \simeq \frac{1}{Z} \hat{e}_r \times \vec{E}(r, \theta, \phi)",
        ),
        notes(
            "(8.16.3)",
            r"\vec{H}(x, y, z) \simeq \frac{1}{Z} \hat{e}_r \times \vec{E}(x, y, z) = \frac{1}{Z} [\alpha\hat{x} + \beta\hat{y} + \gamma\hat{z}] \times \vec{E}",
        ),
        notes(
            "(8.15.2)",
            r"\vec{H}(r, \theta, \phi) \simeq \frac{1}{Z} \hat{e}_r \times \vec{E}(r, \theta, \phi)",
        ),
        notes("(8.15.3)", r"\hat{e}_r \cdot \vec{E}(r, \theta, \phi) = 0"),
    ],
)
def aperture_far_field_is_plane(d: Derivation) -> Relations:
    """Far away, the fields are transverse and in the ratio of the impedance. Near the aperture that
    is not so, since many directions mix.
    """
    electric, magnetic = d.use(aperture_far_field)
    return (
        d.dot(r_hat, electric, why="The field is transverse."),
        d.rewrite(
            magnetic,
            Cross(r_hat, E) / eta,
            electric,
            why="The magnetic field is the electric one, turned.",
        ),
    )


@result(
    "The far field for x polarisation",
    printed=[
        notes(
            "(8.10.5)",
            r"\vec{E}(r, \theta, \phi) = i \frac{2\pi}{kr} \exp(-ikr) F_x(\alpha, \beta) [\hat{x}\gamma - \hat{z}\alpha]",
        ),
        notes(
            "(8.10.6)",
            r"\vec{H}(r, \theta, \phi) = i \frac{2\pi}{Zkr} \exp(-ikr) F_x(\alpha, \beta) [-\hat{x}\alpha\beta + \hat{y}(1 - \beta^2) - \hat{z}\beta\gamma]",
        ),
        notes(
            "(8.10.8)",
            r"\vec{E}(r, \theta, \phi) = i \frac{2\pi}{kr} \exp(-ikr) F_x(\alpha, \beta) [\hat{e}_\theta \cos \phi - \hat{e}_\phi \cos \theta \sin \phi]",
        ),
        notes(
            "(8.10.9)",
            r"\vec{H}(r, \theta, \phi) = i \frac{2\pi}{Zkr} \exp(-ikr) F_x(\alpha, \beta) [\hat{e}_\theta \cos \theta \sin \phi + \hat{e}_\phi \cos \phi]",
        ),
    ],
)
def x_polarised_far_field(d: Derivation) -> Relations:
    """In the plane that holds the electric field, the pattern is the spectrum itself. In the plane
    across it, the pattern has a further factor cos θ.
    """
    return tuple(
        d.simplify(field, why="Drop the other spectrum.")
        for field in d.use(aperture_far_field, {F_y: 0})
    )


@result(
    "Exercise: the far field for y polarisation",
    printed=[
        notes(
            "(8.11.1)",
            r"\vec{E}(r, \theta, \phi) = i \frac{2\pi}{kr} \exp(-ikr) F_y(\alpha, \beta) [\hat{e}_\theta \sin \phi + \hat{e}_\phi \cos \theta \cos \phi]",
        ),
        notes(
            "(8.11.2)",
            r"\begin{aligned} \vec{H}(r, \theta, \phi) &= i \frac{2\pi}{Zkr} \exp(-ikr) F_y(\alpha, \beta) [-\hat{e}_\theta \cos \theta \cos \phi + \hat{e}_\phi \sin \phi] = \\ &= Z^{-1} \hat{e}_r \times \vec{E}(r, \theta, \phi) \end{aligned}",
        ),
    ],
)
def y_polarised_far_field(d: Derivation) -> Relations:
    """The field is that for x polarisation, turned through a right angle about the axis."""
    return tuple(
        d.simplify(field, why="Drop the other spectrum.")
        for field in d.use(aperture_far_field, {F_x: 0})
    )


@result(
    "The power density",
    printed=[
        notes(
            "(8.16.4)",
            r"\vec{S}_c = \frac{1}{2Z} \vec{E} \times [\alpha\hat{x} + \beta\hat{y} + \gamma\hat{z}] \times \vec{E}^* = \frac{1}{2Z} [\alpha\hat{x} + \beta\hat{y} + \gamma\hat{z}] (\vec{E} \cdot \vec{E}^*)",
        ),
        notes(
            "(8.16.5)",
            r"\begin{aligned} (\vec{E} \cdot \vec{E}^*) &= \frac{4\pi^2}{k^2 r^2} \left\{ \gamma^2 |F_x(\alpha, \beta)|^2 + \gamma^2 |F_y(\alpha, \beta)|^2 + \alpha^2 |F_x(\alpha, \beta)|^2 + \right. \\ &\quad \left. + 2\alpha\beta\Re [F_x(\alpha, \beta)F_y^*(\alpha, \beta)] + \beta^2 |F_y(\alpha, \beta)|^2 \right\} = \\ &= \frac{4\pi^2}{k^2 r^2} \left\{ (1 - \beta^2) |F_x(\alpha, \beta)|^2 + (1 - \alpha^2) |F_y(\alpha, \beta)|^2 + 2\alpha\beta\Re [F_x(\alpha, \beta)F_y^*(\alpha, \beta)] \right\} \end{aligned}",
        ),
        notes(
            "(8.16.6)",
            r"\langle S \rangle_z = \frac{1}{2Z} \frac{4\pi^2}{k^2 r^2} \gamma \left\{ (1 - \beta^2) |F_x(\alpha, \beta)|^2 + (1 - \alpha^2) |F_y(\alpha, \beta)|^2 + 2\alpha\beta\Re [F_x(\alpha, \beta)F_y^*(\alpha, \beta)] \right\}",
        ),
        notes(
            "(8.16.7)",
            r"\langle S \rangle_z = \frac{1}{2Z} \frac{\lambda^2}{r^2} \gamma \left\{ (1 - \beta^2) |F_x(\alpha, \beta)|^2 + (1 - \alpha^2) |F_y(\alpha, \beta)|^2 + 2\alpha\beta\Re [F_x(\alpha, \beta)F_y^*(\alpha, \beta)] \right\}",
        ),
    ],
)
def aperture_power_density(d: Derivation) -> Relation:
    """The Poynting vector of the far field is real and radial."""
    flow = d.substitute(
        d.use(poynting_vector), *d.use(aperture_far_field), why="Put in the fields."
    )
    across, upward = sin(theta) * cos(phi), sin(theta) * sin(phi)
    pattern = (
        (1 - upward**2) * Abs(F_x) ** 2
        + (1 - across**2) * Abs(F_y) ** 2
        + 2 * across * upward * re(F_x * conjugate(F_y))
    )
    return d.rewrite(
        flow,
        wavelength**2 / (2 * eta * r**2) * pattern * r_hat,
        d.use(wavelength_definition),
        why="Gather the terms.",
    )


# As a sum of squares, nothing cancels at grazing angles.
squares = (
    Abs(F_x * cos(phi) + F_y * sin(phi)) ** 2
    + cos(theta) ** 2 * Abs(F_y * cos(phi) - F_x * sin(phi)) ** 2
)
FUNCTIONS += [
    Function(
        "aperture_power_density",
        [aperture_power_density, *BY_WAVELENGTH],
        [*POINT, f_x_arg, f_y_arg],
        AHEAD,
        returns=Dot(S, r_hat),
        stable={S: r_hat * wavelength**2 * squares / (2 * eta * r**2)},
    )
]


@result(
    "The power density for x polarisation",
    printed=notes(
        "(8.10.12)",
        r"S_r(r, \theta, \phi) = \frac{\lambda^2}{2Zr^2} (1 - \beta^2) |F_x(\alpha, \beta)|^2",
    ),
)
def x_polarised_power_density(d: Derivation) -> Relation:
    """Near the axis it is in proportion to the squared spectrum."""
    return d.simplify(d.use(aperture_power_density, {F_y: 0}), why="Drop the other spectrum.")


@result(
    "The power density for y polarisation",
    printed=notes(
        "(8.11.3)",
        r"S_r(r, \theta, \phi) = \frac{\lambda^2}{2Zr^2} (1 - \alpha^2) |F_y(\alpha, \beta)|^2",
    ),
)
def y_polarised_power_density(d: Derivation) -> Relation:
    """The pattern is that for x polarisation, turned through a right angle about the axis."""
    return d.simplify(d.use(aperture_power_density, {F_x: 0}), why="Drop the other spectrum.")


@result(
    "A circularly polarised aperture",
    printed=[
        notes(
            "(8.11.8)",
            r"\frac{E_\theta}{E_\phi} = \frac{\cos \phi F_x(\alpha, \beta) + \sin \phi F_y(\alpha, \beta)}{\cos \theta \cos \phi F_y(\alpha, \beta) - \cos \theta \sin \phi F_x(\alpha, \beta)}",
        ),
        notes(
            "(8.11.9)",
            r"\frac{E_\theta}{E_\phi} = \frac{\cos \phi + i \sin \phi}{i \cos \theta \cos \phi - \cos \theta \sin \phi}",
        ),
    ],
)
def aperture_axial_ratio(d: Derivation) -> Relation:
    """Off the axis the polarisation is an ellipse, and at grazing angles a line."""
    electric, _ = d.use(aperture_far_field)
    circular = d.assume(F_y, "=", j * F_x, why="The two components are in quadrature.")
    ratio = d.define(
        axial_ratio, Dot(theta_hat, E) / Dot(phi_hat, E), why="Compare the two far components."
    )
    return d.substitute(ratio, electric, circular, why="The azimuth cancels.", tidy=-j / cos(theta))


FUNCTIONS += [
    Function("aperture_axial_ratio", aperture_axial_ratio, [forward_arg], {theta: forward_arg})
]


@result("Exercise: where the far field is circular")
def circular_far_field_direction(d: Derivation) -> Relation:
    """The two far components are equally large only on the axis, so only there is the wave
    circular.
    """
    return d.solve(
        d.use(aperture_axial_ratio, {axial_ratio: -j}),
        cos(theta),
        why="Ask for equal components in quadrature.",
    )
