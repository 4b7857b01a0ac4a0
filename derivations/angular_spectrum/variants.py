"""The spectrum in wavenumbers, and in time."""

from sympy import Integral, exp, oo, pi

from emsym.algebra import (
    Dot,
    Relation,
    t,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.physics import E, j, k
from emsym.proof import Derivation, Relations, result

from .aperture_fields import aperture_spectrum
from .quantities import (
    E_ax,
    E_pulse,
    E_w,
    E_x_pulse,
    E_x_w,
    F_k,
    F_w,
    F_x,
    alpha,
    aperture,
    band,
    beta,
    gamma,
    k_x,
    k_y,
    k_z,
    notes,
    w,
)
from .spectra import axial_cosine
from .superposition import tangential_spectrum_fields


@result(
    "The spectrum in wavenumbers",
    printed=[
        notes("(8.7.2)", r"k_x = k\alpha, \quad k_y = k\beta, \quad k_z = k\gamma"),
        notes("§8.7", r"k_x^2 + k_y^2 + k_z^2 = k^2", given=[axial_cosine]),
        notes(
            "(8.7.3)",
            r"E_x(x, y, z) = \frac{1}{k^2} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(k_x, k_y) \exp\{-i(k_x x + k_y y + k_z z)\} dk_x dk_y",
            letters={"F_x": F_k},
        ),
        notes(
            "(8.7.4)",
            r"E_x(x, y, z) = \frac{1}{k^2} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(k_x, k_y) \exp\{-i\vec{k} \cdot \vec{r}\} dk_x dk_y",
            letters={"F_x": F_k, r"\vec{k}": k_x * x_hat + k_y * y_hat + k_z * z_hat},
        ),
    ],
)
def wavenumber_spectrum(d: Derivation) -> Relation:
    """Waves travel if their transverse wavenumber is less than that of the medium."""
    field, _ = d.use(tangential_spectrum_fields)
    rules = [
        d.assume(
            cosine,
            "=",
            rate / k,
            why="A cosine is a component of the wave vector, over the wavenumber.",
        )
        for cosine, rate in ((alpha, k_x), (beta, k_y), (gamma, k_z))
    ]
    rules.append(d.assume(F_x, "=", F_k, why="The spectrum keeps its values."))
    return d.change_variables(
        field, rules, [(k_x, -oo, oo), (k_y, -oo, oo)], why="Change the variables."
    )


@result("Superposition of frequencies")
def frequency_superposition(d: Derivation) -> Relations:
    """The medium does not change with time, so each frequency travels on its own."""
    return (
        d.assume(
            E_pulse,
            "=",
            Integral(E_w * exp(j * w * t), (w, -oo, oo)) / (2 * pi),
            why="Resolve the field on the aperture into frequencies.",
        ),
        d.assume(
            E_x_pulse,
            "=",
            Integral(E_x_w * exp(j * w * t), (w, -oo, oo)) / (2 * pi),
            why="Resolve the field beyond it in the same way.",
        ),
    )


@result(
    "A field of any waveform",
    printed=[
        notes(
            "(8.12.1)",
            r"E_x(x, y, z, t) = \frac{1}{2\pi} \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} F_x(\alpha, \beta, \omega) \exp \{i[\omega t - k(\alpha x + \beta y + \gamma z)]\} d\alpha d\beta d\omega",
            letters={"E_x": E_x_pulse, "F_x": F_w},
        ),
        aperture(
            "(8.12.2)",
            r"F_x(\alpha, \beta, \omega) = \frac{1}{\lambda^2} \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} E_{ax}(x, y, t) \exp \{ -i[\omega t - k(\alpha x + \beta y)] \} dx dy dt",
            letters={"E_{ax}": E_pulse, "F_x": F_w},
        ),
    ],
)
def space_time_spectrum(d: Derivation) -> Relations:
    """The wavenumber and the wavelength are those of each frequency. At negative frequencies the
    third cosine takes the other root, so that evanescent waves still decay.
    """
    on_aperture, beyond = d.use(frequency_superposition)
    one, _ = d.use(tangential_spectrum_fields, {Dot(x_hat, E): E_x_w * band, F_x: F_w * band})
    one = d.solve(one, E_x_w, why="Apply the theory to one narrow band; its width cancels.")
    spectrum = d.solve(
        d.use(aperture_spectrum, {F_x: F_w * band, E_ax: E_w * band}),
        F_w,
        why="Apply the formula for the spectrum to the same band.",
    )
    in_frequency = d.invert_fourier(on_aperture, E_w, t, why="Invert the transform in time.")
    return d.substitute(beyond, one, why="Each frequency is a sum of plane waves."), d.substitute(
        spectrum, in_frequency, why="Its spectrum is a transform in space."
    )
