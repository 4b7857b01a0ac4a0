"""Apertures.

The spectra of rectangular, circular and Gaussian fields, polarised along x unless y is named.
"""

from sympy import Abs, Expr, Integral, Rational, asin, cos, exp, oo, pi, sin

from emsym.algebra import Quantity, Rect, Relation, Sinc, x_source, y_source
from emsym.codegen import Function
from emsym.physics import j, k, wavelength
from emsym.proof import Derivation, result

from . import arguments as args
from .angular_spectrum import (
    F_1,
    F_2,
    E_ax,
    E_ay,
    F_x,
    alpha,
    alpha_arg,
    aperture,
    aperture_spectrum,
    aperture_spectrum_y,
    beta,
    beta_arg,
    f_1,
    f_2,
    profile_spectra,
    separable_spectrum,
)
from .hertzian_dipole import radius
from .plane_waves import BY_WAVELENGTH, wavelength_definition
from .quantities import E_0, a, b

rho = Quantity(
    "aperture_rho", r"\rho", "m", "distance from the centre of the aperture", positive=True
)
psi = Quantity("aperture_psi", r"\psi", "rad", "azimuth on the aperture", real=True)
bearing = psi.like("bearing", r"\phi", "azimuth of the wave")
s = Quantity("sin_theta", "s", "1", "sine of the angle from the axis", positive=True)
E_polar = E_ax.like(
    "E_polar", r"\tilde{E}_{ax}", "the same field, in polar coordinates", depends=(rho, psi)
)
E_radial = E_ax.like("E_radial", "f", "radial profile", depends=(rho,))
waist = Quantity("waist", "w_{0}", "m", "radius of the waist", positive=True)

polar = aperture.with_letters({r"\theta": asin(s), "E_{ax}": (E_radial, E_polar)})

#: The numeric functions. They give a spectrum over the field at the centre.
FUNCTIONS: list[Function] = []


def in_polar_coordinates(
    d: Derivation, spectrum: Relation, field: Quantity, values: Expr, why: str
) -> Relation:
    rules = (
        d.assume(x_source, "=", rho * cos(psi), why="Go to polar coordinates on the aperture."),
        d.assume(y_source, "=", rho * sin(psi), why="Do the same for the other coordinate."),
        d.assume(field, "=", values, why=why),
    )
    return d.change_variables(
        spectrum, rules, [(psi, 0, 2 * pi), (rho, 0, oo)], why="Change the variables."
    )


def round_integral(profile: Expr) -> Expr:
    kernel = exp(j * k * rho * s * cos(psi - bearing))
    return Integral(rho * profile * kernel, (psi, 0, 2 * pi), (rho, 0, oo)) / wavelength**2


@result(
    "The uniform slit",
    printed=[
        aperture(
            "(8.4.3)",
            r"\begin{aligned} F_1(\alpha) &= \frac{E_0}{\lambda} \int_{-\frac{a}{2}}^{+\frac{a}{2}} \exp(ik\alpha x) dx = \frac{1}{ik\alpha} \frac{E_0}{\lambda} \left[e^{ik\alpha \frac{a}{2}} - e^{-ik\alpha \frac{a}{2}} \right] = \\ &= \frac{1}{ik\alpha} \frac{E_0}{\lambda} 2i \sin \frac{k\alpha a}{2} = \frac{1}{\pi\alpha} E_0 \sin \frac{\pi\alpha a}{\lambda} = \\ &= E_0 \frac{a}{\lambda} \left(\frac{\sin \frac{\pi\alpha a}{\lambda}}{\pi\alpha \frac{a}{\lambda}} \right) = E_0 \frac{a}{\lambda} \text{sinc} \left(\frac{\alpha a}{\lambda} \right) \end{aligned}",
        ),
        aperture(
            "(8.17.6)",
            r"F_1(\alpha) = E_0 \frac{a}{\lambda} \text{sinc} \left(\frac{\alpha a}{\lambda} \right)",
        ),
    ],
)
def slit_spectrum(d: Derivation) -> Relation:
    """The wider the slit, the narrower its spectrum."""
    spectrum, _ = d.use(profile_spectra, {f_1: E_0 * Rect(x_source / a)})
    spectrum = d.substitute(
        d.integrate(spectrum, why="Integrate across the slit."),
        d.use(wavelength_definition),
        why="Put in the wavelength.",
    )
    return d.rewrite(
        spectrum,
        E_0 * a / wavelength * Sinc(alpha * a / wavelength),
        why="Recognise the normalised sinc.",
    )


sin_theta_arg = alpha_arg.renamed("sin_theta", r"\sin\theta", "sine of the angle from the axis")
radius_arg = args.a.renamed("radius", "a", "radius of the aperture", example=0.05)
waist_arg = args.a.renamed("waist", "w_{0}", "radius of the waist", example=0.1)
APERTURE = args.VACUUM | {
    alpha: alpha_arg,
    beta: beta_arg,
    a: args.a,
    b: args.b,
    s: Abs(sin_theta_arg),
    radius: radius_arg,
    waist: waist_arg,
}
NULLS = {alpha_arg: [args.wavelength / args.a]}
FUNCTIONS += [
    Function(
        "slit_spectrum",
        slit_spectrum,
        [alpha_arg, args.a, args.wavelength],
        APERTURE,
        returns=F_1 / E_0,
        edges=NULLS,
    )
]


@result(
    "The cosine taper",
    printed=[
        aperture(
            "(8.4.4)",
            r"\begin{aligned} F_2(\beta) &= \frac{1}{\lambda} \int_{-\frac{b}{2}}^{+\frac{b}{2}} \cos\left(\frac{\pi y}{b}\right) \exp(ik\beta y) dy = \frac{1}{2\lambda} \int_{-\frac{b}{2}}^{+\frac{b}{2}} \left[\exp\left(i\frac{\pi y}{b}\right) + \exp\left(-i\frac{\pi y}{b}\right) \right] \exp(ik\beta y) dy = \\ &= \frac{1}{2\lambda} \int_{-\frac{b}{2}}^{+\frac{b}{2}} \exp\left\{i\left[\frac{\pi}{b} + \frac{2\pi}{\lambda}\beta\right]y\right\} dy + \frac{1}{2\lambda} \int_{-\frac{b}{2}}^{+\frac{b}{2}} \exp\left\{i\left[\frac{2\pi}{\lambda}\beta - \frac{\pi}{b}\right]y\right\} dy = \\ &= \frac{1}{2\lambda} \frac{1}{i\left(\frac{\pi}{b} + \frac{2\pi}{\lambda}\beta\right)} 2i \sin\left\{\left[\frac{\pi}{b} + \frac{2\pi}{\lambda}\beta\right] \frac{b}{2}\right\} + \frac{1}{2\lambda} \frac{1}{i\left(\frac{2\pi}{\lambda}\beta - \frac{\pi}{b}\right)} 2i \sin\left\{\left[\frac{2\pi}{\lambda}\beta - \frac{\pi}{b}\right] \frac{b}{2}\right\} = \\ &= \frac{\sin\left\{\pi\left[\frac{\beta b}{\lambda} + \frac{1}{2}\right]\right\}}{\pi\left[2\beta + \frac{\lambda}{b}\right]} + \frac{\sin\left\{\pi\left[\frac{\beta b}{\lambda} - \frac{1}{2}\right]\right\}}{\pi\left[2\beta - \frac{\lambda}{b}\right]} = \\ &= \frac{b}{2\lambda} \frac{\sin\left\{\pi\left[\frac{b}{\lambda}\left(\beta + \frac{\lambda}{2b}\right)\right]\right\}}{\pi\left[\frac{b}{\lambda}\left(\beta + \frac{\lambda}{2b}\right)\right]} + \frac{b}{2\lambda} \frac{\sin\left\{\pi\left[\frac{b}{\lambda}\left(\beta - \frac{\lambda}{2b}\right)\right]\right\}}{\pi\left[\frac{b}{\lambda}\left(\beta - \frac{\lambda}{2b}\right)\right]} = \\ &= \frac{b}{2\lambda} \left\{ \text{sinc}\left[\frac{b}{\lambda}\left(\beta + \frac{\lambda}{2b}\right)\right] + \text{sinc}\left[\frac{b}{\lambda}\left(\beta - \frac{\lambda}{2b}\right)\right] \right\} = \end{aligned}",
        ),
        aperture(
            "(8.4.4)",
            r"\begin{aligned} &= \frac{b}{2\lambda} \frac{\sin\left(\frac{\pi b\beta}{\lambda} + \frac{\pi}{2}\right)}{\frac{\pi b\beta}{\lambda} + \frac{\pi}{2}} + \frac{b}{2\lambda} \frac{\sin\left(\frac{\pi b\beta}{\lambda} - \frac{\pi}{2}\right)}{\frac{\pi b\beta}{\lambda} - \frac{\pi}{2}} = \\ &= \frac{b}{2\lambda} \left\{ \frac{\left(\frac{\pi b\beta}{\lambda} - \frac{\pi}{2}\right) \cos\frac{\pi b\beta}{\lambda} - \left(\frac{\pi b\beta}{\lambda} + \frac{\pi}{2}\right) \cos\frac{\pi b\beta}{\lambda}}{\left(\frac{\pi b\beta}{\lambda}\right)^2 - \left(\frac{\pi}{2}\right)^2} \right\} = \\ &= \frac{\pi b}{2\lambda} \frac{\cos\left(\frac{\pi b\beta}{\lambda}\right)}{\left(\frac{\pi}{2}\right)^2 - \left(\frac{\pi b\beta}{\lambda}\right)^2} \end{aligned}",
            of=F_2,
            shorthand=[(r"\begin{aligned} &=", r"\begin{aligned} &")],
        ),
    ],
)
def cosine_spectrum(d: Derivation) -> Relation:
    """A smooth edge widens the main lobe and lowers the others."""
    _, spectrum = d.use(profile_spectra, {f_2: cos(pi * y_source / b) * Rect(y_source / b)})
    spectrum = d.substitute(
        d.integrate(spectrum, why="Integrate across the slit."),
        d.use(wavelength_definition),
        why="Put in the wavelength.",
    )
    u = pi * b * beta / wavelength
    return d.rewrite(
        spectrum,
        pi * b / (2 * wavelength) * cos(u) / ((pi / 2) ** 2 - u**2),
        why="Gather the terms.",
    )


TAPER = {
    beta_arg: [
        args.wavelength / (2 * args.b),
        -args.wavelength / (2 * args.b),
        3 * args.wavelength / (2 * args.b),
    ]
}
FUNCTIONS += [
    Function(
        "cosine_spectrum",
        cosine_spectrum,
        [beta_arg, args.b, args.wavelength],
        APERTURE,
        edges=TAPER,
    )
]


@result("The cosine taper as two sincs")
def cosine_spectrum_by_sincs(d: Derivation) -> Relation:
    """A cosine is the sum of two tilted uniform fields, so its spectrum is the sum of two shifted
    sincs. This form is better for computing, since it is nowhere zero over zero.
    """
    u, half = b * beta / wavelength, Rational(1, 2)
    return d.rewrite(
        d.use(cosine_spectrum),
        b / (2 * wavelength) * (Sinc(u + half) + Sinc(u - half)),
        why="Split the quotient.",
    )


@result(
    "The open waveguide",
    printed=aperture(
        "(8.4.5)",
        r"F_x(\alpha, \beta) = E_0 \frac{\pi ab}{2\lambda^2} \frac{\sin\left(\frac{\pi a\alpha}{\lambda}\right)}{\frac{\pi a\alpha}{\lambda}} \frac{\cos\left(\frac{\pi b\beta}{\lambda}\right)}{\left(\frac{\pi}{2}\right)^2 - \left(\frac{\pi b\beta}{\lambda}\right)^2}",
    ),
)
def te01_aperture_spectrum(d: Derivation) -> Relation:
    """The lowest mode of a guide is uniform along its field, and a cosine across it."""
    slit, taper = d.use(slit_spectrum), d.use(cosine_spectrum)
    return d.substitute(
        d.use(separable_spectrum),
        slit,
        taper,
        why="Multiply the two spectra.",
        tidy=slit.rhs * taper.rhs,
    )


F = F_x / E_0
FUNCTIONS += [
    Function(
        "te01_aperture_spectrum",
        te01_aperture_spectrum,
        [alpha_arg, beta_arg, args.a, args.b, args.wavelength],
        APERTURE,
        returns=F,
        edges=NULLS | TAPER,
    )
]


@result(
    "The open waveguide, across its field",
    printed=aperture(
        "(8.4.6)",
        r"F_x(0, \beta) = E_0 \frac{\pi ab}{2\lambda^2} \frac{\cos\left(\frac{\pi b\beta}{\lambda}\right)}{\left(\frac{\pi}{2}\right)^2 - \left(\frac{\pi b\beta}{\lambda}\right)^2}",
    ),
)
def te01_h_plane(d: Derivation) -> Relation:
    """The cut through the axis that holds the magnetic field is called the H plane. It shows the
    spectrum of the cosine.
    """
    return d.limit(d.use(te01_aperture_spectrum), alpha, 0, why="Keep to the plane x = 0.")


FUNCTIONS += [
    Function(
        "te01_h_plane",
        te01_h_plane,
        [beta_arg, args.a, args.b, args.wavelength],
        APERTURE,
        returns=F,
        edges=TAPER,
    )
]


@result(
    "The open waveguide, along its field",
    printed=aperture(
        "(8.4.7)",
        r"F_x(\alpha, 0) = E_0 \frac{\pi ab}{2\lambda^2} \frac{4}{\pi^2} \frac{\sin\left(\frac{\pi a\alpha}{\lambda}\right)}{\frac{\pi a\alpha}{\lambda}}",
    ),
)
def te01_e_plane(d: Derivation) -> Relation:
    """The cut through the axis that holds the electric field is called the E plane. It shows the
    spectrum of the uniform slit.
    """
    return d.limit(d.use(te01_aperture_spectrum), beta, 0, why="Keep to the plane y = 0.")


FUNCTIONS += [
    Function(
        "te01_e_plane",
        te01_e_plane,
        [alpha_arg, args.a, args.b, args.wavelength],
        APERTURE,
        returns=F,
        edges=NULLS,
    )
]


@result(
    "The open waveguide, on its axis",
    printed=aperture("§8.4", r"\frac{\pi ab}{2\lambda^2} \frac{4}{\pi^2} E_0", of=F_x),
)
def te01_peak(d: Derivation) -> Relation:
    """On the axis, the spectrum is the mean field times the area in square wavelengths."""
    return d.limit(d.use(te01_e_plane), alpha, 0, why="Look along the axis.")


FUNCTIONS += [
    Function("te01_peak", te01_peak, [args.a, args.b, args.wavelength], APERTURE, returns=F)
]


@result(
    "The uniform rectangle",
    printed=[
        aperture(
            "(8.17.7)",
            r"F_2(\beta) = \frac{b}{\lambda} \text{sinc} \left(\frac{\beta b}{\lambda} \right)",
        ),
        aperture(
            "(8.17.8)",
            r"F_x(\alpha, \beta) = E_0 \frac{ab}{\lambda^2} \text{sinc} \left(\frac{\alpha a}{\lambda} \right) \text{sinc} \left(\frac{\beta b}{\lambda} \right)",
        ),
    ],
)
def rectangular_aperture_spectrum(d: Derivation) -> Relation:
    """It is the product of the spectra of two slits."""
    across = d.use(slit_spectrum)
    upward = d.use(slit_spectrum, {F_1: E_0 * F_2, a: b, alpha: beta})
    upward = d.solve(upward, F_2, why="The other profile is a slit of unit height.")
    return d.substitute(d.use(separable_spectrum), across, upward, why="Multiply the two spectra.")


FUNCTIONS += [
    Function(
        "rectangular_aperture_spectrum",
        rectangular_aperture_spectrum,
        [alpha_arg, beta_arg, args.a, args.b, args.wavelength],
        APERTURE,
        returns=F,
        edges=NULLS,
    )
]


@result(
    "The uniform rectangle, polarised along y",
    printed=aperture(
        "(8.17.9)",
        r"F_y(\alpha, \beta) = E_0 \frac{ab}{\lambda^2} \text{sinc} \left(\frac{\alpha a}{\lambda} \right) \text{sinc} \left(\frac{\beta b}{\lambda} \right)",
    ),
)
def rectangular_aperture_spectrum_y(d: Derivation) -> Relation:
    """The spectrum has the same shape as that of a field along x."""
    uniform = E_0 * Rect(x_source / a) * Rect(y_source / b)
    spectrum = d.integrate(
        d.use(aperture_spectrum_y, {E_ay: uniform}), why="Integrate over the rectangle."
    )
    return d.rewrite(
        spectrum,
        E_0 * a * b / wavelength**2 * Sinc(alpha * a / wavelength) * Sinc(beta * b / wavelength),
        d.use(wavelength_definition),
        why="Recognise two normalised sincs.",
    )


@result(
    "The spectrum in polar coordinates",
    printed=polar(
        "(8.5.1)",
        r"F_x(\alpha, \beta) = \frac{1}{\lambda^2} \int_0^{+\infty} \int_0^{2\pi} E_{ax}(\rho, \psi) \exp\{ik\rho(\alpha \cos \psi + \beta \sin \psi)\} \rho d\rho d\psi",
        letters={"E_{ax}": E_polar},
        shorthand=[(r"\int_0^{+\infty} \int_0^{2\pi}", r"\int_0^{2\pi} \int_0^{+\infty}")],
    ),
)
def polar_spectrum(d: Derivation) -> Relation:
    """For an aperture with a centre, the Fourier integral is easier in polar coordinates."""
    spectrum = d.use(aperture_spectrum)
    return in_polar_coordinates(
        d, spectrum, E_ax, E_polar, "Name the field as a function of these."
    )


@result(
    "A round aperture",
    printed=[
        polar(
            "(8.5.2)",
            r"F_x(\theta, \phi) = \frac{1}{\lambda^2} \int_0^{+\infty} \int_0^{2\pi} E_{ax}(\rho) \exp\{ik\rho \sin \theta \cos(\psi - \phi)\} \rho d\rho d\psi",
            shorthand=[(r"\int_0^{+\infty} \int_0^{2\pi}", r"\int_0^{2\pi} \int_0^{+\infty}")],
        ),
        aperture(
            "(8.5.3)",
            r"\int_0^{2\pi} \exp(iq \cos \theta) d\theta = 2\pi J_0(q)",
            letters={"q": k * rho * s, r"\theta": psi},
        ),
        polar(
            "(8.5.4)",
            r"F_x(s) = \frac{2\pi}{\lambda^2} \int_0^{+\infty} E_{ax}(\rho) J_0(k\rho s) \rho d\rho",
        ),
    ],
)
def hankel_spectrum(d: Derivation) -> Relation:
    """If the field depends only on the radius, the spectrum depends only on the angle from the
    axis. The Fourier transform then becomes a Hankel transform.
    """
    spectrum = d.use(polar_spectrum, {alpha: s * cos(bearing), beta: s * sin(bearing)})
    round_field = d.assume(E_polar, "=", E_radial, why="The field depends only on the radius.")
    form = round_integral(E_radial)
    spectrum = d.substitute(
        spectrum, round_field, why="The phase depends on the difference of the azimuths.", tidy=form
    )
    return d.integrate(spectrum, why="The integral round the circle is a Bessel function.")


@result(
    "The uniform disc",
    printed=[
        polar("(8.5.6)", r"F_x(s) = \frac{2\pi E_0}{\lambda^2} \int_0^a J_0(k\rho s) \rho d\rho"),
        polar(
            "(8.5.7)",
            r"\int_0^a x J_0(x) dx = \left[x J_1(x) \right]_0^a = a J_1(a)",
            letters={"x": psi, "a": k * s * radius},
        ),
        polar(
            "(8.5.8)",
            r"\int_0^a J_0(k\rho s) \rho d\rho = \int_0^{ksa} \frac{x}{(ks)^2} J_0(x) dx = \frac{1}{(ks)^2} ksa J_1(ksa)",
            letters={"x": psi},
        ),
        polar("(8.5.9)", r"F_x(s) = E_0 \frac{\pi a^2}{\lambda^2} \frac{2J_1(ksa)}{ksa}"),
        polar(
            "(8.18.2)",
            r"F_x(s) = E_{0x} \frac{\pi a^2}{\lambda^2} \frac{2J_1(ksa)}{ksa}",
            letters={"E_{0x}": E_0},
        ),
    ],
)
def circular_aperture_spectrum(d: Derivation) -> Relation:
    """The spectrum of a uniform disc is a Bessel function divided by its argument. Its square is
    called the Airy pattern.
    """
    spectrum = d.use(hankel_spectrum, {E_radial: E_0 * Rect(rho / (2 * radius))})
    return d.integrate(spectrum, why="Integrate over the radius.")


FUNCTIONS += [
    Function(
        "circular_aperture_spectrum",
        [circular_aperture_spectrum, *BY_WAVELENGTH],
        [sin_theta_arg, radius_arg, args.wavelength],
        APERTURE,
        returns=F,
    )
]


@result(
    "The uniform disc, polarised along y",
    printed=polar(
        "(8.18.3)",
        r"F_y(s) = E_{0y} \frac{\pi a^2}{\lambda^2} \frac{2J_1(ksa)}{ksa}",
        letters={"E_{0y}": E_0},
    ),
)
def circular_aperture_spectrum_y(d: Derivation) -> Relation:
    """The pattern of the spectrum does not turn with the field."""
    spectrum = d.use(aperture_spectrum_y, {alpha: s * cos(bearing), beta: s * sin(bearing)})
    disc = E_0 * Rect(rho / (2 * radius))
    spectrum = in_polar_coordinates(d, spectrum, E_ay, disc, "The field is uniform on the disc.")
    spectrum = d.rewrite(
        spectrum, round_integral(disc), why="The phase depends on the difference of the azimuths."
    )
    return d.integrate(spectrum, why="Integrate round the circle, and then over the radius.")


@result(
    "The Gaussian aperture",
    printed=[
        aperture(
            "(8.5.11)",
            r"\begin{aligned} F_x(\alpha, \beta) &= \frac{1}{\lambda^2} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} E_{ax}(x, y) \exp\{ik(\alpha x + \beta y)\} dx dy = \\ &= \frac{1}{\lambda^2} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} E_0 e^{-\frac{x^2 + y^2}{w_0^2}} \exp\{ik(\alpha x + \beta y)\} dx dy = \\ &= \frac{E_0}{\lambda^2} \int_{-\infty}^{+\infty} e^{\left(-\frac{x^2}{w_0^2} + ik\alpha x\right)} dx \int_{-\infty}^{+\infty} e^{\left(-\frac{y^2}{w_0^2} + ik\beta y\right)} dy \end{aligned}",
        ),
        aperture(
            "(8.5.12)",
            r"\int_{-\infty}^{+\infty} e^{(-ax^2 + ibx)} dx = \sqrt{\frac{\pi}{a}} e^{-\frac{b^2}{4a}} \quad \text{per } \Re(a) > 0",
            letters={"a": 1 / waist**2, "b": k * alpha},
        ),
        aperture(
            "(8.5.13)",
            r"\int_{-\infty}^{+\infty} e^{\left(-\frac{x^2}{w_0^2} + ik\alpha x\right)} dx = w_0 \sqrt{\pi} e^{-\frac{k^2 \alpha^2 w_0^2}{4}}",
        ),
        aperture(
            "(8.5.14)",
            r"\int_{-\infty}^{+\infty} e^{\left(-\frac{y^2}{w_0^2} + ik\beta y\right)} dy = w_0 \sqrt{\pi} e^{-\frac{k^2 \beta^2 w_0^2}{4}}",
        ),
        aperture(
            "(8.5.15)",
            r"\boxed{F_x(\alpha, \beta) = \frac{E_0 \pi w_0^2}{\lambda^2} \exp\left[-\frac{k^2 w_0^2}{4} (\alpha^2 + \beta^2)\right]}",
        ),
        aperture(
            "(8.9.5)",
            r"\int_{-\infty}^{+\infty} \exp(-ax^2 \pm ibx) dx = \sqrt{\frac{\pi}{a}} \exp\left(-\frac{b^2}{4a}\right) \quad \text{per } \Re(a) > 0",
            letters={"a": 1 / waist**2, "b": k * alpha},
        ),
    ],
)
def gaussian_aperture_spectrum(d: Derivation) -> Relation:
    """The spectrum of a Gaussian is a Gaussian, with no side lobes."""
    general = d.use(aperture_spectrum)
    field = d.assume(
        E_ax,
        "=",
        E_0 * exp(-(x_source**2 + y_source**2) / waist**2),
        why="This is the lowest mode of a laser.",
    )
    return d.integrate(
        d.substitute(general, field, why="Put it in."),
        why="Integrate over the plane.",
    )


FUNCTIONS += [
    Function(
        "gaussian_aperture_spectrum",
        [gaussian_aperture_spectrum, *BY_WAVELENGTH],
        [alpha_arg, beta_arg, waist_arg, args.wavelength],
        APERTURE,
        returns=F,
    )
]


null = Quantity(
    "null_angle", r"\theta", "rad", "angle of a null, from the axis", bounds=(0, pi / 2)
)
null_number = Quantity("null_number", "m", "1", "number of the null", integer=True, positive=True)
diameter = radius.like("aperture_diameter", "D", "diameter of the aperture")


@result("The dark fringes of a slit")
def slit_nulls(d: Derivation) -> Relation:
    """The spectrum vanishes where the paths from the two edges differ by whole wavelengths. The
    narrower the slit, the wider the beam.
    """
    dark = d.use(slit_spectrum, {F_1: 0, alpha: s})
    form = E_0 * sin(pi * a * s / wavelength) / (pi * s)
    dark = d.rewrite(dark, form, why="Write out the sinc.")
    sine = d.solve(dark, s, index=null_number, why="Its sine must vanish.")
    return d.substitute(d.assume(sin(null), "=", s, why="Name the angle."), sine, why="Put it in.")


@result("The first dark ring of a disc")
def airy_first_null(d: Derivation) -> Relation:
    """Two stars that are closer than this merge in a telescope: it is Rayleigh's limit of resolution."""
    dark = d.use(circular_aperture_spectrum, {F_x: 0, radius: diameter / 2})
    dark = d.substitute(dark, d.use(wavelength_definition), why="Bring in the wavelength.")
    sine = d.solve(dark, s, index=null_number, why="The Bessel function must vanish.")
    first = d.assume(null_number, "=", 1, why="Take the first ring.")
    angle = d.assume(sin(null), "=", s, why="Name its angle.")
    return d.calculate(angle, sine, first, digits=3, why="Put in the first zero of J₁.")
