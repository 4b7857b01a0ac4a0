"""The spectrum of a field that is known on a plane."""

from sympy import Integral, exp, oo

from emsym.algebra import (
    Dot,
    Relation,
    x,
    x_hat,
    x_source,
    y,
    y_hat,
    y_source,
    z,
)
from emsym.physics import E, j, k, wavelength
from emsym.proof import Derivation, Relations, result

from ..plane_waves import (
    wavelength_definition,
)
from .quantities import (
    APERTURE,
    F_1,
    F_2,
    E_ax,
    E_ay,
    F_x,
    F_y,
    alpha,
    aperture,
    beta,
    f_1,
    f_2,
    over_aperture,
)
from .superposition import (
    spectrum_fields,
    tangential_spectrum_fields,
)


def on_the_plane(d: Derivation) -> Relations:
    return d.use(
        tangential_spectrum_fields,
        {Dot(x_hat, E): E_ax, Dot(y_hat, E): E_ay, x: x_source, y: y_source, z: 0},
    )


@result(
    "The spectrum of an aperture field",
    printed=[
        aperture(
            "(8.2.1)",
            r"E_{ax}(x, y) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y)\} d\alpha d\beta",
        ),
        aperture(
            "(8.2.3)",
            r"F_x(\alpha, \beta) = \frac{1}{\lambda^2} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} E_{ax}(x, y) \exp\{ik(\alpha x + \beta y)\} dx dy",
        ),
        aperture(
            "(8.13.2)",
            r"F_x(\alpha, \beta) = \frac{1}{\lambda^2} \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} E_{ax}(x, y) \exp\{ik(\alpha x + \beta y)\} dx dy",
        ),
    ],
)
def aperture_spectrum(d: Derivation) -> Relation:
    """On the plane itself, the sum of plane waves is a Fourier transform."""
    spectrum = d.invert_fourier(
        on_the_plane(d)[0], F_x, *APERTURE, why="Invert the Fourier transform."
    )
    return d.rewrite(
        spectrum,
        over_aperture(E_ax) / wavelength**2,
        d.use(wavelength_definition),
        why="Write the factor through the wavelength.",
    )


@result(
    "The spectrum of the other component",
    printed=aperture(
        "(8.13.3)",
        r"F_y(\alpha, \beta) = \frac{1}{\lambda^2} \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} E_{ay}(x, y) \exp\{ik(\alpha x + \beta y)\} dx dy",
    ),
)
def aperture_spectrum_y(d: Derivation) -> Relation:
    """The y component on the plane gives its own spectrum in the same way, with no reference to the
    x component.
    """
    spectrum = d.invert_fourier(
        on_the_plane(d)[1], F_y, *APERTURE, why="Invert the Fourier transform."
    )
    return d.rewrite(
        spectrum,
        over_aperture(E_ay) / wavelength**2,
        d.use(wavelength_definition),
        why="Write the factor through the wavelength.",
    )


@result("Exercise: the aperture fixes the field")
def aperture_uniqueness(d: Derivation) -> Relations:
    """Take two fields that leave the plane and have the same tangential electric field on it. Their
    difference is such a field too, with none on the plane. It is then zero everywhere, so the two
    are the same.
    """
    first = d.simplify(
        d.use(aperture_spectrum, {E_ax: 0}), why="The difference has no x component on the plane."
    )
    second = d.simplify(
        d.use(aperture_spectrum_y, {E_ay: 0}), why="Nor has it a y component there."
    )
    return tuple(
        d.substitute(field, first, second, why="With both spectra zero, nothing is left.")
        for field in d.use(spectrum_fields)
    )


@result(
    "The spectrum of one profile",
    printed=[
        aperture(
            "(8.3.4)",
            r"F_1(\alpha) = \frac{1}{\lambda} \int_{-\infty}^{+\infty} f_1(x) \exp(ik\alpha x) dx",
        ),
        aperture(
            "(8.3.5)",
            r"F_2(\beta) = \frac{1}{\lambda} \int_{-\infty}^{+\infty} f_2(y) \exp(ik\beta y) dy",
        ),
        aperture(
            "(8.17.3)",
            r"F_1(\alpha) = \frac{1}{\lambda} \int_{-\infty}^{+\infty} f_1(x) \exp(ik\alpha x) dx",
        ),
        aperture(
            "(8.17.4)",
            r"F_2(\beta) = \frac{1}{\lambda} \int_{-\infty}^{+\infty} f_2(y) \exp(ik\beta y) dy",
        ),
    ],
)
def profile_spectra(d: Derivation) -> Relations:
    """A field that varies along one axis has a spectrum in one cosine. These are the factors of a
    separable aperture.
    """
    return (
        d.define(
            F_1,
            Integral(f_1 * exp(j * k * alpha * x_source), (x_source, -oo, oo)) / wavelength,
            why="Name the spectrum of the profile along x.",
        ),
        d.define(
            F_2,
            Integral(f_2 * exp(j * k * beta * y_source), (y_source, -oo, oo)) / wavelength,
            why="Name the spectrum of the profile along y.",
        ),
    )


@result(
    "A separable aperture",
    printed=[
        aperture(
            "(8.3.2)",
            r"F_x(\alpha, \beta) = \frac{1}{\lambda^2} \int_{-\infty}^{+\infty} f_1(x) \exp(ik\alpha x) dx \int_{-\infty}^{+\infty} f_2(y) \exp(ik\beta y) dy",
        ),
        aperture("(8.3.3)", r"F_x(\alpha, \beta) = F_1(\alpha)F_2(\beta)"),
        aperture("(8.17.2)", r"F_x(\alpha, \beta) = F_1(\alpha)F_2(\beta)"),
    ],
)
def separable_spectrum(d: Derivation) -> Relation:
    """A product of profiles has the product of their spectra."""
    general = d.use(aperture_spectrum)
    product = d.substitute(
        general, d.assume(E_ax, "=", f_1 * f_2, why="The field is a product."), why="Put it in."
    )
    return d.rewrite(product, F_1 * F_2, *d.use(profile_spectra), why="The integral splits in two.")
