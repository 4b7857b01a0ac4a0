"""The whole space, and the strip dipole.

Behind the plane the waves run the other way. A small strip of current in the plane radiates to both
sides, and turns out to be the Hertzian dipole.
"""

from sympy import cos, exp

from emsym.algebra import (
    SPHERICAL,
    Cross,
    Dot,
    Quantity,
    Relation,
    phi_hat,
    r,
    r_hat,
    theta,
    theta_hat,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import (
    H_1,
    H_2,
    E,
    H,
    epsilon,
    epsilon_c,
    eta,
    j,
    k,
    n_hat,
    surface_current,
    wavelength,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .angular_spectrum import (
    COSINES,
    F,
    F_x,
    G,
    axial_cosine,
    direction,
    electric_spectrum,
    f_x_arg,
    f_y_arg,
    gamma,
    plane_wave_superposition,
)
from .angular_spectrum import notes as spectrum_notes
from .aperture_far_field import (
    AHEAD,
    POINT,
    along_the_line_of_sight,
    azimuthal,
    forward_arg,
    line_of_sight,
    polar,
    spectrum_far_field,
    spherical_wave,
)
from .aperture_far_field import notes as far_notes
from .boundary_conditions import tangential_h_condition
from .hertzian_dipole import current, current_arg, dipole_far_field, moment
from .huygens import E_x, element_spectra
from .plane_waves import (
    BY_WAVELENGTH,
    E_amplitude,
    H_amplitude,
    k_vector,
    medium_constants,
    plane_wave_fields,
    transversality,
    wavelength_definition,
)
from .quantities import a, b

G_y, G_z = (
    Quantity(
        f"G_{n}",
        f"G_{{{n}}}",
        "A/m",
        f"angular spectrum of the {n} component of H",
        depends=COSINES,
    )
    for n in "yz"
)
strip_wave = (
    spherical_wave * eta * current * a / (2 * wavelength**2) * Cross(r_hat, Cross(r_hat, x_hat))
)
WHOLE = "§8.15"
strip = far_notes.with_letters(
    {r"\vec{H}_{1t}": H_1, r"\vec{H}_{2t}": H_2, r"\vec{J}_s": surface_current}
)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The far field behind the plane")
def backward_far_field(d: Derivation) -> Relation:
    """The waves leave towards negative z, so the third cosine has the other sign."""
    field, _ = d.use(plane_wave_superposition, {gamma: -gamma})
    d.assume(cos(theta), "<", 0, why="The observer is behind the plane.")
    return along_the_line_of_sight(d, field)


def backward_cosine(d: Derivation) -> Relations:
    sighted = d.use(line_of_sight)
    return d.substitute(
        d.use(axial_cosine),
        *sighted,
        why="The third cosine is the modulus of that of the polar angle.",
    ), *sighted


@result(
    "The pattern behind the plane",
    printed=far_notes(
        "(8.15.4)",
        r"\begin{aligned} \vec{e}(\theta, \phi) = i2\pi \left\{ \hat{e}_\theta \left[F_x(\alpha, \beta) \cos \phi + F_y(\alpha, \beta) \sin \phi \right] + \right. \\ \left. + \hat{e}_\phi \left[-F_x(\alpha, \beta) \sin \phi + F_y(\alpha, \beta) \cos \phi \right] \cos \theta \right\} \end{aligned}",
        letters={r"\vec{e}": k * r * exp(j * k * r) * E},
    ),
)
def backward_pattern(d: Derivation) -> Relation:
    """In spherical components, it is the forward pattern with the opposite sign."""
    field = d.use(backward_far_field)
    spectrum = d.use(electric_spectrum, {gamma: -gamma})
    field = d.substitute(field, spectrum, *backward_cosine(d), why="Put in the spectrum.")
    return d.in_frame(
        field,
        SPHERICAL,
        why="Change the basis.",
        tidy=-spherical_wave * (polar * theta_hat + azimuthal * phi_hat),
    )


backward_arg = args.polar_angle.renamed(
    "theta", r"\theta", "angle from the z axis", domain="(pi/2, pi]", example=2
)
FUNCTIONS += [
    Function(
        "backward_far_field",
        [backward_pattern, *BY_WAVELENGTH],
        [args.radial_distance, backward_arg, args.azimuth, args.wavelength, f_x_arg, f_y_arg],
        AHEAD | {theta: backward_arg},
        returns={"E": E},
    )
]


@result(
    "The magnetic field on a strip",
    printed=[
        strip(
            WHOLE,
            r"\hat{n} \times (\vec{H}_2 - \vec{H}_1) = \vec{J}_s",
            letters={r"\hat{n}": z_hat, r"\vec{J}_s": current / b * x_hat},
        ),
        strip(
            "(8.15.8)",
            r"\hat{z} \times \vec{H}_{2t} - \hat{z} \times \vec{H}_{1t} = \frac{I}{b}\hat{x}",
        ),
        strip(
            WHOLE,
            r"(\hat{z} \cdot \vec{H}_{2t})\hat{z} - (\hat{z} \cdot \hat{z})\vec{H}_{2t} - (\hat{z} \cdot \vec{H}_{1t})\hat{z} + (\hat{z} \cdot \hat{z})\vec{H}_{1t} = \frac{I}{b}(\hat{z} \times \hat{x})",
        ),
        strip("(8.15.9)", r"-\vec{H}_{2t} + \vec{H}_{1t} = \frac{I}{b}\hat{y}"),
        strip("(8.15.10)", r"\vec{H}_{2t} + \vec{H}_{1t} = 0"),
        strip(
            "(8.15.11)",
            r"\vec{H}_{1t} = \frac{I}{2b}\hat{y} \quad \vec{H}_{2t} = -\frac{I}{2b}\hat{y}",
        ),
    ],
)
def strip_magnetic_field(d: Derivation) -> Relations:
    """The current flows along x, evenly across the width of the strip."""
    jump = d.use(tangential_h_condition, {n_hat: z_hat, surface_current: current / b * x_hat})
    mirror = d.assume(H_1, "=", -H_2, why="By symmetry the field is opposite on the two faces.")
    flat = d.assume(Dot(z_hat, H_2), "=", 0, why="Only its tangential part is needed.")
    turned = d.cross(
        z_hat,
        d.substitute(jump, mirror, why="Put in the symmetry."),
        why="Turn the condition through a right angle.",
    )
    front = d.solve(
        d.substitute(turned, flat, why="Drop the normal part."),
        H_2,
        why="Solve for the front face.",
    )
    return d.substitute(mirror, front, why="The back face has the opposite field."), front


@result(
    "The spectra from a magnetic aperture field",
    printed=spectrum_notes(
        WHOLE, r"dH_z = -\frac{\beta}{\gamma} dH_y", letters={"dH_y": G_y, "dH_z": G_z}
    ),
)
def magnetic_aperture_spectra(d: Derivation) -> Relations:
    """The tangential magnetic field serves as well as the electric one."""
    _, transverse = d.use(transversality, {k_vector: k * direction, H_amplitude: G})
    parts = d.assume(
        G, "=", G_y * y_hat + G_z * z_hat, why="The magnetic field on the plane lies along y."
    )
    axial = d.solve(
        d.substitute(transverse, parts, why="Each wave is transverse."),
        G_z,
        why="Solve for the axial component.",
    )
    magnetic = d.substitute(parts, axial, why="One function remains.")
    _, electric = d.use(
        plane_wave_fields,
        {k_vector: k * direction, E_amplitude: F, H_amplitude: G, epsilon_c: epsilon},
    )
    return d.substitute(
        electric,
        magnetic,
        d.use(medium_constants)[1],
        why="Ampère's law gives the electric spectrum.",
    ), magnetic


@result(
    "The field from a magnetic aperture field",
    printed=[
        spectrum_notes(
            "(8.15.16)",
            r"H_y(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} G_y(\alpha, \beta) \exp \{ -ik(\alpha x + \beta y + \gamma z) \} d\alpha d\beta",
            letters={"H_y": Dot(y_hat, H)},
        ),
        spectrum_notes(
            "(8.15.17)",
            r"\vec{H}(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \left(\hat{y} - \hat{z} \frac{\beta}{\gamma} \right) G_y(\alpha, \beta) \exp \{ -ik(\alpha x + \beta y + \gamma z) \} d\alpha d\beta",
        ),
        spectrum_notes(
            "(8.15.18)",
            r"\vec{E}(x, y, z) = Z \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \left(\hat{x} \frac{1 - \alpha^2}{\gamma} - \hat{y} \frac{\alpha\beta}{\gamma} - \hat{z} \alpha \right) G_y(\alpha, \beta) \exp \{ -ik(\alpha x + \beta y + \gamma z) \} d\alpha d\beta",
            given=[axial_cosine],
        ),
    ],
)
def magnetic_aperture_fields(d: Derivation) -> Relations:
    """The sum of these waves gives both fields exactly, everywhere beyond the plane."""
    pairs = zip(d.use(plane_wave_superposition), d.use(magnetic_aperture_spectra), strict=True)
    return tuple(
        d.substitute(field, spectrum, why="Put in the spectrum.") for field, spectrum in pairs
    )


@result(
    "The far field from a magnetic aperture field",
    printed=far_notes(
        "(8.15.19)",
        r"\vec{E}(r, \theta, \phi) \simeq i2\pi Z \frac{\exp(-ikr)}{kr} G_y(\alpha, \beta) [\hat{x}(1 - \alpha^2) - \hat{y}\alpha\beta - \hat{z}\alpha\gamma]",
    ),
)
def magnetic_aperture_far_field(d: Derivation) -> Relation:
    """Stationary phase gives the far field as before. The pattern vanishes along x."""
    field, _ = d.use(spectrum_far_field)
    spectrum, _ = d.use(magnetic_aperture_spectra)
    sighted = d.use(line_of_sight)
    axial = d.substitute(
        d.use(axial_cosine), *sighted, why="The third cosine is that of the polar angle."
    )
    field = d.substitute(field, spectrum, axial, *sighted, why="Put in the spectrum.")
    return d.in_frame(field, SPHERICAL, why="Change the basis.")


g_y_arg = args.phasor("g_y", "G_{y}", "A/m", "angular spectrum of the y component of H")
FUNCTIONS += [
    Function(
        "magnetic_aperture_far_field",
        [magnetic_aperture_far_field, *BY_WAVELENGTH],
        [*POINT, g_y_arg],
        AHEAD | {G_y: g_y_arg},
        returns={"E": E},
    )
]


def strip_spectrum_on(d: Derivation, face: Relation) -> Relation:
    small, _ = d.use(element_spectra, {F_x: eta * G_y, E_x: eta * Dot(y_hat, face.lhs)})
    small = d.solve(
        small, G_y, why="The magnetic field has the same transform as the electric one."
    )
    return d.substitute(small, face, why="Put in the field on the face.")


@result(
    "The spectrum of a small strip",
    printed=far_notes(
        "(8.15.22)", r"G_y^+(\alpha, \beta) = -\frac{Ia}{2\lambda^2}", shorthand=[("G_y^+", "G_y")]
    ),
)
def strip_spectrum(d: Derivation) -> Relation:
    """The strip is much smaller than a wavelength, so its spectrum is the same in all directions.
    The width cancels, and only the current times the length remains.
    """
    return strip_spectrum_on(d, d.use(strip_magnetic_field)[1])


@result(
    "The strip dipole",
    printed=[
        far_notes(
            "(8.15.23)",
            r"\vec{E}(r, \theta, \phi) = i2\pi \frac{\exp(-ikr)}{kr} \frac{Z I a}{2\lambda^2} \left[-\hat{x}(1 - \alpha^2) + \hat{y}\alpha\beta + \hat{z}\alpha\gamma \right]",
        ),
        far_notes(
            "(8.15.24)",
            r"\vec{E}(r, \theta, \phi) = i2\pi \frac{\exp(-ikr)}{kr} \frac{Z I a}{2\lambda^2} \left(-\hat{e}_\theta \cos \theta \cos \phi + \hat{e}_\phi \sin \phi \right)",
        ),
    ],
)
def strip_dipole_field(d: Derivation) -> Relation:
    """The far field is in proportion to the part of the current that lies across the line of sight."""
    field = d.substitute(
        d.use(magnetic_aperture_far_field), d.use(strip_spectrum), why="Put in the spectrum."
    )
    return d.rewrite(field, strip_wave, why="Recognise a triple product.")


length_arg = args.a.renamed("length", "a", "length of the strip", example=2e-4)
STRIP = AHEAD | {a: length_arg, current: current_arg}
FUNCTIONS += [
    Function(
        "strip_dipole_field",
        [strip_dipole_field, *BY_WAVELENGTH],
        [*POINT, length_arg, current_arg],
        STRIP,
        returns={"E": E},
    )
]


@result("Exercise: the strip dipole from behind")
def strip_dipole_field_behind(d: Derivation) -> Relation:
    """Both the field on the face and the third cosine change sign, so the formula stays the same."""
    field = d.use(backward_far_field)
    spectrum, _ = d.use(magnetic_aperture_spectra, {gamma: -gamma})
    face = strip_spectrum_on(d, d.use(strip_magnetic_field)[0])
    field = d.substitute(
        field, spectrum, face, *backward_cosine(d), why="Put in the spectrum of the back face."
    )
    return d.rewrite(field, strip_wave, why="This is the field that was found in front.")


@result(
    "Exercise: a strip along z",
    printed=[
        far_notes(
            "(8.15.25)",
            r"\vec{E}(r, \theta, \phi) = i2\pi \frac{\exp(-ikr)}{kr} \frac{Z I a}{2\lambda^2} \sin \theta \hat{e}_\theta",
        ),
        far_notes(
            "(8.15.26)", r"H_\phi = \frac{E_\theta}{Z}", letters={r"H_\phi": Dot(phi_hat, H)}
        ),
    ],
)
def axial_strip_dipole_field(d: Derivation) -> Relation:
    """With the current along z, the result can be compared with the Hertzian dipole. The two quite
    different routes give the same field.
    """
    turned = d.in_frame(
        d.simplify(
            d.use(strip_dipole_field, {x_hat: z_hat}), why="Turn the current onto the z axis."
        ),
        SPHERICAL,
        why="Change the basis.",
    )
    hertzian, _ = d.use(dipole_far_field, {moment: current * a})
    d.satisfy(
        hertzian,
        turned,
        d.use(wavelength_definition),
        why="This is the far field that the vector potential gave.",
    )
    return turned


FUNCTIONS += [
    Function(
        "axial_strip_dipole_field",
        [axial_strip_dipole_field, *BY_WAVELENGTH],
        [args.radial_distance, forward_arg, args.wavelength, length_arg, current_arg],
        STRIP,
        returns={"E": E},
    )
]
